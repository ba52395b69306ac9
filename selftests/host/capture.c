// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "capture.h"

static void parse_word(struct capture *c, const char *word)
{
	struct event *e = &c->events[c->count++];
	char *end;

	if (c->count == sizeof(c->events) / sizeof(*e))
		errx(1, "%s is too long", c->name);
	*e = c->count > 1 ? e[-1] : (struct event) { };
	if (strchr(word, '@')) {
		e->kind = *word == 'S' ? START : STOP;
		e->ns = 1000 * atof(strchr(word, '@') + 1);
		return;
	}

	e->byte = strtol(word, &end, 16);
	e->ack = strchr(end, '+');
	if (*end == 'W' || *end == 'R') {
		e->kind = ADDRESS;
		e->ours = e->byte == 0x50;
		e->byte = e->byte << 1 | (*end == 'R');
	} else if (e->kind == ADDRESS) {
		e->kind = e[-1].byte & 1 ? READ_BACK : WRITTEN;
	}
}

/* Only the reads before the first write tell. */
static void infer_contents(struct capture *c)
{
	uint8_t at = 0;

	memset(c->contents, 0xff, sizeof(c->contents));
	for (struct event *e = c->events; e < c->events + c->count; e++) {
		if (e->ours && e->kind == WRITTEN && e[-1].kind == WRITTEN)
			return;
		if (e->ours && e->kind == WRITTEN)
			at = e->byte;
		if (e->ours && e->kind == READ_BACK)
			c->contents[at++] = e->byte;
	}
}

/* Returns false once @index is past the last capture whose name begins with @prefix. */
bool capture_load(struct capture *c, const char *prefix, unsigned int index)
{
	char pattern[512], *line = NULL;
	glob_t files = { };
	size_t room;
	FILE *f;

	snprintf(pattern, sizeof(pattern), "%s/bus/%s*.txt", getenv("CORPUS") ?: "/nowhere",
		 prefix);
	glob(pattern, 0, NULL, &files);
	f = index < files.gl_pathc ? fopen(files.gl_pathv[index], "r") : NULL;
	if (f)
		snprintf(c->name, sizeof(c->name), "%s", strrchr(files.gl_pathv[index], '/') + 1);
	globfree(&files);
	if (!f)
		return false;

	c->count = 0;
	while (getline(&line, &room, f) > 0) {
		for (char *word = strtok(line, "\n "); *line != '#' && word;
		     word = strtok(NULL, "\n "))
			if (strcmp(word, "EOF"))
				parse_word(c, word);
	}
	free(line);
	fclose(f);
	infer_contents(c);
	return true;
}
