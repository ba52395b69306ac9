// SPDX-License-Identifier: GPL-2.0
/* The detailed timings in DisplayID blocks. */
#include "lists.h"

/* Places in the block */
#define SECTION_VERSION	1
#define SECTION_LENGTH	2
#define SECTION_DATA	5
#define LONGEST_SECTION	121

#define DATA_HEADER	3
#define TIMING_SIZE	20
#define TIMING_FLAGS	3
#define PREFERRED	0x80

/* The tags of the types I and VII, which differ in the unit of their clock */
#define TAG_TYPE_1	0x03
#define TAG_TYPE_7	0x22

static unsigned int field(const uint8_t *d)
{
	return (d[0] | (d[1] & 0x7f) << 8) + 1;
}

static struct timing decode(const uint8_t *d, uint8_t tag)
{
	return (struct timing) {
		.khz = ((d[0] | d[1] << 8 | d[2] << 16) + 1) * (tag == TAG_TYPE_1 ? 10 : 1),
		.h = { field(d + 4), field(d + 8), field(d + 10), field(d + 6), d[9] & 0x80 },
		.v = { field(d + 12), field(d + 16), field(d + 18), field(d + 14), d[17] & 0x80 },
		.interlaced = d[TIMING_FLAGS] & 0x10,
	};
}

static void put_axis(uint8_t *d, const struct axis *a)
{
	unsigned int fields[] = { a->active, a->blank, a->front | a->positive << 15, a->sync };

	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		d[2 * i] = fields[i] - 1;
		d[2 * i + 1] = (fields[i] - 1) >> 8;
	}
}

/* The timing is marked as preferred, and has no aspect ratio of its own. */
static void encode(uint8_t *d, uint8_t tag, const struct timing *t)
{
	unsigned int clock = (tag == TAG_TYPE_1 ? (t->khz + 5) / 10 : t->khz) - 1;

	memcpy(d, (uint8_t[]) { clock, clock >> 8, clock >> 16 }, 3);
	d[TIMING_FLAGS] = PREFERRED | t->interlaced << 4 | 8;
	put_axis(d + 4, &t->h);
	put_axis(d + 12, &t->v);
}

/* One block, to be changed and stored. Its data blocks end at @end, and only zeros follow. */
struct section {
	size_t at;
	uint8_t block[EDID_BLOCK];
	uint8_t *end;
};

static bool is_timings(const uint8_t *data)
{
	return *data == TAG_TYPE_1 || *data == TAG_TYPE_7;
}

/* Loads the block after @s's, or the first. Returns false if there is none. */
static bool next_section(struct section *s, const struct bytes *edid)
{
	uint8_t *last;

	s->at = edid_next_block(edid, s->at, EDID_DISPLAYID);
	if (!s->at)
		return false;
	memcpy(s->block, edid->data + s->at, EDID_BLOCK);
	if (s->block[SECTION_LENGTH] > LONGEST_SECTION)
		fail(EXIT_INPUT, "the DisplayID block is damaged: --base-block leaves it out");
	last = s->block + SECTION_DATA + s->block[SECTION_LENGTH];
	s->end = s->block + SECTION_DATA;
	while (s->end + DATA_HEADER <= last && s->end + DATA_HEADER + s->end[2] <= last &&
	       (s->end[0] || s->end[2]))
		s->end += DATA_HEADER + s->end[2];
	return true;
}

/* The section has a checksum of its own, after its data. */
static void store(struct section *s, struct bytes *edid)
{
	const uint8_t *old = edid->data + s->at;
	uint8_t *checksum = s->block + SECTION_DATA + s->block[SECTION_LENGTH];

	*checksum = 0;
	for (size_t i = 1; i <= SECTION_DATA + (size_t)old[SECTION_LENGTH]; i++)
		*checksum += old[i];
	for (uint8_t *at = s->block + 1; at < checksum; at++)
		*checksum -= *at;
	edid_put(edid, s->at, s->block, EDID_BLOCK - 1);
}

/* The section keeps its length, and ends in zeros. */
static void remove_bytes(struct section *s, uint8_t *at, size_t len)
{
	s->end -= len;
	memmove(at, at + len, s->end - at);
	memset(s->end, 0, len);
}

/* Returns how many timings are left. */
static size_t walk_section(struct walk *w, struct section *s, bool *dropped)
{
	/* The types II to VI and VIII to X, and the maps of VESA's and CTA's modes */
	static const char unread[] = "\x04\x05\x06\x07\x08\x11\x13\x23\x24\x2a";
	/* Ranges, tiles, variable rates, and data blocks of CTA-861 */
	static const char implied[] = "\x09\x12\x25\x28\x2b\x81";
	size_t left = 0;

	for (uint8_t *data = s->block + SECTION_DATA; data < s->end;) {
		bool is_unread = *data && strchr(unread, *data);

		for (uint8_t *d = data + DATA_HEADER;
		     is_timings(data) && d + TIMING_SIZE <= data + DATA_HEADER + data[2];) {
			struct timing timing = decode(d, *data);

			if (w->visit(w, &timing)) {
				remove_bytes(s, d, TIMING_SIZE);
				data[2] -= TIMING_SIZE;
				*dropped = true;
			} else {
				d += TIMING_SIZE;
				left++;
			}
		}
		w->incomplete |= is_unread && !w->strict;
		if ((*dropped && is_timings(data) && !data[2]) ||
		    (w->strict && (is_unread || (*data && strchr(implied, *data)))))
			remove_bytes(s, data, DATA_HEADER + data[2]);
		else
			data += DATA_HEADER + data[2];
	}
	return left;
}

static void remove_blocks(struct bytes *edid, uint8_t tag)
{
	for (size_t at; (at = edid_next_block(edid, 0, tag));)
		edid_remove_block(edid, at);
}

/* DisplayID must have a timing, so it goes with its last one. */
void walk_displayid(struct walk *w)
{
	struct section s = { };
	bool dropped = false;
	size_t left = 0;

	while (next_section(&s, w->edid)) {
		left += walk_section(w, &s, &dropped);
		store(&s, w->edid);
	}
	if (!left && (dropped || w->strict))
		remove_blocks(w->edid, EDID_DISPLAYID);
	/* DisplayID's forerunner has nothing but timings. */
	if (w->strict)
		remove_blocks(w->edid, EDID_TIMINGS);
	w->incomplete |= !!edid_next_block(w->edid, 0, EDID_TIMINGS);
	w->order_changed |= dropped;
}

/* A timing, and the data block that it is in */
struct place {
	uint8_t *data;
	uint8_t *timing;
};

/* Begins with a zeroed @at. Returns false after the section's last timing. */
static bool next_timing(struct section *s, struct place *at)
{
	if (at->data) {
		at->timing += TIMING_SIZE;
	} else {
		at->data = s->block + SECTION_DATA;
		at->timing = at->data + DATA_HEADER;
	}
	while (at->data < s->end) {
		uint8_t *next = at->data + DATA_HEADER + at->data[2];

		if (is_timings(at->data) && at->timing + TIMING_SIZE <= next)
			return true;
		*at = (struct place) { next, next + DATA_HEADER };
	}
	return false;
}

bool displayid_lacks_preferred(struct bytes *edid)
{
	struct section s = { };
	bool has_timings = false;

	while (next_section(&s, edid)) {
		for (struct place at = { }; next_timing(&s, &at); has_timings = true)
			if (at.timing[TIMING_FLAGS] & PREFERRED)
				return false;
	}
	return has_timings;
}

/* Returns false if the section has no room for a data block with one more timing. */
static bool append(struct section *s, const struct timing *t)
{
	uint8_t tag = s->block[SECTION_VERSION] >= 0x20 ? TAG_TYPE_7 : TAG_TYPE_1;
	size_t len = s->end + DATA_HEADER + TIMING_SIZE - s->block - SECTION_DATA;

	if (len > LONGEST_SECTION)
		return false;
	if (len > s->block[SECTION_LENGTH])
		s->block[SECTION_LENGTH] = len;
	memcpy(s->end, (uint8_t[]) { tag, 0, TIMING_SIZE }, DATA_HEADER);
	encode(s->end + DATA_HEADER, tag, t);
	return true;
}

/* A host that reads DisplayID prefers what is marked there, so @t must be there too. */
void displayid_prefer(struct bytes *edid, const struct timing *t)
{
	struct section s = { };
	bool marked = false;
	size_t last = 0;
	uint8_t tag = 0;

	while (next_section(&s, edid)) {
		for (struct place at = { }; next_timing(&s, &at);) {
			struct timing other = decode(at.timing, *at.data);

			at.timing[TIMING_FLAGS] &= ~PREFERRED;
			if (!marked && same_timing(&other, t)) {
				at.timing[TIMING_FLAGS] |= PREFERRED;
				marked = true;
			}
			last = s.at + (at.timing - s.block);
			tag = *at.data;
		}
		store(&s, edid);
	}
	while (last && !marked && next_section(&s, edid)) {
		marked = append(&s, t);
		store(&s, edid);
	}
	if (last && !marked) {
		struct timing lost = decode(edid->data + last, tag);

		say("warning: there is no more room for DisplayID's %s", timing_name(&lost));
		s.at = last - last % EDID_BLOCK - EDID_BLOCK;
		next_section(&s, edid);
		encode(s.block + last % EDID_BLOCK, tag, t);
		store(&s, edid);
	}
}
