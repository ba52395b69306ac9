// SPDX-License-Identifier: GPL-2.0
/* Which dialect a controller speaks, and the words that name a dialect. */
#include <linux/module.h>
#include <linux/property.h>
#include <linux/string.h>

#include "../../compat.h"
#include "ddc-controllers.h"
#include "ddc-slave.h"

/* Reads as the slave API describes them, and no assumption that could lose a write. */
static const struct ddc_controller ddc_unknown = { .dialect = DDC_AHEAD | DDC_LATE_STOP };

static char *dialect;
module_param(dialect, charp, 0444);
MODULE_PARM_DESC(dialect, "Dialect of every controller, such as exact,late-stop (default: by driver)");

static const struct {
	const char *word;
	unsigned int group;	/* the flags of which a dialect has at most one */
	unsigned int flag;
} ddc_words[] = {
	{ "exact", DDC_AHEAD, 0 },
	{ "ahead", DDC_AHEAD, DDC_AHEAD },
	{ "nack", DDC_NACK | DDC_LATE_NACK, DDC_NACK },
	{ "late-nack", DDC_NACK | DDC_LATE_NACK, DDC_LATE_NACK },
	{ "late-stop", DDC_LATE_STOP | DDC_FALSE_STOP, DDC_LATE_STOP },
	{ "false-stop", DDC_LATE_STOP | DDC_FALSE_STOP, DDC_FALSE_STOP },
};

/* Returns the flags, or -EINVAL. */
int ddc_dialect_parse(struct device *dev, const char *text)
{
	unsigned int flags = 0, groups = 0;

	while (*(text += strspn(text, "\n, "))) {
		size_t len = strcspn(text, "\n, ");
		unsigned int i;

		for (i = 0; i < ARRAY_SIZE(ddc_words); i++)
			if (str_has_prefix(text, ddc_words[i].word) == len)
				break;
		if (i == ARRAY_SIZE(ddc_words) || groups & ddc_words[i].group)
			break;
		groups |= ddc_words[i].group;
		flags |= ddc_words[i].flag;
		text += len;
	}
	if (!*text && groups & DDC_AHEAD)
		return flags;

	dev_warn_ratelimited(dev, "a dialect is exact|ahead[,nack|late-nack][,late-stop|false-stop]\n");
	return -EINVAL;
}

ssize_t ddc_dialect_emit(char *buf, unsigned int flags)
{
	int len = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(ddc_words); i++)
		if ((flags & ddc_words[i].group) == ddc_words[i].flag)
			len += sysfs_emit_at(buf, len, "%s,", ddc_words[i].word);
	buf[len - 1] = '\n';
	return len;
}

static const struct ddc_controller *ddc_controller_of(const struct i2c_adapter *adapter)
{
	for (unsigned int i = 0; adapter->dev.parent && i < ARRAY_SIZE(ddc_controllers); i++)
		if (!strcmp(dev_driver_string(adapter->dev.parent), ddc_controllers[i].driver))
			return &ddc_controllers[i];
	return &ddc_unknown;
}

bool ddc_controller_overwrites_address(const struct i2c_adapter *adapter)
{
	return ddc_controller_of(adapter)->traits & DDC_OVERWRITES;
}

bool ddc_same_kind_of_controller(const struct i2c_client *a, const struct i2c_client *b)
{
	return ddc_controller_of(a->adapter) == ddc_controller_of(b->adapter);
}

static int ddc_dialect_detect(struct device *dev, const struct ddc_controller *controller)
{
	const char *text = "";

	if (device_property_present(dev, "linux,dialect")) {
		device_property_read_string(dev, "linux,dialect", &text);
		return ddc_dialect_parse(dev, text);
	}
	if (dialect)
		return ddc_dialect_parse(dev, dialect);

	if (controller == &ddc_unknown)
		dev_info(dev, "unknown controller: check current-address reads, and set the dialect if they are off by one\n");
	if (controller->traits & DDC_UNSUPPORTED)
		return dev_err_probe(dev, -EOPNOTSUPP, "%s cannot answer reads\n",
				     controller->driver);
	return controller->dialect;
}

int ddc_link_detect(struct ddc_link *link, struct i2c_client *client)
{
	const struct ddc_controller *controller = ddc_controller_of(client->adapter);
	int flags = ddc_dialect_detect(&client->dev, controller);

	if (flags < 0)
		return flags;
	ddc_link_init(link, client->adapter, client->addr);
	link->dialect = flags;
	link->requests_writes = controller->traits & DDC_REQUESTS_WRITES;
	return 0;
}
