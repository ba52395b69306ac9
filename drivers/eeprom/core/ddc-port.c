// SPDX-License-Identifier: GPL-2.0
/* The life of an emulated EEPROM port, and the reports of what hosts do to it. */
#include <linux/devm-helpers.h>
#include <linux/module.h>
#include <linux/property.h>

#include "../../compat.h"
#include "ddc-port.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static bool offline;
module_param(offline, bool, 0644);
MODULE_PARM_DESC(offline, "Keep new devices off the bus until 1 is written to their 'online' file");

/* The files that poll() can wait on. */
static const char * const ddc_count_files[DDC_NUM_COUNTS] = {
	[DDC_READS] = "reads",
	[DDC_WRITES] = "writes",
	[DDC_WRITES_BLOCKED] = "writes_blocked",
	[DDC_CHANGES] = "changes",
};

static void ddc_port_notify(struct work_struct *work)
{
	struct ddc_port *port = container_of(work, struct ddc_port, notify_work);

	for (int i = 0; i < DDC_NUM_COUNTS; i++)
		if (test_and_clear_bit(i, &port->unannounced))
			sysfs_notify(&port->dev->kobj, NULL, ddc_count_files[i]);
}

static void ddc_port_add(struct ddc_port *port, enum ddc_count count)
{
	port->counts[count]++;
	set_bit(count, &port->unannounced);
}

/* Wakes whoever waits for a count that has risen. */
void ddc_port_announce(struct ddc_port *port)
{
	/* Unbound, so as to keep off a CPU that watches the bus. */
	if (READ_ONCE(port->unannounced))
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

/* Counts and traces the transfer that the last call of the model ended. */
void ddc_port_count(struct ddc_port *port)
{
	struct ddc_transfer *ended = &port->model.ended;

	lockdep_assert_held(&port->lock);
	trace_ddc_eeprom_transfer(port->dev, ended);
	if (ended->outcome == DDC_SENT && ended->count) {
		ddc_port_add(port, DDC_READS);
	} else if (ended->outcome == DDC_STORED) {
		ddc_port_add(port, DDC_WRITES);
		ddc_port_add(port, DDC_CHANGES);
	} else if (ended->outcome == DDC_BLOCKED) {
		ddc_port_add(port, DDC_WRITES_BLOCKED);
	}
	ended->outcome = DDC_NOTHING;
}
EXPORT_SYMBOL_GPL(ddc_port_count);

int ddc_port_go_online(struct ddc_port *port)
{
	int ret;

	guard(mutex)(&port->config_lock);
	if (port->online)
		return 0;

	ret = port->ops->start(port);
	if (ret)
		return ret;

	port->online = true;
	ddc_hotplug_pulse(port);
	return 0;
}

/* As if the cable were pulled. */
void ddc_port_go_offline(struct ddc_port *port)
{
	guard(mutex)(&port->config_lock);
	if (!port->online)
		return;

	port->online = false;
	gpiod_set_value_cansleep(port->hotplug, 0);
	port->ops->stop(port);
	scoped_guard(raw_spinlock_irqsave, &port->lock)
		ddc_model_power_cycle(&port->model);
}

/* The last step of a front end's probe. */
int ddc_port_ready(struct ddc_port *port)
{
	return offline ? 0 : ddc_port_go_online(port);
}
EXPORT_SYMBOL_GPL(ddc_port_ready);

int devm_ddc_port_init(struct ddc_port *port, struct device *dev, const struct ddc_part *part,
		       const struct ddc_port_ops *ops)
{
	int ret;

	port->dev = dev;
	port->ops = ops;
	port->events.model = &port->model;
	port->can_refuse = true;
	raw_spin_lock_init(&port->lock);
	mutex_init(&port->config_lock);
	dev_set_drvdata(dev, port);

	ret = devm_work_autocancel(dev, &port->notify_work, ddc_port_notify);
	if (ret)
		return ret;

	ret = devm_ddc_hotplug_init(port);
	if (ret)
		return ret;

	ret = devm_ddc_image_init(port, part);
	if (ret)
		return ret;

	port->model.read_only = device_property_read_bool(dev, "read-only");
	return devm_ddc_pins_init(port);
}
EXPORT_SYMBOL_GPL(devm_ddc_port_init);

MODULE_DESCRIPTION("Microchip DDC EEPROM emulation, core");
MODULE_LICENSE("GPL");
