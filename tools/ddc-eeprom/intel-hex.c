// SPDX-License-Identifier: GPL-2.0
/* Intel HEX is no plain dump: its records have addresses and checksums of their own. */
#include <string.h>

#include "reader.h"

enum { DATA, END, SEGMENT_ADDRESS, LINEAR_ADDRESS = 4 };
#define OVERHEAD 5

/* Returns the number of bytes if the line is nothing but a colon and hex digits, else 0. */
static size_t read_record(const char *line, uint8_t *record, size_t most)
{
	size_t n = 0;

	line += strspn(line, " >");
	if (*line++ != ':')
		return 0;
	for (; n < most && hex_digit(line[0]) >= 0 && hex_digit(line[1]) >= 0; line += 2)
		record[n++] = hex_digit(line[0]) << 4 | hex_digit(line[1]);
	return n >= OVERHEAD && line[strspn(line, " ")] == '\n' ? n : 0;
}

/* Returns whether the text has such records. */
bool scan_intel_hex(struct found *found, const char *text)
{
	uint64_t base = 0, origin = 0;
	struct bytes image = { };
	size_t number = 1, filled = 0;
	bool any = false;

	for (; *text && !*found->error; text = strchr(text, '\n') + 1, number++) {
		uint8_t record[255 + OVERHEAD], sum = 0;
		size_t n = read_record(text, record, sizeof(record));
		uint64_t at;

		if (!n || (!any && n != record[0] + (size_t)OVERHEAD))
			continue;
		any = true;
		for (size_t i = 0; i < n; i++)
			sum += record[i];
		at = base + (record[1] << 8 | record[2]);
		if (!image.len)
			origin = base;

		if (sum || n != record[0] + (size_t)OVERHEAD) {
			found_error(found,
				    "line %zu: the Intel HEX record has a bad length or checksum",
				    number);
		} else if (record[3] == DATA && (at - origin > MAX_SPAN || filled > MAX_INPUT)) {
			found_error(found, "line %zu: the Intel HEX address is too far out",
				    number);
		} else if (record[3] == DATA) {
			bytes_pad(&image, at - origin + record[0], 0xff);
			if (record[0])
				memcpy(image.data + at - origin, record + 4, record[0]);
		} else if (record[3] == END) {
			found_add(found, image.data, image.len);
			filled += image.len;
			image.len = 0;
			base = 0;
		} else if (record[0] == 2 &&
			   (record[3] == SEGMENT_ADDRESS || record[3] == LINEAR_ADDRESS)) {
			base = (uint64_t)(record[4] << 8 | record[5]) <<
			       (record[3] == SEGMENT_ADDRESS ? 4 : 16);
		}
	}
	found_add(found, image.data, image.len);
	bytes_free(&image);
	return any;
}
