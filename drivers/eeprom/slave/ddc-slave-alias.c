// SPDX-License-Identifier: GPL-2.0
/* The slave-ddc-alias device: a further address of an EEPROM. */
#include <linux/module.h>
#include <linux/property.h>

#include "../../compat.h"
#include "ddc-slave.h"

static ssize_t alias_of_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return ddc_alias_emit_name(dev_get_drvdata(dev), buf);
}

static ssize_t alias_of_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	return ddc_alias_join_named(dev_get_drvdata(dev), buf) ?: count;
}
static DEVICE_ATTR_RW(alias_of);

static struct attribute *ddc_alias_attrs[] = {
	&dev_attr_alias_of.attr,
	NULL
};
ATTRIBUTE_GROUPS(ddc_alias);

static int ddc_alias_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct ddc_alias *alias;
	int ret;

	alias = devm_kzalloc(dev, sizeof(*alias), GFP_KERNEL);
	if (!alias)
		return -ENOMEM;
	alias->client = client;
	i2c_set_clientdata(client, alias);

	ret = ddc_link_detect(&alias->link, client);
	if (ret)
		return ret;

	if (device_property_present(dev, "linux,eeprom")) {
		alias->wanted = fwnode_find_reference(dev_fwnode(dev), "linux,eeprom", 0);
		if (IS_ERR(alias->wanted))
			return dev_err_probe(dev, -EINVAL, "linux,eeprom points to no node\n");
		fwnode_handle_put(alias->wanted);
	}

	return ddc_alias_add(alias);
}

static const struct i2c_device_id ddc_alias_ids[] = {
	{ .name = "slave-ddc-alias" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ddc_alias_ids);

static const struct of_device_id ddc_alias_of_ids[] = {
	{ .compatible = "linux,slave-ddc-alias" },
	{ }
};
MODULE_DEVICE_TABLE(of, ddc_alias_of_ids);

struct i2c_driver ddc_alias_driver = {
	.driver = {
		.name = "ddc-eeprom-alias",
		.of_match_table = ddc_alias_of_ids,
		.dev_groups = ddc_alias_groups,
	},
	.COMPAT_I2C_PROBE = ddc_alias_probe,
	.remove = ddc_alias_remove,
	.id_table = ddc_alias_ids,
};
