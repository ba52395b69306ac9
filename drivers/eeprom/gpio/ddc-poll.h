/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DDC_POLL_H
#define DDC_POLL_H

#include "../core/ddc-port.h"
#include "ddc-follow.h"

struct ddc_lines {
	struct gpio_desc *gpios[DDC_NUM_LINES];
	unsigned int count;		/* VCLK is left out if it is unwired or can sleep */
	u8 levels;			/* as gpiolib last gave them */
	u8 pulled;			/* a bit for each line that we pull low */

	/* The registers behind the lines, or NULL to go through gpiolib. */
	const struct ddc_bank *bank;
	void __iomem *regs;
	struct fwnode_handle *controller;
	u32 masks[DDC_NUM_LINES];
};

/* One read of the pins. It serves every port on the same controller. */
struct ddc_reading {
	const struct fwnode_handle *controller;
	u32 word;
	u64 time;
};

/* ddc-lines.c */
int devm_ddc_lines_get(struct ddc_lines *lines, struct device *dev);
int devm_ddc_lines_map(struct ddc_lines *lines, struct device *dev, bool may_pull_scl);
u8 ddc_lines_read(struct ddc_lines *lines, struct ddc_reading *reading, u8 wanted);
u8 ddc_lines_read_gpiolib(struct ddc_lines *lines, u8 wanted);
void ddc_lines_pull(struct ddc_lines *lines, u8 pulls);
const char *ddc_lines_access(const struct ddc_lines *lines);

enum ddc_watch { DDC_WATCH_AUTO, DDC_WATCH_ALWAYS, DDC_WATCH_NEVER };

struct ddc_gpio {
	struct ddc_port port;
	struct ddc_lines lines;
	int irqs[DDC_NUM_LINES];
	enum ddc_watch watch;
	u64 host_expected;		/* since when, for DDC_WATCH_AUTO */

	/* Under ddc_poll_lock in ddc-watch.c */
	struct list_head node;
	struct ddc_follow follow;
};

static inline struct ddc_gpio *to_ddc_gpio(struct ddc_port *port)
{
	return container_of(port, struct ddc_gpio, port);
}

/* What one sample of every port found. */
struct ddc_poll {
	u64 since;		/* in: when interrupts were turned off */
	u64 now;
	bool busy;		/* some port needs interrupts to stay off */
	bool engaged;		/* some port is in the middle of a message */
	bool free_running;	/* some port's host is too fast to follow by interrupts */
};

/* ddc-poll.c */
void ddc_poll_join(struct ddc_gpio *g);
void ddc_poll_leave(struct ddc_gpio *g);
void ddc_poll_sample(struct list_head *ports, struct ddc_poll *poll);

/* ddc-watch.c */
int ddc_watch_init(void);
void ddc_watch_exit(void);
int devm_ddc_watch_request_irqs(struct ddc_gpio *g);
void ddc_watch_wake(void);
extern const struct ddc_port_ops ddc_watch_ops;

#endif
