/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DDC_SLAVE_H
#define DDC_SLAVE_H

#include <linux/i2c.h>

#include "../core/ddc-port.h"

/* How a controller's events differ from what happens on the wire. */
#define DDC_AHEAD	BIT(0)	/* asks for one byte more than the host reads */
#define DDC_NACK	BIT(1)	/* an error from us refuses the word address */
#define DDC_LATE_NACK	BIT(2)	/* an error from us refuses only the data after it */
#define DDC_LATE_STOP	BIT(3)	/* STOP may be reported after the next request */
#define DDC_FALSE_STOP	BIT(4)	/* a repeated START is reported as STOP */

/* One address on one controller. The port's lock covers all but @client. */
struct ddc_link {
	struct i2c_client *client;
	unsigned int dialect;
	bool surplus;		/* the last byte handed out is sent only if more are asked for */
	bool was_writing;	/* the last event but STOP belonged to a write */
	bool announces;		/* seen to send WRITE_REQUESTED between two writes */
	bool refusing;		/* the write in progress came during the write cycle */
	enum ddc_phase resume;	/* where that write stood at a STOP that may not be its own */
};

#define DDC_NO_STREAM (-1)

struct ddc_slave {
	struct ddc_port port;
	struct ddc_link link;
	/* These two are under the port's lock. */
	struct ddc_link *active;	/* had the last request */
	int stream;			/* the last event, if it was a byte on @link */
	struct list_head node;
	bool registered;
};

static inline struct ddc_slave *to_ddc_slave(struct ddc_port *port)
{
	return container_of(port, struct ddc_slave, port);
}

extern struct i2c_driver ddc_alias_driver;
void ddc_slave_add(struct ddc_slave *slave);
int ddc_slave_start(struct ddc_port *port);
void ddc_slave_remove(void *data);

int ddc_slave_event(struct ddc_slave *slave, struct ddc_link *link, enum i2c_slave_event event,
		    u8 *val);
int ddc_slave_callback(struct i2c_client *client, enum i2c_slave_event event, u8 *val);

int ddc_link_init(struct ddc_link *link, struct i2c_client *client);
int ddc_dialect_parse(struct device *dev, const char *text);
ssize_t ddc_dialect_emit(char *buf, unsigned int dialect);
bool ddc_controller_overwrites_address(const struct i2c_adapter *adapter);

#endif
