// SPDX-License-Identifier: GPL-2.0
/*
 * Decides who samples the ports, and when.
 *
 * Either the lines' interrupts are enabled, or they are masked and the thread polls.
 * An interrupt handler that finds a host too fast for interrupts masks them, wakes
 * the thread, and polls until the thread takes over.
 *
 * The thread sleeps as a real-time task, so that it gets its CPU at once for a host. It
 * watches an idle bus as an ordinary task, and only while no other task wants that CPU.
 */
#include <linux/cpumask.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/kthread.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/sched/rt.h>
#include <linux/sched/stat.h>
#include <linux/timer.h>

#include "../../compat.h"
#include "../core/ddc-port.h"
#include "ddc-poll.h"

#define DDC_AUTO_WATCH_NS	(30000 * DDC_MS)
/* After a host's last edge, the thread keeps its CPU this long. Hosts try again within 6 ms. */
#define DDC_AWAKE_NS		(7 * DDC_MS)
/* While other tasks run, the thread looks at least this often whether they are done. */
#define DDC_NAP_NS		DDC_MS
/* After a burst of this length, polling may take only half of a CPU that is wanted. */
#define DDC_BURST_NS		(100 * DDC_MS)
/* About what an interrupt costs before and after its handler. */
#define DDC_IRQ_COST_NS		(5 * DDC_US)

static int watch_cpu = -1;
module_param(watch_cpu, int, 0644);
MODULE_PARM_DESC(watch_cpu, "CPU that watches the bus (default, and if that is offline: the last)");

static struct task_struct *ddc_thread;
static struct timer_list ddc_timeout;
static bool ddc_thread_woken;
static bool ddc_thread_wants_lock;

/* Both locks are held to change the list. The spinlock covers the rest, and the followers. */
static DEFINE_MUTEX(ddc_ports_lock);
static DEFINE_RAW_SPINLOCK(ddc_poll_lock);
static LIST_HEAD(ddc_ports);
static bool ddc_masked;
static u64 ddc_busy_until;	/* when polling will have averaged half of the time */

void ddc_watch_wake(void)
{
	WRITE_ONCE(ddc_thread_woken, true);
	wake_up_process(ddc_thread);
}

static void ddc_watch_expect_host(struct ddc_port *port)
{
	struct ddc_gpio *g = to_ddc_gpio(port);

	WRITE_ONCE(g->host_expected, ktime_get_ns());
	if (READ_ONCE(g->watch) == DDC_WATCH_AUTO && num_online_cpus() > 1)
		ddc_watch_wake();
}

static void ddc_port_mask(struct ddc_gpio *g, bool mask)
{
	for (int line = 0; line < g->lines.count; line++) {
		if (mask)
			disable_irq_nosync(g->irqs[line]);
		else
			enable_irq(g->irqs[line]);
	}
}

static void ddc_mask(bool mask)
{
	struct ddc_gpio *g;

	if (mask == ddc_masked)
		return;
	WRITE_ONCE(ddc_masked, mask);
	list_for_each_entry(g, &ddc_ports, node)
		ddc_port_mask(g, mask);
}

static void ddc_charge(u64 from, u64 to)
{
	ddc_busy_until = max(ddc_busy_until, from) + 2 * (to - from);
}

static bool ddc_over_budget(void)
{
	return ddc_busy_until > ktime_get_ns() + DDC_BURST_NS;
}

static void ddc_hand_over(void)
{
	if (ddc_masked)
		return;
	ddc_mask(true);
	ddc_watch_wake();
}

/* Samples the ports while interrupts are enabled, as their handler. */
static void ddc_serve_irq(void)
{
	u64 now = ktime_get_ns();
	struct ddc_poll poll = { .since = now, .now = now };
	struct ddc_gpio *g;

	list_for_each_entry(g, &ddc_ports, node)
		ddc_follow_wake(&g->follow);
	do {
		ddc_poll_sample(&ddc_ports, &poll);
		if (poll.free_running)
			ddc_hand_over();
		if (ddc_masked && READ_ONCE(ddc_thread_wants_lock))
			return;
	} while (poll.busy);

	list_for_each_entry(g, &ddc_ports, node) {
		if (g->follow.last_edge >= now)
			ddc_watch_expect_host(&g->port);
		if (!ddc_masked)
			ddc_port_announce(&g->port);
	}

	/* A host on this CPU is not charged, because the scheduler shares the CPU with it. */
	if (poll.engaged && !ddc_masked) {
		mod_timer(&ddc_timeout, jiffies + nsecs_to_jiffies(DDC_HOST_DEAD_NS) + 2);
		return;
	}
	ddc_charge(now, poll.now + DDC_IRQ_COST_NS);
	if (ddc_over_budget())
		ddc_hand_over();
}

/* Brings the ports up to date with their lines, unless the thread is doing so. */
static void ddc_watch_sync(struct ddc_port *unused)
{
	guard(irqsave)();
	/* A long poll on another CPU begins by masking the interrupts, which ends this wait. */
	while (!raw_spin_trylock(&ddc_poll_lock)) {
		if (READ_ONCE(ddc_masked))
			return;
		cpu_relax();
	}
	if (!ddc_masked)
		ddc_serve_irq();
	raw_spin_unlock(&ddc_poll_lock);
}

static irqreturn_t ddc_watch_irq(int irq, void *data)
{
	ddc_watch_sync(NULL);
	return IRQ_HANDLED;
}

static void ddc_watch_timeout(struct timer_list *timer)
{
	ddc_watch_sync(NULL);
}

/* What the thread's next step depends on. */
enum ddc_bus { DDC_BUS_QUIET, DDC_BUS_ACTIVE, DDC_BUS_HELD };

/* Takes one sample of an idle bus, or serves transfers. With @last, it ends with this message. */
static enum ddc_bus ddc_serve_thread(struct ddc_poll *poll, bool last)
{
	enum ddc_bus bus = DDC_BUS_QUIET;
	u64 began = poll->now;
	struct ddc_gpio *g;

	WRITE_ONCE(ddc_thread_wants_lock, true);
	guard(raw_spinlock_irq)(&ddc_poll_lock);
	WRITE_ONCE(ddc_thread_wants_lock, false);

	poll->since = ktime_get_ns();
	list_for_each_entry(g, &ddc_ports, node) {
		ddc_follow_release_scl(&g->follow, poll->since);
		g->follow.free_running = true;
	}
	ddc_mask(true);
	do
		ddc_poll_sample(&ddc_ports, poll);
	while (poll->busy && (poll->engaged || !last));

	list_for_each_entry(g, &ddc_ports, node) {
		struct ddc_follow *f = &g->follow;

		if (last && f->holding_scl && poll->now - f->last_start > DDC_LONGEST_TRANSFER_NS)
			ddc_poll_leave(g);
		/* Waking a task now would prolong the time for which SCL is held. */
		if (f->holding_scl) {
			bus = DDC_BUS_HELD;
			continue;
		}
		ddc_port_announce(&g->port);
		if (bus == DDC_BUS_QUIET && poll->now < f->last_moved + DDC_AWAKE_NS)
			bus = DDC_BUS_ACTIVE;
	}
	if (bus != DDC_BUS_QUIET && !single_task_running())
		ddc_charge(began, poll->now);
	return bus;
}

/* Leaves the bus to interrupts, unless they have used up the budget. */
static void ddc_try_unmask(void)
{
	guard(raw_spinlock_irq)(&ddc_poll_lock);
	if (ddc_over_budget())
		return;
	ddc_mask(false);
	/* Not every GPIO controller latches an edge while its interrupt is masked. */
	WRITE_ONCE(ddc_thread_wants_lock, true);
	ddc_serve_irq();
	WRITE_ONCE(ddc_thread_wants_lock, false);
}

static bool ddc_must_give_way(enum ddc_bus bus)
{
	if (need_resched())
		return true;
	if (single_task_running())
		return false;
	return bus == DDC_BUS_QUIET || !rt_task(current) || ddc_over_budget();
}

static bool ddc_watch_is_wanted(void)
{
	struct ddc_gpio *g;
	bool wanted = false;

	guard(mutex)(&ddc_ports_lock);
	list_for_each_entry(g, &ddc_ports, node) {
		enum ddc_watch watch = READ_ONCE(g->watch);
		u64 since = max(READ_ONCE(g->follow.last_edge), READ_ONCE(g->host_expected));

		if (watch == DDC_WATCH_AUTO && num_online_cpus() > 1)
			wanted |= ktime_get_ns() < since + DDC_AUTO_WATCH_NS;
		wanted |= watch == DDC_WATCH_ALWAYS;
	}
	return wanted;
}

/* Polls until the next tick, or until another task must have this CPU. */
static enum ddc_bus ddc_watch_until_tick(bool wanted)
{
	struct ddc_poll poll = { .now = ktime_get_ns() };
	unsigned long next_tick = jiffies + 1;
	bool give_way = false;
	enum ddc_bus bus;

	/* No other task may run while SCL is held, or find the interrupts masked as a host. */
	guard(preempt)();
	do {
		bus = ddc_serve_thread(&poll, give_way);
		give_way = ddc_must_give_way(bus);
	} while (bus == DDC_BUS_HELD || (!give_way && time_before(jiffies, next_tick)));

	if (give_way || (bus == DDC_BUS_QUIET && !wanted))
		ddc_try_unmask();
	return bus;
}

/* Sleeps until ddc_watch_wake(), or for @timeout unless that is NULL. */
static void ddc_watch_sleep(ktime_t *timeout)
{
	if (!rt_task(current))
		sched_set_fifo_low(current);
	set_current_state(TASK_IDLE);
	if (!READ_ONCE(ddc_thread_woken) && !kthread_should_stop())
		schedule_hrtimeout(timeout, HRTIMER_MODE_REL);
	__set_current_state(TASK_RUNNING);
}

/* Most tasks are done soon, so the naps begin short. */
static void ddc_watch_give_way(void)
{
	ktime_t nap = DDC_NAP_NS / 16;

	do {
		ddc_watch_sleep(&nap);
		nap = min_t(ktime_t, 2 * nap, DDC_NAP_NS);
	} while (!READ_ONCE(ddc_thread_woken) && !kthread_should_stop() && !single_task_running() &&
		 (!READ_ONCE(ddc_masked) || ddc_over_budget()));
}

static void ddc_watch_choose_cpu(void)
{
	unsigned int cpu = READ_ONCE(watch_cpu);

	if (cpu >= nr_cpu_ids || !cpu_active(cpu))
		cpu = cpumask_last(cpu_active_mask);
	if (current->nr_cpus_allowed != 1 || !cpumask_test_cpu(cpu, current->cpus_ptr))
		set_cpus_allowed_ptr(current, cpumask_of(cpu));
}

static int ddc_watch_thread(void *unused)
{
	while (!kthread_should_stop()) {
		enum ddc_bus bus = DDC_BUS_QUIET;
		bool wanted;

		/* Cleared first, so that a wake-up after the checks below is not lost. */
		smp_store_mb(ddc_thread_woken, false);
		ddc_watch_choose_cpu();
		wanted = ddc_watch_is_wanted();
		if (READ_ONCE(ddc_masked) || (wanted && single_task_running()))
			bus = ddc_watch_until_tick(wanted);

		if (!wanted && !READ_ONCE(ddc_masked)) {
			ddc_watch_sleep(NULL);
		} else if (ddc_must_give_way(bus)) {
			ddc_watch_give_way();
		} else {
			/* A real-time task that never sleeps would be throttled. */
			if (bus == DDC_BUS_QUIET && rt_task(current))
				sched_set_normal(current, MIN_NICE);
			/* This reports a quiescent state to RCU, which cond_resched() may not. */
			schedule();
		}
	}
	return 0;
}

static int ddc_watch_add(struct ddc_port *port)
{
	struct ddc_gpio *g = to_ddc_gpio(port);

	guard(mutex)(&ddc_ports_lock);
	scoped_guard(raw_spinlock_irq, &ddc_poll_lock) {
		list_add_tail(&g->node, &ddc_ports);
		if (!ddc_masked)
			ddc_port_mask(g, false);
		ddc_poll_join(g);
	}
	ddc_watch_wake();
	return 0;
}

static void ddc_watch_remove(struct ddc_port *port)
{
	struct ddc_gpio *g = to_ddc_gpio(port);

	guard(mutex)(&ddc_ports_lock);
	guard(raw_spinlock_irq)(&ddc_poll_lock);
	list_del(&g->node);
	if (!ddc_masked)
		ddc_port_mask(g, true);
	ddc_poll_leave(g);
}

const struct ddc_port_ops ddc_watch_ops = {
	.start = ddc_watch_add,
	.stop = ddc_watch_remove,
	.sync = ddc_watch_sync,
	.expect_host = ddc_watch_expect_host,
	.follows_vclk = true,
};

int devm_ddc_watch_request_irqs(struct ddc_gpio *g)
{
	static const char * const names[] = { "scl", "sda", "vclk" };
	struct device *dev = g->port.dev;

	for (int line = 0; line < g->lines.count; line++) {
		int irq = gpiod_to_irq(g->lines.gpios[line]), ret = irq;

		if (irq > 0) {
			/* A lazily masked interrupt would still come once, at a START. */
			irq_set_status_flags(irq, IRQ_DISABLE_UNLAZY);
			/* A threaded handler could be preempted in the middle of a bit. */
			ret = devm_request_irq(dev, irq, ddc_watch_irq,
					       IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING |
					       IRQF_NO_THREAD | IRQF_NO_AUTOEN, dev_name(dev), g);
		}
		if (ret)
			return dev_err_probe(dev, ret, "no edge interrupt for %s-gpios\n",
					     names[line]);
		g->irqs[line] = irq;
	}
	return 0;
}

int ddc_watch_init(void)
{
	/* Pinned, so that it cannot poll from another CPU while a host on this one is moving. */
	timer_setup(&ddc_timeout, ddc_watch_timeout, TIMER_PINNED);
	ddc_thread = kthread_run(ddc_watch_thread, NULL, "ddc-watch");
	return PTR_ERR_OR_ZERO(ddc_thread);
}

void ddc_watch_exit(void)
{
	timer_delete_sync(&ddc_timeout);
	kthread_stop(ddc_thread);
}
