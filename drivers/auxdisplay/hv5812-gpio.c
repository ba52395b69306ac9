// SPDX-License-Identifier: GPL-2.0
/* Microchip HV5812 on GPIOs. spi-gpio would not do: it keeps no minimum time. */
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "../compat.h"
#include "hv5812-chips.h"

struct hv5812_gpio {
	struct hv5812 hv;
	struct gpio_desc *clock;
	struct gpio_desc *data;
	bool one_chip;
	/* The shortest times ever seen, of reading the clock alone and with two calls between. */
	u32 least_idle_ns;
	u32 least_calls_ns;
};

static struct hv5812_gpio *to_hv5812_gpio(struct hv5812 *hv)
{
	return container_of(hv, struct hv5812_gpio, hv);
}

/*
 * Two edges are at least one call apart, and through gpiolib that is often all
 * the time that the chip needs. Returns the least that a call takes. It is
 * measured before every frame, since the CPU may have sped up.
 */
static __always_inline unsigned int hv5812_gpio_call_ns(struct hv5812_gpio *g,
							int (*set)(struct gpio_desc *, int))
{
	u64 before = ktime_get_ns(), start = ktime_get_ns();

	/* These also end a pulse that a panic cut short. */
	set(g->clock, 0);
	set(g->clock, 0);
	g->least_calls_ns = min_t(u64, g->least_calls_ns, ktime_get_ns() - start);
	g->least_idle_ns = min_t(u64, g->least_idle_ns, start - before);

	/* The clock's calls say nothing about a line on another GPIO chip. */
	if (!g->one_chip)
		return 0;
	return max((int)(g->least_calls_ns - g->least_idle_ns - g->hv.delay_margin_ns) / 2, 0);
}

static __always_inline void hv5812_gpio_wait(struct hv5812 *hv, unsigned int ns,
					     unsigned int call_ns)
{
	if (ns > call_ns)
		hv5812_delay(hv, ns - call_ns);
}

static __always_inline int hv5812_gpio_shift(struct hv5812 *hv, const struct hv5812_frame *levels,
					     int (*set)(struct gpio_desc *gpio, int value))
{
	struct hv5812_gpio *g = to_hv5812_gpio(hv);
	unsigned int call_ns = hv5812_gpio_call_ns(g, set), clock_ns = hv->chip->clock_ns;
	int data = -1, err = 0;

	for (unsigned int channel = hv->channels; channel--;) {
		int bit = test_bit(channel, levels->bits);

		/* One wait is both the clock's low time and the data's set-up. */
		if (bit != data)
			err |= set(g->data, bit);
		data = bit;
		hv5812_gpio_wait(hv, clock_ns, call_ns);
		err |= set(g->clock, 1);
		hv5812_gpio_wait(hv, clock_ns, call_ns);
		err |= set(g->clock, 0);
	}
	/* What was shifted in is not what we meant, so it must not be latched. */
	if (err)
		return -EIO;

	hv5812_gpio_wait(hv, HV5812_TO_STROBE_NS, call_ns);
	err |= set(hv->strobe, 1);
	hv5812_gpio_wait(hv, HV5812_STROBE_NS, call_ns);
	err |= set(hv->strobe, 0);
	return err ? -EIO : 0;
}

static int hv5812_gpio_write(struct hv5812 *hv, const struct hv5812_frame *levels)
{
	return hv5812_gpio_shift(hv, levels, compat_gpiod_set_cansleep);
}

static int hv5812_gpio_write_atomic(struct hv5812 *hv, const struct hv5812_frame *levels)
{
	return hv5812_gpio_shift(hv, levels, compat_gpiod_set);
}

static void hv5812_gpio_park(struct hv5812 *hv)
{
	gpiod_set_value_cansleep(to_hv5812_gpio(hv)->data, 0);
}

static const struct hv5812_transport hv5812_gpio_transport = {
	.write = hv5812_gpio_write,
	.write_atomic = hv5812_gpio_write_atomic,
	.park = hv5812_gpio_park,
};

static const struct hv5812_transport hv5812_sleeping_transport = {
	.write = hv5812_gpio_write,
	.park = hv5812_gpio_park,
};

static int hv5812_gpio_get(struct device *dev, const char *name, struct gpio_desc **gpio)
{
	*gpio = devm_gpiod_get(dev, name, GPIOD_OUT_LOW);
	if (IS_ERR(*gpio))
		return dev_err_probe(dev, PTR_ERR(*gpio), "cannot get %s-gpios\n", name);
	return 0;
}

static int hv5812_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct hv5812_gpio *g;
	bool sleeps;
	int ret;

	g = devm_kzalloc(dev, sizeof(*g), GFP_KERNEL);
	if (!g)
		return -ENOMEM;

	ret = hv5812_gpio_get(dev, "strobe", &g->hv.strobe) ?:
	      hv5812_gpio_get(dev, "clock", &g->clock) ?: hv5812_gpio_get(dev, "data", &g->data);
	if (ret)
		return ret;

	g->hv.chip = device_get_match_data(dev) ?: &hv5812_chips[HV5812];
	g->one_chip = gpiod_to_chip(g->clock) == gpiod_to_chip(g->data) &&
		      gpiod_to_chip(g->clock) == gpiod_to_chip(g->hv.strobe);
	g->least_idle_ns = S32_MAX;
	g->least_calls_ns = S32_MAX;
	sleeps = gpiod_cansleep(g->hv.strobe) || gpiod_cansleep(g->clock) ||
		 gpiod_cansleep(g->data);
	return hv5812_probe(&g->hv, dev,
			    sleeps ? &hv5812_sleeping_transport : &hv5812_gpio_transport);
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
