// SPDX-License-Identifier: GPL-2.0
/* i2c-designware's handler. Compiled twice: for 6.12, and with NEWEST for that kernel. */
#include "kernel.h"
#include "designware-bus.h"

struct dw_i2c_dev {
	struct dw_block *map;
	struct i2c_client *slave;
	unsigned int status;
};

static struct dw_i2c_dev devs[BUS_UNITS];

static void regmap_read(struct dw_block *block, unsigned int reg, unsigned int *value)
{
	*value = dw_read(block, reg);
}

#define regmap_write dw_write

#ifdef NEWEST
#include "designware-newest.inc"
#else
#include "designware-6.12.inc"
#endif

static void reset(int u, unsigned int options)
{
	dw_reset(&blocks[u], options);
	devs[u] = (struct dw_i2c_dev) { .map = &blocks[u] };
}

static void add(int u, struct i2c_client *client)
{
	devs[u].slave = client;
	dw_write(&blocks[u], DW_IC_CON, DW_IC_CON_RX_FIFO_FULL_HLD_CTRL | DW_IC_CON_RESTART_EN |
		 DW_IC_CON_STOP_DET_IFADDRESSED);
	dw_write(&blocks[u], DW_IC_SAR, client->addr);
	dw_write(&blocks[u], DW_IC_INTR_MASK, DW_IC_INTR_SLAVE_MASK);
	dw_write(&blocks[u], DW_IC_ENABLE, 1);
}

#ifdef NEWEST
static void handle(int u)
{
	i2c_dw_isr_slave(&devs[u]);
}

/* All that stays of a transfer of its own, once it is a target again. */
static void act_as_host(int u)
{
	devs[u].status = 0;
}

const struct controller designware_newest = {
	"i2c_designware", CONTROLLER_OPS, .act_as_host = act_as_host
};
#else
static void handle(int u)
{
	i2c_dw_isr_slave(0, &devs[u]);
}

const struct controller designware_6_12 = { "i2c_designware", CONTROLLER_OPS };
#endif
