// SPDX-License-Identifier: GPL-2.0
/*
 * Microchip DDC EEPROMs on an I2C block of the Raspberry Pi 5's RP1. It takes the
 * block in place of i2c-designware, and so needs no CONFIG_I2C_SLAVE.
 */
#include <linux/clk.h>
#include <linux/interrupt.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "../../compat.h"
#include "../core/ddc-port.h"
#include "ddc-designware.h"

/* A block that never falls silent must not keep the CPU. */
#define DDC_MOST_PASSES 64

enum ddc_rp1_state { DDC_RP1_OFF, DDC_RP1_ANSWERING, DDC_RP1_WRITE_CYCLE };

struct ddc_rp1 {
	struct ddc_port port;
	struct hrtimer cycle;
	/* Covers the rest, and the registers. Taken before the port's. */
	raw_spinlock_t lock;
	enum ddc_rp1_state state;
	struct ddc_dw dw;
	struct ddc_link link;
};

static struct ddc_rp1 *to_ddc_rp1(struct ddc_port *port)
{
	return container_of(port, struct ddc_rp1, port);
}

static void ddc_rp1_deliver(struct ddc_rp1 *rp1, enum ddc_event event)
{
	u8 byte = rp1->dw.received;

	if (!ddc_event_stream(&rp1->link, event, &byte))
		ddc_port_event(&rp1->port, &rp1->link, event, &byte);
	if (event == DDC_READ_REQUESTED || event == DDC_READ_PROCESSED)
		ddc_dw_send(&rp1->dw, byte);
}

static void ddc_rp1_enter(struct ddc_rp1 *rp1, enum ddc_rp1_state state)
{
	if (state != rp1->state)
		ddc_dw_enable(&rp1->dw, state == DDC_RP1_ANSWERING);
	rp1->state = state;
}

/* The block is disabled for the write cycle, unless a host has got in before us. */
static void ddc_rp1_follow_cycle(struct ddc_rp1 *rp1)
{
	u64 until;

	if (rp1->state == DDC_RP1_OFF)
		return;
	scoped_guard(raw_spinlock, &rp1->port.lock)
		until = rp1->port.model.busy_until;

	if (ktime_get_ns() >= until) {
		ddc_rp1_enter(rp1, DDC_RP1_ANSWERING);
	} else if (rp1->state == DDC_RP1_WRITE_CYCLE || ddc_dw_can_disable(&rp1->dw)) {
		ddc_rp1_enter(rp1, DDC_RP1_WRITE_CYCLE);
		hrtimer_start(&rp1->cycle, until, HRTIMER_MODE_ABS_HARD);
	}
}

static irqreturn_t ddc_rp1_irq(int irq, void *data)
{
	struct ddc_rp1 *rp1 = data;
	int passes = 0;

	guard(raw_spinlock_irqsave)(&rp1->lock);
	while (rp1->state == DDC_RP1_ANSWERING && passes < DDC_MOST_PASSES &&
	       ddc_dw_poll(&rp1->dw)) {
		for (unsigned int i = 0; i < rp1->dw.num_events; i++)
			ddc_rp1_deliver(rp1, rp1->dw.events[i]);
		passes++;
	}
	ddc_rp1_follow_cycle(rp1);
	return IRQ_RETVAL(passes);
}

static void ddc_rp1_sync(struct ddc_port *port)
{
	guard(raw_spinlock_irqsave)(&to_ddc_rp1(port)->lock);
	ddc_rp1_follow_cycle(to_ddc_rp1(port));
}

static enum hrtimer_restart ddc_rp1_timer(struct hrtimer *timer)
{
	ddc_rp1_sync(&container_of(timer, struct ddc_rp1, cycle)->port);
	return HRTIMER_NORESTART;
}

static int ddc_rp1_start(struct ddc_port *port)
{
	guard(raw_spinlock_irqsave)(&to_ddc_rp1(port)->lock);
	ddc_rp1_enter(to_ddc_rp1(port), DDC_RP1_ANSWERING);
	return 0;
}

/* With nobody to serve it, the block would hold SCL low at the first read. */
static void ddc_rp1_stop(struct ddc_port *port)
{
	struct ddc_rp1 *rp1 = to_ddc_rp1(port);

	scoped_guard(raw_spinlock_irqsave, &rp1->lock)
		ddc_rp1_enter(rp1, DDC_RP1_OFF);
	hrtimer_cancel(&rp1->cycle);
	ddc_port_forget(port, &rp1->link);
}

static const struct ddc_port_ops ddc_rp1_ops = {
	.start = ddc_rp1_start,
	.stop = ddc_rp1_stop,
	.sync = ddc_rp1_sync,
};

static int ddc_rp1_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct ddc_part *part = device_get_match_data(dev);
	struct ddc_rp1 *rp1;
	void __iomem *regs;
	const char *fault;
	struct clk *clk;
	int irq, ret;

	/* The block of a node that is not ours must be left as it is. */
	if (!part)
		return -ENODEV;
	rp1 = devm_kzalloc(dev, sizeof(*rp1), GFP_KERNEL);
	if (!rp1)
		return -ENOMEM;
	raw_spin_lock_init(&rp1->lock);
	hrtimer_setup(&rp1->cycle, ddc_rp1_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	ddc_link_init(&rp1->link, rp1, DDC_ADDR);

	regs = devm_platform_ioremap_resource(pdev, 0);
	if (IS_ERR(regs))
		return PTR_ERR(regs);
	clk = devm_clk_get_optional_enabled(dev, NULL);
	if (IS_ERR(clk))
		return dev_err_probe(dev, PTR_ERR(clk), "cannot start the clock\n");
	irq = platform_get_irq(pdev, 0);
	if (irq < 0)
		return irq;

	fault = ddc_dw_init(&rp1->dw, regs, clk_get_rate(clk) / 1000);
	if (fault)
		return dev_err_probe(dev, -EINVAL, "%s: use the ddc-eeprom-gpio overlay\n", fault);

	ret = devm_ddc_port_init(&rp1->port, dev, part, &ddc_rp1_ops);
	if (ret)
		return ret;
	if (part->features & (DDC_HAS_BLOCKS | DDC_HAS_SEGMENTS))
		dev_info(dev, "the block has one address, so hosts cannot seek past byte 0xff\n");

	ret = devm_request_irq(dev, irq, ddc_rp1_irq, IRQF_NO_THREAD, dev_name(dev), rp1);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the interrupt\n");

	return ddc_port_ready(&rp1->port);
}

static const struct of_device_id ddc_rp1_of_ids[] = {
	{ .compatible = "linux,rp1-24lc21", .data = &ddc_parts[DDC_24LC21] },
	{ .compatible = "linux,rp1-24lcs21a", .data = &ddc_parts[DDC_24LCS21A] },
	{ .compatible = "linux,rp1-24lc41-ddc", .data = &ddc_parts[DDC_24LC41_DDC] },
	{ .compatible = "linux,rp1-24lc41a-ddc", .data = &ddc_parts[DDC_24LC41A_DDC] },
	{ .compatible = "linux,rp1-24lc41-mcu", .data = &ddc_parts[DDC_24LC41_MCU] },
	{ .compatible = "linux,rp1-24lc41a-mcu", .data = &ddc_parts[DDC_24LC41A_MCU] },
	{ .compatible = "linux,rp1-eddc", .data = &ddc_parts[DDC_EDDC] },
	{ }
};
MODULE_DEVICE_TABLE(of, ddc_rp1_of_ids);

static const struct attribute_group *ddc_rp1_groups[] = { &ddc_port_group, NULL };

static struct platform_driver ddc_rp1_driver = {
	.driver = {
		.name = "ddc-eeprom-rp1",
		.of_match_table = ddc_rp1_of_ids,
		.dev_groups = ddc_rp1_groups,
		.pm = pm_sleep_ptr(&ddc_port_pm_ops),
	},
	.probe = ddc_rp1_probe,
	.shutdown = ddc_port_shutdown,
};
module_platform_driver(ddc_rp1_driver);

MODULE_DESCRIPTION("Microchip DDC EEPROM emulation on an I2C block of RP1");
MODULE_LICENSE("GPL");
