/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DDC_POLL_H
#define DDC_POLL_H

#include <linux/list.h>

#include "../core/ddc-port.h"
#include "ddc-follow.h"
#include "ddc-lines.h"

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
void ddc_watch_add(struct ddc_gpio *g);
void ddc_watch_remove(struct ddc_gpio *g);
void ddc_watch_expect_host(struct ddc_gpio *g);
void ddc_watch_wake(void);
void ddc_watch_sync(void);

#endif
