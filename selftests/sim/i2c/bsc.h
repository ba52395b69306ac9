/* SPDX-License-Identifier: GPL-2.0 */
/* A BCM283x's BSC slave, edge by edge, from what others have seen of it on silicon. */
#ifndef SIM_BSC_H
#define SIM_BSC_H

#include <linux/types.h>

#define BSC_FIFO 16

/* What nobody has seen. With none of these, the block behaves as its driver hopes. */
#define BSC_BUSY_TO_STOP	1	/* a repeated START or a NACK ends no busy flag */
#define BSC_FLUSH_SPOILS	2	/* an address or a byte that meets a flush gets a NACK */
#define BSC_ACK_TAKES_BYTE	4	/* a byte leaves the transmitter with the ACK before it */
#define BSC_NO_RESTART		8	/* it answers no address after a repeated START */
#define BSC_NO_FLUSH		16	/* switching TXE drops nothing */
#define BSC_ABSENT		32	/* every register reads 0, as in QEMU */

struct bsc_block {
	unsigned int options;
	u32 status, address, control;
	u8 tx[BSC_FIFO + 1], rx[BSC_FIFO];	/* tx[0] is in the transmitter */
	unsigned int tx_count, rx_count;
	bool tx_busy, rx_busy;

	enum { BSC_QUIET, BSC_LISTENING, BSC_RECEIVING, BSC_SENDING, BSC_DONE } activity;
	int clocks;
	u8 shifter;
	bool spoilt;
	bool pulls_sda;
};

u32 bsc_read(struct bsc_block *b, unsigned int reg);
void bsc_write(struct bsc_block *b, unsigned int reg, u32 value);
void bsc_edge(struct bsc_block *b, bool of_scl, bool scl, bool sda);

#endif
