// SPDX-License-Identifier: GPL-2.0
/* Tries the readings that begin at a header: its rows, then those that checksums must prove. */
#include <string.h>

#include "../edid.h"
#include "anchor.h"

#define LONGEST_GAP	400	/* characters between two numbers */
#define LAST_ROWS	(EDID_BLOCK - 16)
#define MOST_TRIES	1000	/* of the slow readings, in one file */
#define MOST_OF_A_BLOCK	96
#define WINDOW		(64 << 10)

static bool wants_more(const struct reading *r)
{
	const struct bytes *b = &r->bytes;

	return b->len < edid_declared_size(b) && (b->len % EDID_BLOCK || edid_checksums_hold(b));
}

/* Columns that repeat: every so many tokens. */
static void read_stride(struct reading *r, struct token t, size_t stride)
{
	reading_begin(r);
	while (reading_take(r, t) && wants_more(r))
		for (size_t i = 0; i < stride; i++)
			t = next_token(t.end);
}

static bool is_label(struct token t)
{
	const char *after = t.end + strspn(t.end, " \"");

	return (*t.end == ':' && !is_word_char(t.end[1])) || *after == '=' ||
	       (t.start[-1] == '[' && *t.end == ']');
}

static bool is_like(struct token t, struct token first, const struct reading *r)
{
	bool padded = r->notation->size > 1 && first.len == 2 * r->notation->size;

	return (!first.radix || t.radix == first.radix) && (!padded || t.len == first.len);
}

/* Every number that fits, whatever stands between them, but for comments and labels. */
static void read_gathered(struct reading *r, struct token t)
{
	const struct token first = t;
	size_t widest = 0, gap;
	const char *at, *prose;

	reading_begin(r);
	for (reading_take(r, t), at = t.end; r->bytes.len && !r->over && wants_more(r);) {
		while (*at && !is_word_char(*at))
			at = skip_comment(at) == at ? at + 1 : skip_comment(at);
		t = next_token(at - 1 + is_word_char(at[-1]));
		at = t.end;
		gap = t.start - r->end;
		if (t.start == t.end || gap > LONGEST_GAP)
			return;
		if (is_label(t) || !is_like(t, first, r) || !reading_accepts(r, t))
			continue;
		/* A dump that lacks a number must not take one from the prose that follows. */
		if (r->bytes.len % EDID_BLOCK >= LAST_ROWS && gap > widest + 12)
			return;
		widest = gap > widest ? gap : widest;

		prose = line_end(r->end);
		prose = prose ? line_end(next_token(prose).start) : NULL;
		if (r->bytes.len % EDID_BLOCK == 0 && prose && prose < t.start &&
		    !may_join_blocks(r->end, t.start, "0"))
			return;
		reading_take(r, t);
	}
}

/* In words of 64 bits the header reads the same from both ends, so the version must tell. */
static bool is_wrong_way_round(const struct reading *r)
{
	const uint8_t *d = r->bytes.data;

	if (r->notation->size != 8 || r->bytes.len < 3 * EDID_HEADER)
		return false;
	if (r->swapped)
		return d[EDID_VERSION] != 1 || d[EDID_VERSION ^ 7] == 1;
	return d[EDID_VERSION] != 1 && d[EDID_VERSION ^ 7] == 1;
}

/* Numbers that go on for a part of a block show that some are too many. */
static bool ends_cleanly(const struct reading *r)
{
	const char *end = r->end;
	size_t more = 0;

	for (struct token t = next_token(end); more < WINDOW; t = next_token(end)) {
		if (t.start - end > 4 || !reading_accepts(r, t) || is_label(t))
			return more % EDID_BLOCK == 0;
		more += r->notation->spelling == UNBROKEN ? t.len / 2 : r->notation->size;
		end = t.end;
	}
	return true;
}

static void consider(struct hunt *h, const char *end)
{
	struct bytes *b = &h->loose.bytes, *rows = &h->rows.bytes;

	if (!edid_verifies(b) || h->loose.unread || is_wrong_way_round(&h->loose) ||
	    !(h->amid_data || ends_cleanly(&h->loose)))
		return;
	b->len = edid_declared_size(b);
	/* The rows had these bytes too, and saw what spoils them. */
	if (!h->amid_data && rows->len >= b->len && !memcmp(rows->data, b->data, b->len))
		return;
	h->ambiguous |= h->proven.len && !bytes_equal(&h->proven, b);
	h->proven.len = 0;
	bytes_add(&h->proven, b->data, b->len);
	h->proven_end = end;
}

/* Lines may have been wrapped in the middle of a number. A shorter one is the last. */
static void unwrap(struct bytes *out, const char *start)
{
	size_t width = 0;

	bytes_add_byte(out, ' ');
	for (const char *line = start; out->len < WINDOW;) {
		const char *end = line_end(line);

		if (!end)
			break;
		bytes_add(out, line, end - line);
		if ((size_t)(end - line) < width || end == line)
			break;
		width = line == start ? 0 : end - line;
		line = end + 1;
	}
	bytes_add(out, "\n", 2);
}

static void try_unwrapped(struct hunt *h, const char *start)
{
	const char *c, *copy;

	if (!h->unwrapped.len)
		unwrap(&h->unwrapped, start);
	copy = (char *)h->unwrapped.data + 1;
	read_stride(&h->loose, next_token(copy), 1);
	if (!edid_verifies(&h->loose.bytes))
		return;
	for (c = start; copy < h->loose.end; c++)
		copy += !is_line_end(*c);
	consider(h, c);
}

/* Sets @r to the @i-th way of reading @a. Returns false if that cannot give a header. */
static bool set_notation(struct reading *r, const struct anchor *a, size_t i)
{
	const struct notation *n = &notations[i / 2];

	r->notation = n;
	r->swapped = i % 2;
	r->marked = a->marked;
	r->anchored = true;
	if (r->swapped && (n->size == 1 || n->spelling == OVERLAPPING))
		return false;
	reading_begin(r);
	return reading_take(r, a->token) || r->bytes.len;
}

/* The notation in which the rows lead furthest. */
static void try_rows(struct hunt *h, const struct anchor *a)
{
	size_t best = 0, most = 0;

	for (size_t i = 0; i < 2 * num_notations && most < EDID_BLOCK; i++) {
		if (!set_notation(&h->rows, a, i) ||
		    (h->rows.notation->spelling == UNBROKEN && a->token.len < 4))
			continue;
		read_best_rows(&h->rows, a->line, a->token, SIZE_MAX);
		if (h->rows.bytes.len > most && !is_wrong_way_round(&h->rows)) {
			most = h->rows.bytes.len;
			best = i;
		}
	}
	if (most && most < EDID_BLOCK) {
		set_notation(&h->rows, a, best);
		read_best_rows(&h->rows, a->line, a->token, SIZE_MAX);
	}
	h->rows.bytes.len = most < EDID_HEADER ? 0 : most;
}

/* Returns the length of the longest reading, whether or not it verifies. */
static size_t try_loosely(struct hunt *h, const struct anchor *a)
{
	struct reading *r = &h->loose;
	size_t most = 0;

	if (++h->loose_tries > MOST_TRIES)
		return 0;
	h->unwrapped.len = 0;
	for (size_t i = 0; i < 2 * num_notations; i++) {
		if (!set_notation(r, a, i))
			continue;
		if (h->rows.offsets && h->rows.bytes.len) {
			try_unwrapped(h, a->token.start);
			continue;
		}
		for (size_t stride = a->stride ?: 1; stride <= (a->stride ?: 4); stride++) {
			read_stride(r, a->token, stride);
			most = r->bytes.len > most ? r->bytes.len : most;
			consider(h, r->end);
		}
		if (r->notation->spelling != UNBROKEN || a->token.len > 2) {
			read_gathered(r, a->token);
			consider(h, r->end);
		}
		if (most >= EDID_HEADER)
			try_unwrapped(h, a->token.start);
	}
	return most;
}

/* Returns the end of what was read, or NULL if there is no header after all. */
const char *try_anchor(struct hunt *h, const struct anchor *a)
{
	struct reading *r = &h->rows;
	struct image image = { };
	const char *end;

	h->proven.len = 0;
	h->ambiguous = false;
	h->amid_data = a->amid_data;
	try_rows(h, a);
	end = r->end;
	if (r->bytes.len)
		image.doubt = judge_rows(r);
	image.bytes = r->bytes;
	/* However little of it can be trusted, that much is a dump and no quote. */
	if (r->offsets == OFFSETS_BREAK || r->bytes.len >= MOST_OF_A_BLOCK)
		image.rank = RANK_EDID;
	/* What came after may be another dump. */
	if (image.doubt && r->irregular && r->irregular < r->bytes.len) {
		image.bytes.len = r->irregular > EDID_HEADER ? r->irregular : EDID_HEADER;
		end = r->regular_end;
	}

	/* Offsets settle it, if they agree. */
	if (image.doubt || !r->bytes.len || (!edid_verifies(&r->bytes) && !r->offsets)) {
		size_t most = try_loosely(h, a);

		/* One checksum in 256 holds by chance, so beside regular rows it is not enough. */
		if (h->proven.len && (image.doubt || !r->bytes.len || edid_is_likely(&h->proven))) {
			image.bytes = h->proven;
			image.doubt = h->ambiguous ? "it can be read in several ways" : NULL;
			end = h->proven_end;
		} else if (most >= EDID_HEADER && !r->bytes.len) {
			bytes_add(&h->proven, "\0\xff\xff\xff\xff\xff\xff", EDID_HEADER);
			bytes_pad(&h->proven, most, 0xff);
			image = (struct image) { .bytes = h->proven };
			image.doubt = "no reading of it has the right checksums";
			end = a->token.end;
		}
	}
	if (!image.bytes.len || (image.doubt && a->amid_data))
		return NULL;
	found_add(h->found, a->token.start, image);
	found_erase(h->found, a->token.start, end);
	return end;
}
