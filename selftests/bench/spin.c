// SPDX-License-Identifier: GPL-2.0
/* spin [forever]: counts for half a second, and prints how far it got with the CPU time left. */
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static sig_atomic_t over;

static void stop(int number)
{
	__atomic_store_n(&over, 1, __ATOMIC_RELAXED);
}

int main(int argc, char **argv)
{
	unsigned long count = 0;

	signal(SIGALRM, stop);
	if (argc == 1)
		ualarm(500000, 0);
	while (!__atomic_load_n(&over, __ATOMIC_RELAXED))
		count++;
	printf("%lu\n", count);
	return 0;
}
