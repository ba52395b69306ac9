// SPDX-License-Identifier: GPL-2.0
/*
 * i2c-imx. The block holds SCL after each byte until its data register is touched.
 * It has no interrupt for STOP, so the driver polls the busy flag from a timer.
 */
#include "kernel.h"

struct hrtimer {
	uint64_t due;
};

enum hrtimer_restart { HRTIMER_NORESTART };

static const struct imx_i2c_hwdata {
	unsigned int i2sr_clr_opcode;
} write_zero_to_clear;

static struct imx_i2c_struct {
	struct hrtimer slave_timer;
	const struct imx_i2c_hwdata *hwdata;
	struct i2c_client *slave;
	enum i2c_slave_event last_slave_event;
	uint8_t control, status, data;
	bool holding;
} units[BUS_UNITS];

#define container_of(timer, type, ...) ((type *)(timer))
#define hrtimer_try_to_cancel(...) ((void)0)
#define hrtimer_forward_now(timer, ns) ((timer)->due = bus.now + (ns))
#define hrtimer_restart(...) ((void)0)
#define i2c_imx_master_isr(...) IRQ_NONE

static uint8_t imx_i2c_read_reg(struct imx_i2c_struct *unit, unsigned int reg);
static void imx_i2c_write_reg(unsigned int value, struct imx_i2c_struct *unit, unsigned int reg);

#include "imx.inc"

static uint8_t imx_i2c_read_reg(struct imx_i2c_struct *unit, unsigned int reg)
{
	if (reg != IMX_I2C_I2DR)
		return reg == IMX_I2C_I2CR ? unit->control : unit->status;
	if (!(unit->control & I2CR_MTX)) {
		unit->status &= ~I2SR_ICF;
		unit->holding = false;
	}
	return unit->data;
}

static void imx_i2c_write_reg(unsigned int value, struct imx_i2c_struct *unit, unsigned int reg)
{
	if (reg == IMX_I2C_I2CR) {
		unit->control = value;
		unit->status &= ~I2SR_IAAS;
	} else if (reg == IMX_I2C_I2SR) {
		unit->status &= value | ~(I2SR_IIF | I2SR_IAL);
	} else if (unit->control & I2CR_MTX) {
		unit->data = value;
		unit->status &= ~I2SR_ICF;
		unit->holding = false;
	}
}

static void reset(int u, unsigned int options)
{
	units[u] = (struct imx_i2c_struct) {
		.hwdata = &write_zero_to_clear,
		.last_slave_event = I2C_SLAVE_STOP,
	};
}

static void add(int u, struct i2c_client *client)
{
	units[u].slave = client;
}

static bool interrupts(int u)
{
	return units[u].status & I2SR_IIF;
}

static void handle(int u)
{
	i2c_imx_isr(0, &units[u]);
}

static void tick(int u)
{
	if (!units[u].slave_timer.due || units[u].slave_timer.due > bus.now)
		return;
	units[u].slave_timer.due = 0;
	i2c_imx_slave_timeout(&units[u].slave_timer);
}

static void start(int u)
{
	units[u].status |= I2SR_IBB;
}

static bool holds_scl(int u)
{
	return units[u].holding;
}

static void complete_byte(int u, uint8_t clear, uint8_t set)
{
	units[u].status = (units[u].status & ~clear) | set | I2SR_ICF | I2SR_IIF;
	units[u].holding = true;
}

static bool address(int u, uint8_t byte)
{
	if (byte >> 1 != units[u].slave->addr)
		return false;
	complete_byte(u, I2SR_SRW | I2SR_RXAK, I2SR_IAAS | (byte & 1 ? I2SR_SRW : 0));
	return true;
}

static void receive(int u, uint8_t byte)
{
	units[u].data = byte;
	complete_byte(u, 0, 0);
}

static bool acknowledges(int u)
{
	return !(units[u].control & I2CR_TXAK);
}

static uint8_t send(int u)
{
	return units[u].data;
}

static void answered(int u, bool ack)
{
	complete_byte(u, I2SR_RXAK, ack ? 0 : I2SR_RXAK);
}

static void stop(int u)
{
	units[u].status &= ~I2SR_IBB;
}

const struct controller imx = { "imx-i2c", CONTROLLER_OPS, .tick = tick };
