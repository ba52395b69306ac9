/* SPDX-License-Identifier: GPL-2.0 */
/* Every list of modes in an EDID, and the limits that must cover them. */
#ifndef LISTS_H
#define LISTS_H

#include "blocks.h"
#include "timing.h"

/* One pass over all lists. @visit is called for each mode, and true drops it. */
struct walk {
	struct bytes *edid;
	bool (*visit)(struct walk *walk, const struct timing *timing);
	bool strict;		/* remove what could name other modes and is not read */
	bool indirect;		/* during @visit: the mode is for 4:2:0 alone, or a mere mention */
	bool order_changed;	/* a mode was dropped whose place or flag gave it a rank */
	bool incomplete;	/* a list is left that is not read */
};

/* What the modes of a list need of the range limits */
struct span {
	double least_hz, most_hz;
	double least_line_khz, most_line_khz;
	unsigned int khz, width;
};

/* A short video descriptor has a flag for a native mode only among the first 64 codes. */
static inline unsigned int svd_vic(uint8_t svd)
{
	return svd > 128 && svd <= 192 ? svd - 128 : svd;
}

/* base-lists.c, cta-lists.c and displayid.c */
void walk_base(struct walk *walk);
bool add_standard_timing(struct bytes *edid, const struct timing *t);
void walk_cta(struct walk *walk);
bool cta_store_tightly(struct cta *cta, struct bytes *edid);
bool add_vic(struct bytes *edid, const struct timing *t);
void update_uhd_flag(struct bytes *edid, bool may_set);
void walk_displayid(struct walk *walk);
void displayid_prefer(struct bytes *edid, const struct timing *t);
bool displayid_lacks_preferred(struct bytes *edid);

/* modes.c */
void cover_all_modes(struct bytes *edid);

/* preferred.c */
void get_picture_size(const struct bytes *edid, uint8_t size[3]);
void add_timing(struct bytes *edid, const struct timing *t, const uint8_t size[3]);
void set_preferred(struct bytes *edid, const struct timing *t, const uint8_t size[3]);
void confirm_preferred(struct bytes *edid);

/* limits.c */
void span_add(struct span *span, const struct timing *t);
void widen_range_limits(struct bytes *edid, const struct span *span);
void narrow_range_limits(struct bytes *edid, const struct span *span, bool both_ends);
unsigned int clock_limit(const struct bytes *edid);
void raise_tmds_limit(struct bytes *edid, unsigned int khz, unsigned int fastest_khz);
void lower_tmds_limit(struct bytes *edid, unsigned int khz);

#endif
