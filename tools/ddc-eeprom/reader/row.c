// SPDX-License-Identifier: GPL-2.0
/* One line of a dump: its prefix, its numbers, and what follows them. */
#include <string.h>

#include "../edid.h"
#include "table.h"

/* What may come before the first number of a row that has no prefix, and between numbers. */
#define OPENERS		" >|{[(\"'`+,<$&#%\\-"
#define SEPARATORS	" ,-"

void note_doubt(struct reading *r)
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
const char *match_prefix(const struct table *t, const char *line, struct token *label)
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

/* xxd ends an odd length with one. */
static bool is_half_word(const struct table *t, struct token token)
{
	return t->r->notation->digits == 4 && !t->r->swapped && t->label.len && token.len == 2 &&
	       token_is_hex(token);
}

/* Takes up to @most bytes from @first on. Returns where the numbers ended. */
const char *take_row(struct table *t, struct token first, size_t most)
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
			if (gap <= 1 && is_half_word(t, token) && token_value(token, 16, &odd_byte))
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

/* Returns the first number of the row in @line; an empty token if that is no row. */
struct token find_row(struct table *t, const char *line, struct token *label)
{
	const char *after = match_prefix(t, line, label);
	bool has_prefix = token_in_line(t->prefix).start < t->prefix_end;
	struct token token = next_in_row(t, after ?: line, OPENERS);

	if (after && reading_accepts(t->r, token))
		return token;
	if (after && t->r->offset_radix && is_half_word(t, token))
		return token;
	token = next_in_row(t, line, OPENERS);
	if (!reading_accepts(t->r, token) || t->r->offset_radix ||
	    (has_prefix && !t->hanging && (t->r->rows > 1 || t->r->text_follows)))
		return (struct token) { };
	t->hanging |= has_prefix;
	return token;
}

/* Whether more than punctuation and a comment follows the numbers that end at @end. */
static bool text_after(const char *end)
{
	while (skip_comment(end) == end && *end && strchr(" ,;\\\"'`|)]}$", *end))
		end++;
	return !is_line_end(*end) && skip_comment(end) == end;
}

/* The first row gives the separators and the width. Returns the end of its numbers. */
const char *begin_table(struct table *t, const char *line, struct token first, size_t most)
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
struct token first_word(const struct table *t, const char *line)
{
	struct token label;

	if (t->r->marked)
		return next_in_row(t, line, OPENERS "]);}");
	if (!t->r->offset_radix)
		line = match_prefix(t, line, &label) ?: line;
	return token_in_line(line);
}

/* Whether a row that begins at @token turns into prose, where the first did not. */
bool is_impure(const struct table *t, struct token token)
{
	const char *end = token.start;

	if (t->r->text_follows)
		return false;
	for (; token.len && reading_accepts(t->r, token); token = next_in_row(t, end, ""))
		end = token.end;
	return text_after(end);
}

/* Returns the next line after @at that is not in a comment of source code, or NULL. */
const char *next_line(const struct table *t, const char *at)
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
