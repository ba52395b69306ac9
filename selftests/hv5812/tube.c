// SPDX-License-Identifier: GPL-2.0
/*
 * tube draw|cells|times|means|longest|starve [MILLISECONDS [SEGMENTS GRIDS]]
 *
 * Watches the simulated HV5812's outputs as a tube wired to them would.
 * SEGMENTS and GRIDS are lists of channels; the default is an IV-18.
 *
 * draw   the digits of the board that $TUBE names
 * cells  for each grid, every pattern of segments that it showed, or "-"
 * times  each grid's median on-time, then the shortest gap between two grids,
 *        the number of overlaps, and the median period; in nanoseconds
 * means  each grid's mean on-time
 * longest  the longest time for which any grid was lit, in microseconds
 * starve   the same, while a real-time task takes the CPU at several moments
 */
#include <err.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "face.h"

#define SIM "/sys/kernel/debug/sim/hv5812/"
#define CHANNELS 160
#define MOST 32
#define SAMPLES 512

struct series {
	long values[SAMPLES];
	int count;
};

static struct grid {
	int channel;
	long lit_at;		/* or -1 while dark */
	long last_lit_at;
	struct series patterns, on_times;
} grids[MOST];

static int segments[MOST], num_segments, num_grids, overlaps;
static long shortest_gap = -1, dark_at, longest;
/* The outputs when each channel was last high, and at the end. */
static char beside[CHANNELS + 1][CHANNELS / 4 + 1];
static struct series periods;

static void note(struct series *s, long value)
{
	if (s->count < SAMPLES)
		s->values[s->count++] = value;
}

static int compare(const void *a, const void *b)
{
	return (*(long *)a > *(long *)b) - (*(long *)a < *(long *)b);
}

static long median(struct series *s)
{
	qsort(s->values, s->count, sizeof(long), compare);
	return s->count ? s->values[s->count / 2] : 0;
}

static long mean(const struct series *s)
{
	long sum = 0;

	for (int i = 0; i < s->count; i++)
		sum += s->values[i];
	return s->count ? sum / s->count : 0;
}

static int parse(const char *text, int *list)
{
	int count = 0;

	for (char *end; *text && count < MOST; text = end + !!*end)
		list[count++] = strtol(text, &end, 10);
	return count;
}

static bool is_high(const char *hex, int channel)
{
	int at = (int)strlen(hex) - 1 - channel / 4;

	return at >= 0 && strtol((char[]) { hex[at], 0 }, NULL, 16) >> channel % 4 & 1;
}

static void watch(long ns, const char *hex)
{
	long pattern = 0;
	int lit = 0;

	for (int i = 0; i < 4 * (int)strlen(hex); i++)
		if (is_high(hex, i))
			snprintf(beside[i], sizeof(*beside), "%s", hex);
	snprintf(beside[CHANNELS], sizeof(*beside), "%s", hex);
	for (int i = 0; i < num_segments; i++)
		pattern |= (long)is_high(hex, segments[i]) << i;
	for (struct grid *g = grids; g < grids + num_grids; g++) {
		if (g->lit_at >= 0 && ns - g->lit_at > longest)
			longest = ns - g->lit_at;
		if (g->lit_at < 0 || is_high(hex, g->channel))
			continue;
		if (g->lit_at)
			note(&g->on_times, ns - g->lit_at);
		g->lit_at = -1;
		dark_at = ns;
	}
	for (struct grid *g = grids; g < grids + num_grids; g++) {
		if (!is_high(hex, g->channel))
			continue;
		overlaps += lit++;
		note(&g->patterns, pattern);
		if (g->lit_at >= 0)
			continue;
		if (dark_at && (shortest_gap < 0 || ns - dark_at < shortest_gap))
			shortest_gap = ns - dark_at;
		if (g->last_lit_at)
			note(&periods, ns - g->last_lit_at);
		g->lit_at = ns;
		g->last_lit_at = ns;
	}
}

bool is_high_with(int grid, int channel)
{
	return is_high(beside[grid == NO_GRID ? CHANNELS : grid], channel);
}

static long now_us(void)
{
	struct timespec t;

	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * 1000000 + t.tv_nsec / 1000;
}

static void starve(int ms)
{
	const struct sched_param high = { .sched_priority = 80 };

	if (sched_setscheduler(0, SCHED_FIFO, &high))
		err(1, "cannot be a real-time task");
	for (int moment = 0; moment < 3; moment++) {
		usleep(20000 + 310 * moment);
		/* The clock is slow to emulate, and a loop is not. */
		for (long end = now_us() + 1000 * ms; now_us() < end;)
			for (int i = 0; i < 10000; i++)
				asm volatile("");
	}
}

static void cells(void)
{
	for (struct grid *g = grids; g < grids + num_grids; g++) {
		struct series *s = &g->patterns;

		median(s);
		for (int i = 0; i < s->count; i++)
			if (!i || s->values[i] != s->values[i - 1])
				printf("%s%02lx", i ? "/" : "", s->values[i]);
		printf("%s%c", s->count ? "" : "-", g + 1 < grids + num_grids ? ' ' : '\n');
	}
}

int main(int argc, char **argv)
{
	FILE *f = fopen(SIM "restart_log", "w");
	int channels[MOST], ms = getenv("ICOUNT") && *getenv("ICOUNT") ? 50 : 250;
	char line[80], *hex;

	if (argc < 2 || !f)
		errx(1, "usage: tube WHAT [MILLISECONDS [SEGMENTS GRIDS]]");
	num_segments = parse(argc > 3 ? argv[3] : "19,17,14,13,15,18,16,11", segments);
	num_grids = parse(argc > 4 ? argv[4] : "7,8,9,6,10,5,12,4", channels);
	for (int i = 0; i < num_grids; i++)
		grids[i] = (struct grid) { .channel = channels[i], .lit_at = -1 };

	fputc('\n', f);
	fclose(f);
	if (argc > 2)
		ms = atoi(argv[2]);
	if (!strcmp(argv[1], "starve"))
		starve(ms);
	else
		usleep(1000 * ms);
	f = fopen(SIM "log", "r");
	while (f && fgets(line, sizeof(line), f)) {
		long ns = strtol(line, &hex, 10);

		watch(ns, strtok(hex, "\n "));
	}

	if (!strcmp(argv[1], "draw")) {
		draw_face(getenv("TUBE") ?: "");
	} else if (!strcmp(argv[1], "longest") || !strcmp(argv[1], "starve")) {
		printf("%ld\n", longest / 1000);
	} else if (!strcmp(argv[1], "cells")) {
		cells();
	} else if (!strcmp(argv[1], "means")) {
		for (int i = 0; i < num_grids; i++)
			printf("%ld%c", mean(&grids[i].on_times), i + 1 < num_grids ? ' ' : '\n');
	} else {
		for (int i = 0; i < num_grids; i++)
			printf("%ld ", median(&grids[i].on_times));
		printf("\n%ld %d %ld\n", shortest_gap, overlaps, median(&periods));
	}
	return 0;
}
