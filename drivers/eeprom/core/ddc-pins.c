// SPDX-License-Identifier: GPL-2.0
/*
 * The pins beside the bus. Hot-plug tells the video source to read the EDID. The model holds a
 * copy of the levels of VCLK and WP, because the bus side cannot sleep.
 */
#include <linux/devm-helpers.h>
#include <linux/interrupt.h>

#include "ddc-port.h"

#define DDC_PIN_POLL_MS		10
/* HDMI sources may ignore less than 100 ms. */
#define DDC_HOTPLUG_LOW_MS	110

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

static bool ddc_pin_is_vclk(const struct ddc_pin *pin)
{
	return pin == &pin->port->pins[DDC_PIN_VCLK];
}

/**
 * ddc_pin_set() - Give the model a pin's level
 * @pin: the pin
 * @active: whether VCLK is high, or WP protects
 */
void ddc_pin_set(struct ddc_pin *pin, bool active)
{
	struct ddc_port *port = pin->port;

	guard(raw_spinlock_irqsave)(&port->lock);
	if (ddc_pin_is_vclk(pin))
		ddc_model_set_vclk(&port->model, active);
	else
		port->model.wp = active;
}
EXPORT_SYMBOL_GPL(ddc_pin_set);

static void ddc_pin_read(struct ddc_pin *pin)
{
	int value = gpiod_get_value_cansleep(pin->gpio);

	/* A pin that cannot be read protects. */
	pin->was_active = value < 0 ? !ddc_pin_is_vclk(pin) : value;
	ddc_pin_set(pin, pin->was_active);
}

static irqreturn_t ddc_pin_irq(int irq, void *pin)
{
	ddc_pin_read(pin);
	return IRQ_HANDLED;
}

static irqreturn_t ddc_pin_hardirq(int irq, void *data)
{
	struct ddc_pin *pin = data;
	struct ddc_port *port = pin->port;

	/* A high VCLK has fallen, which spoils the write in progress even if it has risen again. */
	if (ddc_pin_is_vclk(pin) && pin->was_active) {
		guard(raw_spinlock_irqsave)(&port->lock);
		port->model.vclk_dropped = true;
	}
	if (pin->sleeps)
		return IRQ_WAKE_THREAD;
	pin->was_active = gpiod_get_value(pin->gpio);
	ddc_pin_set(pin, pin->was_active);
	return IRQ_HANDLED;
}

static void ddc_pin_poll(struct work_struct *work)
{
	struct ddc_port *port = container_of(work, struct ddc_port, poll_work.work);

	for (int id = 0; id < DDC_NUM_PINS; id++)
		if (port->pins[id].polled)
			ddc_pin_read(&port->pins[id]);
	queue_delayed_work(system_freezable_wq, &port->poll_work,
			   msecs_to_jiffies(DDC_PIN_POLL_MS));
}

static int ddc_pin_watch(struct ddc_pin *pin)
{
	struct device *dev = pin->port->dev;
	int irq = gpiod_to_irq(pin->gpio);

	if (irq == -EPROBE_DEFER)
		return irq;
	if (irq > 0)
		return devm_request_threaded_irq(dev, irq, ddc_pin_hardirq, ddc_pin_irq,
						 IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING |
						 IRQF_ONESHOT, dev_name(dev), pin);

	pin->polled = true;
	return 0;
}

static int ddc_pin_init(struct ddc_port *port, enum ddc_pin_id id, const char *name,
			unsigned int features)
{
	struct ddc_pin *pin = &port->pins[id];
	struct device *dev = port->dev;
	int ret;

	pin->port = port;
	pin->gpio = devm_gpiod_get_optional(dev, name, GPIOD_IN);
	if (IS_ERR(pin->gpio))
		return dev_err_probe(dev, PTR_ERR(pin->gpio), "cannot get %s-gpios\n", name);
	if (!pin->gpio)
		return 0;
	if (!ddc_has(&port->model, features))
		return dev_err_probe(dev, -EINVAL, "%s-gpios: the %s has no such pin\n", name,
				     port->model.part->name);

	pin->sleeps = gpiod_cansleep(pin->gpio);
	if (id != DDC_PIN_VCLK || pin->sleeps || !port->ops->follows_vclk) {
		ret = ddc_pin_watch(pin);
		if (ret)
			return dev_err_probe(dev, ret, "cannot watch %s-gpios\n", name);
	}
	ddc_pin_read(pin);
	return 0;
}

int devm_ddc_pins_init(struct ddc_port *port)
{
	int ret = 0;

	port->hotplug = devm_gpiod_get_optional(port->dev, "hpd", GPIOD_OUT_LOW);
	if (IS_ERR(port->hotplug))
		return dev_err_probe(port->dev, PTR_ERR(port->hotplug), "cannot get hpd-gpios\n");
	if (port->hotplug)
		ret = devm_delayed_work_autocancel(port->dev, &port->hotplug_work,
						   ddc_hotplug_raise);
	if (ret)
		return ret;

	ret = ddc_pin_init(port, DDC_PIN_VCLK, "vclk", DDC_HAS_VCLK);
	if (ret)
		return ret;

	ret = ddc_pin_init(port, DDC_PIN_WP, "wp", DDC_HAS_FUSE | DDC_HAS_MWP);
	if (ret)
		return ret;

	if (!port->pins[DDC_PIN_VCLK].polled && !port->pins[DDC_PIN_WP].polled)
		return 0;

	ret = devm_delayed_work_autocancel(port->dev, &port->poll_work, ddc_pin_poll);
	if (!ret)
		queue_delayed_work(system_freezable_wq, &port->poll_work, 1);
	return ret;
}
