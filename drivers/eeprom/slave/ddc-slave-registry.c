// SPDX-License-Identifier: GPL-2.0
/* Pairs aliases with their EEPROMs, and registers both with their controllers. */
#include <linux/build_bug.h>
#include <linux/list.h>
#include <linux/property.h>

#include "ddc-slave.h"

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

	if (ret)
		dev_err(&alias->client->dev, "the controller takes no further address\n");
	return ret;
}

static void ddc_link_unregister(struct ddc_slave *slave, struct i2c_client *client,
				struct ddc_link *link)
{
	i2c_slave_unregister(client);
	ddc_port_forget(&slave->port, link);
}

/* The dialect is the driver's, so it holds for an alias that has none of its own. */
static void ddc_alias_copy_dialect(struct ddc_alias *alias, const struct ddc_slave *slave)
{
	if (ddc_same_kind_of_controller(alias->client, slave->client) &&
	    !device_property_present(&alias->client->dev, "linux,dialect"))
		alias->link.dialect = slave->link.dialect;
}

static bool ddc_alias_fits(const struct ddc_alias *alias, const struct ddc_slave *slave)
{
	const struct ddc_model *model = &slave->port.model;
	u8 addr = alias->client->addr;

	return addr != slave->client->addr && ddc_model_answers(model->part, addr);
}

static void ddc_alias_leave(struct ddc_alias *alias)
{
	if (alias->slave && alias->slave->registered)
		ddc_link_unregister(alias->slave, alias->client, &alias->link);
	alias->slave = NULL;
}

static int ddc_alias_join(struct ddc_alias *alias, struct ddc_slave *slave)
{
	struct i2c_client *client = alias->client;
	int ret = 0;

	if (!ddc_alias_fits(alias, slave))
		return dev_err_probe(&client->dev, -EINVAL, "0x%02x is no further address of %s\n",
				     client->addr, dev_name(slave->port.dev));
	if (client->adapter == slave->client->adapter &&
	    ddc_controller_overwrites_address(client->adapter))
		return dev_err_probe(&client->dev, -EBUSY, "the controller has only one address\n");

	ddc_alias_leave(alias);
	ddc_alias_copy_dialect(alias, slave);
	alias->slave = slave;
	if (slave->registered)
		ret = ddc_alias_register(alias);
	if (ret)
		alias->slave = NULL;
	return ret;
}

/* Whether the user has named that EEPROM or, failing any name, it is on the same controller. */
static bool ddc_alias_belongs_to(const struct ddc_alias *alias, const struct ddc_slave *slave)
{
	if (*alias->named)
		return !strcmp(alias->named, dev_name(slave->port.dev));
	if (alias->wanted)
		return alias->wanted == dev_fwnode(slave->port.dev);
	return alias->client->adapter == slave->client->adapter && ddc_alias_fits(alias, slave);
}

/* Whether another alias at the same address has that EEPROM, or could be meant for it. */
static bool ddc_alias_has_rival(const struct ddc_alias *alias, const struct ddc_slave *slave)
{
	struct ddc_alias *other;

	list_for_each_entry(other, &ddc_aliases, node)
		if (other != alias && other->client->addr == alias->client->addr &&
		    (!other->slave || other->slave == slave))
			return true;
	return false;
}

/* The EEPROM that the alias belongs to, or else the only one that it can be meant for. */
static struct ddc_slave *ddc_alias_find_slave(struct ddc_alias *alias)
{
	struct ddc_slave *slave, *found = NULL;
	unsigned int candidates = 0;

	list_for_each_entry(slave, &ddc_slaves, node) {
		if (ddc_alias_belongs_to(alias, slave))
			return slave;
		if (ddc_alias_fits(alias, slave) && !ddc_alias_has_rival(alias, slave)) {
			found = slave;
			candidates++;
		}
	}
	if (candidates != 1 || alias->wanted || *alias->named || alias->slave)
		return NULL;
	return found;
}

ssize_t ddc_alias_emit_name(struct ddc_alias *alias, char *buf)
{
	guard(mutex)(&ddc_slaves_lock);
	return sysfs_emit(buf, "%s\n", alias->slave ? dev_name(alias->slave->port.dev) : "");
}

int ddc_alias_join_named(struct ddc_alias *alias, const char *name)
{
	struct ddc_slave *slave;
	int ret;

	guard(mutex)(&ddc_slaves_lock);
	list_for_each_entry(slave, &ddc_slaves, node) {
		if (!sysfs_streq(name, dev_name(slave->port.dev)))
			continue;
		ret = ddc_alias_join(alias, slave);
		if (!ret)
			strscpy(alias->named, dev_name(slave->port.dev), sizeof(alias->named));
		return ret;
	}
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
		dev_info(dev, "silent until its EEPROM comes, or is named in alias_of\n");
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

/* Unregisters the EEPROM, and its aliases up to @end or, with NULL, all of them. */
static void ddc_slave_unregister(struct ddc_slave *slave, const struct ddc_alias *end)
{
	struct ddc_alias *alias;

	list_for_each_entry(alias, &ddc_aliases, node) {
		if (alias == end)
			break;
		if (alias->slave == slave)
			ddc_link_unregister(slave, alias->client, &alias->link);
	}
	ddc_link_unregister(slave, slave->client, &slave->link);
	slave->registered = false;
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

	list_for_each_entry(alias, &ddc_aliases, node) {
		if (alias->slave == slave)
			ret = ddc_alias_register(alias);
		if (ret) {
			ddc_slave_unregister(slave, alias);
			return ret;
		}
	}
	slave->registered = true;
	return 0;
}

void ddc_slave_stop(struct ddc_port *port)
{
	guard(mutex)(&ddc_slaves_lock);
	ddc_slave_unregister(to_ddc_slave(port), NULL);
}

void ddc_slave_set_dialect(struct ddc_slave *slave, unsigned int dialect)
{
	bool can_refuse = dialect & DDC_CAN_REFUSE;
	struct ddc_port *port = &slave->port;
	struct ddc_alias *alias;

	guard(mutex)(&ddc_slaves_lock);
	scoped_guard(raw_spinlock_irqsave, &port->lock) {
		slave->link.dialect = dialect;
		if (can_refuse != port->can_refuse)
			port->model.write_cycle_us = can_refuse ? DDC_WRITE_CYCLE_US : 0;
		port->can_refuse = can_refuse;
	}
	list_for_each_entry(alias, &ddc_aliases, node)
		if (alias->slave == slave)
			ddc_alias_copy_dialect(alias, slave);
}

/* An alias that belongs to the new EEPROM comes over from one that only fitted it. */
void ddc_slave_add(struct ddc_slave *slave)
{
	struct ddc_alias *alias;

	guard(mutex)(&ddc_slaves_lock);
	list_add_tail(&slave->node, &ddc_slaves);
	list_for_each_entry(alias, &ddc_aliases, node)
		if (ddc_alias_find_slave(alias) == slave)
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
	list_del(&slave->node);
}
