// SPDX-License-Identifier: GPL-2.0
/* VESA's timings: the list of DMT, and the formulas CVT and GTF. */
#include "timing.h"

/* The least vertical blanking, when it is reduced and when it is not */
#define REDUCED_US	460
#define RETRACE_US	550

/* Those of DMT that CVT does not give. A border counts as a part of the porch. */
static const struct timing listed[] = {
	{ 31500, { 640, 32, 64, 192, 1 }, { 350, 32, 3, 95, 0 }, 0 },
	{ 31500, { 640, 32, 64, 192, 0 }, { 400, 1, 3, 45, 1 }, 0 },
	{ 35500, { 720, 36, 72, 216, 0 }, { 400, 1, 3, 46, 1 }, 0 },
	{ 25175, { 640, 16, 96, 160, 0 }, { 480, 10, 2, 45, 0 }, 0 },
	{ 31500, { 640, 24, 40, 192, 0 }, { 480, 9, 3, 40, 0 }, 0 },
	{ 31500, { 640, 16, 64, 200, 0 }, { 480, 1, 3, 20, 0 }, 0 },
	{ 36000, { 640, 56, 56, 192, 0 }, { 480, 1, 3, 29, 0 }, 0 },
	{ 36000, { 800, 24, 72, 224, 1 }, { 600, 1, 2, 25, 1 }, 0 },
	{ 40000, { 800, 40, 128, 256, 1 }, { 600, 1, 4, 28, 1 }, 0 },
	{ 50000, { 800, 56, 120, 240, 1 }, { 600, 37, 6, 66, 1 }, 0 },
	{ 49500, { 800, 16, 80, 256, 1 }, { 600, 1, 3, 25, 1 }, 0 },
	{ 56250, { 800, 32, 64, 248, 1 }, { 600, 1, 3, 31, 1 }, 0 },
	{ 33750, { 848, 16, 112, 240, 1 }, { 480, 6, 8, 37, 1 }, 0 },
	{ 44900, { 1024, 8, 176, 240, 1 }, { 768, 0, 8, 49, 1 }, 1 },
	{ 65000, { 1024, 24, 136, 320, 0 }, { 768, 3, 6, 38, 0 }, 0 },
	{ 75000, { 1024, 24, 136, 304, 0 }, { 768, 3, 6, 38, 0 }, 0 },
	{ 78750, { 1024, 16, 96, 288, 1 }, { 768, 1, 3, 32, 1 }, 0 },
	{ 94500, { 1024, 48, 96, 352, 1 }, { 768, 1, 3, 40, 1 }, 0 },
	{ 108000, { 1152, 64, 128, 448, 1 }, { 864, 1, 3, 36, 1 }, 0 },
	{ 74250, { 1280, 110, 40, 370, 1 }, { 720, 5, 5, 30, 1 }, 0 },
	{ 108000, { 1280, 96, 112, 520, 1 }, { 960, 1, 3, 40, 1 }, 0 },
	{ 148500, { 1280, 64, 160, 448, 1 }, { 960, 1, 3, 51, 1 }, 0 },
	{ 108000, { 1280, 48, 112, 408, 1 }, { 1024, 1, 3, 42, 1 }, 0 },
	{ 135000, { 1280, 16, 144, 408, 1 }, { 1024, 1, 3, 42, 1 }, 0 },
	{ 157500, { 1280, 64, 160, 448, 1 }, { 1024, 1, 3, 48, 1 }, 0 },
	{ 85500, { 1360, 64, 112, 432, 1 }, { 768, 3, 6, 27, 1 }, 0 },
	{ 85500, { 1366, 70, 143, 426, 1 }, { 768, 3, 3, 30, 1 }, 0 },
	{ 108000, { 1600, 24, 80, 200, 1 }, { 900, 1, 3, 100, 1 }, 0 },
	{ 162000, { 1600, 64, 192, 560, 1 }, { 1200, 1, 3, 50, 1 }, 0 },
	{ 175500, { 1600, 64, 192, 560, 1 }, { 1200, 1, 3, 50, 1 }, 0 },
	{ 189000, { 1600, 64, 192, 560, 1 }, { 1200, 1, 3, 50, 1 }, 0 },
	{ 202500, { 1600, 64, 192, 560, 1 }, { 1200, 1, 3, 50, 1 }, 0 },
	{ 229500, { 1600, 64, 192, 560, 1 }, { 1200, 1, 3, 50, 1 }, 0 },
	{ 204750, { 1792, 128, 200, 656, 0 }, { 1344, 1, 3, 50, 1 }, 0 },
	{ 261000, { 1792, 96, 216, 664, 0 }, { 1344, 1, 3, 73, 1 }, 0 },
	{ 218250, { 1856, 96, 224, 672, 0 }, { 1392, 1, 3, 47, 1 }, 0 },
	{ 288000, { 1856, 128, 224, 704, 0 }, { 1392, 1, 3, 108, 1 }, 0 },
	{ 148500, { 1920, 88, 44, 280, 1 }, { 1080, 4, 5, 45, 1 }, 0 },
	{ 234000, { 1920, 128, 208, 680, 0 }, { 1440, 1, 3, 60, 1 }, 0 },
	{ 297000, { 1920, 144, 224, 720, 0 }, { 1440, 1, 3, 60, 1 }, 0 },
	{ 162000, { 2048, 26, 80, 202, 1 }, { 1152, 1, 3, 48, 1 }, 0 },
	/* IBM's and Apple's, which the established timings name */
	{ 28320, { 720, 18, 108, 180, 0 }, { 400, 12, 2, 49, 1 }, 0 },
	{ 35500, { 720, 18, 108, 180, 0 }, { 400, 21, 2, 49, 0 }, 0 },
	{ 30240, { 640, 64, 64, 224, 0 }, { 480, 3, 3, 45, 0 }, 0 },
	{ 57284, { 832, 32, 64, 320, 0 }, { 624, 1, 3, 43, 0 }, 0 },
	{ 100000, { 1152, 48, 128, 304, 1 }, { 870, 3, 3, 45, 1 }, 0 },
};

/* DMT has CVT's timings for these sizes, at 60, 75 and 85 Hz. */
static const unsigned int cvt_sizes[][2] = {
	{ 1280, 768 }, { 1280, 800 }, { 1400, 1050 }, { 1440, 900 }, { 1680, 1050 }, { 1920, 1200 },
	{ 2560, 1600 },
};

/* In CVT, the length of the vertical sync tells the aspect ratio. */
static unsigned int cvt_vsync(const struct mode *mode)
{
	static const unsigned int ratios[][3] = {
		{ 4, 3, 4 }, { 16, 9, 5 }, { 16, 10, 6 }, { 5, 4, 7 }, { 15, 9, 7 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(ratios); i++)
		if (mode->height * ratios[i][0] / ratios[i][1] == mode->width)
			return ratios[i][2];
	return 10;
}

static struct timing reduced_blanking(const struct mode *mode, int version)
{
	double line_us = (1e6 / mode->hz - REDUCED_US) / mode->height;
	struct timing t = {
		.h = { mode->width, 48, 32, 160, true },
		.v = { mode->height, 3, cvt_vsync(mode), REDUCED_US / line_us + 1, false },
	};
	unsigned int step_khz = 250, least_blank = t.v.front + t.v.sync + 7;

	if (version == 2) {
		t.h = (struct axis) { mode->width, 8, 32, 80, true };
		t.v.sync = 8;
		step_khz = 1;
		least_blank = 1 + t.v.sync + 6;
	}
	if (t.v.blank < least_blank)
		t.v.blank = least_blank;
	/* Here the back porch is fixed, but it must take what a descriptor's front porch cannot. */
	if (version == 2)
		t.v.front = t.v.blank - t.v.sync - 6 < 63 ? t.v.blank - t.v.sync - 6 : 63;

	t.khz = mode->hz * (t.h.active + t.h.blank) * (t.v.active + t.v.blank) / 1000 / step_khz;
	t.khz *= step_khz;
	return t;
}

/* GTF and CVT share this rule for the part of a line that is blank. */
static double blank_pixels(const struct mode *mode, double line_us, double least_percent)
{
	double percent = 30 - 0.3 * line_us;

	if (percent < least_percent)
		percent = least_percent;
	return mode->width * percent / (100 - percent);
}

static struct timing full_blanking(const struct mode *mode)
{
	double line_us = (1e6 / mode->hz - RETRACE_US) / (mode->height + 3);
	unsigned int blank = (unsigned int)blank_pixels(mode, line_us, 20) / 16 * 16;
	unsigned int sync = (mode->width + blank) / 100 * 8;
	struct timing t = {
		.khz = (unsigned int)((mode->width + blank) / line_us * 4) * 250,
		.h = { mode->width, blank / 2 - sync, sync, blank, false },
		.v = { mode->height, 3, cvt_vsync(mode), 3 + RETRACE_US / line_us + 1, true },
	};

	if (t.v.blank < t.v.front + t.v.sync + 7)
		t.v.blank = t.v.front + t.v.sync + 7;
	return t;
}

struct timing cvt_timing(const struct mode *mode, enum blanking blanking)
{
	struct timing t = reduced_blanking(mode, 1), full = full_blanking(mode);

	/* No tube is as fast as a mode that fits an EDID only with less blanking. */
	if (blanking == FULL_BLANKING && !timing_misfit(&full))
		return full;
	/* The second version takes any width, and a slower clock. */
	if (mode->width % 8 || t.khz > HDMI_2_KHZ)
		return reduced_blanking(mode, 2);
	return t;
}

struct timing gtf_timing(const struct mode *mode)
{
	double estimate_us = (1e6 / mode->hz - RETRACE_US) / (mode->height + 1);
	unsigned int lines = mode->height + 1 + RETRACE_US / estimate_us + 0.5;
	double line_us = 1e6 / mode->hz / lines;
	unsigned int blank = (unsigned int)(blank_pixels(mode, line_us, 0) / 16 + 0.5) * 16;
	unsigned int sync = (mode->width + blank + 50) / 100 * 8;

	return (struct timing) {
		.khz = (mode->width + blank) * 1000 / line_us + 0.5,
		.h = { mode->width, blank / 2 - sync, sync, blank, false },
		.v = { mode->height, 1, 3, lines - mode->height, true },
	};
}

/* @blanking chooses where DMT has two. The clock of the result is 0 if DMT has none. */
struct timing dmt_timing(const struct mode *mode, enum blanking blanking)
{
	for (size_t i = 0; i < ARRAY_SIZE(listed); i++) {
		struct mode other = timing_mode(&listed[i]);

		if (mode_matches(mode, &other))
			return listed[i];
	}
	for (size_t i = 0; i < ARRAY_SIZE(cvt_sizes); i++) {
		if (mode->width != cvt_sizes[i][0] || mode->height != cvt_sizes[i][1] ||
		    mode->interlaced)
			continue;
		if (mode->hz == 60)
			return cvt_timing(mode, blanking);
		if (mode->hz == 75 || mode->hz == 85)
			return cvt_timing(mode, FULL_BLANKING);
	}
	return (struct timing) { };
}
