/* SPDX-License-Identifier: GPL-2.0 */
/* The DesignWare register model on the bus, for each of its three drivers. */
#include "../sim/i2c/designware.h"

static struct dw_block blocks[BUS_UNITS];
static bool acked;

static bool interrupts(int u)
{
	return dw_interrupts(&blocks[u]);
}

static void start(int u)
{
	dw_start(&blocks[u]);
}

static bool holds_scl(int u)
{
	return !dw_ready(&blocks[u]);
}

static bool address(int u, uint8_t byte)
{
	return dw_receive(&blocks[u], byte);
}

static void receive(int u, uint8_t byte)
{
	acked = dw_receive(&blocks[u], byte);
}

static bool acknowledges(int u)
{
	return acked;
}

static uint8_t send(int u)
{
	return dw_send(&blocks[u]);
}

static void answered(int u, bool ack)
{
	dw_answered(&blocks[u], ack);
}

static void stop(int u)
{
	dw_stop(&blocks[u]);
}
