// SPDX-License-Identifier: GPL-2.0
/* The guest's simulated wires. selftests/board/rig.c offers the same on the build machine. */
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "chip.h"
#include "wave.h"

#define SIM "/sys/kernel/debug/sim/"

static FILE *sim_open(const char *file, const char *mode)
{
	char path[128];
	FILE *f;

	snprintf(path, sizeof(path), SIM "%s", file);
	f = fopen(path, mode);
	if (!f)
		err(1, "%s", path);
	return f;
}

void sim_set(const char *file, long value)
{
	FILE *f = sim_open(file, "w");

	fprintf(f, "%ld\n", value);
	fclose(f);
}

long sim_get(const char *file)
{
	FILE *f = sim_open(file, "r");
	char text[32] = { };

	if (!fgets(text, sizeof(text), f))
		err(1, "%s", file);
	fclose(f);
	return atol(text);
}

int sim_play(struct sim_run *run)
{
	FILE *f = sim_open("pattern", "r+");
	int error = ioctl(fileno(f), SIM_RUN, run) ? errno : 0;

	fclose(f);
	return error;
}

/* A watcher would only spend a short time polling, which is slow to emulate. */
void sim_idle(unsigned int us)
{
	usleep(us < 100000 && chip_says("watch", "always") ? us % 1000 : us);
}
