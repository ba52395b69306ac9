/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Follows one port's bus in software: samples of the lines go in, and the lines to
 * pull low come out. There is no I/O, lock or clock here. Times are in nanoseconds.
 */
#ifndef DDC_FOLLOW_H
#define DDC_FOLLOW_H

#include "ddc-filter.h"
#include "ddc-wire.h"

#define DDC_US			1000ULL
#define DDC_MS			(1000 * DDC_US)

/* A host that has not clocked for this long is taken for dead, and SDA is released. */
#define DDC_HOST_DEAD_NS	(500 * DDC_MS)
/* A transfer keeps other tasks waiting for no longer than this. */
#define DDC_LONGEST_TRANSFER_NS	(250 * DDC_MS)
/* A bus that has had no edge for this long is between transfers. */
#define DDC_BUS_FREE_NS		(2 * DDC_MS)

struct ddc_follow {
	/* Set before the first sample */
	bool stretch;		/* SCL may be held low */
	bool has_vclk;

	unsigned long missed_starts;
	unsigned long lost_transfers;
	unsigned long storms;

	struct ddc_filter filter;
	struct ddc_wire wire;

	u64 sampled[2];		/* when the last samples were taken, newest first */
	u64 samples;		/* since ddc_follow_wake() */
	u64 last_start;
	u64 last_fall;
	u64 last_edge;		/* of SCL, or a START or STOP */
	u64 last_vclk;

	/* The host's clock, and our samples of it */
	u64 phase;		/* the shortest time that SCL was seen high or low */
	u64 period;		/* the shortest time from one fall of SCL to the next */
	u64 gap_limit;
	u64 longest_gap;	/* since just before the START */
	bool blind;		/* a repeated START would not have shown in this low phase */
	bool maybe_restarted;	/* and one of this message's low phases had room for it */
	bool lost;		/* this message is counted in @lost_transfers */
	unsigned int broken_starts;

	/* When to poll */
	bool free_running;	/* the host moves while we poll, so interrupts are too slow */
	u64 last_moved;		/* when it last did */
	unsigned int probes;	/* edges of SCL still to wait for, to find whether it does */
	bool holding_scl;
	u64 busy_until;
};

void ddc_follow_init(struct ddc_follow *f, struct ddc_model *model, u8 levels, u64 now);
void ddc_follow_wake(struct ddc_follow *f);
void ddc_follow_release_scl(struct ddc_follow *f, u64 now);
bool ddc_follow_sample(struct ddc_follow *f, u8 sample, u64 now, u64 irqs_off_since);
void ddc_follow_leave(struct ddc_follow *f);

/* The lines whose changes matter now. @serving says that some port needs quick samples. */
static inline u8 ddc_follow_wanted(const struct ddc_follow *f, bool serving)
{
	u8 wanted = DDC_ALL_LINES;

	/* VCLK is at least four times as slow as SCL. */
	if (serving && (f->samples % 4 || f->wire.state == DDC_WIRE_SEND))
		wanted &= ~BIT(DDC_VCLK);
	/* A transfer begins on SDA. */
	if (serving && f->wire.state == DDC_WIRE_IDLE && ddc_filter_steady(&f->filter))
		wanted &= ~BIT(DDC_SCL);
	return wanted;
}

/* Takes a sample that changes nothing on an idle bus, which needs no model. Refuses any other. */
static inline bool ddc_follow_idle_sample(struct ddc_follow *f, u8 sample, u64 now)
{
	if (f->wire.state != DDC_WIRE_IDLE || sample != f->filter.raw[0] ||
	    !ddc_filter_steady(&f->filter) || now < f->busy_until)
		return false;
	f->sampled[0] = now;
	f->samples++;
	return true;
}

/* The lines to pull low, as a bit for each. */
static inline u8 ddc_follow_pulls(const struct ddc_follow *f)
{
	return f->holding_scl << DDC_SCL | ddc_wire_pulls_sda(&f->wire) << DDC_SDA;
}

/* Whether the next sample may be the STOP that stores a write. */
static inline bool ddc_follow_storing(const struct ddc_follow *f)
{
	return f->filter.hold == DDC_HOLD_OVER && !f->filter.bit && ddc_wire_has_data(&f->wire);
}

#endif
