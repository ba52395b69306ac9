/* SPDX-License-Identifier: GPL-2.0 */
/* Words, and the numbers that they can stand for. */
#ifndef TOKEN_H
#define TOKEN_H

#include "../util.h"

#define HEADER_DIGITS "00ffffffffffff00"

struct token {
	const char *start, *end;	/* equal at the end of the text */
	const char *digits;		/* without a mark such as 0x, 8'h or a final h */
	size_t len;
	unsigned int radix;		/* that the mark gives, or 0 */
};

static inline bool is_word_char(char c)
{
	return (unsigned char)((c | 0x20) - 'a') < 26 || (unsigned char)(c - '0') < 10 || c == '_';
}

static inline bool is_line_end(char c)
{
	return c == '\n' || c == '\v' || !c;
}

struct token next_token(const char *at);
struct token token_in_line(const char *at);
bool token_value(struct token t, unsigned int radix, uint64_t *value);
bool token_is_hex(struct token t);
const char *line_end(const char *at);
const char *skip_comment(const char *at);

#endif
