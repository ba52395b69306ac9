// SPDX-License-Identifier: GPL-2.0
/* Registers an EEPROM with its controllers: its own address, and those of its aliases. */
#include <linux/list.h>
#include <linux/module.h>
#include <linux/property.h>

#include "../../compat.h"
#include "ddc-slave.h"

struct ddc_alias {
	struct ddc_link link;
	struct ddc_slave *slave;
	struct list_head node;
	struct fwnode_handle *wanted;	/* what linux,eeprom points to; only compared */
};

/*
 * Covers both lists, and their members' @slave and @registered. An alias is
 * registered with its controller while it has a slave that is.
 */
static DEFINE_MUTEX(ddc_slaves_lock);
static LIST_HEAD(ddc_slaves);
static LIST_HEAD(ddc_aliases);

static int ddc_alias_callback(struct i2c_client *client, enum i2c_slave_event event, u8 *val)
{
	struct ddc_alias *alias = i2c_get_clientdata(client);

	return ddc_slave_event(alias->slave, &alias->link, event, val);
}

static int ddc_alias_register(struct ddc_alias *alias)
{
	int ret = i2c_slave_register(alias->link.client, ddc_alias_callback);

	if (ret) {
		dev_err(&alias->link.client->dev, "the controller takes no further address\n");
		alias->slave = NULL;
	}
	return ret;
}

static bool ddc_alias_fits(const struct ddc_alias *alias, const struct ddc_slave *slave)
{
	u8 addr = alias->link.client->addr;

	return addr != slave->link.client->addr && ddc_model_answers(slave->port.model.part, addr);
}

static int ddc_alias_join(struct ddc_alias *alias, struct ddc_slave *slave)
{
	struct i2c_client *client = alias->link.client;

	if (!ddc_alias_fits(alias, slave))
		return dev_err_probe(&client->dev, -EINVAL, "0x%02x is no further address of %s\n",
				     client->addr, dev_name(slave->port.dev));
	if (client->adapter == slave->link.client->adapter &&
	    ddc_controller_overwrites_address(client->adapter))
		return dev_err_probe(&client->dev, -EBUSY, "the controller has only one address\n");

	alias->slave = slave;
	return slave->registered ? ddc_alias_register(alias) : 0;
}

static void ddc_alias_leave(struct ddc_alias *alias)
{
	struct ddc_slave *slave = alias->slave;

	if (!slave)
		return;
	if (slave->registered)
		i2c_slave_unregister(alias->link.client);

	scoped_guard(raw_spinlock_irqsave, &slave->port.lock) {
		if (slave->active == &alias->link) {
			ddc_model_start(&slave->port.model);
			slave->active = &slave->link;
		}
	}
	alias->slave = NULL;
}

/* The EEPROM that the device tree names, else the only one that fits, here or anywhere. */
static struct ddc_slave *ddc_alias_find_slave(struct ddc_alias *alias)
{
	struct ddc_slave *slave, *found = NULL;
	unsigned int candidates = 0;

	list_for_each_entry(slave, &ddc_slaves, node) {
		if (alias->wanted) {
			if (alias->wanted == dev_fwnode(slave->port.dev))
				return slave;
		} else if (ddc_alias_fits(alias, slave)) {
			if (slave->link.client->adapter == alias->link.client->adapter)
				return slave;
			found = slave;
			candidates++;
		}
	}
	return candidates == 1 ? found : NULL;
}

static ssize_t alias_of_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ddc_alias *alias = dev_get_drvdata(dev);

	guard(mutex)(&ddc_slaves_lock);
	return sysfs_emit(buf, "%s\n", alias->slave ? dev_name(alias->slave->port.dev) : "");
}

static ssize_t alias_of_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct ddc_alias *alias = dev_get_drvdata(dev);
	struct ddc_slave *slave;

	guard(mutex)(&ddc_slaves_lock);
	if (alias->slave)
		return -EBUSY;
	list_for_each_entry(slave, &ddc_slaves, node)
		if (sysfs_streq(buf, dev_name(slave->port.dev)))
			return ddc_alias_join(alias, slave) ?: count;
	return -ENODEV;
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
	struct ddc_slave *slave;
	int ret;

	alias = devm_kzalloc(dev, sizeof(*alias), GFP_KERNEL);
	if (!alias)
		return -ENOMEM;
	i2c_set_clientdata(client, alias);

	ret = ddc_link_init(&alias->link, client);
	if (ret)
		return ret;

	if (device_property_present(dev, "linux,eeprom")) {
		alias->wanted = fwnode_find_reference(dev_fwnode(dev), "linux,eeprom", 0);
		if (IS_ERR(alias->wanted))
			return dev_err_probe(dev, -EINVAL, "linux,eeprom points to no node\n");
		fwnode_handle_put(alias->wanted);
	}

	guard(mutex)(&ddc_slaves_lock);
	slave = ddc_alias_find_slave(alias);
	if (slave) {
		ret = ddc_alias_join(alias, slave);
		if (ret)
			return ret;
	} else if (!alias->wanted) {
		dev_info(dev, "silent until an EEPROM's device name is written to alias_of\n");
	}
	list_add_tail(&alias->node, &ddc_aliases);
	return 0;
}

static void ddc_alias_remove(struct i2c_client *client)
{
	struct ddc_alias *alias = i2c_get_clientdata(client);

	guard(mutex)(&ddc_slaves_lock);
	ddc_alias_leave(alias);
	list_del(&alias->node);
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

int ddc_slave_start(struct ddc_port *port)
{
	struct ddc_slave *slave = to_ddc_slave(port);
	struct ddc_alias *alias;
	int ret;

	guard(mutex)(&ddc_slaves_lock);
	ret = i2c_slave_register(slave->link.client, ddc_slave_callback);
	if (ret)
		return dev_err_probe(port->dev, ret,
				     "the controller has no target mode, or no address to spare\n");

	slave->registered = true;
	list_for_each_entry(alias, &ddc_aliases, node)
		if (alias->slave == slave)
			ddc_alias_register(alias);
	return 0;
}

void ddc_slave_add(struct ddc_slave *slave)
{
	struct ddc_alias *alias;

	guard(mutex)(&ddc_slaves_lock);
	list_add_tail(&slave->node, &ddc_slaves);
	list_for_each_entry(alias, &ddc_aliases, node)
		if (!alias->slave && ddc_alias_find_slave(alias) == slave)
			ddc_alias_join(alias, slave);
}

void ddc_slave_remove(void *data)
{
	struct ddc_slave *slave = data;
	struct ddc_alias *alias;

	guard(mutex)(&ddc_slaves_lock);
	list_for_each_entry(alias, &ddc_aliases, node)
		if (alias->slave == slave)
			ddc_alias_leave(alias);
	if (slave->registered)
		i2c_slave_unregister(slave->link.client);
	list_del(&slave->node);
}
