// SPDX-License-Identifier: GPL-2.0
#include <linux/cpumask.h>
#include <linux/kthread.h>
#include <linux/sched.h>
#include <linux/sched/isolation.h>

#include "hv5812-display.h"

#define HV5812_RETRY_MS		100
#define HV5812_MAX_RETRY_MS	(60 * MSEC_PER_SEC)
/* How long a blank display keeps its filament on. Blinking must not cycle that. */
#define HV5812_REST		(2 * HZ)
#define HV5812_BLINK_REST	(60 * HZ)

/* Whether a lit picture needs the scan, for its grids or to dim it. */
static bool hv5812_needs_scan(const struct hv5812_slots *slots)
{
	if (slots->wiring->num_grids || slots->trimmed)
		return true;
	return !slots->out->pwm && slots->shown.brightness < HV5812_MAX_BRIGHTNESS;
}

static int hv5812_set_outputs(struct hv5812_slots *slots, enum hv5812_scan_state state)
{
	bool by_pin = state == HV5812_SCANNING && hv5812_blanks_by_pin(slots);
	int ret = 0;

	if (state == HV5812_STATIC)
		ret = hv5812_latch(slots->out, &slots->frames[0]);
	else if (!by_pin)
		ret = hv5812_latch(slots->out, &slots->shown.leds);
	if (ret)
		return ret;

	ret = hv5812_set_blank(slots->out, by_pin);
	if (ret)
		return ret;
	return hv5812_set_pwm(slots->out, hv5812_duty[slots->shown.brightness]);
}

/* Begins to show a picture that has just been taken. */
static int hv5812_begin(struct hv5812_scan *scan)
{
	enum hv5812_scan_state state = HV5812_BLANK;
	struct hv5812_slots *slots = &scan->slots;
	int ret;

	if (scan->state == HV5812_FAILED) {
		ret = hv5812_power_up(scan->power);
		if (ret)
			return ret;
	}

	if (hv5812_render(slots))
		state = hv5812_needs_scan(slots) ? HV5812_SCANNING : HV5812_STATIC;
	ret = hv5812_set_outputs(slots, state);
	if (!ret && state != HV5812_BLANK)
		ret = hv5812_set_supply(&scan->power->filament, true);
	if (ret)
		return ret;

	if (state != scan->state) {
		scan->start = ktime_get();
		scan->rest_at = jiffies + (slots->shown.blinking ? HV5812_BLINK_REST : HV5812_REST);
	}
	scan->state = state;
	return 0;
}

/*
 * Switches off the filament of a display that has been blank for a while, or
 * returns how long to sleep until then. VPP stays on, because the data sheet
 * does not let it fall below VDD while the chip is in operation.
 */
static long hv5812_rest(struct hv5812_scan *scan)
{
	long left = scan->rest_at - jiffies;

	if (!scan->slots.wiring->has_display || !scan->power->filament.on)
		return MAX_SCHEDULE_TIMEOUT;
	if (left > 0 && left <= HV5812_BLINK_REST)
		return left;
	hv5812_set_supply(&scan->power->filament, false);
	return MAX_SCHEDULE_TIMEOUT;
}

static void hv5812_fail(struct hv5812_scan *scan, int error)
{
	if (scan->state == HV5812_FAILED)
		return;
	WRITE_ONCE(scan->errors, scan->errors + 1);
	dev_err_ratelimited(scan->dev, "transfer failed (%pe): dark until the next change\n",
			    ERR_PTR(error));
	scan->state = HV5812_FAILED;
	scan->retry_ms = 0;
}

/* Returns how long to sleep before the next try. */
static long hv5812_try_going_dark(struct hv5812_scan *scan)
{
	if (!hv5812_go_dark(scan->power))
		return MAX_SCHEDULE_TIMEOUT;
	/* The SPI core logs every failure, so a dead bus is tried less and less often. */
	scan->retry_ms = clamp_t(u32, 2 * scan->retry_ms, HV5812_RETRY_MS, HV5812_MAX_RETRY_MS);
	return msecs_to_jiffies(scan->retry_ms);
}

/*
 * The thread keeps off isolated CPUs, and if it can also off the last one. ddc-eeprom-gpio turns
 * interrupts off there for a whole transfer, which would leave a grid lit meanwhile.
 */
static void hv5812_choose_cpus(void)
{
	cpumask_var_t others;

	housekeeping_affine(current, HK_TYPE_DOMAIN);
	if (!alloc_cpumask_var(&others, GFP_KERNEL))
		return;
	cpumask_andnot(others, current->cpus_ptr, cpumask_of(cpumask_last(cpu_active_mask)));
	/* If no CPU is left, this fails and changes nothing. */
	set_cpus_allowed_ptr(current, others);
	free_cpumask_var(others);
}

static int hv5812_scan_thread(void *data)
{
	struct hv5812_scan *scan = data;
	unsigned long serial = 0;

	hv5812_choose_cpus();
	while (!kthread_should_stop()) {
		long timeout = MAX_SCHEDULE_TIMEOUT;
		bool changed;
		int ret = 0;

		if (kthread_should_park()) {
			kthread_parkme();
			continue;
		}

		/* A picture is taken only between passes, so half an update never shows. */
		changed = hv5812_take_picture(scan->wanted, &scan->slots.shown, &serial);
		if (changed)
			ret = hv5812_begin(scan);
		if (!ret && scan->state == HV5812_SCANNING)
			ret = hv5812_scan_pass(&scan->slots, &scan->start);
		if (ret)
			hv5812_fail(scan, ret);

		if (scan->state == HV5812_BLANK)
			timeout = hv5812_rest(scan);
		else if (scan->state == HV5812_FAILED)
			timeout = hv5812_try_going_dark(scan);
		if (changed)
			hv5812_report_shown(scan->wanted, serial, ret);
		if (scan->state == HV5812_SCANNING)
			continue;

		set_current_state(TASK_IDLE);
		if (serial == READ_ONCE(scan->wanted->serial) && !kthread_should_stop() &&
		    !kthread_should_park())
			schedule_timeout(timeout);
		__set_current_state(TASK_RUNNING);
	}
	return 0;
}

static void hv5812_redraw(struct hv5812_wanted *wanted)
{
	guard(raw_spinlock_irqsave)(&wanted->lock);
	hv5812_changed(wanted);
}

void hv5812_scan_suspend(struct hv5812_scan *scan)
{
	kthread_park(scan->wanted->thread);
	hv5812_power_down(scan->power);
}

void hv5812_scan_resume(struct hv5812_scan *scan)
{
	/* If this fails, the thread tries again. */
	scan->state = hv5812_power_up(scan->power) ? HV5812_FAILED : HV5812_STATIC;
	hv5812_redraw(scan->wanted);
	kthread_unpark(scan->wanted->thread);
}

static void hv5812_scan_stop(void *data)
{
	struct hv5812_scan *scan = data;

	kthread_stop(scan->wanted->thread);
	hrtimer_cancel(&scan->slots.timer.hrtimer);
	hv5812_power_down(scan->power);
}

/* Powers the chip up, and returns once the first picture is shown. */
int devm_hv5812_scan_start(struct hv5812_scan *scan, struct hv5812_wanted *wanted,
			   struct hv5812_power *power)
{
	struct hv5812_output *out = power->out;
	struct device *dev = out->wiring->dev;
	int ret;

	scan->dev = dev;
	scan->wanted = wanted;
	scan->power = power;
	scan->slots.wiring = out->wiring;
	scan->slots.out = out;
	hv5812_timer_init(&scan->slots.timer, out);

	wanted->thread = kthread_run(hv5812_scan_thread, scan, "hv5812/%s", dev_name(dev));
	if (IS_ERR(wanted->thread))
		return PTR_ERR(wanted->thread);
	/* Any jitter in the scan shows as flicker. */
	sched_set_fifo(wanted->thread);

	ret = devm_add_action_or_reset(dev, hv5812_scan_stop, scan);
	if (ret)
		return ret;

	/* The thread touches nothing until the first change. */
	ret = hv5812_power_up(power);
	if (ret)
		return dev_err_probe(dev, ret, "cannot power up the chip and clear its latch\n");
	hv5812_redraw(wanted);
	return hv5812_wait_shown(wanted, 0);
}
