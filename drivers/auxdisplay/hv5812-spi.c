// SPDX-License-Identifier: GPL-2.0
/* Microchip HV5812 on an SPI bus, with a GPIO or the chip select as its STROBE. */
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "../compat.h"
#include "hv5812.h"

#define HV5812_MAX_HZ (NSEC_PER_SEC / (2 * HV5812_CLOCK_NS))

struct hv5812_spi {
	struct hv5812 hv;
	struct spi_device *spi;
	struct spi_transfer transfer;
	struct spi_message message;
	u8 *buffer;	/* allocated apart, for DMA */
};

static int hv5812_spi_write(struct hv5812 *hv, const struct hv5812_frame *levels)
{
	struct hv5812_spi *s = container_of(hv, struct hv5812_spi, hv);
	unsigned int len = DIV_ROUND_UP(hv->channels, BITS_PER_BYTE);
	int ret;

	/* Highest byte first, so that the padding falls off the end of the chain. */
	for (unsigned int i = 0; i < len; i++)
		s->buffer[i] = bitmap_get_value8(levels->bits, (len - 1 - i) * BITS_PER_BYTE);
	s->transfer.len = len;

	if (!hv->strobe)
		return spi_sync(s->spi, &s->message);

	/* The chip has no select: another device's traffic would shift through it. */
	spi_bus_lock(s->spi->controller);
	ret = spi_sync_locked(s->spi, &s->message);
	if (!ret) {
		ret = compat_gpiod_set_cansleep(hv->strobe, 1);
		hv5812_delay(hv, HV5812_STROBE_NS);
		ret = compat_gpiod_set_cansleep(hv->strobe, 0) ?: ret;
	}
	spi_bus_unlock(s->spi->controller);
	return ret;
}

static const struct hv5812_transport hv5812_spi_transport = { .write = hv5812_spi_write };

static int hv5812_spi_probe(struct spi_device *spi)
{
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
	if (!s->hv.strobe && device_get_child_node_count(&spi->controller->dev) > 1)
		return dev_err_probe(dev, -EINVAL, "a shared bus needs strobe-gpios\n");

	spi->bits_per_word = BITS_PER_BYTE;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)HV5812_MAX_HZ);
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up the SPI bus\n");

	s->spi = spi;
	s->transfer.tx_buf = s->buffer;
	/* The data sheet's 300 ns before STROBE, in the unit that every controller keeps. */
	s->transfer.delay = (struct spi_delay) { .value = 1, .unit = SPI_DELAY_UNIT_USECS };
	spi_message_init_with_transfers(&s->message, &s->transfer, 1);

	return hv5812_probe(&s->hv, dev, &hv5812_spi_transport);
}

static void hv5812_spi_shutdown(struct spi_device *spi)
{
	hv5812_shutdown(&spi->dev);
}

static const struct spi_device_id hv5812_spi_ids[] = {
	{ .name = "hv5812" },
	{ }
};
MODULE_DEVICE_TABLE(spi, hv5812_spi_ids);

static const struct of_device_id hv5812_spi_of_ids[] = {
	{ .compatible = "microchip,hv5812" },
	{ }
};
MODULE_DEVICE_TABLE(of, hv5812_spi_of_ids);

static struct spi_driver hv5812_spi_driver = {
	.driver = {
		.name = "hv5812-spi",
		.of_match_table = hv5812_spi_of_ids,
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
