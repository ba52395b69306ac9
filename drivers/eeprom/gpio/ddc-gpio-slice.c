// SPDX-License-Identifier: GPL-2.0
/*
 * Shares the CPU among the ports, and between them and everything else.
 *
 * One loop polls all ports, because a port that polled alone would keep the
 * others' interrupts waiting for longer than a START lasts.
 */
#include <linux/interrupt.h>
#include <linux/minmax.h>
#include <linux/ktime.h>

#include "ddc-gpio.h"

#define DDC_SLICE_LIMIT_NS	(185 * NSEC_PER_USEC)
/* Without stretching a slice must last for a whole transfer. */
#define DDC_LONG_SLICE_NS	(100 * NSEC_PER_MSEC)
#define DDC_LONG_LINGER_NS	(10 * NSEC_PER_MSEC)

/* About what an interrupt costs before and after its handler. */
#define DDC_IRQ_COST_NS		(3 * NSEC_PER_USEC)
#define DDC_STORM_DEBT_NS	(2 * DDC_THROTTLE_DEBT_NS)
#define DDC_LONG_STORM_DEBT_NS	(2 * DDC_LONG_SLICE_NS)
#define DDC_REST_NS		(200 * NSEC_PER_MSEC)

/* Covers these two and the ports on the list. Taken before a port's own lock. */
static DEFINE_RAW_SPINLOCK(ddc_slice_lock);
static LIST_HEAD(ddc_ports);
static struct ddc_slice ddc_last_slice;

static void ddc_gpio_unmask(struct ddc_gpio *g, u64 now)
{
	ddc_follow_reset(g, now);
	for (int i = 0; i < DDC_NUM_LINES; i++)
		if (g->irqs[i])
			enable_irq(g->irqs[i]);
}

static void ddc_gpio_mask(struct ddc_gpio *g)
{
	for (int i = 0; i < DDC_NUM_LINES; i++)
		if (g->irqs[i])
			disable_irq_nosync(g->irqs[i]);

	/* DDC1 would otherwise keep SDA down with nothing left to release it. */
	scoped_guard(raw_spinlock, &g->port.lock)
		g->port.model.ddc1_low = false;
	ddc_follow_abandon(g);
}

/* Holding SCL slows a host down, but noise must be shut out for a while. */
static void ddc_slice_charge(struct ddc_gpio *g, u64 used, u64 now)
{
	u64 limit = g->stretch ? DDC_STORM_DEBT_NS : DDC_LONG_STORM_DEBT_NS;
	u64 repaid = (now - g->debt_time) / 2;

	/* More than the limit is time that a hypervisor took, not the bus. */
	g->debt += min_t(u64, used, g->stretch ? DDC_SLICE_LIMIT_NS : DDC_LONG_SLICE_NS) +
		   DDC_IRQ_COST_NS;
	g->debt -= min(g->debt, repaid);
	g->debt_time = now;

	/* Leaving in the middle of a read would hand the host wrong bytes. */
	if (g->debt < (g->wire.state == DDC_WIRE_SEND ? 2 * limit : limit))
		return;

	ddc_gpio_mask(g);
	g->pause = DDC_REST;
	g->due = now + DDC_REST_NS;
	g->debt = limit * 3 / 4;
	g->debt_time = g->due;
	g->storms++;
}

/* Each round looks at the ports that need it, and at one of the others. */
static void ddc_slice_poll(struct ddc_slice *s)
{
	unsigned int turn = 0;
	u64 entered = s->start;
	struct ddc_gpio *g;
	bool more;

	do {
		bool unstretched = false;
		unsigned int quiet = 0;

		more = false;
		s->overdue = s->now - s->start > DDC_SLICE_LIMIT_NS;
		s->linger = s->now - s->start < DDC_SLICE_NS &&
			    s->now - entered < DDC_LONG_LINGER_NS;
		list_for_each_entry(g, &ddc_ports, node) {
			if (!g->polling && quiet++ != turn)
				continue;
			g->polling = ddc_follow_step(g, s);
			if (!g->polling)
				continue;
			more = true;
			g->busy = true;
			unstretched |= !g->stretch && g->wire.state != DDC_WIRE_IDLE;
		}
		turn = turn + 1 < quiet ? turn + 1 : 0;

		if (unstretched && s->now - entered < DDC_LONG_SLICE_NS) {
			s->start = s->now;
			s->closing = false;
		} else if (s->overdue) {
			break;
		}
		s->now = ktime_get_ns();
	} while (more);
}

/* Runs one slice on behalf of @woken, from any context. */
void ddc_slice_run(struct ddc_gpio *woken, bool scl_irq)
{
	struct ddc_slice s = { };
	struct ddc_gpio *g;
	u64 entered;

	guard(irqsave)();
	/* Waiting for another CPU's slice is part of our time with interrupts off. */
	s.start = ktime_get_ns();
	guard(raw_spinlock)(&ddc_slice_lock);
	if (list_empty(&woken->node))
		return;
	entered = ktime_get_ns();
	s.now = entered;
	/* One interrupt of a GPIO chip can bring several of ours, with no break between. */
	if (s.start < ddc_last_slice.now + DDC_IRQ_COST_NS)
		s.start = min(s.start, ddc_last_slice.start);

	if (woken->pause == DDC_REST && s.now >= woken->due)
		ddc_gpio_unmask(woken, s.now);
	if (woken->paused_irqs < U8_MAX)
		woken->paused_irqs++;
	woken->busy = true;
	woken->polling = true;
	if (scl_irq)
		ddc_follow_scl_irq(woken, &s);

	ddc_slice_poll(&s);
	if (s.last_runner)
		list_move_tail(&s.last_runner->node, &ddc_ports);

	list_for_each_entry(g, &ddc_ports, node) {
		if (g->busy && g->pause != DDC_REST)
			ddc_slice_charge(g, s.now - entered, s.now);
		g->busy = false;
		ddc_follow_sleep(g, &s);
	}
	ddc_last_slice.start = s.start;
	ddc_last_slice.now = ktime_get_ns();
}

void ddc_gpio_start(struct ddc_gpio *g)
{
	guard(raw_spinlock_irqsave)(&ddc_slice_lock);
	g->debt = 0;
	g->debt_time = ktime_get_ns();
	list_add_tail(&g->node, &ddc_ports);
	ddc_gpio_unmask(g, g->debt_time);
	ddc_follow_sleep(g, &(struct ddc_slice) { });
}

void ddc_gpio_stop(struct ddc_gpio *g)
{
	scoped_guard(raw_spinlock_irqsave, &ddc_slice_lock) {
		if (list_empty(&g->node))
			return;
		list_del_init(&g->node);
		if (g->pause != DDC_REST)
			ddc_gpio_mask(g);
	}
	hrtimer_cancel(&g->timer);
	irq_work_sync(&g->kick);
}
