// SPDX-License-Identifier: GPL-2.0
/* Joins rows into a dump, and judges whether they leave any doubt. */
#include <stdlib.h>
#include <string.h>

#include "../edid.h"
#include "table.h"

#define LONGEST_GAP	12
#define ENOUGH_ROWS	12	/* to be sure of the radix */
#define COLUMNS		"00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F"

/* The lines since the last row. */
struct gap {
	int lines;
	const char *prose;	/* the first that has words */
	bool star;		/* one stands for repeated rows */
};

static bool is_complete(const struct reading *r)
{
	const struct bytes *b = &r->bytes;

	return b->len % EDID_BLOCK == 0 && edid_begins(b->data, b->len) &&
	       b->len >= edid_declared_size(b);
}

static bool is_star(const char *line)
{
	line += strspn(line, " >");
	return *line == '*' && is_line_end(line[1 + strspn(line + 1, " ")]);
}

static void widen(struct table *t, struct gap *gap, const char *line)
{
	struct token word = first_word(t, line);

	/* SwitchResX heads each block so, and the rows' numbers vouch for what follows. */
	if (t->r->offsets && starts_with(word.start, COLUMNS))
		word.len = 0;
	if (word.len && !gap->prose) {
		end_at_length(t, word, gap->star);
		gap->prose = line;
	}
	gap->star |= is_star(line);
	gap->lines++;
}

/* Whether the row in @line belongs to the dump. */
static bool continues(struct table *t, const struct gap *gap, const char *line, struct token label)
{
	struct reading *r = t->r;
	bool at_block = r->bytes.len % EDID_BLOCK == 0, complete = is_complete(r);
	/* If lines were skipped before the second label, the labels count blocks, not rows. */
	bool counts_blocks = !t->unit && gap->prose && !at_block && label.len == 1;

	if (r->offset_radix && !counts_blocks && follow_offset(t, label, gap->star))
		return true;
	if (complete && (gap->prose || t->hanging || r->bytes.len - r->last_row < t->width))
		return false;
	if (at_block && gap->prose && !may_join_blocks(gap->prose, line, t->prefix))
		return false;
	if (!r->offset_radix) {
		if (gap->star || (gap->prose && !at_block))
			note_doubt(r);
		return true;
	}

	if (!at_block && r->offsets) {
		r->offsets = OFFSETS_BREAK;
		note_doubt(r);
	}
	return !complete && restart_offsets(t, label);
}

/* With no header, offsets or marks, a few numbers a line are a list only while undisturbed. */
static bool ends_short_list(const struct table *t, const struct gap *gap, struct token first)
{
	const struct reading *r = t->r;

	if (r->anchored || r->marked || r->offsets || t->width >= SURE_ROW)
		return false;
	return gap->prose || r->text_follows || is_impure(t, first);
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

static const char *add_row(struct table *t, const struct gap *gap, struct token first)
{
	struct reading *r = t->r;
	size_t before = r->bytes.len;
	bool at_block = before % EDID_BLOCK == 0;
	const char *end;

	t->airy |= gap->lines && !at_block;
	if (gap->lines && !t->airy)
		r->paused = before;
	if (t->hanging && r->rows == 2)
		t->width = before - r->last_row;
	if (!at_block && !r->offsets && !r->irregular && is_ragged(t)) {
		r->irregular = r->last_row;
		r->regular_end = t->before_last_row;
	}
	if (!r->offsets && is_impure(t, first))
		note_doubt(r);

	t->before_last_row = r->end;
	end = take_row(t, first, r->text_follows && !t->hanging ? t->width : SIZE_MAX);
	/* The next dump has begun, and that was its offset. */
	if (r->over && at_block && r->bytes.len - before < SURE_ROW) {
		r->bytes.len = before;
		r->end = t->before_last_row;
	}
	return end;
}

/* @first is in @line, and its row has at most @most bytes. */
static void read_rows(struct reading *r, const char *line, struct token first, size_t most)
{
	struct table t = { .r = r };
	struct gap gap = { };
	const char *at;

	reading_begin(r);
	at = begin_table(&t, line, first, most);
	while (!r->over && r->bytes.len && gap.lines < LONGEST_GAP && (line = next_line(&t, at))) {
		struct token label = { };

		first = find_row(&t, line, &label);
		if (!first.len || (is_complete(r) && !r->offsets && is_impure(&t, first))) {
			widen(&t, &gap, line);
			at = line;
			continue;
		}
		if (!continues(&t, &gap, line, label) || ends_short_list(&t, &gap, first))
			break;
		at = add_row(&t, &gap, first);
		gap = (struct gap) { };
	}
}

/* Offsets that begin at 0 and then change must mean something, or rows are lost or mixed up. */
static bool seems_counted(struct reading *r, const char *line, struct token first)
{
	struct table t = { .r = r, .prefix = line, .prefix_end = first.start };
	const char *end = line_end(first.start);
	struct token a = { }, b = { };
	uint64_t x, y;

	return end && match_prefix(&t, line, &a) && match_prefix(&t, end + 1, &b) &&
	       token_value(a, 16, &x) && token_value(b, 16, &y) && !x && y;
}

/* With the offsets that agree most often, or else with none. */
void read_best_rows(struct reading *r, const char *line, struct token first, size_t most)
{
	bool labelled = first.start - line <= LONGEST_PREFIX && line_end(first.start) &&
			token_in_line(line).start < first.start;
	/* After a "*", any radix may fit. Seven digits are od's, unless hexdump's words follow. */
	bool od = labelled && token_in_line(line).len == 7 && r->notation->digits != 4;
	const unsigned int radixes[] = { od ? 8 : 16, od ? 16 : 8, 10 };
	size_t most_agreements = 0;
	unsigned int best = 0;
	bool done = false;

	for (size_t i = 0; i < ARRAY_SIZE(radixes) && labelled && !done; i++) {
		r->offset_radix = radixes[i];
		read_rows(r, line, first, most);
		if (r->agreements > most_agreements) {
			most_agreements = r->agreements;
			best = radixes[i];
			done = r->agreements > ENOUGH_ROWS;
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
