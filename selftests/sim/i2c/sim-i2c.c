// SPDX-License-Identifier: GPL-2.0
/*
 * A host bus, and target-mode controllers on its wires. Each turns the host's
 * messages into the slave events that the real driver of its name would send.
 */
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "../sim.h"

#define SIM_ADDRESSES	16
#define SIM_FIFO	16

#define AHEAD		BIT(0)	/* fetches a byte that the host does not read */
#define FALSE_STOP	BIT(1)	/* reports STOP for a repeated START after a write */
#define NACK_REQUEST	BIT(2)	/* a refused request NACKs the first byte */
#define NACK_BYTE	BIT(3)	/* a refused byte is NACKed */
#define NACK_NEXT	BIT(4)	/* any refusal NACKs from the following byte on */
#define NULL_VAL	BIT(5)
#define STICKY		BIT(6)	/* requests only when the direction changes, STOP or not */
#define FIRST_BYTE	BIT(7)	/* and once more for the first byte of each write */
#define RELABEL		BIT(8)	/* requests every byte read, then "processes" one more */
#define BATCH		BIT(9)	/* fills a FIFO, and keeps the rest for the next read */

static const struct sim_model {
	const char *name;
	struct device_driver driver;
	unsigned int addresses;
	unsigned int flags;
} sim_models[] = {
	{ "exact", { "aspeed-i2c-bus" }, SIM_ADDRESSES, NACK_REQUEST },
	{ "aspeed", { "aspeed-i2c-bus" }, 1, NACK_REQUEST },
	{ "asf", { "i2c-amd-asf" }, 1, 0 },
	{ "designware", { "i2c_designware" }, 1, STICKY | FIRST_BYTE },
	{ "designware-plain", { "i2c_designware" }, 1, STICKY },
	{ "designware-6.1", { "i2c_designware" }, 1, STICKY | RELABEL },
	{ "imx", { "imx-i2c" }, 1, AHEAD | FALSE_STOP },
	{ "npcm", { "nuvoton-i2c" }, 1, BATCH },
	{ "pxa", { "pxa2xx-i2c" }, 1, NULL_VAL },
	{ "rcar", { "i2c-rcar" }, 1, AHEAD | NACK_NEXT },
	{ "stm32f7", { "stm32f7-i2c" }, 2, AHEAD | NACK_BYTE },
	{ "unknown", { "sim-unknown" }, 1, AHEAD },
};

enum sim_direction { NEITHER, WRITING, READING };

struct sim_target {
	struct list_head node;
	struct sim_model model;
	struct device parent;
	struct i2c_adapter adapter;
	struct i2c_client *clients[SIM_ADDRESSES];
	struct i2c_client *addressed;	/* since the last STOP */
	enum sim_direction direction;
	u8 fifo[SIM_FIFO];
	unsigned int fifo_left;
};

/* Held for a whole transfer; covers the list and its members. */
static DEFINE_MUTEX(sim_bus_lock);
static LIST_HEAD(sim_targets);

static int sim_event(struct sim_target *t, enum i2c_slave_event event, u8 *val)
{
	bool has_val = event != I2C_SLAVE_WRITE_REQUESTED && event != I2C_SLAVE_STOP;
	u8 unused = 0;

	guard(irqsave)();
	return i2c_slave_event(t->addressed, event,
			       has_val ? val : t->model.flags & NULL_VAL ? NULL : &unused);
}

static int sim_write(struct sim_target *t, const struct i2c_msg *msg)
{
	unsigned int flags = t->model.flags;
	bool refused = false;

	t->fifo_left = 0;
	if (flags & STICKY && !msg->len)
		return 0;
	if (!(flags & STICKY) || t->direction != WRITING)
		refused = sim_event(t, I2C_SLAVE_WRITE_REQUESTED, NULL);
	if (flags & FIRST_BYTE)
		sim_event(t, I2C_SLAVE_WRITE_REQUESTED, NULL);
	t->direction = WRITING;

	for (int i = 0; i < msg->len; i++) {
		u8 byte = msg->buf[i];
		bool failed = sim_event(t, I2C_SLAVE_WRITE_RECEIVED, &byte);

		if ((flags & NACK_REQUEST && refused) || (flags & NACK_BYTE && failed) ||
		    (flags & NACK_NEXT && refused && i))
			return -EIO;
		refused |= failed && flags & NACK_NEXT;
	}
	return 0;
}

static void sim_read(struct sim_target *t, const struct i2c_msg *msg)
{
	unsigned int flags = t->model.flags;
	bool first = !(flags & STICKY) || t->direction != READING;
	u8 spare;

	t->direction = READING;
	for (int i = 0; i < msg->len; i++) {
		if (!(flags & BATCH)) {
			sim_event(t, first || flags & RELABEL ? I2C_SLAVE_READ_REQUESTED :
				  I2C_SLAVE_READ_PROCESSED, &msg->buf[i]);
			first = false;
			continue;
		}
		for (int n = t->fifo_left ? SIM_FIFO : 0; n < SIM_FIFO; n++, first = false)
			sim_event(t, first ? I2C_SLAVE_READ_REQUESTED : I2C_SLAVE_READ_PROCESSED,
				  &t->fifo[n]);
		t->fifo_left = (t->fifo_left ?: SIM_FIFO) - 1;
		msg->buf[i] = t->fifo[SIM_FIFO - 1 - t->fifo_left];
	}
	if (flags & (AHEAD | RELABEL))
		sim_event(t, first ? I2C_SLAVE_READ_REQUESTED : I2C_SLAVE_READ_PROCESSED, &spare);
}

static struct sim_target *sim_address(u16 addr)
{
	struct sim_target *t;

	list_for_each_entry(t, &sim_targets, node) {
		for (int i = 0; i < t->model.addresses; i++) {
			if (!t->clients[i] || t->clients[i]->addr != addr)
				continue;
			if (t->addressed && t->model.flags & FALSE_STOP && t->direction == WRITING)
				sim_event(t, I2C_SLAVE_STOP, NULL);
			t->addressed = t->clients[i];
			return t;
		}
	}
	return NULL;
}

static int sim_host_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct sim_target *t;
	int ret = 0;

	guard(mutex)(&sim_bus_lock);
	for (int i = 0; i < count && !ret; i++) {
		t = sim_address(msgs[i].addr);
		if (!t)
			ret = -ENXIO;
		else if (msgs[i].flags & I2C_M_RD)
			sim_read(t, &msgs[i]);
		else
			ret = sim_write(t, &msgs[i]);
	}

	list_for_each_entry(t, &sim_targets, node) {
		if (t->addressed)
			sim_event(t, I2C_SLAVE_STOP, NULL);
		if (t->model.flags & RELABEL)
			t->direction = NEITHER;
		t->addressed = NULL;
	}
	return ret ?: count;
}

static bool smbus_only;

static u32 sim_host_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_SMBUS_EMUL | (smbus_only ? 0 : I2C_FUNC_I2C);
}

static const struct i2c_algorithm sim_host_algorithm = {
	.master_xfer = sim_host_xfer,
	.functionality = sim_host_functionality,
};

static struct i2c_adapter sim_host = { .name = "sim-host", .algo = &sim_host_algorithm };

static int sim_replace_client(struct i2c_adapter *adapter, struct i2c_client *old,
			      struct i2c_client *new)
{
	struct sim_target *t = container_of(adapter, struct sim_target, adapter);

	guard(mutex)(&sim_bus_lock);
	for (int i = 0; i < t->model.addresses; i++) {
		if (t->clients[i] == old || t->model.flags & BATCH) {
			t->clients[i] = new;
			t->direction = NEITHER;
			t->fifo_left = 0;
			return 0;
		}
	}
	return -EBUSY;
}

static int sim_reg_slave(struct i2c_client *client)
{
	return sim_fault() ?: sim_replace_client(client->adapter, NULL, client);
}

static int sim_unreg_slave(struct i2c_client *client)
{
	return sim_replace_client(client->adapter, client, NULL);
}

static u32 sim_target_functionality(struct i2c_adapter *adapter)
{
	return 0;
}

static const struct i2c_algorithm sim_target_algorithm = {
	.reg_slave = sim_reg_slave,
	.unreg_slave = sim_unreg_slave,
	.functionality = sim_target_functionality,
};

/* Triples of address, event and byte, passed on as they are. */
static ssize_t sim_events_write(struct file *file, const char __user *buf, size_t count,
				loff_t *pos)
{
	u8 *events = memdup_user(buf, count);

	if (IS_ERR(events))
		return PTR_ERR(events);
	guard(mutex)(&sim_bus_lock);
	for (size_t i = 0; i + 3 <= count; i += 3) {
		struct sim_target *t = sim_address(events[i]);

		if (!t)
			continue;
		sim_event(t, events[i + 1] % (I2C_SLAVE_STOP + 1), &events[i + 2]);
		t->addressed = NULL;
	}
	kfree(events);
	return count;
}

static const struct file_operations sim_events_fops = { .write = sim_events_write };

static void sim_target_release(struct device *dev)
{
	kfree(container_of(dev, struct sim_target, parent));
}

static void sim_target_remove(void *data)
{
	struct sim_target *t = data;

	i2c_del_adapter(&t->adapter);
	scoped_guard(mutex, &sim_bus_lock)
		list_del(&t->node);
	device_unregister(&t->parent);
}

static int sim_target_probe(struct platform_device *pdev)
{
	const struct sim_model *model = sim_models;
	struct device *dev = &pdev->dev;
	struct sim_target *t;
	int ret;

	while (device_property_match_string(dev, "model", model->name) < 0)
		if (++model == sim_models + ARRAY_SIZE(sim_models))
			return dev_err_probe(dev, -EINVAL, "no such model\n");

	t = kzalloc(sizeof(*t), GFP_KERNEL);
	if (!t)
		return -ENOMEM;
	t->model = *model;
	/* A backend knows a controller only by the name of the driver above the adapter. */
	t->parent.driver = &t->model.driver;
	t->parent.parent = dev;
	t->parent.init_name = "controller";
	t->parent.release = sim_target_release;
	ret = device_register(&t->parent);
	if (ret) {
		put_device(&t->parent);
		return ret;
	}

	scoped_guard(mutex, &sim_bus_lock)
		list_add_tail(&t->node, &sim_targets);
	strscpy(t->adapter.name, dev_name(dev), sizeof(t->adapter.name));
	t->adapter.algo = &sim_target_algorithm;
	t->adapter.dev.parent = &t->parent;
	t->adapter.dev.of_node = dev->of_node;
	ret = i2c_add_adapter(&t->adapter);
	if (ret) {
		sim_target_remove(t);
		return ret;
	}
	return devm_add_action_or_reset(dev, sim_target_remove, t);
}

struct platform_driver sim_i2c_driver = {
	.driver = {
		.name = "sim-i2c",
		.of_match_table = (const struct of_device_id[]) {
			{ .compatible = "sim-i2c" },
			{ }
		},
	},
	.probe = sim_target_probe,
};

int sim_i2c_init(void)
{
	debugfs_create_file("events", 0200, sim_dir, NULL, &sim_events_fops);
	debugfs_create_bool("smbus_only", 0600, sim_dir, &smbus_only);
	return i2c_add_adapter(&sim_host);
}
