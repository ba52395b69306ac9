// SPDX-License-Identifier: GPL-2.0
/* The display as a line of text that scrolls, and its two devices: linedisp.N and an LED. */
#include <linux/idr.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "hv5812-display.h"

#define HV5812_SCROLL_MS 500

static DEFINE_IDA(hv5812_linedisp_ida);

const char * const hv5812_align_names[] = {
	[HV5812_LEFT] = "left",
	[HV5812_CENTER] = "center",
	[HV5812_RIGHT] = "right",
};

/* A step that is due stays due, or text that is rewritten often would never move. */
void hv5812_line_draw(struct hv5812_linedisp *ld)
{
	scoped_guard(raw_spinlock_irqsave, &ld->wanted->lock) {
		hv5812_text_window(&ld->line, ld->cells, ld->num_cells, ld->first,
				   ld->wanted->picture.cells);
		hv5812_changed(ld->wanted);
	}

	if (ld->num_cells > ld->line.width && ld->scroll_step_ms &&
	    memchr_inv(ld->cells, 0, ld->num_cells * sizeof(*ld->cells)))
		queue_delayed_work(system_freezable_wq, &ld->scroll_work,
				   msecs_to_jiffies(ld->scroll_step_ms));
	else
		cancel_delayed_work(&ld->scroll_work);
}

static void hv5812_line_scroll(struct work_struct *work)
{
	struct hv5812_linedisp *ld = container_of(work, struct hv5812_linedisp, scroll_work.work);

	guard(mutex)(&ld->lock);
	/* A write may have overtaken this step while it waited for the lock. */
	if (delayed_work_pending(&ld->scroll_work) || !ld->scroll_step_ms)
		return;
	if (++ld->first >= ld->num_cells)
		ld->first = 0;
	hv5812_line_draw(ld);
}

/* Text of the same length keeps its place while it scrolls. */
void hv5812_line_layout(struct hv5812_linedisp *ld)
{
	size_t len, before = ld->num_cells;

	if (ld->raw)
		return;
	len = hv5812_plain(ld->message, ld->length, ld->plain);
	ld->num_cells = hv5812_text_layout(&ld->line, ld->plain, len, ld->cells);
	if (ld->num_cells != before || !ld->scroll_step_ms) {
		ld->first = 0;
		cancel_delayed_work(&ld->scroll_work);
	}
	hv5812_line_draw(ld);
}

int hv5812_line_set_message(struct hv5812_linedisp *ld, const char *text, size_t length)
{
	while (length && (text[length - 1] == '\n' || text[length - 1] == '\r'))
		length--;
	if (length > HV5812_MAX_MESSAGE)
		return -EMSGSIZE;

	memcpy(ld->message, text, length);
	ld->length = length;
	ld->raw = false;
	hv5812_line_layout(ld);
	return 0;
}

static int hv5812_line_read_text(struct hv5812_linedisp *ld, struct fwnode_handle *node)
{
	const char *align = hv5812_align_names[HV5812_LEFT], *message = "";
	struct device *dev = ld->wiring->dev;
	int ret;

	fwnode_property_read_string(node, "linux,align", &align);
	ret = match_string(hv5812_align_names, ARRAY_SIZE(hv5812_align_names), align);
	if (ret < 0)
		return dev_err_probe(dev, ret, "linux,align is left, center or right\n");

	fwnode_property_read_string(node, "linux,default-message", &message);
	guard(mutex)(&ld->lock);
	ld->line.align = ret;
	if (!ld->line.width)
		return 0;
	ret = hv5812_line_set_message(ld, message, strlen(message));
	if (ret)
		return dev_err_probe(dev, ret, "linux,default-message is too long\n");
	return 0;
}

static void hv5812_display_led_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct hv5812_linedisp *ld = container_of(cdev, struct hv5812_linedisp, cdev);

	hv5812_set_brightness(ld->wanted, min_t(u32, brightness, HV5812_MAX_BRIGHTNESS),
			      !!cdev->trigger);
}

static enum led_brightness hv5812_display_led_get(struct led_classdev *cdev)
{
	struct hv5812_linedisp *ld = container_of(cdev, struct hv5812_linedisp, cdev);

	return READ_ONCE(ld->wanted->picture.brightness);
}

static int devm_hv5812_display_led_register(struct hv5812_linedisp *ld, struct fwnode_handle *node)
{
	struct led_init_data init = { .fwnode = node };

	ld->cdev.max_brightness = HV5812_MAX_BRIGHTNESS;
	ld->cdev.brightness_set = hv5812_display_led_set;
	ld->cdev.brightness_get = hv5812_display_led_get;
	ld->cdev.groups = hv5812_display_led_groups;
	ld->wanted->led = &ld->cdev;
	return devm_hv5812_classdev_register(ld->wiring->dev, &ld->cdev, &init);
}

static void hv5812_linedisp_release(struct device *dev)
{
	kfree(container_of(dev, struct hv5812_linedisp, dev));
}

static void hv5812_linedisp_unregister(void *data)
{
	struct hv5812_linedisp *ld = data;

	/* The files go first, so that nothing queues the work again. */
	if (device_is_registered(&ld->dev))
		device_del(&ld->dev);
	cancel_delayed_work_sync(&ld->scroll_work);
	ida_free(&hv5812_linedisp_ida, ld->dev.id);
	put_device(&ld->dev);
}

int devm_hv5812_linedisp_register(struct hv5812_scan *scan, struct fwnode_handle *node)
{
	struct hv5812_linedisp *ld = kzalloc(sizeof(*ld), GFP_KERNEL);
	const struct hv5812_wiring *w = scan->slots.wiring;
	int id, ret;

	if (!ld)
		return -ENOMEM;
	id = ida_alloc(&hv5812_linedisp_ida, GFP_KERNEL);
	if (id < 0) {
		kfree(ld);
		return id;
	}

	ld->wiring = w;
	ld->wanted = scan->wanted;
	ld->slots = &scan->slots;
	ld->scroll_step_ms = HV5812_SCROLL_MS;
	mutex_init(&ld->lock);
	INIT_DELAYED_WORK(&ld->scroll_work, hv5812_line_scroll);
	hv5812_font_init(&ld->line.font, w->segments);
	ld->line.width = w->num_digits;
	ld->line.point = w->point;
	ld->line.colons = w->colons;

	device_initialize(&ld->dev);
	ld->dev.id = id;
	ld->dev.parent = w->dev;
	ld->dev.groups = hv5812_linedisp_groups;
	ld->dev.release = hv5812_linedisp_release;
	dev_set_drvdata(&ld->dev, &ld->cdev);

	ret = devm_add_action_or_reset(w->dev, hv5812_linedisp_unregister, ld);
	if (ret)
		return ret;

	ret = hv5812_line_read_text(ld, node);
	if (ret)
		return ret;
	ret = dev_set_name(&ld->dev, "linedisp.%d", id);
	if (ret)
		return ret;
	ret = device_add(&ld->dev);
	if (ret)
		return ret;
	return devm_hv5812_display_led_register(ld, node);
}
