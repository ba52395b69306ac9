/* SPDX-License-Identifier: GPL-2.0 */
/* Between the follower's states, in ddc-follow.c, and what each edge does, in ddc-edge.c. */
#ifndef DDC_EDGE_H
#define DDC_EDGE_H

#include "ddc-follow.h"
#include "ddc-pace.h"

/* No START at 100 kHz is over in the first time, and no clock pulse in less than the second. */
#define DDC_BLINK_NS		3500
#define DDC_PULSE_NS		4000
/* More than half a period at 10 kHz. */
#define DDC_LINGER_NS		(65 * DDC_US)
/* The latest that an interrupt is expected. A host with longer phases cannot outrun it. */
#define DDC_LATENCY_NS		(320 * DDC_US)
#define DDC_PROBE_NS		(DDC_LATENCY_NS / 2)
#define DDC_PROBES		2
#define DDC_VERIFY_NS		(18 * DDC_US)
/* More than a period at 50 kHz. */
#define DDC_SPOIL_NS		(22 * DDC_US)
#define DDC_MAX_YIELD_NS	(250 * DDC_US)
/* Past i2c-gpio's 100 ms, the longest of the usual time-outs, and its rounding to ticks. */
#define DDC_FAIL_NS		(125 * DDC_MS)
/* Both lines high for this long mean a STOP, seen or not. */
#define DDC_BUS_FREE_NS		(10 * DDC_MS)
#define DDC_HOST_DEAD_NS	(500 * DDC_MS)
/* How soon a change that root makes to the model reaches the lines. */
#define DDC_GLANCE_NS		(100 * DDC_US)

void ddc_decode(struct ddc_follow *f, const struct ddc_look *l);
void ddc_saw_start(struct ddc_follow *f, const struct ddc_look *l);
void ddc_saw_stop(struct ddc_follow *f, const struct ddc_look *l);
void ddc_lose(struct ddc_follow *f, const struct ddc_look *l);

static inline bool ddc_is_high(const struct ddc_look *l, enum ddc_line line)
{
	return l->levels & BIT(line);
}

static inline void ddc_enter(struct ddc_follow *f, enum ddc_state state, u64 due)
{
	f->state = state;
	f->due = due;
}

static inline void ddc_take_levels(struct ddc_follow *f, const struct ddc_look *l)
{
	f->wire.scl = ddc_is_high(l, DDC_SCL);
	f->wire.sda = ddc_is_high(l, DDC_SDA);
	f->last_edge = l->now;
}

static inline void ddc_note_edge(struct ddc_follow *f, const struct ddc_look *l)
{
	if (f->wire.clocks && f->state == DDC_TRACKING && !ddc_follow_answered(f))
		ddc_pace_measure(f, l->now);
	if (l->cause != DDC_SCL_IRQ && (!f->wire.scl || f->state == DDC_STEPPING))
		f->irq_owed = true;
	if (l->cause == DDC_POLLED)
		f->last_polled = l->now;
	f->before_edge = f->last_look;
	f->last_edge = l->now;
}

static inline void ddc_saw_rise(struct ddc_follow *f, const struct ddc_look *l)
{
	ddc_note_edge(f, l);
	ddc_wire_rise(&f->wire, ddc_is_high(l, DDC_SDA));
}

#endif
