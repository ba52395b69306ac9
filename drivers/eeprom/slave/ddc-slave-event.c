// SPDX-License-Identifier: GPL-2.0
/*
 * From a controller's slave events to the model. Documentation/controllers.rst
 * says which controller needs which of the allowances made here.
 */
#include <linux/ktime.h>

#include "ddc-slave.h"

static void ddc_link_drop_surplus(struct ddc_link *link, struct ddc_model *m)
{
	if (link->surplus)
		ddc_model_unread(m);
	link->surplus = false;
}

static void ddc_slave_begin(struct ddc_slave *slave, struct ddc_link *link, bool read)
{
	struct ddc_link *before = slave->active;
	struct ddc_model *m = &slave->port.model;
	u8 addr = link->client->addr;

	ddc_link_drop_surplus(before, m);
	/* A STOP that is still to come looks like a repeated START. Never lose a write to that. */
	if (before->dialect & DDC_LATE_STOP && (m->page_filled || m->phase == DDC_READ))
		ddc_model_stop(m, ktime_get_ns());
	else
		ddc_model_start(m);
	ddc_port_report(&slave->port);

	slave->active = link;
	link->was_writing = !read;
	link->resume = DDC_IDLE;
	/* The controller has acknowledged the address, and a read has no other refusal. */
	link->refusing = !read && link->dialect & (DDC_NACK | DDC_LATE_NACK) &&
			 !ddc_model_address(m, addr, false, ktime_get_ns());
	ddc_port_report(&slave->port);

	/* A late NACK lets the word address through, and a read that follows relies on it. */
	if (read || !(link->dialect & (DDC_NACK | DDC_LATE_NACK)) ||
	    (link->refusing && link->dialect & DDC_LATE_NACK))
		ddc_model_address(m, addr, read, DDC_NEVER_BUSY);
}

static int ddc_slave_write(struct ddc_slave *slave, struct ddc_link *link, u8 byte)
{
	struct ddc_model *m = &slave->port.model;

	if (slave->active == link && m->phase == DDC_IDLE && link->resume != DDC_IDLE)
		m->phase = link->resume;
	else if (slave->active != link || m->phase == DDC_IDLE || m->phase == DDC_READ)
		ddc_slave_begin(slave, link, false);

	if (!ddc_model_write(m, byte))
		return -EBUSY;
	if (!link->refusing)
		return 0;
	m->phase = DDC_IGNORE;
	return -EBUSY;
}

static u8 ddc_slave_read(struct ddc_slave *slave, struct ddc_link *link, bool requested)
{
	struct ddc_model *m = &slave->port.model;

	/* Some controllers call the first byte of a read "processed", some each one "requested". */
	if (slave->active != link || link->was_writing || m->phase == DDC_IDLE ||
	    (requested && (m->phase != DDC_READ || link->surplus || !(link->dialect & DDC_AHEAD))))
		ddc_slave_begin(slave, link, true);

	if (m->phase != DDC_READ)
		return DDC_ERASED;
	link->surplus = !requested && link->dialect & DDC_AHEAD;
	return ddc_model_read(m);
}

static void ddc_slave_stop(struct ddc_slave *slave, struct ddc_link *link)
{
	struct ddc_model *m = &slave->port.model;

	if (slave->active != link || m->phase == DDC_IDLE)
		return;

	ddc_link_drop_surplus(link, m);
	if (link->dialect & DDC_LATE_STOP && link->announces && link->was_writing)
		link->resume = m->phase;

	/* This may be no STOP at all, and the read to come needs its segment. */
	if (link->dialect & (DDC_LATE_STOP | DDC_FALSE_STOP) && link->was_writing &&
	    !m->page_filled)
		ddc_model_start(m);
	else
		ddc_model_stop(m, ktime_get_ns());
	ddc_port_report(&slave->port);
}

/* @val may be NULL for the events that carry no byte. */
int ddc_slave_event(struct ddc_slave *slave, struct ddc_link *link, enum i2c_slave_event event,
		    u8 *val)
{
	struct ddc_port *port = &slave->port;

	if (event == I2C_SLAVE_WRITE_REQUESTED || event == I2C_SLAVE_STOP) {
		ddc_pin_sample(&port->pins[DDC_PIN_VCLK]);
		ddc_pin_sample(&port->pins[DDC_PIN_WP]);
	}

	guard(raw_spinlock_irqsave)(&port->lock);
	slave->stream = DDC_NO_STREAM;
	if (link == &slave->link &&
	    (event == I2C_SLAVE_READ_PROCESSED || event == I2C_SLAVE_WRITE_RECEIVED))
		slave->stream = event;

	switch (event) {
	case I2C_SLAVE_WRITE_REQUESTED:
		link->announces |= link->was_writing;
		ddc_slave_begin(slave, link, false);
		return link->refusing ? -EBUSY : 0;
	case I2C_SLAVE_WRITE_RECEIVED:
		return ddc_slave_write(slave, link, *val);
	case I2C_SLAVE_READ_REQUESTED:
	case I2C_SLAVE_READ_PROCESSED:
		*val = ddc_slave_read(slave, link, event == I2C_SLAVE_READ_REQUESTED);
		break;
	case I2C_SLAVE_STOP:
		ddc_slave_stop(slave, link);
		break;
	}
	return 0;
}

static noinline int ddc_slave_other(struct i2c_client *client, enum i2c_slave_event event, u8 *val)
{
	struct ddc_slave *slave = to_ddc_slave(i2c_get_clientdata(client));

	return ddc_slave_event(slave, &slave->link, event, val);
}

/* Nearly every event is one more byte of a transfer, so those take a short cut. */
int ddc_slave_callback(struct i2c_client *client, enum i2c_slave_event event, u8 *val)
{
	struct ddc_slave *slave = to_ddc_slave(i2c_get_clientdata(client));
	struct ddc_model *m = &slave->port.model;
	unsigned long flags;

	raw_spin_lock_irqsave(&slave->port.lock, flags);
	if (likely(event == slave->stream && m->phase == DDC_READ)) {
		*val = ddc_model_read(m);
	} else if (likely(event == slave->stream && m->phase == DDC_DATA)) {
		ddc_model_write_data(m, *val);
	} else {
		raw_spin_unlock_irqrestore(&slave->port.lock, flags);
		return ddc_slave_other(client, event, val);
	}
	raw_spin_unlock_irqrestore(&slave->port.lock, flags);
	return 0;
}
