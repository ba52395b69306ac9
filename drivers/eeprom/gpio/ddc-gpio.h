/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The GPIO front end. Documentation/eeprom-gpio.rst explains the method.
 *
 * An interrupt starts a slice: a short time of polling every port, with
 * interrupts off. Between slices a port either holds SCL low, so that nothing
 * can happen, or sleeps and must then work out whether it has missed anything.
 */
#ifndef DDC_GPIO_H
#define DDC_GPIO_H

#include <linux/hrtimer.h>
#include <linux/irq_work.h>
#include <linux/list.h>

#include "../core/ddc-port.h"
#include "../pure/ddc-wire.h"

enum ddc_line { DDC_SCL, DDC_SDA, DDC_VCLK, DDC_NUM_LINES };

/* Why a port has stopped polling until @due. */
enum ddc_pause {
	DDC_RUNNING,
	DDC_YIELD,	/* to let the CPU go */
	DDC_QUEUE,	/* for its turn */
	DDC_PROBE,	/* the host is keeping SCL low too */
	DDC_VERIFY,	/* for an SCL interrupt that would show our START to be stale */
	DDC_REST,	/* off the bus, with the interrupts masked */
};

/* ddc_slice_lock covers everything from @node on. Times are in nanoseconds. */
struct ddc_gpio {
	struct ddc_port port;
	struct gpio_desc *scl;
	struct gpio_desc *sda;
	struct gpio_desc *vclk;		/* NULL if unwired or sleeping */
	int irqs[DDC_NUM_LINES];	/* 0 where there is no line */
	bool stretch;
	struct hrtimer timer;
	struct irq_work kick;

	struct list_head node;		/* empty while off the bus */
	struct ddc_wire wire;
	enum ddc_pause pause;
	u64 due;
	u64 last_look;
	u64 last_edge;
	u64 last_fall;
	s64 slack;		/* this address's clock pulses, less our times to take SCL */
	u32 period;
	bool holding;		/* SCL, by us */
	bool settling;		/* and only until @due, for SDA's set-up time */
	bool pulling;		/* SDA, by us */
	bool vclk_level;
	bool both_edges;	/* SCL interrupts; otherwise only when it rises */
	bool irq_owed;		/* for an SCL edge that polling has already seen */
	bool unverified;	/* this START was found after a sleep, not seen to happen */
	bool probing;		/* SCL was still low when we last let go of it */
	bool runt;		/* SCL rose just as we took hold of it again */
	bool looked;		/* at the lines, since interrupts were last on */
	bool waking;		/* this look may have come late */
	bool moving;		/* the host has made an edge during this slice */
	bool busy;		/* has needed polling during this slice */
	bool polling;		/* and still does */
	u8 stalls;		/* clock pulses in a row that outlasted our patience */
	u8 paused_irqs;

	u64 debt;		/* CPU time used beyond half of the time passed */
	u64 debt_time;
	unsigned long missed_starts;
	unsigned long storms;
};

struct ddc_slice {
	u64 start;
	u64 now;
	/* Serving a bit can take as long as one lasts, so other ports hold SCL meanwhile. */
	struct ddc_gpio *runner;
	struct ddc_gpio *last_runner;
	bool worked;	/* some port has seen an edge */
	bool closing;	/* some port has paused, so all should at their next chance */
	bool overdue;	/* no time is left to wait for that chance */
	bool linger;	/* there is time to watch an idle bus for a START */
};

/* A slice is planned to end by this; the rest of 200 us is for a host that stalls. */
#define DDC_SLICE_NS		(120 * NSEC_PER_USEC)
/* Above this debt a port slows the host down. */
#define DDC_THROTTLE_DEBT_NS	(20 * NSEC_PER_MSEC)

void ddc_gpio_start(struct ddc_gpio *g);
void ddc_gpio_stop(struct ddc_gpio *g);
void ddc_slice_run(struct ddc_gpio *g, bool scl_irq);

void ddc_follow_reset(struct ddc_gpio *g, u64 now);
void ddc_follow_abandon(struct ddc_gpio *g);
void ddc_follow_scl_irq(struct ddc_gpio *g, struct ddc_slice *s);
bool ddc_follow_step(struct ddc_gpio *g, struct ddc_slice *s);
void ddc_follow_sleep(struct ddc_gpio *g, const struct ddc_slice *s);

#endif
