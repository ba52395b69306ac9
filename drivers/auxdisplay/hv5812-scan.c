// SPDX-License-Identifier: GPL-2.0
/* The thread that shows the wanted picture: once if it is static, else grid by grid. */
#include <linux/cpumask.h>
#include <linux/kthread.h>
#include <linux/sched.h>

#include "hv5812.h"

#define HV5812_RETRY_MS		100
#define HV5812_MAX_RETRY_MS	(60 * MSEC_PER_SEC)
/* Longer than any blink, which must not cycle the filament. */
#define HV5812_REST_MS		2000

enum hv5812_state { HV5812_STILL, HV5812_BLANK, HV5812_SCANNING };

/* Call with the lock held, after changing the wanted picture. */
void hv5812_changed(struct hv5812 *hv)
{
	lockdep_assert_held(&hv->lock);
	hv->wanted_serial++;
	wake_up_process(hv->thread);
}

void hv5812_set_brightness(struct hv5812 *hv, u32 brightness)
{
	guard(raw_spinlock_irqsave)(&hv->lock);
	hv->wanted.brightness = brightness;
	hv5812_changed(hv);
}

static bool hv5812_has_shown(struct hv5812 *hv, unsigned long serial)
{
	return (long)(READ_ONCE(hv->shown_serial) - serial) >= 0;
}

/* Waits until every change so far is on the tube, and returns how that went. */
int hv5812_wait_shown(struct hv5812 *hv)
{
	unsigned long serial = READ_ONCE(hv->wanted_serial);

	/* After a shutdown the thread never runs again. */
	if (!wait_event_timeout(hv->shown_wait, hv5812_has_shown(hv, serial), 5 * HZ))
		return -ETIMEDOUT;
	guard(raw_spinlock_irqsave)(&hv->lock);
	return hv->shown_error;
}

static void hv5812_report_shown(struct hv5812 *hv, unsigned long serial, int error)
{
	scoped_guard(raw_spinlock_irqsave, &hv->lock) {
		hv->shown_serial = serial;
		hv->shown_error = error;
	}
	wake_up_all(&hv->shown_wait);
}

/* Whether the picture needs the scan, for its grids or to dim it. */
static bool hv5812_needs_scan(const struct hv5812 *hv)
{
	if (hv->wiring.num_grids || (!hv->pwm && hv->shown.brightness < HV5812_MAX_BRIGHTNESS))
		return true;
	return hv->trimmed_slots;
}

/* Takes up a new picture. Returns the state for it, or an error. */
static int hv5812_begin(struct hv5812 *hv)
{
	bool lit = hv5812_render(hv);
	bool scan = lit && hv5812_needs_scan(hv), by_pin = scan && hv5812_blanks_by_pin(hv);
	int ret = 0;

	if (!by_pin)
		ret = hv5812_latch(hv, lit && !scan ? &hv->slots[0] : &hv->shown.leds);
	ret = ret ?: hv5812_set_blank(hv, by_pin) ?:
	      hv5812_set_pwm(hv, hv5812_duty[hv->shown.brightness]);
	if (!ret && (lit || !bitmap_empty(hv->shown.leds.bits, hv->channels)))
		ret = hv5812_wake_tube(hv, lit);
	if (ret)
		return ret;

	if (scan)
		return HV5812_SCANNING;
	return lit ? HV5812_STILL : HV5812_BLANK;
}

/* Returns how long to sleep before the supplies of a blank display are due to go off. */
static long hv5812_rest(struct hv5812 *hv, unsigned long due)
{
	long left = due - jiffies;

	if (!hv5812_can_rest(hv))
		return MAX_SCHEDULE_TIMEOUT;
	if (left > 0 && left <= msecs_to_jiffies(HV5812_REST_MS))
		return left;
	hv5812_rest_tube(hv);
	return MAX_SCHEDULE_TIMEOUT;
}

/* Returns how long to sleep before trying to go dark again. */
static long hv5812_fail(struct hv5812 *hv, int error)
{
	if (!hv->failed) {
		WRITE_ONCE(hv->errors, hv->errors + 1);
		dev_err_ratelimited(hv->dev, "transfer failed (%pe): dark until the next change\n",
				    ERR_PTR(error));
		hv->retry_ms = 0;
	}
	hv->failed = true;
	/* The SPI core logs every failure, so a dead bus is tried less and less often. */
	hv->retry_ms = clamp_t(u32, 2 * hv->retry_ms, HV5812_RETRY_MS, HV5812_MAX_RETRY_MS);
	return hv5812_go_dark(hv) ? msecs_to_jiffies(hv->retry_ms) : MAX_SCHEDULE_TIMEOUT;
}

/* Copying the picture only between passes is what keeps half an update off the tube. */
static bool hv5812_take_picture(struct hv5812 *hv, unsigned long *serial)
{
	guard(raw_spinlock_irqsave)(&hv->lock);
	if (*serial == hv->wanted_serial)
		return false;
	*serial = hv->wanted_serial;
	hv->shown = hv->wanted;
	return true;
}

/* That is where ddc-eeprom-gpio watches its bus, with interrupts off and timers held up. */
static void hv5812_avoid_last_cpu(void)
{
	cpumask_var_t others;

	if (!alloc_cpumask_var(&others, GFP_KERNEL))
		return;
	cpumask_andnot(others, cpu_possible_mask, cpumask_of(cpumask_last(cpu_active_mask)));
	/* With a single CPU this fails, and changes nothing. */
	set_cpus_allowed_ptr(current, others);
	free_cpumask_var(others);
}

int hv5812_scan_thread(void *data)
{
	struct hv5812 *hv = data;
	unsigned long serial = 0, rest_at = 0;
	int state = HV5812_STILL;	/* or an error */
	ktime_t start = 0;

	hv5812_avoid_last_cpu();
	while (!kthread_should_stop()) {
		long timeout = MAX_SCHEDULE_TIMEOUT;
		bool fresh;

		if (kthread_should_park()) {
			kthread_parkme();
			state = HV5812_STILL;
			continue;
		}

		fresh = hv5812_take_picture(hv, &serial);
		if (fresh) {
			int before = state;

			state = hv->failed ? hv5812_power_up(hv) : 0;
			if (!state)
				state = hv5812_begin(hv);
			if (before != HV5812_SCANNING)
				start = ktime_get();
			if (before != HV5812_BLANK)
				rest_at = jiffies + msecs_to_jiffies(HV5812_REST_MS);
		}
		if (state == HV5812_SCANNING)
			state = hv5812_scan(hv, &start) ?: HV5812_SCANNING;
		if (state == HV5812_BLANK)
			timeout = hv5812_rest(hv, rest_at);
		if (state < 0)
			timeout = hv5812_fail(hv, state);
		else
			hv->failed = false;
		if (fresh)
			hv5812_report_shown(hv, serial, min(state, 0));
		if (state == HV5812_SCANNING)
			continue;

		set_current_state(TASK_IDLE);
		if (serial == READ_ONCE(hv->wanted_serial) && !kthread_should_stop() &&
		    !kthread_should_park())
			schedule_timeout(timeout);
		__set_current_state(TASK_RUNNING);
	}
	return 0;
}
