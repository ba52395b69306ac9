// SPDX-License-Identifier: GPL-2.0
/* setup: from an EDID to a Raspberry Pi that serves it from boot */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../chip.h"
#include "../edid.h"
#include "../input.h"
#include "../pi/front-end.h"
#include "../pi/section.h"

#define DEFAULT_PRESET	"1080p"
#define FIRMWARE	"/lib/firmware/"
#define IMAGE		"ddc-eeprom.bin"
#define NEW_IMAGE	"ddc-eeprom.new"
#define DEVICE		"ddc-eeprom"
#define OWNER		"ddc-eeprom setup"
#define HIGHEST_GPIO	53

static void warn(const char *text)
{
	say("warning: %s", text);
}

/* A second overlay would override the first one's pins. Returns whether there was one. */
static bool set_other_overlays_aside(const struct section *s, bool force)
{
	bool any = false;

	for (size_t i = 0; i < s->config->count; i++) {
		struct config_line *line = &s->config->lines[i];

		if (i == s->overlay || !starts_with(overlay_line(line) ?: "", EEPROM_OVERLAYS))
			continue;
		if (line->hidden_by) {
			say("warning: on another board, %s would apply too", config_place(line));
			continue;
		}
		if (!force)
			fail(EXIT_INPUT, "%s has '%s' already. %s", line->file->name, line->text,
			     "'load' gives that chip an EDID, and --force sets the line aside");
		say("%s is set aside, with its parameters", config_place(line));
		section_set_aside(s, i);
		*line->text = '#';
		any = true;
	}
	return any;
}

static void set_pin(struct overlay *overlay, const char *key, const char *value)
{
	char *end, number[8];
	long pin;

	if (!value)
		return;
	pin = strtol(value, &end, 10);
	if (end == value || *end || pin < 0 || pin > HIGHEST_GPIO)
		fail(EXIT_USAGE, "--%s takes a GPIO's number, such as 23, not '%s'", key, value);
	/* The firmware would take a leading zero for octal. */
	snprintf(number, sizeof(number), "%ld", pin);
	overlay_replace(overlay, key, number);
}

/* setup chooses eddc only for a long image, so with a short @old one it was the user's choice. */
static void choose_part(struct overlay *overlay, size_t size, size_t old)
{
	const char *part = overlay_get(overlay, "part");

	if (strstr(overlay->name, "24lc41")) {
		if (size > EDID_BLOCK)
			fail(EXIT_INPUT, "%s holds 128 bytes: use --base-block", overlay->name);
	} else if (!part || size > part_size(part) || (!strcmp(part, "eddc") && old > EDID_BLOCK)) {
		overlay_replace(overlay, "part", size > EDID_BLOCK ? "eddc" : "24lcs21a");
	} else if (strstr(part, "-mcu") && overlay_is(overlay, BSC_OVERLAY)) {
		fail(EXIT_INPUT, "nothing changed: the BSC slave cannot be a %s", part);
	}
}

/* The default pin comes and goes with the kind of connector. Any other choice stays. */
static void choose_hpd(struct overlay *overlay, const char *option, bool hdmi, bool was_hdmi)
{
	const char *old = overlay_get(overlay, "hpd");

	if (option && !strcmp(option, "none"))
		overlay_replace(overlay, "hpd", NULL);
	else if (option)
		set_pin(overlay, "hpd", option);
	else if (hdmi && !was_hdmi && !old)
		overlay_replace(overlay, "hpd", DEFAULT_HPD);
	else if (!hdmi && was_hdmi && old && !strcmp(old, DEFAULT_HPD))
		overlay_replace(overlay, "hpd", NULL);
}

/* What setup is to leave behind */
struct plan {
	struct overlay overlay;
	struct bytes image;
	bool keeps_image;
	const char *why_gpio;
};

/* Returns whether the section has an overlay, whose parameters are then the starting point. */
static bool read_section(struct overlay *overlay, const struct section *s)
{
	*overlay = (struct overlay) { .pi = s->config->pi };
	if (s->overlay == s->end)
		return false;
	if (s->config->lines[s->overlay].hidden_by)
		fail(EXIT_INPUT, "a filter hides %s here: run setup --undo first",
		     config_place(&s->config->lines[s->overlay]));
	overlay_read(overlay, s->config, s->overlay);
	return true;
}

static void make_plan(struct plan *plan, const struct section *s, struct options o)
{
	struct overlay *overlay = &plan->overlay;
	bool found = read_section(overlay, s);
	const char *name = overlay_get(overlay, "image") ?: IMAGE;
	static struct bytes old;

	if (!read_text_file(pi_path(overlay->pi, FIRMWARE "%s", name), &old))
		old.len--;
	if (!o.file && old.len && (o.base_block || o.fix_checksums || o.fix_header))
		o.file = strdupa(pi_path(overlay->pi, FIRMWARE "%s", name));
	plan->keeps_image = !o.file && old.len;
	if (plan->keeps_image) {
		plan->image = old;
	} else {
		o.file = o.file ?: DEFAULT_PRESET;
		plan->image = read_image(&o, false);
	}
	if (edid_report(&plan->image, true) || plan->image.len % EDID_BLOCK ||
	    plan->image.len > 256 * EDID_BLOCK)
		fail(EXIT_INPUT, "nothing changed: setup needs a whole EDID");

	plan->why_gpio = choose_front_end(overlay, found, &o, plan->image.len);
	choose_part(overlay, plan->image.len, old.len);
	if (!plan->keeps_image || !overlay_get(overlay, "image"))
		overlay_replace(overlay, "image", IMAGE);
	choose_hpd(overlay, o.hpd, edid_is_digital(&plan->image), found && edid_is_digital(&old));
	if (wiring_is_on_gpios(overlay)) {
		set_pin(overlay, "scl", o.scl);
		set_pin(overlay, "sda", o.sda);
		choose_watch(overlay, s->config, o.watch);
	}
	if (wiring_fault(overlay))
		fail(EXIT_USAGE, "nothing changed: %s", wiring_fault(overlay));
	if (!config_has_overlay(s->config, overlay->name))
		fail(EXIT_IO, "there is no %s%s.dtbo: run 'sudo make install'",
		     config_overlay_prefix(s->config), overlay->name);
}

static void show_plan(const struct plan *plan, const struct section *s)
{
	const struct overlay *overlay = &plan->overlay;
	struct bytes lines = { };

	printf("Board:   %s\nEDID:    ", overlay->pi->model);
	describe_image(stdout, &plan->image);
	printf(", %s " FIRMWARE "%s\n", plan->keeps_image ? "kept in" : "in",
	       overlay_get(overlay, "image"));
	overlay_print(&lines, overlay);
	printf("Overlay: %s", lines.data);
	bytes_free(&lines);
	/* That overlay's bus is a parameter, and its pins follow from it. */
	if (!strstr(overlay->name, "slave"))
		wiring_print(overlay, edid_is_digital(&plan->image));
	putchar('\n');
	if (wiring_is_on_gpios(overlay))
		explain_gpio(overlay, s->config, plan->why_gpio);
	else
		puts("An I2C block answers, and needs no core. 'ddc-eeprom selftest' tries it.");
	wiring_warn(overlay, s->config, s->overlay, s->end, warn);
}

/* Returns the chip that this overlay has made, if it is running. */
static const struct chip *running_chip(const struct overlay *overlay)
{
	const char *front_end = strrchr(overlay->name, '-') + 1;
	static struct chip *chips;
	size_t count = *overlay->pi->root ? 0 : find_chips(&chips);

	if (overlay_is(overlay, RP1_OVERLAY))
		front_end = "rp1";
	for (struct chip *chip = chips; chip < chips + count; chip++)
		if (!strcmp(*chip->label ? chip->label : chip->name, DEVICE) &&
		    !strcmp(chip->front_end, front_end) &&
		    !strcmp(chip->part, overlay_get(overlay, "part") ?: ""))
			return chip;
	return NULL;
}

static char state[PATH_MAX], moved_state[PATH_MAX + 16];

static void move_state_back(void)
{
	if (*moved_state)
		rename(moved_state, state);
}

/* A saved state would take the place of the new image at boot. A failure brings it back. */
static void set_state_aside(const struct overlay *overlay)
{
	snprintf(state, sizeof(state), "%s", pi_path(overlay->pi, STATE_DIR "/%s.state",
						     overlay_get(overlay, "device") ?: DEVICE));
	if (access(state, F_OK))
		return;
	for (int n = 1; n == 1 || !access(moved_state, F_OK); n++)
		snprintf(moved_state, sizeof(moved_state), "%s.%d", state, n);
	if (rename(state, moved_state))
		fail(EXIT_IO, "cannot move %s: %s", state, strerror(errno));
	atexit(move_state_back);
}

/* The new set-up is the one that boots now. */
static void leave_state_aside(void)
{
	if (*moved_state)
		printf("The saved state is now %s.\n", moved_state);
	*moved_state = 0;
}

/*
 * One rename decides which set-up boots. If both the line and the image change, the image first
 * gets a name that the old line does not use, and only then the usual one.
 */
static void store_plan(struct plan *plan, const struct section *s, bool needs_detour)
{
	const struct pi *pi = s->config->pi;
	static struct section again;
	static struct config config;

	if (needs_detour) {
		store_file(pi_path(pi, FIRMWARE NEW_IMAGE), &plan->image);
		overlay_set(&plan->overlay, "image", NEW_IMAGE);
		section_put(s, &plan->overlay, s->config->count);
		config_save(s->config, DEVICE);
		leave_state_aside();
		overlay_set(&plan->overlay, "image", IMAGE);
		config_read(&config, pi);
		section_find(&again, &config, OWNER, EEPROM_OVERLAYS);
		s = &again;
	}
	if (!plan->keeps_image)
		store_file(pi_path(pi, FIRMWARE IMAGE), &plan->image);
	section_put(s, &plan->overlay, s->config->count);
	config_save(s->config, DEVICE);
	leave_state_aside();
	if (strcmp(overlay_get(&plan->overlay, "image"), NEW_IMAGE))
		unlink(pi_path(pi, FIRMWARE NEW_IMAGE));
}

static void set_up(const struct section *s, const struct options *o)
{
	const struct pi *pi = s->config->pi;
	const struct chip *chip = NULL;
	static struct overlay old;
	static struct plan plan;
	bool changed;

	changed = set_other_overlays_aside(s, o->force);
	make_plan(&plan, s, *o);
	changed |= !read_section(&old, s) || !overlay_equals(&old, &plan.overlay);
	if (!changed)
		chip = running_chip(&plan.overlay);

	if (!chip && !plan.keeps_image)
		set_state_aside(&plan.overlay);
	store_plan(&plan, s, changed && !plan.keeps_image && pi_has(pi_path(pi, FIRMWARE IMAGE)) &&
		   strcmp(overlay_get(&old, "image") ?: "", NEW_IMAGE));
	show_plan(&plan, s);
	if (changed)
		printf("%s/config.txt has that line now; 'ddc-eeprom setup --undo' removes it.\n",
		       pi->boot);
	if (!chip) {
		puts("Reboot to start it. If the source sees nothing, run 'ddc-eeprom doctor'.");
		return;
	}
	if (!plan.keeps_image)
		chip_write(chip, &plan.image);
	chip_set(chip, "online", 1);
	remember(chip);
	puts("The chip serves it already: no reboot is needed.");
}

void cmd_setup(const struct options *o)
{
	static struct config config;
	struct section section;
	static struct pi pi;

	if (o->undo && (o->file || o->scl || o->sda || o->hpd || o->watch || o->via))
		fail(EXIT_USAGE, "setup --undo takes no file, pin, --watch or --via");
	pi_find(&pi, o->root);
	if (!pi_is_raspberry(&pi))
		fail(EXIT_DEVICE, "setup is for a Raspberry Pi, and this is %s",
		     *pi.model ? pi.model : "a machine without a device tree");
	if (!pi.boot)
		fail(EXIT_IO, "there is no config.txt in /boot/firmware or /boot");
	pi_lock(&pi);
	config_read(&config, &pi);
	section_find(&section, &config, OWNER, EEPROM_OVERLAYS);
	if (!o->undo) {
		set_up(&section, o);
		return;
	}

	section_remove(&section);
	if (config_save(&config, DEVICE))
		puts("config.txt is without setup's lines again. Reboot to stop the chip.");
	else
		puts("config.txt has nothing of setup's.");
}
