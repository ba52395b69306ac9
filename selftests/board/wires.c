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
static uint32_t host_pulls, chip_pulls, levels;
static uint64_t began, next_event, rises[NET_CLK];
static u64 edges[NET_CLK];

static unsigned int rise_ns(int net)
{
	bool open_drain = net != NET_VCLK && net != NET_HPD;

	return open_drain && board.setup.conditions & COND_SLOW_RISE ? COND_RISE_NS : 0;
}

uint32_t wires_at_pins(void)
{
	return cond_view(board.setup.conditions, levels, edges, board.now);
}

static uint64_t due(const struct lane *lane)
{
	if (lane->next == lane->end || lane->waiting)
		return BOARD_NEVER;
	return lane->since + lane->next->delay_ns;
}

static void plan(void)
{
	next_event = due(&lanes[due(&lanes[1]) < due(&lanes[0])]);
	for (int net = 0; net < NET_CLK; net++)
		if (rises[net] < next_event)
			next_event = rises[net];
}

/* A register model answers a fall at once, so a host that pulls a line has @seen it before. */
static void complete(struct lane *lane, uint64_t when, uint32_t seen)
{
	struct sim_step *step = lane->next++;

	step->done = true;
	step->levels = seen;
	step->at_ns = when - began;
	if (step->flags & STEP_BRANCH && seen >> (step->net + 1) & 1)
		lane->next = lane->first + step->target;
	if (step->flags & STEP_JUMP)
		lane->next = lane->end - 1;
	lane->since = when;
	lane->waiting = false;
}

static void pull(uint32_t *side, int net, bool low, uint64_t when);

static void change(int net, uint64_t when)
{
	levels ^= 1U << net;
	edges[net] = when;
	rises[net] = BOARD_NEVER;
	cpu_edge(net, when);

	for (struct lane *lane = lanes; lane < lanes + SIM_LANES; lane++) {
		if (!lane->waiting || !(levels >> lane->next->net & 1))
			continue;
		if (when - lane->since - rise_ns(net) > run->longest_stretch_ns)
			run->longest_stretch_ns = when - lane->since - rise_ns(net);
		complete(lane, when, levels);
	}
	if (board.setup.bsc && net <= NET_SDA)
		pull(&chip_pulls, NET_SDA, bsc_wire_changed(net == NET_SCL, levels >> NET_SCL & 1,
							    levels >> NET_SDA & 1), when);
}

static void pull(uint32_t *side, int net, bool low, uint64_t when)
{
	bool high = levels >> net & 1;

	*side = (*side & ~(1U << net)) | low << net;
	if ((host_pulls | chip_pulls) >> net & 1) {
		rises[net] = BOARD_NEVER;
		if (high)
			change(net, when);
	} else if (!high && rises[net] == BOARD_NEVER) {
		rises[net] = when + rise_ns(net);
		if (!rise_ns(net))
			change(net, when);
	}
}

void wires_pull(int net, bool low)
{
	pull(&chip_pulls, net, low, board.now);
	plan();
}

bool wires_pulled(int net)
{
	return chip_pulls >> net & 1;
}

/* Every host keeps its minimum times at the pins, so it allows for a rise of SCL or of a STOP. */
static void take_step(struct lane *lane, uint64_t when)
{
	struct sim_step *step = lane->next;
	int scl = step->net < NET_SCL2 ? NET_SCL : NET_SCL2;
	uint32_t before = levels;

	pull(&host_pulls, step->net, !(step->flags & STEP_RELEASE), when);
	lane->since = when;
	if (rises[step->net] != BOARD_NEVER && (step->net == scl || levels >> scl & 1))
		lane->waiting = true;
	else if (step->flags & STEP_WAIT && !(levels >> step->net & 1))
		lane->waiting = true;
	else if (step->flags & STEP_RELEASE)
		complete(lane, when, levels);
	else
		complete(lane, when, before & ~(1U << step->net));
}

void wires_advance(void)
{
	while (next_event <= board.now) {
		int net = NET_CLK - 1;

		while (net >= 0 && rises[net] != next_event)
			net--;
		if (net >= 0)
			change(net, next_event);
		else
			take_step(&lanes[due(&lanes[1]) < due(&lanes[0])], next_event);
		plan();
	}
}

uint64_t wires_next_event(void)
{
	return next_event;
}

bool wires_done(void)
{
	return next_event == BOARD_NEVER && !lanes[0].waiting && !lanes[1].waiting;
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
	levels = ~0;
	for (int net = 0; net < NET_CLK; net++) {
		edges[net] = 0;
		rises[net] = BOARD_NEVER;
	}
	wires_begin(&nothing);
}
