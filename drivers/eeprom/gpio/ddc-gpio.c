// SPDX-License-Identifier: GPL-2.0
/* Microchip DDC EEPROMs on plain GPIOs: the device, its lines and its interrupts. */
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>

#include "../../compat.h"
#include "ddc-gpio.h"

static struct ddc_gpio *to_ddc_gpio(struct ddc_port *port)
{
	return container_of(port, struct ddc_gpio, port);
}

static irqreturn_t ddc_gpio_irq(int irq, void *data)
{
	struct ddc_gpio *g = data;

	ddc_slice_run(g, irq == g->irqs[DDC_SCL]);
	return IRQ_HANDLED;
}

static void ddc_gpio_kick(struct irq_work *work)
{
	ddc_slice_run(container_of(work, struct ddc_gpio, kick), false);
}

static enum hrtimer_restart ddc_gpio_timer(struct hrtimer *timer)
{
	struct ddc_gpio *g = container_of(timer, struct ddc_gpio, timer);

	/*
	 * The timer core takes a callback as long as a slice for a hang. But
	 * without IPIs, irq_work would wait for the next tick.
	 */
	if (IS_ENABLED(CONFIG_SMP))
		irq_work_queue(&g->kick);
	else
		ddc_slice_run(g, false);
	return HRTIMER_NORESTART;
}

static int ddc_gpio_port_start(struct ddc_port *port)
{
	ddc_gpio_start(to_ddc_gpio(port));
	return 0;
}

static void ddc_gpio_port_sync(struct ddc_port *port)
{
	ddc_slice_run(to_ddc_gpio(port), false);
}

static const struct ddc_port_ops ddc_gpio_ops = {
	.start = ddc_gpio_port_start,
	.sync = ddc_gpio_port_sync,
};

static ssize_t missed_starts_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ddc_gpio *g = to_ddc_gpio(dev_get_drvdata(dev));

	return sysfs_emit(buf, "%lu\n", READ_ONCE(g->missed_starts));
}
static DEVICE_ATTR_RO(missed_starts);

static ssize_t storms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ddc_gpio *g = to_ddc_gpio(dev_get_drvdata(dev));

	return sysfs_emit(buf, "%lu\n", READ_ONCE(g->storms));
}
static DEVICE_ATTR_RO(storms);

static struct attribute *ddc_gpio_attrs[] = {
	&dev_attr_missed_starts.attr,
	&dev_attr_storms.attr,
	NULL
};

static const struct attribute_group ddc_gpio_group = { .attrs = ddc_gpio_attrs };
static const struct attribute_group *ddc_gpio_groups[] = {
	&ddc_port_group,
	&ddc_gpio_group,
	NULL
};

static struct gpio_desc *ddc_gpio_get_line(struct device *dev, const char *name)
{
	struct gpio_desc *gpio = devm_gpiod_get(dev, name, GPIOD_OUT_HIGH_OPEN_DRAIN);

	if (IS_ERR(gpio))
		return ERR_PTR(dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name));
	if (gpiod_cansleep(gpio))
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "%s-gpios can sleep, but the bus must be followed with interrupts off\n",
					     name));
	return gpio;
}

static int ddc_gpio_request_irq(struct ddc_gpio *g, enum ddc_line line, struct gpio_desc *gpio,
				const char *name)
{
	/* A thread could be preempted in the middle of a bit, on PREEMPT_RT too. */
	unsigned long flags = IRQF_NO_THREAD | IRQF_NO_AUTOEN | IRQF_TRIGGER_RISING;
	struct device *dev = g->port.dev;
	int ret;

	if (!gpio)
		return 0;
	if (line != DDC_SCL)
		flags |= IRQF_TRIGGER_FALLING;

	ret = gpiod_to_irq(gpio);
	if (ret > 0) {
		g->irqs[line] = ret;
		ret = devm_request_irq(dev, ret, ddc_gpio_irq, flags, dev_name(dev), g);
	}
	return ret ? dev_err_probe(dev, ret, "no edge interrupt for %s-gpios\n", name) : 0;
}

static void ddc_gpio_remove(void *g)
{
	ddc_gpio_stop(g);
}

static int ddc_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct ddc_part *part = device_get_match_data(dev);
	struct ddc_pin *vclk;
	struct ddc_gpio *g;
	int ret;

	/* Boards without a device tree name the part by the device. */
	if (!part && pdev->id_entry)
		part = (const struct ddc_part *)pdev->id_entry->driver_data;
	if (!part)
		return -ENODEV;

	g = devm_kzalloc(dev, sizeof(*g), GFP_KERNEL);
	if (!g)
		return -ENOMEM;
	g->stretch = !device_property_read_bool(dev, "linux,no-clock-stretch");
	g->kick = IRQ_WORK_INIT_HARD(ddc_gpio_kick);
	hrtimer_setup(&g->timer, ddc_gpio_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_PINNED_HARD);
	INIT_LIST_HEAD(&g->node);

	g->scl = ddc_gpio_get_line(dev, "scl");
	if (IS_ERR(g->scl))
		return PTR_ERR(g->scl);
	g->sda = ddc_gpio_get_line(dev, "sda");
	if (IS_ERR(g->sda))
		return PTR_ERR(g->sda);

	ret = devm_ddc_port_init(&g->port, dev, part, &ddc_gpio_ops);
	if (ret)
		return ret;

	vclk = &g->port.pins[DDC_PIN_VCLK];
	if (!vclk->sleeps)
		g->vclk = vclk->gpio;
	else if (part->features & DDC_HAS_DDC1)
		dev_info(dev, "no DDC1: vclk-gpios can sleep, so it only enables writes\n");

	ret = ddc_gpio_request_irq(g, DDC_SCL, g->scl, "scl") ?:
	      ddc_gpio_request_irq(g, DDC_SDA, g->sda, "sda") ?:
	      ddc_gpio_request_irq(g, DDC_VCLK, g->vclk, "vclk");
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, ddc_gpio_remove, g);
	if (ret)
		return ret;

	return ddc_port_ready(&g->port);
}

/* Nothing would release a line that we held when the CPU stopped. */
static int ddc_gpio_suspend(struct device *dev)
{
	ddc_gpio_stop(to_ddc_gpio(dev_get_drvdata(dev)));
	return 0;
}

static int ddc_gpio_resume(struct device *dev)
{
	struct ddc_port *port = dev_get_drvdata(dev);

	return port->online ? ddc_gpio_port_start(port) : 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(ddc_gpio_pm_ops, ddc_gpio_suspend, ddc_gpio_resume);

static void ddc_gpio_shutdown(struct platform_device *pdev)
{
	ddc_gpio_suspend(&pdev->dev);
}

static const struct platform_device_id ddc_gpio_ids[] = {
	{ .name = "gpio-24lc21", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_24LC21] },
	{ .name = "gpio-24lcs21a", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_24LCS21A] },
	{ .name = "gpio-24lc41-ddc", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_24LC41_DDC] },
	{ .name = "gpio-24lc41a-ddc", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_24LC41A_DDC] },
	{ .name = "gpio-24lc41-mcu", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_24LC41_MCU] },
	{ .name = "gpio-24lc41a-mcu", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_24LC41A_MCU] },
	{ .name = "gpio-eddc", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_EDDC] },
	{ }
};
MODULE_DEVICE_TABLE(platform, ddc_gpio_ids);

static const struct of_device_id ddc_gpio_of_ids[] = {
	{ .compatible = "linux,gpio-24lc21", .data = &ddc_parts[DDC_24LC21] },
	{ .compatible = "linux,gpio-24lcs21a", .data = &ddc_parts[DDC_24LCS21A] },
	{ .compatible = "linux,gpio-24lc41-ddc", .data = &ddc_parts[DDC_24LC41_DDC] },
	{ .compatible = "linux,gpio-24lc41a-ddc", .data = &ddc_parts[DDC_24LC41A_DDC] },
	{ .compatible = "linux,gpio-24lc41-mcu", .data = &ddc_parts[DDC_24LC41_MCU] },
	{ .compatible = "linux,gpio-24lc41a-mcu", .data = &ddc_parts[DDC_24LC41A_MCU] },
	{ .compatible = "linux,gpio-eddc", .data = &ddc_parts[DDC_EDDC] },
	{ }
};
MODULE_DEVICE_TABLE(of, ddc_gpio_of_ids);

static struct platform_driver ddc_gpio_driver = {
	.driver = {
		.name = "ddc-eeprom-gpio",
		.of_match_table = ddc_gpio_of_ids,
		.dev_groups = ddc_gpio_groups,
		.pm = pm_sleep_ptr(&ddc_gpio_pm_ops),
	},
	.probe = ddc_gpio_probe,
	.shutdown = ddc_gpio_shutdown,
	.id_table = ddc_gpio_ids,
};
module_platform_driver(ddc_gpio_driver);

MODULE_DESCRIPTION("Microchip DDC EEPROM emulation on GPIOs");
MODULE_LICENSE("GPL");
