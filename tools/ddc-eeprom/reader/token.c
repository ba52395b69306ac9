// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "token.h"

/* Every look ahead has a limit, or a file of one long line would take for ever. */
#define LONGEST_LINE	600
#define LONGEST_COMMENT	4096

/* A very long word is cut after an EDID header, at which any reading of it ends. */
static const char *word_end(const char *start)
{
	const char *at = start;

	for (; is_word_char(*at); at++)
		if (at - start > LONGEST_LINE && *at == '0' &&
		    !strncasecmp(at, HEADER_DIGITS, strlen(HEADER_DIGITS)))
			return at + strlen(HEADER_DIGITS);
	return at;
}

static unsigned int radix_of(char letter)
{
	switch (letter | 0x20) {
	case 'x':
	case 'h':
		return 16;
	case 'd':
		return 10;
	case 'o':
		return 8;
	case 'b':
		return 2;
	}
	return 0;
}

static void mark(struct token *t, const char *digits, unsigned int radix)
{
	t->digits = digits;
	t->radix = radix;
	t->end = word_end(digits);
	t->len = t->end - digits;
}

static struct token token_at(const char *s, char before)
{
	struct token t = { .start = s };

	mark(&t, s, 0);
	if (t.len > 2 && *s == '0' && (s[1] | 0x20) == 'x')
		mark(&t, s + 2, 16);
	else if (t.len > 9 && t.len % 8 == 2 && !strncmp(s, "0b", 2) &&
		 strspn(s + 2, "01") == t.len - 2)
		mark(&t, s + 2, 2);
	else if (t.len == 1 && (*s | 0x20) == 'x' && (s[1] == '"' || s[1] == '\''))
		mark(&t, s + 2, 16);			/* VHDL */
	else if (t.len && t.len < 5 && *s <= '9' && *t.end == '\'' && radix_of(t.end[1]))
		mark(&t, t.end + 2, radix_of(t.end[1]));	/* Verilog */
	else if (t.len == 2 && !strncmp(s, "16#", 3))
		mark(&t, s + 3, 16);			/* Ada */
	else if (t.len > 1 && (*s | 0x20) == 'h' && (before == '&' || before == '\''))
		mark(&t, s + 1, 16);			/* Basic, and Verilog without a width */

	if (t.radix && t.digits[-1] == *t.end && (*t.end == '"' || *t.end == '\''))
		t.end++;
	if (!t.radix && t.len > 1 && t.len < 11 && (t.end[-1] | 0x20) == 'h') {
		t.radix = 16;
		t.len--;
	}
	while (t.radix && t.len > 1 && strchr("uUlL", t.digits[t.len - 1]))
		t.len--;
	return t;
}

struct token next_token(const char *at)
{
	char before = 0;

	while (*at && !is_word_char(*at))
		before = *at++;
	return token_at(at, before);
}

/* An empty one at the end of the line. */
struct token token_in_line(const char *at)
{
	char before = 0;

	while (!is_line_end(*at) && !is_word_char(*at))
		before = *at++;
	return token_at(at, before);
}

/* In @radix, unless it has a mark. */
bool token_value(struct token t, unsigned int radix, uint64_t *value)
{
	radix = t.radix ?: radix;
	*value = 0;
	for (size_t i = 0; i < t.len; i++) {
		if (t.digits[i] == '_' && t.radix)
			continue;
		if ((unsigned int)hex_digit(t.digits[i]) >= radix || *value >> 60)
			return false;
		*value = *value * radix + hex_digit(t.digits[i]);
	}
	return t.len;
}

bool token_is_hex(struct token t)
{
	for (size_t i = 0; i < t.len; i++)
		if (hex_digit(t.digits[i]) < 0 && (t.digits[i] != '_' || !t.radix))
			return false;
	return t.len;
}

/* Returns NULL if that is too far, or is the end of the text. */
const char *line_end(const char *at)
{
	for (int n = 0; n < LONGEST_LINE && *at; n++, at++)
		if (is_line_end(*at))
			return at;
	return NULL;
}

/* Returns what follows the comment that begins at @at, or @at if none does. */
const char *skip_comment(const char *at)
{
	if (*at == '/' && at[1] == '*') {
		for (const char *c = at + 2; *c && c - at < LONGEST_COMMENT; c++) {
			if (!strncmp(c, "*/", 2))
				return c + 2;
			if (!strncmp(c, "/*", 2))
				break;
		}
	} else if (!strncmp(at, "//", 2) || !strncmp(at, "-- ", 3) || !strncmp(at, "# ", 2) ||
		   !strncmp(at, " ; ", 3)) {
		return line_end(at) ?: at;
	}
	return at;
}
