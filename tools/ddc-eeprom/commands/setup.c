// SPDX-License-Identifier: GPL-2.0
/* setup: from an EDID to a Raspberry Pi that serves it from boot */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../chip.h"
#include "../edid.h"
#include "../input.h"
#include "../pi.h"

#define DEFAULT_PRESET	"1080p"
#define IMAGE		"ddc-eeprom.bin"
#define DEVICE		"ddc-eeprom"
#define BACKUP		"config.txt.before-ddc-eeprom"
#define BEGIN		"\n# From here to its end, 'ddc-eeprom setup' manages this."
#define END		"# The end of what 'ddc-eeprom setup' manages.\n"
#define SET_ASIDE	"#ddc-eeprom-setup: "

static void store(const char *path, const void *data, size_t len)
{
	int error = replace_file(path, &(struct bytes) { (uint8_t *)data, len, 0 });

	if (error)
		fail(EXIT_IO, "cannot write %s: %s%s", path, strerror(error),
		     error == EACCES ? " (try sudo)" : "");
}

/* Copies the user's lines. With a block of ours, their own overlay must give way. */
static void copy_lines(FILE *out, const char *from, const char *to, const struct options *o)
{
	for (size_t len; from < to; from += len) {
		size_t indent = strspn(from, " \t");

		if (o->undo && !strncmp(from, SET_ASIDE, strlen(SET_ASIDE)))
			from += strlen(SET_ASIDE);
		len = strcspn(from, "\n") + 1;
		len = len < (size_t)(to - from) ? len : (size_t)(to - from);
		if (!o->undo && !strncmp(from + indent, OVERLAY_PREFIX, strlen(OVERLAY_PREFIX))) {
			if (!o->force)
				fail(EXIT_INPUT, "config.txt has '%.*s' already. %s",
				     (int)strcspn(from, "\r\n"), from,
				     "'load' gives that chip an EDID, and --force sets the line aside");
			fputs(SET_ASIDE, out);
		}
		fwrite(from, 1, len, out);
	}
}

/* Returns config.txt with our block for @line, or without one. */
static char *new_config(const struct pi *pi, const struct options *o, const char *line)
{
	const char *end_of_file = strchr(pi->config, 0);
	const char *begin = strstr(pi->config, BEGIN) ?: end_of_file, *end = end_of_file;
	char *text;
	size_t len;
	FILE *out = open_memstream(&text, &len);

	if (!out)
		fail(EXIT_IO, "out of memory");
	if (*begin) {
		end = memmem(begin, end_of_file - begin, END, strlen(END) - 1);
		if (!end)
			fail(EXIT_INPUT, "setup's part of config.txt has lost its last line");
		end += strcspn(end, "\n");
		end += !!*end;
	}
	copy_lines(out, pi->config, begin, o);
	/* The empty dtoverlay keeps later dtparam lines from being taken as ours. */
	if (line)
		fprintf(out, BEGIN "\n[all]\n%s\ndtoverlay=\n" END, line);
	else if (*end && begin > pi->config && begin[-1] != '\n')
		fputc('\n', out);
	copy_lines(out, end, end_of_file, o);
	fclose(out);
	return text;
}

/* Returns whether that changed it. */
static bool update_config(const struct pi *pi, char *text)
{
	bool changed = strcmp(text, pi->config);
	const char *backup = pi_path(pi, "%s/" BACKUP, pi->boot);

	if (changed && access(backup, F_OK))
		store(backup, pi->config, strlen(pi->config));
	if (changed)
		store(pi_path(pi, "%s/config.txt", pi->boot), text, strlen(text));
	free(text);
	return changed;
}

static void show_wiring(bool hdmi)
{
	printf("\nDDC's 5 V would destroy the Pi's pins: use a bidirectional level shifter.\n\n"
	       "  Pi (header pin)      shifter      %s\n", hdmi ? "HDMI" : "VGA");
	printf("  3.3 V    (1) ------ LV     HV --- %2d  +5 V, from the source\n", hdmi ? 18 : 9);
	printf("  GPIO 23 (16) ------ LV1   HV1 --- 15  SCL\n");
	printf("  GPIO 22 (15) ------ LV2   HV2 --- %2d  SDA\n", hdmi ? 16 : 12);
	printf("  GND     (14) ------ GND   GND --- %2d  GND\n", hdmi ? 17 : 5);
	if (hdmi)
		printf("  GPIO 17 (11) ------ [ 1 kohm ] -- 19  hot-plug\n");
	printf("\nThe overlay keeps one core busy, watching the bus.\n");
}

/* Returns whether a running chip has taken it. */
static bool load_now(const struct pi *pi, const char *part, const struct bytes *image)
{
	struct chip *chips;
	size_t count = *pi->root ? 0 : find_chips(&chips);
	bool loaded = false;

	for (size_t i = 0; i < count; i++) {
		if (strcmp(chips[i].name, DEVICE) || strcmp(chips[i].part, part))
			continue;
		chip_write(&chips[i], image);
		chip_set(&chips[i], "online", 1);
		remember(&chips[i]);
		loaded = true;
	}
	if (!*pi->root)
		free(chips);
	return loaded;
}

/* A saved state would take the place of the new image at boot. */
static void set_state_aside(const struct pi *pi)
{
	char old[PATH_MAX + 16];
	const char *path = pi_path(pi, STATE_DIR "/" DEVICE ".state");

	if (access(path, F_OK))
		return;
	for (int n = 1; n == 1 || !access(old, F_OK); n++)
		snprintf(old, sizeof(old), "%s.%d", path, n);
	if (rename(path, old))
		fail(EXIT_IO, "cannot move %s: %s", path, strerror(errno));
	printf("The saved state is now %s.\n", old);
}

static void set_up(const struct pi *pi, struct options o)
{
	char line[CONFIG_LINE_MAX + 1], *config;
	struct bytes image;
	const char *part;
	bool hdmi, changed;

	o.file = o.file ?: DEFAULT_PRESET;
	image = read_image(&o, false);
	if (edid_report(&image, true) || image.len % EDID_BLOCK || image.len > 256 * EDID_BLOCK)
		fail(EXIT_INPUT, "nothing changed: setup needs a whole EDID");
	if (!pi_has(pi_path(pi, "%s/overlays/ddc-eeprom-gpio.dtbo", pi->boot)))
		fail(EXIT_IO, "the overlays are not in %s/overlays: run 'sudo make install'",
		     pi->boot);

	hdmi = edid_is_digital(&image);
	part = image.len > EDID_BLOCK ? "eddc" : "24lcs21a";
	snprintf(line, sizeof(line), OVERLAY_PREFIX "-gpio,part=%s,image=" IMAGE "%s", part,
		 hdmi ? ",hpd=17" : "");
	config = new_config(pi, &o, line);
	store(pi_path(pi, "/lib/firmware/" IMAGE), image.data, image.len);
	changed = update_config(pi, config);

	printf("Board:   %s\nEDID:    ", pi->model);
	describe_image(stdout, &image);
	printf(", in /lib/firmware/" IMAGE "\nOverlay: %s\n", line);
	show_wiring(hdmi);
	if (changed)
		printf("%s/config.txt has that line now; 'ddc-eeprom setup --undo' removes it.\n",
		       pi->boot);
	if (!changed && load_now(pi, part, &image)) {
		puts("The chip serves it already: no reboot is needed.");
		return;
	}
	set_state_aside(pi);
	puts("Reboot to start it. If the source then sees nothing, run 'ddc-eeprom doctor'.");
}

void cmd_setup(const struct options *o)
{
	static struct pi pi;

	if (o->undo && o->file)
		fail(EXIT_USAGE, "setup --undo takes no file");
	pi_find(&pi, o->root);
	if (!pi_is_raspberry(&pi))
		fail(EXIT_DEVICE, "setup is for a Raspberry Pi, and this is %s",
		     *pi.model ? pi.model : "a machine without a device tree");
	if (!pi.config)
		fail(EXIT_IO, "there is no config.txt in /boot/firmware or /boot");

	if (!o->undo)
		set_up(&pi, *o);
	else if (update_config(&pi, new_config(&pi, o, NULL)))
		puts("config.txt is without setup's lines again. Reboot to stop the chip.");
	else
		puts("config.txt has nothing of setup's.");
}
