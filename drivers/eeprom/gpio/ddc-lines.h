/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DDC_LINES_H
#define DDC_LINES_H

#include <linux/device.h>

#include "ddc-filter.h"

struct ddc_bank;
struct gpio_desc;

struct ddc_lines {
	struct gpio_desc *gpios[DDC_NUM_LINES];
	unsigned int count;		/* VCLK is left out if it is unwired or can sleep */
	u8 levels;			/* as gpiolib last gave them */
	u8 pulled;			/* a bit for each line that we pull low */

	/* The registers behind the lines, or NULL to go through gpiolib. */
	const struct ddc_bank *bank;
	void __iomem *regs;
	struct fwnode_handle *controller;
	u32 masks[DDC_NUM_LINES];
};

/* One read of the pins. It serves every port on the same controller. */
struct ddc_reading {
	const struct fwnode_handle *controller;
	u32 word;
	u64 time;
};

int devm_ddc_lines_get(struct ddc_lines *lines, struct device *dev);
int devm_ddc_lines_map(struct ddc_lines *lines, struct device *dev, bool may_pull_scl);
u8 ddc_lines_read(struct ddc_lines *lines, struct ddc_reading *reading, u8 wanted);
u8 ddc_lines_read_gpiolib(struct ddc_lines *lines, u8 wanted);
void ddc_lines_pull(struct ddc_lines *lines, u8 pulls);
const char *ddc_lines_access(const struct ddc_lines *lines);

#endif
