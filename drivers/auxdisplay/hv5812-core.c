// SPDX-License-Identifier: GPL-2.0
/* Microchip HV5812: probe, suspend and shutdown. */
#include <linux/kthread.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "hv5812.h"

#define HV5812_REFRESH_HZ	120
#define HV5812_BLANK_US		40

static void hv5812_redraw(struct hv5812 *hv)
{
	guard(raw_spinlock_irqsave)(&hv->lock);
	hv5812_changed(hv);
}

void hv5812_shutdown(struct device *dev)
{
	struct hv5812 *hv = dev_get_drvdata(dev);

	kthread_park(hv->thread);
	hv5812_power_down(hv);
}
EXPORT_SYMBOL_GPL(hv5812_shutdown);

static int hv5812_suspend(struct device *dev)
{
	hv5812_shutdown(dev);
	return 0;
}

static int hv5812_resume(struct device *dev)
{
	struct hv5812 *hv = dev_get_drvdata(dev);

	/* If this fails the thread tries again, and reports it. */
	hv->failed = hv5812_power_up(hv);
	hv5812_redraw(hv);
	kthread_unpark(hv->thread);
	return 0;
}

const struct dev_pm_ops hv5812_pm_ops = { SYSTEM_SLEEP_PM_OPS(hv5812_suspend, hv5812_resume) };
EXPORT_SYMBOL_GPL(hv5812_pm_ops);

static void hv5812_stop(void *data)
{
	struct hv5812 *hv = data;

	kthread_stop(hv->thread);
	hrtimer_cancel(&hv->timer);
	hv5812_power_down(hv);
}

static int devm_hv5812_start(struct hv5812 *hv)
{
	int ret;

	hv5812_gate_init(hv);
	ret = devm_hv5812_watch_crashes(hv);
	if (ret)
		return ret;

	hv->thread = kthread_run(hv5812_scan_thread, hv, "hv5812/%s", dev_name(hv->dev));
	if (IS_ERR(hv->thread))
		return PTR_ERR(hv->thread);
	/* Jitter shows as flicker. */
	sched_set_fifo(hv->thread);

	ret = devm_add_action_or_reset(hv->dev, hv5812_stop, hv);
	if (ret)
		return ret;

	/* The thread touches nothing until the first change. */
	ret = hv5812_power_up(hv);
	if (ret)
		return dev_err_probe(hv->dev, ret,
				     "cannot power up the chip and clear its latch\n");
	hv5812_redraw(hv);
	return hv5812_wait_shown(hv);
}

static void hv5812_put_node(void *node)
{
	fwnode_handle_put(node);
}

static struct fwnode_handle *devm_hv5812_get_display(struct device *dev)
{
	struct fwnode_handle *node = device_get_named_child_node(dev, "display");
	int ret = devm_add_action_or_reset(dev, hv5812_put_node, node);

	if (ret)
		return ERR_PTR(ret);
	return fwnode_device_is_available(node) ? node : NULL;
}

static struct hv5812_leds *devm_hv5812_parse(struct hv5812 *hv, struct fwnode_handle *display)
{
	u32 most = min_t(u32, HV5812_MAX_CHANNELS / hv->chip->channels, HV5812_MAX_CHIPS);
	u32 chips = 1;
	int ret;

	ret = hv5812_read_u32(hv, dev_fwnode(hv->dev), "microchip,chain-length", 1, most, &chips);
	if (ret)
		return ERR_PTR(ret);
	hv->channels = chips * hv->chip->channels;
	if (device_property_present(hv->dev, "active-low"))
		bitmap_set(hv->wiring.active_low.bits, 0, hv->channels);

	ret = display ? hv5812_wire_display(hv, display) : 0;
	return ret ? ERR_PTR(ret) : devm_hv5812_leds_parse(hv, display);
}

/* The transport has set @hv->chip and @hv->strobe, and its lines are inactive. */
int hv5812_probe(struct hv5812 *hv, struct device *dev, const struct hv5812_transport *transport)
{
	struct hv5812_picture *p = &hv->wanted;
	struct fwnode_handle *display;
	struct hv5812_leds *leds;
	int ret;

	hv->dev = dev;
	hv->transport = transport;
	hv->delay_margin_ns = 2 * DIV_ROUND_UP(NSEC_PER_SEC / HZ, loops_per_jiffy);
	raw_spin_lock_init(&hv->lock);
	init_waitqueue_head(&hv->shown_wait);
	p->brightness = HV5812_MAX_BRIGHTNESS;
	p->refresh_hz = HV5812_REFRESH_HZ;
	p->blank_us = HV5812_BLANK_US;
	memset(p->trim, HV5812_FULL_TRIM, sizeof(p->trim));
	dev_set_drvdata(dev, hv);

	display = devm_hv5812_get_display(dev);
	if (IS_ERR(display))
		return PTR_ERR(display);
	leds = devm_hv5812_parse(hv, display);
	if (IS_ERR(leds))
		return PTR_ERR(leds);
	if (!hv5812_timing_fits(hv, p->refresh_hz, p->blank_us))
		return dev_err_probe(dev, -EINVAL,
				     "refresh-rate-hz leaves a grid under 100 us, or under twice microchip,blank-time-us\n");

	ret = transport->prepare ? transport->prepare(hv) : 0;
	if (ret)
		return ret;

	ret = hv5812_get_supplies(hv) ?: hv5812_get_outputs(hv) ?: devm_hv5812_start(hv) ?:
	      devm_hv5812_leds_register(leds);
	if (ret || !display)
		return ret;
	return devm_hv5812_linedisp_register(hv, display);
}
EXPORT_SYMBOL_GPL(hv5812_probe);

MODULE_DESCRIPTION("Microchip HV5812 VFD driver, core");
MODULE_LICENSE("GPL");
