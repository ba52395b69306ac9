// SPDX-License-Identifier: GPL-2.0
/* Counts for half a second, and prints how far it got: the CPU time left to programs. */
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static sig_atomic_t over;

static void stop(int number)
{
	__atomic_store_n(&over, 1, __ATOMIC_RELAXED);
}

int main(void)
{
	unsigned long count = 0;

	signal(SIGALRM, stop);
	ualarm(500000, 0);
	while (!__atomic_load_n(&over, __ATOMIC_RELAXED))
		count++;
	printf("%lu\n", count);
	return 0;
}
