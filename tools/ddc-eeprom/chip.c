// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "chip.h"

int chip_open(const struct chip *chip, const char *file, int flags)
{
	char path[sizeof(chip->path) + CHIP_TEXT];

	snprintf(path, sizeof(path), "%s/%s", chip->path, file);
	return open(path, flags);
}

static bool read_text(int fd, char text[CHIP_TEXT])
{
	ssize_t len = pread(fd, text, CHIP_TEXT - 1, 0);

	text[len < 0 ? 0 : len] = 0;
	text[strcspn(text, "\n")] = 0;
	return len >= 0;
}

bool chip_text(const struct chip *chip, const char *file, char text[CHIP_TEXT])
{
	int fd = chip_open(chip, file, O_RDONLY);
	bool read = read_text(fd, text);

	if (fd >= 0)
		close(fd);
	return read;
}

/* Returns -1 if the part has no such file. */
long chip_number(const struct chip *chip, const char *file)
{
	char text[CHIP_TEXT];

	return chip_text(chip, file, text) ? atol(text) : -1;
}

/* Reads a counter, as poll() needs before each wait. Returns false if the chip is gone. */
bool rearm(int fd, long *count)
{
	char text[CHIP_TEXT];
	bool read = read_text(fd, text);

	*count = atol(text);
	return read;
}

bool chip_pin_is_wired(const struct chip *chip, const char *file)
{
	int fd = chip_open(chip, file, O_RDONLY);
	struct stat st;
	bool wired;

	if (fd < 0)
		return false;
	wired = !fstat(fd, &st) && !(st.st_mode & 0200);
	close(fd);
	return wired;
}

static void write_file(const struct chip *chip, const char *file, const void *data, size_t len)
{
	int fd = chip_open(chip, file, O_WRONLY);

	if (fd < 0 || write_all(fd, data, len) || close(fd))
		fail(EXIT_IO, "cannot write %s/%s: %s%s", chip->path, file, strerror(errno),
		     errno == EACCES ? " (try sudo)" : "");
}

void chip_set(const struct chip *chip, const char *file, int value)
{
	write_file(chip, file, value ? "1" : "0", 1);
}

bool chip_try_read(const struct chip *chip, struct bytes *image)
{
	int fd = chip_open(chip, "eeprom", O_RDONLY);
	bool read;

	image->len = 0;
	if (fd < 0)
		return false;
	read = !read_all(fd, image, 1 << 20);
	close(fd);
	return read;
}

void chip_read(const struct chip *chip, struct bytes *image)
{
	if (!chip_try_read(chip, image))
		fail(EXIT_IO, "cannot read %s/eeprom: %s", chip->path, strerror(errno));
}

/* Replaces the whole array, and reads it back. */
void chip_write(const struct chip *chip, const struct bytes *image)
{
	struct bytes back = { };

	write_file(chip, "eeprom", image->data, image->len);
	chip_read(chip, &back);
	if (!bytes_equal(image, &back))
		fail(EXIT_VERIFY, "%s reads back something else: is a host writing to it?",
		     chip->name);
	bytes_free(&back);
}

bool chip_is_mcu_port(const struct chip *chip)
{
	return strstr(chip->part, "-mcu");
}

bool chip_has_firmware(const struct chip *chip)
{
	char name[CHIP_TEXT];

	return chip_text(chip, "of_node/firmware-name", name);
}

size_t find_chips(struct chip **chips)
{
	glob_t paths = { };
	size_t count;

	glob("/sys/bus/*/drivers/ddc-eeprom-*/*/part", 0, NULL, &paths);
	count = paths.gl_pathc;
	*chips = calloc(count + 1, sizeof(**chips));
	if (!*chips)
		fail(EXIT_IO, "out of memory");

	for (size_t i = 0; i < count; i++) {
		struct chip *chip = &(*chips)[i];

		*strrchr(paths.gl_pathv[i], '/') = 0;
		snprintf(chip->path, sizeof(chip->path), "%s", paths.gl_pathv[i]);
		snprintf(chip->name, sizeof(chip->name), "%s", strrchr(paths.gl_pathv[i], '/') + 1);
		if (sscanf(strstr(chip->path, "ddc-eeprom-"), "ddc-eeprom-%100[^/]",
			   chip->front_end) != 1)
			*chip->front_end = 0;
		chip_text(chip, "label", chip->label);
		chip_text(chip, "part", chip->part);
	}
	globfree(&paths);
	return count;
}

static bool is_called(const struct chip *chip, const char *wanted)
{
	struct stat a, b;

	if (strchr(wanted, '/') && !stat(wanted, &a) && !stat(chip->path, &b))
		return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
	return !strcmp(wanted, chip->name) || !strcmp(wanted, chip->part) ||
	       (*chip->label && !strcmp(wanted, chip->label));
}

/* @wanted is a device name, a label, a part or a sysfs path; or NULL for the only chip. */
struct chip *choose_chip(const char *wanted)
{
	static struct chip *chips;
	size_t count = find_chips(&chips), matches = 0;
	struct chip *match = NULL;

	if (!count)
		fail(EXIT_DEVICE,
		     "no emulated EEPROM: is the overlay in config.txt, or a slave-PART device made?");
	for (size_t i = 0; i < count; i++) {
		if (!wanted || is_called(&chips[i], wanted)) {
			match = &chips[i];
			matches++;
		}
	}
	if (matches == 1)
		return match;

	if (matches)
		say("there are several EEPROMs; choose one with --device:");
	else
		say("no EEPROM is called '%s'; there are:", wanted);
	for (size_t i = 0; i < count; i++)
		fprintf(stderr, "  %s (%s) %s\n", chips[i].name, chips[i].part, chips[i].label);
	exit(EXIT_DEVICE);
}
