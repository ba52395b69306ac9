// SPDX-License-Identifier: GPL-2.0
/* What an edge on SCL or SDA does to the follower, and what a missed one does. */
#include "ddc-edge.h"

/* Before our acknowledge, silence is an error to the host. After it, silence reads as data. */
void ddc_lose(struct ddc_follow *f, const struct ddc_look *l)
{
	struct ddc_wire *w = &f->wire;
	bool misled = f->stake == DDC_ORPHANED || (ddc_follow_answered(f) && ddc_wire_engaged(w));

	/* A further byte gets a NACK. Or we missed the STOP, where hosts ignore a time-out. */
	if (w->state == DDC_WIRE_RECEIVE && w->clocks <= 1 && w->model->page_filled) {
		ddc_model_stop(w->model, l->now);
		misled = false;
	}

	if (misled)
		f->lost_transfers++;
	else if (w->state != DDC_WIRE_ASIDE)
		f->missed_starts++;

	ddc_model_scl_fell(w->model);
	ddc_wire_lose(w);
	ddc_take_levels(f, l);
	f->stake = DDC_UNANSWERED;
	if (misled && f->stretch)
		ddc_enter(f, DDC_FAILING, l->now + DDC_FAIL_NS);
	else
		f->state = DDC_LISTENING;
}

/* A host that clocked on under our hold is out of step. All that is left is to count it. */
static void ddc_check_framing(struct ddc_follow *f, bool in_step)
{
	if (f->stake != DDC_STRETCHED || in_step)
		return;
	f->lost_transfers++;
	f->stake = DDC_ANSWERED;
}

void ddc_saw_stop(struct ddc_follow *f, const struct ddc_look *l)
{
	ddc_wire_sda(&f->wire, true, l->now);
	f->stake = DDC_UNANSWERED;
	f->state = DDC_LISTENING;
}

/* Whether any clock pulse since the last look is sure to show as a new interrupt. */
static bool ddc_has_witness(const struct ddc_follow *f, const struct ddc_look *l, u32 gap)
{
	if (l->visitor == DDC_WATCHER || l->cause == DDC_REARMED || l->cause == DDC_SCL_IRQ)
		return false;
	/* We left a transfer in full flow, where edges do come close together. */
	if (f->loses_edges && f->need != DDC_CAN_SLEEP && f->wire.state != DDC_WIRE_IDLE)
		return false;
	return !f->irq_owed || (l->cause != DDC_POLLED && gap > DDC_LATENCY_NS);
}

void ddc_saw_start(struct ddc_follow *f, const struct ddc_look *l)
{
	bool was_idle = f->wire.state == DDC_WIRE_IDLE;
	u32 gap = ddc_span(f->last_look, l->now);
	bool witnessed = gap > DDC_BLINK_NS && ddc_has_witness(f, l, gap);

	ddc_wire_sda(&f->wire, false, l->now);
	/* That was our own DDC1 output, or a repeated START that changes nothing here. */
	if (f->wire.state != DDC_WIRE_ADDRESS || f->state == DDC_STEPPING ||
	    (f->state != DDC_LISTENING && ddc_follow_answered(f)))
		return;

	if (f->stake != DDC_ORPHANED)
		f->stake = DDC_UNANSWERED;
	f->pace = (struct ddc_pace) { };
	f->state = DDC_STARTED;
	if (witnessed)
		f->state = DDC_FOUND;
	else if (was_idle)
		f->pace.late = gap;
	else
		f->pace.blind = gap;
}

static void ddc_saw_condition(struct ddc_follow *f, const struct ddc_look *l, bool sda)
{
	bool was_idle = f->wire.state == DDC_WIRE_IDLE;

	ddc_check_framing(f, f->wire.clocks == 1);
	if (sda)
		ddc_saw_stop(f, l);
	else
		ddc_saw_start(f, l);
	if (!was_idle || f->wire.state != DDC_WIRE_IDLE)
		f->last_edge = l->now;
}

/* The start of a low phase is the one moment when SCL can be taken without harm. */
static void ddc_plan_low_phase(struct ddc_follow *f, const struct ddc_look *l)
{
	/* A hold costs nothing while the host is keeping SCL low anyway. */
	u64 free_ns = min_t(u64, f->pace.low, DDC_MAX_YIELD_NS);
	bool time_is_up = l->now + f->pace.high + f->pace.low > l->leave_by;

	if (f->state == DDC_FOUND) {
		f->probes = f->stretch;
		ddc_enter(f, DDC_VERIFYING, l->now + (f->stretch ? DDC_VERIFY_NS : 0));
	} else if (f->state == DDC_STARTED && f->stretch && l->visitor == DDC_BRIEF) {
		/* This spoils the address of a host that cannot wait, rather than its data. */
		ddc_enter(f, DDC_YIELDING, l->now + DDC_SPOIL_NS);
	} else if (f->stretch && time_is_up) {
		ddc_enter(f, DDC_GRABBING, l->now + max_t(u64, free_ns, l->hold_ns));
	} else if (ddc_wire_pulls_sda(&f->wire) != !!(f->pulls & BIT(DDC_SDA))) {
		f->state = DDC_ANSWERING;
	} else {
		f->state = DDC_TRACKING;
	}
}

static void ddc_saw_fall(struct ddc_follow *f, const struct ddc_look *l)
{
	struct ddc_wire *w = &f->wire;
	bool addressed = w->state == DDC_WIRE_ADDRESS && w->clocks == DDC_DATA_CLOCKS;

	ddc_note_edge(f, l);
	if (addressed && f->state != DDC_STEPPING && !ddc_follow_answered(f) &&
	    !ddc_pace_settle(&f->pace)) {
		ddc_lose(f, l);
		return;
	}

	ddc_wire_fall(w, l->now);
	if (addressed && w->low && !ddc_follow_answered(f))
		f->stake = DDC_ANSWERED;

	if (!ddc_wire_engaged(w)) {
		f->state = DDC_LISTENING;
		ddc_check_framing(f, !w->clocks);
		if (f->stake == DDC_ORPHANED)
			ddc_lose(f, l);
	} else if (f->state != DDC_STEPPING) {
		ddc_plan_low_phase(f, l);
	}
}

void ddc_decode(struct ddc_follow *f, const struct ddc_look *l)
{
	bool scl = ddc_is_high(l, DDC_SCL), sda = ddc_is_high(l, DDC_SDA);

	if (scl && !f->wire.scl)
		ddc_saw_rise(f, l);
	else if (!scl && f->wire.scl)
		ddc_saw_fall(f, l);
	else if (scl && sda != f->wire.sda)
		ddc_saw_condition(f, l, sda);
}
