// SPDX-License-Identifier: GPL-2.0
/* convert, load and dump */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "chip.h"
#include "commands.h"
#include "edid.h"
#include "reader.h"

static void read_input(const char *file, struct bytes *input)
{
	int fd = strcmp(file, "-") ? open(file, O_RDONLY) : STDIN_FILENO;
	struct stat st;

	if (fd < 0 || fstat(fd, &st))
		fail(EXIT_IO, "cannot open %s: %s", file, strerror(errno));
	errno = EFBIG;
	if (st.st_size > MAX_INPUT || read_all(fd, input, MAX_INPUT)) {
		if (errno == EFBIG)
			fail(EXIT_INPUT, "%s is over 64 MiB: cut out the part with the EDID", file);
		fail(EXIT_IO, "cannot read %s: %s", file, strerror(errno));
	}
	if (!input->len)
		fail(EXIT_INPUT, "%s is empty%s", file,
		     strstr(file, "/drm/") ? ": is a monitor on that connector?" : "");
}

static void describe(FILE *out, const struct bytes *image)
{
	char name[EDID_NAME_SIZE];

	edid_name(image, name);
	fprintf(out, "%zu bytes, %s", image->len, *name ? "the EDID of " : "no EDID");
	print_escaped(out, name, false);
}

static struct bytes *choose_image(const struct options *o, struct found *found)
{
	struct bytes *first = &found->images[0];

	if (found->count == 1 && edid_is_pair(first) && (o->index == 1 || o->index == 2)) {
		memmove(first->data, first->data + (o->index - 1) * EDID_BLOCK, EDID_BLOCK);
		first->len = EDID_BLOCK;
		return first;
	}
	if (o->index ? o->index <= found->count : found->count == 1)
		return &found->images[o->index ? o->index - 1 : 0];

	say("%s holds %zu different image%s; choose with --index:", o->file, found->count,
	    found->count == 1 ? "" : "s");
	for (size_t i = 0; i < found->count; i++) {
		fprintf(stderr, "  %zu: ", i + 1);
		describe(stderr, &found->images[i]);
		fputc('\n', stderr);
	}
	exit(EXIT_INPUT);
}

/* With @any_data, the file is meant for a memory that need not hold an EDID. */
static struct bytes *read_image(const struct options *o, bool any_data)
{
	static struct bytes input;
	static struct found found;
	struct bytes *image = &input;

	read_input(o->file, &input);
	found.whole = any_data;
	if (!o->raw)
		find_images(&found, input.data, input.len);
	if (*found.error)
		fail(EXIT_INPUT, "%s: %s", o->file, found.error);

	if (found.count)
		image = choose_image(o, &found);
	else if (!o->raw && !any_data)
		fail(EXIT_INPUT,
		     "%s is text with no EDID or hex dump in it (--raw takes it as it is)",
		     o->file);
	if (found.repeated)
		say("%s holds the same image more than once; took one", o->file);
	if (found.padding)
		say("left off %zu erased bytes after the EDID", found.padding);

	if (o->base_block)
		edid_keep_base_block(image);
	if (o->fix_checksums)
		edid_fix_checksums(image);
	return image;
}

static void print_image(const struct options *o, const struct bytes *image)
{
	/* Raw bytes would only upset a terminal. */
	(o->to ?: find_writer(isatty(STDOUT_FILENO) ? "hex" : "raw"))(stdout, image);
}

void cmd_convert(const struct options *o)
{
	struct bytes *image = read_image(o, false);

	edid_report(image, false);
	print_image(o, image);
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
	struct bytes *image = read_image(o, any_data), loaded = *image;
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

	printf("Loaded and verified on %s (%s): ", chip->name, chip->part);
	describe(stdout, &loaded);
	putchar('\n');
}
