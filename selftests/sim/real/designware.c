// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's own DesignWare target driver, from Debian's source and unchanged,
 * on the simulation's register model. Debian's kernels are built without it.
 */
#include <linux/module.h>
#include <linux/regmap.h>

#include "../sim.h"

#include "i2c-designware-core.h"

/* The common half names the host's half, which no target reaches. */
int i2c_dw_probe_master(struct dw_i2c_dev *dev)
{
	return -EOPNOTSUPP;
}

static int sim_reg_read(void *number, unsigned int reg, unsigned int *value)
{
	*value = sim_dw_access((unsigned long)number, reg, NULL);
	return 0;
}

static int sim_reg_write(void *number, unsigned int reg, unsigned int value)
{
	sim_dw_access((unsigned long)number, reg, &value);
	return 0;
}

static void sim_del_adapter(void *adapter)
{
	i2c_del_adapter(adapter);
}

static int sim_designware_probe(struct platform_device *pdev)
{
	static const struct regmap_config config = {
		.reg_bits = 32,
		.val_bits = 32,
		.disable_locking = true,
		.reg_read = sim_reg_read,
		.reg_write = sim_reg_write,
	};
	struct device *dev = &pdev->dev;
	struct dw_i2c_dev *dw = devm_kzalloc(dev, sizeof(*dw), GFP_KERNEL);
	long number = sim_dw_attach(dev_fwnode(dev));

	if (!dw || number < 0)
		return -EINVAL;
	dw->dev = dev;
	dw->irq = platform_get_irq(pdev, 0);
	dw->map = devm_regmap_init(dev, NULL, (void *)number, &config);
	if (dw->irq < 0 || IS_ERR(dw->map))
		return -EINVAL;
	dw->adapter.nr = -1;
	dw->adapter.dev.of_node = dev->of_node;
	i2c_dw_configure_slave(dw);
	return i2c_dw_probe_slave(dw) ?:
	       devm_add_action_or_reset(dev, sim_del_adapter, &dw->adapter);
}

static struct platform_driver sim_designware_driver = {
	.driver = {
		.name = "i2c_designware",
		.of_match_table = (const struct of_device_id[]) {
			{ .compatible = "sim-designware" },
			{ }
		},
	},
	.probe = sim_designware_probe,
};
module_platform_driver(sim_designware_driver);
