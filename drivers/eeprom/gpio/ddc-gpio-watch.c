// SPDX-License-Identifier: GPL-2.0
/* The thread that watches every port's lines, so that no START has to wait for an interrupt. */
#include <linux/cpumask.h>
#include <linux/kthread.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/rcupdate.h>
#include <linux/sched.h>
#include <linux/wait.h>

#include "ddc-gpio.h"

#define DDC_AUTO_WATCH_NS (30ULL * NSEC_PER_SEC)

static int watch_cpu = -1;
module_param(watch_cpu, int, 0644);
MODULE_PARM_DESC(watch_cpu, "CPU that watches the bus (default, and if that is offline: the last)");

static struct task_struct *ddc_watcher;
static DECLARE_WAIT_QUEUE_HEAD(ddc_watcher_queue);
static bool ddc_watcher_called;
/* Held while the watcher is parked. */
static DEFINE_MUTEX(ddc_park_lock);

bool ddc_watcher_wanted(const struct ddc_gpio *g)
{
	enum ddc_watch watch = READ_ONCE(g->watch);
	u64 since;

	if (watch != DDC_WATCH_AUTO)
		return watch == DDC_WATCH_ALWAYS;
	if (num_online_cpus() == 1)
		return false;
	since = max_t(u64, g->seat.follow.last_edge, atomic64_read(&g->host_expected));
	return ktime_get_ns() < since + DDC_AUTO_WATCH_NS;
}

bool ddc_io_cpu_wanted(void)
{
	return need_resched();
}

/*
 * A real-time priority would be throttled for 50 ms of each second, and starve
 * this CPU's own threads. The greatest normal one sends other tasks elsewhere.
 */
static void ddc_watcher_take_place(void)
{
	unsigned int cpu = READ_ONCE(watch_cpu);
	long nice = num_online_cpus() > 1 ? MIN_NICE : 0;

	if (cpu >= nr_cpu_ids || !cpu_active(cpu))
		cpu = cpumask_last(cpu_active_mask);
	if (current->nr_cpus_allowed != 1 || !cpumask_test_cpu(cpu, current->cpus_ptr))
		set_cpus_allowed_ptr(current, cpumask_of(cpu));
	if (task_nice(current) != nice)
		set_user_nice(current, nice);
}

static int ddc_watcher_thread(void *unused)
{
	while (!kthread_should_stop()) {
		if (kthread_should_park())
			kthread_parkme();
		ddc_watcher_take_place();

		/* Cleared before the stint, so that a call after its verdict is not lost. */
		smp_store_mb(ddc_watcher_called, false);
		if (!ddc_gpio_stint())
			wait_event_idle(ddc_watcher_queue, READ_ONCE(ddc_watcher_called) ||
					kthread_should_stop() || kthread_should_park());
		cond_resched_tasks_rcu_qs();
	}
	return 0;
}

void ddc_watcher_wake(void)
{
	/* Not through the queue, whose lock sleeps on PREEMPT_RT. */
	WRITE_ONCE(ddc_watcher_called, true);
	wake_up_process(ddc_watcher);
}

/* Sleeps through the rest of a stint, where taking its lock would spin with interrupts off. */
void ddc_watcher_run_parked(void (*change)(struct ddc_gpio *g), struct ddc_gpio *g)
{
	guard(mutex)(&ddc_park_lock);
	kthread_park(ddc_watcher);
	change(g);
	kthread_unpark(ddc_watcher);
}

int ddc_watcher_init(void)
{
	ddc_watcher = kthread_run(ddc_watcher_thread, NULL, "ddc-watch");
	return PTR_ERR_OR_ZERO(ddc_watcher);
}

void ddc_watcher_exit(void)
{
	kthread_stop(ddc_watcher);
}
