// SPDX-License-Identifier: GPL-2.0
/*
 * Reads and pulls the lines. gpiolib owns them and works on any board, but on a
 * Raspberry Pi it spends much of a clock pulse on what one register access does.
 */
#include <linux/delay.h>
#include <linux/io.h>
#include <linux/ktime.h>
#include <linux/property.h>

#include "ddc-poll.h"

#define DDC_PULSE_US		5
#define DDC_CHECK_TRIES		20

/* The first bank of a GPIO controller, which has the pins of the header. */
struct ddc_bank {
	const char *compatible;
	const char *name;
	unsigned int pins;
	unsigned int region;
	unsigned int levels;
	/* Zero where a change of direction needs the pin controller's lock. */
	unsigned int enable_set;
	unsigned int enable_clear;
	unsigned int output_clear;
};

static const struct ddc_bank ddc_banks[] = {
	{ "brcm,bcm2835-gpio", "bcm283x", .pins = 32, .levels = 0x34 },
	{ "brcm,bcm2711-gpio", "bcm283x", .pins = 32, .levels = 0x34 },
	{ "raspberrypi,rp1-gpio", "rp1", .pins = 28, .region = 1, .levels = 0x8,
	  .enable_set = 0x2004, .enable_clear = 0x3004, .output_clear = 0x3000 },
};

static const char * const ddc_line_properties[] = { "scl-gpios", "sda-gpios", "vclk-gpios" };

/* SCL comes first, so that data that was set up before its rise is never seen to follow it. */
u8 ddc_lines_read_gpiolib(struct ddc_lines *lines, u8 wanted)
{
	for (int line = 0; line < lines->count; line++) {
		if (!(wanted & BIT(line)))
			continue;
		lines->levels &= ~BIT(line);
		if (gpiod_get_value(lines->gpios[line]))
			lines->levels |= BIT(line);
	}
	return lines->levels;
}

static u8 ddc_bank_levels(const struct ddc_lines *lines, u32 word)
{
	return !!(word & lines->masks[DDC_SCL]) << DDC_SCL |
	       !!(word & lines->masks[DDC_SDA]) << DDC_SDA |
	       !!(word & lines->masks[DDC_VCLK]) << DDC_VCLK;
}

/*
 * Returns a bit for each line, and leaves the time of the read in @reading. Each call of gpiolib
 * takes a fair part of a clock pulse, so a line that is not in @wanted may be given as it was.
 */
u8 ddc_lines_read(struct ddc_lines *lines, struct ddc_reading *reading, u8 wanted)
{
	if (!lines->bank) {
		ddc_lines_read_gpiolib(lines, wanted);
		*reading = (struct ddc_reading) { .time = ktime_get_ns() };
		return lines->levels;
	}
	if (reading->controller != lines->controller) {
		reading->controller = lines->controller;
		reading->word = readl(lines->regs + lines->bank->levels);
		reading->time = ktime_get_ns();
	}
	return ddc_bank_levels(lines, reading->word);
}

static void ddc_line_pull(struct ddc_lines *lines, enum ddc_line line, bool low)
{
	const struct ddc_bank *bank = lines->bank;

	if (bank && bank->enable_set)
		writel(lines->masks[line],
		       lines->regs + (low ? bank->enable_set : bank->enable_clear));
	else
		gpiod_set_value(lines->gpios[line], !low);
}

/* Pulls the lines in @pulls low, and releases the other. */
void ddc_lines_pull(struct ddc_lines *lines, u8 pulls)
{
	u8 changed = pulls ^ lines->pulled;

	if (changed & BIT(DDC_SDA))
		ddc_line_pull(lines, DDC_SDA, pulls & BIT(DDC_SDA));
	if (changed & BIT(DDC_SCL))
		ddc_line_pull(lines, DDC_SCL, pulls & BIT(DDC_SCL));
	lines->pulled = pulls;
}

const char *ddc_lines_access(const struct ddc_lines *lines)
{
	return lines->bank ? lines->bank->name : "gpiolib";
}

int devm_ddc_lines_get(struct ddc_lines *lines, struct device *dev)
{
	static const char * const names[] = { [DDC_SCL] = "scl", [DDC_SDA] = "sda" };

	for (int line = 0; line < ARRAY_SIZE(names); line++) {
		const char *name = names[line];
		struct gpio_desc *gpio = devm_gpiod_get(dev, name, GPIOD_OUT_HIGH_OPEN_DRAIN);

		if (IS_ERR(gpio))
			return dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name);
		if (gpiod_cansleep(gpio))
			return dev_err_probe(dev, -EINVAL,
					     "%s-gpios can sleep, but the bus must be followed with interrupts off\n",
					     names[line]);
		lines->gpios[lines->count++] = gpio;
	}
	return 0;
}

/* Sets the controller and the masks. Returns the bank if every line is plainly on one we know. */
static const struct ddc_bank *ddc_find_bank(struct ddc_lines *lines, struct device *dev)
{
	u32 all = 0;

	for (int line = 0; line < lines->count; line++) {
		struct fwnode_reference_args ref;

		if (gpiod_is_active_low(lines->gpios[line]) ||
		    fwnode_property_get_reference_args(dev_fwnode(dev), ddc_line_properties[line],
						       "#gpio-cells", 0, 0, &ref))
			return NULL;
		/* The line that we hold keeps its controller's node alive. */
		fwnode_handle_put(ref.fwnode);
		if (!ref.nargs || ref.args[0] >= 32 || (line && ref.fwnode != lines->controller))
			return NULL;
		lines->controller = ref.fwnode;
		lines->masks[line] = BIT(ref.args[0]);
		all |= lines->masks[line];
	}

	for (const struct ddc_bank *b = ddc_banks; b < ddc_banks + ARRAY_SIZE(ddc_banks); b++)
		if (fwnode_property_match_string(lines->controller, "compatible",
						 b->compatible) >= 0)
			return fls(all) <= b->pins ? b : NULL;
	return NULL;
}

/* Returns which of SCL and SDA were low at some time in @ns, or -EIO if the two ways differ. */
static int ddc_bank_compare(struct ddc_lines *lines, u64 ns)
{
	u8 direct = DDC_BUS_LINES, by_gpiolib = DDC_BUS_LINES;
	u64 until = ktime_get_ns() + ns;

	do {
		direct &= ddc_bank_levels(lines, readl(lines->regs + lines->bank->levels));
		by_gpiolib &= ddc_lines_read_gpiolib(lines, DDC_BUS_LINES);
	} while (ktime_get_ns() < until);
	return direct == by_gpiolib ? DDC_BUS_LINES & ~direct : -EIO;
}

static bool ddc_bank_agrees(struct ddc_lines *lines, bool may_pull_scl)
{
	int low = ddc_bank_compare(lines, DDC_BUS_FREE_NS);

	/* A host that is at work or switched off has pulled the lines for us. */
	if (low || !may_pull_scl)
		return low >= 0;

	/* SDA moves only under a low SCL, so that no device sees a START or a STOP. */
	guard(irqsave)();
	ddc_lines_pull(lines, BIT(DDC_SCL));
	udelay(DDC_PULSE_US);
	ddc_lines_pull(lines, DDC_BUS_LINES);
	low = ddc_bank_compare(lines, DDC_PULSE_US * DDC_US);
	ddc_lines_pull(lines, BIT(DDC_SCL));
	udelay(DDC_PULSE_US);
	ddc_lines_pull(lines, 0);
	return low == DDC_BUS_LINES;
}

static bool ddc_bank_works(struct ddc_lines *lines, bool may_pull_scl)
{
	/* With a low output behind it, enabling a pin pulls its line. */
	if (lines->bank->output_clear)
		writel(lines->masks[DDC_SCL] | lines->masks[DDC_SDA],
		       lines->regs + lines->bank->output_clear);

	/* Only one of the two ways sees a spike, or an edge at the very start or end. */
	for (int i = 0; i < DDC_CHECK_TRIES; i++)
		if (ddc_bank_agrees(lines, may_pull_scl))
			return true;
	return false;
}

static void ddc_bank_unmap(void *data)
{
	struct ddc_lines *lines = data;

	iounmap(lines->regs);
}

/* The controller's own driver has the region, so it is mapped without being requested. */
int devm_ddc_lines_map(struct ddc_lines *lines, struct device *dev, bool may_pull_scl)
{
	int ret;

	lines->bank = ddc_find_bank(lines, dev);
	if (!lines->bank)
		return 0;

	lines->regs = fwnode_iomap(lines->controller, lines->bank->region);
	if (lines->regs) {
		ret = devm_add_action_or_reset(dev, ddc_bank_unmap, lines);
		if (ret)
			return ret;
		if (ddc_bank_works(lines, may_pull_scl))
			return 0;
	}
	dev_warn(dev, "the %s registers %s: using gpiolib, which is slower\n", lines->bank->name,
		 lines->regs ? "disagree with gpiolib" : "cannot be mapped");
	lines->bank = NULL;
	return 0;
}
