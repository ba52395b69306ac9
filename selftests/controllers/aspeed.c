// SPDX-License-Identifier: GPL-2.0
/*
 * i2c-aspeed, in byte mode. The block holds SCL after a byte received until
 * RX_DONE is cleared, and before a byte to send until it is told to.
 */
#include "kernel.h"

#define aspeed_i2c_master_irq(...) 0
#define aspeed_i2c_do_start(...) ((void)0)

struct block {
	uint32_t status, buffer;
	bool addressed, wants_byte, refuse_next, acked;
};

/* A register's address is that of a byte in @window. */
static struct aspeed_i2c_bus {
	char window[0x40];
	char *base;
	struct i2c_client *slave;
	int slave_state, master_state;
	struct block block;
} units[BUS_UNITS];

static uint32_t readl(char *reg);
static void writel(uint32_t value, char *reg);

#define bus unit
#include "aspeed.inc"
#undef bus

static uint32_t readl(char *reg)
{
	struct aspeed_i2c_bus *unit = &units[reg >= units[1].window];

	return reg == unit->base + ASPEED_I2C_INTR_STS_REG ? unit->block.status :
							     unit->block.buffer;
}

static void writel(uint32_t value, char *reg)
{
	struct aspeed_i2c_bus *unit = &units[reg >= units[1].window];
	struct block *b = &unit->block;

	if (reg == unit->base + ASPEED_I2C_INTR_STS_REG)
		b->status &= ~value;
	else if (reg == unit->base + ASPEED_I2C_BYTE_BUF_REG)
		b->buffer = value & 0xff;
	else if (value & ASPEED_I2CD_S_TX_CMD)
		b->wants_byte = false;
	else if (value & ASPEED_I2CD_M_S_RX_CMD_LAST)
		b->refuse_next = true;
}

static void reset(int u, unsigned int options)
{
	units[u] = (struct aspeed_i2c_bus) { .base = units[u].window };
}

static void add(int u, struct i2c_client *client)
{
	units[u].slave = client;
}

static bool interrupts(int u)
{
	return units[u].block.status;
}

static void handle(int u)
{
	aspeed_i2c_bus_irq(0, &units[u]);
}

static void start(int u)
{
	units[u].block.refuse_next = false;
}

static bool holds_scl(int u)
{
	return units[u].block.wants_byte || units[u].block.status & ASPEED_I2CD_INTR_RX_DONE;
}

static void receive(int u, uint8_t byte)
{
	struct block *b = &units[u].block;

	b->buffer = byte << 8;
	b->status |= ASPEED_I2CD_INTR_RX_DONE;
	b->acked = !b->refuse_next;
	b->refuse_next = false;
}

static bool address(int u, uint8_t byte)
{
	struct block *b = &units[u].block;

	if (byte >> 1 != units[u].slave->addr)
		return false;
	receive(u, byte);
	b->status |= ASPEED_I2CD_INTR_SLAVE_MATCH;
	b->addressed = true;
	b->wants_byte = byte & 1;
	return true;
}

static bool acknowledges(int u)
{
	return units[u].block.acked;
}

static uint8_t send(int u)
{
	return units[u].block.buffer;
}

static void answered(int u, bool ack)
{
	units[u].block.status |= ack ? ASPEED_I2CD_INTR_TX_ACK : ASPEED_I2CD_INTR_TX_NAK;
	units[u].block.wants_byte = ack;
}

static void stop(int u)
{
	if (units[u].block.addressed)
		units[u].block.status |= ASPEED_I2CD_INTR_NORMAL_STOP;
	units[u].block.addressed = false;
}

const struct controller aspeed = { "aspeed-i2c-bus", CONTROLLER_OPS };
