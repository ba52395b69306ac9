// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "edid.h"

static const uint8_t header[EDID_HEADER] = { 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0 };

/* How many of the header's eight bytes are right. */
int edid_header_score(const uint8_t *data, size_t len)
{
	int score = 0;

	for (size_t i = 0; i < EDID_HEADER && i < len; i++)
		score += data[i] == header[i];
	return score;
}

static bool has_known_version(const uint8_t *block)
{
	return block[EDID_VERSION] == 1 && block[EDID_VERSION + 1] <= 4;
}

/* Whether the rest of the block verifies, with the right header in place of its own. */
static bool only_header_is_wrong(const uint8_t *block)
{
	uint8_t mended[EDID_BLOCK];

	memcpy(mended, block, sizeof(mended));
	memcpy(mended, header, sizeof(header));
	return has_known_version(block) && edid_right_checksum(mended) == block[EDID_BLOCK - 1];
}

/* Allows for some damage; but erased memory, which scores six, is no EDID. */
bool edid_begins(const uint8_t *data, size_t len)
{
	if (edid_header_score(data, len) >= 6 && (!data[0] || (len > 7 && !data[7])))
		return true;
	return len >= EDID_BLOCK && only_header_is_wrong(data);
}

size_t edid_declared_size(const struct bytes *edid)
{
	const uint8_t *cta;
	size_t extensions;

	if (edid->len <= EDID_EXTENSION_COUNT)
		return EDID_BLOCK;
	extensions = edid->data[EDID_EXTENSION_COUNT];

	/* HDMI 2.1 leaves that at 1, and gives the true count at the start of the CTA block. */
	cta = edid->data + EDID_BLOCK;
	if (extensions == 1 && edid->len >= 2 * EDID_BLOCK && cta[0] == EDID_CTA &&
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

	for (int at = EDID_DESCRIPTORS; at < EDID_EXTENSION_COUNT && !*name;
	     at += EDID_DESCRIPTOR_SIZE) {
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

uint8_t edid_right_checksum(const uint8_t *block)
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

/* Returns where the first extension with that tag after the block at @at is, or 0. */
size_t edid_next_block(const struct bytes *edid, size_t at, uint8_t tag)
{
	for (at += EDID_BLOCK; at < count_blocks(edid) * EDID_BLOCK; at += EDID_BLOCK)
		if (edid->data[at] == tag)
			return at;
	return 0;
}

bool edid_checksums_hold(const struct bytes *edid)
{
	for (size_t at = 0; at < count_blocks(edid) * EDID_BLOCK; at += EDID_BLOCK)
		if (edid->data[at + EDID_BLOCK - 1] != edid_right_checksum(edid->data + at))
			return false;
	return true;
}

/* It has its header, and every block that it declares with the right checksum. */
bool edid_verifies(const struct bytes *edid)
{
	return edid_header_score(edid->data, edid->len) == EDID_HEADER &&
	       edid->len >= edid_declared_size(edid) && edid_checksums_hold(edid);
}

bool edid_is_digital(const struct bytes *edid)
{
	return edid->len >= EDID_BLOCK && edid_begins(edid->data, edid->len) &&
	       edid->data[EDID_INPUT] & 0x80;
}

/* The flag has the same place in the HDMI Forum's vendor block and in its sink capability block. */
bool edid_announces_scdc(const struct bytes *edid)
{
	for (size_t block = 1; block < count_blocks(edid); block++) {
		const uint8_t *cta = edid->data + block * EDID_BLOCK;

		for (int at = 4; cta[0] == EDID_CTA && at < cta[2] && at + 7 < EDID_BLOCK;
		     at += 1 + (cta[at] & 31)) {
			const uint8_t *d = cta + at;
			bool forum = d[0] >> 5 == 3 && !memcmp(d + 1, "\xd8\x5d\xc4", 3);
			bool sink = d[0] >> 5 == 7 && d[1] == 0x79;

			if ((forum || sink) && (d[0] & 31) >= 6 && d[6] & 0x80)
				return true;
		}
	}
	return false;
}

bool edid_is_likely(const struct bytes *edid)
{
	return edid_verifies(edid) && has_known_version(edid->data);
}

/* Says what is wrong with @edid. Returns whether a host would mind. */
bool edid_report(const struct bytes *edid, bool with_remedies)
{
	const char *kind = with_remedies ? "" : "warning: ";
	size_t declared = edid_declared_size(edid);
	bool damaged = false;

	if (edid_header_score(edid->data, edid->len) < EDID_HEADER) {
		bool is_edid = edid_begins(edid->data, edid->len);

		say("%sbad header: an EDID begins with 00 ff ff ff ff ff ff 00%s", kind,
		    is_edid ? " (--fix-header mends it)" : "");
		if (!is_edid)
			return true;
		damaged = true;
	}
	for (size_t i = 0; i < count_blocks(edid); i++) {
		const uint8_t *block = edid->data + i * EDID_BLOCK;

		if (block[EDID_BLOCK - 1] == edid_right_checksum(block))
			continue;
		say("%sbad checksum in block %zu: it is %02x and should be %02x%s", kind, i,
		    block[EDID_BLOCK - 1], edid_right_checksum(block),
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

void edid_fix_header(struct bytes *edid)
{
	if (edid_header_score(edid->data, edid->len) == EDID_HEADER)
		return;
	if (edid->len < EDID_BLOCK ||
	    (!edid_begins(edid->data, edid->len) && !has_known_version(edid->data)))
		fail(EXIT_INPUT, "--fix-header: the rest does not look like an EDID either");
	memcpy(edid->data, header, sizeof(header));
	say("mended the header");
}

void edid_fix_checksums(struct bytes *edid)
{
	for (size_t i = 0; i < count_blocks(edid); i++) {
		uint8_t *block = edid->data + i * EDID_BLOCK;

		if (block[EDID_BLOCK - 1] != edid_right_checksum(block))
			say("mended the checksum of block %zu", i);
		block[EDID_BLOCK - 1] = edid_right_checksum(block);
	}
}

/* A checksum that was wrong stays wrong: that is damage of another kind. */
void edid_keep_base_block(struct bytes *edid)
{
	if (edid->len < EDID_BLOCK ||
	    (edid->len == EDID_BLOCK && !edid->data[EDID_EXTENSION_COUNT]))
		return;
	say("kept the base block alone, with its extension count and checksum mended");
	edid->len = EDID_BLOCK;
	edid->data[EDID_BLOCK - 1] += edid->data[EDID_EXTENSION_COUNT];
	edid->data[EDID_EXTENSION_COUNT] = 0;
}

/* Within one block, whose checksum stays as right or as wrong as it was. */
void edid_put(struct bytes *edid, size_t at, const void *data, size_t len)
{
	uint8_t *checksum = &edid->data[at | (EDID_BLOCK - 1)];

	for (size_t i = 0; i < len; i++) {
		*checksum += edid->data[at + i] - ((const uint8_t *)data)[i];
		edid->data[at + i] = ((const uint8_t *)data)[i];
	}
}

void edid_put_byte(struct bytes *edid, size_t at, uint8_t byte)
{
	edid_put(edid, at, &byte, 1);
}

static void write_block_map(struct bytes *edid)
{
	for (size_t i = 1; i < EDID_BLOCK - 1; i++)
		edid_put_byte(edid, EDID_BLOCK + i,
			      i + 1 < count_blocks(edid) ? edid->data[(i + 1) * EDID_BLOCK] : 0);
}

/* EDID 1.3 needs one if it counts several extensions. */
void edid_add_block_map(struct bytes *edid)
{
	uint8_t count = edid->data[EDID_EXTENSION_COUNT];

	if (count < 2 || count >= EDID_BLOCK - 1 || edid_next_block(edid, 0, EDID_BLOCK_MAP))
		return;
	bytes_pad(edid, edid->len + EDID_BLOCK, 0);
	memmove(edid->data + 2 * EDID_BLOCK, edid->data + EDID_BLOCK, edid->len - 2 * EDID_BLOCK);
	edid_put_byte(edid, EDID_BLOCK, EDID_BLOCK_MAP);
	edid_put_byte(edid, EDID_EXTENSION_COUNT, count + 1);
	write_block_map(edid);
}

/* Takes an extension out, and out of the count and the block map. */
void edid_remove_block(struct bytes *edid, size_t at)
{
	size_t left = edid_declared_size(edid) / EDID_BLOCK - 2;
	bool overridden = left + 1 != edid->data[EDID_EXTENSION_COUNT];

	edid->len -= EDID_BLOCK;
	memmove(edid->data + at, edid->data + at + EDID_BLOCK, edid->len - at);
	edid_put_byte(edid, overridden ? EDID_BLOCK + 6 : EDID_EXTENSION_COUNT, left);
	if (edid_next_block(edid, 0, EDID_BLOCK_MAP) != EDID_BLOCK)
		return;
	write_block_map(edid);
	if (left <= 2)
		edid_remove_block(edid, EDID_BLOCK);
}
