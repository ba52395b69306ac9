// SPDX-License-Identifier: GPL-2.0
/*
 * sweep HZ READS LENGTH DELAY-US...: a row for each interrupt delay.
 * DEAF=1 gives a host that cannot wait.
 */
#include <stdio.h>
#include <stdlib.h>

#include "../eeprom/trial.h"

int main(int argc, char **argv)
{
	for (int i = 4; i < argc; i++) {
		struct trial t = {
			.hz = atoi(argv[1]),
			.reads = atoi(argv[2]),
			.read_len = atoi(argv[3]),
			.irq_delay_ns = atoi(argv[i]) * 1000,
			.deaf = getenv("DEAF"),
		};

		run_trial(&t);
		printf("%4u %5s %3d/%-2d %3d/%-2d %5d %5d %5d %7lu %7lu", t.hz / 1000, argv[i],
		       t.first_try, t.reads, t.in_the_end, t.reads, t.nacks, t.wrong_bytes,
		       t.stray_writes + t.foreign_acks, t.longest_stretch_ns / 1000,
		       t.longest_irq_ns / 1000);
		if (t.first_try)
			printf(" %5.2f %4.0f%%\n", (double)t.taken_ns / t.bare_ns,
			       100.0 * t.cpu_ns / t.taken_ns);
		else
			puts("     -     -");
		fflush(stdout);
	}
	return 0;
}
