/* SPDX-License-Identifier: GPL-2.0 */
/* A free-running host reads and writes the chip, amid a monitor's other traffic. */
#ifndef TEST_TRIAL_H
#define TEST_TRIAL_H

#include <stdbool.h>

struct trial {
	unsigned int hz;
	unsigned int irq_delay_ns;
	int reads;
	int read_len;
	bool deaf;

	int first_try;		/* reads that were right without a retry */
	int in_the_end;		/* and within five tries, which is what DRM makes */
	int nacks;
	int wrong_bytes;
	int stray_writes;	/* the array differs from what was acknowledged */
	int foreign_acks;
	unsigned long longest_stretch_ns;
	unsigned long longest_irq_ns;
	/* Of the first-try reads: */
	unsigned long long bare_ns, taken_ns, cpu_ns;
};

void run_trial(struct trial *t);

#endif
