// SPDX-License-Identifier: GPL-2.0
/*
 * Microchip DDC EEPROMs as an i2c-slave backend.
 *
 * A slave-PART device holds the array and answers one address. Each further
 * address of the same chip is a slave-ddc-alias device, on any controller.
 */
#include <linux/module.h>

#include "../../compat.h"
#include "ddc-slave.h"

static ssize_t dialect_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return ddc_dialect_emit(buf, READ_ONCE(to_ddc_slave(dev_get_drvdata(dev))->link.dialect));
}

static ssize_t dialect_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	int dialect = ddc_dialect_parse(dev, buf);

	if (dialect < 0)
		return dialect;
	ddc_slave_set_dialect(to_ddc_slave(dev_get_drvdata(dev)), dialect);
	return count;
}
static DEVICE_ATTR_RW(dialect);

static struct attribute *ddc_slave_attrs[] = {
	&dev_attr_dialect.attr,
	NULL
};

static const struct attribute_group ddc_slave_group = { .attrs = ddc_slave_attrs };
static const struct attribute_group *ddc_slave_groups[] = {
	&ddc_port_group,
	&ddc_slave_group,
	NULL
};

static const struct ddc_port_ops ddc_slave_ops = {
	.start = ddc_slave_start,
	.stop = ddc_slave_stop,
	.stays_in_suspend = true,
};

/* Aliases come later if at all, so this states the need rather than a fault. */
static void ddc_slave_name_limits(struct ddc_slave *slave)
{
	struct ddc_port *port = &slave->port;
	u8 addr = slave->client->addr;

	if (ddc_has(&port->model, DDC_HAS_BLOCKS))
		dev_info(port->dev, "bytes %s are unreachable, but for reading on into them, without a slave-ddc-alias at 0x%02x\n",
			 addr & 1 ? "0x000-0x0ff" : "0x100-0x1ff", addr ^ 1);
	if (ddc_has(&port->model, DDC_HAS_SEGMENTS))
		dev_info(port->dev, "bytes from 0x100 are unreachable without a slave-ddc-alias at 0x30\n");
}

static const struct i2c_device_id ddc_slave_ids[] = {
	{ .name = "slave-24lc21", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_24LC21] },
	{ .name = "slave-24lcs21a", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_24LCS21A] },
	{ .name = "slave-24lc41-ddc", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_24LC41_DDC] },
	{ .name = "slave-24lc41a-ddc", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_24LC41A_DDC] },
	{ .name = "slave-24lc41-mcu", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_24LC41_MCU] },
	{ .name = "slave-24lc41a-mcu", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_24LC41A_MCU] },
	{ .name = "slave-eddc", .driver_data = (kernel_ulong_t)&ddc_parts[DDC_EDDC] },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ddc_slave_ids);

static const struct of_device_id ddc_slave_of_ids[] = {
	{ .compatible = "linux,slave-24lc21", .data = &ddc_parts[DDC_24LC21] },
	{ .compatible = "linux,slave-24lcs21a", .data = &ddc_parts[DDC_24LCS21A] },
	{ .compatible = "linux,slave-24lc41-ddc", .data = &ddc_parts[DDC_24LC41_DDC] },
	{ .compatible = "linux,slave-24lc41a-ddc", .data = &ddc_parts[DDC_24LC41A_DDC] },
	{ .compatible = "linux,slave-24lc41-mcu", .data = &ddc_parts[DDC_24LC41_MCU] },
	{ .compatible = "linux,slave-24lc41a-mcu", .data = &ddc_parts[DDC_24LC41A_MCU] },
	{ .compatible = "linux,slave-eddc", .data = &ddc_parts[DDC_EDDC] },
	{ }
};
MODULE_DEVICE_TABLE(of, ddc_slave_of_ids);

static int ddc_slave_probe(struct i2c_client *client)
{
	const struct ddc_part *part = i2c_get_match_data(client);
	struct device *dev = &client->dev;
	struct ddc_slave *slave;
	int ret;

	/* A compatible written to new_device matches the driver, but brings no part. */
	if (!part)
		return dev_err_probe(dev, -EINVAL, "the name is slave-PART, without 'linux,'\n");
	if (client->flags & I2C_CLIENT_TEN || client->addr == DDC_SEGMENT_ADDR ||
	    !ddc_model_answers(part, client->addr))
		return dev_err_probe(dev, -EINVAL, "0x%02x is not the %s's address: use 0x50\n",
				     client->addr, part->name);

	slave = devm_kzalloc(dev, sizeof(*slave), GFP_KERNEL);
	if (!slave)
		return -ENOMEM;
	slave->client = client;

	ret = ddc_link_detect(&slave->link, client);
	if (ret)
		return ret;

	ret = devm_ddc_port_init(&slave->port, dev, part, &ddc_slave_ops);
	if (ret)
		return ret;
	ddc_slave_set_dialect(slave, slave->link.dialect);
	ddc_slave_name_limits(slave);

	ret = ddc_port_ready(&slave->port);
	if (ret)
		return ret;

	ddc_slave_add(slave);
	return devm_add_action_or_reset(dev, ddc_slave_remove, slave);
}

static void ddc_slave_shutdown(struct i2c_client *client)
{
	ddc_port_go_offline(i2c_get_clientdata(client));
}

static struct i2c_driver ddc_slave_driver = {
	.driver = {
		.name = "ddc-eeprom-slave",
		.of_match_table = ddc_slave_of_ids,
		.dev_groups = ddc_slave_groups,
		.pm = pm_sleep_ptr(&ddc_port_pm_ops),
	},
	.COMPAT_I2C_PROBE = ddc_slave_probe,
	.shutdown = ddc_slave_shutdown,
	.id_table = ddc_slave_ids,
};

static int __init ddc_slave_init(void)
{
	int ret = i2c_add_driver(&ddc_slave_driver);

	if (ret)
		return ret;
	ret = i2c_add_driver(&ddc_alias_driver);
	if (ret)
		i2c_del_driver(&ddc_slave_driver);
	return ret;
}
module_init(ddc_slave_init);

static void __exit ddc_slave_exit(void)
{
	i2c_del_driver(&ddc_alias_driver);
	i2c_del_driver(&ddc_slave_driver);
}
module_exit(ddc_slave_exit);

MODULE_DESCRIPTION("Microchip DDC EEPROM emulation on an I2C controller");
MODULE_LICENSE("GPL");
