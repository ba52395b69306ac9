// SPDX-License-Identifier: GPL-2.0
#include <linux/string.h>

#include "bsc.h"

enum { DATA = 0x00, STATUS = 0x04, ADDRESS = 0x08, CONTROL = 0x0c, FLAGS = 0x10 };
enum { OVERRUN = 1, UNDERRUN = 2 };
enum { ON_AS_I2C = 0x005, TRANSMIT = 0x100, RECEIVE = 0x200 };

static u8 take(u8 *fifo, unsigned int *count)
{
	u8 byte = *count ? fifo[0] : 0;

	if (*count)
		memmove(fifo, fifo + 1, --*count);
	return byte;
}

static bool runs(const struct bsc_block *b, u32 direction)
{
	return (b->control & (ON_AS_I2C | direction)) == (ON_AS_I2C | direction);
}

u32 bsc_read(struct bsc_block *b, unsigned int reg)
{
	unsigned int level = b->tx_count ? b->tx_count - 1 : 0;

	if (b->options & BSC_ABSENT)
		return 0;
	switch (reg) {
	case DATA:
		return take(b->rx, &b->rx_count);
	case STATUS:
		return b->status;
	case ADDRESS:
		return b->address;
	case CONTROL:
		return b->control;
	case FLAGS:
		return b->tx_busy | !b->rx_count << 1 | (level == BSC_FIFO) << 2 |
		       (b->rx_count == BSC_FIFO) << 3 | !level << 4 | b->rx_busy << 5 | level << 6 |
		       b->rx_count << 11;
	default:
		return 0;
	}
}

void bsc_write(struct bsc_block *b, unsigned int reg, u32 value)
{
	if (reg == DATA && b->tx_count <= BSC_FIFO)
		b->tx[b->tx_count++] = value;
	if (reg == STATUS)
		b->status &= value;
	if (reg == ADDRESS)
		b->address = value & 0x7f;
	if (reg != CONTROL)
		return;

	if (~b->control & value & TRANSMIT && !(b->options & BSC_NO_FLUSH))
		take(b->tx, &b->tx_count);
	b->spoilt |= !(value & TRANSMIT) && b->options & BSC_FLUSH_SPOILS;
	b->control = value;
	if (!runs(b, 0)) {
		b->activity = BSC_QUIET;
		b->pulls_sda = false;
		b->tx_busy = false;
		b->rx_busy = false;
	}
}

/* Returns whether the byte is acknowledged. */
static bool received(struct bsc_block *b)
{
	bool read = b->shifter & 1;

	if (b->spoilt)
		return false;
	if (b->activity == BSC_RECEIVING) {
		if (b->rx_count == BSC_FIFO)
			b->status |= OVERRUN;
		else
			b->rx[b->rx_count++] = b->shifter;
		return true;
	}
	if (b->shifter >> 1 != b->address || !runs(b, read ? TRANSMIT : RECEIVE))
		return false;
	b->tx_busy = read;
	b->rx_busy |= !read;
	return true;
}

static void begin_byte(struct bsc_block *b)
{
	b->clocks = 0;
	b->spoilt = false;
	b->activity = b->tx_busy ? BSC_SENDING : BSC_RECEIVING;
	if (!b->tx_busy)
		return;
	if (!b->tx_count)
		b->status |= UNDERRUN;
	b->shifter = b->tx_count ? b->tx[0] : 0;
	if (b->options & BSC_ACK_TAKES_BYTE)
		take(b->tx, &b->tx_count);
}

static void scl_fell(struct bsc_block *b)
{
	b->pulls_sda = false;
	if (b->clocks == 9)
		begin_byte(b);
	if (b->activity == BSC_SENDING) {
		b->pulls_sda = ~b->shifter & 0x80 >> b->clocks;
		if (b->clocks == 8 && !(b->options & BSC_ACK_TAKES_BYTE))
			take(b->tx, &b->tx_count);
	} else if (b->clocks == 8) {
		b->pulls_sda = received(b);
		if (!b->pulls_sda)
			b->activity = BSC_DONE;
	}
}

static void scl_rose(struct bsc_block *b, bool sda)
{
	if (++b->clocks <= 8 && b->activity != BSC_SENDING)
		b->shifter = b->shifter << 1 | sda;
	if (b->clocks == 9 && b->activity == BSC_SENDING && sda) {
		b->activity = BSC_DONE;
		b->tx_busy = b->options & BSC_BUSY_TO_STOP;
	}
}

static void condition(struct bsc_block *b, bool stop)
{
	bool deaf = b->activity != BSC_QUIET && b->options & BSC_NO_RESTART;

	b->tx_busy = false;
	b->rx_busy &= !stop && b->options & BSC_BUSY_TO_STOP;
	b->clocks = 0;
	b->spoilt = false;
	if (stop)
		b->activity = BSC_QUIET;
	else
		b->activity = deaf ? BSC_DONE : BSC_LISTENING;
}

void bsc_edge(struct bsc_block *b, bool of_scl, bool scl, bool sda)
{
	if (!runs(b, 0) || b->options & BSC_ABSENT)
		return;
	if (!of_scl && scl)
		condition(b, sda);
	if (!of_scl || b->activity == BSC_QUIET || b->activity == BSC_DONE)
		return;
	if (scl)
		scl_rose(b, sda);
	else
		scl_fell(b);
}
