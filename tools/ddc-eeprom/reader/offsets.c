// SPDX-License-Identifier: GPL-2.0
/* The column of offsets, which proves that no row is lost or out of place. */
#include "../edid.h"
#include "table.h"

#define MAX_SPAN	(1 << 20)	/* that a "*" may stand for */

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
