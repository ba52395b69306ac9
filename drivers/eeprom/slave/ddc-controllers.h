/* SPDX-License-Identifier: GPL-2.0 */
/* Every controller driver with a target mode, by its name. The tests read this table too. */
#ifndef DDC_CONTROLLERS_H
#define DDC_CONTROLLERS_H

#include "../core/ddc-event.h"

/* These are not part of a dialect, and cannot be overridden. */
#define DDC_REQUESTS_WRITES	BIT(0)	/* no write comes without WRITE_REQUESTED */
#define DDC_OVERWRITES		BIT(1)	/* a second address takes the place of the first */
#define DDC_UNSUPPORTED		BIT(2)

#define DDC_DESIGNWARE	((COMPAT_DESIGNWARE_READS_AHEAD ? DDC_AHEAD : 0) | DDC_LATE_STOP)

static const struct ddc_controller {
	const char *driver;
	unsigned int dialect;
	unsigned int traits;
} ddc_controllers[] = {
	{ "amd_isp_i2c_designware", DDC_DESIGNWARE },
	{ "aspeed-i2c-bus", DDC_NACK },
	{ "at91_i2c", DDC_AHEAD | DDC_FALSE_STOP },
	{ "axxia-i2c", DDC_LATE_STOP, DDC_REQUESTS_WRITES },
	{ "bcm-iproc-i2c", DDC_AHEAD | DDC_FALSE_STOP },
	{ "cdns-i2c", DDC_AHEAD | DDC_FALSE_STOP },
	{ "em-i2c", 0 },
	{ "gxp-i2c", DDC_NACK },
	/* It passes on SMBus block writes, and no reads. */
	{ "i2c-amd-asf", 0, DDC_UNSUPPORTED },
	{ "i2c-designware-pci", DDC_DESIGNWARE },
	{ "i2c-mlxbf", DDC_AHEAD | DDC_FALSE_STOP },
	{ "i2c-rcar", DDC_AHEAD | DDC_LATE_NACK | DDC_LATE_STOP, DDC_REQUESTS_WRITES },
	{ "i2c_designware", DDC_DESIGNWARE },
	{ "imx-i2c", DDC_AHEAD | DDC_FALSE_STOP },
	{ "imx-lpi2c", DDC_AHEAD | DDC_LATE_STOP, DDC_REQUESTS_WRITES },
	{ "nuvoton-i2c", 0, DDC_OVERWRITES },
	{ "pxa2xx-i2c", DDC_LATE_STOP, DDC_REQUESTS_WRITES },
	{ "stm32f7-i2c", DDC_AHEAD | DDC_NACK },
};

#endif
