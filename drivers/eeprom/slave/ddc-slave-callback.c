// SPDX-License-Identifier: GPL-2.0
/* What the controllers' drivers call. */
#include <linux/build_bug.h>

#include "ddc-slave.h"

#define DDC_SAME_EVENT(name) static_assert((int)DDC_##name == (int)I2C_SLAVE_##name)

DDC_SAME_EVENT(READ_REQUESTED);
DDC_SAME_EVENT(WRITE_REQUESTED);
DDC_SAME_EVENT(READ_PROCESSED);
DDC_SAME_EVENT(WRITE_RECEIVED);
DDC_SAME_EVENT(STOP);

int ddc_slave_callback(struct i2c_client *client, enum i2c_slave_event event, u8 *val)
{
	struct ddc_slave *slave = to_ddc_slave(i2c_get_clientdata(client));

	if (likely(ddc_event_stream(&slave->link, (int)event, val)))
		return 0;
	return ddc_port_event(&slave->port, &slave->link, (int)event, val);
}

int ddc_alias_callback(struct i2c_client *client, enum i2c_slave_event event, u8 *val)
{
	struct ddc_alias *alias = i2c_get_clientdata(client);

	if (likely(ddc_event_stream(&alias->link, (int)event, val)))
		return 0;
	return ddc_port_event(&alias->slave->port, &alias->link, (int)event, val);
}
