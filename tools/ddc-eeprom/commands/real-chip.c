// SPDX-License-Identifier: GPL-2.0
/* read-chip and write-chip */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "../bus.h"
#include "../edid.h"
#include "../input.h"

#define FUSE_BYTE 0x7f

/* No chip can be asked what it is. The first row is for one that the user has not named. */
static const struct part {
	const char *name;
	size_t size, page;
	bool fuse, mcu;
} parts[] = {
	{ "chip", 0, 8, .fuse = true },
	{ "24lc21", .size = 128, .page = 8 },
	{ "24lcs21a", .size = 128, .page = 8, .fuse = true },
	{ "24lc41-ddc", .size = 128, .page = 8 },
	{ "24lc41a-ddc", .size = 128, .page = 8 },
	{ "24lc41-mcu", .size = 512, .page = 16, .mcu = true },
	{ "24lc41a-mcu", .size = 512, .page = 16, .mcu = true },
	{ "24c02", .size = 256, .page = 8 },
};

static const struct part *open_chip(const struct options *o, struct bus *bus)
{
	for (const struct part *p = parts; p < parts + ARRAY_SIZE(parts); p++) {
		if (o->part && strcmp(o->part, p->name))
			continue;
		bus_open(bus, o->bus);
		bus->blocks = p->mcu;
		return p;
	}
	fail(EXIT_USAGE, "--part takes 24lc21, 24lcs21a, 24lc41[a]-ddc, 24lc41[a]-mcu or 24c02");
}

static void read_up_to(const struct bus *bus, size_t size, struct bytes *image)
{
	int error = bus_read(bus, image->len, size - image->len, image);

	if (error == -EBADMSG)
		fail(EXIT_IO, "%s gives other bytes each time: check the cable", bus->path);
	if (error && !image->len)
		fail(EXIT_DEVICE, "nothing answers at 0x50 on %s (%s): has the chip power?",
		     bus->path, strerror(-error));
	if (error)
		fail(EXIT_IO, "cannot read byte %zu on %s: %s", image->len, bus->path,
		     strerror(-error));
}

static bool wraps(const struct bytes *image)
{
	return !memcmp(image->data, image->data + EDID_BLOCK, EDID_BLOCK);
}

/* Only an EDID leads to 0x30, where a memory module would take a write as an order to lock. */
static void read_edid(const struct bus *bus, struct bytes *image)
{
	read_up_to(bus, EDID_BLOCK, image);
	if (!edid_begins(image->data, image->len) || edid_declared_size(image) == EDID_BLOCK)
		return;
	read_up_to(bus, 2 * EDID_BLOCK, image);
	if (wraps(image))
		image->len = EDID_BLOCK;
	else if (bus_read(bus, image->len, edid_declared_size(image) - image->len, image))
		image->len -= image->len % EDID_BLOCK;
}

void cmd_read_chip(const struct options *o)
{
	static struct bytes image;
	struct bus bus = { };
	const struct part *part = open_chip(o, &bus);

	if (part->size)
		read_up_to(&bus, part->size, &image);
	else
		read_edid(&bus, &image);
	if (!part->mcu)
		edid_report(&image, false);
	print_image(o, &image);
}

static void check_target(const struct options *o, const struct bus *bus, const struct bytes *old)
{
	if (o->force)
		return;
	if (bus->claimed)
		fail(EXIT_INPUT, "a kernel driver has the chip on %s. %s", bus->path,
		     "Nothing written; --force overrules this");
	if (!edid_begins(old->data, old->len))
		fail(EXIT_INPUT, "the chip on %s holds no EDID, and %s. %s", bus->path,
		     "memory modules answer at 0x50 too",
		     "Nothing written; use --force if this is the right bus");
}

/* Returns all that the write could touch. */
static struct bytes read_old(const struct options *o, const struct bus *bus,
			     const struct part *part, size_t len)
{
	static struct bytes old;
	size_t size = part->size;

	read_up_to(bus, size ?: 2 * EDID_BLOCK, &old);
	check_target(o, bus, &old);
	/* On a small chip the second block would land on the first. */
	if (!size && wraps(&old))
		size = EDID_BLOCK;
	if (size && len > size)
		fail(EXIT_INPUT, "too big: %zu bytes, and the %s %s %zu. %s", len, part->name,
		     part->size ? "holds" : "seems to hold", size,
		     "--base-block keeps the first 128, and --part names a chip");
	if (size)
		old.len = size;
	else if (len > old.len)
		read_up_to(bus, (len + EDID_BLOCK - 1) / EDID_BLOCK * EDID_BLOCK, &old);
	return old;
}

static const char *save_backup(const struct options *o, const struct bytes *old)
{
	static char path[PATH_MAX];
	time_t now = time(NULL);
	char stamp[32];
	int fd = -1;

	strftime(stamp, sizeof(stamp), "%Y%m%d-%H%M%S", localtime(&now));
	for (int n = 1; fd < 0 && (n == 1 || (errno == EEXIST && !o->backup)); n++) {
		if (o->backup)
			snprintf(path, sizeof(path), "%s", o->backup);
		else
			snprintf(path, sizeof(path), "eeprom-backup-%s-%d.bin", stamp, n);
		fd = open(path, O_WRONLY | O_CREAT | O_EXCL, 0644);
	}
	if (fd < 0 || write_all(fd, old->data, old->len) || fsync(fd) || close(fd))
		fail(EXIT_IO, "nothing written: cannot save the backup %s: %s", path,
		     strerror(errno));
	return path;
}

static void ask(const struct options *o)
{
	FILE *in = strcmp(o->file, "-") ? stdin : fopen("/dev/tty", "r");
	char answer[16];

	fflush(stdout);
	fputs("Write it? [y/N] ", stderr);
	if (!in || !fgets(answer, sizeof(answer), in) || (*answer | 0x20) != 'y')
		fail(EXIT_INPUT, "nothing written; --yes writes without asking");
}

/* Only what differs, which spares the fuse where it can be spared. */
static int write_pages(const struct bus *bus, size_t page, const struct bytes *old,
		       const struct bytes *image)
{
	int error = 0;

	for (size_t at = 0; at < image->len && !error; at += page) {
		size_t first = at, end = at + page < image->len ? at + page : image->len;

		while (first < end && old->data[first] == image->data[first])
			first++;
		while (first < end && old->data[end - 1] == image->data[end - 1])
			end--;
		if (first < end)
			error = bus_write(bus, first, image->data + first, end - first);
	}
	return error;
}

static noreturn void explain_protection(const struct part *part)
{
	say("nothing stuck, so the chip is write-protected:");
	if (part->mcu)
		fail(EXIT_VERIFY, "its MWP pin must be low");
	say("VCLK must be high. On VGA that is the vertical sync: hold it at 5 V, with no video");
	if (part->fuse)
		say("a 24LCS21A whose fuse is armed also needs /WP high, or open");
	fail(EXIT_VERIFY, "other chips have a WP pin that must be low, or a service menu for it");
}

void cmd_write_chip(const struct options *o)
{
	struct bus bus = { };
	const struct part *part = open_chip(o, &bus);
	struct bytes image = read_image(o, part->mcu), old;
	static struct bytes back;
	const char *backup;
	int error;

	if (!part->mcu && edid_report(&image, !o->force) && !o->force)
		fail(EXIT_INPUT, "nothing written; --force writes it as it is");
	old = read_old(o, &bus, part, image.len);
	if (!memcmp(old.data, image.data, image.len)) {
		puts("The chip holds this already.");
		return;
	}

	backup = save_backup(o, &old);
	printf("The chip on %s holds ", bus.path);
	describe_image(stdout, &old);
	printf(", now saved as %s.\nIt is to hold ", backup);
	describe_image(stdout, &image);
	puts(".");
	if (part->fuse && image.len > FUSE_BYTE && image.data[FUSE_BYTE] != old.data[FUSE_BYTE])
		say("warning: this writes byte 0x7f, which arms a 24LCS21A's fuse for good: %s",
		    "from then on a low /WP protects it");
	if (!o->yes)
		ask(o);

	error = write_pages(&bus, part->page, &old, &image);
	if (error)
		say("the write stopped: %s", strerror(-error));
	read_up_to(&bus, old.len, &back);
	if (bytes_equal(&back, &old))
		explain_protection(part);
	if (memcmp(back.data, image.data, image.len))
		fail(EXIT_VERIFY, "only a part of it stuck. Try again, or write %s back", backup);
	puts("Written and verified.");
}
