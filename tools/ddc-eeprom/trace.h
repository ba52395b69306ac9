/* SPDX-License-Identifier: GPL-2.0 */
/* One chip's tracepoints, through a tracing instance that lasts as long as this program. */
#ifndef TRACE_H
#define TRACE_H

#include "util.h"

struct trace_event {
	long long wall_us;
	char what[16];
	unsigned int offset, count;
};

int trace_open(const char *device);
bool trace_next(struct trace_event *event);

#endif
