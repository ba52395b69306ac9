/* SPDX-License-Identifier: GPL-2.0 */
/* A host reads and writes the chip, amid a monitor's other traffic. */
#ifndef TEST_TRIAL_H
#define TEST_TRIAL_H

#include <stdbool.h>
#include <stdint.h>

enum host {
	HOST_EVEN,	/* SCL is high and low for as long */
	HOST_MINIMUM,	/* a controller at the specification's minimum times */
	HOST_DEAF,	/* the same, that does not wait for a held SCL */
	HOST_PAUSED,	/* bit-bangs at the full or half rate, with three pauses of up to 2 ms */
	HOST_SLOW,	/* at a quarter to a fiftieth of the rate */
	HOST_TWO_PORTS,	/* reads the MCU port at the same time */
	HOST_DDC1,	/* clocks VCLK at a quarter of the rate */
	HOST_BIT_BANG,	/* as i2c-algo-bit: even, and tries four times if it is refused */
	HOST_RANDOM,	/* draws its clock, and each time of each START and STOP, on their own */
	NUM_HOSTS
};

extern const char * const host_names[NUM_HOSTS];

struct trial {
	enum host host;
	unsigned int hz;
	unsigned int irq_delay_ns;
	int rounds;		/* each has a read and a write */
	int read_len;		/* 0 leaves the reads out */
	bool retries;		/* any host tries as often as HOST_BIT_BANG */

	int transfers;
	int right;
	int held;		/* of those that were right */
	int wrong_bytes;	/* in reads that lost_transfers did not count */
	int stray_writes;	/* a byte not sent was stored, or one was dropped and not counted */
	int corrupt_writes;	/* the first kind alone */
	int changed_by_reads;
	int lost;		/* wrong reads and dropped writes that were counted */
	int foreign_acks;	/* other devices' transfers in which we pulled SDA */
	uint64_t longest_stretch_ns;
};

void run_trial(struct trial *t);

static inline int trial_harm(const struct trial *t)
{
	return t->wrong_bytes + t->stray_writes + t->changed_by_reads + t->foreign_acks;
}

#endif
