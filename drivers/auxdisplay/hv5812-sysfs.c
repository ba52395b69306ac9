// SPDX-License-Identifier: GPL-2.0
/* The files of the chip itself. */
#include <linux/ctype.h>
#include <linux/export.h>
#include <linux/string.h>

#include "../compat.h"
#include "hv5812.h"

static ssize_t hv5812_emit_hex(const struct hv5812 *hv, const struct hv5812_frame *frame, char *buf)
{
	int len = 0;

	for (int bit = hv->wiring.channels - 4; bit >= 0; bit -= 4)
		buf[len++] = hex_asc_lo(frame->bits[BIT_WORD(bit)] >> bit % BITS_PER_LONG);
	buf[len++] = '\n';
	return len;
}

static ssize_t active_low_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct hv5812 *hv = dev_get_drvdata(dev);

	return hv5812_emit_hex(hv, &hv->wiring.active_low, buf);
}
static DEVICE_ATTR_RO(active_low);

static ssize_t outputs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct hv5812 *hv = dev_get_drvdata(dev);
	struct hv5812_frame levels;

	scoped_guard(raw_spinlock_irqsave, &hv->wanted.lock)
		bitmap_xor(levels.bits, hv->wanted.picture.leds.bits, hv->wiring.active_low.bits,
			   HV5812_MAX_CHANNELS);
	bitmap_andnot(levels.bits, levels.bits, hv->wiring.display.bits, HV5812_MAX_CHANNELS);
	return hv5812_emit_hex(hv, &levels, buf);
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
		if (digit && bit >= hv->wiring.channels)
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
	scoped_guard(raw_spinlock_irqsave, &hv->wanted.lock) {
		bitmap_andnot(hv->wanted.picture.leds.bits, frame.bits, w->display.bits,
			      HV5812_MAX_CHANNELS);
		hv5812_changed(&hv->wanted);
	}
	return hv5812_wait_shown(&hv->wanted, count);
}
static DEVICE_ATTR_RW(outputs);

static ssize_t brightness_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct hv5812 *hv = dev_get_drvdata(dev);

	return hv5812_brightness_store(&hv->wanted, buf, count);
}

#define HV5812_ATTR(mode, name, value) \
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
{ \
	struct hv5812 *hv __maybe_unused = dev_get_drvdata(dev); \
	return sysfs_emit(buf, "%lu\n", (unsigned long)(value)); \
} \
static DEVICE_ATTR_##mode(name)

HV5812_ATTR(RO, channels, hv->wiring.channels);
HV5812_ATTR(RO, errors, READ_ONCE(hv->scan.errors));
HV5812_ATTR(RW, brightness, READ_ONCE(hv->wanted.picture.brightness));
HV5812_ATTR(RO, max_brightness, HV5812_MAX_BRIGHTNESS);

static struct attribute *hv5812_attrs[] = {
	&dev_attr_outputs.attr,
	&dev_attr_active_low.attr,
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

	return dims && !hv->output.pwm && !hv->wiring.has_display ? 0 : attr->mode;
}

static const struct attribute_group hv5812_group = {
	.attrs = hv5812_attrs,
	.is_visible = hv5812_attr_mode,
};

const struct attribute_group *hv5812_groups[] = { &hv5812_group, NULL };
EXPORT_SYMBOL_GPL(hv5812_groups);
