/* SPDX-License-Identifier: GPL-2.0 */
/* A chip of ours, and one of this machine's I2C hosts that is wired to it. */
#ifndef SELFTEST_H
#define SELFTEST_H

#include "../bus.h"
#include "../chip.h"

struct rig {
	struct chip *chip;
	struct bus bus;
	struct bytes image;	/* what the chip holds */
	double khz;		/* of the fastest read so far */
};

void rig_check_wires(struct rig *rig);
bool rig_may_write(const struct rig *rig);
bool rig_try(struct rig *rig, const char *load);
void rig_try_bsc(struct rig *rig);

#endif
