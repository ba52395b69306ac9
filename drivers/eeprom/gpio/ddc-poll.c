// SPDX-License-Identifier: GPL-2.0
/* Joins each port's lines to its follower. These functions are called with interrupts off. */
#include <linux/ktime.h>

#include "ddc-poll.h"

static void ddc_poll_count(struct ddc_port *port)
{
	if (likely(port->model.ended.outcome == DDC_NOTHING))
		return;
	ddc_port_count(port, &port->model.ended);
	port->model.ended.outcome = DDC_NOTHING;
}

void ddc_poll_join(struct ddc_gpio *g)
{
	u8 levels = ddc_lines_read_gpiolib(&g->lines, DDC_ALL_LINES);

	guard(raw_spinlock)(&g->port.lock);
	ddc_follow_init(&g->follow, &g->port.model, levels, ktime_get_ns());
}

void ddc_poll_leave(struct ddc_gpio *g)
{
	scoped_guard(raw_spinlock, &g->port.lock) {
		ddc_follow_leave(&g->follow);
		ddc_poll_count(&g->port);
	}
	ddc_lines_pull(&g->lines, 0);
	ddc_port_announce(&g->port);
}

/* Every port is sampled each time, because one that is being served keeps interrupts off. */
void ddc_poll_sample(struct list_head *ports, struct ddc_poll *poll)
{
	struct ddc_reading reading = { .time = poll->now };
	bool serving = poll->engaged;
	struct ddc_gpio *g;

	poll->busy = false;
	poll->engaged = false;
	list_for_each_entry(g, ports, node) {
		struct ddc_follow *f = &g->follow;
		u8 sample, pulls;

		/* The interrupt of WP cannot run now, so the model's copy may be stale. */
		if (ddc_follow_storing(f))
			ddc_pin_sample(&g->port.pins[DDC_PIN_WP]);

		sample = ddc_lines_read(&g->lines, &reading, ddc_follow_wanted(f, serving));
		if (!g->lines.pulled && ddc_follow_idle_sample(f, sample, reading.time))
			continue;

		raw_spin_lock(&g->port.lock);
		poll->busy |= ddc_follow_sample(f, sample, reading.time, poll->since);
		pulls = ddc_follow_pulls(f);
		ddc_poll_count(&g->port);
		raw_spin_unlock(&g->port.lock);

		if (pulls != g->lines.pulled)
			ddc_lines_pull(&g->lines, pulls);
		poll->engaged |= ddc_wire_engaged(&f->wire);
		poll->free_running |= f->free_running;
	}
	poll->now = reading.time;
}
