// SPDX-License-Identifier: GPL-2.0
/* The port's lock, pins and counts around ddc-event.c, for the front ends on I2C controllers. */
#include <linux/export.h>
#include <linux/ktime.h>

#include "ddc-port.h"

void ddc_io_report(struct ddc_events *e)
{
	struct ddc_port *port = container_of(e, struct ddc_port, events);

	if (port->model.ended.outcome == DDC_NOTHING)
		return;
	ddc_port_count(port);
	ddc_port_announce(port);
}

/* For the events that ddc_event_stream() leaves. Returns 0, or -EBUSY to refuse. */
int ddc_port_event(struct ddc_port *port, struct ddc_link *link, enum ddc_event event, u8 *val)
{
	if (event == DDC_WRITE_REQUESTED || event == DDC_STOP) {
		ddc_pin_sample(&port->pins[DDC_PIN_VCLK]);
		ddc_pin_sample(&port->pins[DDC_PIN_WP]);
	}

	guard(raw_spinlock_irqsave)(&port->lock);
	port->events.now = ktime_get_ns();
	return ddc_event(&port->events, link, event, val) ? 0 : -EBUSY;
}
EXPORT_SYMBOL_GPL(ddc_port_event);
