// SPDX-License-Identifier: GPL-2.0
/*
 * Each line's level is the majority of its last three samples, which removes
 * spikes. A spike beside an edge can still move that edge by one sample, so SDA
 * is not trusted in the first or the last sample of SCL's high phase.
 */
#include "ddc-follow.h"

/* A change of SDA this close before SCL falls is data, and not a START or STOP. */
#define DDC_HOLD_NS 300

/* @levels may hold a spike, so the next two samples report no START or STOP. */
void ddc_filter_reset(struct ddc_filter *f, u8 levels)
{
	*f = (struct ddc_filter) {
		.levels = levels,
		.raw = { levels, levels, levels },
		.bit = levels & BIT(DDC_SDA),
	};
}

static u8 ddc_filter_majority(struct ddc_filter *f, u8 sample)
{
	u8 *raw = f->raw;

	f->equal_samples = sample == raw[0] ? f->equal_samples + 1 : 1;
	raw[2] = raw[1];
	raw[1] = raw[0];
	raw[0] = sample;
	return (raw[0] & raw[1]) | (raw[0] & raw[2]) | (raw[1] & raw[2]);
}

/* A START or STOP is reported one sample after the hold time, if SCL is still high. */
static enum ddc_edge ddc_filter_condition(struct ddc_filter *f, bool sda, u64 now)
{
	if (sda == f->bit) {
		f->hold = DDC_HOLD_NONE;
	} else if (f->hold == DDC_HOLD_NONE) {
		f->hold = DDC_HOLD_RUNNING;
		f->sda_moved = now;
	} else if (f->hold == DDC_HOLD_OVER) {
		f->hold = DDC_HOLD_NONE;
		f->bit = sda;
		return sda ? DDC_EDGE_STOP : DDC_EDGE_START;
	} else if (now - f->sda_moved >= DDC_HOLD_NS) {
		f->hold = DDC_HOLD_OVER;
	}
	return DDC_EDGE_NONE;
}

enum ddc_edge ddc_filter_sample(struct ddc_filter *f, u8 sample, u64 now)
{
	u8 before = f->levels, levels = ddc_filter_majority(f, sample);
	bool scl = levels & BIT(DDC_SCL), sda = levels & BIT(DDC_SDA);

	f->levels = levels;
	if ((before ^ levels) & BIT(DDC_SCL)) {
		f->last_phase_samples = f->phase_samples;
		f->phase_samples = 1;
		if (!scl)
			return DDC_EDGE_FALL;
		f->set_up = before & BIT(DDC_SDA);
		f->bit = sda;
		f->bit_unclear = true;
		f->hold = DDC_HOLD_NONE;
		return DDC_EDGE_RISE;
	}

	f->phase_samples++;
	if (!scl) {
		f->hold = DDC_HOLD_NONE;
		return DDC_EDGE_NONE;
	}
	/* The bit is clear once two samples agree, or there are two in the middle of the phase. */
	if (sda == f->bit && f->phase_samples != 3)
		f->bit_unclear = false;
	if (f->phase_samples == 2 && !f->trust_first)
		f->bit = sda;
	return ddc_filter_condition(f, sda, now);
}
