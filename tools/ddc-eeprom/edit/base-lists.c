// SPDX-License-Identifier: GPL-2.0
/* The lists of modes in the base block. */
#include "lists.h"

#define TAG_ESTABLISHED	0xf7
#define TAG_CVT		0xf8
#define TAG_STANDARD	0xfa

/* From the highest bit of the first byte on */
static const struct mode established[] = {
	{ 720, 400, 70, 0 }, { 720, 400, 88, 0 }, { 640, 480, 60, 0 }, { 640, 480, 67, 0 },
	{ 640, 480, 72, 0 }, { 640, 480, 75, 0 }, { 800, 600, 56, 0 }, { 800, 600, 60, 0 },
	{ 800, 600, 72, 0 }, { 800, 600, 75, 0 }, { 832, 624, 75, 0 }, { 1024, 768, 87, 1 },
	{ 1024, 768, 60, 0 }, { 1024, 768, 70, 0 }, { 1024, 768, 75, 0 }, { 1280, 1024, 75, 0 },
	{ 1152, 870, 75, 0 },
};

static const struct mode established_3[] = {
	{ 640, 350, 85, 0 }, { 640, 400, 85, 0 }, { 720, 400, 85, 0 }, { 640, 480, 85, 0 },
	{ 848, 480, 60, 0 }, { 800, 600, 85, 0 }, { 1024, 768, 85, 0 }, { 1152, 864, 75, 0 },
	{ 1280, 768, 60, 0 }, { 1280, 768, 60, 0 }, { 1280, 768, 75, 0 }, { 1280, 768, 85, 0 },
	{ 1280, 960, 60, 0 }, { 1280, 960, 85, 0 }, { 1280, 1024, 60, 0 }, { 1280, 1024, 85, 0 },
	{ 1360, 768, 60, 0 }, { 1440, 900, 60, 0 }, { 1440, 900, 60, 0 }, { 1440, 900, 75, 0 },
	{ 1440, 900, 85, 0 }, { 1400, 1050, 60, 0 }, { 1400, 1050, 60, 0 }, { 1400, 1050, 75, 0 },
	{ 1400, 1050, 85, 0 }, { 1680, 1050, 60, 0 }, { 1680, 1050, 60, 0 }, { 1680, 1050, 75, 0 },
	{ 1680, 1050, 85, 0 }, { 1600, 1200, 60, 0 }, { 1600, 1200, 65, 0 }, { 1600, 1200, 70, 0 },
	{ 1600, 1200, 75, 0 }, { 1600, 1200, 85, 0 }, { 1792, 1344, 60, 0 }, { 1792, 1344, 75, 0 },
	{ 1856, 1392, 60, 0 }, { 1856, 1392, 75, 0 }, { 1920, 1200, 60, 0 }, { 1920, 1200, 60, 0 },
	{ 1920, 1200, 75, 0 }, { 1920, 1200, 85, 0 }, { 1920, 1440, 60, 0 }, { 1920, 1440, 75, 0 },
};

/* Where a mode is there twice, the first has reduced blanking. */
static void walk_bits(struct walk *w, size_t at, const struct mode *modes, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		bool twice = i + 1 < count && mode_matches(&modes[i], &modes[i + 1]);
		struct timing t = dmt_timing(&modes[i], twice ? REDUCED_BLANKING : FULL_BLANKING);
		uint8_t byte = w->edid->data[at + i / 8], bit = 0x80 >> i % 8;

		if (byte & bit && w->visit(w, &t))
			edid_put_byte(w->edid, at + i / 8, byte & ~bit);
	}
}

static struct timing standard_timing(const struct bytes *edid, const uint8_t *d)
{
	static const unsigned int ratios[][2] = { { 16, 10 }, { 4, 3 }, { 5, 4 }, { 16, 9 } };
	struct mode mode = { .width = (d[0] + 31) * 8, .hz = (d[1] & 63) + 60 };
	struct timing t;

	mode.height = mode.width * ratios[d[1] >> 6][1] / ratios[d[1] >> 6][0];
	if (!(d[1] >> 6) && edid->data[EDID_VERSION + 1] < 3)
		mode.height = mode.width;
	t = dmt_timing(&mode, FULL_BLANKING);
	return t.khz ? t : gtf_timing(&mode);
}

static void walk_standard(struct walk *w, size_t at, size_t count)
{
	for (; count--; at += 2) {
		struct timing t = standard_timing(w->edid, w->edid->data + at), meant = t;

		/* This code cannot say 1366x768, so hosts take its neighbours for that. */
		if (t.v.active == 765 || t.v.active == 769)
			meant = dmt_timing(&(struct mode) { 1366, 768, 60, false }, FULL_BLANKING);
		if (w->edid->data[at] > 1 && (w->visit(w, &t) || w->visit(w, &meant)))
			edid_put(w->edid, at, "\1\1", 2);
	}
}

/* Returns false if no standard timing says @t, or if all eight are in use. */
bool add_standard_timing(struct bytes *edid, const struct timing *t)
{
	size_t at = EDID_STANDARD;

	while (at < EDID_DESCRIPTORS && edid->data[at] > 1)
		at += 2;
	for (unsigned int second = 0; at < EDID_DESCRIPTORS && second < 256; second++) {
		const uint8_t d[] = { t->h.active / 8 - 31, second };
		struct timing said = standard_timing(edid, d);

		if (d[0] > 1 && said.khz == t->khz && same_timing(&said, t)) {
			edid_put(edid, at, d, sizeof(d));
			return true;
		}
	}
	return false;
}

/*
 * Each code has a size, a bit for each rate, and a preferred rate that must be among them.
 * Returns false if its last rate was dropped.
 */
static bool walk_cvt_code(struct walk *w, uint8_t *d)
{
	static const unsigned int ratios[][2] = { { 4, 3 }, { 16, 9 }, { 16, 10 }, { 15, 9 } };
	/* From the lowest bit on. The first is the one with reduced blanking. */
	static const uint8_t rates[] = { 60, 85, 75, 60, 50 };
	static const uint8_t preferred_bits[] = { 0x10, 0x09, 0x04, 0x02 };
	const unsigned int *ratio = ratios[d[1] >> 2 & 3];
	struct mode mode = { .height = ((d[1] >> 4 << 8 | d[0]) + 1) * 2 };
	uint8_t left = d[2] & 31, preferred = d[2] >> 5 & 3;

	mode.width = mode.height * ratio[0] / ratio[1] / 8 * 8;
	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		struct timing t;

		mode.hz = rates[i];
		t = cvt_timing(&mode, i ? FULL_BLANKING : REDUCED_BLANKING);
		if (left & 1 << i && w->visit(w, &t))
			left &= ~(1 << i);
	}
	if (left == (d[2] & 31))
		return true;
	while (left && !(left & preferred_bits[preferred]))
		preferred = (preferred + 1) % ARRAY_SIZE(preferred_bits);
	d[2] = preferred << 5 | left;
	return left;
}

/* The first code must be in use, so the others move up, and an empty descriptor is given up. */
static void walk_cvt_codes(struct walk *w, size_t at)
{
	static const uint8_t no_codes[12];
	uint8_t d[EDID_DESCRIPTOR_SIZE], *end = d + sizeof(d);

	memcpy(d, w->edid->data + at, sizeof(d));
	for (uint8_t *code = end - 3; code >= d + 6; code -= 3) {
		if (walk_cvt_code(w, code))
			continue;
		memmove(code, code + 3, end - code - 3);
		memset(end - 3, 0, 3);
	}
	if (!memcmp(d + 6, no_codes, sizeof(no_codes)) &&
	    memcmp(d, w->edid->data + at, sizeof(d))) {
		d[3] = EDID_UNUSED;
		d[5] = 0;
	}
	edid_put(w->edid, at, d, sizeof(d));
}

void walk_base(struct walk *w)
{
	struct base base;

	base_load(&base, w->edid);
	for (size_t i = 0; i < base.timings;) {
		struct timing timing = timing_decode(base.descriptors[i]);

		if (!w->visit(w, &timing)) {
			i++;
			continue;
		}
		base_remove(&base, i);
		base_store(&base, w->edid, false);
		w->order_changed = true;
	}

	walk_bits(w, EDID_ESTABLISHED, established, ARRAY_SIZE(established));
	walk_standard(w, EDID_STANDARD, 8);
	for (size_t at = EDID_DESCRIPTORS; at < EDID_EXTENSION_COUNT; at += EDID_DESCRIPTOR_SIZE) {
		uint8_t tag = is_timing(w->edid->data + at) ? 0 : w->edid->data[at + 3];

		if (tag == TAG_STANDARD)
			walk_standard(w, at + 5, 6);
		if (tag == TAG_ESTABLISHED)
			walk_bits(w, at + 6, established_3, ARRAY_SIZE(established_3));
		if (tag == TAG_CVT)
			walk_cvt_codes(w, at);
	}
}
