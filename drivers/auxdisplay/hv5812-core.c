// SPDX-License-Identifier: GPL-2.0
/* Microchip HV5812: probe, the ways of going dark, and the device's own files. */
#include <linux/ctype.h>
#include <linux/kthread.h>
#include <linux/module.h>
#include <linux/panic_notifier.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "../compat.h"
#include "hv5812.h"

#define HV5812_REFRESH_HZ	120
#define HV5812_BLANK_US		40

static ssize_t outputs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct hv5812 *hv = dev_get_drvdata(dev);
	struct hv5812_frame levels;
	int len = 0;

	scoped_guard(raw_spinlock_irqsave, &hv->lock)
		bitmap_xor(levels.bits, hv->wanted.leds.bits, hv->wiring.active_low.bits,
			   HV5812_MAX_CHANNELS);
	bitmap_andnot(levels.bits, levels.bits, hv->wiring.display.bits, HV5812_MAX_CHANNELS);

	for (int bit = hv->channels - 4; bit >= 0; bit -= 4)
		buf[len++] = hex_asc_lo(levels.bits[BIT_WORD(bit)] >> bit % BITS_PER_LONG);
	buf[len++] = '\n';
	return len;
}

static int hv5812_parse_hex(struct hv5812 *hv, const char *buf, size_t len,
			    struct hv5812_frame *frame)
{
	while (len && isspace(buf[len - 1]))
		len--;
	if (len > 2 && !strncasecmp(buf, "0x", 2)) {
		buf += 2;
		len -= 2;
	}
	if (!len)
		return -EINVAL;

	for (size_t bit = 0; len--; bit += 4) {
		int digit = hex_to_bin(buf[len]);

		if (digit < 0)
			return -EINVAL;
		if (digit && bit >= hv->channels)
			return -ERANGE;
		if (digit)
			frame->bits[BIT_WORD(bit)] |= (unsigned long)digit << bit % BITS_PER_LONG;
	}
	return 0;
}

static ssize_t outputs_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	struct hv5812 *hv = dev_get_drvdata(dev);
	const struct hv5812_wiring *w = &hv->wiring;
	struct hv5812_frame frame = { };
	int ret;

	ret = hv5812_parse_hex(hv, buf, count, &frame);
	if (ret)
		return ret;
	/* A grid that stayed on would burn its digit. */
	if (bitmap_intersects(frame.bits, w->display.bits, HV5812_MAX_CHANNELS))
		return -EBUSY;

	bitmap_xor(frame.bits, frame.bits, w->active_low.bits, HV5812_MAX_CHANNELS);
	scoped_guard(raw_spinlock_irqsave, &hv->lock) {
		bitmap_andnot(hv->wanted.leds.bits, frame.bits, w->display.bits,
			      HV5812_MAX_CHANNELS);
		hv5812_changed(hv);
	}
	return hv5812_wait_shown(hv) ?: count;
}
static DEVICE_ATTR_RW(outputs);

ssize_t hv5812_brightness_store(struct hv5812 *hv, const char *buf, size_t count)
{
	u32 value;

	if (kstrtou32(buf, 10, &value) || value > HV5812_MAX_BRIGHTNESS)
		return -EINVAL;
	scoped_guard(raw_spinlock_irqsave, &hv->lock) {
		hv->wanted.brightness = value;
		hv5812_changed(hv);
	}
	return hv5812_wait_shown(hv) ?: count;
}

static ssize_t brightness_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	return hv5812_brightness_store(dev_get_drvdata(dev), buf, count);
}

#define HV5812_SHOW(name, value) \
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
{ \
	struct hv5812 *hv = dev_get_drvdata(dev); \
	return sysfs_emit(buf, "%lu\n", (unsigned long)READ_ONCE(value)); \
}

HV5812_SHOW(channels, hv->channels)
HV5812_SHOW(errors, hv->errors)
HV5812_SHOW(brightness, hv->wanted.brightness)
static DEVICE_ATTR_RO(channels);
static DEVICE_ATTR_RO(errors);
static DEVICE_ATTR_RW(brightness);

static ssize_t max_brightness_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", HV5812_MAX_BRIGHTNESS);
}
static DEVICE_ATTR_RO(max_brightness);

static struct attribute *hv5812_attrs[] = {
	&dev_attr_outputs.attr,
	&dev_attr_channels.attr,
	&dev_attr_errors.attr,
	&dev_attr_brightness.attr,
	&dev_attr_max_brightness.attr,
	NULL
};

static umode_t hv5812_attr_mode(struct kobject *kobj, struct attribute *attr, int n)
{
	struct hv5812 *hv = dev_get_drvdata(kobj_to_dev(kobj));
	bool dims = attr == &dev_attr_brightness.attr || attr == &dev_attr_max_brightness.attr;

	return dims && !hv->pwm && !hv->wiring.num_digits ? 0 : attr->mode;
}

static const struct attribute_group hv5812_group = {
	.attrs = hv5812_attrs,
	.is_visible = hv5812_attr_mode,
};

const struct attribute_group *hv5812_groups[] = { &hv5812_group, NULL };
EXPORT_SYMBOL_GPL(hv5812_groups);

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

static int hv5812_panic_notify(struct notifier_block *nb, unsigned long event, void *message)
{
	hv5812_panic(container_of(nb, struct hv5812, panic_notifier));
	return NOTIFY_DONE;
}

static void hv5812_stop(void *data)
{
	struct hv5812 *hv = data;

	kthread_stop(hv->thread);
	hv5812_power_down(hv);
	atomic_notifier_chain_unregister(&panic_notifier_list, &hv->panic_notifier);
}

static int devm_hv5812_start(struct hv5812 *hv)
{
	int ret;

	hv->thread = kthread_run(hv5812_scan_thread, hv, "hv5812/%s", dev_name(hv->dev));
	if (IS_ERR(hv->thread))
		return PTR_ERR(hv->thread);
	/* Jitter shows as flicker. */
	sched_set_fifo(hv->thread);

	hv->panic_notifier.notifier_call = hv5812_panic_notify;
	atomic_notifier_chain_register(&panic_notifier_list, &hv->panic_notifier);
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

static struct hv5812_leds *devm_hv5812_parse(struct hv5812 *hv)
{
	struct fwnode_handle *display = device_get_named_child_node(hv->dev, "display");
	struct hv5812_leds *leds;
	u32 chips = 1;
	int ret;

	ret = hv5812_read_u32(hv, dev_fwnode(hv->dev), "microchip,chain-length", 1,
			      HV5812_MAX_CHIPS, &chips);
	hv->channels = chips * HV5812_CHIP_CHANNELS;
	if (display && !fwnode_device_is_available(display)) {
		fwnode_handle_put(display);
		display = NULL;
	}
	if (!ret && display)
		ret = hv5812_wire_display(hv, display);

	leds = ret ? ERR_PTR(ret) : devm_hv5812_leds_parse(hv, display);
	fwnode_handle_put(display);
	return leds;
}

/* The transport has set @hv->strobe, and its lines are inactive. */
int hv5812_probe(struct hv5812 *hv, struct device *dev, const struct hv5812_transport *transport)
{
	struct hv5812_picture *p = &hv->wanted;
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

	leds = devm_hv5812_parse(hv);
	if (IS_ERR(leds))
		return PTR_ERR(leds);
	if (!hv5812_timing_fits(hv, p->refresh_hz, p->blank_us))
		return dev_err_probe(dev, -EINVAL,
				     "refresh-rate-hz leaves a grid under 100 us, or under twice microchip,blank-time-us\n");

	ret = hv5812_get_outputs(hv) ?: devm_hv5812_start(hv) ?: devm_hv5812_leds_register(leds);
	if (ret || !hv->wiring.num_digits)
		return ret;
	return devm_hv5812_linedisp_register(hv);
}
EXPORT_SYMBOL_GPL(hv5812_probe);

MODULE_DESCRIPTION("Microchip HV5812 VFD driver, core");
MODULE_LICENSE("GPL");
