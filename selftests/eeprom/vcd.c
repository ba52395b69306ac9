// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "vcd.h"

#define WORD 256

static FILE *file;
static char word[WORD], scl_id[WORD], sda_id[WORD];
static struct edge *edges;
static size_t used;

static bool next_word(void)
{
	return fscanf(file, "%255s", word) == 1;
}

static void skip_section(void)
{
	while (strcmp(word, "$end") && next_word())
		;
}

/* Returns the nanoseconds in one unit of time. */
static double read_timescale(void)
{
	static const char * const units[] = { "fs", "ps", "ns", "us", "ms", "s" };
	double ns;

	if (fscanf(file, "%lf", &ns) == 1 && ns > 0 && next_word()) {
		ns /= 1e6;
		for (size_t i = 0; i < sizeof(units) / sizeof(*units); i++, ns *= 1000)
			if (!strcmp(word, units[i]))
				return ns;
	}
	errx(2, "the capture's $timescale is not a time");
}

static void read_variable(void)
{
	char id[WORD];

	if (fscanf(file, "%*s %*s %255s", id) != 1 || !next_word())
		errx(2, "the capture ends within a $var");
	if (!strcasecmp(word, "scl"))
		memcpy(scl_id, id, WORD);
	if (!strcasecmp(word, "sda"))
		memcpy(sda_id, id, WORD);
}

static void add(struct edge edge)
{
	const struct edge *last = used ? &edges[used - 1] : NULL;

	if (last && last->scl == edge.scl && last->sda == edge.sda)
		return;
	if (used % 4096 == 0)
		edges = reallocarray(edges, used + 4096, sizeof(*edges));
	if (!edges)
		err(2, "the capture");
	edges[used++] = edge;
}

/* If one sample holds two changes, SDA's was the one made while SCL was low. */
static void add_sample(struct edge sample)
{
	if (used && edges[used - 1].scl != sample.scl) {
		bool sda = sample.scl ? sample.sda : edges[used - 1].sda;

		add((struct edge) { sample.ns, false, sda });
	}
	add(sample);
}

struct edge *vcd_read(const char *path, size_t *count)
{
	struct edge sample = { .scl = true, .sda = true };
	bool timed = false;
	double unit = 1;

	file = fopen(path, "r");
	if (!file)
		err(2, "%s", path);
	while (next_word()) {
		if (!strcmp(word, "$timescale")) {
			unit = read_timescale();
		} else if (!strcmp(word, "$var")) {
			read_variable();
		} else if (*word == '$' && strncmp(word, "$dump", 5)) {
			skip_section();
		} else if (*word == '#') {
			uint64_t ns = strtod(word + 1, NULL) * unit + 0.5;

			if (ns < sample.ns)
				errx(2, "the capture's time runs backwards at %s", word);
			if (timed)
				add_sample(sample);
			sample.ns = ns;
			timed = true;
		} else if (strchr("bBrR", *word)) {
			next_word();
		} else if (!strcmp(word + 1, scl_id)) {
			sample.scl = *word != '0';
		} else if (!strcmp(word + 1, sda_id)) {
			sample.sda = *word != '0';
		}
	}
	fclose(file);
	if (!*scl_id || !*sda_id)
		errx(2, "the capture is no VCD with signals named SCL and SDA");
	add_sample(sample);
	*count = used;
	return edges;
}
