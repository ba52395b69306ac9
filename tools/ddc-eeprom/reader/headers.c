// SPDX-License-Identifier: GPL-2.0
/* Finds each place where an EDID header may begin, in any notation. */
#include <string.h>

#include "anchor.h"

#define RING		128
#define MAX_STRIDE	16

static bool is_one_of(struct token t, const char * const *spellings)
{
	while (t.len > 1 && *t.digits == '0') {
		t.digits++;
		t.len--;
	}
	for (; *spellings; spellings++)
		if (!strncasecmp(t.digits, *spellings, t.len) && !(*spellings)[t.len])
			return t.len;
	return false;
}

/* In an unbroken run of digits. */
static const char *find_header(struct token t)
{
	for (const char *c = t.digits; (c = memmem(c, t.end - c, "00", 2)); c++)
		if (!strncasecmp(c, HEADER_DIGITS, strlen(HEADER_DIGITS)))
			return c;
	return NULL;
}

static bool ones_follow(const char *at)
{
	size_t len = strnlen(at, 100);

	return memmem(at, len, "ffff", 4) || memmem(at, len, "FFFF", 4);
}

enum kind { OTHER, ZERO, ONES, OPENS };

/* OPENS: a number of several bytes that may be the header's first. It may move @t to that. */
static enum kind classify(struct token *t, bool signed_one)
{
	static const char * const ones[] = { "ff", "255", "377", "11111111", NULL };
	static const char * const more[] = { "ffff", "65535", "177777", "1111111111111111", NULL };
	static const char * const opens[] = {
		"ff00", "65280", "177400", "1111111100000000", "ffffff", "16777215", "ffffff00",
		"4294967040", "111111111111111111111111", "11111111111111111111111100000000",
		"ffffffffffff00", NULL
	};
	size_t zeros = strspn(t->digits, "0");
	const char *inside;

	if (zeros >= t->len)
		return t->len ? ZERO : OTHER;
	if (t->len >= 16) {
		inside = find_header(*t);
		if (inside && inside > t->digits)
			*t = token_in_line(inside);
		if (inside)
			return OPENS;
	}
	if (t->len >= 4 && zeros == 2 && !strncasecmp(t->digits + 2, "ff", 2))
		return t->len > 4 || ones_follow(t->end) ? OPENS : OTHER;
	if (!strchr("fF12346", t->digits[zeros]))
		return OTHER;
	if (is_one_of(*t, ones))
		return is_one_of(next_token(t->end), more) ? OPENS : ONES;
	if (signed_one && t->len == 1 && *t->digits == '1')
		return ONES;
	return is_one_of(*t, opens) ? OPENS : OTHER;
}

static bool is_next_to(struct token a, struct token b)
{
	return a.len == b.len && a.radix == b.radix && b.start - a.end <= 3 && token_is_hex(a);
}

/* Whether a dump has begun before @a, which the tokens @before and @earlier precede. */
static bool is_amid_data(const struct anchor *a, struct token before, struct token earlier)
{
	uint64_t offset;

	if (a->token.start > a->line && is_word_char(a->token.start[-1]))
		return true;
	if (before.start == a->line && before.len >= 4 && token_value(before, 16, &offset))
		return offset;
	return before.start >= a->line && earlier.start > a->line &&
	       is_next_to(before, a->token) && is_next_to(earlier, before);
}

struct seen {
	struct anchor anchor;
	enum kind kind;
};

static const char *try_seen(struct hunt *h, struct seen *ring, size_t at)
{
	struct anchor *a = &ring[at % RING].anchor;

	a->amid_data = is_amid_data(a, ring[(at - 1) % RING].anchor.token,
				    ring[(at - 2) % RING].anchor.token);
	return try_anchor(h, a);
}

void scan_headers(struct found *found)
{
	struct seen ring[RING] = { };
	const char *at = found->text, *line = at;
	struct hunt h = { .found = found };
	size_t count = RING, ones[6] = { };

	for (struct token t = next_token(at); t.start != t.end; t = next_token(at), count++) {
		const char *end = NULL;
		enum kind kind;

		for (; at < t.start; at++)
			line = is_line_end(*at) ? at + 1 : line;
		kind = classify(&t, at > line + 1 && at[-1] == '-' && !is_word_char(at[-2]));
		ring[count % RING].anchor = (struct anchor) { t, line, .marked = t.radix };
		ring[count % RING].kind = kind;
		if (kind == OPENS)
			end = try_seen(&h, ring, count);
		if (kind == ONES) {
			memmove(ones, ones + 1, sizeof(ones) - sizeof(*ones));
			ones[5] = count;
		}

		/* A zero, and six times all ones at the same steps, or at two if rows are short. */
		for (int i = 0; kind == ONES && i < 2 && !end; i++) {
			size_t stride = ones[i + 1] - ones[i], first = ones[0] - stride;
			struct anchor *a = &ring[first % RING].anchor;

			if (stride > MAX_STRIDE || count - first >= RING ||
			    ring[first % RING].kind != ZERO || a->stride == stride)
				continue;
			a->stride = stride;
			a->marked = t.radix;
			end = try_seen(&h, ring, first);
		}

		if (end)
			memset(ones, 0, sizeof(ones));
		for (end = end && end > t.start ? end : t.end; at < end; at++)
			line = is_line_end(*at) ? at + 1 : line;
	}
	bytes_free(&h.rows.bytes);
	bytes_free(&h.loose.bytes);
	bytes_free(&h.proven);
	bytes_free(&h.unwrapped);
}
