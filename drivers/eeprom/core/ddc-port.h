/* SPDX-License-Identifier: GPL-2.0 */
/* One emulated EEPROM: its state, and what the core does for every front end. */
#ifndef DDC_PORT_H
#define DDC_PORT_H

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "ddc-event.h"

struct ddc_port;
struct platform_device;

struct ddc_port_ops {
	/* Begin and cease to answer on the bus. */
	int (*start)(struct ddc_port *port);
	void (*stop)(struct ddc_port *port);
	/* Optional: bring the model and the wires up to date with each other. */
	void (*sync)(struct ddc_port *port);
	/* Optional: a hot-plug pulse is about to bring the host. */
	void (*expect_host)(struct ddc_port *port);
	u32 max_size;		/* optional: the most that the front end can serve */
	bool read_only;		/* whatever the user asks */
	bool follows_vclk;	/* itself, unless that GPIO sleeps */
	bool stays_in_suspend;	/* because the controller has a driver of its own */
};

enum ddc_count { DDC_READS, DDC_WRITES, DDC_WRITES_BLOCKED, DDC_CHANGES, DDC_NUM_COUNTS };
enum ddc_pin_id { DDC_PIN_VCLK, DDC_PIN_WP, DDC_NUM_PINS };

struct ddc_pin {
	struct ddc_port *port;
	struct gpio_desc *gpio;
	bool sleeps;
	bool was_active;	/* at its last interrupt */
	bool polled;	/* for want of an interrupt */
};

/* A front end embeds this. It is the device's driver data. */
struct ddc_port {
	/* Covers the fields down to @config_lock. Raw, for hard interrupts on RT. */
	raw_spinlock_t lock;
	struct ddc_model model;
	struct ddc_events events;	/* for the front ends on I2C controllers */
	bool can_refuse;	/* a NACK reaches the wire, so a write cycle loses nothing */
	unsigned long counts[DDC_NUM_COUNTS];
	unsigned long old_reads;	/* of @counts, those that were of an earlier image */
	unsigned long unannounced;	/* a bit for each count */

	/* Covers the fields down to @dev, and is held to replace the array. */
	struct mutex config_lock;
	u8 *retired;		/* a replaced array that a host was still reading */
	u8 *staged;		/* the first pages of an image */
	size_t staged_size;
	bool has_image;
	bool online;
	unsigned long hotplug_due;

	struct device *dev;
	const struct ddc_port_ops *ops;
	u32 max_size;
	struct ddc_pin pins[DDC_NUM_PINS];
	struct delayed_work poll_work;
	struct gpio_desc *hotplug;
	struct delayed_work hotplug_work;
	struct delayed_work publish_work;
	struct work_struct notify_work;
};

static inline void ddc_port_sync(struct ddc_port *port)
{
	if (port->ops->sync)
		port->ops->sync(port);
}

/* ddc-core.c */
int devm_ddc_port_init(struct ddc_port *port, struct device *dev, const struct ddc_part *part,
		       const struct ddc_port_ops *ops);
int ddc_port_ready(struct ddc_port *port);
int ddc_port_go_online(struct ddc_port *port);
void ddc_port_go_offline(struct ddc_port *port);
void ddc_port_shutdown(struct platform_device *pdev);
extern const struct dev_pm_ops ddc_port_pm_ops;

/* ddc-counts.c */
void ddc_port_notify(struct work_struct *work);
void ddc_port_count(struct ddc_port *port, const struct ddc_transfer *transfer);
void ddc_port_changed(struct ddc_port *port);
void ddc_port_announce(struct ddc_port *port);
void ddc_port_trace(struct ddc_port *port, enum ddc_outcome action, u32 offset, u32 count);

/* ddc-image.c */
int devm_ddc_image_init(struct ddc_port *port, const struct ddc_part *part);
ssize_t ddc_image_read(struct ddc_port *port, u8 *buf, loff_t off, size_t count);
int ddc_image_write(struct ddc_port *port, const u8 *buf, loff_t off, size_t count);

/* ddc-pins.c */
int devm_ddc_pins_init(struct ddc_port *port);
void ddc_hotplug_pulse(struct ddc_port *port);
void ddc_pin_set(struct ddc_pin *pin, bool active);

/* For the moments when a write is decided: the pin's interrupt may be late. */
static inline void ddc_pin_sample(struct ddc_pin *pin)
{
	if (pin->gpio && !pin->sleeps)
		ddc_pin_set(pin, gpiod_get_value(pin->gpio));
}

/* ddc-sysfs.c, for a front end's dev_groups */
extern const struct attribute_group ddc_port_group;

/* ddc-target.c */
int ddc_port_event(struct ddc_port *port, struct ddc_link *link, enum ddc_event event, u8 *val);
void ddc_port_forget(struct ddc_port *port, struct ddc_link *link);

#endif
