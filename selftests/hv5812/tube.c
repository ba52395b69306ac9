// SPDX-License-Identifier: GPL-2.0
/*
 * tube draw|cells|times|means [MILLISECONDS [SEGMENTS GRIDS]]
 *
 * Watches the simulated HV5812's outputs as a tube wired to them would.
 * SEGMENTS and GRIDS are lists of channels; the default is an IV-18.
 *
 * draw   the digits, in three lines
 * cells  for each grid, every pattern of segments that it showed, or "-"
 * times  each grid's median on-time, then the shortest gap between two grids,
 *        the number of overlaps, and the median period; in nanoseconds
 * means  each grid's mean on-time
 */
#include <err.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SIM "/sys/kernel/debug/sim/hv5812/"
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
static long shortest_gap = -1, dark_at;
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

	for (int i = 0; i < num_segments; i++)
		pattern |= (long)is_high(hex, segments[i]) << i;
	for (struct grid *g = grids; g < grids + num_grids; g++) {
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

static void draw(void)
{
	/* The segment of each place in a digit, and its stroke. */
	static const char places[][5] = { " a  ", "fgb ", "edch" }, strokes[] = "_||_||_.";

	for (int row = 0; row < 3; row++) {
		for (struct grid *g = grids; g < grids + num_grids; g++)
			for (const char *p = places[row]; *p; p++)
				putchar(*p != ' ' && median(&g->patterns) >> (*p - 'a') & 1 ?
					strokes[*p - 'a'] : ' ');
		putchar('\n');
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
	int channels[MOST];
	char line[80], *hex;

	if (argc < 2 || !f)
		errx(1, "usage: tube draw|cells|times|means [MILLISECONDS [SEGMENTS GRIDS]]");
	num_segments = parse(argc > 3 ? argv[3] : "19,17,14,13,15,18,16,11", segments);
	num_grids = parse(argc > 4 ? argv[4] : "7,8,9,6,10,5,12,4", channels);
	for (int i = 0; i < num_grids; i++)
		grids[i] = (struct grid) { .channel = channels[i], .lit_at = -1 };

	fputc('\n', f);
	fclose(f);
	usleep(1000 * (argc > 2 ? atoi(argv[2]) :
		       getenv("ICOUNT") && *getenv("ICOUNT") ? 50 : 250));
	f = fopen(SIM "log", "r");
	while (f && fgets(line, sizeof(line), f)) {
		long ns = strtol(line, &hex, 10);

		watch(ns, strtok(hex, "\n "));
	}

	if (!strcmp(argv[1], "draw")) {
		draw();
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
