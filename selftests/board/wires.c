// SPDX-License-Identifier: GPL-2.0
/* Wired-AND nets, with the steps of sim-pattern.h on one side and the driver on the other. */
#include <stddef.h>

#include "board.h"

static struct lane {
	struct sim_step *first, *next, *end;
	uint64_t since;
	bool waiting;
} lanes[SIM_LANES];

static struct sim_run *run;
static uint32_t host_pulls, chip_pulls;
static uint64_t began, next_step;

uint32_t wires_levels(void)
{
	return ~(host_pulls | chip_pulls);
}

static uint64_t due(const struct lane *lane)
{
	return lane->next == lane->end || lane->waiting ? DDC_NEVER :
							  lane->since + lane->next->delay_ns;
}

static struct lane *plan(void)
{
	struct lane *lane = &lanes[due(&lanes[1]) < due(&lanes[0])];

	next_step = due(lane);
	return lane;
}

static void complete(struct lane *lane, uint64_t when)
{
	struct sim_step *step = lane->next++;

	if (lane->waiting && when - lane->since > run->longest_stretch_ns)
		run->longest_stretch_ns = when - lane->since;
	step->done = true;
	step->levels = wires_levels();
	step->at_ns = when - began;
	if (step->flags & STEP_BRANCH && wires_levels() >> (step->net + 1) & 1)
		lane->next = lane->first + step->target;
	lane->since = when;
	lane->waiting = false;
}

static void pull(uint32_t *side, int net, bool low, uint64_t when)
{
	uint32_t before = wires_levels();

	*side = (*side & ~(1U << net)) | low << net;
	if (before != wires_levels())
		cpu_edge(net, !low, when);
}

void wires_pull(int net, bool low)
{
	pull(&chip_pulls, net, low, board.now);
	for (struct lane *lane = lanes; lane < lanes + SIM_LANES; lane++)
		if (lane->waiting && wires_levels() >> lane->next->net & 1)
			complete(lane, board.now);
	plan();
}

void wires_advance(void)
{
	while (next_step <= board.now) {
		struct lane *lane = plan();
		struct sim_step *step = lane->next;

		pull(&host_pulls, step->net, !(step->flags & STEP_RELEASE), next_step);
		lane->since = next_step;
		if (step->flags & STEP_WAIT && !(wires_levels() >> step->net & 1))
			lane->waiting = true;
		else
			complete(lane, next_step);
		plan();
	}
}

uint64_t wires_next_step(void)
{
	return next_step;
}

bool wires_done(void)
{
	return next_step == DDC_NEVER && !lanes[0].waiting && !lanes[1].waiting;
}

void wires_begin(struct sim_run *new_run)
{
	run = new_run;
	began = board.now;
	for (int i = 0; i < SIM_LANES; i++) {
		struct sim_step *steps = (struct sim_step *)(uintptr_t)run->lanes[i].steps;

		lanes[i] = (struct lane) { steps, steps, steps + run->lanes[i].count, began };
	}
	plan();
}

void wires_reset(void)
{
	static struct sim_run nothing;

	host_pulls = 0;
	chip_pulls = 0;
	wires_begin(&nothing);
}
