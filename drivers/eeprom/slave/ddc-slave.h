/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DDC_SLAVE_H
#define DDC_SLAVE_H

#include <linux/i2c.h>

#include "../core/ddc-port.h"

struct ddc_slave {
	struct ddc_port port;
	struct ddc_link link;
	struct i2c_client *client;
	/* These two are under the lock in ddc-slave-registry.c. */
	struct list_head node;
	bool registered;
};

/* A further address of an EEPROM. */
struct ddc_alias {
	struct ddc_link link;
	struct i2c_client *client;
	struct fwnode_handle *wanted;	/* what linux,eeprom points to; only compared */
	/* The rest is under the lock in ddc-slave-registry.c. */
	char named[I2C_NAME_SIZE];	/* what was written to alias_of */
	struct list_head node;
	struct ddc_slave *slave;
};

static inline struct ddc_slave *to_ddc_slave(struct ddc_port *port)
{
	return container_of(port, struct ddc_slave, port);
}

/* ddc-slave-alias.c */
extern struct i2c_driver ddc_alias_driver;

/* ddc-slave-dialect.c */
int ddc_link_detect(struct ddc_link *link, struct i2c_client *client);
int ddc_dialect_parse(struct device *dev, const char *text);
ssize_t ddc_dialect_emit(char *buf, unsigned int dialect);
bool ddc_controller_overwrites_address(const struct i2c_adapter *adapter);
bool ddc_same_kind_of_controller(const struct i2c_client *a, const struct i2c_client *b);

/* ddc-slave-registry.c */
void ddc_slave_add(struct ddc_slave *slave);
int ddc_slave_start(struct ddc_port *port);
void ddc_slave_stop(struct ddc_port *port);
void ddc_slave_set_dialect(struct ddc_slave *slave, unsigned int dialect);
void ddc_slave_remove(void *data);
int ddc_alias_add(struct ddc_alias *alias);
int ddc_alias_join_named(struct ddc_alias *alias, const char *name);
ssize_t ddc_alias_emit_name(struct ddc_alias *alias, char *buf);
void ddc_alias_remove(struct i2c_client *client);

#endif
