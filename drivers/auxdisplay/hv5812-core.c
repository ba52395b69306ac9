// SPDX-License-Identifier: GPL-2.0
/* Microchip HV5812: probe, suspend, shutdown and panic. */
#include <linux/module.h>
#include <linux/panic_notifier.h>
#include <linux/property.h>

#include "hv5812.h"

#define HV5812_MAX_CHIPS 8

static bool ignore_display;
module_param(ignore_display, bool, 0644);
MODULE_PARM_DESC(ignore_display, "Bind the next chips as plain LEDs, to find their wiring");

/**
 * hv5812_shutdown() - Go dark, and switch the supplies off
 * @dev: the device that hv5812_probe() took
 */
void hv5812_shutdown(struct device *dev)
{
	struct hv5812 *hv = dev_get_drvdata(dev);

	hv5812_scan_suspend(&hv->scan);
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

	hv5812_scan_resume(&hv->scan);
	return 0;
}

const struct dev_pm_ops hv5812_pm_ops = { SYSTEM_SLEEP_PM_OPS(hv5812_suspend, hv5812_resume) };
EXPORT_SYMBOL_GPL(hv5812_pm_ops);

static int hv5812_panic_notify(struct notifier_block *nb, unsigned long event, void *message)
{
	hv5812_output_panic(&container_of(nb, struct hv5812, panic_notifier)->output);
	return NOTIFY_DONE;
}

static void hv5812_panic_unregister(void *nb)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, nb);
}

/* The Pi 5's GPIOs are behind PCIe, where writes can arrive closer together than they left. */
static bool hv5812_posts_writes(struct device *dev, const char *gpios)
{
	struct fwnode_handle *node = fwnode_find_reference(dev_fwnode(dev), gpios, 0);
	bool posts = !IS_ERR(node) &&
		     fwnode_property_match_string(node, "compatible", "raspberrypi,rp1-gpio") >= 0;

	fwnode_handle_put(node);
	return posts;
}

static int hv5812_read_chain(struct hv5812_wiring *w, struct hv5812_bus *bus)
{
	u32 most = min_t(u32, HV5812_MAX_CHANNELS / bus->chip->channels, HV5812_MAX_CHIPS);
	struct device *dev = w->dev;
	u32 chips = 1;
	int ret;

	ret = hv5812_read_u32(w, dev_fwnode(dev), "microchip,chain-length", 1, most, &chips);
	if (ret)
		return ret;
	if (chips > 1 && !bus->chip->data_out)
		dev_warn(dev, "this chip has no data output, so it can only be the last of a chain\n");

	bus->channels = chips * bus->chip->channels;
	bus->clock_ns = chips > 1 ? bus->chip->chain_clock_ns : bus->chip->clock_ns;
	bus->margin_ns = 2 * DIV_ROUND_UP(NSEC_PER_SEC / HZ, loops_per_jiffy);
	bus->posted = hv5812_posts_writes(dev, "clock-gpios") ||
		      hv5812_posts_writes(dev, "strobe-gpios");
	w->channels = bus->channels;
	return 0;
}

/* Reads the rest of the firmware node, before any pin or supply is touched. */
static struct hv5812_leds *devm_hv5812_parse(struct hv5812 *hv, struct fwnode_handle *display)
{
	const struct hv5812_picture *p = &hv->wanted.picture;
	struct hv5812_wiring *w = &hv->wiring;
	struct hv5812_leds *leds;
	int ret;

	ret = display ? hv5812_wire_display(w, display) : 0;
	if (ret)
		return ERR_PTR(ret);
	ret = hv5812_wanted_init(&hv->wanted, w, display);
	if (ret)
		return ERR_PTR(ret);

	leds = devm_hv5812_leds_parse(w, &hv->wanted, display);
	if (IS_ERR(leds) || hv5812_timing_fits(w, p->refresh_hz, p->blank_us))
		return leds;
	dev_err(w->dev, "refresh-rate-hz leaves a grid under 100 us, or under twice microchip,blank-time-us\n");
	return ERR_PTR(-EINVAL);
}

static int devm_hv5812_start(struct device *dev, struct hv5812 *hv, struct hv5812_bus *bus)
{
	int ret;

	if (bus->ops->prepare) {
		ret = bus->ops->prepare(bus);
		if (ret)
			return ret;
	}
	ret = hv5812_get_supplies(&hv->power, dev, &hv->output);
	if (ret)
		return ret;
	ret = hv5812_output_init(&hv->output, bus, &hv->wiring, !hv->power.vdd.regulator);
	if (ret)
		return ret;

	hv->panic_notifier.notifier_call = hv5812_panic_notify;
	atomic_notifier_chain_register(&panic_notifier_list, &hv->panic_notifier);
	ret = devm_add_action_or_reset(dev, hv5812_panic_unregister, &hv->panic_notifier);
	if (ret)
		return ret;
	return devm_hv5812_scan_start(&hv->scan, &hv->wanted, &hv->power);
}

/**
 * hv5812_probe() - Drive a chain of chips until its device is unbound
 * @dev: the device
 * @bus: the transport, whose lines are inactive
 *
 * Return: 0, or an error whose cause has been logged.
 */
int hv5812_probe(struct device *dev, struct hv5812_bus *bus)
{
	struct fwnode_handle *display;
	struct hv5812_leds *leds;
	struct hv5812 *hv;
	int ret;

	hv = devm_kzalloc(dev, sizeof(*hv), GFP_KERNEL);
	if (!hv)
		return -ENOMEM;
	hv->wiring.dev = dev;
	dev_set_drvdata(dev, hv);

	display = device_get_named_child_node(dev, "display");
	ret = devm_add_action_or_reset(dev, hv5812_put_node, display);
	if (ret)
		return ret;
	ret = hv5812_read_chain(&hv->wiring, bus);
	if (ret)
		return ret;
	/* An ignored display's Nixies must stay dark too. */
	if (device_property_present(dev, "active-low") ||
	    (ignore_display && fwnode_property_present(display, "active-low")))
		bitmap_set(hv->wiring.active_low.bits, 0, bus->channels);
	if (ignore_display || !fwnode_device_is_available(display))
		display = NULL;
	leds = devm_hv5812_parse(hv, display);
	if (IS_ERR(leds))
		return PTR_ERR(leds);

	ret = devm_hv5812_start(dev, hv, bus);
	if (ret)
		return ret;
	ret = devm_hv5812_leds_register(leds);
	if (ret || !display)
		return ret;
	return devm_hv5812_linedisp_register(&hv->scan, display);
}
EXPORT_SYMBOL_GPL(hv5812_probe);

MODULE_DESCRIPTION("Microchip HV5812 VFD driver, core");
MODULE_LICENSE("GPL");
