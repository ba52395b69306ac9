// SPDX-License-Identifier: GPL-2.0
/* Shares the CPU among the ports, and between them and everything else. */
#include <linux/minmax.h>

#include "ddc-visit.h"

/* A brief visit plans to end by this, and waits no longer than that for a START. */
#define DDC_SLICE_NS		(105 * DDC_US)
#define DDC_BRIEF_LINGER_NS	(120 * DDC_US)
#define DDC_PATIENT_LINGER_NS	(10 * DDC_MS)
/* The watcher leaves a quiet bus after this, a busy one at a STOP after that, and any at last. */
#define DDC_STINT_NS		(40 * DDC_MS)
#define DDC_BUSY_STINT_NS	(100 * DDC_MS)
#define DDC_LONGEST_NS		(250 * DDC_MS)
/* Any visit overstays for a host that pauses in both phases of a bit. */
#define DDC_OVERSTAY_NS		(2 * DDC_PATIENCE_NS)

#define DDC_YIELD_NS		(10 * DDC_US)
#define DDC_THROTTLE_NS		(250 * DDC_US)
/* About what an interrupt costs before and after its handler. */
#define DDC_IRQ_COST_NS		(3 * DDC_US)
/* Above the first debt a host is slowed down, and above the others noise is shut out. */
#define DDC_THROTTLE_DEBT_NS	(20 * DDC_MS)
#define DDC_STORM_DEBT_NS	(40 * DDC_MS)
#define DDC_LONG_STORM_DEBT_NS	(200 * DDC_MS)
#define DDC_REST_NS		(200 * DDC_MS)

static void ddc_seat_drive(struct ddc_seat *s)
{
	u8 pulls = s->follow.pulls, changed = pulls ^ s->pulled;

	/* In this order, SDA never moves while we could have kept SCL low. */
	if (changed & pulls & BIT(DDC_SCL))
		ddc_io_pull(s, DDC_SCL, true);
	if (changed & BIT(DDC_SDA))
		ddc_io_pull(s, DDC_SDA, pulls & BIT(DDC_SDA));
	if (changed & ~pulls & BIT(DDC_SCL))
		ddc_io_pull(s, DDC_SCL, false);
	s->pulled = pulls;
}

/* Through gpiolib two transfers at once leave no margin, so they take turns while they can. */
static bool ddc_seat_must_wait(const struct ddc_round *r, const struct ddc_seat *s, u64 now)
{
	for (const struct ddc_seat *other = r->first; other; other = other->next) {
		const struct ddc_follow *f = &other->follow;

		if (other == s || !other->costly || !f->stretch)
			continue;
		if (f->need == DDC_MUST_POLL)
			return true;
		if (f->state == DDC_YIELDING && f->due <= now && f->last_edge < s->follow.last_edge)
			return true;
	}
	return false;
}

static void ddc_seat_think(const struct ddc_round *r, struct ddc_seat *s, struct ddc_look *l)
{
	struct ddc_follow *f = &s->follow;
	bool was_paused = ddc_follow_paused(f);

	l->must_wait = was_paused && f->stretch && l->visitor == DDC_BRIEF &&
		       ddc_seat_must_wait(r, s, l->now);
	l->hold_ns = s->debt > DDC_THROTTLE_DEBT_NS ? DDC_THROTTLE_NS : DDC_YIELD_NS;
	ddc_io_lock_model(s, ddc_follow_storing(f, l->levels));
	ddc_follow_look(f, l);
	ddc_io_unlock_model(s);
	ddc_seat_drive(s);

	s->cause = DDC_POLLED;
	s->busy |= f->need != DDC_CAN_SLEEP;
	/* Once one port waits for the visit to end, all should at their next chance. */
	if (!was_paused && ddc_follow_paused(f))
		l->leave_by = 0;
}

/* Returns whether the port should be looked at again, before any other. */
static bool ddc_seat_look(struct ddc_round *r, struct ddc_seat *s, struct ddc_look *l)
{
	bool held;

	l->levels = ddc_io_levels(s, r->number);
	l->now = ddc_io_now();
	l->cause = s->cause;
	if (ddc_follow_glance(&s->follow, l))
		return false;

	held = s->pulled & BIT(DDC_SCL);
	ddc_seat_think(r, s, l);
	/* A host that has waited for SCL begins its clock pulse at once. */
	if (held && !(s->pulled & BIT(DDC_SCL)))
		return s->costly;
	return s->costly && ddc_follow_hurried(&s->follow);
}

/* Looks at the ports that need it, and at one of the others. Returns the greatest need. */
static enum ddc_need ddc_visit_round(struct ddc_round *r, struct ddc_look *l, unsigned int *turn)
{
	enum ddc_need need = DDC_CAN_SLEEP;
	unsigned int asleep = 0;

	r->number++;
	for (struct ddc_seat *s = r->first; s; s = s->next) {
		if (s->follow.need == DDC_CAN_SLEEP && !s->busy && asleep++ != *turn)
			continue;
		while (ddc_seat_look(r, s, l))
			;
		need = max(need, s->follow.need);
	}
	if (++*turn >= asleep)
		*turn = 0;
	return need;
}

/* Returns whether an interrupt had to change, which can lose an edge and so needs another look. */
static bool ddc_visit_arm(struct ddc_round *r)
{
	bool changed = false;

	for (struct ddc_seat *s = r->first; s; s = s->next) {
		enum ddc_trigger trigger = ddc_follow_sleep(&s->follow);

		if (trigger == s->trigger)
			continue;
		ddc_io_trigger(s, trigger);
		s->trigger = trigger;
		s->cause = DDC_REARMED;
		s->busy = true;
		changed = true;
	}
	return changed;
}

static void ddc_seat_rest(struct ddc_seat *s, u64 until)
{
	ddc_io_lock_model(s, false);
	ddc_follow_rest(&s->follow, until);
	ddc_io_unlock_model(s);
	ddc_seat_drive(s);
	if (s->trigger != DDC_NO_IRQS)
		ddc_io_trigger(s, DDC_NO_IRQS);
	s->trigger = DDC_NO_IRQS;
}

/* Holding SCL slows a host down, but noise must be shut out for a while. */
static void ddc_seat_charge(struct ddc_seat *s, bool brief, u64 entered, u64 now)
{
	u64 limit = brief ? DDC_STORM_DEBT_NS : DDC_LONG_STORM_DEBT_NS;
	struct ddc_follow *f = &s->follow;

	/* More than a visit can last is time that a hypervisor took, not the bus. */
	s->debt += min_t(u64, now - entered, brief ? DDC_OVERSTAY_NS : limit / 2) + DDC_IRQ_COST_NS;
	s->debt -= min(s->debt, (now - s->debt_time) / 2);
	s->debt_time = now;

	/* What keeps to the protocol is a host, and no storm. */
	if (f->last_stepped >= entered || (ddc_follow_answered(f) && f->last_change >= entered))
		s->debt = min_t(u64, s->debt, DDC_THROTTLE_DEBT_NS + DDC_MS);
	if (s->debt < limit || f->state == DDC_FAILING)
		return;

	ddc_seat_rest(s, now + DDC_REST_NS);
	s->debt = limit * 3 / 4;
	s->debt_time = f->due;
	s->storms++;
}

static void ddc_visit_end(struct ddc_round *r, const struct ddc_look *l, u64 entered)
{
	for (struct ddc_seat *s = r->first; s; s = s->next) {
		struct ddc_follow *f = &s->follow;

		if (s->busy && l->visitor != DDC_WATCHER && f->state != DDC_RESTING)
			ddc_seat_charge(s, f->stretch && !r->watched, entered, l->now);
		/* However long the other ports took, the rest of the system gets a turn. */
		if (ddc_follow_paused(f) && f->stretch && f->due < l->now)
			f->due = l->now + DDC_YIELD_NS;
		s->busy = false;
		s->cause = DDC_WOKEN;
	}
}

/* A port that may not hold SCL cannot be left in the middle of a transfer. */
static bool ddc_visit_pinned(const struct ddc_round *r)
{
	for (const struct ddc_seat *s = r->first; s; s = s->next)
		if (!s->follow.stretch && s->follow.need != DDC_CAN_SLEEP)
			return true;
	return false;
}

/* A visit for an interrupt or a timer of @s. Interrupts have been off since @start. */
void ddc_visit_wake(struct ddc_round *r, struct ddc_seat *s, enum ddc_cause cause, u64 start)
{
	struct ddc_look l = { .visitor = DDC_BRIEF };
	u64 entered = ddc_io_now(), linger_by, limit;
	unsigned int turn = 0;
	enum ddc_need need;

	/* One interrupt of a GPIO chip can bring several of ours, with no break between. */
	if (cause != DDC_TIMER && start < r->last_end + DDC_IRQ_COST_NS)
		start = min(start, r->last_start);
	l.leave_by = start + DDC_SLICE_NS;
	linger_by = start + DDC_BRIEF_LINGER_NS;
	limit = max(l.leave_by, entered) + DDC_OVERSTAY_NS;
	s->cause = cause;
	s->busy = true;

	do {
		if (l.visitor == DDC_BRIEF && (r->watched || !s->follow.stretch ||
					       ddc_visit_pinned(r))) {
			l.visitor = DDC_PATIENT;
			if (l.leave_by)
				l.leave_by = entered + DDC_LONGEST_NS;
			linger_by = entered + DDC_PATIENT_LINGER_NS;
			limit = entered + DDC_LONGEST_NS + DDC_OVERSTAY_NS;
		}
		need = ddc_visit_round(r, &l, &turn);
		if (need == DDC_LINGER && (l.now >= linger_by || !l.leave_by))
			need = DDC_CAN_SLEEP;
	} while ((need != DDC_CAN_SLEEP && l.now < limit) || ddc_visit_arm(r));

	ddc_visit_end(r, &l, entered);
	r->last_start = start;
	r->last_end = ddc_io_now();
}

/* Not while a port waits for an interrupt, which the watcher would keep from it. */
bool ddc_visit_may_watch(const struct ddc_round *r)
{
	for (const struct ddc_seat *s = r->first; s; s = s->next)
		if (s->follow.state == DDC_VERIFYING)
			return false;
	return r->first;
}

/* Whether this is as good a moment as any to let interrupts in. */
static bool ddc_visit_can_breathe(const struct ddc_round *r, u64 now, u64 start)
{
	if (now - start >= DDC_LONGEST_NS)
		return true;

	for (const struct ddc_seat *s = r->first; s; s = s->next) {
		const struct ddc_follow *f = &s->follow;

		/* One transfer is often followed by another, and a DDC1 bit by the next. */
		if (now - f->last_change > DDC_PATIENCE_NS)
			continue;
		if (now - start < DDC_BUSY_STINT_NS || f->wire.state != DDC_WIRE_IDLE)
			return false;
		if (f->wire.model->mode == DDC_TRANSMIT_ONLY && f->last_change != f->last_look)
			return false;
	}
	return true;
}

/* One stint of the watcher. Interrupts have been off since @start. */
void ddc_visit_watch(struct ddc_round *r, u64 start)
{
	struct ddc_look l = { .visitor = DDC_WATCHER, .leave_by = start + DDC_LONGEST_NS };
	u64 limit = l.leave_by + DDC_OVERSTAY_NS;
	unsigned int turn = 0;
	bool stay;

	do {
		if (ddc_visit_round(r, &l, &turn) == DDC_MUST_POLL)
			stay = l.now < limit;
		else if (l.now - start < DDC_STINT_NS && !ddc_io_cpu_wanted())
			stay = true;
		else
			stay = !ddc_visit_can_breathe(r, l.now, start);
	} while (stay || ddc_visit_arm(r));

	ddc_visit_end(r, &l, start);
}

/* @s joins the bus at its first look, which the caller brings about. */
void ddc_visit_add(struct ddc_round *r, struct ddc_seat *s)
{
	s->follow.due = 0;
	s->debt = 0;
	s->debt_time = ddc_io_now();
	s->next = r->first;
	r->first = s;
}

void ddc_visit_remove(struct ddc_round *r, struct ddc_seat *s)
{
	struct ddc_seat **link = &r->first;

	while (*link != s)
		link = &(*link)->next;
	*link = s->next;
	ddc_seat_rest(s, DDC_NEVER);
}
