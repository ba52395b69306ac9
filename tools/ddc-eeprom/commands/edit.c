// SPDX-License-Identifier: GPL-2.0
/* edit and presets */
#include "../chip.h"
#include "../edid.h"
#include "../editor.h"
#include "../input.h"
#include "../presets.h"

static void must_be_edid(const struct bytes *image, const char *name)
{
	if (image->len < EDID_BLOCK || !edid_begins(image->data, image->len))
		fail(EXIT_INPUT, "%s holds no EDID", name);
}

static void apply(const struct options *o, struct bytes *edid)
{
	if (o->identity_from) {
		struct options donor = { .file = o->identity_from };
		struct bytes from = read_image(&donor, false);

		must_be_edid(&from, o->identity_from);
		edit_identity(edid, &from);
	}
	if (o->name)
		edit_name(edid, o->name);
	if (o->serial)
		edit_serial(edid, o->serial);
	if (o->maker)
		edit_maker(edid, o->maker);
	if (o->product)
		edit_product(edid, o->product);
	if (o->audio)
		edit_audio(edid, o->audio == AUDIO_ON);
	edid_report(edid, false);
}

void cmd_edit(const struct options *o)
{
	static struct bytes edid;
	struct chip *chip;

	if (!o->identity_from && !o->name && !o->serial && !o->maker && !o->product && !o->audio)
		fail(EXIT_USAGE, "edit needs something to change: see 'ddc-eeprom --help'");
	if (o->file && o->device)
		fail(EXIT_USAGE, "edit takes a file or --device, not both");
	if (o->file) {
		edid = read_image(o, false);
		must_be_edid(&edid, o->file);
		apply(o, &edid);
		print_image(o, &edid);
		return;
	}

	chip = choose_chip(o->device);
	chip_read(chip, &edid);
	must_be_edid(&edid, chip->name);
	apply(o, &edid);
	chip_write(chip, &edid);
	remember(chip);
	printf("Changed and verified on %s: ", chip->name);
	describe_image(stdout, &edid);
	putchar('\n');
}

void cmd_presets(const struct options *o)
{
	(void)o;
	list_presets(stdout);
}
