// SPDX-License-Identifier: GPL-2.0
/*
 * Plays steps from user space on the wires, and knows nothing of I2C.
 *
 * With one CPU, nothing can run beside the driver under test. So whoever looks
 * at the wires first plays every step that has fallen due, at its proper time.
 */
#include <linux/interrupt.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/string.h>
#include <linux/tracepoint.h>
#include <linux/uaccess.h>

#include "../sim.h"

#define SIM_GIVE_UP_NS NSEC_PER_SEC

static struct sim_lane {
	struct sim_step *steps;
	size_t count;
	size_t next;
	u64 since;	/* the last step was complete, or this one began to wait */
	u64 due;
	bool waiting;
} lanes[SIM_LANES];

static DEFINE_MUTEX(sim_run_lock);
static struct sim_run run;
static u64 began;
bool sim_free_running;

static void sim_lane_plan(struct sim_lane *lane, u64 since)
{
	lane->since = since;
	lane->due = U64_MAX;
	if (lane->next < lane->count && !lane->waiting)
		lane->due = since + lane->steps[lane->next].delay_ns;
}

static struct sim_lane *sim_first_lane(void)
{
	return &lanes[lanes[1].due < lanes[0].due];
}

static void sim_lane_complete(struct sim_lane *lane, u64 when, u32 levels)
{
	struct sim_step *step = &lane->steps[lane->next];

	step->done = true;
	step->levels = levels;
	step->at_ns = when - began;
	lane->waiting = false;
	if (step->flags & STEP_BRANCH && levels & BIT(step->net + 1) &&
	    step->target > lane->next)
		lane->next = step->target;
	else if (step->flags & STEP_JUMP && lane->next + 1 < lane->count)
		lane->next = lane->count - 1;
	else
		lane->next++;
	sim_lane_plan(lane, when);
}

static void sim_lane_step(struct sim_lane *lane, u64 when)
{
	struct sim_step *step = &lane->steps[lane->next];
	u32 before = sim_levels;

	step->net %= NET_CLK;
	sim_drive_at(TAP_BENCH, step->net, step->flags & STEP_RELEASE ? SIM_FLOAT : SIM_LOW, when);
	lane->waiting = step->flags & STEP_WAIT && !(sim_levels & BIT(step->net));
	if (lane->waiting)
		sim_lane_plan(lane, when);
	else if (step->flags & STEP_RELEASE)
		sim_lane_complete(lane, when, sim_levels);
	else
		/* A register model answers a fall at once, where real pins take a hold time. */
		sim_lane_complete(lane, when, before & ~BIT(step->net));
}

void sim_pattern_edges(u64 when)
{
	for (struct sim_lane *lane = lanes; lane < lanes + SIM_LANES; lane++) {
		if (!lane->waiting || !(sim_levels & BIT(lane->steps[lane->next].net)))
			continue;
		run.longest_stretch_ns = max(run.longest_stretch_ns, when - lane->since);
		sim_lane_complete(lane, when, sim_levels);
	}
}

void sim_pattern_begin(u64 now)
{
	began = now;
	sim_lane_plan(&lanes[0], now);
	sim_lane_plan(&lanes[1], now);
	sim_free_running = run.free_running;
}

/* Returns when the next step is due. */
u64 sim_pattern_advance(u64 now)
{
	while (sim_free_running) {
		struct sim_lane *lane = sim_first_lane();

		if (lane->due > now)
			return lane->due;
		sim_lane_step(lane, lane->due);
		if (lanes[0].next >= lanes[0].count && lanes[1].next >= lanes[1].count)
			sim_player_done();
	}
	return U64_MAX;
}

/* Returns how long nothing will happen, or -ETIMEDOUT, or -ENODATA at the end. */
s64 sim_pattern_poll(void)
{
	bool irq_outstanding, waiting = false;
	u64 now, due;

	guard(raw_spinlock_irqsave)(&sim_lock);
	now = sim_now();
	irq_outstanding = sim_gpio_deliver(now);
	due = sim_first_lane()->due;
	if (due <= now && !irq_outstanding) {
		sim_lane_step(sim_first_lane(), now);
		sim_gpio_deliver(now);
		return 0;
	}

	for (struct sim_lane *lane = lanes; lane < lanes + SIM_LANES; lane++) {
		if (lane->waiting && now - lane->since > SIM_GIVE_UP_NS)
			return -ETIMEDOUT;
		waiting |= lane->waiting;
	}
	if (waiting || irq_outstanding)
		return 0;
	return due == U64_MAX ? -ENODATA : due - now;
}

/* How long the pattern takes if no step waits or branches. */
static u64 sim_pattern_length(void)
{
	u64 longest = 0;

	for (struct sim_lane *lane = lanes; lane < lanes + SIM_LANES; lane++) {
		u64 length = 0;

		for (size_t i = 0; i < lane->count; i++)
			length += lane->steps[i].delay_ns;
		longest = max(longest, length);
	}
	return longest;
}

static unsigned int irq_depth;
static u64 irq_entered;

static void sim_irq_entry(void *data, int irq, struct irqaction *action)
{
	if (!irq_depth++)
		irq_entered = ktime_get_mono_fast_ns();
	else
		run.driver_ns -= ktime_get_mono_fast_ns();
}

/* A register model has run since @from. The clock's two reads add as much as one. */
void sim_pattern_leave_out(u64 from)
{
	if (irq_depth > 1)
		run.driver_ns -= ktime_get_mono_fast_ns() - from + CLOCK_READ_NS;
}

static void sim_irq_exit(void *data, int irq, struct irqaction *action, int ret)
{
	u64 ns = ktime_get_mono_fast_ns() - irq_entered;

	if (irq_depth > 1)
		run.driver_ns += irq_entered + ns;
	if (!irq_depth || --irq_depth || !sim_free_running)
		return;
	run.irq_ns += ns;
	run.longest_irq_ns = max(run.longest_irq_ns, ns);
}

static void sim_hook_tracepoint(struct tracepoint *tp, void *data)
{
	if (!strcmp(tp->name, "irq_handler_entry"))
		tracepoint_probe_register(tp, sim_irq_entry, NULL);
	else if (!strcmp(tp->name, "irq_handler_exit"))
		tracepoint_probe_register(tp, sim_irq_exit, NULL);
}

static long sim_pattern_ioctl(struct file *file, unsigned int command, unsigned long arg)
{
	struct sim_lane played[SIM_LANES] = { };
	static bool hooked;
	int ret = 0;

	guard(mutex)(&sim_run_lock);
	if (command != SIM_RUN || copy_from_user(&run, (void __user *)arg, sizeof(run)))
		return -EINVAL;
	if (run.free_running && num_online_cpus() > 1)
		return -EOPNOTSUPP;
	if (run.free_running && !hooked)
		for_each_kernel_tracepoint(sim_hook_tracepoint, NULL);
	hooked |= run.free_running;

	for (int i = 0; i < SIM_LANES && !ret; i++) {
		played[i].count = run.lanes[i].count;
		played[i].steps = vmemdup_user(u64_to_user_ptr(run.lanes[i].steps),
					       played[i].count * sizeof(struct sim_step));
		ret = PTR_ERR_OR_ZERO(played[i].steps);
	}
	if (!ret) {
		memcpy(lanes, played, sizeof(lanes));
		ret = sim_player_play(run.free_running, sim_pattern_length());
	}

	scoped_guard(raw_spinlock_irqsave, &sim_lock) {
		sim_free_running = false;
		memset(lanes, 0, sizeof(lanes));
	}
	for (int i = 0; i < SIM_LANES && !IS_ERR(played[i].steps); i++) {
		if (copy_to_user(u64_to_user_ptr(run.lanes[i].steps), played[i].steps,
				 played[i].count * sizeof(struct sim_step)))
			ret = -EFAULT;
		kvfree(played[i].steps);
	}
	return copy_to_user((void __user *)arg, &run, sizeof(run)) ? -EFAULT : ret;
}

static const struct file_operations sim_pattern_fops = { .unlocked_ioctl = sim_pattern_ioctl };

void sim_pattern_init(void)
{
	debugfs_create_file("pattern", 0600, sim_dir, NULL, &sim_pattern_fops);
}
