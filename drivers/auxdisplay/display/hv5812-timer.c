// SPDX-License-Identifier: GPL-2.0
#include <linux/sched.h>

#include "../../compat.h"
#include "hv5812-display.h"

/* How late the thread may be before the timer goes dark for it, and how often it does so. */
#define HV5812_GRACE_NS (500 * NSEC_PER_USEC)

static enum hrtimer_restart hv5812_timer_blank(struct hv5812_timer *timer)
{
	gpiod_set_value(timer->out->blank, 1);
	timer->dark_since = ktime_get();
	/* This publishes @dark_since, and pairs with the acquire in hv5812_pulse(). */
	smp_store_release(&timer->state, HV5812_TIMER_IDLE);
	wake_up_process(timer->waiter);
	return HRTIMER_NORESTART;
}

static enum hrtimer_restart hv5812_timer_light(struct hv5812_timer *timer)
{
	ktime_t until;

	gpiod_set_value(timer->out->blank, 0);
	until = min(ktime_add_ns(ktime_get(), timer->pulse_ns), timer->pulse_end);
	if (timer->pulse_ns < HV5812_SHORT_ON_NS) {
		while (ktime_before(ktime_get(), until))
			cpu_relax();
		return hv5812_timer_blank(timer);
	}
	hrtimer_set_expires(&timer->hrtimer, until);
	WRITE_ONCE(timer->state, HV5812_TIMER_BLANK);
	return HRTIMER_RESTART;
}

/* The timer repeats, since the thread may get as far as lighting the grid and be held up again. */
static enum hrtimer_restart hv5812_timer_go_dark(struct hv5812_timer *timer)
{
	struct hv5812_output *out = timer->out;

	if (out->ops->write_atomic) {
		guard(raw_spinlock)(&out->latch_lock);
		hv5812_write_atomic(out, timer->dark);
	} else {
		gpiod_set_value(out->blank, 1);
	}
	timer->state = HV5812_TIMER_EXPIRED;
	hrtimer_forward_now(&timer->hrtimer, HV5812_GRACE_NS);
	return HRTIMER_RESTART;
}

static enum hrtimer_restart hv5812_timer_expired(struct hrtimer *hrtimer)
{
	struct hv5812_timer *timer = container_of(hrtimer, struct hv5812_timer, hrtimer);

	switch (timer->state) {
	case HV5812_TIMER_LIGHT:
		return hv5812_timer_light(timer);
	case HV5812_TIMER_BLANK:
		return hv5812_timer_blank(timer);
	default:
		return hv5812_timer_go_dark(timer);
	}
}

static void hv5812_timer_start(struct hv5812_timer *timer, enum hv5812_timer_state state,
			       ktime_t at)
{
	timer->state = state;
	/* The timer is pinned, or it could move to a CPU that keeps its interrupts off. */
	hrtimer_start(&timer->hrtimer, at, HRTIMER_MODE_ABS_PINNED_HARD);
}

/* Lifts BLANKING at @from for @ns, but not beyond @end, and sleeps until that is over. */
void hv5812_pulse(struct hv5812_timer *timer, ktime_t from, u32 ns, ktime_t end)
{
	timer->waiter = current;
	timer->pulse_ns = ns;
	timer->pulse_end = end;
	hv5812_timer_start(timer, HV5812_TIMER_LIGHT, from);
	for (;;) {
		set_current_state(TASK_IDLE);
		/* This pairs with the release in hv5812_timer_blank(). */
		if (smp_load_acquire(&timer->state) == HV5812_TIMER_IDLE)
			break;
		schedule();
	}
	__set_current_state(TASK_RUNNING);
}

/* The thread is about to light a grid, and means to be dark again after @ns. */
void hv5812_guard(struct hv5812_timer *timer, u32 ns, const struct hv5812_frame *dark)
{
	struct hv5812_output *out = timer->out;

	if (!out->wiring->num_grids || out->bus->locked_while_lit)
		return;
	out->guarded = true;
	timer->dark = dark;
	hv5812_timer_start(timer, HV5812_TIMER_GUARD,
			   ktime_add_ns(ktime_get(), ns + HV5812_GRACE_NS));
}

void hv5812_unguard(struct hv5812_timer *timer)
{
	struct hv5812_output *out = timer->out;

	hrtimer_cancel(&timer->hrtimer);
	if (timer->state == HV5812_TIMER_EXPIRED) {
		out->latch_known = false;
		if (!out->ops->write_atomic) {
			/* The thread may have moved the line after the timer did. */
			gpiod_set_value(out->blank, 1);
			out->blanked = true;
		}
	}
	timer->state = HV5812_TIMER_IDLE;
	out->guarded = false;
}

void hv5812_timer_init(struct hv5812_timer *timer, struct hv5812_output *out)
{
	timer->out = out;
	hrtimer_setup(&timer->hrtimer, hv5812_timer_expired, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_PINNED_HARD);

	out->bus->locked_while_lit = out->wiring->num_grids && !out->ops->write_atomic &&
				     !hv5812_blank_is_atomic(out);
	if (out->bus->locked_while_lit)
		dev_warn(out->wiring->dev, "a grid stays lit whenever the scan is late: wire BLANKING to a GPIO that does not sleep, as blank-gpios\n");
}
