// SPDX-License-Identifier: GPL-2.0
/* A read-only DDC EEPROM on the BSC slave of a Raspberry Pi 0 to 4: the device and its timer. */
#include <linux/module.h>
#include <linux/of.h>
#include <linux/pinctrl/consumer.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "../../compat.h"
#include "../core/ddc-port.h"
#include "ddc-bsc-block.h"

struct ddc_bsc {
	struct ddc_port port;
	struct hrtimer timer;
	/* The rest, and the registers, are under the port's lock. */
	struct ddc_bsc_block block;
	unsigned long changes;		/* the port's count, at the last look */
	bool running;
};

static struct ddc_bsc *to_ddc_bsc(struct ddc_port *port)
{
	return container_of(port, struct ddc_bsc, port);
}

static u64 ddc_bsc_serve(struct ddc_bsc *bsc)
{
	struct ddc_bsc_block *block = &bsc->block;
	struct ddc_port *port = &bsc->port;
	u64 ns;

	if (bsc->changes != port->counts[DDC_CHANGES])
		block->stale = true;
	bsc->changes = port->counts[DDC_CHANGES];
	ns = ddc_bsc_look(block, ktime_get_ns());
	for (unsigned int i = 0; i < block->num_ended; i++)
		ddc_port_count(port, &block->ended[i]);
	ddc_port_announce(port);
	return ns;
}

static enum hrtimer_restart ddc_bsc_timer(struct hrtimer *timer)
{
	struct ddc_bsc *bsc = container_of(timer, struct ddc_bsc, timer);

	guard(raw_spinlock_irqsave)(&bsc->port.lock);
	hrtimer_set_expires(timer, ktime_add_ns(ktime_get(), ddc_bsc_serve(bsc)));
	return HRTIMER_RESTART;
}

static void ddc_bsc_sync(struct ddc_port *port)
{
	guard(raw_spinlock_irqsave)(&port->lock);
	if (to_ddc_bsc(port)->running)
		ddc_bsc_serve(to_ddc_bsc(port));
}

static int ddc_bsc_start(struct ddc_port *port)
{
	struct ddc_bsc *bsc = to_ddc_bsc(port);

	scoped_guard(raw_spinlock_irqsave, &port->lock) {
		ddc_bsc_enable(&bsc->block);
		bsc->changes = port->counts[DDC_CHANGES];
		bsc->running = true;
	}
	hrtimer_start(&bsc->timer, 0, HRTIMER_MODE_REL_HARD);
	return 0;
}

static void ddc_bsc_stop(struct ddc_port *port)
{
	struct ddc_bsc *bsc = to_ddc_bsc(port);

	hrtimer_cancel(&bsc->timer);
	guard(raw_spinlock_irqsave)(&port->lock);
	ddc_bsc_disable(&bsc->block);
	bsc->running = false;
}

static const struct ddc_port_ops ddc_bsc_ops = {
	.start = ddc_bsc_start,
	.stop = ddc_bsc_stop,
	.sync = ddc_bsc_sync,
	.max_size = 256,
	.read_only = true,
};

static ssize_t lost_transfers_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ddc_bsc *bsc = to_ddc_bsc(dev_get_drvdata(dev));

	return sysfs_emit(buf, "%lu\n", READ_ONCE(bsc->block.lost_transfers));
}
static DEVICE_ATTR_RO(lost_transfers);

static struct attribute *ddc_bsc_attrs[] = { &dev_attr_lost_transfers.attr, NULL };
static const struct attribute_group ddc_bsc_group = { .attrs = ddc_bsc_attrs };
static const struct attribute_group *ddc_bsc_groups[] = { &ddc_port_group, &ddc_bsc_group, NULL };

/* One overlay serves every Pi, so it offers the pins of both kinds of SoC. */
static int ddc_bsc_choose_pins(struct device *dev)
{
	const char *state = of_machine_is_compatible("brcm,bcm2711") ? "bcm2711" : "bcm2835";

	if (device_property_match_string(dev, "pinctrl-names", state) < 0)
		return 0;
	return PTR_ERR_OR_ZERO(devm_pinctrl_get_select(dev, state));
}

static int ddc_bsc_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct ddc_part *part = device_get_match_data(dev);
	struct ddc_bsc *bsc;
	const char *fault;
	int ret;

	if (of_machine_is_compatible("brcm,bcm2712"))
		return dev_err_probe(dev, -EINVAL, "a Pi 5 has no BSC slave: use its RP1\n");
	if (part && part->features & DDC_HAS_BLOCKS)
		return dev_err_probe(dev, -EINVAL, "one address is too few for a %s\n",
				     part->name);

	bsc = devm_kzalloc(dev, sizeof(*bsc), GFP_KERNEL);
	if (!bsc)
		return -ENOMEM;
	hrtimer_setup(&bsc->timer, ddc_bsc_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	ret = devm_ddc_port_init(&bsc->port, dev, part, &ddc_bsc_ops);
	if (ret)
		return ret;

	bsc->block.model = &bsc->port.model;
	bsc->block.regs = devm_platform_ioremap_resource(pdev, 0);
	if (IS_ERR(bsc->block.regs))
		return PTR_ERR(bsc->block.regs);
	fault = ddc_bsc_check(&bsc->block);
	if (fault)
		return dev_err_probe(dev, -EINVAL, "%s: use the ddc-eeprom-gpio overlay\n", fault);

	ret = ddc_bsc_choose_pins(dev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the block's pins: is SPI or I2S on?\n");

	return ddc_port_ready(&bsc->port);
}

/* The MCU ports are here so that the probe can say why it refuses them. */
static const struct of_device_id ddc_bsc_of_ids[] = {
	{ .compatible = "linux,bsc-24lc21", .data = &ddc_parts[DDC_24LC21] },
	{ .compatible = "linux,bsc-24lcs21a", .data = &ddc_parts[DDC_24LCS21A] },
	{ .compatible = "linux,bsc-24lc41-ddc", .data = &ddc_parts[DDC_24LC41_DDC] },
	{ .compatible = "linux,bsc-24lc41a-ddc", .data = &ddc_parts[DDC_24LC41A_DDC] },
	{ .compatible = "linux,bsc-24lc41-mcu", .data = &ddc_parts[DDC_24LC41_MCU] },
	{ .compatible = "linux,bsc-24lc41a-mcu", .data = &ddc_parts[DDC_24LC41A_MCU] },
	{ .compatible = "linux,bsc-eddc", .data = &ddc_parts[DDC_EDDC] },
	{ }
};
MODULE_DEVICE_TABLE(of, ddc_bsc_of_ids);

static struct platform_driver ddc_bsc_driver = {
	.driver = {
		.name = "ddc-eeprom-bsc",
		.of_match_table = ddc_bsc_of_ids,
		.dev_groups = ddc_bsc_groups,
		.pm = pm_sleep_ptr(&ddc_port_pm_ops),
	},
	.probe = ddc_bsc_probe,
	.shutdown = ddc_port_shutdown,
};
module_platform_driver(ddc_bsc_driver);

MODULE_DESCRIPTION("Read-only DDC EEPROM emulation on the BSC slave of a Raspberry Pi");
MODULE_LICENSE("GPL");
