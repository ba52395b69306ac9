// SPDX-License-Identifier: GPL-2.0
/* The kernel's own EDID readers as files: reading one reads the EDID on bus number @bus. */
#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_edid.h>
#include <linux/debugfs.h>
#include <linux/fb.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/version.h>

static int bus;
module_param(bus, int, 0644);
MODULE_PARM_DESC(bus, "Number of the host's I2C bus");

static struct dentry *dir;
/* Just what the reader looks at, to find that no EDID is forced on this connector. */
static struct drm_device drm;
static struct drm_connector connector = { .dev = &drm, .name = "sim" };

static int read_drm(struct seq_file *s, struct i2c_adapter *adapter)
{
	const struct drm_edid *edid = drm_edid_read_ddc(&connector, adapter);
	const struct edid *raw = drm_edid_raw(edid);

	if (raw)
		seq_write(s, raw, (raw->extensions + 1) * EDID_LENGTH);
	drm_edid_free(edid);
	return raw ? 0 : -ENODATA;
}

static int read_fb(struct seq_file *s, struct i2c_adapter *adapter)
{
	u8 *edid = NULL;

	/* It takes any adapter for a bit-banged one. */
	if (IS_ENABLED(CONFIG_FB_DDC) && adapter->algo_data)
		edid = fb_ddc_read(adapter);
	if (!edid)
		return -ENODATA;
	seq_write(s, edid, EDID_LENGTH);
	kfree(edid);
	return 0;
}

static int reader_show(struct seq_file *s, void *data)
{
	int (*reader)(struct seq_file *s, struct i2c_adapter *adapter) = s->private;
	struct i2c_adapter *adapter = i2c_get_adapter(bus);
	int ret = adapter ? reader(s, adapter) : -ENODEV;

	i2c_put_adapter(adapter);
	return ret;
}
DEFINE_SHOW_ATTRIBUTE(reader);

static int __init readers_init(void)
{
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 2, 0)
	mutex_init(&connector.edid_override_mutex);
#endif
	dir = debugfs_create_dir("sim-readers", NULL);
	debugfs_create_file("drm", 0400, dir, read_drm, &reader_fops);
	if (IS_ENABLED(CONFIG_FB_DDC))
		debugfs_create_file("fb", 0400, dir, read_fb, &reader_fops);
	return 0;
}
module_init(readers_init);

MODULE_DESCRIPTION("The kernel's EDID readers, for the ddc-vfd tests");
MODULE_LICENSE("GPL");
