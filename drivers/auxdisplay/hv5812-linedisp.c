// SPDX-License-Identifier: GPL-2.0
/*
 * The linedisp.N directory. The kernel's line-display library has a private
 * header, knows no decimal point, and distributions build without it.
 */
#include <linux/idr.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/workqueue.h>

#include "hv5812-text.h"
#include "hv5812.h"

#define HV5812_MAX_MESSAGE	1024
#define HV5812_SCROLL_MS	500

struct hv5812_linedisp {
	struct device dev;
	struct hv5812 *hv;
	struct delayed_work scroll_work;

	/* Covers the rest. Taken before the chip's lock. */
	struct mutex lock;
	struct hv5812_font font;
	char message[HV5812_MAX_MESSAGE];
	size_t length;
	u16 cells[HV5812_MAX_MESSAGE];
	size_t num_cells;
	size_t first;
	u32 scroll_step_ms;
};

static DEFINE_IDA(hv5812_linedisp_ida);

static struct hv5812_linedisp *to_linedisp(struct device *dev)
{
	return container_of(dev, struct hv5812_linedisp, dev);
}

static void hv5812_linedisp_draw(struct hv5812_linedisp *ld)
{
	struct hv5812 *hv = ld->hv;

	scoped_guard(raw_spinlock_irqsave, &hv->lock) {
		hv5812_text_window(ld->cells, ld->num_cells, ld->first, hv->wanted.cells,
				   hv->wiring.num_digits);
		hv5812_changed(hv);
	}

	if (ld->num_cells > hv->wiring.num_digits && ld->scroll_step_ms &&
	    memchr_inv(ld->cells, 0, ld->num_cells * sizeof(*ld->cells)))
		mod_delayed_work(system_freezable_wq, &ld->scroll_work,
				 msecs_to_jiffies(ld->scroll_step_ms));
	else
		cancel_delayed_work(&ld->scroll_work);
}

static void hv5812_linedisp_scroll(struct work_struct *work)
{
	struct hv5812_linedisp *ld = container_of(work, struct hv5812_linedisp, scroll_work.work);

	guard(mutex)(&ld->lock);
	/* A write may have overtaken this step while it waited for the lock. */
	if (delayed_work_pending(&ld->scroll_work) || !ld->scroll_step_ms)
		return;
	if (++ld->first >= ld->num_cells)
		ld->first = 0;
	hv5812_linedisp_draw(ld);
}

static void hv5812_linedisp_layout(struct hv5812_linedisp *ld)
{
	ld->num_cells = hv5812_text_layout(&ld->font, ld->message, ld->length, ld->cells);
	hv5812_linedisp_draw(ld);
}

static ssize_t message_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);

	guard(mutex)(&ld->lock);
	return sysfs_emit(buf, "%.*s\n", (int)ld->length, ld->message);
}

static ssize_t message_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);
	size_t length = count;

	while (length && buf[length - 1] == '\n')
		length--;
	if (length > HV5812_MAX_MESSAGE || count >= PAGE_SIZE)
		return -EMSGSIZE;

	scoped_guard(mutex, &ld->lock) {
		memcpy(ld->message, buf, length);
		ld->length = length;
		ld->first = 0;
		hv5812_linedisp_layout(ld);
	}
	return hv5812_wait_shown(ld->hv) ?: count;
}
static DEVICE_ATTR_RW(message);

static ssize_t scroll_step_ms_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);
	u32 ms;

	if (kstrtou32(buf, 10, &ms))
		return -EINVAL;
	guard(mutex)(&ld->lock);
	ld->scroll_step_ms = ms;
	hv5812_linedisp_draw(ld);
	return count;
}

static size_t hv5812_map_size(const struct hv5812_font *font)
{
	return font->segments == 7 ? sizeof(font->map.seg7) : sizeof(font->map.seg14);
}

static ssize_t map_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);

	guard(mutex)(&ld->lock);
	memcpy(buf, &ld->font.map, hv5812_map_size(&ld->font));
	return hv5812_map_size(&ld->font);
}

static ssize_t map_store(struct device *dev, struct device_attribute *attr,
			 const char *buf, size_t count)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);

	if (count != hv5812_map_size(&ld->font))
		return -EINVAL;
	scoped_guard(mutex, &ld->lock) {
		memcpy(&ld->font.map, buf, count);
		hv5812_linedisp_layout(ld);
	}
	return hv5812_wait_shown(ld->hv) ?: count;
}

static struct device_attribute dev_attr_map_seg7 = __ATTR(map_seg7, 0644, map_show, map_store);
static struct device_attribute dev_attr_map_seg14 = __ATTR(map_seg14, 0644, map_show, map_store);

static ssize_t brightness_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	return hv5812_brightness_store(to_linedisp(dev)->hv, buf, count);
}

static int hv5812_store_timing(struct hv5812 *hv, u32 *setting, const char *buf, u32 min, u32 max)
{
	struct hv5812_picture *p = &hv->wanted;
	u32 value;

	if (kstrtou32(buf, 10, &value) || value < min || value > max)
		return -EINVAL;

	guard(raw_spinlock_irqsave)(&hv->lock);
	swap(*setting, value);
	if (!hv5812_timing_fits(hv, p->refresh_hz, p->blank_us)) {
		*setting = value;
		return -ERANGE;
	}
	hv5812_changed(hv);
	return 0;
}

static ssize_t refresh_rate_hz_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct hv5812 *hv = to_linedisp(dev)->hv;

	return hv5812_store_timing(hv, &hv->wanted.refresh_hz, buf, HV5812_MIN_REFRESH_HZ,
				   HV5812_MAX_REFRESH_HZ) ?: hv5812_wait_shown(hv) ?: count;
}

static ssize_t blank_time_us_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct hv5812 *hv = to_linedisp(dev)->hv;

	return hv5812_store_timing(hv, &hv->wanted.blank_us, buf, 0, HV5812_MAX_BLANK_US) ?:
	       hv5812_wait_shown(hv) ?: count;
}

static ssize_t digit_trim_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct hv5812 *hv = to_linedisp(dev)->hv;
	u8 trim[HV5812_MAX_DIGITS];
	int len = 0;

	scoped_guard(raw_spinlock_irqsave, &hv->lock)
		memcpy(trim, hv->wanted.trim, sizeof(trim));
	for (unsigned int i = 0; i < hv->wiring.num_digits; i++)
		len += sysfs_emit_at(buf, len, "%u ", trim[i]);
	buf[len - 1] = '\n';
	return len;
}

static ssize_t digit_trim_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct hv5812 *hv = to_linedisp(dev)->hv;
	u8 trim[HV5812_MAX_DIGITS];
	unsigned int value;
	int used;

	for (unsigned int i = 0; i < hv->wiring.num_digits; i++) {
		if (sscanf(buf, "%3u%n", &value, &used) != 1 || !value ||
		    value > HV5812_FULL_TRIM || !strchr("\n ", buf[used]))
			return -EINVAL;
		trim[i] = value;
		buf += used;
	}
	if (*skip_spaces(buf))
		return -EINVAL;

	scoped_guard(raw_spinlock_irqsave, &hv->lock) {
		memcpy(hv->wanted.trim, trim, hv->wiring.num_digits);
		hv5812_changed(hv);
	}
	return hv5812_wait_shown(hv) ?: count;
}
static DEVICE_ATTR_RW(digit_trim);

#define LINEDISP_SHOW(name, value) \
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
{ \
	struct hv5812_linedisp *ld __maybe_unused = to_linedisp(dev); \
	return sysfs_emit(buf, "%lu\n", (unsigned long)(value)); \
}

LINEDISP_SHOW(num_chars, ld->hv->wiring.num_digits)
LINEDISP_SHOW(max_brightness, HV5812_MAX_BRIGHTNESS)
LINEDISP_SHOW(overruns, READ_ONCE(ld->hv->overruns))
LINEDISP_SHOW(scroll_step_ms, READ_ONCE(ld->scroll_step_ms))
LINEDISP_SHOW(brightness, READ_ONCE(ld->hv->wanted.brightness))
LINEDISP_SHOW(refresh_rate_hz, READ_ONCE(ld->hv->wanted.refresh_hz))
LINEDISP_SHOW(blank_time_us, READ_ONCE(ld->hv->wanted.blank_us))
static DEVICE_ATTR_RO(num_chars);
static DEVICE_ATTR_RO(max_brightness);
static DEVICE_ATTR_RO(overruns);
static DEVICE_ATTR_RW(scroll_step_ms);
static DEVICE_ATTR_RW(brightness);
static DEVICE_ATTR_RW(refresh_rate_hz);
static DEVICE_ATTR_RW(blank_time_us);

static struct attribute *hv5812_linedisp_attrs[] = {
	&dev_attr_message.attr,
	&dev_attr_num_chars.attr,
	&dev_attr_scroll_step_ms.attr,
	&dev_attr_map_seg7.attr,
	&dev_attr_map_seg14.attr,
	&dev_attr_brightness.attr,
	&dev_attr_max_brightness.attr,
	&dev_attr_digit_trim.attr,
	&dev_attr_refresh_rate_hz.attr,
	&dev_attr_blank_time_us.attr,
	&dev_attr_overruns.attr,
	NULL
};

static umode_t hv5812_linedisp_attr_mode(struct kobject *kobj, struct attribute *attr, int n)
{
	bool seg7 = to_linedisp(kobj_to_dev(kobj))->font.segments == 7;

	return attr == (seg7 ? &dev_attr_map_seg14.attr : &dev_attr_map_seg7.attr) ? 0 : attr->mode;
}

static const struct attribute_group hv5812_linedisp_group = {
	.attrs = hv5812_linedisp_attrs,
	.is_visible = hv5812_linedisp_attr_mode,
};
__ATTRIBUTE_GROUPS(hv5812_linedisp);

static void hv5812_linedisp_release(struct device *dev)
{
	kfree(to_linedisp(dev));
}

static void hv5812_linedisp_unregister(void *data)
{
	struct hv5812_linedisp *ld = data;

	/* The files first, so that nothing queues the work again. */
	if (device_is_registered(&ld->dev))
		device_del(&ld->dev);
	cancel_delayed_work_sync(&ld->scroll_work);
	ida_free(&hv5812_linedisp_ida, ld->dev.id);
	put_device(&ld->dev);
}

int devm_hv5812_linedisp_register(struct hv5812 *hv)
{
	struct hv5812_linedisp *ld = kzalloc(sizeof(*ld), GFP_KERNEL);
	int id;

	if (!ld)
		return -ENOMEM;
	id = ida_alloc(&hv5812_linedisp_ida, GFP_KERNEL);
	if (id < 0) {
		kfree(ld);
		return id;
	}

	ld->hv = hv;
	ld->scroll_step_ms = HV5812_SCROLL_MS;
	mutex_init(&ld->lock);
	INIT_DELAYED_WORK(&ld->scroll_work, hv5812_linedisp_scroll);
	hv5812_font_init(&ld->font, hv->wiring.segments, hv->wiring.point);

	device_initialize(&ld->dev);
	ld->dev.id = id;
	ld->dev.parent = hv->dev;
	ld->dev.groups = hv5812_linedisp_groups;
	ld->dev.release = hv5812_linedisp_release;

	return devm_add_action_or_reset(hv->dev, hv5812_linedisp_unregister, ld) ?:
	       dev_set_name(&ld->dev, "linedisp.%d", id) ?: device_add(&ld->dev);
}
