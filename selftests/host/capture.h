/* SPDX-License-Identifier: GPL-2.0 */
/* Decoded logic-analyser captures, from $CORPUS/bus. */
#ifndef CAPTURE_H
#define CAPTURE_H

#include <stdbool.h>
#include <stdint.h>

struct event {
	enum { START, STOP, ADDRESS, WRITTEN, READ_BACK } kind;
	uint64_t ns;		/* of the last START or STOP */
	uint8_t byte;		/* an address has its direction bit */
	bool ack;
	bool ours;		/* part of a message to 0x50 */
};

struct capture {
	char name[128];
	struct event events[4096];
	int count;
	/* What the captured chip must have held at first; 0xff where it was never read. */
	uint8_t contents[256];
};

bool capture_load(struct capture *c, const char *prefix, unsigned int index);

#endif
