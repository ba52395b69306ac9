// SPDX-License-Identifier: GPL-2.0
/* The thread that shows the wanted picture: once if it is static, else grid by grid. */
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "hv5812.h"

/* Waking up takes about this long, so shorter waits spin. */
#define HV5812_SPIN_NS		(8 * NSEC_PER_USEC)
/* An on-time this short would be swamped by the jitter of a wake-up. */
#define HV5812_SHORT_ON_NS	(30 * NSEC_PER_USEC)
#define HV5812_MIN_SLOT_US	100
#define HV5812_RETRY_MS		100
#define HV5812_MAX_RETRY_MS	(60 * MSEC_PER_SEC)

/* Equal steps of CIE 1976 lightness, in thousandths of full luminance. */
static const u16 hv5812_duty[HV5812_MAX_BRIGHTNESS + 1] = {
	0, 7, 15, 27, 44, 68, 98, 137, 184, 242, 310, 390, 483, 589, 710, 847, HV5812_FULL_DUTY
};

static unsigned int hv5812_num_slots(const struct hv5812 *hv)
{
	return hv->wiring.num_grids ?: 1;
}

bool hv5812_timing_fits(const struct hv5812 *hv, u32 refresh_hz, u32 blank_us)
{
	u32 slot_us = USEC_PER_SEC / (refresh_hz * hv5812_num_slots(hv));

	return slot_us >= max_t(u32, HV5812_MIN_SLOT_US, 2 * blank_us);
}

/* Call with the lock held, after changing the wanted picture. */
void hv5812_changed(struct hv5812 *hv)
{
	lockdep_assert_held(&hv->lock);
	hv->wanted_serial++;
	wake_up_process(hv->thread);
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

static void hv5812_draw_digit(const struct hv5812 *hv, unsigned int i, struct hv5812_frame *frame,
			      bool lit)
{
	unsigned long cell = hv->shown.cells[i];
	unsigned int segment;

	for_each_set_bit(segment, &cell, HV5812_MAX_SEGMENTS)
		__assign_bit(hv->wiring.digits[i].channels[segment], frame->bits, lit);
}

/* Fills the slots. Returns whether the display has anything lit. */
static bool hv5812_render(struct hv5812 *hv)
{
	const struct hv5812_wiring *w = &hv->wiring;
	const struct hv5812_picture *p = &hv->shown;
	bool lit = false;

	for (unsigned int slot = 0; slot < hv5812_num_slots(hv); slot++) {
		bitmap_or(hv->slots[slot].bits, p->leds.bits, p->icons[slot].bits,
			  HV5812_MAX_CHANNELS);
		if (w->num_grids)
			__set_bit(w->grids[slot], hv->slots[slot].bits);
		lit |= !bitmap_empty(p->icons[slot].bits, HV5812_MAX_CHANNELS);
	}
	for (unsigned int i = 0; i < w->num_digits; i++) {
		hv5812_draw_digit(hv, i, &hv->slots[w->digits[i].grid], true);
		lit |= !!p->cells[i];
	}
	return lit && p->brightness;
}

static void hv5812_wait_until(ktime_t deadline, u32 spin_ns)
{
	/* Changes wake the thread at any time; they wait for the next pass. */
	while (ktime_sub(deadline, ktime_get()) > spin_ns) {
		set_current_state(TASK_IDLE);
		schedule_hrtimeout(&deadline, HRTIMER_MODE_ABS_HARD);
	}
	while (ktime_before(ktime_get(), deadline))
		cpu_relax();
}

/* The lowest trim above @level among the digits of @slot, or 0 if there is none. */
static unsigned int hv5812_next_trim(const struct hv5812 *hv, unsigned int slot, unsigned int level)
{
	unsigned int next = 0;

	for (unsigned int i = 0; i < hv->wiring.num_digits; i++)
		if (hv->wiring.digits[i].grid == slot && hv->shown.trim[i] > level)
			next = min_not_zero(next, (unsigned int)hv->shown.trim[i]);
	return next;
}

static int hv5812_show_slot(struct hv5812 *hv, unsigned int slot, ktime_t start, u32 slot_ns)
{
	const struct hv5812_picture *p = &hv->shown;
	u32 blank_ns = hv->wiring.num_grids ? p->blank_us * NSEC_PER_USEC : 0;
	u32 duty = hv->pwm ? HV5812_FULL_DUTY : hv5812_duty[p->brightness];
	u32 on_ns = div_u64((u64)(slot_ns - blank_ns) * duty, HV5812_FULL_DUTY);
	unsigned int level = hv5812_next_trim(hv, slot, 0) ?: HV5812_FULL_TRIM;
	struct hv5812_frame frame = hv->slots[slot];
	bool by_pin = hv5812_can_blank(hv);
	ktime_t dark_until, lit_at;
	int ret;

	/* The tube is dark on entry. After a late wake-up it still gets its whole blank time. */
	hv5812_wait_until(start, HV5812_SPIN_NS);
	dark_until = ktime_add_ns(max(start, hv->dark_since), blank_ns);
	ret = by_pin ? hv5812_latch(hv, &frame) : 0;
	if (ret)
		return ret;
	hv5812_wait_until(dark_until, HV5812_SPIN_NS);
	ret = by_pin ? hv5812_set_blank(hv, false) : hv5812_latch(hv, &frame);
	lit_at = ktime_get();

	/* Digits that share the slot go out one by one, as their trims run out. */
	while (!ret) {
		u32 ns = on_ns / HV5812_FULL_TRIM * level;
		unsigned int next = hv5812_next_trim(hv, slot, level);

		hv5812_wait_until(min(ktime_add_ns(lit_at, ns), ktime_add_ns(start, slot_ns)),
				  ns < HV5812_SHORT_ON_NS ? HV5812_SHORT_ON_NS : HV5812_SPIN_NS);
		if (!next)
			break;
		for (unsigned int i = 0; i < hv->wiring.num_digits; i++)
			if (hv->wiring.digits[i].grid == slot && p->trim[i] == level)
				hv5812_draw_digit(hv, i, &frame, false);
		ret = hv5812_latch(hv, &frame);
		level = next;
	}

	ret = ret ?: by_pin ? hv5812_set_blank(hv, true) : hv5812_latch(hv, &p->leds);
	hv->dark_since = ktime_get();
	return ret;
}

/* One pass over the grids, from *@start, which it moves on to the next pass. */
static int hv5812_scan(struct hv5812 *hv, ktime_t *start)
{
	u32 slot_ns = NSEC_PER_SEC / (hv->shown.refresh_hz * hv5812_num_slots(hv));
	int ret = 0;

	for (unsigned int slot = 0; slot < hv5812_num_slots(hv) && !ret; slot++) {
		ktime_t now = ktime_get();

		/*
		 * Catching up would starve this grid. And a transport that is too
		 * slow for the rate must not make a real-time thread spin.
		 */
		if (ktime_sub(now, *start) > slot_ns / 2) {
			WRITE_ONCE(hv->overruns, hv->overruns + 1);
			*start = ktime_add_ns(now, slot_ns / 2);
		}
		ret = hv5812_show_slot(hv, slot, *start, slot_ns);
		*start = ktime_add_ns(*start, slot_ns);
	}
	return ret;
}

/* Whether the picture needs the scan, for its grids or to dim it. */
static bool hv5812_needs_scan(const struct hv5812 *hv)
{
	if (hv->wiring.num_grids || (!hv->pwm && hv->shown.brightness < HV5812_MAX_BRIGHTNESS))
		return true;
	return memchr_inv(hv->shown.trim, HV5812_FULL_TRIM, hv->wiring.num_digits);
}

/* Takes up a new picture. Returns 1 if it needs scanning, 0 if not, or an error. */
static int hv5812_begin(struct hv5812 *hv)
{
	bool lit = hv5812_render(hv);
	bool scan = lit && hv5812_needs_scan(hv);
	int ret = 0;

	if (!scan)
		ret = hv5812_latch(hv, lit ? &hv->slots[0] : &hv->shown.leds);
	return ret ?: hv5812_set_blank(hv, scan && hv5812_can_blank(hv)) ?:
	       hv5812_set_pwm(hv, hv5812_duty[hv->shown.brightness]) ?: scan;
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

int hv5812_scan_thread(void *data)
{
	struct hv5812 *hv = data;
	unsigned long serial = 0;
	ktime_t start = 0;
	int state = 0;	/* as hv5812_begin() returns */

	while (!kthread_should_stop()) {
		long timeout = MAX_SCHEDULE_TIMEOUT;
		bool fresh;

		if (kthread_should_park()) {
			kthread_parkme();
			state = 0;
			continue;
		}

		fresh = hv5812_take_picture(hv, &serial);
		if (fresh) {
			if (state <= 0)
				start = ktime_get();
			state = (hv->failed ? hv5812_power_up(hv) : 0) ?: hv5812_begin(hv);
		}
		if (state > 0)
			state = hv5812_scan(hv, &start) ?: 1;
		if (state < 0)
			timeout = hv5812_fail(hv, state);
		else
			hv->failed = false;
		if (fresh)
			hv5812_report_shown(hv, serial, min(state, 0));
		if (state > 0)
			continue;

		set_current_state(TASK_IDLE);
		if (serial == READ_ONCE(hv->wanted_serial) && !kthread_should_stop() &&
		    !kthread_should_park())
			schedule_timeout(timeout);
		__set_current_state(TASK_RUNNING);
	}
	return 0;
}
