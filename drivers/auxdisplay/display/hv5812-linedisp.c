// SPDX-License-Identifier: GPL-2.0
/*
 * The files of linedisp.N and of the display's LED. The kernel's line-display
 * library has a private header, knows no decimal point, and distributions
 * build without it.
 */
#include <linux/ctype.h>
#include <linux/string.h>

#include "../../compat.h"
#include "hv5812-display.h"

static struct hv5812_linedisp *to_linedisp(struct device *dev)
{
	struct led_classdev *cdev = dev_get_drvdata(dev);

	return container_of(cdev, struct hv5812_linedisp, cdev);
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
	int ret = -EMSGSIZE;

	if (count < PAGE_SIZE) {
		guard(mutex)(&ld->lock);
		ret = hv5812_line_set_message(ld, buf, count);
	}
	if (ret)
		return ret;
	return hv5812_wait_shown(ld->wanted, count);
}
static DEVICE_ATTR_RW(message);

static int hv5812_emit_numbers(char *buf, bool hex, const u32 *values, unsigned int count)
{
	int len = 0;

	for (unsigned int i = 0; i < count; i++)
		len += sysfs_emit_at(buf, len, hex ? "%02x " : "%u ", values[i]);
	buf[len - 1] = '\n';
	return len;
}

static ssize_t segments_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);
	u32 cells[HV5812_MAX_DIGITS];

	scoped_guard(mutex, &ld->lock)
		hv5812_text_window(&ld->line, ld->cells, ld->num_cells, ld->first, cells);
	return hv5812_emit_numbers(buf, true, cells, ld->line.width);
}

/* Takes a number for each of up to @most digits. Returns how many there are. */
static int hv5812_parse_numbers(const char *text, unsigned int base, u32 *values, unsigned int most)
{
	unsigned int count = 0;

	for (text = skip_spaces(text); *text; text = skip_spaces(text)) {
		size_t len = strcspn(text, " \t\r\n");
		char word[sizeof("0x12345678")] = { };

		if (count == most)
			return -EMSGSIZE;
		if (len >= sizeof(word) ||
		    kstrtou32(memcpy(word, text, len), base, &values[count++]))
			return -EINVAL;
		text += len;
	}
	return count;
}

static ssize_t segments_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);
	u32 cells[HV5812_MAX_DIGITS];
	int used = hv5812_parse_numbers(buf, 16, cells, ld->line.width);

	if (used < 0)
		return used;
	for (int i = 0; i < used; i++)
		if (!hv5812_cell_fits(&ld->line, i, cells[i]))
			return -ERANGE;
	scoped_guard(mutex, &ld->lock) {
		memcpy(ld->cells, cells, used * sizeof(*cells));
		ld->num_cells = used;
		ld->length = 0;
		ld->raw = true;
		hv5812_line_draw(ld);
	}
	return hv5812_wait_shown(ld->wanted, count);
}
static DEVICE_ATTR_RW(segments);

static ssize_t layout_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct hv5812_line *line = &to_linedisp(dev)->line;
	int len = 0;

	for (unsigned int i = 0; i < line->width; i++)
		len += sysfs_emit_at(buf, len, "8%s%s", line->point ? "." : "",
				     line->colons & BIT(i) ? ":" : "");
	return len + sysfs_emit_at(buf, len, "\n");
}
static DEVICE_ATTR_RO(layout);

static ssize_t align_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", hv5812_align_names[READ_ONCE(to_linedisp(dev)->line.align)]);
}

static ssize_t align_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);
	int align = sysfs_match_string(hv5812_align_names, buf);

	if (sysfs_streq(buf, "centre"))
		align = HV5812_CENTER;
	if (align < 0)
		return align;
	scoped_guard(mutex, &ld->lock) {
		ld->line.align = align;
		hv5812_line_layout(ld);
	}
	return hv5812_wait_shown(ld->wanted, count);
}
static DEVICE_ATTR_RW(align);

static ssize_t scroll_step_ms_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);
	u32 ms;

	if (kstrtou32(buf, 10, &ms))
		return -EINVAL;
	guard(mutex)(&ld->lock);
	ld->scroll_step_ms = ms;
	cancel_delayed_work(&ld->scroll_work);
	hv5812_line_draw(ld);
	return count;
}

static size_t hv5812_map_size(const struct hv5812_font *font)
{
	return font->segments == 7 ? sizeof(font->map.seg7) : sizeof(font->map.wide);
}

static ssize_t map_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);

	guard(mutex)(&ld->lock);
	memcpy(buf, &ld->line.font.map, hv5812_map_size(&ld->line.font));
	return hv5812_map_size(&ld->line.font);
}

static ssize_t map_store(struct device *dev, struct device_attribute *attr,
			 const char *buf, size_t count)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);

	if (count != hv5812_map_size(&ld->line.font))
		return -EINVAL;
	scoped_guard(mutex, &ld->lock) {
		memcpy(&ld->line.font.map, buf, count);
		hv5812_line_layout(ld);
	}
	return hv5812_wait_shown(ld->wanted, count);
}

static struct device_attribute dev_attr_map_seg7 = __ATTR(map_seg7, 0644, map_show, map_store);
static struct device_attribute dev_attr_map_seg14 = __ATTR(map_seg14, 0644, map_show, map_store);
static struct device_attribute dev_attr_map_seg16 = __ATTR(map_seg16, 0644, map_show, map_store);

static ssize_t brightness_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	return hv5812_brightness_store(to_linedisp(dev)->wanted, buf, count);
}

static ssize_t hv5812_store_timing(struct hv5812_linedisp *ld, u32 *setting, u32 min, u32 max,
				   const char *buf, size_t count)
{
	struct hv5812_picture *p = &ld->wanted->picture;
	u32 value;

	if (kstrtou32(buf, 10, &value) || value < min || value > max)
		return -EINVAL;

	scoped_guard(raw_spinlock_irqsave, &ld->wanted->lock) {
		swap(*setting, value);
		if (!hv5812_timing_fits(ld->wiring, p->refresh_hz, p->blank_us)) {
			*setting = value;
			return -ERANGE;
		}
		hv5812_changed(ld->wanted);
	}
	return hv5812_wait_shown(ld->wanted, count);
}

static ssize_t refresh_rate_hz_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);

	return hv5812_store_timing(ld, &ld->wanted->picture.refresh_hz, HV5812_MIN_REFRESH_HZ,
				   HV5812_MAX_REFRESH_HZ, buf, count);
}

static ssize_t blank_time_us_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);

	return hv5812_store_timing(ld, &ld->wanted->picture.blank_us, 0, HV5812_MAX_BLANK_US, buf,
				   count);
}

static ssize_t digit_trim_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);
	u32 trim[HV5812_MAX_DIGITS];

	scoped_guard(raw_spinlock_irqsave, &ld->wanted->lock)
		memcpy(trim, ld->wanted->picture.trim, sizeof(trim));
	return hv5812_emit_numbers(buf, false, trim, ld->line.width);
}

static ssize_t digit_trim_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct hv5812_linedisp *ld = to_linedisp(dev);
	u32 trim[HV5812_MAX_DIGITS];

	if (hv5812_parse_numbers(buf, 10, trim, ld->line.width) != ld->line.width)
		return -EINVAL;
	for (unsigned int i = 0; i < ld->line.width; i++)
		if (!trim[i] || trim[i] > HV5812_FULL_TRIM)
			return -EINVAL;

	scoped_guard(raw_spinlock_irqsave, &ld->wanted->lock) {
		memcpy(ld->wanted->picture.trim, trim, ld->line.width * sizeof(*trim));
		hv5812_changed(ld->wanted);
	}
	return hv5812_wait_shown(ld->wanted, count);
}
static DEVICE_ATTR_RW(digit_trim);

#define LINEDISP_ATTR(mode, name, value) \
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
{ \
	struct hv5812_linedisp *ld __maybe_unused = to_linedisp(dev); \
	return sysfs_emit(buf, "%lu\n", (unsigned long)(value)); \
} \
static DEVICE_ATTR_##mode(name)

LINEDISP_ATTR(RO, num_chars, ld->wiring->num_digits);
LINEDISP_ATTR(RO, max_brightness, HV5812_MAX_BRIGHTNESS);
LINEDISP_ATTR(RO, overruns, READ_ONCE(ld->slots->overruns));
LINEDISP_ATTR(RW, scroll_step_ms, READ_ONCE(ld->scroll_step_ms));
LINEDISP_ATTR(RW, brightness, READ_ONCE(ld->wanted->picture.brightness));
LINEDISP_ATTR(RW, refresh_rate_hz, READ_ONCE(ld->wanted->picture.refresh_hz));
LINEDISP_ATTR(RW, blank_time_us, READ_ONCE(ld->wanted->picture.blank_us));

static struct attribute *hv5812_text_attrs[] = {
	&dev_attr_message.attr,
	&dev_attr_segments.attr,
	&dev_attr_layout.attr,
	&dev_attr_align.attr,
	&dev_attr_scroll_step_ms.attr,
	&dev_attr_map_seg7.attr,
	&dev_attr_map_seg14.attr,
	&dev_attr_map_seg16.attr,
	&dev_attr_digit_trim.attr,
	NULL
};

static umode_t hv5812_text_attr_mode(struct kobject *kobj, struct attribute *attr, int n)
{
	const struct hv5812_line *line = &to_linedisp(kobj_to_dev(kobj))->line;
	bool visible = line->width;

	if (attr == &dev_attr_map_seg7.attr)
		visible &= line->font.segments == 7;
	else if (attr == &dev_attr_map_seg14.attr)
		visible &= line->font.segments == 14;
	else if (attr == &dev_attr_map_seg16.attr)
		visible &= line->font.segments == 16;
	return visible ? attr->mode : 0;
}

static struct attribute *hv5812_scan_attrs[] = {
	&dev_attr_num_chars.attr,
	&dev_attr_refresh_rate_hz.attr,
	&dev_attr_blank_time_us.attr,
	&dev_attr_overruns.attr,
	NULL
};

/* An LED has these of its own. */
static struct attribute *hv5812_brightness_attrs[] = {
	&dev_attr_brightness.attr,
	&dev_attr_max_brightness.attr,
	NULL
};

static const struct attribute_group hv5812_text_group = {
	.attrs = hv5812_text_attrs,
	.is_visible = hv5812_text_attr_mode,
};

static const struct attribute_group hv5812_scan_group = { .attrs = hv5812_scan_attrs };
static const struct attribute_group hv5812_brightness_group = { .attrs = hv5812_brightness_attrs };

const struct attribute_group *hv5812_linedisp_groups[] = {
	&hv5812_text_group,
	&hv5812_scan_group,
	&hv5812_brightness_group,
	NULL
};

const struct attribute_group *hv5812_display_led_groups[] = {
	&hv5812_text_group,
	&hv5812_scan_group,
	NULL
};
