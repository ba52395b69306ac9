// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "../edid.h"
#include "reading.h"

#define HEADER_BITS	0x00ffffffffffff00
#define LONGEST_HEADING	300

const struct notation notations[] = {
	{ FIXED, 16, 1, 2 }, { FIXED, 8, 1, 3 }, { FIXED, 8, 2, 6 }, { FIXED, 16, 2, 4 },
	{ FIXED, 16, 4, 8 }, { FIXED, 16, 8, 16 }, { UNBROKEN, 16, 1, 0 },
	{ OVERLAPPING, 16, 2, 4 },
	{ FREE, 16, 1, 0 }, { FREE, 16, 2, 0 }, { FREE, 16, 4, 0 }, { FREE, 16, 8, 0 },
	{ FREE, 10, 1, 0 }, { FREE, 10, 2, 0 }, { FREE, 10, 4, 0 },
	{ FIXED, 2, 1, 8 }, { FIXED, 2, 2, 16 }, { FIXED, 2, 4, 32 },
};

const size_t num_notations = ARRAY_SIZE(notations);

/* Clears the outputs, but keeps the buffer. */
void reading_begin(struct reading *r)
{
	*r = (struct reading) {
		.notation = r->notation, .swapped = r->swapped, .marked = r->marked,
		.anchored = r->anchored, .offset_radix = r->offset_radix,
		.bytes = { r->bytes.data, 0, r->bytes.room },
	};
}

/* Whether the header that was just read begins another dump. */
static bool begins_another(const struct reading *r)
{
	size_t at = r->bytes.len - EDID_HEADER;

	/* Some monitors' 256-byte chips hold a second EDID. */
	if (at == EDID_BLOCK && !r->irregular && edid_declared_size(&r->bytes) == EDID_BLOCK)
		return false;
	/* Others have junk in an extension. A new dump has no more than its offset before it. */
	return at % EDID_BLOCK == 0 || !r->rows || at <= r->last_row + sizeof(uint32_t);
}

void reading_put(struct reading *r, uint8_t byte, const char *end)
{
	struct bytes *b = &r->bytes;

	if (r->over)
		return;
	r->ends[b->len % ARRAY_SIZE(r->ends)] = end;
	r->last_eight = r->last_eight << 8 | byte;
	r->end = end;
	bytes_add_byte(b, byte);
	if (!r->anchored)
		return;

	if (b->len <= EDID_HEADER && edid_header_score(b->data, b->len) < (int)b->len) {
		b->len = 0;
		r->over = true;
	} else if (b->len >= 2 * EDID_HEADER && r->last_eight == HEADER_BITS && begins_another(r)) {
		b->len -= EDID_HEADER;
		r->end = r->ends[(b->len - 1) % ARRAY_SIZE(r->ends)];
		r->over = true;
	}
}

static bool is_unread(const struct reading *r, struct token t)
{
	return !r->marked && r->notation->radix == 16 && t.len == r->notation->digits && t.len &&
	       t.len <= 4 && !strncmp(t.start, "XXXX", t.len);
}

static bool parse(const struct reading *r, struct token t, uint64_t *value)
{
	const struct notation *n = r->notation;
	bool plain_zero = t.len == 1 && *t.digits == '0';

	if (r->marked ? !t.radix && !plain_zero : t.radix)
		return false;
	if (n->spelling == UNBROKEN)
		return token_is_hex(t);
	if (!t.radix && n->spelling != FREE && t.len != n->digits && !r->marked)
		return false;
	if (!r->marked && n->spelling == FREE && n->radix == 16 && t.len > 1 && *t.digits == '0')
		return false;
	if (!token_value(t, n->radix, value))
		return false;
	/* Java's bytes have a sign. */
	if (n->radix == 10 && n->size == 1 && r->bytes.len && t.start[-1] == '-' && *value <= 128)
		*value = -*value & 0xff;
	if (n->spelling == OVERLAPPING && r->held && (int)(*value & 0xff) != r->held - 1)
		return false;
	return n->size == 8 || !(*value >> 8 * n->size);
}

bool reading_accepts(const struct reading *r, struct token t)
{
	uint64_t value;

	return parse(r, t, &value) || is_unread(r, t);
}

static void take_digits(struct reading *r, struct token t)
{
	for (const char *c = t.digits; c < t.digits + t.len && !r->over; c++) {
		if (*c == '_')
			continue;
		if (r->held)
			reading_put(r, (r->held - 1) << 4 | hex_digit(*c), c + 1);
		r->held = r->held ? 0 : hex_digit(*c) + 1;
	}
}

/* Returns false if @t is no data, or the reading is over. */
bool reading_take(struct reading *r, struct token t)
{
	const struct notation *n = r->notation;
	uint64_t value;

	if (!parse(r, t, &value)) {
		if (!is_unread(r, t))
			return false;
		r->unread = r->unread ?: r->bytes.len + 1;
		value = ~0ULL;
	}

	if (n->spelling == UNBROKEN) {
		take_digits(r, t);
	} else if (n->spelling == OVERLAPPING) {
		reading_put(r, value, t.end);
		r->held = (value >> 8 & 0xff) + 1;
	} else {
		for (unsigned int i = 0; i < n->size; i++)
			reading_put(r, value >> 8 * (r->swapped ? i : n->size - 1 - i), t.end);
	}
	return !r->over;
}

/*
 * No checksum ties a block to the one before it, so the lines of prose between
 * two must say that more follows, or be of the same log as the @row before them.
 */
bool may_join_blocks(const char *from, const char *to, const char *row)
{
	static const char * const words[] = {
		"block", "extension", "cea", "cta", "page", "segment", "ext[", "_ext",
	};
	struct token logger = token_in_line(row), first = next_token(from);
	size_t len = logger.end - logger.start;
	char prose[LONGEST_HEADING + 1] = { };

	if (to - from > LONGEST_HEADING)
		return false;
	memcpy(prose, from, to - from);
	if (strcasestr(prose, "monitor") || strcasestr(prose, "connected"))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (strcasestr(prose, words[i]))
			return true;
	return !token_is_hex(logger) && !strcasestr(prose, "edid") &&
	       first.end == first.start + len && !strncmp(first.start, logger.start, len);
}
