// SPDX-License-Identifier: GPL-2.0
/* Pairs aliases with their EEPROMs, and registers both with their controllers. */
#include <linux/build_bug.h>
#include <linux/list.h>
#include <linux/property.h>

#include "../core/ddc-port.h"
#include "ddc-slave-dialect.h"
#include "ddc-slave-registry.h"

/*
 * Covers both lists, and their members' @slave and @registered. An alias is
 * registered with its controller while it has a slave that is.
 */
static DEFINE_MUTEX(ddc_slaves_lock);
static LIST_HEAD(ddc_slaves);
static LIST_HEAD(ddc_aliases);

#define DDC_SAME_EVENT(name) static_assert((int)DDC_##name == (int)I2C_SLAVE_##name)

DDC_SAME_EVENT(READ_REQUESTED);
DDC_SAME_EVENT(WRITE_REQUESTED);
DDC_SAME_EVENT(READ_PROCESSED);
DDC_SAME_EVENT(WRITE_RECEIVED);
DDC_SAME_EVENT(STOP);

static int ddc_slave_callback(struct i2c_client *client, enum i2c_slave_event event, u8 *val)
{
	struct ddc_slave *slave = to_ddc_slave(i2c_get_clientdata(client));

	if (likely(ddc_event_stream(&slave->link, (int)event, val)))
		return 0;
	return ddc_port_event(&slave->port, &slave->link, (int)event, val);
}

static int ddc_alias_callback(struct i2c_client *client, enum i2c_slave_event event, u8 *val)
{
	struct ddc_alias *alias = i2c_get_clientdata(client);

	if (likely(ddc_event_stream(&alias->link, (int)event, val)))
		return 0;
	return ddc_port_event(&alias->slave->port, &alias->link, (int)event, val);
}

static int ddc_alias_register(struct ddc_alias *alias)
{
	int ret = i2c_slave_register(alias->client, ddc_alias_callback);

	if (ret) {
		dev_err(&alias->client->dev, "the controller takes no further address\n");
		alias->slave = NULL;
	}
	return ret;
}

static bool ddc_alias_fits(const struct ddc_alias *alias, const struct ddc_slave *slave)
{
	u8 addr = alias->client->addr;

	return addr != slave->client->addr && ddc_model_answers(slave->port.model.part, addr);
}

static int ddc_alias_join(struct ddc_alias *alias, struct ddc_slave *slave)
{
	struct i2c_client *client = alias->client;

	if (!ddc_alias_fits(alias, slave))
		return dev_err_probe(&client->dev, -EINVAL, "0x%02x is no further address of %s\n",
				     client->addr, dev_name(slave->port.dev));
	if (client->adapter == slave->client->adapter &&
	    ddc_controller_overwrites_address(client->adapter))
		return dev_err_probe(&client->dev, -EBUSY, "the controller has only one address\n");

	alias->slave = slave;
	return slave->registered ? ddc_alias_register(alias) : 0;
}

static void ddc_slave_unregister(struct ddc_slave *slave, struct i2c_client *client,
				 struct ddc_link *link)
{
	if (slave->registered)
		i2c_slave_unregister(client);
	ddc_port_forget(&slave->port, link);
}

static void ddc_alias_leave(struct ddc_alias *alias)
{
	if (alias->slave)
		ddc_slave_unregister(alias->slave, alias->client, &alias->link);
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
			if (slave->client->adapter == alias->client->adapter)
				return slave;
			found = slave;
			candidates++;
		}
	}
	return candidates == 1 ? found : NULL;
}

ssize_t ddc_alias_emit_name(struct ddc_alias *alias, char *buf)
{
	guard(mutex)(&ddc_slaves_lock);
	return sysfs_emit(buf, "%s\n", alias->slave ? dev_name(alias->slave->port.dev) : "");
}

int ddc_alias_join_named(struct ddc_alias *alias, const char *name)
{
	struct ddc_slave *slave;

	guard(mutex)(&ddc_slaves_lock);
	if (alias->slave)
		return -EBUSY;
	list_for_each_entry(slave, &ddc_slaves, node)
		if (sysfs_streq(name, dev_name(slave->port.dev)))
			return ddc_alias_join(alias, slave);
	return -ENODEV;
}

int ddc_alias_add(struct ddc_alias *alias)
{
	struct device *dev = &alias->client->dev;
	struct ddc_slave *slave;
	int ret;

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

void ddc_alias_remove(struct i2c_client *client)
{
	struct ddc_alias *alias = i2c_get_clientdata(client);

	guard(mutex)(&ddc_slaves_lock);
	ddc_alias_leave(alias);
	list_del(&alias->node);
}

int ddc_slave_start(struct ddc_port *port)
{
	struct ddc_slave *slave = to_ddc_slave(port);
	struct ddc_alias *alias;
	int ret;

	guard(mutex)(&ddc_slaves_lock);
	ret = i2c_slave_register(slave->client, ddc_slave_callback);
	if (ret)
		return dev_err_probe(port->dev, ret,
				     "the controller has no target mode, or no address to spare\n");

	slave->registered = true;
	list_for_each_entry(alias, &ddc_aliases, node)
		if (alias->slave == slave)
			ddc_alias_register(alias);
	return 0;
}

void ddc_slave_stop(struct ddc_port *port)
{
	struct ddc_slave *slave = to_ddc_slave(port);
	struct ddc_alias *alias;

	guard(mutex)(&ddc_slaves_lock);
	list_for_each_entry(alias, &ddc_aliases, node)
		if (alias->slave == slave)
			ddc_slave_unregister(slave, alias->client, &alias->link);
	ddc_slave_unregister(slave, slave->client, &slave->link);
	slave->registered = false;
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
		i2c_slave_unregister(slave->client);
	list_del(&slave->node);
}
