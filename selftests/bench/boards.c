// SPDX-License-Identifier: GPL-2.0
/* The GPIO front end on the virtual boards: what is assumed, and what each host gets. */
#include <stdio.h>

#include "../board/board.h"
#include "../eeprom/trial.h"

#define ROUNDS		5000
#define READ_LEN	4

static struct trial try(const struct profile *p, bool watch, enum host host, unsigned int hz,
			int rounds)
{
	struct board_setup setup = { p, DDC_24LC41A_DDC, 1 + (host == HOST_TWO_PORTS), watch };
	struct trial t = { host, hz, .rounds = rounds, .read_len = READ_LEN };

	board_boot(&setup);
	run_trial(&t);
	return t;
}

/* While watching, a transfer for which SCL was held does not count. */
static double percent(const struct trial *t, bool watch)
{
	return 100.0 * (t->right - (watch ? t->held : 0)) / t->transfers;
}

static void print_assumptions(void)
{
	puts("Virtual boards. Assumed, at the idle / top clock:");
	for (const struct profile *p = profiles; p < profiles + NUM_PROFILES; p++)
		printf("  %s: instruction %.2f/%.2f ns, read %u/%u, write %u; IRQ %u to %u us\n",
		       p->name, p->instruction_ps[CLOCK_IDLE] / 1e3,
		       p->instruction_ps[CLOCK_TOP] / 1e3,
		       p->read_ns[CLOCK_IDLE], p->read_ns[CLOCK_TOP], p->write_ns,
		       p->least_delay_ns / 1000, p->most_delay_ns / 1000);
	printf("  all: a tick of %u to %u us every %u ms; 1 delay in %u is up to %u us longer\n",
	       PROFILE_TICK_LEAST_NS / 1000, PROFILE_TICK_MOST_NS / 1000, PROFILE_TICK_NS / 1000000,
	       PROFILE_TAIL_ODDS, PROFILE_TAIL_NS / 1000);
}

static void print_hosts(bool watch)
{
	int transfers = 0, wrong = 0, stray = 0, foreign = 0;

	printf("\n%s: %% right first time%s\n%-22s    pi3    pi4    pi5\n",
	       watch ? "Watching" : "Not watching", watch ? ", with SCL not held" : "", "host");
	for (int row = HOST_MINIMUM; row <= NUM_HOSTS; row++) {
		enum host host = row == NUM_HOSTS ? HOST_MINIMUM : row;
		unsigned int hz = row == NUM_HOSTS ? 400000 : 100000;

		printf("  %-12s %3u kHz", host_names[host], hz / 1000);
		for (const struct profile *p = profiles; p < profiles + NUM_PROFILES; p++) {
			struct trial t = try(p, watch, host, hz, ROUNDS);

			printf(" %6.2f", percent(&t, watch));
			fflush(stdout);
			if (host == HOST_DEAF || host == HOST_DDC1)
				continue;
			transfers += t.transfers;
			wrong += t.wrong_bytes;
			stray += t.stray_writes;
			foreign += t.foreign_acks;
		}
		putchar('\n');
	}
	printf("  Hosts that wait: %d wrong bytes, %d stray writes, %d foreign ACKs in %d\n",
	       wrong, stray, foreign, transfers);
}

static void print_fastest(void)
{
	printf("\nFastest clock that is 99 %% right while watching, kHz\n%-22s", "");
	for (const struct profile *p = profiles; p < profiles + NUM_PROFILES; p++) {
		unsigned int hz = 100000;
		struct trial t;

		do {
			hz += 20000;
			t = try(p, true, HOST_DEAF, hz, ROUNDS / 4);
		} while (percent(&t, true) >= 99);
		printf(" %6u", hz / 1000 - 20);
	}
	putchar('\n');
}

int main(void)
{
	print_assumptions();
	print_hosts(true);
	print_fastest();
	print_hosts(false);
	return 0;
}
