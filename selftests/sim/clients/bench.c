// SPDX-License-Identifier: GPL-2.0
/*
 * Times calls that only the kernel can make. Write "WHAT DEVICE" to sim-bench,
 * and read back the nanoseconds of one call: instructions, under icount.
 */
#include <linux/debugfs.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/i2c.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "../../../drivers/auxdisplay/hv5812.h"

#define CALLS 1000

static u64 total_ns;

/* Every event of a transfer: the word address, then the bytes written or read. */
static int time_transfer(struct device *dev, int written, int read)
{
	struct i2c_client *client = to_i2c_client(dev);

	guard(irqsave)();
	total_ns = ktime_get_ns();
	for (int i = 0; i < CALLS; i++) {
		u8 byte = 0;

		i2c_slave_event(client, I2C_SLAVE_WRITE_REQUESTED, &byte);
		for (int n = 0; n <= written; n++)
			i2c_slave_event(client, I2C_SLAVE_WRITE_RECEIVED, &byte);
		if (read)
			i2c_slave_event(client, I2C_SLAVE_READ_REQUESTED, &byte);
		for (int n = 1; n < read; n++)
			i2c_slave_event(client, I2C_SLAVE_READ_PROCESSED, &byte);
		i2c_slave_event(client, I2C_SLAVE_STOP, &byte);
	}
	total_ns = ktime_get_ns() - total_ns;
	return 0;
}

static int time_edid(struct device *dev)
{
	return time_transfer(dev, 0, 128);
}

static int time_get(struct device *dev)
{
	return time_transfer(dev, 0, 1);
}

static int time_set(struct device *dev)
{
	return time_transfer(dev, 1, 0);
}

static int time_page(struct device *dev)
{
	return time_transfer(dev, 8, 0);
}

/* Both kinds of frame get the same bits, which change as often as random ones do. */
static int time_hv5812(struct device *dev)
{
	struct hv5812_bus *bus = ((struct hv5812 *)dev_get_drvdata(dev))->output.bus;
	struct hv5812_frame frame;
	int ret = 0;

	memset(&frame, 0x33, sizeof(frame));
	total_ns = ktime_get_ns();
	for (int i = 0; i < CALLS && !ret; i++)
		ret = bus->ops->write(bus, &frame);
	total_ns = ktime_get_ns() - total_ns;
	return ret;
}

/* That driver's data begins with its GPIO chip, which sends a frame for each call. */
static int time_74x164(struct device *dev)
{
	struct gpio_chip *chip = dev_get_drvdata(dev);

	for (int line = 0; line < chip->ngpio; line++)
		chip->set(chip, line, !(line & 2));
	total_ns = ktime_get_ns();
	for (int i = 0; i < CALLS; i++)
		chip->set(chip, 0, 1);
	total_ns = ktime_get_ns() - total_ns;
	return 0;
}

/* The same frame as a consumer sends it, by setting all its lines at once. */
static int time_74x164_lines(struct device *dev)
{
	struct gpio_chip *chip = dev_get_drvdata(dev);
	unsigned long values = 0x333333;
	struct gpio_desc *lines[24];

	for (int line = 0; line < ARRAY_SIZE(lines); line++) {
		lines[line] = gpiochip_request_own_desc(chip, line, "bench", 0, GPIOD_OUT_LOW);
		if (IS_ERR(lines[line]))
			return PTR_ERR(lines[line]);
	}
	total_ns = ktime_get_ns();
	for (int i = 0; i < CALLS; i++)
		gpiod_set_array_value_cansleep(ARRAY_SIZE(lines), lines, NULL, &values);
	total_ns = ktime_get_ns() - total_ns;
	for (int line = 0; line < ARRAY_SIZE(lines); line++)
		gpiochip_free_own_desc(lines[line]);
	return 0;
}

static const struct {
	const char *name;
	const struct bus_type *bus;
	int (*run)(struct device *dev);
} benchmarks[] = {
	{ "edid", &i2c_bus_type, time_edid },
	{ "get", &i2c_bus_type, time_get },
	{ "set", &i2c_bus_type, time_set },
	{ "page", &i2c_bus_type, time_page },
	{ "hv5812", &platform_bus_type, time_hv5812 },
	{ "hv5812-spi", &spi_bus_type, time_hv5812 },
	{ "74x164", &spi_bus_type, time_74x164 },
	{ "74x164-lines", &spi_bus_type, time_74x164_lines },
};

static ssize_t bench_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	char text[64] = { }, *device = text, *what;
	int ret = -ENODEV;

	if (count >= sizeof(text) || copy_from_user(text, buf, count))
		return -EINVAL;
	what = strsep(&device, " ");
	for (int i = 0; device && i < ARRAY_SIZE(benchmarks); i++) {
		struct device *dev;

		if (strcmp(what, benchmarks[i].name))
			continue;
		dev = bus_find_device_by_name((void *)benchmarks[i].bus, NULL, device);
		if (dev && dev->driver)
			ret = benchmarks[i].run(dev);
		put_device(dev);
	}
	return ret ?: count;
}

static ssize_t bench_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	char text[24];

	return simple_read_from_buffer(buf, count, pos, text,
				       sprintf(text, "%llu\n", (total_ns + CALLS / 2) / CALLS));
}

static const struct file_operations bench_fops = { .read = bench_read, .write = bench_write };

static int __init bench_init(void)
{
	debugfs_create_file("sim-bench", 0600, NULL, NULL, &bench_fops);
	return 0;
}
module_init(bench_init);

MODULE_DESCRIPTION("Benchmarks for ddc-vfd");
MODULE_LICENSE("GPL");
