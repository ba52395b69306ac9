/* SPDX-License-Identifier: GPL-2.0 */
/* The chip's inputs: from samples of SCL, SDA and VCLK to clean levels and edges. */
#ifndef DDC_FILTER_H
#define DDC_FILTER_H

#include <linux/bits.h>
#include <linux/types.h>

enum ddc_line { DDC_SCL, DDC_SDA, DDC_VCLK, DDC_NUM_LINES };

#define DDC_BUS_LINES		(BIT(DDC_SCL) | BIT(DDC_SDA))
#define DDC_ALL_LINES		(DDC_BUS_LINES | BIT(DDC_VCLK))

/* TSPV, the longest spike. Samples that are this far apart cannot both hit one. */
#define DDC_SPIKE_NS		100
/* After this many equal samples, the filter has nothing more to report. */
#define DDC_STEADY_SAMPLES	6

enum ddc_edge { DDC_EDGE_NONE, DDC_EDGE_RISE, DDC_EDGE_FALL, DDC_EDGE_START, DDC_EDGE_STOP };

/* Whether SDA has moved while SCL is high. */
enum ddc_hold { DDC_HOLD_NONE, DDC_HOLD_RUNNING, DDC_HOLD_OVER };

struct ddc_filter {
	u8 levels;		/* filtered: a bit for each line */
	u8 raw[3];		/* the last samples, newest first */
	bool set_up;		/* SDA just before SCL's last rise */
	bool bit;		/* SDA during SCL's last high phase */
	bool bit_unclear;	/* the samples fit either value of @bit */
	bool trust_first;	/* in: the first sample of this high phase counts */
	u64 phase_samples;	/* since SCL's last edge */
	u64 last_phase_samples;
	u64 equal_samples;
	enum ddc_hold hold;
	u64 sda_moved;
};

void ddc_filter_reset(struct ddc_filter *f, u8 levels);
enum ddc_edge ddc_filter_sample(struct ddc_filter *f, u8 sample, u64 now);

static inline bool ddc_filter_steady(const struct ddc_filter *f)
{
	return f->equal_samples >= DDC_STEADY_SAMPLES && f->hold == DDC_HOLD_NONE;
}

#endif
