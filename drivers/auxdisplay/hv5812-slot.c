// SPDX-License-Identifier: GPL-2.0
/* One pass of the scan: each grid's frame, for its share of its slot. */
#include <linux/math64.h>
#include <linux/sched.h>

#include "hv5812.h"

/* Waking up takes about this long, so shorter waits spin. */
#define HV5812_SPIN_NS		(8 * NSEC_PER_USEC)
#define HV5812_MIN_SLOT_US	100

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

static unsigned int hv5812_num_slots(const struct hv5812 *hv)
{
	return hv->wiring.num_grids ?: 1;
}

bool hv5812_timing_fits(const struct hv5812 *hv, u32 refresh_hz, u32 blank_us)
{
	u32 slot_us = USEC_PER_SEC / (refresh_hz * hv5812_num_slots(hv));

	return slot_us >= max_t(u32, HV5812_MIN_SLOT_US, 2 * blank_us);
}

static void hv5812_draw_digit(const struct hv5812 *hv, unsigned int i, struct hv5812_frame *frame,
			      bool lit)
{
	const struct hv5812_wiring *w = &hv->wiring;
	unsigned long cell = hv->shown.cells[i];
	unsigned int segment;

	for_each_set_bit(segment, &cell, w->segments + w->point)
		__assign_bit(w->digits[i].channels[segment], frame->bits, lit);
}

/* Fills the slots from the shown picture. Returns whether the display has anything lit. */
bool hv5812_render(struct hv5812 *hv)
{
	const struct hv5812_wiring *w = &hv->wiring;
	const struct hv5812_picture *p = &hv->shown;
	bool lit = false;

	hv->used_slots = 0;
	hv->trimmed_slots = 0;
	for (unsigned int slot = 0; slot < hv5812_num_slots(hv); slot++) {
		bitmap_or(hv->slots[slot].bits, p->leds.bits, p->icons[slot].bits,
			  HV5812_MAX_CHANNELS);
		if (w->num_grids)
			__set_bit(w->grids[slot], hv->slots[slot].bits);
		if (!bitmap_empty(p->icons[slot].bits, HV5812_MAX_CHANNELS)) {
			hv->used_slots |= BIT(slot);
			lit = true;
		}
	}
	for (unsigned int i = 0; i < w->num_digits; i++) {
		const struct hv5812_digit *digit = &w->digits[i];
		const struct hv5812_colon *colon = &digit->colon;

		hv5812_draw_digit(hv, i, &hv->slots[digit->grid], true);
		hv->used_slots |= BIT(digit->grid);
		if (p->trim[i] != HV5812_FULL_TRIM)
			hv->trimmed_slots |= BIT(digit->grid);
		lit |= !!p->cells[i];
		if (!(p->cells[i] & BIT(w->segments + 1)))
			continue;
		for (unsigned int anode = 0; anode < colon->count; anode++)
			__set_bit(colon->channels[anode], hv->slots[colon->grid].bits);
		hv->used_slots |= BIT(colon->grid);
	}
	return lit && p->brightness;
}

/* BLANKING would chop the spare channels too, so while one is on the latch does its job. */
bool hv5812_blanks_by_pin(const struct hv5812 *hv)
{
	return hv->blank && hv5812_blank_is_dark(hv) &&
	       bitmap_empty(hv->shown.leds.bits, HV5812_MAX_CHANNELS);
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
static unsigned int hv5812_next_trim(const struct hv5812 *hv, unsigned int slot, unsigned int level)
{
	unsigned int next = 0;

	if (!(hv->trimmed_slots & BIT(slot)))
		return level ? 0 : HV5812_FULL_TRIM;
	for (unsigned int i = 0; i < hv->wiring.num_digits; i++)
		if (hv->wiring.digits[i].grid == slot && hv->shown.trim[i] > level)
			next = min_not_zero(next, (unsigned int)hv->shown.trim[i]);
	return next;
}

/* Returns when to light the grid. After a late wake-up it still gets its whole blank time. */
static ktime_t hv5812_schedule(struct hv5812 *hv, struct hv5812_slot *s)
{
	ktime_t now = ktime_get();

	/*
	 * Catching up would starve this grid. And a transport that is too slow
	 * for the rate must not make a real-time thread spin.
	 */
	if (ktime_sub(now, s->start) > s->length_ns / 2) {
		WRITE_ONCE(hv->overruns, hv->overruns + 1);
		s->start = ktime_add_ns(now, s->length_ns / 2);
	}
	return ktime_add_ns(max(s->start, hv->dark_since), s->blank_ns);
}

/* Digits that share the slot go out one by one, as their trims run out. */
static int hv5812_run_trims(struct hv5812 *hv, const struct hv5812_slot *s, unsigned int level)
{
	ktime_t lit_at = ktime_get(), end = ktime_add_ns(s->start, s->length_ns);
	struct hv5812_frame frame = hv->slots[s->index];
	int ret = 0;

	while (!ret) {
		u32 ns = s->on_ns / HV5812_FULL_TRIM * level;
		unsigned int next = hv5812_next_trim(hv, s->index, level);

		hv5812_wait_until(min(ktime_add_ns(lit_at, ns), end),
				  ns < HV5812_SHORT_ON_NS ? HV5812_SHORT_ON_NS : HV5812_SPIN_NS);
		if (!next)
			break;
		for (unsigned int i = 0; i < hv->wiring.num_digits; i++)
			if (hv->wiring.digits[i].grid == s->index && hv->shown.trim[i] == level)
				hv5812_draw_digit(hv, i, &frame, false);
		ret = hv5812_latch(hv, &frame);
		level = next;
	}
	return ret;
}

/* With a grid lit and no way to go dark but the bus, the bus has to stay ours. */
static void hv5812_hold_bus(struct hv5812 *hv, bool hold)
{
	if (hv->transport->hold && hv->wiring.num_grids && !hv5812_can_guard(hv))
		hv->transport->hold(hv, hold);
}

static int hv5812_show_by_latch(struct hv5812 *hv, struct hv5812_slot *s, unsigned int level)
{
	int ret;

	hv5812_wait_until(hv5812_schedule(hv, s), HV5812_SPIN_NS);
	hv5812_hold_bus(hv, true);
	ret = hv5812_set_blank(hv, false);
	hv5812_guard(hv, ktime_add_ns(ktime_get(), s->on_ns));
	ret = ret ?: hv5812_latch(hv, &hv->slots[s->index]);
	/* The wait for the bus may have used up the slot. */
	if (ktime_sub(ktime_get(), s->start) > s->length_ns)
		s->start = ktime_get();
	ret = ret ?: hv5812_run_trims(hv, s, level) ?: hv5812_latch(hv, &hv->shown.leds);
	hv5812_unguard(hv);
	hv5812_hold_bus(hv, false);
	hv->dark_since = ktime_get();
	return ret;
}

static int hv5812_show_by_pin(struct hv5812 *hv, struct hv5812_slot *s, unsigned int level)
{
	bool more_trims = hv5812_next_trim(hv, s->index, level);
	ktime_t from;
	int ret;

	ret = hv5812_latch(hv, &hv->slots[s->index]);
	if (ret)
		return ret;
	from = hv5812_schedule(hv, s);
	if (hv5812_blank_is_atomic(hv) && !more_trims) {
		hv5812_pulse(hv, from, s->on_ns / HV5812_FULL_TRIM * level,
			     ktime_add_ns(s->start, s->length_ns));
		return 0;
	}

	hv5812_wait_until(from, HV5812_SPIN_NS);
	if (more_trims)
		hv5812_hold_bus(hv, true);
	hv5812_guard(hv, ktime_add_ns(ktime_get(), s->on_ns));
	ret = hv5812_set_blank(hv, false) ?: hv5812_run_trims(hv, s, level) ?:
	      hv5812_set_blank(hv, true);
	hv5812_unguard(hv);
	if (more_trims)
		hv5812_hold_bus(hv, false);
	hv->dark_since = ktime_get();
	return ret;
}

/* One pass over the grids, from *@start, which it moves on to the next pass. */
int hv5812_scan(struct hv5812 *hv, ktime_t *start)
{
	const struct hv5812_picture *p = &hv->shown;
	u32 duty = hv->pwm ? HV5812_FULL_DUTY : hv5812_duty[p->brightness];
	bool by_pin = hv5812_blanks_by_pin(hv);
	struct hv5812_slot s = {
		.start = *start,
		.length_ns = NSEC_PER_SEC / (p->refresh_hz * hv5812_num_slots(hv)),
		.blank_ns = hv->wiring.num_grids ? p->blank_us * NSEC_PER_USEC : 0,
	};
	int ret = 0;

	s.on_ns = div_u64((u64)(s.length_ns - s.blank_ns) * duty, HV5812_FULL_DUTY);
	for (; s.index < hv5812_num_slots(hv) && !ret; s.index++) {
		unsigned int level = hv5812_next_trim(hv, s.index, 0);

		/* An unused slot still passes, or a blinking colon would dim the digits. */
		if (hv5812_crashing())
			hv5812_wait_until(s.start, 0);
		else if (hv->used_slots & BIT(s.index))
			ret = by_pin ? hv5812_show_by_pin(hv, &s, level) :
				       hv5812_show_by_latch(hv, &s, level);
		s.start = ktime_add_ns(s.start, s.length_ns);
	}
	*start = s.start;
	return ret;
}
