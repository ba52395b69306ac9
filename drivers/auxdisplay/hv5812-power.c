// SPDX-License-Identifier: GPL-2.0
#include <linux/idr.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include "hv5812-core.h"

static int hv5812_get_supply(struct device *dev, const char *name, struct hv5812_supply *supply)
{
	struct regulator *regulator = devm_regulator_get_optional(dev, name);

	if (!IS_ERR(regulator))
		supply->regulator = regulator;
	else if (PTR_ERR(regulator) != -ENODEV)
		return dev_err_probe(dev, PTR_ERR(regulator), "cannot get %s-supply\n", name);
	return 0;
}

/*
 * VDD must not fall before VPP, so without a VPP to switch it has to stay on for good. The
 * regulator core lets nobody put a supply that is enabled, so each is got once and never put.
 */
static int hv5812_keep_vdd(struct device *dev)
{
	struct fwnode_handle *node = fwnode_find_reference(dev_fwnode(dev), "vdd-supply", 0);
	bool always_on = fwnode_property_present(node, "regulator-always-on");
	static DEFINE_IDA(kept);
	struct regulator *vdd;
	u32 phandle;
	int ret;

	fwnode_handle_put(node);
	if (device_property_read_u32(dev, "vdd-supply", &phandle))
		return 0;
	if (always_on || ida_alloc_range(&kept, phandle, phandle, GFP_KERNEL) < 0)
		return devm_regulator_get_enable(dev, "vdd");

	vdd = regulator_get(dev, "vdd");
	ret = IS_ERR(vdd) ? PTR_ERR(vdd) : regulator_enable(vdd);
	if (ret) {
		regulator_put(vdd);
		ida_free(&kept, phandle);
		return ret;
	}
	get_device(dev);
	dev_warn(dev, "without vpp-supply, VDD stays on until reboot: mark it regulator-always-on\n");
	return 0;
}

/* A VDD that the driver will not switch is on when this returns. */
int hv5812_get_supplies(struct hv5812_power *power, struct device *dev, struct hv5812_output *out)
{
	int ret;

	power->out = out;
	ret = hv5812_get_supply(dev, "filament", &power->filament);
	if (ret)
		return ret;
	ret = hv5812_get_supply(dev, "vpp", &power->vpp);
	if (ret)
		return ret;
	if (power->vpp.regulator)
		return hv5812_get_supply(dev, "vdd", &power->vdd);
	ret = hv5812_keep_vdd(dev);
	return ret ? dev_err_probe(dev, ret, "cannot switch on vdd-supply\n") : 0;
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

/* If the chip cannot be reached, only removing VPP saves the tube. Returns 0 once it is dark. */
int hv5812_go_dark(struct hv5812_power *power)
{
	int ret = hv5812_output_dark(power->out);

	if (ret && power->vpp.regulator)
		return hv5812_set_supply(&power->vpp, false);
	return ret;
}

/* VDD comes first, then known inputs and a dark latch, and only then VPP. */
int hv5812_power_up(struct hv5812_power *power)
{
	int ret;

	ret = hv5812_set_supply(&power->vdd, true);
	if (ret)
		return ret;

	power->out->latch_known = false;
	hv5812_go_dark(power);
	if (!power->out->latch_known)
		return -EIO;

	ret = hv5812_set_supply(&power->filament, true);
	if (ret)
		return ret;
	return hv5812_set_supply(&power->vpp, true);
}

void hv5812_power_down(struct hv5812_power *power)
{
	struct hv5812_output *out = power->out;

	if (power->vdd.regulator && !power->vdd.on)
		return;

	hv5812_go_dark(power);
	hv5812_set_supply(&power->vpp, false);
	hv5812_set_supply(&power->filament, false);
	/* A disabled PWM may rest at either level, so something else must keep the tube dark. */
	if (out->pwm && (out->latch_known || (power->vpp.regulator && !power->vpp.on)))
		pwm_disable(out->pwm);
	if (!power->vdd.regulator || power->vpp.on)
		return;

	/* A high input would feed the chip through its protection diode. */
	if (out->ops->park)
		out->ops->park(out->bus);
	if (out->latch_known)
		hv5812_set_blank(out, false);
	hv5812_set_supply(&power->vdd, false);
}
