// SPDX-License-Identifier: GPL-2.0
/* The supplies, in the data sheet's order. */
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "hv5812.h"

/* A VDD that has to outlast the driver. It belongs to the device that provides it. */
struct hv5812_kept_vdd {
	struct device *consumer;
	struct regulator *regulator;
};

static void hv5812_kept_vdd_release(struct device *provider, void *data)
{
	struct hv5812_kept_vdd *kept = data;

	regulator_disable(kept->regulator);
	regulator_put(kept->regulator);
	put_device(kept->consumer);
	module_put(THIS_MODULE);
}

static int hv5812_kept_vdd_match(struct device *provider, void *data, void *consumer)
{
	return ((struct hv5812_kept_vdd *)data)->consumer == consumer;
}

static struct device *hv5812_vdd_provider(struct device *dev)
{
	struct fwnode_handle *node = fwnode_find_reference(dev_fwnode(dev), "vdd-supply", 0);
	struct device *provider = NULL;

	while (!IS_ERR_OR_NULL(node) && !(node->dev && node->dev->driver))
		node = fwnode_get_next_parent(node);
	if (!IS_ERR_OR_NULL(node))
		provider = node->dev;
	fwnode_handle_put(node);
	return provider;
}

/*
 * VDD must not fall before VPP, so without a VPP to switch it stays on, even
 * after unbinding. The regulator core lets nobody put a supply that is enabled.
 */
static int hv5812_keep_vdd(struct device *dev)
{
	struct device *provider = hv5812_vdd_provider(dev);
	struct hv5812_kept_vdd *kept;
	struct regulator *vdd;
	int ret;

	if (provider && devres_find(provider, hv5812_kept_vdd_release, hv5812_kept_vdd_match, dev))
		return 0;
	vdd = regulator_get_optional(dev, "vdd");
	if (IS_ERR(vdd))
		return PTR_ERR(vdd) == -ENODEV ? 0 : PTR_ERR(vdd);

	kept = devres_alloc(hv5812_kept_vdd_release, sizeof(*kept), GFP_KERNEL);
	if (!kept)
		ret = -ENOMEM;
	else
		ret = provider ? regulator_enable(vdd) : -EPROBE_DEFER;
	if (ret) {
		devres_free(kept);
		regulator_put(vdd);
		return ret;
	}

	*kept = (struct hv5812_kept_vdd) { get_device(dev), vdd };
	__module_get(THIS_MODULE);
	devres_add(provider, kept);
	return 0;
}

static int hv5812_get_supply(struct hv5812 *hv, const char *name, struct hv5812_supply *supply)
{
	struct regulator *regulator = devm_regulator_get_optional(hv->dev, name);

	if (!IS_ERR(regulator))
		supply->regulator = regulator;
	else if (PTR_ERR(regulator) != -ENODEV)
		return dev_err_probe(hv->dev, PTR_ERR(regulator), "cannot get %s-supply\n", name);
	return 0;
}

int hv5812_get_supplies(struct hv5812 *hv)
{
	int ret;

	ret = hv5812_get_supply(hv, "vpp", &hv->vpp) ?:
	      hv5812_get_supply(hv, "filament", &hv->filament);
	if (ret)
		return ret;
	if (hv->vpp.regulator || !device_property_present(hv->dev, "vdd-supply"))
		return hv5812_get_supply(hv, "vdd", &hv->vdd);

	ret = hv5812_keep_vdd(hv->dev);
	return ret ? dev_err_probe(hv->dev, ret, "cannot switch on vdd-supply\n") : 0;
}

int hv5812_set_supply(struct hv5812_supply *supply, bool on)
{
	int ret;

	if (!supply->regulator || on == supply->on)
		return 0;
	ret = on ? regulator_enable(supply->regulator) : regulator_disable(supply->regulator);
	if (!ret)
		supply->on = on;
	return ret;
}

/* The latch must be known by now. */
int hv5812_wake_tube(struct hv5812 *hv, bool filament)
{
	int ret = filament ? hv5812_set_supply(&hv->filament, true) : 0;

	return ret ?: hv5812_set_supply(&hv->vpp, true);
}

/* Spare channels need VPP, and so does an output that is dark when high. */
static bool hv5812_vpp_in_use(const struct hv5812 *hv)
{
	return !bitmap_empty(hv->shown.leds.bits, hv->channels) || !hv5812_blank_is_dark(hv);
}

/* Whether hv5812_rest_tube() would switch anything. */
bool hv5812_can_rest(const struct hv5812 *hv)
{
	return hv->wiring.has_display &&
	       (hv->filament.on || (hv->vpp.on && !hv5812_vpp_in_use(hv)));
}

/* For a display that has been blank for a while. */
void hv5812_rest_tube(struct hv5812 *hv)
{
	if (!hv5812_vpp_in_use(hv))
		hv5812_set_supply(&hv->vpp, false);
	hv5812_set_supply(&hv->filament, false);
}

/* VDD, then known inputs and a dark latch, and only then VPP. */
int hv5812_power_up(struct hv5812 *hv)
{
	int ret;

	ret = hv5812_set_supply(&hv->vdd, true);
	if (ret)
		return ret;

	hv->latch_known = false;
	hv5812_go_dark(hv);
	if (!hv->latch_known)
		return -EIO;

	return hv5812_wake_tube(hv, true);
}

void hv5812_power_down(struct hv5812 *hv)
{
	if (hv->vdd.regulator && !hv->vdd.on)
		return;

	hv5812_go_dark(hv);
	hv5812_set_supply(&hv->vpp, false);
	hv5812_set_supply(&hv->filament, false);
	/* A disabled PWM may rest at either level, so something else must keep the tube dark. */
	if (hv->latch_known || (hv->vpp.regulator && !hv->vpp.on))
		hv5812_stop_pwm(hv);
	if (!hv->vdd.regulator || hv->vpp.on)
		return;

	/* A high input would feed the chip through its protection diode. */
	if (hv->transport->park)
		hv->transport->park(hv);
	if (hv->latch_known)
		hv5812_set_blank(hv, false);
	hv5812_set_supply(&hv->vdd, false);
}
