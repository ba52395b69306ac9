// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "edid.h"

#define EXTENSION_COUNT		126
#define DESCRIPTORS		54
#define DESCRIPTOR_SIZE		18

/* How many of the header's eight bytes are right. */
int edid_header_score(const uint8_t *data, size_t len)
{
	int score = 0;

	for (size_t i = 0; i < EDID_HEADER && i < len; i++)
		score += data[i] == (i % 7 ? 0xff : 0);
	return score;
}

/* Allows for some damage; but erased memory, which scores six, is no EDID. */
bool edid_begins(const uint8_t *data, size_t len)
{
	return edid_header_score(data, len) >= 6 && (!data[0] || (len > 7 && !data[7]));
}

size_t edid_declared_size(const struct bytes *edid)
{
	const uint8_t *cta;
	size_t extensions;

	if (edid->len <= EXTENSION_COUNT)
		return EDID_BLOCK;
	extensions = edid->data[EXTENSION_COUNT];

	/* HDMI 2.1 leaves that at 1, and gives the true count at the start of the CTA block. */
	cta = edid->data + EDID_BLOCK;
	if (extensions == 1 && edid->len >= 2 * EDID_BLOCK && cta[0] == 0x02 &&
	    cta[4] >> 5 == 7 && cta[5] == 0x78 && cta[6])
		extensions = cta[6];
	return (extensions + 1) * EDID_BLOCK;
}

/* Some monitors' 256-byte chips hold another monitor's EDID after their own. */
bool edid_is_pair(const struct bytes *edid)
{
	return edid->len == 2 * EDID_BLOCK &&
	       edid_header_score(edid->data + EDID_BLOCK, EDID_BLOCK) == EDID_HEADER &&
	       memcmp(edid->data, edid->data + EDID_BLOCK, EDID_BLOCK);
}

/* The monitor's name, else its maker and product code, else nothing. Not yet escaped. */
void edid_name(const struct bytes *edid, char name[EDID_NAME_SIZE])
{
	const uint8_t *d = edid->data;

	*name = 0;
	if (edid->len < EDID_BLOCK || !edid_begins(d, edid->len))
		return;

	for (int at = DESCRIPTORS; at < EXTENSION_COUNT && !*name; at += DESCRIPTOR_SIZE) {
		size_t len;

		if (memcmp(d + at, "\0\0\0\xfc", 4))
			continue;
		snprintf(name, EDID_NAME_SIZE, "%.13s", (const char *)d + at + 5);
		for (len = strcspn(name, "\n"); len && name[len - 1] == ' ';)
			len--;
		name[len] = 0;
	}
	if (!*name)
		snprintf(name, EDID_NAME_SIZE, "%c%c%c %02X%02X", '@' + (d[8] >> 2 & 31),
			 '@' + ((d[8] << 3 | d[9] >> 5) & 31), '@' + (d[9] & 31), d[11], d[10]);
}

static uint8_t right_checksum(const uint8_t *block)
{
	uint8_t sum = 0;

	for (int i = 0; i < EDID_BLOCK - 1; i++)
		sum -= block[i];
	return sum;
}

/* The blocks that are both declared and there. */
static size_t count_blocks(const struct bytes *edid)
{
	size_t declared = edid_declared_size(edid);

	return (edid->len < declared ? edid->len : declared) / EDID_BLOCK;
}

/* Says what is wrong with @edid. Returns whether a host would mind. */
bool edid_report(const struct bytes *edid, bool with_remedies)
{
	const char *kind = with_remedies ? "" : "warning: ";
	size_t declared = edid_declared_size(edid);
	bool damaged = false;

	if (edid_header_score(edid->data, edid->len) < EDID_HEADER) {
		say("%sbad header: an EDID begins with 00 ff ff ff ff ff ff 00", kind);
		if (!edid_begins(edid->data, edid->len))
			return true;
		damaged = true;
	}
	for (size_t i = 0; i < count_blocks(edid); i++) {
		const uint8_t *block = edid->data + i * EDID_BLOCK;

		if (block[EDID_BLOCK - 1] == right_checksum(block))
			continue;
		say("%sbad checksum in block %zu: it is %02x and should be %02x%s", kind, i,
		    block[EDID_BLOCK - 1], right_checksum(block),
		    with_remedies ? " (--fix-checksums mends it)" : "");
		damaged = true;
	}

	if (edid->len < EDID_BLOCK)
		say("%scut short: %zu bytes, and an EDID has at least 128", kind, edid->len);
	else if (edid->len < declared)
		say("%smissing extension: the EDID declares %zu bytes and has %zu%s", kind,
		    declared, edid->len,
		    with_remedies ? " (--base-block keeps the first 128, mended)" : "");
	else if (edid_is_pair(edid))
		say("warning: the second 128 bytes are another EDID (--index 1 or 2 takes one)");
	else if (edid->len > declared)
		say("warning: %zu bytes follow the %zu that the EDID declares",
		    edid->len - declared, declared);
	return damaged || edid->len < declared;
}

void edid_fix_checksums(struct bytes *edid)
{
	for (size_t i = 0; i < count_blocks(edid); i++) {
		uint8_t *block = edid->data + i * EDID_BLOCK;

		if (block[EDID_BLOCK - 1] != right_checksum(block))
			say("mended the checksum of block %zu", i);
		block[EDID_BLOCK - 1] = right_checksum(block);
	}
}

/* A checksum that was wrong stays wrong: that is damage of another kind. */
void edid_keep_base_block(struct bytes *edid)
{
	if (edid->len < EDID_BLOCK || (edid->len == EDID_BLOCK && !edid->data[EXTENSION_COUNT]))
		return;
	say("kept the base block alone, with its extension count and checksum mended");
	edid->len = EDID_BLOCK;
	edid->data[EDID_BLOCK - 1] += edid->data[EXTENSION_COUNT];
	edid->data[EXTENSION_COUNT] = 0;
}
