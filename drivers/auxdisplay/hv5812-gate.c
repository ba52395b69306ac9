// SPDX-License-Identifier: GPL-2.0
/* The hard timer that ends a grid's on-time, however late the scan's thread is. */
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/sched.h>

#include "../compat.h"
#include "hv5812.h"

/* How late the thread may be before the timer goes dark for it, and how often it does so. */
#define HV5812_GRACE_NS (500 * NSEC_PER_USEC)

static enum hrtimer_restart hv5812_gate_close(struct hv5812 *hv)
{
	gpiod_set_value(hv->blank, 1);
	hv->dark_since = ktime_get();
	/* With @dark_since, for hv5812_pulse(). */
	smp_store_release(&hv->gate, HV5812_GATE_IDLE);
	wake_up_process(hv->thread);
	return HRTIMER_NORESTART;
}

static enum hrtimer_restart hv5812_gate_open(struct hv5812 *hv)
{
	ktime_t until;

	gpiod_set_value(hv->blank, 0);
	until = min(ktime_add_ns(ktime_get(), hv->pulse_ns), hv->pulse_end);
	if (hv->pulse_ns < HV5812_SHORT_ON_NS) {
		while (ktime_before(ktime_get(), until))
			cpu_relax();
		return hv5812_gate_close(hv);
	}
	hrtimer_set_expires(&hv->timer, until);
	WRITE_ONCE(hv->gate, HV5812_GATE_CLOSING);
	return HRTIMER_RESTART;
}

/* It repeats, since the thread may get as far as lighting the grid and be held up again. */
static enum hrtimer_restart hv5812_gate_trip(struct hv5812 *hv)
{
	if (hv->transport->write_atomic) {
		guard(raw_spinlock)(&hv->latch_lock);
		hv5812_write_atomic(hv, &hv->shown.leds);
	} else {
		gpiod_set_value(hv->blank, 1);
	}
	hv->gate = HV5812_GATE_TRIPPED;
	hrtimer_forward_now(&hv->timer, HV5812_GRACE_NS);
	return HRTIMER_RESTART;
}

static enum hrtimer_restart hv5812_gate_timer(struct hrtimer *timer)
{
	struct hv5812 *hv = container_of(timer, struct hv5812, timer);

	switch (hv->gate) {
	case HV5812_GATE_OPENING:
		return hv5812_gate_open(hv);
	case HV5812_GATE_CLOSING:
		return hv5812_gate_close(hv);
	default:
		return hv5812_gate_trip(hv);
	}
}

static void hv5812_gate_start(struct hv5812 *hv, enum hv5812_gate state, ktime_t at)
{
	hv->gate = state;
	/* Pinned, or it could move to a CPU that keeps its interrupts off. */
	hrtimer_start(&hv->timer, at, HRTIMER_MODE_ABS_PINNED_HARD);
}

/* Lifts BLANKING at @from for @ns, but not beyond @end, and sleeps until that is over. */
void hv5812_pulse(struct hv5812 *hv, ktime_t from, u32 ns, ktime_t end)
{
	hv->pulse_ns = ns;
	hv->pulse_end = end;
	hv5812_gate_start(hv, HV5812_GATE_OPENING, from);
	for (;;) {
		set_current_state(TASK_IDLE);
		/* See hv5812_gate_close(). */
		if (smp_load_acquire(&hv->gate) == HV5812_GATE_IDLE)
			break;
		schedule();
	}
	__set_current_state(TASK_RUNNING);
}

bool hv5812_can_guard(const struct hv5812 *hv)
{
	return hv->transport->write_atomic || hv5812_blank_is_atomic(hv);
}
EXPORT_SYMBOL_GPL(hv5812_can_guard);

/* The thread is about to light a grid, and means to be dark again by @deadline. */
void hv5812_guard(struct hv5812 *hv, ktime_t deadline)
{
	if (hv->wiring.num_grids && hv5812_can_guard(hv))
		hv5812_gate_start(hv, HV5812_GATE_GUARDING,
				  ktime_add_ns(deadline, HV5812_GRACE_NS));
}

void hv5812_unguard(struct hv5812 *hv)
{
	hrtimer_cancel(&hv->timer);
	if (hv->gate == HV5812_GATE_TRIPPED) {
		hv->latch_known = false;
		if (!hv->transport->write_atomic) {
			/* The thread may have moved the line after the timer did. */
			gpiod_set_value(hv->blank, 1);
			hv->blanked = true;
		}
	}
	hv->gate = HV5812_GATE_IDLE;
}

void hv5812_gate_init(struct hv5812 *hv)
{
	raw_spin_lock_init(&hv->latch_lock);
	hrtimer_setup(&hv->timer, hv5812_gate_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_PINNED_HARD);
	if (hv->wiring.num_grids && !hv5812_can_guard(hv))
		dev_warn(hv->dev, "a grid stays lit whenever the scan is late: wire BLANKING to a GPIO that does not sleep, as blank-gpios\n");
}
