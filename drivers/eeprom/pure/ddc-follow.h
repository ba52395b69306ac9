/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Follows one port's lines in software. Time and levels go in; what to pull low
 * and when to look again come out. Times are in nanoseconds.
 */
#ifndef DDC_FOLLOW_H
#define DDC_FOLLOW_H

#include "ddc-wire.h"

enum ddc_line { DDC_SCL, DDC_SDA, DDC_VCLK, DDC_NUM_LINES };

#define DDC_BUS_LINES	(BIT(DDC_SCL) | BIT(DDC_SDA))
#define DDC_US		1000ULL
#define DDC_MS		(1000 * DDC_US)
#define DDC_NEVER	(~0ULL)

/* A host may pause anywhere for 2 ms. */
#define DDC_PATIENCE_NS	(2100 * DDC_US)

enum ddc_state {
	DDC_RESTING,	/* off the bus until @due */
	DDC_LISTENING,	/* for a START */
	DDC_STARTED,	/* saw a START, or can tell how late it came to one */
	DDC_FOUND,	/* woke to what may be a START, or the middle of a transfer */
	DDC_VERIFYING,	/* holds SCL, to give a missed clock pulse time to interrupt */
	DDC_TRACKING,	/* sees each edge by polling */
	DDC_ANSWERING,	/* has changed SDA, which must be done while SCL is still low */
	DDC_GRABBING,	/* has pulled SCL, which must be done before the host lets go */
	DDC_YIELDING,	/* holds SCL, so that the CPU can do other things */
	DDC_STEPPING,	/* by interrupts, as the host is very slow or shares our CPU */
	DDC_FAILING,	/* has lost its place, and holds SCL until the host gives up */
};

/* What the host would lose if we lost our place. */
enum ddc_stake {
	DDC_UNANSWERED,
	DDC_ORPHANED,	/* we left a read whose host seemed dead */
	DDC_ANSWERED,
	DDC_STRETCHED,	/* and have since relied on the host to wait */
};

/* What came before a look. */
enum ddc_cause {
	DDC_POLLED,
	DDC_REARMED,	/* a change of interrupt type, which may forget an edge */
	DDC_WOKEN,	/* a time with interrupts on */
	DDC_TIMER,	/* the same, ended by this port's timer, */
	DDC_SCL_IRQ,	/* its SCL interrupt */
	DDC_SDA_IRQ,	/* or its SDA interrupt */
};

/* Who is looking. */
enum ddc_visitor {
	DDC_BRIEF,	/* an interrupt, which must soon give the CPU back */
	DDC_PATIENT,	/* an interrupt that stays for a whole transfer */
	DDC_WATCHER,	/* the thread, which hears of no interrupt */
};

enum ddc_need { DDC_CAN_SLEEP, DDC_LINGER, DDC_MUST_POLL };
enum ddc_trigger { DDC_NO_IRQS, DDC_SCL_RISING, DDC_SCL_BOTH };

struct ddc_look {
	u64 now;		/* just after @levels were read */
	u64 leave_by;
	u32 hold_ns;		/* the least that a yield is to last */
	bool must_wait;		/* for another port's turn to end */
	u8 levels;
	enum ddc_cause cause;
	enum ddc_visitor visitor;
};

/* The host's pace beside ours, measured during the address. Zero is unknown. */
struct ddc_pace {
	u32 high;		/* SCL's phases last at least this long */
	u32 low;
	u32 period;		/* the shortest, as it seemed */
	u32 blind;		/* the longest time in which an edge could have hidden */
	u32 late;		/* the most by which we came late to the START */
	u8 sharp;		/* clock pulses that were seen more than once */
	u64 last_fall;
};

struct ddc_follow {
	/* Out */
	u8 pulls;
	enum ddc_need need;
	u64 due;		/* look again by then, whatever the lines do */
	unsigned long missed_starts;
	unsigned long lost_transfers;

	/* In, before the first look */
	bool stretch;
	bool has_vclk;
	bool loses_edges;	/* an edge that closely follows another may not interrupt */

	struct ddc_wire wire;
	enum ddc_state state;
	enum ddc_stake stake;
	struct ddc_pace pace;
	u8 levels;
	u8 probes;		/* checks still to be made, while stepping or verifying */
	bool irq_owed;		/* for an SCL edge that has been seen already */
	u32 glance_ns;		/* a look this soon after the last needs no thought, */
	u64 glance_until;	/* until then */
	u64 last_look;
	u64 before_edge;	/* the look before SCL's last edge */
	u64 last_edge;		/* of SCL, or a START or STOP */
	u64 last_change;	/* of any line */
	u64 last_blind;		/* when we last came back to the lines */
	u64 last_polled;	/* the host last moved while we looked */
	u64 last_stepped;	/* and while we did not */
};

void ddc_follow_init(struct ddc_follow *f, struct ddc_model *model);
bool ddc_follow_glance(struct ddc_follow *f, const struct ddc_look *l);
void ddc_follow_look(struct ddc_follow *f, const struct ddc_look *l);
enum ddc_trigger ddc_follow_sleep(struct ddc_follow *f);
void ddc_follow_rest(struct ddc_follow *f, u64 until);

static inline bool ddc_follow_answered(const struct ddc_follow *f)
{
	return f->stake >= DDC_ANSWERED;
}

/* Whether the port is keeping the host waiting until the CPU has had a break. */
static inline bool ddc_follow_paused(const struct ddc_follow *f)
{
	return f->state == DDC_VERIFYING || f->state == DDC_YIELDING;
}

/* Whether the port has just moved a line, and the next look will tell if that was in time. */
static inline bool ddc_follow_hurried(const struct ddc_follow *f)
{
	return f->state == DDC_ANSWERING || f->state == DDC_GRABBING;
}

/* Whether a look that finds @levels may store a write. */
static inline bool ddc_follow_storing(const struct ddc_follow *f, u8 levels)
{
	return f->wire.state == DDC_WIRE_RECEIVE && f->wire.scl && !f->wire.sda &&
	       (levels & DDC_BUS_LINES) == DDC_BUS_LINES;
}

#endif
