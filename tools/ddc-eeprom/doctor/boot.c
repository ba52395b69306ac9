// SPDX-License-Identifier: GPL-2.0
/* What must be in place at boot: the modules, config.txt, the overlay and its image. */
#include <sys/stat.h>

#include "../pi/front-end.h"
#include "doctor.h"

static const char *yes_no(bool yes)
{
	return yes ? "yes" : "no";
}

void check_modules(const struct pi *pi, const char *release)
{
	bool loaded = pi_has(pi_path(pi, "/sys/module/ddc_eeprom"));
	bool built = pi_has(pi_path(pi, "/lib/modules/%s/*/ddc-eeprom.ko*", release)) ||
		     pi_has(pi_path(pi, "/lib/modules/%s/*/*/ddc-eeprom.ko*", release));
	bool in_dkms = pi_has(pi_path(pi, "/var/lib/dkms/ddc-vfd/*/source"));
	bool headers = pi_has(pi_path(pi, "/lib/modules/%s/build/Makefile", release));

	fact("Modules", "loaded: %s; built for this kernel: %s; in DKMS: %s; headers: %s",
	     yes_no(loaded), yes_no(built), yes_no(in_dkms), yes_no(headers));
	if (loaded || built)
		return;
	if (!headers && pi_lacks_headers_for_good(pi))
		fault("Install the 64-bit Raspberry Pi OS.",
		      "a 32-bit system has no headers for its 64-bit kernel, so no modules were built");
	else if (!headers)
		fault("Install linux-headers-$(uname -r), and run 'sudo dkms autoinstall'.",
		      "the modules are not built for Linux %s, which has no headers", release);
	else
		fault(in_dkms ? "Run 'sudo dkms autoinstall', and reboot." :
				"Run 'sudo make install'.",
		      "the modules are not built for Linux %s", release);
}

/* Returns the file's size, or 0. */
static size_t check_image_file(const struct pi *pi, const char *name, size_t room)
{
	static const char * const folders[] = { "/lib/firmware/updates", "/lib/firmware" };
	struct stat st;

	for (size_t i = 0; name && i < ARRAY_SIZE(folders); i++) {
		if (stat(pi_path(pi, "%s/%s", folders[i], name), &st))
			continue;
		if ((size_t)st.st_size > room)
			fault("Use part=eddc for a long EDID; 'ddc-eeprom convert' makes text raw.",
			      "%s/%s is too big: it has %zu bytes, and the part holds %zu",
			      folders[i], name, (size_t)st.st_size, room);
		return st.st_size;
	}
	/* The kernel also takes a compressed file, and one in a folder for its release. */
	if (name && !pi_has(pi_path(pi, "/lib/firmware/%s.[xz]*", name)) &&
	    !pi_has(pi_path(pi, "/lib/firmware/[0-9]*/%s", name)))
		fault("Put the EDID there as raw bytes, or correct image=, and reboot.",
		      "/lib/firmware/%s is missing", name);
	return 0;
}

static void note(const char *text)
{
	fact("  NOTE", "%s", text);
}

static void check_front_end(const struct overlay *overlay, const struct config *config, size_t size)
{
	const struct pi *pi = config->pi;

	if (!wiring_is_on_gpios(overlay)) {
		if (size > BLOCK_SIZE_MAX)
			fault("Run 'sudo ddc-eeprom setup --via gpio', and reboot.",
			      "the EDID has %zu bytes, and an I2C block serves 256", size);
	} else if (pi_has_rp1(pi) && overlay_is(overlay, GPIO_OVERLAY) &&
		   !why_not_rp1(overlay, size)) {
		note("a Pi 5's GPIOs serve only 50 kHz; 'ddc-eeprom setup --via rp1' serves 400");
	} else if (pi_has_one_core(pi)) {
		note("with one core, a host must ask twice: try 'ddc-eeprom setup --via bsc'");
	} else if (wiring_watches_always(overlay) && !reserves_cpu(overlay) &&
		   !own_isolcpus(config)) {
		note("on a busy Pi, a host must ask twice; the parameter reserve_cpu stops that");
	}
}

static void check_overlay(const struct config *config, size_t index)
{
	static struct overlay overlay;
	size_t end = overlay_read(&overlay, config, index), size;

	for (size_t i = index; i < end; i++) {
		const struct config_line *line = &config->lines[i];

		if (line->hidden_by || (i > index && !parameter_line(line)))
			continue;
		fact("Overlay", "%s", config_place(line));
		if (line->length > CONFIG_LINE_MAX)
			fault("Move its last parameters to a dtparam= line below it, and reboot.",
			      "that line has %zu characters, and the firmware reads only 98",
			      line->length);
	}
	if (!config_has_overlay(config, overlay.name))
		fault("Check its name; 'sudo make install' copies the overlays there.",
		      "there is no %s%s.dtbo", config_overlay_prefix(config), overlay.name);
	if (wiring_fault(&overlay))
		fault("Give each a pin of its own, such as hpd=17 or wp=26, and reboot.", "%s",
		      wiring_fault(&overlay));
	size = check_image_file(config->pi, overlay_get(&overlay, "image"),
				part_size(overlay_get(&overlay, "part")));
	check_front_end(&overlay, config, size);
	check_image_file(config->pi, overlay_get(&overlay, "mcu_image"), part_size("24lc41-mcu"));
	wiring_warn(&overlay, config, index, end, note);
}

void check_config(const struct pi *pi, bool has_chip)
{
	const struct config_line *hidden = NULL;
	static struct config config;
	bool any = false;

	config_read(&config, pi);
	for (size_t i = 0; i < config.count; i++) {
		const struct config_line *line = &config.lines[i];

		if (!starts_with(overlay_line(line) ?: "", EEPROM_OVERLAYS))
			continue;
		if (line->hidden_by) {
			hidden = line;
		} else {
			check_overlay(&config, i);
			any = true;
		}
	}
	if (has_chip || !pi->boot)
		return;

	if (config_file_with_nul(&config))
		fault("Check the file, remove them, and reboot.",
		      "%s has NUL bytes, as a power cut can leave",
		      config_file_with_nul(&config)->name);
	if (!any && hidden)
		fault("Put a line that says [all] before it, and reboot.",
		      "%s is under %s, which this board does not match", config_place(hidden),
		      config.lines[hidden->hidden_by - 1].text);
	else if (!any)
		fault("Run 'sudo ddc-eeprom setup', and reboot.",
		      "config.txt has no overlay of ours");
}
