/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Follows one port's bus in software: samples of the lines go in, and the lines to
 * pull low come out. There is no I/O, lock or clock here. Times are in nanoseconds.
 */
#ifndef DDC_FOLLOW_H
#define DDC_FOLLOW_H

#include "../chip/ddc-model.h"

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

/* ddc-filter.c: from samples of SCL, SDA and VCLK to clean levels and edges */
void ddc_filter_reset(struct ddc_filter *f, u8 levels);
enum ddc_edge ddc_filter_sample(struct ddc_filter *f, u8 sample, u64 now);

static inline bool ddc_filter_steady(const struct ddc_filter *f)
{
	return f->equal_samples >= DDC_STEADY_SAMPLES && f->hold == DDC_HOLD_NONE;
}

#define DDC_BYTE_BITS 8

enum ddc_wire_state {
	DDC_WIRE_IDLE,		/* after a STOP */
	DDC_WIRE_IGNORE,	/* a transfer that we have no part in */
	DDC_WIRE_ADDRESS,
	DDC_WIRE_RECEIVE,
	DDC_WIRE_SEND,
	DDC_WIRE_RESYNC,	/* waits for the ACK that ends a byte which we could not send */
	DDC_WIRE_SENT,		/* the host has ended a read with a NACK */
};

struct ddc_wire {
	struct ddc_model *model;
	enum ddc_wire_state state;
	int bits;		/* of this byte's nine; -1 until SCL falls after a START */
	unsigned int bytes;	/* received since the START, the control byte included */
	u8 byte;
	bool low;		/* I2C, as opposed to DDC1, is pulling SDA down */
	bool aborted;		/* part of this transaction went unseen */
};

/* ddc-wire.c: from STARTs, STOPs and bits to the model's bytes, and back to SDA */
void ddc_wire_init(struct ddc_wire *w, struct ddc_model *model);
void ddc_wire_start(struct ddc_wire *w, bool may_hide_stop);
void ddc_wire_stop(struct ddc_wire *w, u64 now);
void ddc_wire_fall(struct ddc_wire *w, bool bit, u64 now);
void ddc_wire_abort(struct ddc_wire *w);
void ddc_wire_resync(struct ddc_wire *w);
int ddc_wire_pulses_to_ack(const struct ddc_wire *w);

/* Whether the message in progress is ours, or may turn out to be, and is not yet over. */
static inline bool ddc_wire_engaged(const struct ddc_wire *w)
{
	return w->state >= DDC_WIRE_ADDRESS && w->state != DDC_WIRE_SENT;
}

/* Whether we have acknowledged the address of the transfer in progress. */
static inline bool ddc_wire_acked(const struct ddc_wire *w)
{
	return w->state > DDC_WIRE_ADDRESS;
}

/* Whether the host may go on with a repeated START or a STOP. */
static inline bool ddc_wire_between_bytes(const struct ddc_wire *w)
{
	return (w->state == DDC_WIRE_RECEIVE && !w->bits) || w->state == DDC_WIRE_SENT;
}

static inline bool ddc_wire_in_byte(const struct ddc_wire *w)
{
	return ddc_wire_acked(w) && w->bits;
}

/* Whether the bit on the wire is one of a byte that we send, or our acknowledge. */
static inline bool ddc_wire_bit_is_ours(const struct ddc_wire *w)
{
	if (w->bits == DDC_BYTE_BITS)
		return w->state == DDC_WIRE_RECEIVE;
	return w->state == DDC_WIRE_SEND;
}

/* Whether a STOP would end a write. */
static inline bool ddc_wire_has_data(const struct ddc_wire *w)
{
	return w->model->page_filled;
}

static inline bool ddc_wire_pulls_sda(const struct ddc_wire *w)
{
	return (w->low && w->model->phase != DDC_IGNORE) || w->model->ddc1_low;
}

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

/* ddc-follow.c */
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
