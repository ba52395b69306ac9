// SPDX-License-Identifier: GPL-2.0
/*
 * i2c-stm32f7. The block holds SCL while ADDR is set, while it has nothing to
 * send, and before each acknowledge until the byte count is written again.
 */
#include "kernel.h"

#define SLOTS 3

static struct stm32f7_i2c_dev {
	void *base;
	struct i2c_client *slave[SLOTS], *slave_running;
	int slave_dir;
} unit;

/* A register's address is that of a byte in @window. */
static char window[0x40];

static struct block {
	uint32_t control, control2, status, rx, tx;
	bool addressed, sending;
} b;

static uint32_t readl_relaxed(void *reg);
static void writel_relaxed(uint32_t value, void *reg);
#define readb_relaxed readl_relaxed

#include "stm32f7.inc"

static uint32_t readl_relaxed(void *reg)
{
	switch ((char *)reg - window) {
	case STM32F7_I2C_CR1:
		return b.control;
	case STM32F7_I2C_CR2:
		return b.control2;
	case STM32F7_I2C_RXDR:
		b.status &= ~STM32F7_I2C_ISR_RXNE;
		return b.rx;
	default:
		return b.status;
	}
}

static void writel_relaxed(uint32_t value, void *reg)
{
	switch ((char *)reg - window) {
	case STM32F7_I2C_CR1:
		b.control = value;
		break;
	case STM32F7_I2C_CR2:
		b.control2 = value;
		b.status &= ~STM32F7_I2C_ISR_TCR;
		break;
	case STM32F7_I2C_ISR:
		b.status |= value & STM32F7_I2C_ISR_TXE;
		break;
	case STM32F7_I2C_ICR:
		b.status &= ~value;
		break;
	case STM32F7_I2C_TXDR:
		b.tx = value;
		b.status &= ~(STM32F7_I2C_ISR_TXE | STM32F7_I2C_ISR_TXIS);
		break;
	}
}

static void reset(int u, unsigned int options)
{
	unit = (struct stm32f7_i2c_dev) { .base = window };
	b = (struct block) { .control = STM32F7_I2C_CR1_ADDRIE, .status = STM32F7_I2C_ISR_TXE };
}

static void add(int u, struct i2c_client *client)
{
	unit.slave[unit.slave[1] ? 2 : 1] = client;
}

/* Flags 1 to 5 have their enables at the same bits, and TCR has TCIE. */
static bool interrupts(int u)
{
	return b.status & b.control & 0x3e ||
	       (b.status & STM32F7_I2C_ISR_TCR && b.control & STM32F7_I2C_CR1_TCIE);
}

static void handle(int u)
{
	stm32f7_i2c_slave_isr_event(&unit, b.status);
}

static void start(int u)
{
	b.sending = false;
}

static bool holds_scl(int u)
{
	return b.status & (STM32F7_I2C_ISR_ADDR | STM32F7_I2C_ISR_TCR) ||
	       (b.sending && b.status & STM32F7_I2C_ISR_TXE);
}

static bool address(int u, uint8_t byte)
{
	if (byte >> 1 != unit.slave[1]->addr &&
	    (!unit.slave[2] || byte >> 1 != unit.slave[2]->addr))
		return false;
	b.status = (b.status & 0xffff) | byte << 16 | STM32F7_I2C_ISR_ADDR;
	b.control2 &= ~STM32F7_I2C_CR2_NACK;
	b.addressed = true;
	b.sending = byte & 1;
	return true;
}

static void receive(int u, uint8_t byte)
{
	b.rx = byte;
	b.status |= STM32F7_I2C_ISR_RXNE | STM32F7_I2C_ISR_TCR;
}

static bool acknowledges(int u)
{
	return !(b.control2 & STM32F7_I2C_CR2_NACK);
}

static uint8_t send(int u)
{
	b.status |= STM32F7_I2C_ISR_TXE | STM32F7_I2C_ISR_TXIS;
	return b.tx;
}

static void answered(int u, bool ack)
{
	b.sending = ack;
	if (!ack)
		b.status |= STM32F7_I2C_ISR_NACKF;
}

static void stop(int u)
{
	if (b.addressed)
		b.status |= STM32F7_I2C_ISR_STOPF;
	b.addressed = false;
}

const struct controller stm32f7 = {
	"stm32f7-i2c", CONTROLLER_OPS, .two_addresses = true, .holds_before_ack = true
};
