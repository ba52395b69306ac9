// SPDX-License-Identifier: GPL-2.0
/* The port's lock, pins and counts around ddc-event.c, for the front ends on I2C controllers. */
#include <linux/export.h>
#include <linux/ktime.h>

#include "ddc-port.h"

static void ddc_port_report(struct ddc_port *port)
{
	for (unsigned int i = 0; i < port->events.num_ended; i++)
		ddc_port_count(port, &port->events.ended[i]);
	if (port->events.num_ended)
		ddc_port_announce(port);
}

/**
 * ddc_port_event() - Take an event that ddc_event_stream() has left
 * @port: the port
 * @link: the address and controller that the event is for
 * @event: the event
 * @val: the byte that comes or goes, or NULL if the event has none
 *
 * Return: 0, or -EBUSY to refuse.
 */
int ddc_port_event(struct ddc_port *port, struct ddc_link *link, enum ddc_event event, u8 *val)
{
	bool accepted;

	if (event == DDC_WRITE_REQUESTED || event == DDC_STOP) {
		ddc_pin_sample(&port->pins[DDC_PIN_VCLK]);
		ddc_pin_sample(&port->pins[DDC_PIN_WP]);
	}

	guard(raw_spinlock_irqsave)(&port->lock);
	/* Only a write cycle depends on the time. */
	if (port->model.write_cycle_us || port->model.busy_until)
		port->events.now = ktime_get_ns();
	accepted = ddc_event(&port->events, link, event, val);
	ddc_port_report(port);
	return accepted ? 0 : -EBUSY;
}
EXPORT_SYMBOL_GPL(ddc_port_event);

/**
 * ddc_port_forget() - End a link's message without storing it
 * @port: the port
 * @link: the link, which has left its controller
 */
void ddc_port_forget(struct ddc_port *port, struct ddc_link *link)
{
	guard(raw_spinlock_irqsave)(&port->lock);
	ddc_events_forget(&port->events, link);
	ddc_port_report(port);
}
EXPORT_SYMBOL_GPL(ddc_port_forget);
