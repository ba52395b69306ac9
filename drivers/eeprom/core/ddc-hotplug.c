// SPDX-License-Identifier: GPL-2.0
/* The hot-plug output, which tells the video source to read the EDID. */
#include <linux/devm-helpers.h>
#include <linux/jiffies.h>

#include "ddc-port.h"

/* HDMI sources may ignore less than 100 ms. */
#define DDC_HOTPLUG_LOW_MS 110

static void ddc_hotplug_raise(struct work_struct *work)
{
	struct ddc_port *port = container_of(work, struct ddc_port, hotplug_work.work);

	guard(mutex)(&port->config_lock);
	/* Otherwise a new pulse began while we waited for the lock, and queued us again. */
	if (port->online && time_after_eq(jiffies, port->hotplug_due))
		gpiod_set_value_cansleep(port->hotplug, 1);
}

/* The line stays low until there is an image and a host can get at it. */
void ddc_hotplug_pulse(struct ddc_port *port)
{
	unsigned long delay = msecs_to_jiffies(DDC_HOTPLUG_LOW_MS) + 1;

	lockdep_assert_held(&port->config_lock);
	if (!port->hotplug || !port->has_image || !port->online)
		return;

	gpiod_set_value_cansleep(port->hotplug, 0);
	if (port->ops->expect_host)
		port->ops->expect_host(port);
	port->hotplug_due = jiffies + delay;
	mod_delayed_work(system_freezable_wq, &port->hotplug_work, delay);
}

int devm_ddc_hotplug_init(struct ddc_port *port)
{
	port->hotplug = devm_gpiod_get_optional(port->dev, "hpd", GPIOD_OUT_LOW);
	if (IS_ERR(port->hotplug))
		return dev_err_probe(port->dev, PTR_ERR(port->hotplug), "cannot get hpd-gpios\n");
	return devm_delayed_work_autocancel(port->dev, &port->hotplug_work, ddc_hotplug_raise);
}
