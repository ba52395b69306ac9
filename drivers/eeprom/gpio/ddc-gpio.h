/* SPDX-License-Identifier: GPL-2.0 */
/* The GPIO front end: pins, interrupts and a thread around ddc-visit.c. */
#ifndef DDC_GPIO_H
#define DDC_GPIO_H

#include <linux/atomic.h>
#include <linux/hrtimer.h>
#include <linux/irq_work.h>

#include "../core/ddc-port.h"
#include "../pure/ddc-visit.h"

enum ddc_watch { DDC_WATCH_AUTO, DDC_WATCH_ALWAYS, DDC_WATCH_NEVER };

struct ddc_bank;

struct ddc_gpio {
	struct ddc_port port;
	struct gpio_desc *lines[DDC_NUM_LINES];	/* VCLK is NULL if unwired or sleeping */
	int irqs[DDC_NUM_LINES];		/* 0 where there is no line */
	unsigned long hushed;			/* interrupts that are off for the watcher's sake */
	struct hrtimer timer;
	struct irq_work kick;
	enum ddc_watch watch;
	atomic64_t host_expected;		/* since when */

	/* The registers behind the lines, or NULL to go through gpiolib. */
	const struct ddc_bank *bank;
	void __iomem *regs;
	struct fwnode_handle *controller;
	u32 masks[DDC_NUM_LINES];

	/* Under the lock in ddc-gpio-irq.c */
	struct ddc_seat seat;
	bool seated;
	u8 looks;
};

static inline struct ddc_gpio *seat_to_gpio(struct ddc_seat *s)
{
	return container_of(s, struct ddc_gpio, seat);
}

/* ddc-gpio-pins.c */
int devm_ddc_gpio_get_lines(struct ddc_gpio *g, struct device *dev);
int devm_ddc_gpio_map_bank(struct ddc_gpio *g);
const char *ddc_gpio_pin_access(const struct ddc_gpio *g);

/* ddc-gpio-irq.c */
int devm_ddc_gpio_request_irqs(struct ddc_gpio *g);
void ddc_gpio_visit(struct ddc_gpio *g, enum ddc_cause cause);
void ddc_gpio_seat(struct ddc_gpio *g);
void ddc_gpio_unseat(struct ddc_gpio *g);
bool ddc_gpio_stint(void);

/* ddc-gpio-watch.c */
int ddc_watcher_init(void);
void ddc_watcher_exit(void);
void ddc_watcher_wake(void);
void ddc_watcher_run_parked(void (*change)(struct ddc_gpio *g), struct ddc_gpio *g);
bool ddc_watcher_wanted(const struct ddc_gpio *g);

#endif
