// SPDX-License-Identifier: GPL-2.0
/* The column of offsets, which proves that no row is lost or out of place. */
#include "../edid.h"
#include "table.h"

#define MAX_SPAN	(1 << 20)	/* that a "*" may stand for */
#define ENOUGH_ROWS	12		/* to be sure of the radix */

/* Checks a row's offset, and fills in what a "*" before it stood for. */
bool follow_offset(struct table *t, struct token label, bool star)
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
	/* Only the last row, whose end is given by a line of its own, can be a short one. */
	if (star && row && offset > len && offset <= MAX_SPAN &&
	    ((offset - len) % row == 0 || !token_in_line(label.end).len))
		while (r->bytes.len < offset && !r->over)
			reading_put(r, r->bytes.data[r->bytes.len - row], r->end);
	if (offset != r->bytes.len)
		return false;
	r->offsets = OFFSETS_AGREE;
	r->agreements++;
	return true;
}

/* Some tools count from zero again in each block. */
bool restart_offsets(struct table *t, struct token label)
{
	size_t len = t->r->bytes.len;
	uint64_t offset;

	if (!token_value(label, t->r->offset_radix, &offset))
		return false;
	offset *= t->unit;
	if (len % EDID_BLOCK || offset % EDID_BLOCK || offset >= len)
		return false;
	t->origin = offset - len;
	return true;
}

/* A last line of one number gives the length, which a "*" or half a word depends on. */
void end_at_length(struct table *t, struct token label, bool star)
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
