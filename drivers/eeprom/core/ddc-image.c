// SPDX-License-Identifier: GPL-2.0
/*
 * The array as root and firmware see it. They never write in place: a new array
 * takes over, and a host that is reading finishes on the old one.
 */
#include <linux/firmware.h>
#include <linux/math.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "ddc-port.h"

#define DDC_STAGE_TIMEOUT_MS	250

/* With @whole, @data is all there is; otherwise it patches the present array. */
static int ddc_image_apply(struct ddc_port *port, const u8 *data, size_t off, size_t count,
			   bool whole)
{
	struct ddc_model *m = &port->model;
	u32 size = max_t(u32, round_up(off + count, DDC_BLOCK),
			 whole ? ddc_min_size(m->part) : m->size);
	u8 *array, *unused;

	lockdep_assert_held(&port->config_lock);
	array = kmalloc(size, GFP_KERNEL);
	if (!array)
		return -ENOMEM;
	memset(array, DDC_ERASED, size);
	if (whole)
		memcpy(array, data, count);

	scoped_guard(raw_spinlock_irqsave, &port->lock) {
		/* Under the lock, or a host's write between copy and swap would be lost. */
		if (!whole) {
			memcpy(array, m->array, m->size);
			memcpy(array + off, data, count);
		}
		/* A read in progress is of the old image. */
		if (size != m->size || memcmp(array, m->array, size))
			port->old_reads = port->counts[DDC_READS] + (m->phase == DDC_READ);
		unused = m->array;
		if (m->view == unused)
			swap(unused, port->retired);
		ddc_model_replace(m, array, size);
		if (whole || (off <= DDC_FUSE_OFFSET && off + count > DDC_FUSE_OFFSET))
			m->fuse = ddc_has(m, DDC_HAS_FUSE);
		ddc_port_changed(port);
	}
	kfree(unused);

	port->has_image = true;
	if (port->online)
		ddc_port_sync(port);
	ddc_port_trace(port, DDC_LOADED, off, count);
	ddc_hotplug_pulse(port);
	return 0;
}

static void ddc_image_drop_staged(struct ddc_port *port)
{
	kfree(port->staged);
	port->staged = NULL;
	port->staged_size = 0;
}

static int ddc_image_publish(struct ddc_port *port)
{
	int ret;

	if (!port->staged)
		return 0;
	ret = ddc_image_apply(port, port->staged, 0, port->staged_size, true);
	ddc_image_drop_staged(port);
	return ret;
}

static void ddc_image_publish_work(struct work_struct *work)
{
	struct ddc_port *port = container_of(work, struct ddc_port, publish_work.work);

	guard(mutex)(&port->config_lock);
	ddc_image_publish(port);
}

/*
 * sysfs delivers a long write a page at a time and does not say which is the
 * last. Collect until a short page, a read or a pause ends it, so that an image
 * that turns out to be too long changes nothing.
 */
static int ddc_image_stage(struct ddc_port *port, const u8 *buf, size_t count)
{
	u8 *staged = krealloc(port->staged, port->staged_size + count, GFP_KERNEL);

	if (!staged) {
		ddc_image_drop_staged(port);
		return -ENOMEM;
	}
	memcpy(staged + port->staged_size, buf, count);
	port->staged = staged;
	port->staged_size += count;

	if (count < PAGE_SIZE)
		return ddc_image_publish(port);

	mod_delayed_work(system_freezable_wq, &port->publish_work,
			 msecs_to_jiffies(DDC_STAGE_TIMEOUT_MS));
	return 0;
}

int ddc_image_write(struct ddc_port *port, const u8 *buf, loff_t off, size_t count)
{
	const struct ddc_part *part = port->model.part;
	int ret;

	guard(mutex)(&port->config_lock);
	if (off > port->max_size || count > port->max_size - off) {
		ddc_image_drop_staged(port);
		dev_warn_ratelimited(port->dev, "image refused: the %s holds %u bytes\n",
				     part->name, port->max_size);
		return -EFBIG;
	}

	if (off != port->staged_size) {
		ret = ddc_image_publish(port);
		if (ret)
			return ret;
	}

	if (port->staged || (ddc_has(&port->model, DDC_HAS_SEGMENTS) && !off && count >= DDC_BLOCK))
		return ddc_image_stage(port, buf, count);
	return ddc_image_apply(port, buf, off, count, false);
}

ssize_t ddc_image_read(struct ddc_port *port, u8 *buf, loff_t off, size_t count)
{
	int ret;

	guard(mutex)(&port->config_lock);
	ret = ddc_image_publish(port);
	if (ret)
		return ret;

	guard(raw_spinlock_irqsave)(&port->lock);
	return memory_read_from_buffer(buf, count, &off, port->model.array, port->model.size);
}

static int ddc_image_load_firmware(struct ddc_port *port)
{
	const struct ddc_part *part = port->model.part;
	struct device *dev = port->dev;
	const struct firmware *fw;
	const char *name;
	int ret;

	if (!device_property_present(dev, "firmware-name"))
		return 0;
	ret = device_property_read_string(dev, "firmware-name", &name);
	if (ret)
		return dev_err_probe(dev, ret, "firmware-name is not a string\n");

	ret = request_firmware(&fw, name, dev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot load firmware-name '%s'\n", name);

	guard(mutex)(&port->config_lock);
	if (fw->size > port->max_size)
		ret = dev_err_probe(dev, -EFBIG, "'%s' has %zu bytes, but the %s holds %u\n",
				    name, fw->size, part->name, port->max_size);
	else
		ret = ddc_image_apply(port, fw->data, 0, fw->size, true);
	release_firmware(fw);
	return ret;
}

static void ddc_image_free(void *data)
{
	struct ddc_port *port = data;

	cancel_delayed_work_sync(&port->publish_work);
	kfree(port->staged);
	kfree(port->retired);
	kfree(port->model.array);
}

int devm_ddc_image_init(struct ddc_port *port, const struct ddc_part *part)
{
	u8 *array = kmalloc(ddc_min_size(part), GFP_KERNEL);
	int ret;

	if (!array)
		return -ENOMEM;
	memset(array, DDC_ERASED, ddc_min_size(part));
	ddc_model_init(&port->model, part, array);
	INIT_DELAYED_WORK(&port->publish_work, ddc_image_publish_work);

	ret = devm_add_action_or_reset(port->dev, ddc_image_free, port);
	if (ret)
		return ret;

	return ddc_image_load_firmware(port);
}
