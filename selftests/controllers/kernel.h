/* SPDX-License-Identifier: GPL-2.0 */
/* As much of the kernel as the real drivers' interrupt handlers use. */
#ifndef CONTROLLERS_KERNEL_H
#define CONTROLLERS_KERNEL_H

#include <errno.h>
#include <linux/bits.h>
#include <linux/types.h>
#include <stdint.h>

#include "bus.h"

#define __iomem
#define unlikely(x) (x)
#define IS_ENABLED(...) 1
#define GENMASK(high, low) ((2UL << (high)) - (1UL << (low)))
#define I2C_CLIENT_TEN 0x10
#define dev_dbg(...) ((void)0)
/* i2c-aspeed complains whenever a NACK and a STOP share an interrupt, and does no harm. */
#define dev_err(...) ((void)0)
#define spin_lock(...) ((void)0)
#define spin_unlock(...) ((void)0)
#define spin_lock_irqsave(...) ((void)0)
#define spin_unlock_irqrestore(...) ((void)0)
#define irqreturn_t int

enum { IRQ_NONE, IRQ_HANDLED };

enum i2c_slave_event {
	I2C_SLAVE_READ_REQUESTED,
	I2C_SLAVE_WRITE_REQUESTED,
	I2C_SLAVE_READ_PROCESSED,
	I2C_SLAVE_WRITE_RECEIVED,
	I2C_SLAVE_STOP,
};

#endif
