// SPDX-License-Identifier: GPL-2.0
/* From the text of an option to a mode or a timing. */
#include <ctype.h>
#include <stdlib.h>

#include "timing.h"

#define MOST_PIXELS	32768
#define MOST_HZ		1000

/* WxH or WxHi, and perhaps @HZ */
struct mode parse_mode(const char *option, const char *text)
{
	unsigned long width, height = 0;
	struct mode mode = { };
	char *end;

	width = strtoul(text, &end, 10);
	if (*end == 'x' || *end == 'X')
		height = strtoul(end + 1, &end, 10);
	mode.interlaced = *end == 'i';
	end += *end == 'i' || *end == 'p';
	if (*end == '@' && isdigit((unsigned char)end[1])) {
		mode.hz = strtod(end + 1, &end) ?: -1;
		end += strcasecmp(end, "Hz") ? 0 : 2;
	}
	if (*end || !width || !height || width > MOST_PIXELS || height > MOST_PIXELS ||
	    (mode.hz && (mode.hz < 1 || mode.hz > MOST_HZ)))
		fail(EXIT_USAGE, "%s takes a mode such as 1920x1080@60, not '%s'", option, text);
	mode.width = width;
	mode.height = height;
	return mode;
}

/* CTA-861's timing if it has one, else DMT's, else CVT's. A mode without a rate has 60 Hz. */
struct timing choose_timing(const char *option, const char *text, enum blanking blanking)
{
	struct mode mode = parse_mode(option, text);
	struct timing t;
	double error;

	mode.hz = mode.hz ?: 60;
	if (find_vic(&mode)) {
		t = *vic_timing(find_vic(&mode));
		if (mode.hz < timing_mode(&t).hz * 0.9995 && mode.hz != (unsigned int)mode.hz)
			t.khz = t.khz * 1000ULL / 1001;
		return t;
	}
	/* A whole number is a mode's name, and any other is meant exactly. */
	t = dmt_timing(&mode, blanking);
	error = timing_mode(&t).hz - mode.hz;
	if (t.khz && (mode.hz == (unsigned int)mode.hz || (error > -0.1 && error < 0.1)))
		return t;
	if (mode.interlaced)
		fail(EXIT_INPUT, "CTA-861 has no %s: give its timing with --modeline", text);
	if (mode.hz * (mode.width + 160) * (mode.height + 15) > 2e9)
		fail(EXIT_INPUT, "%s needs a pixel clock above an EDID's 655 MHz", text);
	return cvt_timing(&mode, blanking);
}

/* Leaves by fail() if no descriptor can hold @t, and names a timing that would do. */
void must_fit(const struct timing *t)
{
	struct mode mode = timing_mode(t);
	struct timing cvt = { };

	if (!timing_misfit(t))
		return;
	if (!t->interlaced && find_vic(&mode) && t->khz < 2000000)
		cvt = cvt_timing(&mode, REDUCED_BLANKING);
	if (timing_misfit(&cvt))
		fail(EXIT_INPUT, "%s does not fit: %s", timing_name(t), timing_misfit(t));
	fail(EXIT_INPUT, "CTA-861's %s does not fit: %s. For CVT's timing, use\n"
	     "  --modeline '%.2f %u %u %u %u %u %u %u %u +hsync -vsync'",
	     timing_name(t), timing_misfit(t), cvt.khz / 1000.0,
	     cvt.h.active, cvt.h.active + cvt.h.front,
	     cvt.h.active + cvt.h.front + cvt.h.sync, cvt.h.active + cvt.h.blank,
	     cvt.v.active, cvt.v.active + cvt.v.front,
	     cvt.v.active + cvt.v.front + cvt.v.sync, cvt.v.active + cvt.v.blank);
}

static struct axis axis_of(const double *n, bool positive)
{
	if (!(n[0] >= 1 && n[0] <= n[1] && n[1] <= n[2] && n[2] <= n[3] && n[3] <= MOST_PIXELS))
		fail(EXIT_INPUT, "--modeline: %g %g %g %g are not a size, %s",
		     n[0], n[1], n[2], n[3], "sync start, sync end and total in rising order");
	return (struct axis) { n[0], n[1] - n[0], n[2] - n[1], n[3] - n[0], positive };
}

/*
 * Takes the clock in MHz and eight numbers, among any words: the Modeline of
 * cvt or an X log, xrandr's --newmode, or a mode from xrandr --verbose.
 */
struct timing parse_modeline(const char *text)
{
	size_t count = 0, len;
	double n[9];

	for (const char *at = strcasestr(text, "modeline") ?: text; *at && count < 9; at += len) {
		bool is_number;
		char *end;

		at += strspn(at, " \t\r\n");
		len = strcspn(at, " \t\r\n");
		n[count] = strtod(at, &end);
		is_number = isdigit((unsigned char)*at) &&
			    (end == at + len || (!count && starts_with(end, "MHz")));
		if (*at == '"' && strchr(at + 1, '"'))
			len = strchr(at + 1, '"') - at + strcspn(strchr(at + 1, '"'), " \t");
		else if (*at == '#')
			len = strcspn(at, "\n");
		else if (starts_with(at, "skew "))
			len = 5 + strspn(at + 5, " 0123456789");
		else if (is_number)
			count++;
	}
	if (count < 9 || n[0] > 1e5)
		fail(EXIT_USAGE, "--modeline takes MHz and eight numbers, as cvt prints them");
	if (strcasestr(text, "doublescan"))
		fail(EXIT_INPUT, "--modeline: an EDID has no flag for a double scan");

	return (struct timing) {
		.khz = n[0] * 1000 + 0.5,
		.h = axis_of(n + 1, !strcasestr(text, "-hsync")),
		.v = axis_of(n + 5, !strcasestr(text, "-vsync")),
		.interlaced = strcasestr(text, "interlace"),
	};
}
