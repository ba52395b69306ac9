// SPDX-License-Identifier: GPL-2.0
/* The BSC block on the SCL and SDA nets. */
#include <linux/property.h>

#include "../sim.h"
#include "bsc.h"

static struct bsc_block block;

void sim_bsc_edge(unsigned int net, u64 when)
{
	bool pulled = block.pulls_sda;

	bsc_edge(&block, net == NET_SCL, sim_levels & BIT(NET_SCL), sim_levels & BIT(NET_SDA));
	if (block.pulls_sda != pulled)
		sim_drive_at(TAP_BSC, NET_SDA, pulled ? SIM_FLOAT : SIM_LOW, when);
}

/* A write if @value is not NULL. */
u32 sim_bsc_access(unsigned int reg, const u32 *value)
{
	u32 result = 0;
	u64 now;

	scoped_guard(raw_spinlock_irqsave, &sim_lock) {
		now = sim_now();
		if (value)
			bsc_write(&block, reg, *value);
		else
			result = bsc_read(&block, reg);
		sim_drive_at(TAP_BSC, NET_SDA, block.pulls_sda ? SIM_LOW : SIM_FLOAT, now);
	}
	sim_spend(now, !value, !!value);
	return result;
}

/* The block keeps what an earlier driver left in it. */
void sim_bsc_attach(struct fwnode_handle *node)
{
	fwnode_property_read_u32(node, "bsc-options", &block.options);
}
