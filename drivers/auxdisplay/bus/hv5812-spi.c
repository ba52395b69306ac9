// SPDX-License-Identifier: GPL-2.0
/*
 * Microchip HV5812 on an SPI bus.
 *
 * The chip has no select, so every device's traffic shifts through it, and none
 * may come between our data and STROBE. An active-high chip select as STROBE
 * makes the two one message. With a GPIO as STROBE, the bus is locked instead.
 */
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "../../compat.h"
#include "hv5812-chips.h"

enum hv5812_strobe {
	HV5812_BY_GPIO,
	HV5812_BY_IDLE_SELECT,	/* active low: the latch is transparent between messages */
	HV5812_BY_SELECT,	/* active high: the data goes out with the select off */
	HV5812_BY_DESELECT,	/* the same pulse, from a select that we invert and leave on */
};

struct hv5812_spi {
	struct hv5812_bus bus;
	enum hv5812_strobe strobe;
	struct spi_device *spi;
	struct spi_transfer data;
	struct spi_transfer pulse;
	struct spi_message message;
	bool locked;
	u8 *buffer;	/* allocated apart, for DMA */
};

static struct hv5812_spi *to_hv5812_spi(struct hv5812_bus *bus)
{
	return container_of(bus, struct hv5812_spi, bus);
}

static enum hv5812_strobe hv5812_spi_choose_strobe(struct spi_device *spi)
{
	/*
	 * The Raspberry Pi's kernel sets SPI_CS_HIGH for every GPIO select, so only the property
	 * tells. And only the core's own loop over the transfers is sure to move the select.
	 */
	if (!device_property_present(&spi->dev, "spi-cs-high") || !spi->controller->transfer_one)
		return HV5812_BY_IDLE_SELECT;
	/* Such a controller, like the Pi 5's, shifts nothing while the select is off. */
	if (spi->controller->flags & SPI_CONTROLLER_GPIO_SS && spi_get_csgpiod(spi, 0))
		return HV5812_BY_DESELECT;
	return HV5812_BY_SELECT;
}

static void hv5812_spi_restore_select(void *select)
{
	gpiod_toggle_active_low(select);
	gpiod_set_value_cansleep(select, 0);
}

static void hv5812_spi_lock(struct hv5812_bus *bus, bool lock)
{
	struct hv5812_spi *s = to_hv5812_spi(bus);

	if (lock)
		spi_bus_lock(s->spi->controller);
	else
		spi_bus_unlock(s->spi->controller);
	s->locked = lock;
}

static int hv5812_spi_send_locked(struct hv5812_spi *s)
{
	struct hv5812_bus *bus = &s->bus;
	int ret;

	ret = spi_sync_locked(s->spi, &s->message);
	if (ret || !bus->strobe)
		return ret;

	hv5812_hold(bus, bus->strobe, HV5812_TO_STROBE_NS);
	ret = compat_gpiod_set_cansleep(bus->strobe, 1);
	hv5812_hold(bus, bus->strobe, HV5812_STROBE_NS);
	ret |= compat_gpiod_set_cansleep(bus->strobe, 0);
	return ret ? -EIO : 0;
}

static int hv5812_spi_write(struct hv5812_bus *bus, const struct hv5812_frame *levels)
{
	struct hv5812_spi *s = to_hv5812_spi(bus);
	unsigned int len = s->data.len;
	int ret;

	/* The highest byte goes first, so that the padding falls off the end of the chain. */
	for (unsigned int i = 0; i < len; i++)
		s->buffer[i] = bitmap_get_value8(levels->bits, (len - 1 - i) * BITS_PER_BYTE);

	if (s->locked)
		return hv5812_spi_send_locked(s);
	if (!bus->strobe)
		return spi_sync(s->spi, &s->message);

	hv5812_spi_lock(bus, true);
	ret = hv5812_spi_send_locked(s);
	hv5812_spi_lock(bus, false);
	return ret;
}

static int hv5812_spi_prepare(struct hv5812_bus *bus)
{
	/* This covers either time around STROBE, in the unit that every controller keeps. */
	static const struct spi_delay delay = { .value = 1, .unit = SPI_DELAY_UNIT_USECS };
	struct hv5812_spi *s = to_hv5812_spi(bus);
	struct spi_device *spi = s->spi;
	int ret;

	spi->bits_per_word = BITS_PER_BYTE;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz,
					 (u32)NSEC_PER_SEC / (2 * bus->clock_ns));
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(&spi->dev, ret, "cannot set up the SPI bus\n");

	s->data.tx_buf = s->buffer;
	s->data.len = DIV_ROUND_UP(bus->channels, BITS_PER_BYTE);
	if (!bus->strobe)
		s->data.delay = delay;
	spi_message_init_with_transfers(&s->message, &s->data, 1);
	if (s->strobe == HV5812_BY_SELECT) {
		s->data.cs_off = true;
		s->pulse.delay = delay;
		spi_message_add_tail(&s->pulse, &s->message);
	} else if (s->strobe == HV5812_BY_DESELECT) {
		s->data.cs_change = true;
		s->data.cs_change_delay = delay;
		s->pulse.cs_change = true;
		spi_message_add_tail(&s->pulse, &s->message);
		gpiod_toggle_active_low(spi_get_csgpiod(spi, 0));
		ret = devm_add_action_or_reset(&spi->dev, hv5812_spi_restore_select,
					       spi_get_csgpiod(spi, 0));
		if (ret)
			return ret;
	}
	return compat_devm_spi_optimize_message(&spi->dev, spi, &s->message);
}

static const struct hv5812_bus_ops hv5812_spi_ops = {
	.prepare = hv5812_spi_prepare,
	.write = hv5812_spi_write,
	.lock = hv5812_spi_lock,
};

/* spidev, which every Raspberry Pi has on the bus, waits for a locked bus and does not fail. */
static bool hv5812_spi_has_other_driver(struct spi_device *spi)
{
	device_for_each_child_node_scoped(&spi->controller->dev, node)
		if (node != dev_fwnode(&spi->dev) &&
		    fwnode_property_match_string(node, "compatible", "spidev") < 0)
			return true;
	return false;
}

static int hv5812_spi_probe(struct spi_device *spi)
{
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

	s->spi = spi;
	s->bus.ops = &hv5812_spi_ops;
	s->bus.chip = device_get_match_data(dev);
	if (!s->bus.chip)
		s->bus.chip = &hv5812_chips[id ? id->driver_data : HV5812];
	s->bus.strobe = devm_gpiod_get_optional(dev, "strobe", GPIOD_OUT_LOW);
	if (IS_ERR(s->bus.strobe))
		return dev_err_probe(dev, PTR_ERR(s->bus.strobe),
				     "cannot get strobe-gpios (a chip select as STROBE takes spi-cs-high instead)\n");

	s->strobe = s->bus.strobe ? HV5812_BY_GPIO : hv5812_spi_choose_strobe(spi);
	if (s->strobe == HV5812_BY_IDLE_SELECT &&
	    device_get_child_node_count(&spi->controller->dev) > 1)
		return dev_err_probe(dev, -EINVAL,
				     "a shared bus needs strobe-gpios or spi-cs-high\n");

	ret = hv5812_probe(dev, &s->bus);
	if (ret)
		return ret;
	if ((s->bus.strobe || s->bus.locked_while_lit) && hv5812_spi_has_other_driver(spi))
		dev_warn(dev, "locks the shared bus, which fails others' spi_async(): make the chip select STROBE, with spi-cs-high and blank-gpios\n");
	return 0;
}

static void hv5812_spi_shutdown(struct spi_device *spi)
{
	hv5812_shutdown(&spi->dev);
}

static const struct spi_device_id hv5812_spi_ids[] = {
	{ .name = "hv5812", .driver_data = HV5812 },
	{ .name = "max6920", .driver_data = MAX6920 },
	{ .name = "max6921", .driver_data = MAX6921 },
	{ .name = "max6931", .driver_data = MAX6931 },
	{ .name = "max6922", .driver_data = MAX6922 },
	{ .name = "max6932", .driver_data = MAX6922 },
	{ .name = "max6934", .driver_data = MAX6922 },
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
