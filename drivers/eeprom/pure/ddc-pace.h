/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Whether we look often enough for this host. A hidden clock pulse leaves no
 * trace, so it is ruled out by time: no gap between looks could have held one.
 */
#ifndef DDC_PACE_H
#define DDC_PACE_H

#include <linux/minmax.h>

#include "ddc-follow.h"

#define DDC_START_HOLD_NS	4000
#define DDC_SHARP_PULSES	4
/* A clock that never seems faster than this is in standard mode, and keeps its minimum times. */
#define DDC_STANDARD_PERIOD_NS	6000
#define DDC_STANDARD_HIGH_NS	3550
#define DDC_STANDARD_LOW_NS	4500

static inline u32 ddc_span(u64 from, u64 to)
{
	return to > from ? min_t(u64, to - from, 1000 * DDC_MS) : 0;
}

/* Of the time since the last look, the part in which the host could have moved. */
static inline u32 ddc_pace_exposure(const struct ddc_follow *f, u64 now)
{
	u64 still_until = f->before_edge + (f->wire.scl ? f->pace.high : f->pace.low);

	return ddc_span(max(f->last_look, still_until), now);
}

static inline void ddc_pace_lower(u32 *least, u32 ns)
{
	if (ns && (!*least || ns < *least))
		*least = ns;
}

/* SCL's phase has just ended. It lasted at least from its first sight to its last. */
static inline void ddc_pace_measure(struct ddc_follow *f, u64 now)
{
	u32 span = ddc_span(f->last_edge, f->last_look);
	struct ddc_pace *p = &f->pace;

	if (!f->wire.scl) {
		ddc_pace_lower(&p->low, span);
		return;
	}
	ddc_pace_lower(&p->high, span);
	if (p->last_fall)
		ddc_pace_lower(&p->period, ddc_span(p->last_fall, now));
	p->last_fall = now;
	p->sharp += !!span;
}

/* The eighth is for jitter: a phase always outlasts what was seen of it. */
static inline bool ddc_pace_covers(const struct ddc_pace *p, u32 exposure)
{
	u32 shortest = min(p->high, p->low);

	return exposure <= shortest + shortest / 8;
}

/* The address is in. Returns whether it is the one that the host sent, and can be served. */
static inline bool ddc_pace_settle(struct ddc_pace *p)
{
	if (p->period >= DDC_STANDARD_PERIOD_NS) {
		p->high = max_t(u32, p->high, DDC_STANDARD_HIGH_NS);
		p->low = max_t(u32, p->low, DDC_STANDARD_LOW_NS);
	} else if (p->sharp < DDC_SHARP_PULSES || p->blind + p->blind / 2 > p->low) {
		return false;
	}
	/* The first clock pulse cannot have come and gone before we did. */
	return ddc_pace_covers(p, p->blind) &&
	       p->late <= min_t(u32, p->high, DDC_START_HOLD_NS) * 3 / 4 + p->low;
}

#endif
