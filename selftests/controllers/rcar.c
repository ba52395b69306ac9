// SPDX-License-Identifier: GPL-2.0
/*
 * i2c-rcar, single-buffered. The block holds SCL before a byte while its address,
 * data-received or data-empty flag is set. The last is set as a byte starts out.
 */
#include "kernel.h"

#define BLOCK_REGISTERS 16

static struct rcar_i2c_priv {
	struct i2c_client *slave;
	uint8_t slave_flags;
	uint32_t regs[BLOCK_REGISTERS];
	bool addressed, sending, acked;
} units[BUS_UNITS];

#define REG(u, offset) (units[u].regs[(offset) / 4])

static uint32_t rcar_i2c_read(struct rcar_i2c_priv *priv, int reg)
{
	return priv->regs[reg / 4];
}

static void rcar_i2c_write(struct rcar_i2c_priv *priv, int reg, uint32_t value);

#include "rcar.inc"

static void rcar_i2c_write(struct rcar_i2c_priv *priv, int reg, uint32_t value)
{
	/* A flag is cleared by writing 0 to it. */
	priv->regs[reg / 4] = reg == ICSSR ? priv->regs[reg / 4] & (value | STM) : value;
}

static void reset(int u, unsigned int options)
{
	units[u] = (struct rcar_i2c_priv) { };
}

static void add(int u, struct i2c_client *client)
{
	units[u].slave = client;
	REG(u, ICSIER) = SAR;
	REG(u, ICSCR) = SIE | SDBS;
}

static bool interrupts(int u)
{
	return REG(u, ICSSR) & REG(u, ICSIER);
}

static void handle(int u)
{
	rcar_i2c_slave_irq(&units[u]);
}

static void start(int u)
{
	units[u].sending = false;
}

static bool holds_scl(int u)
{
	return REG(u, ICSSR) & (SAR | SDR | (units[u].sending ? SDE : 0));
}

static bool address(int u, uint8_t byte)
{
	if (byte >> 1 != units[u].slave->addr)
		return false;
	REG(u, ICSSR) = (REG(u, ICSSR) & ~STM) | SAR | (byte & 1 ? STM : 0);
	units[u].addressed = true;
	units[u].sending = byte & 1;
	return true;
}

static void receive(int u, uint8_t byte)
{
	units[u].acked = !(REG(u, ICSCR) & FNA);
	REG(u, ICRXTX) = byte;
	REG(u, ICSSR) |= SDR;
}

static bool acknowledges(int u)
{
	return units[u].acked;
}

static uint8_t send(int u)
{
	REG(u, ICSSR) |= SDE;
	return REG(u, ICRXTX);
}

static void answered(int u, bool ack)
{
	units[u].sending = ack;
}

static void stop(int u)
{
	if (units[u].addressed)
		REG(u, ICSSR) |= SSR;
	units[u].addressed = false;
}

const struct controller rcar = { "i2c-rcar", CONTROLLER_OPS, .needs_rest = true };
