// SPDX-License-Identifier: GPL-2.0
/* list and status, and the commands that only flip a switch */
#include <stdlib.h>

#include "../chip.h"
#include "commands.h"
#include "../edid.h"

#define MAX_REASONS 3

struct status {
	char mode[CHIP_TEXT];
	char monitor[EDID_NAME_SIZE];
	size_t size;
	bool protected;
	const char *reasons[MAX_REASONS + 1];
};

static void explain_protection(const struct chip *chip, const char **reason)
{
	long wp = chip_number(chip, "wp"), fuse = chip_number(chip, "fuse");
	const char **first = reason;

	if (chip_number(chip, "read_only") == 1)
		*reason++ = "read_only is set";
	if (chip_number(chip, "vclk") == 0)
		*reason++ = "VCLK is low";
	if (fuse == 1 && wp == 0)
		*reason++ = "the fuse is set and /WP is low";
	if (fuse < 0 && wp == 1)
		*reason++ = "MWP is high";
	if (reason != first)
		return;

	if (!chip_is_mcu_port(chip))
		*reason++ = "VCLK is high";
	if (fuse >= 0)
		*reason = fuse ? "/WP is high" : "the fuse is clear";
	else if (wp >= 0)
		*reason = "MWP is low";
}

static struct status get_status(const struct chip *chip)
{
	struct status s = { .protected = chip_number(chip, "write_protected") == 1 };
	struct bytes image = { };

	chip_text(chip, "mode", s.mode);
	chip_read(chip, &image);
	edid_name(&image, s.monitor);
	s.size = image.len;
	bytes_free(&image);
	explain_protection(chip, s.reasons);
	return s;
}

static void print_json_text(const char *key, const char *text)
{
	printf(*text ? "\"%s\": \"" : "\"%s\": null", key);
	print_escaped(stdout, text, true);
	fputs(*text ? "\", " : ", ", stdout);
}

static void print_json(const struct chip *chip)
{
	static const char * const numbers[] = {
		"vclk", "wp", "fuse", "write_cycle_us", "writes", "writes_blocked", "missed_starts",
		"reads", "lost_transfers",
	};
	struct status s = get_status(chip);

	putchar('{');
	print_json_text("device", chip->name);
	print_json_text("label", chip->label);
	print_json_text("path", chip->path);
	print_json_text("part", chip->part);
	print_json_text("mode", s.mode);
	print_json_text("monitor", s.monitor);
	printf("\"size\": %zu, \"online\": %s, \"protected\": %s, \"reasons\": [", s.size,
	       chip_number(chip, "online") ? "true" : "false", s.protected ? "true" : "false");
	for (int i = 0; s.reasons[i]; i++)
		printf("%s\"%s\"", i ? ", " : "", s.reasons[i]);
	putchar(']');
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		long value = chip_number(chip, numbers[i]);

		if (value >= 0)
			printf(", \"%s\": %ld", numbers[i], value);
	}
	putchar('}');
}

static void print_protection(const struct status *s)
{
	printf("Protected: %s", s->protected ? "yes" : "no");
	for (int i = 0; s->reasons[i]; i++)
		printf("%s%s", i ? ", and " : ", because ", s->reasons[i]);
	putchar('\n');
}

void cmd_list(const struct options *o)
{
	struct chip *chips;
	size_t count = find_chips(&chips);

	if (o->json)
		putchar('[');
	else if (count)
		printf("%-16s %-12s %-12s %-14s %-10s MONITOR\n", "DEVICE", "LABEL", "PART", "MODE",
		       "PROTECTED");
	else
		say("no emulated EEPROM");

	for (size_t i = 0; i < count; i++) {
		struct status s;

		if (o->json) {
			fputs(i ? ",\n " : "", stdout);
			print_json(&chips[i]);
			continue;
		}
		s = get_status(&chips[i]);
		printf("%-16s %-12s %-12s %-14s %-10s ", chips[i].name,
		       *chips[i].label ? chips[i].label : "-", chips[i].part, s.mode,
		       s.protected ? "yes" : "no");
		print_escaped(stdout, *s.monitor ? s.monitor : "-", false);
		putchar('\n');
	}
	if (o->json)
		puts("]");
	free(chips);
}

void cmd_status(const struct options *o)
{
	struct chip *chip = choose_chip(o->device);
	long missed = chip_number(chip, "missed_starts");
	struct status s;

	if (o->json) {
		print_json(chip);
		putchar('\n');
		return;
	}
	s = get_status(chip);
	printf("Device:    %s%s%s\n", chip->name, *chip->label ? ", " : "", chip->label);
	printf("Part:      %s, %zu bytes\n", chip->part, s.size);
	printf("Mode:      %s\n", chip_number(chip, "online") ? s.mode :
	       "off the bus, until it is plugged, loaded or restored");
	fputs("Monitor:   ", stdout);
	print_escaped(stdout, *s.monitor ? s.monitor : "none (no EDID)", false);
	putchar('\n');
	print_protection(&s);
	printf("Reads:     %ld\n", chip_number(chip, "reads"));
	printf("Writes:    %ld stored, %ld blocked\n", chip_number(chip, "writes"),
	       chip_number(chip, "writes_blocked"));
	if (missed >= 0)
		printf("Missed:    %ld starts\n", missed);
	if (chip_number(chip, "lost_transfers") >= 0)
		printf("Lost:      %ld transfers\n", chip_number(chip, "lost_transfers"));
}

void cmd_protect(const struct options *o)
{
	struct chip *chip = choose_chip(o->device);
	struct status s;

	chip_set(chip, "read_only", 1);
	s = get_status(chip);
	print_protection(&s);
}

static void set_unless_wired(const struct chip *chip, const char *pin, int level)
{
	if (chip_number(chip, pin) == !level && !chip_pin_is_wired(chip, pin))
		chip_set(chip, pin, level);
}

void cmd_unprotect(const struct options *o)
{
	struct chip *chip = choose_chip(o->device);
	struct status s;

	if (!strcmp(chip->front_end, "bsc"))
		fail(EXIT_VERIFY, "the BSC front end is read-only: writes need setup --via gpio");
	chip_set(chip, "read_only", 0);
	set_unless_wired(chip, "vclk", 1);
	set_unless_wired(chip, "wp", !chip_is_mcu_port(chip));
	s = get_status(chip);
	print_protection(&s);
	if (s.protected)
		fail(EXIT_VERIFY, "a GPIO drives that pin, so only the wiring can change it");
}

void cmd_unplug(const struct options *o)
{
	struct chip *chip = choose_chip(o->device);

	chip_set(chip, "online", 0);
	printf("%s is off the bus%s\n", chip->name, chip_number(chip, "hotplug") < 0 ?
	       ". It has no hot-plug pin, so a source may not notice" : ", and hot-plug is low");
}

void cmd_plug(const struct options *o)
{
	struct chip *chip = choose_chip(o->device);

	chip_set(chip, "online", 1);
	printf("%s is on the bus\n", chip->name);
}
