/* SPDX-License-Identifier: GPL-2.0 */
/* The BSC slave's registers, kept in step with the model. There is no lock or clock here. */
#ifndef DDC_BSC_BLOCK_H
#define DDC_BSC_BLOCK_H

#include <linux/io.h>

#include "../chip/ddc-model.h"

struct ddc_bsc_block {
	void __iomem *regs;
	struct ddc_model *model;
	u32 head;			/* the offset of the byte in the transmitter */
	bool stale;			/* the FIFO does not hold what follows @head */
	bool lost;			/* the read in progress has been counted */
	u64 busy_until;
	struct ddc_transfer write;	/* the one in progress; its word address counts too */
	unsigned long lost_transfers;

	/* Out: the transfers that the last look found to have ended */
	struct ddc_transfer ended[3];
	unsigned int num_ended;
};

const char *ddc_bsc_check(struct ddc_bsc_block *b);
void ddc_bsc_enable(struct ddc_bsc_block *b);
void ddc_bsc_disable(struct ddc_bsc_block *b);
u64 ddc_bsc_look(struct ddc_bsc_block *b, u64 now);

#endif
