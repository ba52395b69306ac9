// SPDX-License-Identifier: GPL-2.0
/* The files in Documentation/ABI/testing/sysfs-driver-ddc-eeprom. */
#include <linux/export.h>
#include <linux/property.h>
#include <linux/sysfs.h>

#include "../../compat.h"
#include "ddc-port.h"

/* Far beyond the chips' 10 ms, so that rigs can provoke a host's time-out. */
#define DDC_MAX_WRITE_CYCLE_US (10 * USEC_PER_SEC)

/* A file with a number that is worked out from @port under its lock. @mode is RO or RW. */
#define DDC_ATTR(mode, name, value) \
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
{ \
	struct ddc_port *port = dev_get_drvdata(dev); \
	unsigned long number; \
	scoped_guard(raw_spinlock_irqsave, &port->lock) \
		number = (value); \
	return sysfs_emit(buf, "%lu\n", number); \
} \
static DEVICE_ATTR_##mode(name)

/* The file's store(), which takes a number from @min to @max for name##_set(). */
#define DDC_STORE(name, min, max) \
static ssize_t name##_store(struct device *dev, struct device_attribute *attr, \
			    const char *buf, size_t count) \
{ \
	return ddc_store(dev, attr, buf, min, max, name##_set) ?: count; \
}

static int ddc_store(struct device *dev, struct device_attribute *attr, const char *buf,
		     u32 min, u32 max, int (*set)(struct ddc_port *port, u32 value))
{
	u32 value;

	if (kstrtou32(buf, 10, &value) || value < min || value > max) {
		dev_warn_ratelimited(dev, "%s takes a number from %u to %u\n", attr->attr.name,
				     min, max);
		return -EINVAL;
	}
	return set(dev_get_drvdata(dev), value);
}

static ssize_t part_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ddc_port *port = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", port->model.part->name);
}
static DEVICE_ATTR_RO(part);

static ssize_t label_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const char *label = "";

	device_property_read_string(dev, "label", &label);
	return sysfs_emit(buf, "%s\n", label);
}
static DEVICE_ATTR_RO(label);

static ssize_t mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[DDC_TRANSMIT_ONLY] = "transmit-only",
		[DDC_TRANSITION] = "transition",
		[DDC_BIDIRECTIONAL] = "bidirectional",
	};
	struct ddc_port *port = dev_get_drvdata(dev);

	ddc_port_sync(port);
	return sysfs_emit(buf, "%s\n", names[READ_ONCE(port->model.mode)]);
}
static DEVICE_ATTR_RO(mode);

static int vclk_set(struct ddc_port *port, u32 level)
{
	ddc_pin_set(&port->pins[DDC_PIN_VCLK], level);
	return 0;
}

/* Converts either way between the pin's level and "protects": /WP is active low. */
static bool ddc_wp_polarity(const struct ddc_port *port, bool value)
{
	return value == ddc_has(&port->model, DDC_HAS_MWP);
}

static int wp_set(struct ddc_port *port, u32 level)
{
	ddc_pin_set(&port->pins[DDC_PIN_WP], ddc_wp_polarity(port, level));
	return 0;
}

static int fuse_set(struct ddc_port *port, u32 value)
{
	guard(raw_spinlock_irqsave)(&port->lock);
	port->model.fuse = value;
	ddc_port_changed(port);
	return 0;
}

static int read_only_set(struct ddc_port *port, u32 value)
{
	if (port->ops->read_only && !value) {
		dev_warn_ratelimited(port->dev, "this front end is read-only\n");
		return -EOPNOTSUPP;
	}
	guard(raw_spinlock_irqsave)(&port->lock);
	port->model.read_only = value;
	return 0;
}

static int write_cycle_us_set(struct ddc_port *port, u32 us)
{
	scoped_guard(raw_spinlock_irqsave, &port->lock) {
		if (port->can_refuse || !us) {
			port->model.write_cycle_us = us;
			return 0;
		}
	}
	dev_warn_ratelimited(port->dev, "no write cycle: this controller cannot refuse a byte\n");
	return -EOPNOTSUPP;
}

static int power_cycle_set(struct ddc_port *port, u32 value)
{
	scoped_guard(raw_spinlock_irqsave, &port->lock)
		ddc_model_power_cycle(&port->model);
	ddc_port_sync(port);
	return 0;
}

static int hotplug_set(struct ddc_port *port, u32 value)
{
	guard(mutex)(&port->config_lock);
	ddc_hotplug_pulse(port);
	return 0;
}

static ssize_t hotplug_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ddc_port *port = dev_get_drvdata(dev);
	int level = gpiod_get_value_cansleep(port->hotplug);

	return level < 0 ? level : sysfs_emit(buf, "%d\n", level);
}

static int online_set(struct ddc_port *port, u32 value)
{
	if (value)
		return ddc_port_go_online(port);
	ddc_port_go_offline(port);
	return 0;
}

DDC_STORE(vclk, 0, 1)
DDC_STORE(wp, 0, 1)
DDC_STORE(fuse, 0, 1)
DDC_STORE(read_only, 0, 1)
DDC_STORE(write_cycle_us, 0, DDC_MAX_WRITE_CYCLE_US)
DDC_STORE(online, 0, 1)
DDC_STORE(power_cycle, 1, 1)
DDC_STORE(hotplug, 1, 1)

DDC_ATTR(RO, write_protected, ddc_model_protected(&port->model));
DDC_ATTR(RO, reads, port->counts[DDC_READS]);
DDC_ATTR(RO, reads_since_change, max_t(long, port->counts[DDC_READS] - port->old_reads, 0));
DDC_ATTR(RO, writes, port->counts[DDC_WRITES]);
DDC_ATTR(RO, writes_blocked, port->counts[DDC_WRITES_BLOCKED]);
DDC_ATTR(RO, changes, port->counts[DDC_CHANGES]);
DDC_ATTR(RO, max_size, port->max_size);
DDC_ATTR(RW, vclk, port->model.vclk);
DDC_ATTR(RW, wp, ddc_wp_polarity(port, port->model.wp));
DDC_ATTR(RW, fuse, port->model.fuse);
DDC_ATTR(RW, read_only, port->model.read_only);
DDC_ATTR(RW, write_cycle_us, port->model.write_cycle_us);
DDC_ATTR(RW, online, READ_ONCE(port->online));
static DEVICE_ATTR_WO(power_cycle);
static DEVICE_ATTR_RW(hotplug);

static struct attribute *ddc_attrs[] = {
	&dev_attr_part.attr,
	&dev_attr_label.attr,
	&dev_attr_mode.attr,
	&dev_attr_vclk.attr,
	&dev_attr_wp.attr,
	&dev_attr_fuse.attr,
	&dev_attr_read_only.attr,
	&dev_attr_write_protected.attr,
	&dev_attr_write_cycle_us.attr,
	&dev_attr_reads.attr,
	&dev_attr_reads_since_change.attr,
	&dev_attr_writes.attr,
	&dev_attr_writes_blocked.attr,
	&dev_attr_changes.attr,
	&dev_attr_max_size.attr,
	&dev_attr_online.attr,
	&dev_attr_power_cycle.attr,
	&dev_attr_hotplug.attr,
	NULL
};

static umode_t ddc_pin_mode(struct ddc_port *port, enum ddc_pin_id id, unsigned int features)
{
	if (!ddc_has(&port->model, features))
		return 0;
	return port->pins[id].gpio ? 0444 : 0644;
}

static umode_t ddc_attr_mode(struct kobject *kobj, struct attribute *attr, int n)
{
	struct ddc_port *port = dev_get_drvdata(kobj_to_dev(kobj));

	if (attr == &dev_attr_vclk.attr)
		return ddc_pin_mode(port, DDC_PIN_VCLK, DDC_HAS_VCLK);
	if (attr == &dev_attr_wp.attr)
		return ddc_pin_mode(port, DDC_PIN_WP, DDC_HAS_FUSE | DDC_HAS_MWP);
	if (attr == &dev_attr_fuse.attr && !ddc_has(&port->model, DDC_HAS_FUSE))
		return 0;
	if (attr == &dev_attr_hotplug.attr && !port->hotplug)
		return 0;
	return attr->mode;
}

static ssize_t eeprom_read(struct file *file, struct kobject *kobj,
			   COMPAT_BIN_CONST struct bin_attribute *attr,
			   char *buf, loff_t off, size_t count)
{
	return ddc_image_read(dev_get_drvdata(kobj_to_dev(kobj)), buf, off, count);
}

static ssize_t eeprom_write(struct file *file, struct kobject *kobj,
			    COMPAT_BIN_CONST struct bin_attribute *attr,
			    char *buf, loff_t off, size_t count)
{
	return ddc_image_write(dev_get_drvdata(kobj_to_dev(kobj)), buf, off, count) ?: count;
}

/* Given a size, sysfs would store the start of an oversized image without telling us. */
static COMPAT_BIN_CONST BIN_ATTR_RW(eeprom, 0);

static COMPAT_BIN_CONST struct bin_attribute bin_attr_slave_eeprom = {
	.attr = { .name = "slave-eeprom", .mode = 0644 },
	.read = eeprom_read,
	.write = eeprom_write,
};

static COMPAT_BIN_CONST struct bin_attribute *ddc_bin_attrs[] = {
	&bin_attr_eeprom,
	&bin_attr_slave_eeprom,
	NULL
};

const struct attribute_group ddc_port_group = {
	.attrs = ddc_attrs,
	.bin_attrs = ddc_bin_attrs,
	.is_visible = ddc_attr_mode,
};
EXPORT_SYMBOL_GPL(ddc_port_group);
