// SPDX-License-Identifier: GPL-2.0
/*
 * Measures a real board, for make hardware-test. driver_override binds it to a
 * node with scl-gpios and sda-gpios, in place of the EEPROM or of its host.
 */
#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c-algo-bit.h>
#include <linux/i2c.h>
#include <linux/interrupt.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sort.h>
#include <linux/string.h>

#define CALLS		1000
#define EDGES		300
#define LOOP_ADDS	64
#define EDID_SIZE	128

static unsigned int half_period_us = 5, reads = 100;
module_param(half_period_us, uint, 0644);
MODULE_PARM_DESC(half_period_us, "Of the clock, for the file 'sweep'");
module_param(reads, uint, 0644);
MODULE_PARM_DESC(reads, "How many the file 'sweep' makes");

struct meter {
	struct gpio_desc *scl, *sda;
	struct completion arrived;
	u64 arrived_at;
	u32 delays[EDGES];
	struct i2c_adapter adapter;
	struct i2c_algo_bit_data bits;
};

/* In picoseconds. Each addition needs the one before, so this is the CPU's clock. */
static u64 time_addition(void)
{
	u64 began = ktime_get_ns();
	unsigned long sum = 0;

	for (int i = 0; i < CALLS; i++) {
#pragma GCC unroll 64
		for (int add = 0; add < LOOP_ADDS; add++) {
			sum += i;
			OPTIMIZER_HIDE_VAR(sum);
		}
	}
	barrier_data(&sum);
	return div_u64((ktime_get_ns() - began) * 1000, CALLS * LOOP_ADDS);
}

static ssize_t pins_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct meter *m = dev_get_drvdata(dev);
	u64 addition, began, read, both;

	local_irq_disable();
	addition = time_addition();
	began = ktime_get_ns();
	for (int i = 0; i < CALLS; i++)
		gpiod_get_value(m->scl);
	read = ktime_get_ns();
	for (int i = 0; i < CALLS; i++) {
		gpiod_set_value(m->scl, 0);
		gpiod_set_value(m->scl, 1);
	}
	both = ktime_get_ns();
	local_irq_enable();
	return sysfs_emit(buf, "addition %llu ps, read %llu ns, pull and release %llu ns\n",
			  addition, div_u64(read - began, CALLS), div_u64(both - read, CALLS));
}
static DEVICE_ATTR_ADMIN_RO(pins);

static irqreturn_t meter_irq(int irq, void *data)
{
	struct meter *m = data;

	m->arrived_at = ktime_get_ns();
	complete(&m->arrived);
	return IRQ_HANDLED;
}

static int compare(const void *a, const void *b)
{
	return (*(u32 *)a > *(u32 *)b) - (*(u32 *)a < *(u32 *)b);
}

/* From letting a line go to its handler, with a rest before each, as a START finds the CPU. */
static ssize_t interrupts_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct meter *m = dev_get_drvdata(dev);
	int irq = gpiod_to_irq(m->scl), ret = irq;

	if (irq > 0)
		ret = request_irq(irq, meter_irq, IRQF_TRIGGER_RISING | IRQF_NO_THREAD,
				  "ddc-meter", m);
	if (ret)
		return ret;
	for (int i = 0; i < EDGES && !ret; i++) {
		u64 began;

		gpiod_set_value(m->scl, 0);
		usleep_range(2000, 3000);
		reinit_completion(&m->arrived);
		began = ktime_get_ns();
		gpiod_set_value(m->scl, 1);
		ret = wait_for_completion_timeout(&m->arrived, 5 * HZ) ? 0 : -ETIMEDOUT;
		m->delays[i] = m->arrived_at - began;
	}
	free_irq(irq, m);
	sort(m->delays, EDGES, sizeof(*m->delays), compare, NULL);
	return ret ?: sysfs_emit(buf, "least %u ns, median %u ns, 99 %% within %u ns, most %u ns\n",
				 m->delays[0], m->delays[EDGES / 2],
				 m->delays[EDGES * 99 / 100 - 1], m->delays[EDGES - 1]);
}
static DEVICE_ATTR_ADMIN_RO(interrupts);

static void meter_set_scl(void *data, int level)
{
	gpiod_set_value(((struct meter *)data)->scl, level);
}

static void meter_set_sda(void *data, int level)
{
	gpiod_set_value(((struct meter *)data)->sda, level);
}

static int meter_get_scl(void *data)
{
	return gpiod_get_value(((struct meter *)data)->scl);
}

static int meter_get_sda(void *data)
{
	return gpiod_get_value(((struct meter *)data)->sda);
}

/* The chip holds its offsets, times seven. Prints kHz, and the reads right, failed and wrong. */
static ssize_t sweep_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct meter *m = dev_get_drvdata(dev);
	unsigned int right = 0, failed = 0, wrong = 0;
	u8 offset = 0, got[EDID_SIZE], held[EDID_SIZE];
	struct i2c_msg messages[] = { { 0x50, 0, 1, &offset }, { 0x50, I2C_M_RD, EDID_SIZE, got } };
	u64 fastest = U64_MAX;

	for (int i = 0; i < EDID_SIZE; i++)
		held[i] = 7 * i;
	m->bits.udelay = min(half_period_us, 100U);
	for (unsigned int i = 0; i < reads; i++) {
		u64 began = ktime_get_ns();

		if (i2c_transfer(&m->adapter, messages, ARRAY_SIZE(messages)) < 0) {
			failed++;
		} else {
			fastest = min(fastest, ktime_get_ns() - began);
			right += !memcmp(got, held, EDID_SIZE);
			wrong += !!memcmp(got, held, EDID_SIZE);
		}
		usleep_range(12000, 17000);
	}
	return sysfs_emit(buf, "%llu %u %u %u\n",
			  div64_u64(9ULL * (EDID_SIZE + 3) * NSEC_PER_MSEC, fastest), right, failed,
			  wrong);
}
static DEVICE_ATTR_ADMIN_RO(sweep);

static struct attribute *meter_attrs[] = {
	&dev_attr_pins.attr,
	&dev_attr_interrupts.attr,
	&dev_attr_sweep.attr,
	NULL
};
ATTRIBUTE_GROUPS(meter);

static void meter_del_adapter(void *adapter)
{
	i2c_del_adapter(adapter);
}

static int meter_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct meter *m = devm_kzalloc(dev, sizeof(*m), GFP_KERNEL);
	int ret;

	if (!m)
		return -ENOMEM;
	m->scl = devm_gpiod_get(dev, "scl", GPIOD_OUT_HIGH_OPEN_DRAIN);
	m->sda = devm_gpiod_get(dev, "sda", GPIOD_OUT_HIGH_OPEN_DRAIN);
	if (IS_ERR(m->scl) || IS_ERR(m->sda) || gpiod_cansleep(m->scl) || gpiod_cansleep(m->sda))
		return dev_err_probe(dev, -EINVAL, "needs two free GPIOs that do not sleep\n");
	init_completion(&m->arrived);
	dev_set_drvdata(dev, m);

	m->bits = (struct i2c_algo_bit_data) {
		.data = m, .setscl = meter_set_scl, .setsda = meter_set_sda,
		.getscl = meter_get_scl, .getsda = meter_get_sda, .timeout = HZ / 10,
	};
	m->adapter.owner = THIS_MODULE;
	m->adapter.algo_data = &m->bits;
	m->adapter.dev.parent = dev;
	strscpy(m->adapter.name, "ddc-meter", sizeof(m->adapter.name));
	ret = i2c_bit_add_bus(&m->adapter);
	/* Real hosts do not try again either. */
	m->adapter.retries = 0;
	return ret ?: devm_add_action_or_reset(dev, meter_del_adapter, &m->adapter);
}

static struct platform_driver meter_driver = {
	.driver = { .name = "ddc-meter", .dev_groups = meter_groups },
	.probe = meter_probe,
};
module_platform_driver(meter_driver);

MODULE_DESCRIPTION("Measures a board's pins and interrupts, for ddc-vfd's profiles");
MODULE_LICENSE("GPL");
