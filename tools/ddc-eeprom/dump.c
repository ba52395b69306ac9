// SPDX-License-Identifier: GPL-2.0
/* Joins rows into dumps, by their style, their offsets and the EDID's own structure. */
#include <string.h>

#include "edid.h"
#include "reader.h"
#include "row.h"

#define SURE_ROW 8

struct dump {
	struct found *found;
	struct bytes bytes;
	struct row first;	/* these two without their bytes */
	struct row last;
	size_t last_len;
	size_t rows;
	unsigned int radix;	/* of the offsets, once they have proved to be such */
	bool swapped;
	bool overlapping;	/* i2cdump's word mode shows each byte twice */
	bool unread;
	bool repeat;		/* a "*" line came last */
	bool prose;		/* since the last row */
	size_t before_prose;	/* the length at the last whole block that prose followed */

	size_t filled;		/* for "*" lines, in all dumps */
	size_t lines;		/* that have words */
};

static void swap_words(struct bytes *b, size_t size)
{
	for (size_t at = 0; at + size <= b->len; at += size) {
		for (size_t i = 0; i < size / 2; i++) {
			uint8_t byte = b->data[at + i];

			b->data[at + i] = b->data[at + size - 1 - i];
			b->data[at + size - 1 - i] = byte;
		}
	}
}

/* The header tells the byte order if it can. Else: od and hexdump swap, and have no colon. */
static bool is_swapped(struct row *row)
{
	int straight = edid_header_score(row->bytes.data, row->bytes.len), swapped;

	swap_words(&row->bytes, row->word_size);
	swapped = edid_header_score(row->bytes.data, row->bytes.len);
	swap_words(&row->bytes, row->word_size);
	if (straight != swapped && (straight >= 6 || swapped >= 6))
		return swapped > straight;
	return row->style == 6 || (row->label.len && !row->colon);
}

static bool begins_edid(struct row *row)
{
	bool swapped = is_swapped(row), begins;

	swap_words(&row->bytes, swapped ? row->word_size : 1);
	begins = edid_header_score(row->bytes.data, row->bytes.len) == EDID_HEADER;
	swap_words(&row->bytes, swapped ? row->word_size : 1);
	return begins;
}

static void finish(struct dump *d)
{
	struct bytes *b = &d->bytes;

	if (d->overlapping) {
		b->len /= 2;
		for (size_t i = 0; i < b->len; i++)
			b->data[i] = b->data[2 * i + !d->swapped];
	}
	/* What the prose after an EDID quotes is no part of it. */
	if (b->len % EDID_BLOCK && d->before_prose)
		b->len = d->before_prose;

	if (d->unread)
		found_error(d->found, "the dump has XX where a read failed: make it again");
	else if (edid_begins(b->data, b->len) || b->len % EDID_BLOCK == 0 ||
		 (b->len >= SURE_ROW && 3 * d->rows >= d->lines))
		found_add(d->found, b->data, b->len);
	b->len = 0;
	*d = (struct dump) {
		.found = d->found, .bytes = *b, .filled = d->filled, .lines = d->lines
	};
}

/* Returns whether @label is an offset in this dump, and how far from its start. */
static bool offset_of(const struct dump *d, struct word label, unsigned int radix, uint64_t *offset)
{
	uint64_t origin;

	if (!word_value(label, radix, offset) || !word_value(d->first.label, radix, &origin))
		return false;
	*offset = (*offset - origin) << d->overlapping;
	return true;
}

static bool offset_fits(const struct dump *d, struct word label, unsigned int radix)
{
	uint64_t offset;

	if (!offset_of(d, label, radix, &offset))
		return false;
	if (!d->repeat)
		return offset == d->bytes.len;
	return offset > d->bytes.len && offset <= MAX_SPAN && d->filled < MAX_INPUT;
}

/* Fills in what a "*" stood for. Returns false if the offsets show a break. */
static bool follow_offset(struct dump *d, struct word label)
{
	bool od = label.len == 7 && d->first.style != 4;
	const unsigned int radixes[] = { od ? 8 : 16, od ? 16 : 8, 10 };
	uint64_t offset;

	if (d->rows == 1 && d->first.style == 4 && offset_of(d, label, 16, &offset))
		d->overlapping = 2 * offset == d->bytes.len;
	for (size_t i = 0; i < ARRAY_SIZE(radixes) && !d->radix && d->rows == 1; i++)
		if (offset_fits(d, label, radixes[i]))
			d->radix = radixes[i];
	if (!d->radix)
		return true;
	/* Some tools count from zero again in each block. */
	if (!offset_fits(d, label, d->radix))
		return !d->repeat && offset_of(d, label, d->radix, &offset) &&
		       offset % EDID_BLOCK == d->bytes.len % EDID_BLOCK &&
		       offset < d->bytes.len && d->bytes.len < edid_declared_size(&d->bytes) +
		       (offset ? MAX_SPAN : 0);

	offset_of(d, label, d->radix, &offset);
	for (; d->bytes.len < offset; d->filled++)
		bytes_add_byte(&d->bytes, d->bytes.data[d->bytes.len - d->last_len]);
	d->repeat = false;
	return true;
}

/* A row too short to be sure of counts where a dump is plainly in the middle of something. */
static bool completes(const struct dump *d, const struct row *row)
{
	if (row->style == STYLE_0X && row->unfinished && row->bare)
		return true;
	if (!d->rows || d->prose || (!row->bare && row->prefix != d->last.prefix))
		return false;
	if (row->style != d->first.style && d->first.style != STYLE_UNBROKEN)
		return false;
	if (d->radix)
		return offset_fits(d, row->label, d->radix);
	if (row->text_follows)
		return d->rows == 1 && offset_fits(d, row->label, 16);
	if (d->last.unfinished || offset_fits(d, row->label, 16) || offset_fits(d, row->label, 8))
		return true;
	return row->bare && !row->label.len &&
	       (d->bytes.len % EDID_BLOCK || !edid_begins(d->bytes.data, d->bytes.len));
}

/* The column headings 00 01 02 and so on. */
static bool is_heading(const struct row *row)
{
	for (size_t i = 0; i < row->bytes.len; i++)
		if (row->bytes.data[i] != i)
			return false;
	return row->bytes.len == 16 && row->style == 2 && !row->label.len && !row->bare;
}

static bool continues(struct dump *d, struct row *row)
{
	size_t len = d->bytes.len;

	if (row->style != d->first.style)
		return false;
	d->prose |= !row->bare && row->prefix != d->last.prefix && row->bytes.len < EDID_BLOCK;
	/* A second header within one dump is for found_add() to judge. */
	if (begins_edid(row) && (d->prose || len % EDID_BLOCK || (!row->bare && !d->radix) ||
				 row->bytes.len >= EDID_BLOCK ||
				 !edid_begins(d->bytes.data, len)) &&
	    !(d->radix && offset_fits(d, row->label, d->radix)))
		return false;
	if (d->prose && !d->radix && (len >= edid_declared_size(&d->bytes) ||
				      (len < EDID_BLOCK && d->rows == 1 &&
				       !edid_begins(d->bytes.data, len))))
		return false;
	if (d->prose && len % EDID_BLOCK == 0)
		d->before_prose = len;
	return follow_offset(d, row->label);
}

static void add_row(struct dump *d, struct row *row)
{
	if (d->rows && !continues(d, row))
		finish(d);
	if (!d->rows++) {
		d->first = *row;
		d->swapped = is_swapped(row);
	}
	swap_words(&row->bytes, d->swapped ? row->word_size : 1);
	bytes_add(&d->bytes, row->bytes.data, row->bytes.len);
	d->last = *row;
	d->last_len = row->bytes.len;
	d->unread |= row->unread;
	d->prose = false;
	d->repeat = false;
}

/* A line of one number gives the length, which a last "*" or half a last word depends on. */
static void end_at(struct dump *d, const char *line)
{
	struct word label = { line + strspn(line, " >"), 0 };
	uint64_t offset;

	label.len = strcspn(label.text, "\n ");
	if (d->repeat)
		follow_offset(d, label);
	else if (d->radix && offset_of(d, label, d->radix, &offset) && offset < d->bytes.len &&
		 d->bytes.len - offset < d->first.word_size)
		d->bytes.len = offset;
}

void scan_dumps(struct found *found, const char *text)
{
	struct row_scanner scanner = { .at = text };
	struct dump d = { .found = found };
	struct row row = { };

	for (const char *line = text; next_row(&scanner, &row); line = scanner.at) {
		const char *mark = line + strspn(line, " >");

		d.lines += row.bytes.len || !row.bare;
		if (is_heading(&row)) {
			d.prose = true;
		} else if (row.bytes.len >= SURE_ROW) {
			add_row(&d, &row);
		} else if (row.bytes.len && completes(&d, &row)) {
			if (d.rows && d.first.style == STYLE_UNBROKEN && row.style != STYLE_0X) {
				row.style = STYLE_UNBROKEN;
				row.word_size = 1;
			}
			add_row(&d, &row);
		} else if (*mark == '*' && mark[1 + strspn(mark + 1, " ")] == '\n') {
			d.repeat = d.rows;
		} else if (row.bytes.len || !row.bare) {
			if (d.rows && !d.prose)
				end_at(&d, line);
			d.prose = true;
		}
	}
	finish(&d);
	bytes_free(&row.bytes);
	bytes_free(&d.bytes);
}
