// SPDX-License-Identifier: GPL-2.0
/* Reads a dump as its first row suggests: the same prefix, as many numbers, and the next offset. */
#include <stdlib.h>
#include <string.h>

#include "../edid.h"
#include "reading.h"

#define LONGEST_PREFIX	200
#define MOST_PROSE	12	/* lines between two rows */
#define SURE_ROW	8	/* bytes; fewer could be any numbers */
#define MAX_SPAN	(1 << 20)	/* that a "*" may stand for */

/* What may come before the first number of a row that has no prefix, and between numbers. */
#define OPENERS		" >|{[(\"'`+,<$&#%\\-"
#define SEPARATORS	" ,-"

struct table {
	struct reading *r;
	const char *prefix, *prefix_end;
	bool separates[128];
	bool hanging;		/* only the first row has the prefix */
	bool text_apart;	/* by a wider gap than the numbers have */
	bool airy;		/* it has empty lines within a block */
	size_t widest_gap;
	size_t width;		/* in bytes */
	struct token label;	/* the first row's */
	uint64_t origin;	/* the offset of byte 0, in bytes */
	uint64_t unit;		/* of the offsets; 0 until the second row */
};

static void note_doubt(struct reading *r)
{
	if (r->irregular)
		return;
	r->irregular = r->bytes.len;
	r->regular_end = r->end;
}

/* Whether it may have comments. In a text column, their marks mean nothing. */
static bool is_source(const struct table *t)
{
	return t->r->marked && !t->r->text_follows;
}

static bool has_digit(struct token t)
{
	return strcspn(t.start, "\n 0123456789") < (size_t)(t.end - t.start);
}

/* Times and offsets differ from row to row. So may any word before a long row: BAD, GOOD. */
static bool words_match(const struct table *t, struct token a, struct token b)
{
	if (a.end - a.start == b.end - b.start && !memcmp(a.start, b.start, a.end - a.start))
		return true;
	if ((has_digit(a) || token_is_hex(a)) && (has_digit(b) || token_is_hex(b)))
		return true;
	return t->width >= SURE_ROW && !has_digit(a) && !has_digit(b) &&
	       !reading_accepts(t->r, a) && !reading_accepts(t->r, b);
}

/* Returns the end of a prefix like the first row's, or NULL. *@label is its last number. */
static const char *match_prefix(const struct table *t, const char *line, struct token *label)
{
	for (const char *model = t->prefix;;) {
		model += strspn(model, " ");
		line += strspn(line, " ");
		if (model >= t->prefix_end)
			return line;
		if (is_word_char(*model) && is_word_char(*line)) {
			struct token a = token_in_line(model), b = token_in_line(line);

			if (!words_match(t, a, b))
				return NULL;
			if (token_is_hex(b))
				*label = b;
			model = a.end;
			line = b.end;
		} else if (*model++ != *line++) {
			return NULL;
		}
	}
}

/* Skips what may stand between the numbers of a row, and returns the next if nothing else does. */
static struct token next_in_row(const struct table *t, const char *at, const char *more)
{
	for (;; at++) {
		if (is_source(t) && *at == '/' && at[1] == '*')
			at = skip_comment(at);
		if (is_word_char(*at))
			return token_in_line(at[-1] == '&' || at[-1] == '\'' ? at - 1 : at);
		if (is_line_end(*at) || (!t->separates[(int)*at] && !strchr(more, *at)) ||
		    skip_comment(at) != at)
			return (struct token) { at, at, at, 0, 0 };
	}
}

/* Takes up to @most bytes from @first on. Returns where the numbers ended. */
static const char *take_row(struct table *t, struct token first, size_t most)
{
	struct token token = first;
	struct reading *r = t->r;
	const char *end = token.start;

	r->last_row = r->bytes.len;
	while (r->bytes.len - r->last_row < most) {
		size_t gap = strspn(end + (*end == ','), " ");
		uint64_t odd_byte;

		if (t->r->text_follows && gap > t->widest_gap)
			break;
		if (!reading_take(r, token)) {
			/* xxd ends an odd length with half a word. */
			if (r->notation->digits == 4 && !r->swapped && token.len == 2 && gap == 1 &&
			    t->label.len && token_value(token, 16, &odd_byte))
				reading_put(r, odd_byte, token.end);
			break;
		}
		if (!r->rows && gap > t->widest_gap)
			t->widest_gap = gap;
		end = token.end;
		token = next_in_row(t, end, "");
	}
	/* Where the text column stands apart, this is a number too many. */
	if (r->rows && t->text_apart && strspn(end, " ") <= t->widest_gap &&
	    reading_accepts(r, token) && !strncmp(token.end, "  ", 2))
		r->overfull = true;
	if (r->offsets && r->bytes.len - r->last_row > t->width && !t->hanging)
		r->overfull = true;
	r->rows++;
	return end;
}

/* Checks a row's offset, and fills in what a "*" before it stood for. */
static bool follow_offset(struct table *t, struct token label, bool star)
{
	struct reading *r = t->r;
	size_t len = r->bytes.len, row = len - r->last_row;
	uint64_t first, offset;

	if (!token_value(t->label, r->offset_radix, &first) ||
	    !token_value(label, r->offset_radix, &offset))
		return false;
	if (!t->unit) {
		/* With a header to go by, they may also count words or rows. */
		bool in_bytes = star || !r->anchored || offset <= first || offset - first == len;

		t->unit = in_bytes ? 1 : len / (offset - first);
		if (t->unit != 1 && t->unit != r->notation->size && t->unit != len)
			return false;
		t->origin = first * t->unit;
	}
	offset = offset * t->unit - t->origin;
	if (star && row && offset > len && offset <= MAX_SPAN && (offset - len) % row == 0)
		while (r->bytes.len < offset && !r->over)
			reading_put(r, r->bytes.data[r->bytes.len - row], r->end);
	if (offset != r->bytes.len)
		return false;
	r->offsets = OFFSETS_AGREE;
	r->agreements++;
	return true;
}

/* A last line of one number gives the length, which a "*" or half a word depends on. */
static void end_at_length(struct table *t, struct token label, bool star)
{
	struct reading *r = t->r;
	uint64_t offset;

	if (!r->offset_radix || token_in_line(label.end).len)
		return;
	if (!follow_offset(t, label, star) && r->offsets &&
	    token_value(label, r->offset_radix, &offset) &&
	    r->bytes.len - (offset - t->origin) < r->notation->size) {
		r->bytes.len = offset - t->origin;
		r->agreements++;
	}
}

/* Returns the first number of the row in @line; an empty token if that is no row. */
static struct token find_row(struct table *t, const char *line, struct token *label)
{
	const char *after = match_prefix(t, line, label);
	bool has_prefix = token_in_line(t->prefix).start < t->prefix_end;
	struct token token = next_in_row(t, after ?: line, OPENERS);

	if (after && reading_accepts(t->r, token))
		return token;
	token = next_in_row(t, line, OPENERS);
	if (!reading_accepts(t->r, token) || t->r->offset_radix ||
	    (has_prefix && !t->hanging && (t->r->rows > 1 || t->r->text_follows)))
		return (struct token) { };
	t->hanging |= has_prefix;
	return token;
}

static bool is_complete(const struct reading *r)
{
	const struct bytes *b = &r->bytes;

	return b->len % EDID_BLOCK == 0 && edid_begins(b->data, b->len) &&
	       b->len >= edid_declared_size(b);
}

/* Whether a row belongs to the dump, after the lines of prose from @prose to @line. */
static bool continues(struct table *t, const char *prose, const char *line, struct token label,
		      bool star)
{
	struct reading *r = t->r;
	bool at_block = r->bytes.len % EDID_BLOCK == 0;
	bool complete = is_complete(r);
	uint64_t offset;

	if (r->offset_radix && follow_offset(t, label, star))
		return true;
	if (at_block && prose && (complete || !may_join_blocks(prose, line, t->prefix)))
		return false;
	if (complete && (t->hanging || r->bytes.len - r->last_row < t->width))
		return false;
	if (!r->offset_radix) {
		if (star || (prose && !at_block))
			note_doubt(r);
		return true;
	}

	/* Some tools count from zero again in each block. */
	if (at_block && !complete && token_value(label, r->offset_radix, &offset) &&
	    (offset * t->unit) % EDID_BLOCK == 0 && offset * t->unit < r->bytes.len) {
		t->origin = offset * t->unit - r->bytes.len;
		return true;
	}
	if (!at_block && r->offsets) {
		r->offsets = OFFSETS_BREAK;
		note_doubt(r);
	}
	return false;
}

/* Whether more than punctuation and a comment follows the numbers that end at @end. */
static bool text_after(const char *end)
{
	while (skip_comment(end) == end && *end && strchr(" ,;\\\"'`|)]}$", *end))
		end++;
	return !is_line_end(*end) && skip_comment(end) == end;
}

/* The first row gives the separators and the width. Returns the end of its numbers. */
static const char *begin_table(struct table *t, const char *line, struct token first, size_t most)
{
	struct token second = token_in_line(first.end), label = { };
	const char *end;
	int skipped = 0;

	t->prefix = first.start - line > LONGEST_PREFIX ? first.start : line;
	t->prefix_end = first.start;
	match_prefix(t, t->prefix, &label);
	t->label = label;
	for (const char *c = SEPARATORS; *c; c++)
		t->separates[(int)*c] = true;
	if (reading_accepts(t->r, second) && second.start - first.end <= 6)
		for (const char *c = first.end; c < second.start; c++)
			t->separates[(int)*c] = true;

	end = take_row(t, first, most);
	t->width = t->r->bytes.len;
	t->r->text_follows = text_after(end);
	t->text_apart = t->r->text_follows && strspn(end, " ") > 1;
	if (!t->r->text_follows || !line_end(end))
		return end;
	for (struct token more = token_in_line(end); more.len; more = token_in_line(more.end))
		skipped += reading_accepts(t->r, more);
	if (skipped >= 4)
		note_doubt(t->r);
	return end;
}

/* Comments in source code do not count, and nor does a log's prefix. */
static struct token first_word(const struct table *t, const char *line)
{
	struct token label;

	if (t->r->marked)
		return next_in_row(t, line, OPENERS "]);}");
	if (!t->r->offset_radix)
		line = match_prefix(t, line, &label) ?: line;
	return token_in_line(line);
}

/* Whether a row that begins at @token turns into prose, where the first did not. */
static bool is_impure(const struct table *t, struct token token)
{
	const char *end = token.start;

	if (t->r->text_follows)
		return false;
	for (; token.len && reading_accepts(t->r, token); token = next_in_row(t, end, ""))
		end = token.end;
	return text_after(end);
}

/* Whether the last row is not as long as it should be. In source code a comma vouches for it. */
static bool is_ragged(const struct table *t)
{
	const struct reading *r = t->r;
	int more = r->bytes.len - r->last_row - t->width;

	if ((t->hanging && r->rows == 1) || (r->marked && *r->end == ','))
		return false;
	return abs(more) > (r->notation->spelling == UNBROKEN);
}

static bool is_star(const char *line)
{
	line += strspn(line, " >");
	return *line == '*' && is_line_end(line[1 + strspn(line + 1, " ")]);
}

/* Returns the next line after @at that is not in a comment of source code, or NULL. */
static const char *next_line(const struct table *t, const char *at)
{
	const char *end = line_end(at);

	for (; end && at < end && is_source(t); at++) {
		if (*at == '}' && at[1] == ';' && t->r->bytes.len % EDID_BLOCK)
			return NULL;
		if (*at == '/' && at[1] == '*' && skip_comment(at) > end)
			return next_line(t, skip_comment(at));
	}
	return end ? end + 1 : NULL;
}

/* @first is in @line, and its row has at most @most bytes. */
void read_rows(struct reading *r, const char *line, struct token first, size_t most)
{
	struct table t = { .r = r };
	const char *at, *prose = NULL, *before_last_row = NULL;
	bool star = false, gap = false;
	int lines = 0;

	reading_begin(r);
	at = begin_table(&t, line, first, most);
	while (!r->over && r->bytes.len && lines++ < MOST_PROSE && (line = next_line(&t, at))) {
		struct token label = { }, token = find_row(&t, line, &label), word;
		size_t before = r->bytes.len;

		at = line;
		if (!token.len || (is_complete(r) && !r->offsets && is_impure(&t, token))) {
			word = first_word(&t, line);
			if (word.len && !prose)
				end_at_length(&t, word, star);
			if (word.len && !prose)
				prose = line;
			star |= is_star(line);
			gap = true;
			continue;
		}
		if (!continues(&t, prose, line, label, star))
			break;

		/* A few numbers on each line are a list only while nothing disturbs it. */
		if (!r->anchored && !r->marked && t.width < SURE_ROW &&
		    (prose || r->text_follows || is_impure(&t, token)) && !r->offsets)
			break;

		t.airy |= gap && before % EDID_BLOCK;
		if (gap && !t.airy)
			r->paused = before;
		if (t.hanging && r->rows == 2)
			t.width = before - r->last_row;
		if (before % EDID_BLOCK && !r->offsets && !r->irregular && is_ragged(&t)) {
			r->irregular = r->last_row;
			r->regular_end = before_last_row;
		}
		before_last_row = r->end;
		if (!r->offsets && is_impure(&t, token))
			note_doubt(r);
		at = take_row(&t, token, r->text_follows && !t.hanging ? t.width : SIZE_MAX);
		/* The next dump has begun, and that was its offset. */
		if (r->over && before % EDID_BLOCK == 0 && r->bytes.len - before < SURE_ROW) {
			r->bytes.len = before;
			r->end = before_last_row;
		}
		prose = NULL;
		star = false;
		gap = false;
		lines = 0;
	}
}

/* Offsets that begin at 0 and then change must mean something, or rows are lost or mixed up. */
static bool seems_counted(const struct reading *r, const char *line, struct token first)
{
	struct table t = { .r = (struct reading *)r, .prefix = line, .prefix_end = first.start };
	const char *end = line_end(first.start);
	struct token a = { }, b = { };
	uint64_t x, y;

	return end && match_prefix(&t, line, &a) && match_prefix(&t, end + 1, &b) &&
	       token_value(a, 16, &x) && token_value(b, 16, &y) && !x && y;
}

/* With the offsets that agree most often, or else with none. */
void read_best_rows(struct reading *r, const char *line, struct token first, size_t most)
{
	/* After a "*", any radix may fit. Seven digits are od's, unless hexdump's words follow. */
	bool od = token_in_line(line).len == 7 && r->notation->digits != 4;
	const unsigned int radixes[] = { od ? 8 : 16, od ? 16 : 8, 10 };
	bool labelled = first.start - line <= LONGEST_PREFIX && line_end(first.start) &&
			token_in_line(line).start < first.start;
	size_t most_agreements = 0;
	unsigned int best = 0;
	bool done = false;

	for (size_t i = 0; i < ARRAY_SIZE(radixes) && labelled && !done; i++) {
		r->offset_radix = radixes[i];
		read_rows(r, line, first, most);
		if (r->agreements > most_agreements) {
			most_agreements = r->agreements;
			best = radixes[i];
			done = r->agreements > MOST_PROSE;
		}
	}
	if (done)
		return;
	r->offset_radix = best;
	read_rows(r, line, first, most);
	if (!best && labelled && r->rows > 1 && seems_counted(r, line, first))
		r->offsets = OFFSETS_BREAK;
}

/* For rows that begin like an EDID: cuts off what is no part of it, and returns any doubt. */
const char *judge_rows(struct reading *r)
{
	struct bytes *b = &r->bytes;
	size_t declared = edid_declared_size(b);
	bool counted = r->offsets == OFFSETS_AGREE;

	if (b->len % EDID_BLOCK && r->paused >= declared && edid_verifies(b))
		b->len = r->paused;
	if (b->len > declared && (r->irregular >= declared || r->unread > declared) &&
	    edid_verifies(b)) {
		b->len = declared;
		r->offsets = NO_OFFSETS;
	}

	if (r->unread && r->unread <= b->len)
		return DOUBT_UNREAD;
	if (r->overfull)
		return "a row has more numbers than the others";
	if (r->offsets == OFFSETS_BREAK)
		return DOUBT_OFFSETS;
	if (b->len < EDID_BLOCK && !r->irregular)
		return DOUBT_SHORT;
	if (b->len % EDID_BLOCK && !(counted && edid_verifies(b)))
		return DOUBT_BLOCKS;
	if (r->irregular && r->irregular < b->len && !edid_verifies(b))
		return "its rows are irregular, and its checksums do not confirm them";
	return NULL;
}
