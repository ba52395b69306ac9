/* SPDX-License-Identifier: GPL-2.0 */
/* Modes as users name them, their timings, and the EDID's detailed timing descriptor. */
#ifndef TIMING_H
#define TIMING_H

#include "../edid.h"

#define LEAST_USUAL_KHZ	10000
#define HDMI_2_KHZ	600000

/* One direction of a timing, in pixels or in the lines of a whole frame */
struct axis {
	unsigned int active, front, sync, blank;
	bool positive;
};

struct timing {
	unsigned int khz;
	struct axis h, v;
	bool interlaced;
};

struct mode {
	unsigned int width, height;
	double hz;		/* fields a second; 0 for any */
	bool interlaced;
};

enum blanking { FULL_BLANKING, REDUCED_BLANKING };

static inline bool same_size(const struct mode *a, const struct mode *b)
{
	return a->width == b->width && a->height == b->height && a->interlaced == b->interlaced;
}

/* timing.c */
struct mode timing_mode(const struct timing *t);
bool mode_matches(const struct mode *wanted, const struct mode *mode);
const char *timing_name(const struct timing *t);
bool same_timing(const struct timing *a, const struct timing *b);
const char *timing_misfit(const struct timing *t);
void timing_encode(uint8_t *descriptor, const struct timing *t);
struct timing timing_decode(const uint8_t *descriptor);

/* modeline.c */
struct mode parse_mode(const char *option, const char *text);
struct timing parse_modeline(const char *text);
struct timing choose_timing(const char *option, const char *text, enum blanking blanking);
void must_fit(const struct timing *t);

/* vesa.c */
struct timing dmt_timing(const struct mode *mode, enum blanking blanking);
struct timing cvt_timing(const struct mode *mode, enum blanking blanking);
struct timing gtf_timing(const struct mode *mode);

/* vics.c */
const struct timing *vic_timing(unsigned int vic);
unsigned int find_vic(const struct mode *mode);

#endif
