// SPDX-License-Identifier: GPL-2.0
/* Counts and traces what hosts do to a port, and wakes the programs that poll() the counts. */
#include <linux/export.h>

#include "../../compat.h"
#include "ddc-port.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* The files that poll() can wait on. */
static const char * const ddc_count_files[DDC_NUM_COUNTS] = {
	[DDC_READS] = "reads",
	[DDC_WRITES] = "writes",
	[DDC_WRITES_BLOCKED] = "writes_blocked",
	[DDC_CHANGES] = "changes",
};

void ddc_port_notify(struct work_struct *work)
{
	struct ddc_port *port = container_of(work, struct ddc_port, notify_work);
	unsigned long risen = 0;

	scoped_guard(raw_spinlock_irqsave, &port->lock)
		swap(risen, port->unannounced);
	for (int i = 0; i < DDC_NUM_COUNTS; i++)
		if (risen & BIT(i))
			sysfs_notify(&port->dev->kobj, NULL, ddc_count_files[i]);
}

static void ddc_port_add(struct ddc_port *port, enum ddc_count count)
{
	port->counts[count]++;
	WRITE_ONCE(port->unannounced, port->unannounced | BIT(count));
}

/**
 * ddc_port_announce() - Wake whoever waits for a count that has risen
 * @port: the port
 */
void ddc_port_announce(struct ddc_port *port)
{
	/* Unbound, so as to keep off a CPU that watches the bus. */
	if (READ_ONCE(port->unannounced) && !work_pending(&port->notify_work))
		queue_work(system_dfl_wq, &port->notify_work);
}
EXPORT_SYMBOL_GPL(ddc_port_announce);

/* The array or the fuse was written. */
void ddc_port_changed(struct ddc_port *port)
{
	lockdep_assert_held(&port->lock);
	ddc_port_add(port, DDC_CHANGES);
	ddc_port_announce(port);
}

void ddc_port_trace(struct ddc_port *port, enum ddc_outcome action, u32 offset, u32 count)
{
	trace_ddc_eeprom_transfer(port->dev, &(struct ddc_transfer) { action, offset, count });
}

/**
 * ddc_port_count() - Count and trace a transfer, for ddc_port_announce() to follow
 * @port: the port, whose lock is held
 * @transfer: the transfer, which has ended
 */
void ddc_port_count(struct ddc_port *port, const struct ddc_transfer *transfer)
{
	lockdep_assert_held(&port->lock);
	trace_ddc_eeprom_transfer(port->dev, transfer);
	if (transfer->outcome == DDC_SENT && transfer->count) {
		ddc_port_add(port, DDC_READS);
	} else if (transfer->outcome == DDC_STORED) {
		ddc_port_add(port, DDC_WRITES);
		ddc_port_add(port, DDC_CHANGES);
		port->old_reads = port->counts[DDC_READS];
	} else if (transfer->outcome == DDC_BLOCKED) {
		ddc_port_add(port, DDC_WRITES_BLOCKED);
	}
}
EXPORT_SYMBOL_GPL(ddc_port_count);
