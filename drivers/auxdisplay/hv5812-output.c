// SPDX-License-Identifier: GPL-2.0
/* The latch and BLANKING, which make the tube lit or dark. */
#include <linux/gpio/consumer.h>
#include <linux/property.h>

#include "../compat.h"
#include "hv5812.h"

static const struct hv5812_frame hv5812_dark;

/* BLANKING takes every output low, which lights one that is active low. */
bool hv5812_blank_is_dark(const struct hv5812 *hv)
{
	return bitmap_empty(hv->wiring.active_low.bits, hv->channels);
}

/* In an emergency, a stray LED is better than a grid left lit. */
static bool hv5812_blank_protects(const struct hv5812 *hv)
{
	return hv5812_blank_is_dark(hv) || hv->wiring.num_grids;
}

/* Whether BLANKING can be used to go dark from any context. */
bool hv5812_blank_is_atomic(const struct hv5812 *hv)
{
	return hv->blank && !gpiod_cansleep(hv->blank) && hv5812_blank_protects(hv);
}

static int hv5812_get_pwm(struct hv5812 *hv)
{
	struct device *dev = hv->dev;

	if (!device_property_present(dev, "pwms"))
		return 0;
	if (hv->blank || hv->wiring.num_grids || !hv5812_blank_is_dark(hv))
		return dev_err_probe(dev, -EINVAL,
				     "pwms cannot go with blank-gpios, grids or active-low outputs\n");

	hv->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(hv->pwm))
		return dev_err_probe(dev, PTR_ERR(hv->pwm), "cannot get pwms\n");
	return 0;
}

int hv5812_get_outputs(struct hv5812 *hv)
{
	/* No input may be high before VDD is; but if VPP is already on, darkness comes first. */
	hv->blanked = hv5812_blank_protects(hv) && !(hv->vdd.regulator && hv->vpp.regulator);
	hv->blank = devm_gpiod_get_optional(hv->dev, "blank",
					    hv->blanked ? GPIOD_OUT_HIGH : GPIOD_OUT_LOW);
	if (IS_ERR(hv->blank))
		return dev_err_probe(hv->dev, PTR_ERR(hv->blank), "cannot get blank-gpios\n");

	return hv5812_get_pwm(hv);
}

int hv5812_write_atomic(struct hv5812 *hv, const struct hv5812_frame *lit)
{
	struct hv5812_frame levels;

	bitmap_xor(levels.bits, lit->bits, hv->wiring.active_low.bits, HV5812_MAX_CHANNELS);
	return hv->transport->write_atomic(hv, &levels);
}

int hv5812_latch(struct hv5812 *hv, const struct hv5812_frame *lit)
{
	struct hv5812_frame levels;
	int ret;

	if (hv->latch_known && bitmap_equal(lit->bits, hv->latched.bits, HV5812_MAX_CHANNELS))
		return 0;

	if (hv->transport->write_atomic && READ_ONCE(hv->gate) != HV5812_GATE_IDLE) {
		guard(raw_spinlock_irqsave)(&hv->latch_lock);
		ret = hv5812_write_atomic(hv, lit);
	} else {
		bitmap_xor(levels.bits, lit->bits, hv->wiring.active_low.bits, HV5812_MAX_CHANNELS);
		ret = hv->transport->write(hv, &levels);
	}
	hv->latched = *lit;
	hv->latch_known = !ret;
	return ret;
}

int hv5812_set_blank(struct hv5812 *hv, bool blank)
{
	int ret;

	if (blank == hv->blanked)
		return 0;
	ret = compat_gpiod_set_cansleep(hv->blank, blank);
	if (!ret)
		hv->blanked = blank;
	return ret;
}

/* The PWM's active part is the time for which BLANKING is asserted. */
static void hv5812_pwm_state(struct hv5812 *hv, unsigned int duty, struct pwm_state *state)
{
	pwm_init_state(hv->pwm, state);
	pwm_set_relative_duty_cycle(state, HV5812_FULL_DUTY - duty, HV5812_FULL_DUTY);
	/* A disabled PWM may rest at either level. */
	state->enabled = true;
}

int hv5812_set_pwm(struct hv5812 *hv, unsigned int duty)
{
	struct pwm_state state;

	if (!hv->pwm)
		return 0;
	hv5812_pwm_state(hv, duty, &state);
	return pwm_apply_might_sleep(hv->pwm, &state);
}

void hv5812_stop_pwm(struct hv5812 *hv)
{
	if (hv->pwm)
		pwm_disable(hv->pwm);
}

/* Tries every means. Returns 0 if no grid can be lit any more. */
int hv5812_go_dark(struct hv5812 *hv)
{
	bool blanked = false;
	int ret;

	if (hv->pwm)
		blanked = !hv5812_set_pwm(hv, 0);
	else if (hv->blank && hv5812_blank_protects(hv))
		blanked = !hv5812_set_blank(hv, true);

	ret = hv5812_latch(hv, &hv5812_dark);
	if (!ret && !hv5812_blank_is_dark(hv))
		return hv5812_set_blank(hv, false);
	if (!ret || blanked)
		return 0;
	return hv->vpp.regulator ? hv5812_set_supply(&hv->vpp, false) : ret;
}

/* The thread may have been stopped in the middle of a frame, and nothing may sleep or wait. */
void hv5812_panic(struct hv5812 *hv)
{
	struct pwm_state state;

	if (hv5812_blank_is_atomic(hv)) {
		gpiod_set_value(hv->blank, 1);
		hv->blanked = true;
	} else if (hv->transport->write_atomic) {
		hv5812_delay(hv, hv->chip->clock_ns);
		gpiod_set_value(hv->strobe, 0);
		hv5812_write_atomic(hv, &hv5812_dark);
		hv->latch_known = false;
	} else if (hv->pwm && !pwm_might_sleep(hv->pwm)) {
		hv5812_pwm_state(hv, 0, &state);
		pwm_apply_atomic(hv->pwm, &state);
	}
}
