// SPDX-License-Identifier: GPL-2.0
#include "timing.h"

/* A descriptor whose clock is less looks like an unused one, or like one with text. */
#define LEAST_KHZ 2580

struct mode timing_mode(const struct timing *t)
{
	double pixels = (double)(t->h.active + t->h.blank) * (t->v.active + t->v.blank);
	struct mode mode = { t->h.active, t->v.active, .interlaced = t->interlaced };

	if (pixels)
		mode.hz = t->khz * 1000.0 * (1 + t->interlaced) / pixels;
	return mode;
}

/* Rates go by round names: 59.94 Hz is called 60, and 72.8 Hz is called 72. */
bool mode_matches(const struct mode *wanted, const struct mode *mode)
{
	return same_size(wanted, mode) &&
	       (!wanted->hz || (mode->hz > wanted->hz - 0.6 && mode->hz < wanted->hz + 0.9));
}

/* The text is good until the next call. */
const char *timing_name(const struct timing *t)
{
	static char name[48];

	snprintf(name, sizeof(name), "%ux%u%s@%.0f", t->h.active, t->v.active,
		 t->interlaced ? "i" : "", timing_mode(t).hz);
	return name;
}

/* A code stands for 1000/1001 of its rate too, and a descriptor rounds the clock. */
bool same_timing(const struct timing *a, const struct timing *b)
{
	return a->h.active == b->h.active && a->v.active == b->v.active &&
	       a->h.blank == b->h.blank && a->v.blank == b->v.blank &&
	       a->interlaced == b->interlaced && a->khz < b->khz * 1.002 && b->khz < a->khz * 1.002;
}

/* A descriptor counts the lines of one field. */
static struct axis field_of(const struct timing *t)
{
	unsigned int fields = 1 + t->interlaced;

	return (struct axis) { t->v.active / fields, t->v.front / fields, t->v.sync / fields,
			       t->v.blank / fields, t->v.positive };
}

/* Returns why a descriptor cannot hold @t, or NULL. */
const char *timing_misfit(const struct timing *t)
{
	const struct axis v = field_of(t);
	const struct {
		const char *name;
		unsigned int value, least, most;
	} fields[] = {
		{ "width", t->h.active, 1, 4095 },
		{ "height", v.active, 1, 4095 },
		{ "pixel clock in kHz", t->khz, LEAST_KHZ, 655350 },
		{ "horizontal blanking", t->h.blank, t->h.front + t->h.sync + 1, 4095 },
		{ "vertical blanking", v.blank, v.front + v.sync + 1, 4095 },
		{ "horizontal front porch", t->h.front, 1, 1023 },
		{ "horizontal sync", t->h.sync, 1, 1023 },
		{ "vertical front porch", v.front, 1, 63 },
		{ "vertical sync", v.sync, 1, 63 },
	};
	static char text[128];

	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		if (fields[i].value >= fields[i].least && fields[i].value <= fields[i].most)
			continue;
		snprintf(text, sizeof(text), "its %s is %u, and an EDID's timing holds %u to %u",
			 fields[i].name, fields[i].value, fields[i].least, fields[i].most);
		return text;
	}
	return NULL;
}

/* The picture's size, in bytes 12 to 14, is left to the caller. */
void timing_encode(uint8_t *descriptor, const struct timing *t)
{
	const struct axis h = t->h, v = field_of(t);
	unsigned int clock = (t->khz + 5) / 10;
	const uint8_t d[EDID_DESCRIPTOR_SIZE] = {
		clock, clock >> 8,
		h.active, h.blank, h.active >> 8 << 4 | h.blank >> 8,
		v.active, v.blank, v.active >> 8 << 4 | v.blank >> 8,
		h.front, h.sync, v.front << 4 | (v.sync & 15),
		h.front >> 8 << 6 | h.sync >> 8 << 4 | v.front >> 4 << 2 | v.sync >> 4,
		[17] = t->interlaced << 7 | 0x18 | v.positive << 2 | h.positive << 1,
	};

	memcpy(descriptor, d, sizeof(d));
}

struct timing timing_decode(const uint8_t *d)
{
	unsigned int fields = d[17] & 0x80 ? 2 : 1;

	return (struct timing) {
		.khz = (d[0] | d[1] << 8) * 10,
		.h.active = d[2] | d[4] >> 4 << 8,
		.h.blank = d[3] | (d[4] & 15) << 8,
		.h.front = d[8] | d[11] >> 6 << 8,
		.h.sync = d[9] | (d[11] >> 4 & 3) << 8,
		.h.positive = d[17] & 2,
		.v.active = (d[5] | d[7] >> 4 << 8) * fields,
		.v.blank = (d[6] | (d[7] & 15) << 8) * fields + fields - 1,
		.v.front = (d[10] >> 4 | (d[11] >> 2 & 3) << 4) * fields,
		.v.sync = ((d[10] & 15) | (d[11] & 3) << 4) * fields,
		.v.positive = d[17] & 4,
		.interlaced = fields == 2,
	};
}
