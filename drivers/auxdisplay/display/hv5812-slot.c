// SPDX-License-Identifier: GPL-2.0
#include <linux/math64.h>
#include <linux/sched.h>

#include "hv5812-display.h"

/* Waking up takes about this long, so shorter waits spin. */
#define HV5812_SPIN_NS (8 * NSEC_PER_USEC)

/* Equal steps of CIE 1976 lightness, in thousandths of full luminance. */
const u16 hv5812_duty[HV5812_MAX_BRIGHTNESS + 1] = {
	0, 7, 15, 27, 44, 68, 98, 137, 184, 242, 310, 390, 483, 589, 710, 847, HV5812_FULL_DUTY
};

struct hv5812_slot {
	unsigned int index;
	ktime_t start;
	u32 length_ns;
	u32 blank_ns;
	u32 on_ns;	/* of a digit without trim */
};

static void hv5812_draw_digit(const struct hv5812_slots *slots, unsigned int i,
			      struct hv5812_frame *frame, bool lit)
{
	const struct hv5812_wiring *w = slots->wiring;
	unsigned long cell = slots->shown.cells[i] & ~w->digits[i].missing;
	unsigned int segment;

	for_each_set_bit(segment, &cell, w->segments + w->point)
		__assign_bit(w->digits[i].channels[segment], frame->bits, lit);
}

/* Fills the slots from the shown picture. Returns whether the display has anything lit. */
bool hv5812_render(struct hv5812_slots *slots)
{
	const struct hv5812_wiring *w = slots->wiring;
	const struct hv5812_picture *p = &slots->shown;
	bool lit = false;

	slots->used = 0;
	slots->trimmed = 0;
	for (unsigned int slot = 0; slot < hv5812_num_slots(w); slot++) {
		bitmap_or(slots->frames[slot].bits, p->leds.bits, p->icons[slot].bits,
			  HV5812_MAX_CHANNELS);
		if (w->num_grids)
			__set_bit(w->grids[slot], slots->frames[slot].bits);
		if (!bitmap_empty(p->icons[slot].bits, HV5812_MAX_CHANNELS)) {
			slots->used |= BIT(slot);
			lit = true;
		}
	}
	for (unsigned int i = 0; i < w->num_digits; i++) {
		const struct hv5812_digit *digit = &w->digits[i];
		const struct hv5812_icon *colon = &digit->colon;
		unsigned long *bits = slots->frames[colon->grid].bits;

		hv5812_draw_digit(slots, i, &slots->frames[digit->grid], true);
		slots->used |= BIT(digit->grid);
		if (p->trim[i] != HV5812_FULL_TRIM)
			slots->trimmed |= BIT(digit->grid);
		lit |= !!p->cells[i];
		if (!(p->cells[i] & BIT(w->segments + 1)))
			continue;
		bitmap_or(bits, bits, colon->anodes.bits, HV5812_MAX_CHANNELS);
		slots->used |= BIT(colon->grid);
	}
	return lit && p->brightness;
}

/* BLANKING would chop the spare channels too, so while one is on the latch does its job. */
bool hv5812_blanks_by_pin(const struct hv5812_slots *slots)
{
	return slots->out->blank && hv5812_blank_is_dark(slots->out) &&
	       bitmap_empty(slots->shown.leds.bits, HV5812_MAX_CHANNELS);
}

static void hv5812_wait_until(ktime_t deadline, u32 spin_ns)
{
	/* Changes wake the thread at any time; they wait for the next pass. */
	while (ktime_sub(deadline, ktime_get()) > spin_ns) {
		set_current_state(TASK_IDLE);
		schedule_hrtimeout(&deadline, HRTIMER_MODE_ABS_PINNED_HARD);
	}
	while (ktime_before(ktime_get(), deadline))
		cpu_relax();
}

/* The lowest trim above @level among the digits of @slot, or 0 if there is none. */
static unsigned int hv5812_next_trim(const struct hv5812_slots *slots, unsigned int slot,
				     unsigned int level)
{
	const struct hv5812_wiring *w = slots->wiring;
	unsigned int next = 0;

	if (!(slots->trimmed & BIT(slot)))
		return level ? 0 : HV5812_FULL_TRIM;
	for (unsigned int i = 0; i < w->num_digits; i++)
		if (w->digits[i].grid == slot && slots->shown.trim[i] > level)
			next = min_not_zero(next, slots->shown.trim[i]);
	return next;
}

/* Returns when to light the grid. After a late wake-up it still gets its whole blank time. */
static ktime_t hv5812_schedule(struct hv5812_slots *slots, struct hv5812_slot *s)
{
	ktime_t now = ktime_get();

	/*
	 * Catching up would starve this grid. And a transport that is too slow
	 * for the rate must not make a real-time thread spin.
	 */
	if (ktime_sub(now, s->start) > s->length_ns / 2) {
		WRITE_ONCE(slots->overruns, slots->overruns + 1);
		s->start = ktime_add_ns(now, s->length_ns / 2);
	}
	return ktime_add_ns(max(s->start, slots->timer.dark_since), s->blank_ns);
}

/* Waits for the on-time to end. Digits that share the slot go out as their trims run out. */
static int hv5812_run_trims(struct hv5812_slots *slots, const struct hv5812_slot *s,
			    unsigned int level)
{
	ktime_t lit_at = ktime_get(), end = ktime_add_ns(s->start, s->length_ns);
	const struct hv5812_wiring *w = slots->wiring;
	struct hv5812_frame frame = slots->frames[s->index];
	int ret = 0;

	while (!ret) {
		u32 ns = s->on_ns / HV5812_FULL_TRIM * level;
		unsigned int next = hv5812_next_trim(slots, s->index, level);

		hv5812_wait_until(min(ktime_add_ns(lit_at, ns), end),
				  ns < HV5812_SHORT_ON_NS ? HV5812_SHORT_ON_NS : HV5812_SPIN_NS);
		if (!next)
			break;
		for (unsigned int i = 0; i < w->num_digits; i++)
			if (w->digits[i].grid == s->index && slots->shown.trim[i] == level)
				hv5812_draw_digit(slots, i, &frame, false);
		ret = hv5812_latch(slots->out, &frame);
		level = next;
	}
	return ret;
}

/* Lights the grid and puts it out again, by BLANKING or else through the latch. */
static int hv5812_light(struct hv5812_slots *slots, struct hv5812_slot *s, unsigned int level,
			bool by_pin)
{
	int ret;

	ret = hv5812_set_blank(slots->out, false);
	if (!ret && !by_pin)
		ret = hv5812_latch(slots->out, &slots->frames[s->index]);
	if (ret)
		return ret;
	/* The wait for the bus may have used up the slot. */
	if (!by_pin && ktime_sub(ktime_get(), s->start) > s->length_ns)
		s->start = ktime_get();
	ret = hv5812_run_trims(slots, s, level);
	if (ret)
		return ret;
	if (by_pin)
		return hv5812_set_blank(slots->out, true);
	return hv5812_latch(slots->out, &slots->shown.leds);
}

static int hv5812_show(struct hv5812_slots *slots, struct hv5812_slot *s, bool by_pin)
{
	unsigned int level = hv5812_next_trim(slots, s->index, 0);
	bool writes_while_lit = !by_pin || hv5812_next_trim(slots, s->index, level);
	struct hv5812_bus *bus = slots->out->bus;
	/* If only a write can put a grid out, that write must not wait for another device's. */
	bool lock = writes_while_lit && bus->locked_while_lit && bus->ops->lock;
	ktime_t from;
	int ret;

	ret = by_pin ? hv5812_latch(slots->out, &slots->frames[s->index]) : 0;
	if (ret)
		return ret;
	from = hv5812_schedule(slots, s);
	if (!writes_while_lit && hv5812_blank_is_atomic(slots->out)) {
		hv5812_pulse(&slots->timer, from, s->on_ns / HV5812_FULL_TRIM * level,
			     ktime_add_ns(s->start, s->length_ns));
		return 0;
	}

	hv5812_wait_until(from, HV5812_SPIN_NS);
	if (lock)
		bus->ops->lock(bus, true);
	hv5812_guard(&slots->timer, s->on_ns, &slots->shown.leds);
	ret = hv5812_light(slots, s, level, by_pin);
	hv5812_unguard(&slots->timer);
	if (lock)
		bus->ops->lock(bus, false);
	slots->timer.dark_since = ktime_get();
	return ret;
}

/* Makes one pass over the grids from *@start, which it moves on to the next pass. */
int hv5812_scan_pass(struct hv5812_slots *slots, ktime_t *start)
{
	const struct hv5812_wiring *w = slots->wiring;
	const struct hv5812_picture *p = &slots->shown;
	u32 duty = slots->out->pwm ? HV5812_FULL_DUTY : hv5812_duty[p->brightness];
	bool by_pin = hv5812_blanks_by_pin(slots);
	struct hv5812_slot s = {
		.start = *start,
		.length_ns = NSEC_PER_SEC / (p->refresh_hz * hv5812_num_slots(w)),
		.blank_ns = w->num_grids ? p->blank_us * NSEC_PER_USEC : 0,
	};
	int ret = 0;

	s.on_ns = div_u64((u64)(s.length_ns - s.blank_ns) * duty, HV5812_FULL_DUTY);
	for (; s.index < hv5812_num_slots(w) && !ret; s.index++) {
		if (slots->used & BIT(s.index))
			ret = hv5812_show(slots, &s, by_pin);
		/* An unused slot takes its time too, or a blinking colon would dim the digits. */
		s.start = ktime_add_ns(s.start, s.length_ns);
	}
	*start = s.start;
	return ret;
}
