// SPDX-License-Identifier: GPL-2.0
/* Microchip HV5812 on an SPI bus, with a GPIO or the chip select as its STROBE. */
#include <linux/completion.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "../compat.h"
#include "hv5812-chips.h"

/* The chip has no select, so another device's traffic must not come before STROBE. */
enum hv5812_latching {
	HV5812_BY_SELECT,	/* which is wired to STROBE */
	HV5812_ON_COMPLETION,	/* of the message, before the core starts the next */
	HV5812_UNDER_LOCK,	/* of the bus, which fails others' spi_async() */
};

struct hv5812_spi {
	struct hv5812 hv;
	struct spi_device *spi;
	struct spi_transfer transfer;
	struct spi_message message;
	struct completion strobed;
	int strobe_error;
	enum hv5812_latching latching;
	bool held;
	u8 *buffer;	/* allocated apart, for DMA */
};

static struct hv5812_spi *to_hv5812_spi(struct hv5812 *hv)
{
	return container_of(hv, struct hv5812_spi, hv);
}

static int hv5812_spi_strobe(struct hv5812 *hv, int (*set)(struct gpio_desc *gpio, int value))
{
	int ret;

	hv5812_delay(hv, HV5812_TO_STROBE_NS);
	ret = set(hv->strobe, 1);
	hv5812_delay(hv, HV5812_STROBE_NS);
	return set(hv->strobe, 0) ?: ret;
}

static void hv5812_spi_complete(void *context)
{
	struct hv5812_spi *s = context;

	s->strobe_error = s->message.status ?: hv5812_spi_strobe(&s->hv, compat_gpiod_set);
}

static void hv5812_spi_complete_async(void *context)
{
	struct hv5812_spi *s = context;

	hv5812_spi_complete(s);
	complete(&s->strobed);
}

static int hv5812_spi_send_and_complete(struct hv5812_spi *s)
{
	int ret;

	do {
		/*
		 * On a free bus this spares two context switches. Behind a queue
		 * the core puts its own callback in place of ours, so send again.
		 */
		s->strobe_error = -EINPROGRESS;
		s->message.complete = hv5812_spi_complete;
		s->message.context = s;
		ret = spi_sync(s->spi, &s->message) ?: s->strobe_error;
		if (ret != -EINPROGRESS)
			return ret;

		s->message.complete = hv5812_spi_complete_async;
		s->message.context = s;
		ret = spi_async(s->spi, &s->message);
	} while (ret == -EBUSY);	/* someone has the bus lock, which spi_sync() waits for */
	if (ret)
		return ret;

	wait_for_completion(&s->strobed);
	return s->strobe_error;
}

static int hv5812_spi_send_locked(struct hv5812_spi *s)
{
	s->message.complete = NULL;
	return spi_sync_locked(s->spi, &s->message) ?:
	       hv5812_spi_strobe(&s->hv, compat_gpiod_set_cansleep);
}

static void hv5812_spi_hold(struct hv5812 *hv, bool hold)
{
	struct hv5812_spi *s = to_hv5812_spi(hv);

	if (s->latching == HV5812_BY_SELECT)
		return;
	if (hold)
		spi_bus_lock(s->spi->controller);
	else
		spi_bus_unlock(s->spi->controller);
	s->held = hold;
}

static int hv5812_spi_write(struct hv5812 *hv, const struct hv5812_frame *levels)
{
	struct hv5812_spi *s = to_hv5812_spi(hv);
	unsigned int len = s->transfer.len;
	int ret;

	/* Highest byte first, so that the padding falls off the end of the chain. */
	for (unsigned int i = 0; i < len; i++)
		s->buffer[i] = bitmap_get_value8(levels->bits, (len - 1 - i) * BITS_PER_BYTE);

	if (s->held)
		return hv5812_spi_send_locked(s);
	if (s->latching == HV5812_BY_SELECT)
		return spi_sync(s->spi, &s->message);
	if (s->latching == HV5812_ON_COMPLETION)
		return hv5812_spi_send_and_complete(s);

	hv5812_spi_hold(hv, true);
	ret = hv5812_spi_send_locked(s);
	hv5812_spi_hold(hv, false);
	return ret;
}

static int hv5812_spi_prepare(struct hv5812 *hv)
{
	struct hv5812_spi *s = to_hv5812_spi(hv);

	s->transfer.len = DIV_ROUND_UP(hv->channels, BITS_PER_BYTE);
	return compat_devm_spi_optimize_message(hv->dev, s->spi, &s->message);
}

static const struct hv5812_transport hv5812_spi_transport = {
	.prepare = hv5812_spi_prepare,
	.write = hv5812_spi_write,
	.hold = hv5812_spi_hold,
};

static enum hv5812_latching hv5812_spi_latching(struct hv5812_spi *s)
{
	if (!s->hv.strobe)
		return HV5812_BY_SELECT;
	/* A controller that runs whole messages itself may start the next before our callback. */
	if (gpiod_cansleep(s->hv.strobe) || !s->spi->controller->transfer_one)
		return HV5812_UNDER_LOCK;
	return HV5812_ON_COMPLETION;
}

static void hv5812_spi_warn_neighbours(struct hv5812_spi *s)
{
	struct hv5812 *hv = &s->hv;

	if (s->latching == HV5812_UNDER_LOCK)
		dev_warn(hv->dev, "locks the shared bus, which fails others' spi_async(): use a STROBE that does not sleep, or a bus of its own\n");
	else if (hv->wiring.num_grids && !hv5812_can_guard(hv))
		dev_warn(hv->dev, "locks the shared bus while a grid is lit, which fails others' spi_async(): add blank-gpios, or use a bus of its own\n");
}

static int hv5812_spi_probe(struct spi_device *spi)
{
	bool shared = device_get_child_node_count(&spi->controller->dev) > 1;
	const struct spi_device_id *id = spi_get_device_id(spi);
	struct device *dev = &spi->dev;
	struct hv5812_spi *s;
	int ret;

	s = devm_kzalloc(dev, sizeof(*s), GFP_KERNEL);
	if (!s)
		return -ENOMEM;
	s->buffer = devm_kmalloc(dev, HV5812_MAX_CHANNELS / BITS_PER_BYTE, GFP_KERNEL);
	if (!s->buffer)
		return -ENOMEM;

	s->hv.strobe = devm_gpiod_get_optional(dev, "strobe", GPIOD_OUT_LOW);
	if (IS_ERR(s->hv.strobe))
		return dev_err_probe(dev, PTR_ERR(s->hv.strobe), "cannot get strobe-gpios\n");
	/* An idle chip select leaves the latch transparent. */
	if (!s->hv.strobe && shared)
		return dev_err_probe(dev, -EINVAL, "a shared bus needs strobe-gpios\n");

	s->hv.chip = device_get_match_data(dev);
	if (!s->hv.chip)
		s->hv.chip = &hv5812_chips[id ? id->driver_data : HV5812];
	spi->bits_per_word = BITS_PER_BYTE;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz,
					 (u32)NSEC_PER_SEC / (2 * s->hv.chip->clock_ns));
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up the SPI bus\n");

	s->spi = spi;
	s->latching = hv5812_spi_latching(s);
	init_completion(&s->strobed);
	s->transfer.tx_buf = s->buffer;
	/* The data sheet's 300 ns before STROBE, in the unit that every controller keeps. */
	if (s->latching == HV5812_BY_SELECT)
		s->transfer.delay = (struct spi_delay) { .value = 1, .unit = SPI_DELAY_UNIT_USECS };
	spi_message_init_with_transfers(&s->message, &s->transfer, 1);

	ret = hv5812_probe(&s->hv, dev, &hv5812_spi_transport);
	if (!ret && shared)
		hv5812_spi_warn_neighbours(s);
	return ret;
}

static void hv5812_spi_shutdown(struct spi_device *spi)
{
	hv5812_shutdown(&spi->dev);
}

static const struct spi_device_id hv5812_spi_ids[] = {
	{ .name = "hv5812", .driver_data = HV5812 },
	{ .name = "max6920", .driver_data = MAX6920 },
	{ .name = "max6921", .driver_data = MAX6921 },
	{ .name = "max6931", .driver_data = MAX6921 },
	{ .name = "max6922", .driver_data = MAX6922 },
	{ .name = "max6932", .driver_data = MAX6922 },
	{ }
};
MODULE_DEVICE_TABLE(spi, hv5812_spi_ids);
MODULE_DEVICE_TABLE(of, hv5812_of_ids);

static struct spi_driver hv5812_spi_driver = {
	.driver = {
		.name = "hv5812-spi",
		.of_match_table = hv5812_of_ids,
		.dev_groups = hv5812_groups,
		.pm = pm_sleep_ptr(&hv5812_pm_ops),
	},
	.probe = hv5812_spi_probe,
	.shutdown = hv5812_spi_shutdown,
	.id_table = hv5812_spi_ids,
};
module_spi_driver(hv5812_spi_driver);

MODULE_DESCRIPTION("Microchip HV5812 VFD driver on SPI");
MODULE_LICENSE("GPL");
