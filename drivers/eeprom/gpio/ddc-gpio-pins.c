// SPDX-License-Identifier: GPL-2.0
/*
 * Reads and pulls the lines. gpiolib owns them and works on any board, but on a
 * Raspberry Pi it spends much of a clock pulse on what one register access does.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/io.h>
#include <linux/property.h>

#include "ddc-gpio.h"

#define DDC_VCLK_LOOKS		4
#define DDC_RISE_US		5
#define DDC_QUIET_LOOKS		50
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
	bool loses_edges;
};

static const struct ddc_bank ddc_banks[] = {
	{ "brcm,bcm2835-gpio", "bcm283x", .pins = 32, .levels = 0x34, .loses_edges = true },
	{ "brcm,bcm2711-gpio", "bcm283x", .pins = 32, .levels = 0x34, .loses_edges = true },
	{ "raspberrypi,rp1-gpio", "rp1", .pins = 28, .region = 1, .levels = 0x8,
	  .enable_set = 0x2004, .enable_clear = 0x3004, .output_clear = 0x3000 },
};

static const char * const ddc_line_properties[] = { "scl-gpios", "sda-gpios", "vclk-gpios" };

/* VCLK is far slower than SCL, and changes nothing while we send. */
static bool ddc_vclk_is_due(struct ddc_gpio *g)
{
	const struct ddc_follow *f = &g->seat.follow;

	if (!g->lines[DDC_VCLK])
		return false;
	if (g->seat.cause != DDC_POLLED)
		return true;
	if (f->wire.state == DDC_WIRE_SEND || ddc_follow_hurried(f))
		return false;
	return ++g->looks % DDC_VCLK_LOOKS == 0;
}

static u8 ddc_gpiolib_levels(struct ddc_gpio *g)
{
	u8 sda_before = g->seat.follow.levels & BIT(DDC_SDA), levels = sda_before;

	/* SDA means nothing while SCL is low, and may change the instant that SCL falls. */
	if (gpiod_get_value(g->lines[DDC_SCL])) {
		levels = gpiod_get_value(g->lines[DDC_SDA]) ? BIT(DDC_SDA) : 0;
		if (levels == sda_before || !g->seat.follow.wire.scl ||
		    gpiod_get_value(g->lines[DDC_SCL]))
			levels |= BIT(DDC_SCL);
	}
	if (!ddc_vclk_is_due(g))
		return levels | (g->seat.follow.levels & BIT(DDC_VCLK));
	return gpiod_get_value(g->lines[DDC_VCLK]) ? levels | BIT(DDC_VCLK) : levels;
}

static u8 ddc_bank_levels(const struct ddc_gpio *g, u32 word)
{
	return !!(word & g->masks[DDC_SCL]) << DDC_SCL | !!(word & g->masks[DDC_SDA]) << DDC_SDA |
	       !!(word & g->masks[DDC_VCLK]) << DDC_VCLK;
}

u8 ddc_io_levels(struct ddc_seat *s, unsigned int round)
{
	/* One read serves a round's ports. Only one CPU visits at a time. */
	static const struct fwnode_handle *read_from;
	static unsigned int read_in;
	static u32 word;
	struct ddc_gpio *g = seat_to_gpio(s);

	if (!g->bank)
		return ddc_gpiolib_levels(g);
	if (read_in != round || read_from != g->controller) {
		word = readl(g->regs + g->bank->levels);
		read_in = round;
		read_from = g->controller;
	}
	return ddc_bank_levels(g, word);
}

static void ddc_gpio_pull(struct ddc_gpio *g, enum ddc_line line, bool low)
{
	if (g->bank && g->bank->enable_set)
		writel(g->masks[line],
		       g->regs + (low ? g->bank->enable_set : g->bank->enable_clear));
	else
		gpiod_set_value(g->lines[line], !low);
}

void ddc_io_pull(struct ddc_seat *s, enum ddc_line line, bool low)
{
	ddc_gpio_pull(seat_to_gpio(s), line, low);
}

const char *ddc_gpio_pin_access(const struct ddc_gpio *g)
{
	return g->bank ? g->bank->name : "gpiolib";
}

static int ddc_gpio_get_line(struct ddc_gpio *g, struct device *dev, enum ddc_line line,
			     const char *name)
{
	struct gpio_desc *gpio = devm_gpiod_get(dev, name, GPIOD_OUT_HIGH_OPEN_DRAIN);

	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name);
	if (gpiod_cansleep(gpio))
		return dev_err_probe(dev, -EINVAL,
				     "%s-gpios can sleep, but the bus must be followed with interrupts off\n",
				     name);
	g->lines[line] = gpio;
	return 0;
}

int devm_ddc_gpio_get_lines(struct ddc_gpio *g, struct device *dev)
{
	int ret = ddc_gpio_get_line(g, dev, DDC_SCL, "scl");

	if (ret)
		return ret;
	return ddc_gpio_get_line(g, dev, DDC_SDA, "sda");
}

/* Sets @g->controller and @g->masks. Returns the bank if every line is plainly on one we know. */
static const struct ddc_bank *ddc_find_bank(struct ddc_gpio *g)
{
	u32 all = 0;

	for (int line = 0; line < DDC_NUM_LINES && g->lines[line]; line++) {
		struct fwnode_reference_args ref;

		if (gpiod_is_active_low(g->lines[line]) ||
		    fwnode_property_get_reference_args(dev_fwnode(g->port.dev),
						       ddc_line_properties[line], "#gpio-cells",
						       0, 0, &ref))
			return NULL;
		/* The line that we hold keeps its controller's node alive. */
		fwnode_handle_put(ref.fwnode);
		if (!ref.nargs || ref.args[0] >= 32 || (line && ref.fwnode != g->controller))
			return NULL;
		g->controller = ref.fwnode;
		g->masks[line] = BIT(ref.args[0]);
		all |= g->masks[line];
	}

	for (const struct ddc_bank *b = ddc_banks; b < ddc_banks + ARRAY_SIZE(ddc_banks); b++)
		if (fwnode_property_match_string(g->controller, "compatible", b->compatible) >= 0)
			return fls(all) <= b->pins ? b : NULL;
	return NULL;
}

static u8 ddc_slow_levels(const struct ddc_gpio *g)
{
	return (gpiod_get_value(g->lines[DDC_SCL]) ? BIT(DDC_SCL) : 0) |
	       (gpiod_get_value(g->lines[DDC_SDA]) ? BIT(DDC_SDA) : 0);
}

/* Whether both ways of reading give @levels. */
static bool ddc_both_read(const struct ddc_gpio *g, u8 levels)
{
	u8 fast = ddc_bank_levels(g, readl(g->regs + g->bank->levels));

	return (fast & DDC_BUS_LINES) == levels && ddc_slow_levels(g) == levels;
}

static bool ddc_pull_and_read(struct ddc_gpio *g, enum ddc_line line, bool low, u8 levels)
{
	ddc_gpio_pull(g, line, low);
	udelay(DDC_RISE_US);
	return ddc_both_read(g, levels);
}

static bool ddc_bank_agrees(struct ddc_gpio *g)
{
	u8 levels = ddc_slow_levels(g);
	bool agrees;

	for (int i = 0; i < DDC_QUIET_LOOKS; i++) {
		if (!ddc_both_read(g, levels))
			return false;
		udelay(1);
	}
	/* A host that is switched off keeps the lines low, and leaves no more to check. */
	if (levels != DDC_BUS_LINES || !g->seat.follow.stretch)
		return true;

	/* SDA moves only under a low SCL, so that no device sees a START or a STOP. */
	guard(irqsave)();
	agrees = ddc_pull_and_read(g, DDC_SCL, true, BIT(DDC_SDA)) &&
		 ddc_pull_and_read(g, DDC_SDA, true, 0);
	agrees &= ddc_pull_and_read(g, DDC_SDA, false, BIT(DDC_SDA));
	agrees &= ddc_pull_and_read(g, DDC_SCL, false, DDC_BUS_LINES);
	return agrees;
}

static bool ddc_bank_works(struct ddc_gpio *g)
{
	/* With a low output behind it, enabling a pin pulls its line. */
	if (g->bank->output_clear)
		writel(g->masks[DDC_SCL] | g->masks[DDC_SDA], g->regs + g->bank->output_clear);

	/* A host's transfer spoils the check. */
	for (int i = 0; i < DDC_CHECK_TRIES; i++) {
		if (ddc_bank_agrees(g))
			return true;
		usleep_range(1000, 2000);
	}
	return false;
}

static void ddc_bank_unmap(void *data)
{
	struct ddc_gpio *g = data;

	iounmap(g->regs);
}

/* The controller's own driver has the region, so it is mapped without being requested. */
int devm_ddc_gpio_map_bank(struct ddc_gpio *g)
{
	struct device *dev = g->port.dev;
	int ret;

	g->bank = ddc_find_bank(g);
	g->seat.costly = !g->bank;
	if (!g->bank)
		return 0;
	g->seat.follow.loses_edges = g->bank->loses_edges;

	g->regs = fwnode_iomap(g->controller, g->bank->region);
	if (g->regs) {
		ret = devm_add_action_or_reset(dev, ddc_bank_unmap, g);
		if (ret || ddc_bank_works(g))
			return ret;
	}
	dev_warn(dev, "the %s registers %s: using gpiolib, which is slower\n", g->bank->name,
		 g->regs ? "disagree with gpiolib" : "cannot be mapped");
	g->bank = NULL;
	g->seat.costly = true;
	return 0;
}
