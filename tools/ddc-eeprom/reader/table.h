/* SPDX-License-Identifier: GPL-2.0 */
/* Rows like the first: row.c reads one, offsets.c checks its place, and table.c joins them. */
#ifndef TABLE_H
#define TABLE_H

#include "reading.h"

#define LONGEST_PREFIX	200

struct table {
	struct reading *r;
	const char *prefix, *prefix_end;
	bool separates[128];
	bool hanging;		/* only the first row has the prefix */
	bool text_apart;	/* by a wider gap than the numbers have */
	bool airy;		/* it has empty lines within a block */
	const char *before_last_row;
	size_t widest_gap;
	size_t width;		/* in bytes */
	struct token label;	/* the first row's */
	uint64_t origin;	/* the offset of byte 0, in bytes */
	uint64_t unit;		/* of the offsets; 0 until the second row */
};

/* row.c */
void note_doubt(struct reading *r);
const char *match_prefix(const struct table *t, const char *line, struct token *label);
const char *begin_table(struct table *t, const char *line, struct token first, size_t most);
struct token find_row(struct table *t, const char *line, struct token *label);
const char *take_row(struct table *t, struct token first, size_t most);
struct token first_word(const struct table *t, const char *line);
bool is_impure(const struct table *t, struct token token);
const char *next_line(const struct table *t, const char *at);

/* offsets.c */
bool follow_offset(struct table *t, struct token label, bool star);
bool restart_offsets(struct table *t, struct token label);
void end_at_length(struct table *t, struct token label, bool star);

#endif
