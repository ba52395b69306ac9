// SPDX-License-Identifier: GPL-2.0
/*
 * sweep HOST HZ ROUNDS LENGTH DELAY-US...: a row for each interrupt delay.
 * Under a board's profile, a delay of 0 stands for that board's own. With $RETRIES set,
 * a host that is refused tries again at once, up to four times in all.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../eeprom/trial.h"

static enum host find_host(const char *name)
{
	for (enum host host = 0; host < NUM_HOSTS; host++)
		if (!strcmp(name, host_names[host]))
			return host;
	errx(2, "no host '%s'", name);
}

int main(int argc, char **argv)
{
	for (int i = 5; i < argc; i++) {
		struct trial t = {
			.host = find_host(argv[1]),
			.hz = atoi(argv[2]),
			.rounds = atoi(argv[3]),
			.read_len = atoi(argv[4]),
			.irq_delay_ns = atoi(argv[i]) * 1000,
			.retries = getenv("RETRIES"),
		};

		run_trial(&t);
		printf("%-9s %4u %5s %5d %5d %5d %5d %5d %7lu\n", argv[1], t.hz / 1000, argv[i],
		       t.transfers, t.right, t.held, t.wrong_bytes, t.stray_writes + t.foreign_acks,
		       t.longest_stretch_ns / 1000);
		fflush(stdout);
	}
	return 0;
}
