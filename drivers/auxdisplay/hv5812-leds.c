// SPDX-License-Identifier: GPL-2.0
#include <linux/overflow.h>
#include <linux/property.h>
#include <linux/string.h>
#include <uapi/linux/uleds.h>

#include "hv5812-core.h"

struct hv5812_led {
	struct led_classdev cdev;
	struct hv5812_wanted *wanted;
	struct fwnode_handle *node;	/* NULL for a channel that has none */
	struct hv5812_frame *frame;	/* in the wanted picture */
	struct hv5812_frame channels;
};

struct hv5812_leds {
	struct hv5812_wiring *wiring;
	struct hv5812_wanted *wanted;
	unsigned int count;
	struct hv5812_led *leds[];
};

static enum led_brightness hv5812_led_get(struct led_classdev *cdev)
{
	struct hv5812_led *led = container_of(cdev, struct hv5812_led, cdev);

	return bitmap_intersects(led->frame->bits, led->channels.bits, HV5812_MAX_CHANNELS);
}

static void hv5812_led_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct hv5812_led *led = container_of(cdev, struct hv5812_led, cdev);
	struct hv5812_wanted *wanted = led->wanted;

	guard(raw_spinlock_irqsave)(&wanted->lock);
	if (hv5812_led_get(cdev) == !!brightness)
		return;
	bitmap_xor(led->frame->bits, led->frame->bits, led->channels.bits, HV5812_MAX_CHANNELS);
	hv5812_changed(wanted);
	wanted->picture.blinking = true;
}

static int hv5812_led_add(struct hv5812_leds *leds, struct fwnode_handle *node,
			  struct hv5812_frame *frame, const struct hv5812_frame *channels)
{
	struct device *dev = leds->wiring->dev;
	struct hv5812_led *led = devm_kzalloc(dev, sizeof(*led), GFP_KERNEL);

	if (!led)
		return -ENOMEM;
	led->wanted = leds->wanted;
	led->frame = frame;
	led->channels = *channels;
	leds->leds[leds->count++] = led;
	if (!node)
		return 0;

	/* The latch cannot be read, so "keep" has nothing to keep and means off. */
	if (fwnode_property_match_string(node, "default-state", "on") >= 0)
		bitmap_or(frame->bits, frame->bits, channels->bits, HV5812_MAX_CHANNELS);
	led->node = fwnode_handle_get(node);
	return devm_add_action_or_reset(dev, hv5812_put_node, node);
}

static int hv5812_add_icon(struct hv5812_leds *leds, struct fwnode_handle *node)
{
	struct hv5812_picture *p = &leds->wanted->picture;
	struct hv5812_icon icon;
	int ret;

	/* The text lights a colon, so that is no LED. */
	ret = hv5812_wire_icon(leds->wiring, node, &icon);
	if (ret)
		return min(ret, 0);
	return hv5812_led_add(leds, node, &p->icons[icon.grid], &icon.anodes);
}

static int hv5812_add_channel(struct hv5812_leds *leds, struct fwnode_handle *node, u32 channel)
{
	struct hv5812_frame channels = { };

	__set_bit(channel, channels.bits);
	return hv5812_led_add(leds, node, &leds->wanted->picture.leds, &channels);
}

/* Without led nodes, every channel that the display leaves is an LED. */
static int hv5812_add_channels(struct hv5812_leds *leds)
{
	struct hv5812_wiring *w = leds->wiring;
	struct hv5812_frame taken = w->display;
	unsigned int icons = leds->count;
	u32 channel;
	int ret;

	device_for_each_child_node_scoped(w->dev, node) {
		if (!strcmp(fwnode_get_name(node), "display"))
			continue;
		ret = hv5812_wire_led(w, node, &taken, &channel);
		if (ret)
			return ret;
		ret = hv5812_add_channel(leds, node, channel);
		if (ret)
			return ret;
	}
	if (leds->count > icons)
		return 0;

	for_each_clear_bit(channel, taken.bits, w->channels) {
		ret = hv5812_add_channel(leds, NULL, channel);
		if (ret)
			return ret;
	}
	return 0;
}

/* This comes before power-up, which must know the active-low channels. */
struct hv5812_leds *devm_hv5812_leds_parse(struct hv5812_wiring *w, struct hv5812_wanted *wanted,
					   struct fwnode_handle *display)
{
	unsigned int most = w->channels;
	struct hv5812_leds *leds;
	struct fwnode_handle *node;
	int ret;

	fwnode_for_each_available_child_node(display, node)
		most++;
	leds = devm_kzalloc(w->dev, struct_size(leds, leds, most), GFP_KERNEL);
	if (!leds)
		return ERR_PTR(-ENOMEM);
	leds->wiring = w;
	leds->wanted = wanted;

	fwnode_for_each_available_child_node(display, node) {
		ret = hv5812_add_icon(leds, node);
		if (ret) {
			fwnode_handle_put(node);
			return ERR_PTR(ret);
		}
	}
	ret = hv5812_add_channels(leds);
	return ret ? ERR_PTR(ret) : leds;
}

/* The LED core drops the trigger before the files, and one set in between outlives the LED. */
static void hv5812_led_close(void *data)
{
	struct led_classdev *cdev = data;

	guard(mutex)(&cdev->led_access);
	led_sysfs_disable(cdev);
}

int devm_hv5812_classdev_register(struct device *dev, struct led_classdev *cdev,
				  struct led_init_data *init)
{
	const char *label;
	int ret;

	if (!fwnode_property_read_string(init->fwnode, "label", &label) && !*label)
		return dev_err_probe(dev, -EINVAL, "%pfwP: label is empty\n", init->fwnode);

	cdev->brightness = cdev->brightness_get(cdev);
	ret = devm_led_classdev_register_ext(dev, cdev, init);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register LED %s\n",
				     init->default_label ?: "display");
	return devm_add_action_or_reset(dev, hv5812_led_close, cdev);
}

static int devm_hv5812_led_register(struct device *dev, struct hv5812_led *led)
{
	char label[LED_MAX_NAME_SIZE];
	struct led_init_data init = { .fwnode = led->node, .default_label = label };

	/* The LED core would put the device's name before a label too. */
	if (!fwnode_property_present(led->node, "label")) {
		init.devicename = dev_name(dev);
		init.devname_mandatory = true;
	}
	if (led->frame == &led->wanted->picture.leds)
		snprintf(label, sizeof(label), ":out%lu",
			 find_first_bit(led->channels.bits, HV5812_MAX_CHANNELS));
	else
		snprintf(label, sizeof(label), ":%pfwP", led->node);

	led->cdev.max_brightness = 1;
	led->cdev.brightness_set = hv5812_led_set;
	led->cdev.brightness_get = hv5812_led_get;
	return devm_hv5812_classdev_register(dev, &led->cdev, &init);
}

int devm_hv5812_leds_register(struct hv5812_leds *leds)
{
	int ret = 0;

	for (unsigned int i = 0; i < leds->count && !ret; i++)
		ret = devm_hv5812_led_register(leds->wiring->dev, leds->leds[i]);
	return ret;
}
