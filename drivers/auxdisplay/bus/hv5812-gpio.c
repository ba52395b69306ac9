// SPDX-License-Identifier: GPL-2.0
/* Microchip HV5812 on GPIOs. spi-gpio would not do: it keeps no minimum time. */
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "../../compat.h"
#include "hv5812-chips.h"

enum { STROBE, CLOCK, DATA, NUM_LINES };

struct hv5812_gpio {
	struct hv5812_bus bus;
	struct gpio_desc *lines[NUM_LINES];
};

static struct hv5812_gpio *to_hv5812_gpio(struct hv5812_bus *bus)
{
	return container_of(bus, struct hv5812_gpio, bus);
}

/* Each minimum time is waited in full, since nothing says how long a call of gpiolib takes. */
static __always_inline int hv5812_gpio_shift(struct hv5812_bus *bus,
					     const struct hv5812_frame *levels,
					     int (*set)(struct gpio_desc *gpio, int value))
{
	struct hv5812_gpio *g = to_hv5812_gpio(bus);
	int data = -1, err;

	/* A panic may have stopped the last frame with the clock high. */
	err = set(g->lines[CLOCK], 0);
	for (unsigned int channel = bus->channels; channel--;) {
		int bit = test_bit(channel, levels->bits);

		if (bit != data)
			err |= set(g->lines[DATA], bit);
		data = bit;
		/* One wait is both the clock's low time and the data's set-up. */
		hv5812_hold(bus, g->lines[CLOCK], bus->clock_ns);
		err |= set(g->lines[CLOCK], 1);
		hv5812_hold(bus, g->lines[CLOCK], bus->clock_ns);
		err |= set(g->lines[CLOCK], 0);
	}
	/* What was shifted in is not what we meant, so it must not be latched. */
	if (err)
		return -EIO;

	hv5812_hold(bus, g->lines[CLOCK], HV5812_TO_STROBE_NS);
	err |= set(bus->strobe, 1);
	hv5812_hold(bus, bus->strobe, HV5812_STROBE_NS);
	err |= set(bus->strobe, 0);
	return err ? -EIO : 0;
}

static int hv5812_gpio_write(struct hv5812_bus *bus, const struct hv5812_frame *levels)
{
	return hv5812_gpio_shift(bus, levels, compat_gpiod_set_cansleep);
}

static int hv5812_gpio_write_atomic(struct hv5812_bus *bus, const struct hv5812_frame *levels)
{
	return hv5812_gpio_shift(bus, levels, compat_gpiod_set);
}

static void hv5812_gpio_park(struct hv5812_bus *bus)
{
	gpiod_set_value_cansleep(to_hv5812_gpio(bus)->lines[DATA], 0);
}

static const struct hv5812_bus_ops hv5812_gpio_ops = {
	.write = hv5812_gpio_write,
	.write_atomic = hv5812_gpio_write_atomic,
	.park = hv5812_gpio_park,
};

static const struct hv5812_bus_ops hv5812_sleeping_gpio_ops = {
	.write = hv5812_gpio_write,
	.park = hv5812_gpio_park,
};

static int hv5812_gpio_probe(struct platform_device *pdev)
{
	static const char * const names[] = { "strobe", "clock", "data" };
	struct device *dev = &pdev->dev;
	struct hv5812_gpio *g;
	bool sleeps = false;

	g = devm_kzalloc(dev, sizeof(*g), GFP_KERNEL);
	if (!g)
		return -ENOMEM;

	for (int line = 0; line < NUM_LINES; line++) {
		g->lines[line] = devm_gpiod_get(dev, names[line], GPIOD_OUT_LOW);
		if (IS_ERR(g->lines[line]))
			return dev_err_probe(dev, PTR_ERR(g->lines[line]), "cannot get %s-gpios\n",
					     names[line]);
		sleeps |= gpiod_cansleep(g->lines[line]);
	}

	g->bus.strobe = g->lines[STROBE];
	g->bus.chip = device_get_match_data(dev) ?: &hv5812_chips[HV5812];
	g->bus.ops = sleeps ? &hv5812_sleeping_gpio_ops : &hv5812_gpio_ops;
	return hv5812_probe(dev, &g->bus);
}

static void hv5812_gpio_shutdown(struct platform_device *pdev)
{
	hv5812_shutdown(&pdev->dev);
}

MODULE_DEVICE_TABLE(of, hv5812_of_ids);

static struct platform_driver hv5812_gpio_driver = {
	.driver = {
		.name = "hv5812-gpio",
		.of_match_table = hv5812_of_ids,
		.dev_groups = hv5812_groups,
		.pm = pm_sleep_ptr(&hv5812_pm_ops),
	},
	.probe = hv5812_gpio_probe,
	.shutdown = hv5812_gpio_shutdown,
};
module_platform_driver(hv5812_gpio_driver);

MODULE_DESCRIPTION("Microchip HV5812 VFD driver on GPIOs");
MODULE_LICENSE("GPL");
