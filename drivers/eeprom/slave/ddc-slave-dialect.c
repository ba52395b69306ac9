// SPDX-License-Identifier: GPL-2.0
/* Which dialect a controller speaks, and the words that name a dialect. */
#include <linux/module.h>
#include <linux/property.h>
#include <linux/string.h>

#include "../../compat.h"
#include "ddc-slave.h"

#define DDC_NPCM_DRIVER "nuvoton-i2c"

/* Reads as the slave API describes them, and no assumption that could lose a write. */
#define DDC_UNKNOWN (DDC_AHEAD | DDC_LATE_STOP)

static char *dialect;
module_param(dialect, charp, 0444);
MODULE_PARM_DESC(dialect, "Dialect of every controller, such as exact,late-stop (default: by driver)");

static const struct {
	const char *driver;
	unsigned int dialect;
} ddc_controllers[] = {
	{ "aspeed-i2c-bus", DDC_NACK },
	{ "at91_i2c", DDC_AHEAD | DDC_FALSE_STOP },
	{ "axxia-i2c", 0 },
	{ "bcm-iproc-i2c", DDC_AHEAD | DDC_FALSE_STOP },
	{ "cdns-i2c", DDC_AHEAD | DDC_FALSE_STOP },
	{ "em-i2c", 0 },
	{ "gxp-i2c", DDC_NACK },
	{ "i2c-mlxbf", DDC_AHEAD | DDC_FALSE_STOP },
	{ "i2c-rcar", DDC_AHEAD | DDC_LATE_NACK | DDC_LATE_STOP },
	{ "i2c_designware", (COMPAT_DESIGNWARE_READS_AHEAD ? DDC_AHEAD : 0) | DDC_LATE_STOP },
	{ "imx-i2c", DDC_AHEAD | DDC_FALSE_STOP },
	{ DDC_NPCM_DRIVER, 0 },
	{ "pxa2xx-i2c", DDC_LATE_STOP },
	{ "stm32f7-i2c", DDC_AHEAD | DDC_NACK },
};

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

static bool ddc_controller_is(const struct i2c_adapter *adapter, const char *driver)
{
	return adapter->dev.parent && !strcmp(dev_driver_string(adapter->dev.parent), driver);
}

/* It reports success for a second address, and stops answering the first. */
bool ddc_controller_overwrites_address(const struct i2c_adapter *adapter)
{
	return ddc_controller_is(adapter, DDC_NPCM_DRIVER);
}

static int ddc_dialect_detect(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	const char *text = "";

	if (device_property_present(dev, "linux,dialect")) {
		device_property_read_string(dev, "linux,dialect", &text);
		return ddc_dialect_parse(dev, text);
	}
	if (dialect)
		return ddc_dialect_parse(dev, dialect);

	for (unsigned int i = 0; i < ARRAY_SIZE(ddc_controllers); i++)
		if (ddc_controller_is(client->adapter, ddc_controllers[i].driver))
			return ddc_controllers[i].dialect;

	dev_info(dev, "unknown controller: check current-address reads, and set the dialect if they are off by one\n");
	return DDC_UNKNOWN;
}

int ddc_link_init(struct ddc_link *link, struct i2c_client *client)
{
	int flags = ddc_dialect_detect(client);

	if (flags < 0)
		return flags;
	link->client = client;
	link->dialect = flags;
	return 0;
}
