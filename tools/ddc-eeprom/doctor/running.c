// SPDX-License-Identifier: GPL-2.0
/* What a running chip shows: its image, its lines and its traffic. */
#include <unistd.h>

#include "../edid.h"
#include "../input.h"
#include "doctor.h"

#define LEVEL_SAMPLES 20

/* A transfer makes a line low only for a moment. */
static bool idles_high(const struct chip *chip, const char *line)
{
	for (int i = 0; i < LEVEL_SAMPLES; i++) {
		if (chip_number(chip, line))
			return true;
		usleep(10000);
	}
	return false;
}

static void check_lines(const struct chip *chip)
{
	bool scl = idles_high(chip, "scl"), sda = idles_high(chip, "sda");

	if (chip_number(chip, "scl") < 0)
		return;
	fact("Lines", "SCL %s, SDA %s", scl ? "high" : "low", sda ? "high" : "low");
	if (!scl && !sda)
		fault("Switch the source on, and check +5 V and 3.3 V on the level shifter.",
		      "both lines are low, as when the level shifter has no power");
	else if (!scl || !sda)
		fault("Check that wire for a short, and that it is on the right pin.",
		      "%s is stuck low", scl ? "SDA" : "SCL");
}

static void check_image(const struct chip *chip, const struct bytes *image)
{
	size_t declared = edid_declared_size(image), room = chip_number(chip, "max_size");

	printf("%-10s", "Image");
	describe_image(stdout, image);
	putchar('\n');
	if (chip_is_mcu_port(chip))
		return;
	if (!edid_begins(image->data, image->len))
		fault(chip_has_firmware(chip) ?
		      "A saved state hides image=: load an EDID, or delete it from " STATE_DIR :
		      "Run 'sudo ddc-eeprom load FILE', or name one of 'ddc-eeprom presets'.",
		      "the chip holds no EDID");
	else if (declared > room)
		fault("Use part=eddc, or load it again with --base-block.",
		      "the EDID declares %zu bytes, and the %s holds %zu", declared, chip->part,
		      room);
	else if (image->len < declared)
		fault("Load the whole EDID, or load it again with --base-block.",
		      "the EDID declares %zu bytes and has %zu", declared, image->len);
	else if (!edid_verifies(image))
		fault("Load it again, with --fix-header or --fix-checksums if the file is damaged.",
		      "the EDID has a bad header or checksum");
}

/* Neither keeps a source from reading the EDID, so they are notes and not faults. */
static void check_scdc(const struct chip *chip, const struct bytes *image)
{
	bool answers_0x54 = !strcmp(chip->part, "24lc21") || !strcmp(chip->part, "24lc41-ddc") ||
			    chip_is_mcu_port(chip);

	if (answers_0x54 && !chip_number(chip, "write_protected"))
		fact("  NOTE", "the %s also answers 0x54, so an HDMI source's SCDC writes %s",
		     chip->part, "can overwrite byte 0x20: run 'sudo ddc-eeprom protect'");
	if (edid_begins(image->data, image->len) && edid_announces_scdc(image))
		fact("  NOTE", "the EDID announces SCDC, which this chip does not provide; %s",
		     "if your receiver does not either, use 2160p30");
}

static void check_hotplug(const struct chip *chip, const struct bytes *image)
{
	if (chip_number(chip, "hotplug") < 0) {
		fact("Hot-plug", "no pin");
		if (edid_is_digital(image) && !chip_number(chip, "reads"))
			fault("Wire it, run 'sudo ddc-eeprom setup --hpd 17', and reboot.",
			      "a digital source reads only when hot-plug is high, and no pin drives it");
	} else if (idles_high(chip, "hotplug")) {
		fact("Hot-plug", "high");
	} else {
		fact("Hot-plug", "low");
		fault("Check that wire for a short.", "hot-plug is low");
	}
}

static const char *remedy_for_misses(const struct chip *chip, const struct pi *pi)
{
	if (!strcmp(chip->front_end, "bsc"))
		return "This source reads out of order: run 'sudo ddc-eeprom setup --via gpio'.";
	if (pi_has_rp1(pi))
		return "Run 'sudo ddc-eeprom setup --via rp1', and reboot.";
	if (pi_is_raspberry(pi))
		return "Run 'sudo ddc-eeprom setup' with --watch always or --via bsc, and reboot.";
	return "Write always to the chip's watch file. Above 100 kHz, use an I2C controller.";
}

static void check_traffic(const struct chip *chip, const struct pi *pi)
{
	long reads = chip_number(chip, "reads"), missed = chip_number(chip, "missed_starts");
	long lost = chip_number(chip, "lost_transfers"), storms = chip_number(chip, "storms");
	char watch[CHIP_TEXT], access[CHIP_TEXT];

	if (chip_text(chip, "watch", watch) && chip_text(chip, "pin_access", access))
		fact("Traffic", "%ld reads, %ld missed starts, %ld lost, %ld storms; watch %s, %s",
		     reads, missed, lost, storms, watch, access);
	else if (lost >= 0)
		fact("Traffic", "%ld reads, %ld lost", reads, lost);
	else
		fact("Traffic", "%ld reads", reads);

	if (storms > 0 && !reads)
		fault("Check the ground and the pull-ups, and shorten the wires.",
		      "noise keeps taking the chip off the bus");
	else if (missed >= 0 ? missed + lost > reads : 2 * lost > reads)
		fault(remedy_for_misses(chip, pi), "the source asks, and its transfers are missed");
	else if (!reads)
		fault("Replug the cable, and check that SCL and SDA are not swapped.",
		      "no source has read the chip");
	else if (!chip_number(chip, "reads_since_change"))
		fault("Replug the cable, or wire hot-plug.",
		      "no source has read the chip since its EDID last changed");
	else if (missed > 0 && pi_is_raspberry(pi))
		fact("  NOTE", "if a source gives up after a missed START: %s",
		     remedy_for_misses(chip, pi));
}

void check_chip(const struct chip *chip, const struct pi *pi)
{
	bool online = chip_number(chip, "online") == 1;
	struct bytes image = { };

	fact("Chip", "%s, a %s, %s the bus", chip->name, chip->part, online ? "on" : "off");
	if (!online)
		fault("Run 'sudo ddc-eeprom plug', or see journalctl -u 'ddc-eeprom@*'.",
		      "the chip is unplugged, or waits for its saved state");
	chip_read(chip, &image);
	check_image(chip, &image);
	check_scdc(chip, &image);
	check_lines(chip);
	check_hotplug(chip, &image);
	check_traffic(chip, pi);
	bytes_free(&image);
}
