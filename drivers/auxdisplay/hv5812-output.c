// SPDX-License-Identifier: GPL-2.0
#include <linux/property.h>

#include "../compat.h"
#include "hv5812-core.h"

static const struct hv5812_frame hv5812_dark;

/* BLANKING takes every output low, which lights one that is active low. */
bool hv5812_blank_is_dark(const struct hv5812_output *out)
{
	return bitmap_empty(out->wiring->active_low.bits, out->bus->channels);
}

/* In an emergency, a stray LED is better than a grid left lit. */
static bool hv5812_blank_protects(const struct hv5812_output *out)
{
	return hv5812_blank_is_dark(out) || out->wiring->num_grids;
}

/* Whether BLANKING can be used to go dark from any context. */
bool hv5812_blank_is_atomic(const struct hv5812_output *out)
{
	return out->blank && !gpiod_cansleep(out->blank) && hv5812_blank_protects(out);
}

static int hv5812_get_pwm(struct hv5812_output *out)
{
	struct device *dev = out->wiring->dev;

	if (!device_property_present(dev, "pwms"))
		return 0;
	if (out->blank || out->wiring->num_grids || !hv5812_blank_is_dark(out))
		return dev_err_probe(dev, -EINVAL,
				     "pwms cannot go with blank-gpios, grids or active-low outputs\n");

	out->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(out->pwm))
		return dev_err_probe(dev, PTR_ERR(out->pwm), "cannot get pwms\n");
	return 0;
}

/*
 * No input may be high before VDD is. But if the chip is @powered already,
 * asserting BLANKING comes first, since it hides the latch's random contents.
 */
int hv5812_output_init(struct hv5812_output *out, struct hv5812_bus *bus,
		       const struct hv5812_wiring *wiring, bool powered)
{
	struct device *dev = wiring->dev;

	out->bus = bus;
	out->ops = bus->ops;
	out->wiring = wiring;
	raw_spin_lock_init(&out->latch_lock);
	out->blanked = powered && hv5812_blank_protects(out);
	out->blank = devm_gpiod_get_optional(dev, "blank",
					     out->blanked ? GPIOD_OUT_HIGH : GPIOD_OUT_LOW);
	if (IS_ERR(out->blank))
		return dev_err_probe(dev, PTR_ERR(out->blank), "cannot get blank-gpios\n");

	return hv5812_get_pwm(out);
}

static void hv5812_levels(const struct hv5812_output *out, const struct hv5812_frame *lit,
			  struct hv5812_frame *levels)
{
	bitmap_xor(levels->bits, lit->bits, out->wiring->active_low.bits, HV5812_MAX_CHANNELS);
}

int hv5812_write_atomic(struct hv5812_output *out, const struct hv5812_frame *lit)
{
	struct hv5812_frame levels;

	hv5812_levels(out, lit, &levels);
	return out->ops->write_atomic(out->bus, &levels);
}

int hv5812_latch(struct hv5812_output *out, const struct hv5812_frame *lit)
{
	struct hv5812_frame levels;
	int ret;

	if (out->latch_known && bitmap_equal(lit->bits, out->latched.bits, HV5812_MAX_CHANNELS))
		return 0;

	if (out->guarded && out->ops->write_atomic) {
		guard(raw_spinlock_irqsave)(&out->latch_lock);
		ret = hv5812_write_atomic(out, lit);
	} else {
		hv5812_levels(out, lit, &levels);
		ret = out->ops->write(out->bus, &levels);
	}
	out->latched = *lit;
	out->latch_known = !ret;
	return ret;
}

int hv5812_set_blank(struct hv5812_output *out, bool blank)
{
	int ret;

	if (blank == out->blanked)
		return 0;
	ret = compat_gpiod_set_cansleep(out->blank, blank);
	if (!ret)
		out->blanked = blank;
	return ret;
}

/* The PWM's active part is the time for which BLANKING is asserted. */
static void hv5812_pwm_state(struct hv5812_output *out, unsigned int duty, struct pwm_state *state)
{
	pwm_init_state(out->pwm, state);
	pwm_set_relative_duty_cycle(state, HV5812_FULL_DUTY - duty, HV5812_FULL_DUTY);
	/* A disabled PWM may rest at either level. */
	state->enabled = true;
}

int hv5812_set_pwm(struct hv5812_output *out, unsigned int duty)
{
	struct pwm_state state;

	if (!out->pwm)
		return 0;
	hv5812_pwm_state(out, duty, &state);
	return pwm_apply_might_sleep(out->pwm, &state);
}

/* Uses both BLANKING and the latch. Returns 0 if no grid can be lit any more. */
int hv5812_output_dark(struct hv5812_output *out)
{
	bool blanked = false;
	int ret;

	if (out->pwm)
		blanked = !hv5812_set_pwm(out, 0);
	else if (out->blank && hv5812_blank_protects(out))
		blanked = !hv5812_set_blank(out, true);

	ret = hv5812_latch(out, &hv5812_dark);
	if (!ret && !hv5812_blank_is_dark(out))
		return hv5812_set_blank(out, false);
	return blanked ? 0 : ret;
}

/* The thread may have been stopped in the middle of a frame, and nothing may sleep or wait. */
void hv5812_output_panic(struct hv5812_output *out)
{
	struct pwm_state state;

	if (hv5812_blank_is_atomic(out)) {
		gpiod_set_value(out->blank, 1);
		out->blanked = true;
	} else if (out->ops->write_atomic) {
		hv5812_hold(out->bus, out->bus->strobe, out->bus->clock_ns);
		gpiod_set_value(out->bus->strobe, 0);
		hv5812_write_atomic(out, &hv5812_dark);
		out->latch_known = false;
	} else if (out->pwm && !pwm_might_sleep(out->pwm)) {
		hv5812_pwm_state(out, 0, &state);
		pwm_apply_atomic(out->pwm, &state);
	}
}
