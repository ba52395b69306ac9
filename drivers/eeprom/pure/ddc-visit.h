/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A visit is a time of polling every port with interrupts off. One loop serves
 * them all, because a port that polled alone would keep the others' interrupts
 * waiting for longer than a START lasts.
 */
#ifndef DDC_VISIT_H
#define DDC_VISIT_H

#include "ddc-follow.h"

/* A port's place in the loop. */
struct ddc_seat {
	struct ddc_follow follow;
	struct ddc_seat *next;
	enum ddc_cause cause;		/* of its next look */
	enum ddc_trigger trigger;
	u8 pulled;
	bool costly;			/* its lines are read one by one, and for it alone */
	bool busy;			/* has needed the CPU during this visit */
	u64 debt;			/* CPU time used beyond half of the time passed */
	u64 debt_time;
	unsigned long storms;
};

struct ddc_round {
	struct ddc_seat *first;
	bool watched;
	unsigned int number;		/* changes whenever the pins must be read afresh */
	u64 last_start;
	u64 last_end;
};

void ddc_visit_add(struct ddc_round *r, struct ddc_seat *s);
void ddc_visit_remove(struct ddc_round *r, struct ddc_seat *s);
void ddc_visit_wake(struct ddc_round *r, struct ddc_seat *s, enum ddc_cause cause, u64 start);
bool ddc_visit_may_watch(const struct ddc_round *r);
void ddc_visit_watch(struct ddc_round *r, u64 start);

/* The world outside: the driver provides these, and so does the tests' simulator. */
u64 ddc_io_now(void);
u8 ddc_io_levels(struct ddc_seat *s, unsigned int round);
void ddc_io_pull(struct ddc_seat *s, enum ddc_line line, bool low);
void ddc_io_trigger(struct ddc_seat *s, enum ddc_trigger trigger);
void ddc_io_lock_model(struct ddc_seat *s, bool storing);
void ddc_io_unlock_model(struct ddc_seat *s);
bool ddc_io_cpu_wanted(void);

#endif
