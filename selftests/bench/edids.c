// SPDX-License-Identifier: GPL-2.0
/*
 * edids HZ COUNT RETRY-US BEFORE: a host reads EDIDs of two blocks. BEFORE is the number of an
 * edid_before. Prints how many were right at once and in five tries, the wrong reads that
 * were not counted, and the longest hold of SCL in us.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "../eeprom/edid-host.h"

int main(int argc, char **argv)
{
	/* The watcher's budget takes this long to come back. */
	struct edid_trial t = { .blocks = 2, .idle_us = 100000 };

	if (argc != 5)
		errx(2, "usage: edids HZ COUNT RETRY-US BEFORE");
	t.hz = atoi(argv[1]);
	t.edids = atoi(argv[2]);
	t.retry_us = atoi(argv[3]);
	t.before = atoi(argv[4]);
	run_edid_trial(&t);
	printf("%d %d %d %lu\n", t.first_try, t.in_five_tries, t.uncounted,
	       t.longest_stretch_ns / 1000);
	return 0;
}
