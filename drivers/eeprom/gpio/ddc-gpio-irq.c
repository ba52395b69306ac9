// SPDX-License-Identifier: GPL-2.0
/* Lets one CPU at a time visit the ports: for an interrupt, a timer or the watcher. */
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/ktime.h>

#include "../../compat.h"
#include "ddc-gpio.h"

/* Covers the round and its seats. Taken before a port's own lock. */
static DEFINE_RAW_SPINLOCK(ddc_round_lock);
static struct ddc_round ddc_round;
/* The watcher has the lock, and will for too long to wait. */
static bool ddc_watcher_looking;

u64 ddc_io_now(void)
{
	return ktime_get_ns();
}

void ddc_io_lock_model(struct ddc_seat *s, bool storing)
{
	struct ddc_port *port = &seat_to_gpio(s)->port;

	if (storing)
		ddc_pin_sample(&port->pins[DDC_PIN_WP]);
	raw_spin_lock(&port->lock);
}

void ddc_io_unlock_model(struct ddc_seat *s)
{
	struct ddc_port *port = &seat_to_gpio(s)->port;

	if (port->model.ended.outcome != DDC_NOTHING)
		ddc_port_count(port);
	raw_spin_unlock(&port->lock);
}

void ddc_io_trigger(struct ddc_seat *s, enum ddc_trigger trigger)
{
	struct ddc_gpio *g = seat_to_gpio(s);

	if (trigger != DDC_NO_IRQS)
		irq_set_irq_type(g->irqs[DDC_SCL],
				 trigger == DDC_SCL_BOTH ? IRQ_TYPE_EDGE_BOTH :
							   IRQ_TYPE_EDGE_RISING);

	for (int line = 0; line < DDC_NUM_LINES && g->irqs[line]; line++) {
		if (trigger == DDC_NO_IRQS)
			disable_irq_nosync(g->irqs[line]);
		else if (s->trigger == DDC_NO_IRQS)
			enable_irq(g->irqs[line]);
	}
}

/* What a visit leaves until its end, so that it never looks away for long. */
static void ddc_gpio_settle(void)
{
	for (struct ddc_seat *s = ddc_round.first; s; s = s->next) {
		struct ddc_gpio *g = seat_to_gpio(s);
		u64 due = s->follow.due;

		for (int line = 0; READ_ONCE(g->hushed) && line < DDC_NUM_LINES; line++)
			if (test_and_clear_bit(line, &g->hushed))
				enable_irq(g->irqs[line]);
		if (IS_ENABLED(CONFIG_SMP) && due <= s->follow.last_look)
			irq_work_queue(&g->kick);
		else if (due != DDC_NEVER &&
			 (!hrtimer_is_queued(&g->timer) || due < hrtimer_get_expires(&g->timer)))
			hrtimer_start(&g->timer, due, HRTIMER_MODE_ABS_PINNED_HARD);
		ddc_port_announce(&g->port);
	}
}

/* With interrupts off. Returns false, having done nothing, if the watcher is looking. */
static bool ddc_gpio_try_visit(struct ddc_gpio *g, enum ddc_cause cause)
{
	/* Waiting for another CPU's visit is part of our time with interrupts off. */
	u64 start = ktime_get_ns();

	while (!raw_spin_trylock(&ddc_round_lock)) {
		if (READ_ONCE(ddc_watcher_looking))
			return false;
		cpu_relax();
	}
	if (g->seated) {
		ddc_visit_wake(&ddc_round, &g->seat, cause, start);
		ddc_gpio_settle();
		if (!ddc_round.watched && ddc_watcher_wanted(g))
			ddc_watcher_wake();
	}
	raw_spin_unlock(&ddc_round_lock);
	return true;
}

/* Brings @g up to date with its lines, from any context. */
void ddc_gpio_visit(struct ddc_gpio *g, enum ddc_cause cause)
{
	guard(irqsave)();
	ddc_gpio_try_visit(g, cause);
}

static irqreturn_t ddc_gpio_irq(int irq, void *data)
{
	static const enum ddc_cause causes[] = { DDC_SCL_IRQ, DDC_SDA_IRQ, DDC_WOKEN };
	struct ddc_gpio *g = data;
	enum ddc_line line = DDC_SCL;

	while (g->irqs[line] != irq)
		line++;
	if (ddc_gpio_try_visit(g, causes[line]))
		return IRQ_HANDLED;

	/* Each edge would interrupt this CPU for nothing. An idle bus never gets this far. */
	disable_irq_nosync(irq);
	if (test_and_set_bit(line, &g->hushed))
		enable_irq(irq);
	/* If the watcher has just left, it may not have seen the bit. */
	ddc_gpio_try_visit(g, DDC_WOKEN);
	return IRQ_HANDLED;
}

static void ddc_gpio_kick(struct irq_work *work)
{
	ddc_gpio_visit(container_of(work, struct ddc_gpio, kick), DDC_TIMER);
}

static enum hrtimer_restart ddc_gpio_timer(struct hrtimer *timer)
{
	struct ddc_gpio *g = container_of(timer, struct ddc_gpio, timer);

	/*
	 * The timer core takes a callback as long as a visit for a hang. But
	 * without IPIs, irq_work would wait for the next tick.
	 */
	if (IS_ENABLED(CONFIG_SMP))
		irq_work_queue(&g->kick);
	else
		ddc_gpio_visit(g, DDC_TIMER);
	return HRTIMER_NORESTART;
}

/* One turn of the watcher. Returns false if no port wants it. */
bool ddc_gpio_stint(void)
{
	bool wanted = false;
	u64 start;

	guard(irqsave)();
	start = ktime_get_ns();
	guard(raw_spinlock)(&ddc_round_lock);
	for (struct ddc_seat *s = ddc_round.first; s && !wanted; s = s->next)
		wanted = ddc_watcher_wanted(seat_to_gpio(s));
	ddc_round.watched = wanted;
	if (!wanted || !ddc_visit_may_watch(&ddc_round))
		return wanted;

	WRITE_ONCE(ddc_watcher_looking, true);
	ddc_visit_watch(&ddc_round, start);
	/* Pairs with test_and_set_bit() in ddc_gpio_irq(). */
	smp_store_mb(ddc_watcher_looking, false);
	ddc_gpio_settle();
	return true;
}

/* Only while the watcher is parked, and so too the next one. */
void ddc_gpio_seat(struct ddc_gpio *g)
{
	scoped_guard(raw_spinlock_irqsave, &ddc_round_lock) {
		if (!g->seated)
			ddc_visit_add(&ddc_round, &g->seat);
		g->seated = true;
	}
	ddc_gpio_visit(g, DDC_WOKEN);
}

void ddc_gpio_unseat(struct ddc_gpio *g)
{
	scoped_guard(raw_spinlock_irqsave, &ddc_round_lock) {
		if (g->seated)
			ddc_visit_remove(&ddc_round, &g->seat);
		g->seated = false;
	}
	hrtimer_cancel(&g->timer);
	irq_work_sync(&g->kick);
}

int devm_ddc_gpio_request_irqs(struct ddc_gpio *g)
{
	static const char * const names[] = { "scl", "sda", "vclk" };
	struct device *dev = g->port.dev;

	g->kick = IRQ_WORK_INIT_HARD(ddc_gpio_kick);
	hrtimer_setup(&g->timer, ddc_gpio_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_PINNED_HARD);

	for (int line = 0; line < DDC_NUM_LINES && g->lines[line]; line++) {
		/* A thread could be preempted in the middle of a bit, on PREEMPT_RT too. */
		unsigned long flags = IRQF_NO_THREAD | IRQF_NO_AUTOEN | IRQF_TRIGGER_RISING;
		int ret = gpiod_to_irq(g->lines[line]);

		if (line != DDC_SCL)
			flags |= IRQF_TRIGGER_FALLING;
		if (ret > 0) {
			g->irqs[line] = ret;
			ret = devm_request_irq(dev, ret, ddc_gpio_irq, flags, dev_name(dev), g);
		}
		if (ret)
			return dev_err_probe(dev, ret, "no edge interrupt for %s-gpios\n",
					     names[line]);
	}
	return 0;
}
