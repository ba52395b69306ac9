/* SPDX-License-Identifier: GPL-2.0 */
/* The chips that are the same shift register, for both transports to match. */
#ifndef HV5812_CHIPS_H
#define HV5812_CHIPS_H

#include <linux/mod_devicetable.h>

#include "hv5812.h"

enum hv5812_chip_id { HV5812, MAX6920, MAX6921, MAX6922 };

/* Maxim's parts are rated for 5 MHz. Their other times are taken to be the HV5812's. */
static const struct hv5812_chip hv5812_chips[] = {
	[HV5812] = { .channels = 20, .clock_ns = 150 },
	[MAX6920] = { .channels = 12, .clock_ns = 100 },
	[MAX6921] = { .channels = 20, .clock_ns = 100 },
	[MAX6922] = { .channels = 32, .clock_ns = 100 },
};

static const struct of_device_id hv5812_of_ids[] = {
	{ .compatible = "microchip,hv5812", .data = &hv5812_chips[HV5812] },
	{ .compatible = "maxim,max6920", .data = &hv5812_chips[MAX6920] },
	{ .compatible = "maxim,max6921", .data = &hv5812_chips[MAX6921] },
	{ .compatible = "maxim,max6931", .data = &hv5812_chips[MAX6921] },
	{ .compatible = "maxim,max6922", .data = &hv5812_chips[MAX6922] },
	{ .compatible = "maxim,max6932", .data = &hv5812_chips[MAX6922] },
	{ }
};

#endif
