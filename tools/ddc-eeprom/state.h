/* SPDX-License-Identifier: GPL-2.0 */
/* The saved state of a chip. Documentation/persistence.rst defines the format. */
#ifndef STATE_H
#define STATE_H

#include "util.h"

struct state {
	char part[32];
	bool fuse;
	struct bytes array;
};

enum state_result { STATE_GOOD, STATE_ABSENT, STATE_DAMAGED, STATE_TOO_NEW, STATE_UNREADABLE };

enum state_result state_read(const char *path, struct state *state);
int state_write(const char *path, const struct state *state);

#endif
