// SPDX-License-Identifier: GPL-2.0
/*
 * board-bench pi3|pi4|pi5 [DIVISOR]: what hosts get from the GPIO front end on a virtual
 * board. A divisor makes that many times fewer transfers.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../board/board.h"
#include "../eeprom/edid-host.h"
#include "../eeprom/trial.h"

#define EDIDS		2000
#define ROUNDS		100000

static const char * const watch_names[] = { "auto", "always", "never" };
static const struct profile *profile;
static int divisor = 1;

static void print_edids(const char *name, struct board_setup setup, struct edid_trial t)
{
	setup.profile = profile;
	setup.part = DDC_EDDC;
	t.blocks = 2;
	t.edids = (t.edids ?: EDIDS) / divisor;
	board_boot(&setup);
	run_edid_trial(&t);
	printf("  %-7s%3u kHz %-36s %6d %7.2f %7.2f %7.2f %4d %4d %6lu\n", watch_names[setup.watch],
	       t.hz / 1000, name, t.edids, 100.0 * t.first_try / t.edids,
	       100.0 * t.without_nack / t.edids, 100.0 * t.in_five_tries / t.edids,
	       t.good_checksum, t.uncounted, t.longest_stretch_ns / 1000);
	fflush(stdout);
}

static void print_all_edids(void)
{
	struct board_setup always = { .watch = WATCH_ALWAYS, .conditions = COND_ALL }, hog = always;
	struct board_setup never = { .watch = WATCH_NEVER, .conditions = COND_ALL };
	unsigned int hz = profile->bank == BANK_RP1 ? 50000 : 100000;
	struct edid_trial t = { hz, .idle_us = 200000, .before = ANYTHING };

	printf("256 bytes under all conditions: %% right at once, without a NACK and in %d\n",
	       EDID_TRIES);
	puts("tries; wrong with a good checksum; wrong and not counted; the longest hold in us");
	hog.hog = true;
	print_edids("a hog on the watcher's core", hog, t);
	print_edids("from sleep", never, t);
	t.edids = 10 * EDIDS;
	print_edids("a reserved core", always, t);
	t.edids = 0;
	t.condition_ns = 600;
	print_edids("the same, START and STOP of 0.6 us", always, t);
	t = (struct edid_trial) { 25000, .edids = EDIDS / 2, .idle_us = 200000 };
	print_edids("from sleep", never, t);
}

static struct trial try(struct board_setup setup, struct trial t)
{
	setup.profile = profile;
	t.rounds /= divisor;
	board_boot(&setup);
	run_trial(&t);
	return t;
}

static void print_fastest(bool gpiolib)
{
	struct board_setup setup = { NULL, WATCH_ALWAYS, .part = DDC_EDDC, .gpiolib = gpiolib };
	unsigned int hz = 0;
	struct trial t;

	do {
		hz += 10000;
		t = try(setup, (struct trial) { HOST_DEAF, hz, .rounds = 300, .read_len = 4 });
	} while (t.right >= t.transfers * 98 / 100);
	printf("Fastest clock that is 98 %% right on clean wires, through %s: %u kHz\n",
	       gpiolib ? "gpiolib" : "the registers", hz / 1000 - 10);
}

static void print_random(enum board_watch watch)
{
	struct trial t = try((struct board_setup) { NULL, watch, COND_ALL, DDC_EDDC },
			     (struct trial) { HOST_RANDOM, 100000, 0, ROUNDS, 4 });

	printf("  %-7s%7d %7d %7d %7d %9d %7d %7d %7d\n", watch_names[watch], t.rounds, t.right,
	       t.lost, t.stray_writes - t.corrupt_writes, t.wrong_bytes, t.corrupt_writes,
	       t.changed_by_reads, t.foreign_acks);
	fflush(stdout);
}

int main(int argc, char **argv)
{
	for (unsigned int i = 0; argc > 1 && i < NUM_PROFILES; i++)
		if (!strcmp(argv[1], profiles[i].name))
			profile = &profiles[i];
	if (!profile)
		errx(2, "usage: board-bench pi3|pi4|pi5 [DIVISOR]");
	if (argc > 2)
		divisor = atoi(argv[2]);

	printf("\n== Virtual %s\n", profile->name);
	print_all_edids();
	print_fastest(false);
	print_fastest(true);
	puts("Random times under all conditions. A round is a read, a write and another device's.");
	puts("                                 uncounted:                  changed other devices'");
	puts("          rounds   right counted  writes bytes read corrupt by reads touched");
	print_random(WATCH_ALWAYS);
	print_random(WATCH_NEVER);
	return 0;
}
