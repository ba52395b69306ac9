// SPDX-License-Identifier: GPL-2.0
/* Sets a port up, and puts it on and off the bus. */
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/property.h>

#include "ddc-port.h"

static bool offline;
module_param(offline, bool, 0644);
MODULE_PARM_DESC(offline, "Keep new devices off the bus until 1 is written to their 'online' file");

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

	ret = devm_ddc_counts_init(port);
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
