// SPDX-License-Identifier: GPL-2.0
/* Follows one port's lines, and decides when to hold SCL, to sleep or to give up. */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/ktime.h>
#include <linux/minmax.h>

#include "ddc-gpio.h"

/* No 100 kHz clock pulse fits in a gap this short. */
#define DDC_BLINK_NS		3500
#define DDC_PULSE_NS		4000
/* How long to poll for an edge: more than half a period at 10 kHz. */
#define DDC_PATIENCE_NS		(65 * NSEC_PER_USEC)
/* The same without stretching, where polling is the only safe way to wait. */
#define DDC_LONG_PATIENCE_NS	(2 * NSEC_PER_MSEC)
/* SDA's slowest rise and its set-up time. */
#define DDC_SETUP_NS		1250
#define DDC_RISE_NS		(4 * NSEC_PER_USEC)
#define DDC_MAX_PERIOD_NS	(100 * NSEC_PER_USEC)

#define DDC_YIELD_NS		(10 * NSEC_PER_USEC)
#define DDC_VERIFY_NS		(25 * NSEC_PER_USEC)
#define DDC_LONG_HOLD_NS	(250 * NSEC_PER_USEC)

/* Both lines high for this long mean a STOP, seen or not. */
#define DDC_BUS_FREE_NS		(10 * NSEC_PER_MSEC)
#define DDC_HOST_DEAD_NS	(500 * NSEC_PER_MSEC)

/* A host this slow, or one that shares our CPU, is followed by interrupts alone. */
#define DDC_SLOW_STALLS		3

static bool ddc_slow(const struct ddc_gpio *g)
{
	return g->stalls >= DDC_SLOW_STALLS;
}

static void ddc_hold_scl(struct ddc_gpio *g, bool hold)
{
	if (hold == g->holding)
		return;
	gpiod_set_value(g->scl, !hold);
	g->holding = hold;
	g->settling = false;
	/* Nothing can have happened until now. */
	if (!hold)
		g->last_look = ktime_get_ns();
}

/* Returns whether SDA had to change. */
static bool ddc_drive_sda(struct ddc_gpio *g)
{
	bool pull = ddc_wire_pulls_sda(&g->wire);

	if (pull == g->pulling)
		return false;
	gpiod_set_value(g->sda, !pull);
	g->pulling = pull;
	return true;
}

static void ddc_pause(struct ddc_gpio *g, struct ddc_slice *s, enum ddc_pause why, u64 ns)
{
	g->pause = why;
	g->due = s->now + ns;
	g->paused_irqs = 0;
	s->closing |= why != DDC_QUEUE;
}

/* Returns false if it is another port's turn. */
static bool ddc_take_turn(struct ddc_gpio *g, struct ddc_slice *s)
{
	if (s->runner && s->runner != g)
		return false;
	s->runner = g;
	s->last_runner = g;
	return true;
}

/* Let go of both lines and store nothing. */
void ddc_follow_abandon(struct ddc_gpio *g)
{
	scoped_guard(raw_spinlock, &g->port.lock) {
		ddc_wire_lose(&g->wire);
		ddc_port_report(&g->port);
	}
	ddc_drive_sda(g);
	ddc_hold_scl(g, false);
	g->pause = DDC_RUNNING;
	g->unverified = false;
	g->probing = false;
	g->runt = false;
	g->stalls = 0;
}

static void ddc_take_levels(struct ddc_gpio *g, u64 now)
{
	g->wire.scl = gpiod_get_value(g->scl);
	g->wire.sda = gpiod_get_value(g->sda);
	g->last_edge = now;
}

static void ddc_miss(struct ddc_gpio *g, u64 now)
{
	if (g->wire.state != DDC_WIRE_ASIDE)
		g->missed_starts++;
	scoped_guard(raw_spinlock, &g->port.lock)
		ddc_model_scl_fell(&g->port.model);
	ddc_follow_abandon(g);
	ddc_take_levels(g, now);
}

/* On coming to the bus, which may be in the middle of a transfer. */
void ddc_follow_reset(struct ddc_gpio *g, u64 now)
{
	ddc_wire_init(&g->wire, &g->port.model);
	ddc_take_levels(g, now);
	if (!g->wire.scl || !g->wire.sda)
		g->wire.state = DDC_WIRE_ASIDE;
	g->vclk_level = gpiod_get_value(g->vclk);
	if (g->vclk)
		ddc_pin_sample(&g->port.pins[DDC_PIN_VCLK]);
	g->pause = DDC_RUNNING;
	g->irq_owed = true;
}

/* An SCL interrupt is the only witness of what happened while nobody looked. */
void ddc_follow_scl_irq(struct ddc_gpio *g, struct ddc_slice *s)
{
	bool owed = g->irq_owed;

	g->irq_owed = false;
	if (g->pause == DDC_VERIFY) {
		ddc_miss(g, s->now);
	} else if (g->pause) {
		g->runt |= g->pause == DDC_PROBE && !owed;
	} else if (owed && s->now < g->last_look + DDC_BLINK_NS) {
		return;
	} else if (g->both_edges && (ddc_wire_engaged(&g->wire) || owed)) {
		/* One edge is in order. With none to show for the interrupt, there were two. */
		if (gpiod_get_value(g->scl) != g->wire.scl) {
			ddc_follow_step(g, s);
			g->looked = false;
			g->irq_owed = false;
		} else if (!owed) {
			ddc_miss(g, s->now);
		}
	} else if (g->wire.state == DDC_WIRE_ASIDE) {
		ddc_take_levels(g, s->now);
	} else if (owed && g->wire.state == DDC_WIRE_IDLE && gpiod_get_value(g->scl) &&
		   gpiod_get_value(g->sda)) {
		/* Probably our own left-over. If not, SCL will fall while we linger. */
		g->last_edge = s->now;
	} else {
		ddc_miss(g, s->now);
	}
}

static void ddc_follow_vclk(struct ddc_gpio *g)
{
	bool level = gpiod_get_value(g->vclk);

	if (level == g->vclk_level)
		return;
	g->vclk_level = level;

	guard(raw_spinlock)(&g->port.lock);
	ddc_model_set_vclk(&g->port.model, level);
	if (level && g->wire.scl)
		ddc_model_ddc1_clock(&g->port.model);
}

static void ddc_saw_condition(struct ddc_gpio *g, struct ddc_slice *s, bool sda)
{
	bool was_idle = g->wire.state == DDC_WIRE_IDLE;

	if (sda && g->wire.state == DDC_WIRE_RECEIVE)
		ddc_pin_sample(&g->port.pins[DDC_PIN_WP]);

	scoped_guard(raw_spinlock, &g->port.lock) {
		ddc_wire_sda(&g->wire, sda, s->now);
		ddc_port_report(&g->port);
	}
	/* Our own DDC1 output is no reason to poll. */
	if (was_idle && g->wire.state == DDC_WIRE_IDLE)
		return;

	g->unverified = !sda && g->waking && !g->both_edges;
	g->stalls = 0;
	g->slack = 0;
	g->last_edge = s->now;
	g->last_fall = s->now;
}

/*
 * Whether taking SCL lasts longer than this host's clock pulses, so that some
 * day it would come too late. Polling blurs each pulse, hence the sum, and
 * notices its start late, hence the quarter.
 */
static bool ddc_outrun(struct ddc_gpio *g, u64 high)
{
	g->slack += high + high / 4 - (ktime_get_ns() - g->last_look);
	return g->slack < 0 && g->wire.clocks == BITS_PER_BYTE;
}

/* The start of a low phase is the one moment when SCL can be taken without harm. */
static void ddc_saw_fall(struct ddc_gpio *g, struct ddc_slice *s)
{
	bool fresh = !g->waking || ddc_wire_engaged(&g->wire);
	bool clocked = g->moving && g->wire.state == DDC_WIRE_ADDRESS && g->wire.clocks;
	u64 high = s->now - g->last_edge, ns = 0;
	enum ddc_pause why = DDC_RUNNING;

	if (!g->waking)
		g->stalls = 0;
	g->period = min_t(u64, s->now - g->last_fall, DDC_MAX_PERIOD_NS);
	g->last_fall = s->now;
	g->last_edge = s->now;
	g->irq_owed |= g->both_edges;

	if (g->unverified) {
		why = DDC_VERIFY;
		ns = g->stretch ? DDC_VERIFY_NS : 0;
	} else if (g->stretch && ddc_slow(g)) {
		why = g->debt > DDC_THROTTLE_DEBT_NS ? DDC_YIELD : DDC_RUNNING;
	} else if (g->stretch && fresh &&
		   (s->closing || s->now - s->start + 2 * g->period > DDC_SLICE_NS)) {
		/* A hold costs nothing while the host is keeping SCL low anyway. */
		why = DDC_YIELD;
		ns = g->period / 2;
	} else if (g->stretch && ddc_wire_engaged(&g->wire) && !ddc_take_turn(g, s)) {
		why = DDC_QUEUE;
	}
	if (why == DDC_YIELD && g->debt > DDC_THROTTLE_DEBT_NS)
		ns = DDC_LONG_HOLD_NS;

	if (g->stretch && (why || (ddc_wire_engaged(&g->wire) && !ddc_slow(g))))
		ddc_hold_scl(g, true);

	if (clocked && g->holding && ddc_outrun(g, high)) {
		ddc_miss(g, s->now);
		return;
	}

	scoped_guard(raw_spinlock, &g->port.lock) {
		ddc_wire_fall(&g->wire, s->now);
		ddc_port_report(&g->port);
	}
	g->settling = ddc_drive_sda(g) && g->holding;

	if (why)
		ddc_pause(g, s, why, ns);
	if (g->settling)
		g->due = max(why ? g->due : 0, ktime_get_ns() + DDC_SETUP_NS);
	else if (!why)
		ddc_hold_scl(g, false);
}

/* Returns whether there was an edge. */
static bool ddc_follow_bus(struct ddc_gpio *g, struct ddc_slice *s)
{
	struct ddc_wire *w = &g->wire;
	bool scl = gpiod_get_value(g->scl);

	if (scl) {
		bool sda = gpiod_get_value(g->sda);

		if (!w->scl) {
			ddc_wire_rise(w, sda);
			g->last_edge = s->now;
			g->irq_owed = true;
			g->probing = false;
			return true;
		}
		if (sda == w->sda)
			return false;
		/* SDA may change the instant that SCL falls, and that is no START or STOP. */
		if (gpiod_get_value(g->scl)) {
			ddc_saw_condition(g, s, sda);
			return true;
		}
	} else if (!w->scl) {
		return false;
	}

	/* Late for a START, but in time for the first bit, unless SCL has risen since. */
	if (g->waking && w->state == DDC_WIRE_IDLE && w->sda)
		ddc_saw_condition(g, s, false);
	ddc_saw_fall(g, s);
	return true;
}

/* Returns whether the pause is over. */
static bool ddc_follow_resume(struct ddc_gpio *g, struct ddc_slice *s)
{
	if (s->now < g->due || s->closing)
		return false;
	/* Other ports' interrupts have used this slice up, and it could end with SCL let go. */
	if (g->holding && g->waking && s->now - s->start > DDC_SLICE_NS) {
		g->due = s->now + DDC_YIELD_NS;
		return false;
	}
	/* A slow clock needs a slice to itself, and verifying needs interrupts to have run. */
	if (!g->waking && (g->pause == DDC_VERIFY ||
			   s->now - s->start + 2 * g->period > DDC_SLICE_NS)) {
		s->closing |= !s->runner;
		return false;
	}
	if (g->holding && ddc_wire_engaged(&g->wire) && !ddc_take_turn(g, s))
		return false;

	/* The bus kept still for us, so this is a host and no storm. */
	if (g->holding && g->paused_irqs <= DDC_NUM_LINES + 1)
		g->debt = min_t(u64, g->debt, DDC_THROTTLE_DEBT_NS + NSEC_PER_MSEC);

	if (g->pause == DDC_VERIFY && !g->holding && s->now > g->last_look + DDC_BLINK_NS) {
		ddc_miss(g, s->now);
	} else if (g->runt && g->wire.state == DDC_WIRE_SEND) {
		/* Our input took it for a clock pulse, so the host's will have too. */
		ddc_wire_rise(&g->wire, g->wire.sda);
		ddc_saw_fall(g, s);
	} else if (g->runt) {
		ddc_miss(g, s->now);
	} else {
		g->pause = DDC_RUNNING;
	}
	g->unverified = false;
	g->runt = false;
	if (g->pause)
		return false;

	ddc_hold_scl(g, false);
	/* While probing, this remains the last time that the host did something. */
	if (!g->probing)
		g->last_edge = s->now;
	g->due = s->now + DDC_RISE_NS;
	return true;
}

static u64 ddc_patience(const struct ddc_gpio *g)
{
	if (ddc_slow(g))
		return 0;
	return g->stretch || !ddc_wire_engaged(&g->wire) ? DDC_PATIENCE_NS : DDC_LONG_PATIENCE_NS;
}

/* Nothing has changed. Returns whether to go on polling. */
static bool ddc_follow_wait(struct ddc_gpio *g, struct ddc_slice *s)
{
	struct ddc_wire *w = &g->wire;
	u64 quiet = s->now - g->last_edge;
	bool patient = g->probing ? s->now < g->due : quiet < ddc_patience(g);

	if (w->state == DDC_WIRE_IDLE)
		return patient && s->linger && !s->closing;
	if (patient && !s->overdue)
		return true;

	if (ddc_wire_engaged(w) && quiet > DDC_HOST_DEAD_NS) {
		ddc_follow_abandon(g);
		ddc_take_levels(g, s->now);
	} else if (!w->scl && ddc_wire_engaged(w) && g->stretch && !ddc_slow(g)) {
		/* Only a hold keeps the host from running ahead when it comes back. */
		w->sda = gpiod_get_value(g->sda);
		if (gpiod_get_value(g->scl))
			return true;
		ddc_hold_scl(g, true);
		g->probing = true;
		ddc_pause(g, s, DDC_PROBE, DDC_LONG_HOLD_NS);
	} else if (patient && g->moving && w->state == DDC_WIRE_ADDRESS) {
		ddc_miss(g, s->now);
	} else if (w->scl && !patient && g->last_look - g->last_edge < ddc_patience(g)) {
		g->stalls++;
	}
	return false;
}

/* Whether a clock pulse could hide in the time since the last look. */
static bool ddc_was_blind(struct ddc_gpio *g, struct ddc_slice *s)
{
	return s->now > g->last_look + max_t(u32, DDC_PULSE_NS, g->period / 2);
}

/* Looks at the lines once. Returns whether the port needs another look. */
bool ddc_follow_step(struct ddc_gpio *g, struct ddc_slice *s)
{
	struct ddc_wire *w = &g->wire;
	bool edge = false, more;

	if (g->pause == DDC_REST)
		return false;
	g->waking = !g->looked || (w->state == DDC_WIRE_IDLE && ddc_was_blind(g, s));
	g->looked = true;

	if (g->waking && w->state == DDC_WIRE_ASIDE && w->scl && w->sda &&
	    s->now - g->last_edge > DDC_BUS_FREE_NS)
		ddc_saw_condition(g, s, true);

	if (g->settling && !g->pause) {
		if (s->overdue)
			ndelay(DDC_SETUP_NS);
		if (s->overdue || s->now >= g->due)
			ddc_hold_scl(g, false);
		edge = true;
	} else if (!g->pause || ddc_follow_resume(g, s)) {
		/* A host cannot tell that we have left a read, so going on is its better chance. */
		if (g->moving && ddc_was_blind(g, s) && w->state != DDC_WIRE_IDLE &&
		    w->state != DDC_WIRE_SEND)
			ddc_miss(g, s->now);
		edge = ddc_follow_bus(g, s);
		g->moving |= edge && !g->waking;
		s->worked |= edge;
	}
	if (g->vclk)
		ddc_follow_vclk(g);
	ddc_drive_sda(g);

	more = !g->pause && ((edge && !s->overdue) || ddc_follow_wait(g, s));
	g->last_look = max(g->last_look, s->now);
	if (s->runner == g && (!more || !ddc_wire_engaged(w)))
		s->runner = NULL;
	return more;
}

/* Arms the interrupt and the timer that will wake the port. */
void ddc_follow_sleep(struct ddc_gpio *g, const struct ddc_slice *s)
{
	bool engaged = ddc_wire_engaged(&g->wire);
	/*
	 * Rising edges alone say "too late" and nothing else. A transfer of ours
	 * needs falling ones too, and so does DDC1, to let go of SDA.
	 */
	bool both = g->pause ? g->both_edges && g->pause <= DDC_QUEUE : engaged || g->pulling;
	u64 due;

	/* However the ports take turns, the rest of the system gets one too. */
	if (g->holding && s->worked)
		g->due = max(g->due, s->now + DDC_YIELD_NS);
	due = g->pause ? g->due : g->last_edge + DDC_HOST_DEAD_NS + 1;
	if (!g->pause)
		g->unverified = false;
	g->moving = false;
	g->looked = false;
	g->polling = g->pause && g->pause != DDC_REST;

	if (both != g->both_edges)
		irq_set_irq_type(g->irqs[DDC_SCL],
				 both ? IRQ_TYPE_EDGE_BOTH : IRQ_TYPE_EDGE_RISING);
	g->both_edges = both;

	if ((g->pause || engaged) &&
	    (!hrtimer_is_queued(&g->timer) || due < hrtimer_get_expires(&g->timer)))
		hrtimer_start(&g->timer, due, HRTIMER_MODE_ABS_PINNED_HARD);
}
