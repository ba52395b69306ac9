/* SPDX-License-Identifier: GPL-2.0 */
/* A row is a run of like numbers in a line of text: the unit that every dump is made of. */
#ifndef ROW_H
#define ROW_H

#include "util.h"

/* A row's style is the number of digits in each of its words, or one of these. */
#define STYLE_UNBROKEN	0
#define STYLE_0X	1

struct word {
	const char *text;
	size_t len;
};

struct row {
	struct bytes bytes;
	size_t style;
	size_t word_size;	/* in bytes, which may be in either order */
	struct word label;	/* the number before the row, perhaps its offset */
	bool colon;		/* after the label */
	bool bare;		/* no other word comes before the row */
	bool text_follows;
	bool unfinished;	/* a comma or backslash ends it */
	bool unread;		/* has the XX of a failed read */
	uint32_t prefix;	/* a hash of the other words before it */
};

struct row_scanner {
	const char *at;
	bool in_comment;
};

bool next_row(struct row_scanner *scanner, struct row *row);
bool word_value(struct word word, unsigned int radix, uint64_t *value);

#endif
