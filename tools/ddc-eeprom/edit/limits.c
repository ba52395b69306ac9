// SPDX-License-Identifier: GPL-2.0
/* The range limits and the TMDS limit, which hosts check every mode against. */
#include <limits.h>

#include "lists.h"

/* Places in the range limits */
#define OFFSETS		4
#define FIELD_RATES	5
#define LINE_RATES	7
#define CLOCK		9
#define CLASS		10
#define CLASS_BARE	1
#define CLASS_CVT	4

/* Places in HDMI's vendor block and in the HDMI Forum's, and their limits */
#define HDMI_FLAGS	6
#define DEEP_COLOUR	0x78
#define DUAL_DVI	0x01
#define HDMI_TMDS	7
#define FORUM_TMDS	5
#define FORUM_FLAGS	6
#define FORUM_FRL	7
#define SCDC_PRESENT	0x80
#define DEEP_420	0x07
#define TMDS_STEP_KHZ	5000
#define DVI_KHZ		165000
#define HDMI_1_KHZ	340000

/* In EDID 1.4's byte for a digital input */
#define DEPTH		0x70
#define DEPTH_8		0x20

/* The vendor blocks for variable refresh rates */
#define OUI_AMD		"\x1a\x00\x00"
#define OUI_NVIDIA	"\x4b\x04\x00"

static unsigned int steps(unsigned int khz, unsigned int step)
{
	return (khz + step - 1) / step;
}

void span_add(struct span *span, const struct timing *t)
{
	double hz = timing_mode(t).hz, line_khz = (double)t->khz / (t->h.active + t->h.blank);

	if (!hz)
		return;
	if (!span->khz || hz < span->least_hz)
		span->least_hz = hz;
	if (!span->khz || line_khz < span->least_line_khz)
		span->least_line_khz = line_khz;
	if (hz > span->most_hz)
		span->most_hz = hz;
	if (line_khz > span->most_line_khz)
		span->most_line_khz = line_khz;
	if (t->khz > span->khz)
		span->khz = t->khz;
	if (t->h.active > span->width)
		span->width = t->h.active;
}

static uint8_t clock_byte(const struct span *span)
{
	return span->khz > 2550000 ? 255 : steps(span->khz, 10000);
}

enum change { WIDEN, LOWER, MATCH };

/* From EDID 1.4 on, two bits for each pair say whether 255 is added to its least and most. */
static void change_pair(uint8_t *d, size_t at, const struct span *span, enum change change,
			bool has_offsets)
{
	int shift = at - FIELD_RATES, flags = has_offsets ? d[OFFSETS] >> shift & 3 : 0;
	unsigned int least = d[at] + (flags == 3 ? 255 : 0);
	unsigned int most = d[at + 1] + (flags & 2 ? 255 : 0);
	unsigned int low = shift ? span->least_line_khz : span->least_hz;
	unsigned int high = (shift ? span->most_line_khz : span->most_hz) + 0.999;
	unsigned int highest = has_offsets ? 510 : 255;

	if (change == MATCH || (change == WIDEN ? high > most : high < most))
		most = high;
	if (change == MATCH || (change == WIDEN ? low < least : most < least))
		least = low;
	if (most > highest)
		fail(EXIT_INPUT, "a mode needs %u %s, and EDID 1.%d's range limits hold %u: %s",
		     most, shift ? "kHz" : "Hz", 3 + has_offsets, highest,
		     "choose a lower rate, or use --limit");
	d[at] = least > 255 ? least - 255 : least;
	d[at + 1] = most > 255 ? most - 255 : most;
	flags = (most > 255 ? 2 : 0) | (least > 255 ? 1 : 0);
	if (has_offsets)
		d[OFFSETS] = (d[OFFSETS] & ~(3 << shift)) | flags << shift;
}

void widen_range_limits(struct bytes *edid, const struct span *span)
{
	bool has_offsets = edid->data[EDID_VERSION + 1] >= 4;
	size_t at = find_descriptor(edid, EDID_LIMITS);
	uint8_t d[EDID_DESCRIPTOR_SIZE];

	if (!at)
		return;
	memcpy(d, edid->data + at, sizeof(d));
	change_pair(d, FIELD_RATES, span, WIDEN, has_offsets);
	change_pair(d, LINE_RATES, span, WIDEN, has_offsets);

	/* With CVT, byte 12 takes quarters of a MHz off the clock, and begins the widest line. */
	if (d[CLASS] == CLASS_CVT && span->khz + (d[12] >> 2) * 250 > d[CLOCK] * 10000U)
		d[12] &= 3;
	if (d[CLASS] == CLASS_CVT && span->width > ((d[12] & 3U) << 8 | d[13]) * 8) {
		d[12] &= ~3;
		d[13] = 0;
	}
	if (d[CLOCK] && d[CLOCK] < clock_byte(span))
		d[CLOCK] = clock_byte(span);
	edid_put(edid, at, d, sizeof(d));
}

/* The limits then name no formula. With @both_ends, an EDID that has none gains them. */
void narrow_range_limits(struct bytes *edid, const struct span *span, bool both_ends)
{
	uint8_t d[EDID_DESCRIPTOR_SIZE] = { [3] = EDID_LIMITS };
	bool has_offsets = edid->data[EDID_VERSION + 1] >= 4;
	size_t at = find_descriptor(edid, EDID_LIMITS);

	if (at)
		memcpy(d, edid->data + at, sizeof(d));
	else if (both_ends)
		at = find_descriptor(edid, EDID_UNUSED);
	if (!at || !span->khz)
		return;
	change_pair(d, FIELD_RATES, span, both_ends ? MATCH : LOWER, has_offsets);
	change_pair(d, LINE_RATES, span, both_ends ? MATCH : LOWER, has_offsets);
	if (both_ends || !d[CLOCK] || d[CLOCK] > clock_byte(span))
		d[CLOCK] = clock_byte(span);
	d[CLASS] = has_offsets ? CLASS_BARE : 0;
	memcpy(d + CLASS + 1, "\n      ", sizeof(d) - CLASS - 1);
	edid_put(edid, at, d, sizeof(d));
}

/* In kHz; or UINT_MAX if @cta states none, as when HDMI 2.1's faster links are there. */
static unsigned int tmds_limit(struct cta *cta)
{
	uint8_t *hdmi = cta_find(cta, DATA_VENDOR, OUI_HDMI), *forum = cta_find_forum(cta);

	if (forum && forum[FORUM_FRL] >> 4)
		return UINT_MAX;
	if (forum && forum[FORUM_TMDS])
		return forum[FORUM_TMDS] * TMDS_STEP_KHZ;
	if (hdmi && data_length(hdmi) >= HDMI_TMDS && hdmi[HDMI_TMDS])
		return hdmi[HDMI_TMDS] * TMDS_STEP_KHZ;
	return UINT_MAX;
}

/* The fastest clock that both kinds of limit allow, in kHz */
unsigned int clock_limit(const struct bytes *edid)
{
	size_t at = find_descriptor(edid, EDID_LIMITS);
	unsigned int khz = (at ? edid->data[at + CLOCK] * 10000U : 0) ?: UINT_MAX;
	struct cta cta = { };

	while (cta_next(&cta, edid))
		if (tmds_limit(&cta) < khz)
			khz = tmds_limit(&cta);
	return khz;
}

static void raise_forum_limit(struct cta *cta, uint8_t *hdmi, unsigned int khz)
{
	static const uint8_t empty[] = { 0x67, 0xd8, 0x5d, 0xc4, 1, 0, 0, 0 };
	uint8_t *forum = cta_find_forum(cta);

	if (!forum) {
		forum = hdmi + 1 + data_length(hdmi);
		cta_insert(cta, NULL, forum, empty, sizeof(empty));
	}
	if (forum[FORUM_TMDS] < steps(khz, TMDS_STEP_KHZ))
		forum[FORUM_TMDS] = steps(khz, TMDS_STEP_KHZ);
	if (!(forum[FORUM_FLAGS] & SCDC_PRESENT))
		say("warning: above 340 MHz HDMI needs SCDC, so the EDID now announces that; %s",
		    "your receiver must provide it");
	forum[FORUM_FLAGS] |= SCDC_PRESENT;
}

/* @khz is the new mode's clock. A limit that is new must cover the @fastest_khz of all too. */
void raise_tmds_limit(struct bytes *edid, unsigned int khz, unsigned int fastest_khz)
{
	struct cta cta = { };
	uint8_t *hdmi = NULL, *forum;
	unsigned int limit;

	while (!hdmi && cta_next(&cta, edid))
		hdmi = cta_find(&cta, DATA_VENDOR, OUI_HDMI);
	if (!hdmi)
		return;
	forum = cta_find_forum(&cta);
	limit = data_length(hdmi) >= HDMI_TMDS ? hdmi[HDMI_TMDS] * TMDS_STEP_KHZ : 0;
	if (khz <= (limit ?: DVI_KHZ) || (forum && forum[FORUM_FRL] >> 4))
		return;
	if (khz > HDMI_2_KHZ)
		fail(EXIT_INPUT, "the mode needs %u MHz, and HDMI's TMDS ends at 600: %s",
		     khz / 1000, "choose a lower rate");
	if (!limit && fastest_khz > khz)
		khz = fastest_khz < HDMI_2_KHZ ? fastest_khz : HDMI_2_KHZ;

	while (data_length(hdmi) < HDMI_TMDS)
		cta_insert(&cta, hdmi, hdmi + 1 + data_length(hdmi), "", 1);
	/* Where the Forum's block has the limit already, the older one is left as it is. */
	if (!forum || forum[FORUM_TMDS] < steps(khz, TMDS_STEP_KHZ))
		hdmi[HDMI_TMDS] = steps(khz < HDMI_1_KHZ ? khz : HDMI_1_KHZ, TMDS_STEP_KHZ);
	if (khz > HDMI_1_KHZ)
		raise_forum_limit(&cta, hdmi, khz);
	if (!cta_store_tightly(&cta, edid))
		fail(EXIT_INPUT, "the CTA-861 block has no room for a higher TMDS limit: %s",
		     "make some with --drop-mode or --audio off");
}

/* Equipment for 340 MHz or less knows nothing of HDMI 2: no SCDC, and no HDR. */
static void lower_forum_limit(struct cta *cta, unsigned int khz)
{
	static const enum data_tag hdmi_2[] = {
		DATA_SINK, DATA_TONE_MAPPING, DATA_HDR, DATA_DYNAMIC_HDR, DATA_VENDOR_VIDEO,
	};
	uint8_t *forum = cta_find_forum(cta);

	if (khz <= HDMI_1_KHZ) {
		cta_remove_all(cta, DATA_VENDOR, OUI_HDMI_FORUM);
		for (size_t i = 0; i < ARRAY_SIZE(hdmi_2); i++)
			cta_remove_all(cta, hdmi_2[i], NULL);
		return;
	}
	if (!forum)
		return;
	forum[FORUM_FRL] &= ~DEEP_420;
	if (khz > HDMI_2_KHZ)
		return;
	if (forum[FORUM_TMDS] > steps(khz, TMDS_STEP_KHZ))
		forum[FORUM_TMDS] = steps(khz, TMDS_STEP_KHZ);
	/* What follows is HDMI 2.1's: variable rates and compression. */
	forum[FORUM_FRL] &= 0x0f;
	cta_remove(cta, forum, forum + FORUM_FRL + 1, data_length(forum) - FORUM_FRL);
}

/* Deep colour goes too, because it sends a mode with a faster clock than the mode's own. */
void lower_tmds_limit(struct bytes *edid, unsigned int khz)
{
	unsigned int most = steps(khz, TMDS_STEP_KHZ);
	uint8_t input = edid->data[EDID_INPUT];
	struct cta cta = { };

	if (edid_is_digital(edid) && edid->data[EDID_VERSION + 1] >= 4 && (input & DEPTH) > DEPTH_8)
		edid_put_byte(edid, EDID_INPUT, (input & ~DEPTH) | DEPTH_8);
	while (cta_next(&cta, edid)) {
		uint8_t *hdmi = cta_find(&cta, DATA_VENDOR, OUI_HDMI);
		size_t len = hdmi ? data_length(hdmi) : 0;

		if (len >= HDMI_FLAGS)
			hdmi[HDMI_FLAGS] &= ~(DEEP_COLOUR | (khz <= DVI_KHZ ? DUAL_DVI : 0));
		/* The Forum's limit, if it goes, leaves this one to cover the modes. */
		if (len >= HDMI_TMDS && (hdmi[HDMI_TMDS] > most ||
					 (khz <= HDMI_1_KHZ && tmds_limit(&cta) > khz)))
			hdmi[HDMI_TMDS] = most;
		lower_forum_limit(&cta, khz);
		cta_remove_all(&cta, DATA_VENDOR, OUI_AMD);
		cta_remove_all(&cta, DATA_VENDOR, OUI_NVIDIA);
		cta_store(&cta, edid);
	}
}
