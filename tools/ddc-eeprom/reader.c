// SPDX-License-Identifier: GPL-2.0
/* Tells text from raw bytes, and sorts out what the scanners find. */
#include <stdarg.h>
#include <string.h>

#include "edid.h"
#include "reader.h"

void found_error(struct found *found, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!*found->error)
		vsnprintf(found->error, sizeof(found->error), format, args);
	va_end(args);
}

void found_free(struct found *found)
{
	while (found->count)
		bytes_free(&found->images[--found->count]);
}

static bool is_cut_from(const struct bytes *part, const struct bytes *whole)
{
	return part->len < whole->len && part->len < edid_declared_size(part) &&
	       !memcmp(part->data, whole->data, part->len);
}

static void keep(struct found *found, const struct bytes *image, enum rank rank)
{
	size_t i;

	if (rank < found->rank)
		return;
	/* Of scraps, the longest is the one that was meant, if any was. */
	if (rank > found->rank || (!rank && found->count && image->len > found->images[0].len))
		found_free(found);
	else if (!rank && found->count)
		return;
	found->rank = rank;

	for (i = 0; i < found->count; i++) {
		if (bytes_equal(image, &found->images[i]) ||
		    is_cut_from(image, &found->images[i])) {
			found->repeated = true;
			return;
		}
		if (is_cut_from(&found->images[i], image))
			break;
	}
	if (i == MAX_IMAGES) {
		found_error(found, "it holds more than %d different images", MAX_IMAGES);
		return;
	}
	found->count += i == found->count;
	found->images[i].len = 0;
	bytes_add(&found->images[i], image->data, image->len);
}

static void keep_edid(struct found *found, struct bytes edid)
{
	size_t end = edid_declared_size(&edid), at = end;

	while (at < edid.len && edid.data[at] == 0xff)
		at++;
	if (end < edid.len && at == edid.len) {
		found->padding = edid.len - end;
		edid.len = end;
	}
	keep(found, &edid, RANK_EDID);
}

/* A small chip that is read past its end begins again, so EDIDs are cut at each header. */
void found_add(struct found *found, const uint8_t *data, size_t len)
{
	struct bytes rest = { (uint8_t *)data, len, 0 };

	if (!len)
		return;
	if (!edid_begins(data, len)) {
		keep(found, &rest, len % EDID_BLOCK ? RANK_SCRAP : RANK_BLOCKS);
		return;
	}
	if (found->whole || edid_is_pair(&rest)) {
		keep(found, &rest, RANK_EDID);
		return;
	}

	for (size_t at = EDID_BLOCK; at < rest.len; at += EDID_BLOCK) {
		if (edid_header_score(rest.data + at, rest.len - at) < EDID_HEADER &&
		    (rest.len - at < EDID_BLOCK || memcmp(rest.data, rest.data + at, EDID_BLOCK)))
			continue;
		keep_edid(found, (struct bytes) { rest.data, at, 0 });
		rest.data += at;
		rest.len -= at;
		at = 0;
	}
	keep_edid(found, rest);
}

/* Returns where the low byte of a UTF-16 unit is, or -1 for any other encoding. */
static int utf16_low_byte(const uint8_t *data, size_t len)
{
	size_t ascii[2] = { };

	for (size_t i = 0; i + 1 < len; i += 2) {
		ascii[0] += data[i] && !data[i + 1];
		ascii[1] += !data[i] && data[i + 1];
	}
	for (int low = 0; low < 2; low++)
		if (ascii[low] > len / 2 * 3 / 4)
			return low;
	return -1;
}

/* Returns whether @data is text. What is not ASCII cannot be data, and becomes a space. */
static bool decode_text(const uint8_t *data, size_t len, struct bytes *text)
{
	int low = utf16_low_byte(data, len);
	size_t step = low < 0 ? 1 : 2, odd = 0;
	unsigned int before = 0;

	for (size_t i = 0; i + step <= len; i += step) {
		unsigned int c = low < 0 ? data[i] : data[i + low] | data[i + !low] << 8;
		bool tail = low < 0 && before >= 0x80 && (c & 0xc0) == 0x80;

		odd += c == 0xff || (c < ' ' && (!c || !strchr("\t\n\f\r\033", c)));
		if (c == '\r' || (c == '\n' && before != '\r'))
			bytes_add_byte(text, '\n');
		else if (c != '\n' && !tail)
			bytes_add_byte(text, c < ' ' || c > '~' ? ' ' : c);
		before = c;
	}
	bytes_add(text, "\n", 2);
	/* Logs do pick up the odd stray byte. */
	return odd <= len / 256;
}

void find_images(struct found *found, const uint8_t *data, size_t len)
{
	struct bytes text = { };

	found->text = !edid_begins(data, len) && decode_text(data, len, &text);
	if (!found->text) {
		found_add(found, data, len);
	} else if (!scan_intel_hex(found, (char *)text.data)) {
		scan_dumps(found, (char *)text.data);
		scan_base64(found, (char *)text.data);
	}
	bytes_free(&text);
}
