// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "state.h"
#include "writer.h"

#define STATE_VERSION	1
#define STATE_MAGIC	"ddc-eeprom state "
#define STATE_MAX_FILE	(1 << 20)

/* The one that gzip and zlib use. */
static uint32_t crc32(const char *data, size_t len)
{
	uint32_t crc = ~0U;

	for (size_t i = 0; i < len; i++) {
		crc ^= (uint8_t)data[i];
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
	}
	return ~crc;
}

static struct bytes state_format(const struct state *state)
{
	char *text;
	size_t len;
	FILE *out = open_memstream(&text, &len);

	if (!out)
		fail(EXIT_IO, "out of memory");
	fprintf(out, STATE_MAGIC "%d\npart %s\nfuse %d\nsize %zu\n", STATE_VERSION, state->part,
		state->fuse, state->array.len);
	write_hex(out, &state->array);
	fflush(out);
	fprintf(out, "crc32 %08x\n", crc32(text, len));
	if (fclose(out))
		fail(EXIT_IO, "out of memory");
	return (struct bytes) { (uint8_t *)text, len, len };
}

/* A file is good if it is exactly what we would write for the state that it holds. */
static enum state_result state_parse(struct bytes *file, struct state *state)
{
	int version = 0, fuse, used = 0, fields;
	struct bytes again;
	const char *at;
	size_t size;
	bool same;

	bytes_add_byte(file, 0);
	file->len--;
	at = (char *)file->data;
	fields = sscanf(at, STATE_MAGIC "%9d part %31s fuse %1d size %9zu%n", &version, state->part,
			&fuse, &size, &used);
	if (version > STATE_VERSION)
		return STATE_TOO_NEW;
	if (fields != 4)
		return STATE_DAMAGED;

	state->fuse = fuse;
	state->array.len = 0;
	for (at += used; state->array.len < size; at += 2) {
		at += strspn(at, "\n ");
		if (hex_digit(at[0]) < 0 || hex_digit(at[1]) < 0)
			return STATE_DAMAGED;
		bytes_add_byte(&state->array, hex_digit(at[0]) << 4 | hex_digit(at[1]));
	}
	again = state_format(state);
	same = bytes_equal(file, &again);
	bytes_free(&again);
	return same ? STATE_GOOD : STATE_DAMAGED;
}

enum state_result state_read(const char *path, struct state *state)
{
	int fd = open(path, O_RDONLY), error;
	struct bytes file = { };
	enum state_result result;

	if (fd < 0)
		return errno == ENOENT ? STATE_ABSENT : STATE_UNREADABLE;
	if (read_all(fd, &file, STATE_MAX_FILE))
		result = errno == EFBIG ? STATE_DAMAGED : STATE_UNREADABLE;
	else
		result = state_parse(&file, state);
	error = errno;
	close(fd);
	bytes_free(&file);
	errno = error;
	return result;
}

static int replace_file(int dir, const char *path, const struct bytes *file)
{
	char temporary[PATH_MAX + 8];
	int fd, error = 0;

	/* One name, under the lock, so that a killed saver leaves no litter that grows. */
	snprintf(temporary, sizeof(temporary), "%s.new", path);
	if (flock(dir, LOCK_EX))
		return errno;
	unlink(temporary);
	fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL, 0644);
	if (fd < 0)
		return errno;
	if (write_all(fd, file->data, file->len) || fsync(fd) || rename(temporary, path) ||
	    fsync(dir)) {
		error = errno;
		unlink(temporary);
	}
	close(fd);
	return error;
}

/* Returns 0 once the state is on the disk; or an errno, with the old file as it was. */
int state_write(const char *path, const struct state *state)
{
	char target[PATH_MAX], copy[PATH_MAX];
	struct bytes file;
	int dir, error;

	/* Renaming over a symbolic link would leave the file behind it stale. */
	if (!realpath(path, target))
		snprintf(target, sizeof(target), "%s", path);
	memcpy(copy, target, sizeof(copy));
	dir = open(dirname(copy), O_RDONLY | O_DIRECTORY);
	if (dir < 0)
		return errno;

	file = state_format(state);
	error = replace_file(dir, target, &file);
	bytes_free(&file);
	close(dir);
	return error;
}
