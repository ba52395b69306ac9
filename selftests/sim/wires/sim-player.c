// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps a pattern going while the driver under test is not looking at it.
 *
 * Spinning is exact, but takes the only CPU. So beside a thread that watches the
 * wires the player sleeps, and a timer stands in for it between the thread's turns.
 */
#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/sched/signal.h>
#include <linux/sched/task.h>
#include <linux/string.h>

#include "../../../drivers/compat.h"
#include "../sim.h"

#define SIM_NAP_NS		(400 * NSEC_PER_USEC)
#define SIM_SOONEST_NS		(4 * NSEC_PER_USEC)
#define SIM_LATEST_NS		(20 * NSEC_PER_USEC)

static enum { AWAKE, AWAITING_WATCHER, ASLEEP } player;
static struct task_struct *watcher;
static DECLARE_COMPLETION(woken);

static void sim_player_begin(void)
{
	guard(raw_spinlock_irqsave)(&sim_lock);
	sim_pattern_begin(ktime_get_mono_fast_ns());
}

/* On a board the watcher has a CPU of its own, so the host begins once it has ours. */
void sim_player_looked_at(void)
{
	if (player != AWAITING_WATCHER || current != watcher)
		return;
	player = ASLEEP;
	sim_player_begin();
}

void sim_player_done(void)
{
	if (player == AWAKE)
		return;
	player = AWAKE;
	complete(&woken);
	/* Or the test would wait for the rest of the watcher's turn. */
	set_tsk_need_resched(current);
	set_preempt_need_resched();
}

static enum hrtimer_restart sim_player_timer(struct hrtimer *timer)
{
	s64 quiet = SIM_LATEST_NS;

	if (player == ASLEEP)
		quiet = sim_pattern_poll();
	if (quiet < 0 || !task_is_running(watcher))
		sim_player_done();
	if (player == AWAKE)
		return HRTIMER_NORESTART;
	hrtimer_forward_now(timer, clamp_t(s64, quiet, SIM_SOONEST_NS, SIM_LATEST_NS));
	return HRTIMER_RESTART;
}

static void sim_player_sleep_beside_watcher(void)
{
	static struct hrtimer timer;
	struct task_struct *task;

	watcher = NULL;
	rcu_read_lock();
	for_each_process(task)
		if (!watcher && !strcmp(task->comm, "ddc-watch") && task_is_running(task))
			watcher = get_task_struct(task);
	rcu_read_unlock();
	if (!watcher)
		return;

	hrtimer_setup(&timer, sim_player_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	player = AWAITING_WATCHER;
	hrtimer_start(&timer, SIM_LATEST_NS, HRTIMER_MODE_REL_HARD);
	wait_for_completion(&woken);
	hrtimer_cancel(&timer);
	put_task_struct(watcher);
}

static int sim_player_spin(bool free_running)
{
	s64 quiet = 0;

	while (quiet >= 0) {
		/* This loop stands for hardware, which other tasks do not hold up. */
		if (free_running) {
			local_bh_disable();
			preempt_disable();
		}
		do
			quiet = sim_pattern_poll();
		while (free_running && quiet >= 0 && quiet < SIM_NAP_NS);
		if (free_running) {
			preempt_enable();
			local_bh_enable();
		}

		if (quiet >= SIM_NAP_NS)
			usleep_range(quiet / 1000 - 300, quiet / 1000 - 300);
		cond_resched();
	}
	return quiet == -ENODATA ? 0 : quiet;
}

int sim_player_play(bool free_running)
{
	int ret;

	sim_profile_tick(free_running);
	if (free_running)
		sim_player_sleep_beside_watcher();
	if (!sim_free_running)
		sim_player_begin();
	ret = sim_player_spin(free_running);
	sim_profile_tick(false);
	return ret;
}
