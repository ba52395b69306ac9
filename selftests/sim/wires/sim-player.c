// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps a pattern going while the driver under test is not sampling it.
 *
 * Spinning is exact, but takes the only CPU. So beside a thread that polls the wires the
 * player sleeps, and a timer stands in for it whenever the thread leaves them to interrupts.
 */
#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/sched.h>

#include "../../../drivers/compat.h"
#include "../sim.h"

#define SIM_NAP_NS		(400 * NSEC_PER_USEC)
#define SIM_SOONEST_NS		(4 * NSEC_PER_USEC)
/* Long enough for a watcher that has given way to the test to come back. */
#define SIM_SETTLE_NS		(2200 * NSEC_PER_USEC)
#define SIM_LEAD_NS		(30 * NSEC_PER_USEC)

static enum { AWAKE, SETTLING, WATCHER_GAVE_WAY, BESIDE_WATCHER, UNTIL_UNMASKED } player;
static DECLARE_COMPLETION(woken);
static struct hrtimer timer;
static u64 length, end;

static void sim_player_begin(u64 lead_ns)
{
	u64 now = ktime_get_mono_fast_ns();

	guard(raw_spinlock_irqsave)(&sim_lock);
	end = now + lead_ns + length;
	sim_pattern_begin(now + lead_ns);
}

void sim_player_done(void)
{
	if (player == AWAKE)
		return;
	player = AWAKE;
	complete(&woken);
}

void sim_player_unmasked(void)
{
	if (player == SETTLING)
		player = WATCHER_GAVE_WAY;
	else if (player == UNTIL_UNMASKED)
		sim_player_done();
	else if (player == BESIDE_WATCHER)
		hrtimer_start(&timer, SIM_SOONEST_NS, HRTIMER_MODE_REL_HARD);
}

/* While the thread polls, the timer keeps out of its way: each expiry would be a gap. */
static enum hrtimer_restart sim_player_timer(struct hrtimer *unused)
{
	s64 quiet = -ENODATA;

	if ((player == SETTLING || player == WATCHER_GAVE_WAY) && sim_gpio_bus_masked()) {
		player = BESIDE_WATCHER;
		sim_player_begin(SIM_LEAD_NS);
	}
	/* Were the player to spin now, the watcher would give way to it for the whole pattern. */
	if (player == WATCHER_GAVE_WAY) {
		player = SETTLING;
		hrtimer_start(&timer, SIM_SETTLE_NS, HRTIMER_MODE_REL_HARD);
		return HRTIMER_NORESTART;
	}
	if (player == BESIDE_WATCHER || player == UNTIL_UNMASKED)
		quiet = sim_pattern_poll();
	if (quiet < 0) {
		sim_player_done();
		return HRTIMER_NORESTART;
	}
	if (sim_gpio_bus_masked())
		quiet = max_t(s64, end - ktime_get_mono_fast_ns(), 0) + NSEC_PER_MSEC;
	hrtimer_start(&timer, max_t(s64, quiet, SIM_SOONEST_NS), HRTIMER_MODE_REL_HARD);
	return HRTIMER_NORESTART;
}

/* Called with interrupts off, so that the driver cannot unmask between the check and the sleep. */
static void sim_player_sleep(int how, u64 ns)
{
	player = how;
	hrtimer_start(&timer, ns, HRTIMER_MODE_REL_HARD);
	local_irq_enable();
	wait_for_completion(&woken);
	hrtimer_cancel(&timer);
}

/* Returns how long nothing will happen, or an error as sim_pattern_poll() does. */
static s64 sim_player_spin(void)
{
	s64 quiet;

	/* This loop stands for hardware, which other tasks do not hold up. */
	local_bh_disable();
	preempt_disable();
	do
		quiet = sim_pattern_poll();
	while (quiet >= 0 && quiet < SIM_NAP_NS && !sim_gpio_bus_masked());
	preempt_enable();
	local_bh_enable();

	local_irq_disable();
	if (quiet < 0 || !sim_gpio_bus_masked()) {
		local_irq_enable();
		return quiet;
	}
	sim_player_sleep(UNTIL_UNMASKED,
			 max_t(s64, end - ktime_get_mono_fast_ns(), 0) + NSEC_PER_MSEC);
	return 0;
}

int sim_player_play(bool free_running, u64 length_ns)
{
	s64 quiet = 0;

	length = length_ns;
	hrtimer_setup(&timer, sim_player_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	sim_profile_tick(free_running);
	if (free_running) {
		/* No task holds a real host up. */
		sched_set_fifo(current);
		local_irq_disable();
		sim_player_sleep(SETTLING, SIM_SETTLE_NS);
	}
	if (!sim_free_running)
		sim_player_begin(0);

	while (quiet >= 0) {
		quiet = free_running ? sim_player_spin() : sim_pattern_poll();
		if (quiet >= SIM_NAP_NS)
			usleep_range(quiet / 1000 - 300, quiet / 1000 - 300);
		cond_resched();
	}
	sim_profile_tick(false);
	if (free_running)
		sched_set_normal(current, task_nice(current));
	return quiet == -ENODATA ? 0 : quiet;
}
