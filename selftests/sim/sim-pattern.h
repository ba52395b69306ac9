/* SPDX-License-Identifier: GPL-2.0 */
/* A pattern generator on the simulated wires: the ioctl of sim/pattern. */
#ifndef SIM_PATTERN_H
#define SIM_PATTERN_H

#include <linux/ioctl.h>
#include <linux/types.h>

#include "nets.h"

#define SIM_LANES	2

#define STEP_RELEASE	1	/* otherwise it pulls the net low */
#define STEP_WAIT	2	/* and goes no further until the net is high */
#define STEP_BRANCH	4	/* to @target, if the next net was high */
#define STEP_JUMP	8	/* to the last step */

struct sim_step {
	__u32 delay_ns;		/* since the step before was complete */
	__u8 net;
	__u8 flags;
	__u8 done;		/* out */
	__u8 levels;		/* out: of the first eight nets, once complete */
	__u32 target;
	__u32 unused;
	__u64 at_ns;		/* out: when it was complete */
};

struct sim_run {
	struct {
		__u64 steps;
		__u64 count;
	} lanes[SIM_LANES];
	/*
	 * A free-running pattern follows the guest's clock whatever the CPU is
	 * doing. Otherwise each step waits for the interrupts of the one before.
	 */
	__u64 free_running;
	__u64 longest_stretch_ns;	/* out */
	__u64 longest_irq_ns;		/* out */
	__u64 irq_ns;			/* out: spent in interrupt handlers */
	__u64 driver_ns;		/* out: in those of the nets, without the register model */
};

#define SIM_RUN _IOWR('s', 1, struct sim_run)

#endif
