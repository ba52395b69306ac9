// SPDX-License-Identifier: GPL-2.0
/* What a look means in each state. Documentation/eeprom-gpio.rst explains the method. */
#include "ddc-edge.h"

void ddc_follow_init(struct ddc_follow *f, struct ddc_model *model)
{
	*f = (struct ddc_follow) { .state = DDC_RESTING };
	ddc_wire_init(&f->wire, model);
}

static bool ddc_seems_free(const struct ddc_follow *f, u64 now)
{
	return f->wire.scl && f->wire.sda && now - f->last_edge >= DDC_BUS_FREE_NS;
}

static void ddc_listen(struct ddc_follow *f, const struct ddc_look *l)
{
	struct ddc_wire *w = &f->wire;
	bool fell = w->scl && !ddc_is_high(l, DDC_SCL);

	if (w->state == DDC_WIRE_ASIDE && f->stake != DDC_ORPHANED && ddc_seems_free(f, l->now))
		ddc_saw_stop(f, l);

	if (l->cause == DDC_SCL_IRQ && !f->irq_owed) {
		/* A clock pulse, so any START is past. */
		if (w->scl)
			ddc_lose(f, l);
		ddc_take_levels(f, l);
		return;
	}
	/* An interrupt with nothing to show is our left-over, or SCL will fall as we linger. */
	if (l->cause == DDC_SCL_IRQ ||
	    (l->cause == DDC_SDA_IRQ && l->now - f->last_change > DDC_LINGER_NS))
		f->last_edge = l->now;

	if (fell && w->state == DDC_WIRE_IDLE && w->sda) {
		if (l->now - f->last_look > DDC_BLINK_NS) {
			/* Late for the START, but perhaps in time for the first bit. */
			ddc_saw_start(f, l);
		} else if (l->now - f->last_blind < DDC_LINGER_NS) {
			ddc_lose(f, l);
			return;
		}
	}
	ddc_decode(f, l);
}

/* Returns whether no edge can have gone unseen, as far as is known yet. */
static bool ddc_keeps_up(struct ddc_follow *f, u64 now)
{
	u32 exposure = ddc_pace_exposure(f, now);

	if (ddc_follow_answered(f))
		return ddc_pace_covers(&f->pace, exposure);
	f->pace.blind = max(f->pace.blind, exposure);
	return true;
}

static void ddc_track(struct ddc_follow *f, const struct ddc_look *l)
{
	if (ddc_keeps_up(f, l->now))
		ddc_decode(f, l);
	else
		ddc_lose(f, l);
}

static void ddc_check_answer(struct ddc_follow *f, const struct ddc_look *l)
{
	f->state = DDC_TRACKING;
	if (ddc_is_high(l, DDC_SCL))
		ddc_lose(f, l);
	else
		ddc_track(f, l);
}

static void ddc_check_grab(struct ddc_follow *f, const struct ddc_look *l)
{
	/* One look's time has passed since the pull. */
	if (f->pace.low && l->now - f->before_edge > f->pace.low + f->pace.blind) {
		ddc_lose(f, l);
		return;
	}
	f->state = DDC_YIELDING;
	if (f->stake == DDC_ANSWERED)
		f->stake = DDC_STRETCHED;
}

/* Whether a clock pulse has shown itself, or may have been kept from doing so. */
static bool ddc_refuted(const struct ddc_follow *f, const struct ddc_look *l)
{
	bool took_scl_late = f->last_edge - f->before_edge > DDC_BLINK_NS;

	if (l->cause == DDC_SCL_IRQ)
		return true;
	if (l->cause == DDC_SDA_IRQ && f->loses_edges && took_scl_late)
		return true;
	if (f->stretch)
		return false;
	/* Without a hold, the host has been free to go on. */
	return ddc_is_high(l, DDC_SCL) ||
	       l->now - f->last_look > (took_scl_late ? DDC_PULSE_NS : 2 * DDC_PULSE_NS);
}

static void ddc_yield(struct ddc_follow *f, const struct ddc_look *l)
{
	if (l->now < f->due || l->now >= l->leave_by || l->must_wait)
		return;
	f->state = DDC_TRACKING;
	/* Patience starts afresh. */
	f->last_change = l->now;
}

static void ddc_verify(struct ddc_follow *f, const struct ddc_look *l)
{
	if (ddc_refuted(f, l)) {
		ddc_lose(f, l);
		return;
	}
	/* After any other interrupt, SCL's may be next in the same batch. */
	if (l->cause != DDC_TIMER)
		return;
	/* If something held both up, the timer can come first. So it must come twice. */
	if (f->probes && l->now >= f->due) {
		f->probes = 0;
		f->due = l->now + DDC_BLINK_NS;
		return;
	}

	if (l->now >= f->due && f->stretch)
		f->state = DDC_YIELDING;
	ddc_yield(f, l);
}

/* When the host's last step will have been its STOP, or its last. */
static u64 ddc_step_deadline(const struct ddc_follow *f)
{
	const struct ddc_wire *w = &f->wire;

	/* After a long pause, a whole STOP can come before the interrupt of its clock pulse. */
	if (f->probes && w->state == DDC_WIRE_RECEIVE && w->clocks == 1 && w->scl && w->sda)
		return f->last_edge + DDC_BUS_FREE_NS;
	return f->last_edge + DDC_HOST_DEAD_NS;
}

static void ddc_give_up(struct ddc_follow *f, const struct ddc_look *l)
{
	bool sending = f->wire.state == DDC_WIRE_SEND;

	if (l->now - f->last_edge >= DDC_HOST_DEAD_NS)
		ddc_wire_lose(&f->wire);
	f->state = DDC_LISTENING;
	if (f->wire.scl)
		ddc_saw_stop(f, l);
	f->stake = sending ? DDC_ORPHANED : DDC_UNANSWERED;
}

static void ddc_step(struct ddc_follow *f, const struct ddc_look *l)
{
	bool moved = ddc_is_high(l, DDC_SCL) != f->wire.scl;
	bool condition = !moved && f->wire.scl && ddc_is_high(l, DDC_SDA) != f->wire.sda;
	bool polled = l->cause == DDC_POLLED || l->cause == DDC_REARMED;

	if (moved && polled && l->now - f->last_blind < DDC_PROBE_NS) {
		/* This host runs on by itself, faster than interrupts can be trusted. */
		f->last_polled = l->now;
		ddc_lose(f, l);
	} else if ((moved || condition) && polled) {
		f->state = DDC_TRACKING;
		ddc_track(f, l);
	} else if (!moved && l->cause == DDC_SCL_IRQ && !f->irq_owed) {
		/* With no edge to show for the interrupt, there were two. */
		ddc_lose(f, l);
	} else if (!moved && l->now >= ddc_step_deadline(f)) {
		ddc_give_up(f, l);
	} else {
		if (moved && f->probes)
			f->probes--;
		if (moved && !f->probes)
			f->last_stepped = l->now;
		ddc_decode(f, l);
	}
}

/* On coming to the bus, which may be in the middle of a transfer. */
static void ddc_join(struct ddc_follow *f, const struct ddc_look *l)
{
	ddc_wire_init(&f->wire, f->wire.model);
	ddc_take_levels(f, l);
	if (!f->wire.scl || !f->wire.sda)
		f->wire.state = DDC_WIRE_ASIDE;
	if (f->has_vclk)
		ddc_model_set_vclk(f->wire.model, ddc_is_high(l, DDC_VCLK));
	f->levels = l->levels;
	f->irq_owed = true;
	f->state = DDC_LISTENING;
}

static void ddc_follow_vclk(struct ddc_follow *f, const struct ddc_look *l)
{
	bool level = ddc_is_high(l, DDC_VCLK);

	ddc_model_set_vclk(f->wire.model, level);
	if (level && f->wire.scl)
		ddc_model_ddc1_clock(f->wire.model);
}

static void ddc_wait_until(struct ddc_follow *f, u64 now, u64 until, enum ddc_need need)
{
	f->need = now < until ? need : DDC_CAN_SLEEP;
	f->glance_until = now + DDC_GLANCE_NS;
	if (now < until && until < f->glance_until)
		f->glance_until = until;
}

static u64 ddc_patience(const struct ddc_follow *f, const struct ddc_look *l)
{
	if (l->visitor == DDC_WATCHER && ddc_follow_answered(f))
		return DDC_HOST_DEAD_NS;
	/* Waiting only holds up a host on our own CPU, such as the last one. */
	if (f->last_stepped > f->last_polled)
		return DDC_PROBE_NS;
	return DDC_PATIENCE_NS;
}

/* Works out the outputs from the state. */
static void ddc_conclude(struct ddc_follow *f, const struct ddc_look *l)
{
	u8 sda = ddc_wire_pulls_sda(&f->wire) ? BIT(DDC_SDA) : 0;

	f->glance_ns = DDC_BLINK_NS;
	switch (f->state) {
	case DDC_RESTING:
		break;
	case DDC_LISTENING:
		f->pulls = sda;
		f->due = DDC_NEVER;
		ddc_wait_until(f, l->now, f->last_edge + DDC_LINGER_NS, DDC_LINGER);
		break;
	case DDC_STARTED:
	case DDC_FOUND:
	case DDC_TRACKING:
		f->pulls = sda;
		f->glance_ns = f->pace.blind;
		ddc_wait_until(f, l->now, f->last_change + ddc_patience(f, l), DDC_MUST_POLL);
		break;
	case DDC_ANSWERING:
	case DDC_GRABBING:
		/* A grab comes first, and SDA only once the host is known to be held. */
		f->pulls = f->state == DDC_ANSWERING ? sda : f->pulls | BIT(DDC_SCL);
		f->need = DDC_MUST_POLL;
		f->glance_until = 0;
		break;
	case DDC_VERIFYING:
	case DDC_YIELDING:
	case DDC_FAILING:
		f->pulls = f->stretch ? sda | BIT(DDC_SCL) : sda;
		ddc_wait_until(f, l->now, f->due, DDC_CAN_SLEEP);
		break;
	case DDC_STEPPING:
		f->pulls = sda;
		f->due = ddc_step_deadline(f);
		ddc_wait_until(f, l->now, f->probes ? f->last_blind + DDC_PROBE_NS : 0,
			       DDC_MUST_POLL);
		break;
	}
}

/* A look at the lines. The caller has the model to itself. */
void ddc_follow_look(struct ddc_follow *f, const struct ddc_look *l)
{
	if (l->cause != DDC_POLLED || l->now - f->last_look > DDC_LINGER_NS)
		f->last_blind = l->now;

	switch (f->state) {
	case DDC_RESTING:
		if (l->now < f->due && l->visitor != DDC_WATCHER)
			return;
		ddc_join(f, l);
		break;
	case DDC_LISTENING:
		ddc_listen(f, l);
		break;
	case DDC_STARTED:
	case DDC_FOUND:
	case DDC_TRACKING:
		ddc_track(f, l);
		break;
	case DDC_ANSWERING:
		ddc_check_answer(f, l);
		break;
	case DDC_GRABBING:
		ddc_check_grab(f, l);
		break;
	case DDC_VERIFYING:
		ddc_verify(f, l);
		break;
	case DDC_YIELDING:
		ddc_yield(f, l);
		break;
	case DDC_STEPPING:
		ddc_step(f, l);
		break;
	case DDC_FAILING:
		ddc_take_levels(f, l);
		if (l->now >= f->due)
			f->state = DDC_LISTENING;
		break;
	}

	if ((l->levels ^ f->levels) & BIT(DDC_VCLK))
		ddc_follow_vclk(f, l);
	if (l->cause == DDC_SCL_IRQ)
		f->irq_owed = false;
	if (l->levels != f->levels)
		f->last_change = l->now;
	f->levels = l->levels;
	f->last_look = l->now;
	ddc_conclude(f, l);
}

/*
 * Most looks find nothing that concerns the model, and a clock pulse leaves no
 * time to lock it. Returns false if this one needs ddc_follow_look() instead.
 */
bool ddc_follow_glance(struct ddc_follow *f, const struct ddc_look *l)
{
	u8 changed = l->levels ^ f->levels;

	if (l->cause != DDC_POLLED || l->now >= f->glance_until)
		return false;

	if (f->state != DDC_TRACKING) {
		if (changed || l->now - f->last_look > f->glance_ns)
			return false;
	} else {
		if ((f->wire.scl && changed) || changed & BIT(DDC_VCLK))
			return false;
		if (l->now - f->last_look > f->glance_ns && !ddc_keeps_up(f, l->now))
			return false;
		if (changed & BIT(DDC_SCL))
			ddc_saw_rise(f, l);
		if (changed) {
			f->last_change = l->now;
			f->levels = l->levels;
		}
	}
	f->last_look = l->now;
	return true;
}

/* Polling is about to stop. Returns the interrupts that must be on before it does. */
enum ddc_trigger ddc_follow_sleep(struct ddc_follow *f)
{
	switch (f->state) {
	case DDC_RESTING:
		return DDC_NO_IRQS;
	case DDC_STARTED:
	case DDC_FOUND:
	case DDC_TRACKING:
	case DDC_ANSWERING:
		f->probes = DDC_PROBES;
		f->glance_until = 0;
		ddc_enter(f, DDC_STEPPING, ddc_step_deadline(f));
		return DDC_SCL_BOTH;
	case DDC_STEPPING:
		return DDC_SCL_BOTH;
	default:
		/* Rising edges alone say "too late". DDC1 must let go of SDA at a falling one. */
		return f->wire.model->ddc1_low ? DDC_SCL_BOTH : DDC_SCL_RISING;
	}
}

/* Lets go of both lines, and stores nothing. The caller has the model to itself. */
void ddc_follow_rest(struct ddc_follow *f, u64 until)
{
	f->lost_transfers += ddc_follow_answered(f) && ddc_wire_engaged(&f->wire);
	/* DDC1 would otherwise keep SDA down with nothing left to release it. */
	f->wire.model->ddc1_low = false;
	ddc_wire_lose(&f->wire);
	f->stake = DDC_UNANSWERED;
	f->pulls = 0;
	f->need = DDC_CAN_SLEEP;
	f->glance_until = 0;
	ddc_enter(f, DDC_RESTING, until);
}
