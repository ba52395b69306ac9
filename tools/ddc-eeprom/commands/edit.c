// SPDX-License-Identifier: GPL-2.0
/* edit and presets */
#include "../chip.h"
#include "../edid.h"
#include "../edit/edit.h"
#include "../input.h"
#include "../presets.h"

static void must_be_edid(const struct bytes *image, const char *name)
{
	if (image->len < EDID_BLOCK || !edid_begins(image->data, image->len))
		fail(EXIT_INPUT, "%s holds no EDID", name);
}

static bool edits_modes(const struct mode_options *o)
{
	return o->num_modes || o->num_drops || o->limit;
}

static void apply(const struct options *o, struct bytes *edid)
{
	if (o->identity_from) {
		struct options donor = {
			.file = o->identity_from, .index = o->index, .identity_from = o->file,
		};
		static struct bytes from;

		from = read_image(&donor, false);
		must_be_edid(&from, o->identity_from);
		edit_identity(edid, &from);
	}
	/* What frees room comes before what needs it. */
	if (o->audio == AUDIO_OFF)
		edit_audio(edid, false);
	if (edits_modes(&o->modes))
		edit_modes(edid, &o->modes, o->force);
	if (o->name)
		edit_name(edid, o->name, o->force);
	if (o->serial)
		edit_serial(edid, o->serial, o->force);
	if (o->maker)
		edit_maker(edid, o->maker);
	if (o->product)
		edit_product(edid, o->product);
	if (o->audio == AUDIO_ON)
		edit_audio(edid, true);
	edid_report(edid, false);
}

void cmd_edit(const struct options *o)
{
	static struct bytes edid;
	struct chip *chip;

	if (o->modes.only && !o->modes.num_modes)
		fail(EXIT_USAGE, "--only needs at least one --mode or --modeline");
	if (!o->identity_from && !o->name && !o->serial && !o->maker && !o->product && !o->audio &&
	    !edits_modes(&o->modes))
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
	if (o->base_block)
		edid_keep_base_block(&edid);
	apply(o, &edid);
	/* An edit can remove a block, and only the part eddc has no fixed size. */
	if (strcmp(chip->part, "eddc"))
		bytes_pad(&edid, chip_number(chip, "max_size"), 0xff);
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
