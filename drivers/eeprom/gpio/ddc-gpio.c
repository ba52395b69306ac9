// SPDX-License-Identifier: GPL-2.0
/* Microchip DDC EEPROMs on plain GPIOs: the device and its own sysfs files. */
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "ddc-poll.h"

/* A read-only file with a number that is worked out from @g, or an error if that is negative */
#define DDC_GPIO_ATTR(name, value) \
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
{ \
	struct ddc_gpio *g = to_ddc_gpio(dev_get_drvdata(dev)); \
	long number = (value); \
	return number < 0 ? number : sysfs_emit(buf, "%ld\n", number); \
} \
static DEVICE_ATTR_RO(name)

DDC_GPIO_ATTR(missed_starts, READ_ONCE(g->follow.missed_starts) & LONG_MAX);
DDC_GPIO_ATTR(lost_transfers, READ_ONCE(g->follow.lost_transfers) & LONG_MAX);
DDC_GPIO_ATTR(storms, READ_ONCE(g->follow.storms) & LONG_MAX);
DDC_GPIO_ATTR(scl, gpiod_get_value(g->lines.gpios[DDC_SCL]));
DDC_GPIO_ATTR(sda, gpiod_get_value(g->lines.gpios[DDC_SDA]));

static ssize_t pin_access_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", ddc_lines_access(&to_ddc_gpio(dev_get_drvdata(dev))->lines));
}
static DEVICE_ATTR_RO(pin_access);

static const char * const ddc_watch_names[] = {
	[DDC_WATCH_AUTO] = "auto",
	[DDC_WATCH_ALWAYS] = "always",
	[DDC_WATCH_NEVER] = "never",
};

static ssize_t watch_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ddc_gpio *g = to_ddc_gpio(dev_get_drvdata(dev));

	return sysfs_emit(buf, "%s\n", ddc_watch_names[READ_ONCE(g->watch)]);
}

static ssize_t watch_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	int watch = sysfs_match_string(ddc_watch_names, buf);

	if (watch < 0) {
		dev_warn_ratelimited(dev, "watch is always, auto or never\n");
		return watch;
	}
	WRITE_ONCE(to_ddc_gpio(dev_get_drvdata(dev))->watch, watch);
	ddc_watch_wake();
	return count;
}
static DEVICE_ATTR_RW(watch);

static struct attribute *ddc_gpio_attrs[] = {
	&dev_attr_missed_starts.attr,
	&dev_attr_lost_transfers.attr,
	&dev_attr_storms.attr,
	&dev_attr_scl.attr,
	&dev_attr_sda.attr,
	&dev_attr_pin_access.attr,
	&dev_attr_watch.attr,
	NULL
};

static const struct attribute_group ddc_gpio_group = { .attrs = ddc_gpio_attrs };
static const struct attribute_group *ddc_gpio_groups[] = {
	&ddc_port_group,
	&ddc_gpio_group,
	NULL
};

static int ddc_gpio_read_watch(struct device *dev)
{
	const char *name = "";
	int watch;

	if (!device_property_present(dev, "linux,watch"))
		return DDC_WATCH_AUTO;
	device_property_read_string(dev, "linux,watch", &name);
	watch = match_string(ddc_watch_names, ARRAY_SIZE(ddc_watch_names), name);
	if (watch < 0)
		return dev_err_probe(dev, watch, "linux,watch is always, auto or never\n");
	return watch;
}

/* These controllers' drivers change a pin's direction under a lock that can sleep. */
static bool ddc_direction_sleeps(struct device *dev)
{
	static const char * const by_pinctrl[] = {
		"allwinner,", "fsl,imx7ulp", "fsl,imx8ulp", "fsl,vf610", "intel,pxa", "marvell,",
		"mscc,", "nuvoton,npcm", "st,stm32",
	};
	struct fwnode_handle *node = fwnode_find_reference(dev_fwnode(dev), "sda-gpios", 0);
	const char *name = "";

	if (IS_ERR(node))
		return false;
	/* A bank without a compatible is a child of its pin controller. */
	if (!fwnode_property_present(node, "compatible"))
		node = fwnode_get_next_parent(node);
	fwnode_property_read_string(node, "compatible", &name);
	fwnode_handle_put(node);

	for (int i = 0; i < ARRAY_SIZE(by_pinctrl); i++)
		if (strstarts(name, by_pinctrl[i]))
			return true;
	/* pinctrl-bcm2835 takes a spinlock_t. */
	return IS_ENABLED(CONFIG_PREEMPT_RT) && strstarts(name, "brcm,bcm2");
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

	g = devm_kzalloc(dev, sizeof(*g), GFP_KERNEL);
	if (!g)
		return -ENOMEM;

	ret = ddc_gpio_read_watch(dev);
	if (ret < 0)
		return ret;
	g->watch = ret;

	ret = devm_ddc_lines_get(&g->lines, dev);
	if (ret)
		return ret;

	if (ddc_direction_sleeps(dev))
		dev_warn(dev, "this GPIO driver can sleep when it changes a pin's direction, which may hang the board\n");

	ret = devm_ddc_port_init(&g->port, dev, part, &ddc_watch_ops);
	if (ret)
		return ret;

	vclk = &g->port.pins[DDC_PIN_VCLK];
	g->follow.has_vclk = vclk->gpio && !vclk->sleeps;
	if (g->follow.has_vclk)
		g->lines.gpios[g->lines.count++] = vclk->gpio;
	else if (vclk->gpio && part->features & DDC_HAS_DDC1)
		dev_info(dev, "no DDC1: vclk-gpios can sleep, so it only enables writes\n");

	g->follow.stretch = !device_property_read_bool(dev, "linux,no-clock-stretch");
	ret = devm_ddc_lines_map(&g->lines, dev, g->follow.stretch);
	if (ret)
		return ret;

	ret = devm_ddc_watch_request_irqs(g);
	if (ret)
		return ret;

	return ddc_port_ready(&g->port);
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
		.pm = pm_sleep_ptr(&ddc_port_pm_ops),
	},
	.probe = ddc_gpio_probe,
	.shutdown = ddc_port_shutdown,
	.id_table = ddc_gpio_ids,
};

static int __init ddc_gpio_init(void)
{
	int ret = ddc_watch_init();

	if (ret)
		return ret;
	ret = platform_driver_register(&ddc_gpio_driver);
	if (ret)
		ddc_watch_exit();
	return ret;
}
module_init(ddc_gpio_init);

static void __exit ddc_gpio_exit(void)
{
	platform_driver_unregister(&ddc_gpio_driver);
	ddc_watch_exit();
}
module_exit(ddc_gpio_exit);

MODULE_DESCRIPTION("Microchip DDC EEPROM emulation on GPIOs");
MODULE_LICENSE("GPL");
