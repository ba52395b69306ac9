// SPDX-License-Identifier: GPL-2.0
/* Makes the simulated SoC as slow as a Raspberry Pi: its registers, interrupts, tick and wires. */
#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/prandom.h>
#include <linux/string.h>

#include "../../../drivers/compat.h"
#include "../sim.h"

#define LONGEST_LOOK_NS	2000

const struct profile *sim_profile;
u64 sim_drive_ns;
static u64 overcharged_ns;
static u32 conditions;
static u32 stall_every_ns = COND_STALL_EVERY_NS;
static struct rnd_state dice;
static struct hrtimer tick;

/* Returns the time. Reading the clock is itself slow enough to matter. */
static u64 sim_wait_until(u64 when)
{
	u64 now;

	do
		now = ktime_get_mono_fast_ns();
	while (now + CLOCK_READ_NS < when);
	return now;
}

/* Accesses that began at @from are over when this returns. */
void sim_spend(u64 from, unsigned int reads, unsigned int writes)
{
	if (sim_profile)
		sim_wait_until(from + writes * sim_profile->write_ns +
			       reads * sim_profile->read_ns[in_task() ? CLOCK_TOP : CLOCK_IDLE]);
}

/*
 * The same for a change of a pin. The simulation's own time is noted, so that the next
 * read does not take it for the driver's instructions, and gives back what it can.
 */
void sim_spend_on_drive(u64 from, unsigned int reads, unsigned int writes)
{
	u64 ns, end;

	if (!sim_profile)
		return;
	ns = writes * sim_profile->write_ns +
	     reads * sim_profile->read_ns[in_task() ? CLOCK_TOP : CLOCK_IDLE];
	end = sim_wait_until(from + ns);
	sim_drive_ns += end - from;
	overcharged_ns += max_t(s64, end - from - ns, 0);
}

/* The levels at the pins. Only a host that runs free can tell a stall or a late edge. */
static u32 sim_look_at_pins(void)
{
	static u64 next_stall;
	u32 levels = sim_look();
	u64 now;

	if (likely(!conditions) || !sim_free_running)
		return levels;

	now = sim_look_time;
	if (conditions & COND_STALLS && now >= next_stall) {
		/* A stall that fell due while nothing was polling did no harm. */
		if (now - next_stall < COND_STALL_MOST_NS)
			ndelay(COND_STALL_LEAST_NS + prandom_u32_state(&dice) %
			       (COND_STALL_MOST_NS - COND_STALL_LEAST_NS));
		next_stall = now + prandom_u32_state(&dice) % (2 * stall_every_ns + 1);
	}
	return cond_view(conditions, levels, sim_edge_times, now);
}

/*
 * A read finds the levels of half-way through it. QEMU's instructions take 1 ns,
 * so the wait also makes up the difference for those since the last read.
 */
u32 sim_read_levels(void)
{
	enum profile_clock clock = in_task() ? CLOCK_TOP : CLOCK_IDLE;
	const struct profile *p = sim_profile;
	static u64 last_end;
	u64 began, instructions;
	u32 levels;
	int cost;

	if (unlikely(sim_counting))
		return sim_count_read();
	/* The simulation's own instructions outlast so quick a read. */
	if (!p || (p->bank == BANK_BCM283X && clock == CLOCK_TOP))
		return sim_look_at_pins();

	began = ktime_get_mono_fast_ns();
	cost = p->read_ns[clock];
	instructions = began - last_end - sim_drive_ns;
	if (instructions < LONGEST_LOOK_NS)
		cost += (int)instructions * ((int)p->instruction_ps[clock] - 1000) / 1000 -
			(int)overcharged_ns;
	sim_drive_ns = 0;
	cost = max(cost, 0);
	sim_wait_until(began + cost - min_t(int, cost, p->read_ns[clock] / 2));
	levels = sim_look_at_pins();
	last_end = sim_wait_until(began + cost);
	overcharged_ns = clamp_t(s64, last_end - began - cost, 0, LONGEST_LOOK_NS);
	return levels;
}

/* A host on our own CPU is stopped by the interrupt, and cannot be ahead of it. */
u32 sim_irq_delay(void)
{
	u32 ns;

	if (sim_irq_delay_ns || !sim_profile || !sim_free_running)
		return sim_irq_delay_ns;
	ns = profile_delay(sim_profile, prandom_u32_state(&dice), prandom_u32_state(&dice));
	if (!(prandom_u32_state(&dice) % PROFILE_TAIL_ODDS))
		ns += prandom_u32_state(&dice) % PROFILE_TAIL_NS;
	return ns;
}

static enum hrtimer_restart sim_tick(struct hrtimer *timer)
{
	ndelay(PROFILE_TICK_LEAST_NS +
	       prandom_u32_state(&dice) % (PROFILE_TICK_MOST_NS - PROFILE_TICK_LEAST_NS));
	hrtimer_forward_now(timer, PROFILE_TICK_NS);
	return HRTIMER_RESTART;
}

/* It comes on top of the guest's own tick, and so only while a host runs free. */
void sim_profile_tick(bool on)
{
	if (on && sim_profile)
		hrtimer_start(&tick, prandom_u32_state(&dice) % PROFILE_TICK_NS,
			      HRTIMER_MODE_REL_HARD);
	else
		hrtimer_cancel(&tick);
}

static int sim_choose_profile(char *name)
{
	prandom_seed_state(&dice, 1);
	sim_profile = NULL;
	for (int i = 0; i < NUM_PROFILES; i++)
		if (!strcmp(name, profile_at(i)->name))
			sim_profile = profile_at(i);
	return sim_profile || !*name ? 0 : -EINVAL;
}

void sim_profile_init(void)
{
	hrtimer_setup(&tick, sim_tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	debugfs_create_x32("conditions", 0600, sim_dir, &conditions);
	debugfs_create_u32("stall_every_ns", 0600, sim_dir, &stall_every_ns);
	sim_add_command("profile", sim_dir, sim_choose_profile);
}
