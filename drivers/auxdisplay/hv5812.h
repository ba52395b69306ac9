/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Microchip HV5812: LEDs and text change the wanted picture, and one thread
 * puts pictures on the chip through a bus.
 */
#ifndef HV5812_H
#define HV5812_H

#include <linux/notifier.h>

#include "display/hv5812-display.h"

/* The device's driver data. Each part has a file of its own, and uses only parts above it. */
struct hv5812 {
	struct hv5812_wiring wiring;
	struct hv5812_wanted wanted;
	struct hv5812_output output;
	struct hv5812_power power;
	struct hv5812_scan scan;
	struct notifier_block panic_notifier;
};

#endif
