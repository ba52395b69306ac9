// SPDX-License-Identifier: GPL-2.0
/* Sets a port up, and puts it on and off the bus. */
#include <linux/devm-helpers.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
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
	ddc_port_trace(port, DDC_PLUGGED, 0, 0);
	ddc_hotplug_pulse(port);
	return 0;
}

/**
 * ddc_port_go_offline() - Take a port off the bus, as if the cable were pulled
 * @port: the port
 */
void ddc_port_go_offline(struct ddc_port *port)
{
	guard(mutex)(&port->config_lock);
	if (!port->online)
		return;

	port->online = false;
	gpiod_set_value_cansleep(port->hotplug, 0);
	port->ops->stop(port);
	ddc_port_trace(port, DDC_UNPLUGGED, 0, 0);
	scoped_guard(raw_spinlock_irqsave, &port->lock)
		ddc_model_power_cycle(&port->model);
}
EXPORT_SYMBOL_GPL(ddc_port_go_offline);

static void ddc_port_release(void *port)
{
	ddc_port_go_offline(port);
}

/**
 * ddc_port_ready() - Put a port on the bus until its device is unbound
 * @port: the port, whose front end has finished the rest of its probe
 *
 * Return: 0, or the error from the front end's start().
 */
int ddc_port_ready(struct ddc_port *port)
{
	int ret = devm_add_action_or_reset(port->dev, ddc_port_release, port);

	if (ret || offline)
		return ret;
	return ddc_port_go_online(port);
}
EXPORT_SYMBOL_GPL(ddc_port_ready);

/**
 * ddc_port_shutdown() - The shutdown() of a front end's platform driver
 * @pdev: the device
 */
void ddc_port_shutdown(struct platform_device *pdev)
{
	ddc_port_go_offline(platform_get_drvdata(pdev));
}
EXPORT_SYMBOL_GPL(ddc_port_shutdown);

/* Nothing would release a line that we held when the CPU stopped. */
static int ddc_port_suspend(struct device *dev)
{
	struct ddc_port *port = dev_get_drvdata(dev);

	guard(mutex)(&port->config_lock);
	gpiod_set_value_cansleep(port->hotplug, 0);
	if (port->online && !port->ops->stays_in_suspend)
		port->ops->stop(port);
	return 0;
}

static int ddc_port_resume(struct device *dev)
{
	struct ddc_port *port = dev_get_drvdata(dev);

	guard(mutex)(&port->config_lock);
	/* The line rises only after the pulse, when the port answers again. */
	ddc_hotplug_pulse(port);
	if (port->online && !port->ops->stays_in_suspend)
		return port->ops->start(port);
	return 0;
}

const struct dev_pm_ops ddc_port_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(ddc_port_suspend, ddc_port_resume)
};
EXPORT_SYMBOL_GPL(ddc_port_pm_ops);

/**
 * devm_ddc_port_init() - Set a port up from its device's properties, off the bus
 * @port: zeroed memory, which becomes the device's driver data
 * @dev: the device
 * @part: the chip to be, or NULL if the device has matched none
 * @ops: the front end
 *
 * Return: 0, or an error whose cause has been logged.
 */
int devm_ddc_port_init(struct ddc_port *port, struct device *dev, const struct ddc_part *part,
		       const struct ddc_port_ops *ops)
{
	int ret;

	if (!part)
		return dev_err_probe(dev, -ENODEV, "the name or compatible is none of the parts\n");

	port->dev = dev;
	port->ops = ops;
	port->max_size = min_not_zero(ops->max_size, part->max_size);
	port->events.model = &port->model;
	port->can_refuse = true;
	raw_spin_lock_init(&port->lock);
	mutex_init(&port->config_lock);
	dev_set_drvdata(dev, port);

	ret = devm_work_autocancel(dev, &port->notify_work, ddc_port_notify);
	if (ret)
		return ret;

	ret = devm_ddc_image_init(port, part);
	if (ret)
		return ret;

	port->model.read_only = ops->read_only || device_property_read_bool(dev, "read-only");
	return devm_ddc_pins_init(port);
}
EXPORT_SYMBOL_GPL(devm_ddc_port_init);

MODULE_DESCRIPTION("Microchip DDC EEPROM emulation, core");
MODULE_LICENSE("GPL");
