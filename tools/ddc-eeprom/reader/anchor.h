/* SPDX-License-Identifier: GPL-2.0 */
/* Between headers.c, which finds where a header may begin, and anchor.c, which reads from there. */
#ifndef ANCHOR_H
#define ANCHOR_H

#include "reading.h"

/* A place where a header may begin, and how many tokens there are to each of its numbers. */
struct anchor {
	struct token token;
	const char *line;
	size_t stride;
	bool marked;
	bool amid_data;		/* so only a proof makes it an EDID, and more may follow */
};

struct hunt {
	struct found *found;
	struct reading rows, loose;
	struct bytes proven, unwrapped;
	const char *proven_end;
	bool ambiguous;
	bool amid_data;
	unsigned int loose_tries;
};

const char *try_anchor(struct hunt *h, const struct anchor *a);

#endif
