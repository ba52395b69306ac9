/* SPDX-License-Identifier: GPL-2.0 */
/* The latch, BLANKING and the supplies, which make the tube lit or dark. */
#ifndef HV5812_OUTPUT_H
#define HV5812_OUTPUT_H

#include <linux/cleanup.h>
#include <linux/spinlock.h>

#include "hv5812-wiring.h"

#define HV5812_FULL_DUTY 1000

/* This belongs to the scan's thread, or to whoever has parked it. */
struct hv5812_output {
	struct hv5812_bus *bus;
	const struct hv5812_bus_ops *ops;	/* of @bus */
	const struct hv5812_wiring *wiring;
	struct gpio_desc *blank;
	struct pwm_device *pwm;
	struct hv5812_frame latched;	/* the lit channels */
	bool latch_known;
	bool blanked;
	bool guarded;			/* the safety timer may write a frame too */
	raw_spinlock_t latch_lock;	/* keeps the two writers' frames apart then */
};

/* hv5812-output.c */
int hv5812_output_init(struct hv5812_output *out, struct hv5812_bus *bus,
		       const struct hv5812_wiring *wiring, bool powered);
bool hv5812_blank_is_dark(const struct hv5812_output *out);
bool hv5812_blank_is_atomic(const struct hv5812_output *out);
int hv5812_write_atomic(struct hv5812_output *out, const struct hv5812_frame *lit);
int hv5812_latch(struct hv5812_output *out, const struct hv5812_frame *lit);
int hv5812_set_blank(struct hv5812_output *out, bool blank);
int hv5812_set_pwm(struct hv5812_output *out, unsigned int duty);
int hv5812_output_dark(struct hv5812_output *out);
void hv5812_output_panic(struct hv5812_output *out);

struct hv5812_supply {
	struct regulator *regulator;	/* NULL if the driver does not switch it */
	bool on;
};

/* This belongs to the scan's thread, or to whoever has parked it. */
struct hv5812_power {
	struct hv5812_output *out;
	struct hv5812_supply vdd;
	struct hv5812_supply vpp;
	struct hv5812_supply filament;
};

/* hv5812-power.c switches them in the data sheet's order. */
int hv5812_get_supplies(struct hv5812_power *power, struct device *dev, struct hv5812_output *out);
int hv5812_set_supply(struct hv5812_supply *supply, bool on);
int hv5812_go_dark(struct hv5812_power *power);
int hv5812_power_up(struct hv5812_power *power);
void hv5812_power_down(struct hv5812_power *power);

#endif
