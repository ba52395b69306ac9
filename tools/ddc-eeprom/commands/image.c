// SPDX-License-Identifier: GPL-2.0
/* convert, load and dump */
#include <string.h>

#include "../chip.h"
#include "../edid.h"
#include "../input.h"

void cmd_convert(const struct options *o)
{
	struct bytes image = read_image(o, false);

	edid_report(&image, false);
	print_image(o, &image);
}

void cmd_dump(const struct options *o)
{
	struct chip *chip = choose_chip(o->device);
	struct bytes image = { };

	chip_read(chip, &image);
	if (!chip_is_mcu_port(chip))
		edid_report(&image, false);
	print_image(o, &image);
	bytes_free(&image);
}

void cmd_load(const struct options *o)
{
	struct chip *chip = choose_chip(o->device);
	bool any_data = chip_is_mcu_port(chip), grows = !strcmp(chip->part, "eddc");
	struct bytes loaded = read_image(o, any_data), padded = loaded, *image = &padded;
	size_t room = chip_number(chip, "max_size");
	bool damaged = !any_data && edid_report(image, !o->force);

	if (image->len > room)
		fail(EXIT_INPUT, "too big: %zu bytes, and the %s holds %zu.%s", image->len,
		     chip->part, room, grows || !edid_begins(image->data, image->len) ? "" :
		     " Use the eddc part for all of it, or --base-block for the first 128, mended");
	if (damaged && !o->force)
		fail(EXIT_INPUT, "nothing loaded; --force loads it as it is");

	bytes_pad(image, grows ? (image->len + EDID_BLOCK - 1) / EDID_BLOCK * EDID_BLOCK : room,
		  0xff);
	loaded.data = image->data;
	chip_write(chip, image);
	chip_set(chip, "online", 1);
	remember(chip);

	printf("Loaded and verified on %s (%s): ", chip->name, chip->part);
	describe_image(stdout, &loaded);
	putchar('\n');
}
