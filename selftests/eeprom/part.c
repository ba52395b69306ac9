// SPDX-License-Identifier: GPL-2.0
/* The parts as the tests know them. */
#include <err.h>

#include "chip.h"

static const struct part parts[] = {
	{ "24lc21\n", 128, 8, .aliases = true, .ddc1 = true },
	{ "24lcs21a\n", 128, 8, .ddc1 = true, .recovery = true, .fuse = true },
	{ "24lc41-ddc\n", 128, 8, .aliases = true, .ddc1 = true },
	{ "24lc41a-ddc\n", 128, 8, .ddc1 = true, .recovery = true },
	{ "24lc41-mcu\n", 512, 16, .aliases = true, .mcu = true },
	{ "24lc41a-mcu\n", 512, 16, .aliases = true, .mcu = true },
	{ "eddc\n", 256, 8, .segments = true },
};

struct part part;
uint8_t image[MAX_ARRAY];

void chip_identify(void)
{
	/* The kernel's own backend names no part, and is tried as a 24LC21. */
	part = parts[0];
	for (unsigned int i = 0; i < sizeof(parts) / sizeof(*parts); i++)
		if (chip_says("part", parts[i].name))
			part = parts[i];

	/* RP1's block has a single address. */
	part.one_address = chip_says("uevent", "DRIVER=ddc-eeprom-rp1");
	if (part.one_address) {
		part.aliases = false;
		part.segments = false;
	}
}

/* Just powered, writable at once, and with no two bytes nearby alike. */
void chip_reset(void)
{
	chip_identify();
	for (int i = 0; i < MAX_ARRAY; i++)
		image[i] = i * 37 + (i >> 8) * 101 + 11;
	if (chip_put("slave-eeprom", image, part.size))
		err(1, "cannot load the test image");
	chip_set("fuse", 0);
	chip_set("read_only", 0);
	chip_set("vclk", 1);
	chip_set("wp", !part.mcu);
	chip_set("write_cycle_us", 0);
	chip_set("power_cycle", 1);
}
