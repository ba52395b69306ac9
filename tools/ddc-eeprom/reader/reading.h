/* SPDX-License-Identifier: GPL-2.0 */
/* One try at turning tokens into bytes. */
#ifndef READING_H
#define READING_H

#include "reader.h"
#include "token.h"

/* Bytes in a row. Fewer could be any numbers. */
#define SURE_ROW 8

enum spelling {
	FIXED,		/* so many digits for each number */
	FREE,		/* without leading zeros */
	UNBROKEN,	/* a run of hex digits, which may end in the middle of a byte */
	OVERLAPPING,	/* i2cdump's word mode shows each byte twice */
};

struct notation {
	enum spelling spelling;
	unsigned int radix;
	unsigned int size;	/* in bytes */
	unsigned int digits;
};

/* Those that can be told without a header come first. */
extern const struct notation notations[];
extern const size_t num_notations;

struct reading {
	/* In */
	const struct notation *notation;
	bool swapped;
	bool marked;		/* its numbers have a mark, so other numbers are not data */
	bool anchored;		/* it must begin with the header, and ends before another */
	unsigned int offset_radix;	/* 0 if rows have no offsets */

	/* Out */
	struct bytes bytes;
	const char *end;
	bool over;
	bool text_follows;	/* the numbers of a row, so rows end by their width */
	bool overfull;		/* a row had more numbers than were taken */
	size_t unread;		/* the length before the first XX of a failed read, plus 1 */
	size_t irregular;	/* the length at the first doubt about the rows, or 0 */
	const char *regular_end;
	size_t paused;		/* at the last whole block that a gap followed */
	size_t rows;
	size_t last_row;	/* where it began */
	enum { NO_OFFSETS, OFFSETS_AGREE, OFFSETS_BREAK } offsets;
	size_t agreements;

	uint64_t last_eight;
	const char *ends[16];	/* of the last bytes */
	int held;		/* half a byte or word, plus 1 */
};

void reading_begin(struct reading *r);
bool reading_accepts(const struct reading *r, struct token t);
bool reading_take(struct reading *r, struct token t);
void reading_put(struct reading *r, uint8_t byte, const char *end);
bool may_join_blocks(const char *from, const char *to, const char *row);

/* See table.h. */
void read_best_rows(struct reading *r, const char *line, struct token first, size_t most);
const char *judge_rows(struct reading *r);

#endif
