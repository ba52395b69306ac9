// SPDX-License-Identifier: GPL-2.0
/* What hosts get from the BSC front end on a virtual Pi 3 and Pi 4, under all conditions. */
#include <stdio.h>

#include "../board/board.h"
#include "../eeprom/edid-host.h"
#include "../sim/i2c/bsc.h"

static const struct row {
	const char *name;
	enum edid_habit habit;
	int blocks, edids;
	unsigned int options, late_ns;
} rows[] = {
	{ "one block", BLOCKS, 1, 20000 },
	{ "two blocks", BLOCKS, 2, 20000 },
	{ "one byte, then two blocks", PROBE_FIRST, 2, 20000 },
	{ "128 single bytes in order", SINGLE_BYTES, 1, 2000 },
	{ "from offset 128 alone", SECOND_BLOCK, 2, 2000 },
	{ "two blocks, one look 2 ms late", BLOCKS, 2, 2000, .late_ns = 2000000 },
	{ "DRM's habit, flags busy until STOP", PROBE_FIRST, 2, 2000, BSC_BUSY_TO_STOP },
	{ "the same, an ACK takes a byte", PROBE_FIRST, 2, 2000, BSC_ACK_TAKES_BYTE },
	{ "the same, a flush spoils a byte", PROBE_FIRST, 2, 2000, BSC_FLUSH_SPOILS },
	{ "the same, no repeated START", PROBE_FIRST, 2, 100, BSC_NO_RESTART },
	{ }
};

static void print_cell(const struct profile *p, const struct row *row, unsigned int hz)
{
	struct edid_trial t = { hz, row->blocks, row->edids, 110000, ANYTHING, row->habit };
	struct board_setup s = { p, .conditions = COND_ALL, DDC_EDDC, .bsc = true, row->options,
				 row->late_ns, .hog = true };

	board_boot(&s);
	run_edid_trial(&t);
	printf(" | %6.2f %6.2f %4d", 100.0 * t.first_try / t.edids,
	       100.0 * t.in_five_tries / t.edids, t.uncounted);
	fflush(stdout);
}

int main(void)
{
	for (const struct profile *p = profiles; p->bank == BANK_BCM283X; p++) {
		printf("\n== BSC, virtual %s: %% right at once and in %d tries; uncounted misses\n",
		       p->name, EDID_TRIES);
		printf("%44s | %-18s | 400 kHz\n", "EDIDs", "100 kHz");
		for (const struct row *row = rows; row->name; row++) {
			printf("  %-36s %5d", row->name, row->edids);
			print_cell(p, row, 100000);
			print_cell(p, row, 400000);
			putchar('\n');
		}
	}
	return 0;
}
