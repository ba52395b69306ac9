/* SPDX-License-Identifier: GPL-2.0 */
/* Between the display's text, in hv5812-line.c, and its files, in hv5812-linedisp.c. */
#ifndef HV5812_LINE_H
#define HV5812_LINE_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "../text/hv5812-text.h"
#include "hv5812-scan.h"

#define HV5812_MAX_MESSAGE 1024

struct hv5812_linedisp {
	struct device dev;
	struct led_classdev cdev;	/* the driver data of both devices */
	const struct hv5812_wiring *wiring;
	struct hv5812_wanted *wanted;
	const struct hv5812_slots *slots;
	struct delayed_work scroll_work;

	/* Covers the rest. It is taken before the picture's lock. */
	struct mutex lock;
	struct hv5812_line line;
	bool raw;			/* @cells came from the segments file */
	char message[HV5812_MAX_MESSAGE];
	size_t length;
	u8 plain[HV5812_MAX_MESSAGE];
	u32 cells[HV5812_MAX_MESSAGE];
	size_t num_cells;
	size_t first;
	u32 scroll_step_ms;
};

extern const char * const hv5812_align_names[HV5812_RIGHT + 1];
extern const struct attribute_group *hv5812_linedisp_groups[];
extern const struct attribute_group *hv5812_display_led_groups[];

int devm_hv5812_linedisp_register(struct hv5812_scan *scan, struct fwnode_handle *node);

/* These are called with the lock held. */
void hv5812_line_draw(struct hv5812_linedisp *ld);
void hv5812_line_layout(struct hv5812_linedisp *ld);
int hv5812_line_set_message(struct hv5812_linedisp *ld, const char *text, size_t length);

#endif
