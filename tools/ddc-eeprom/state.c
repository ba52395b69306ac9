// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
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

int state_write(const char *path, const struct state *state)
{
	struct bytes file = state_format(state);
	int error = replace_file(path, &file);

	bytes_free(&file);
	return error;
}
