/* SPDX-License-Identifier: GPL-2.0 */
/* The display: its text, and the thread that shows the picture, once or grid by grid. */
#ifndef HV5812_DISPLAY_H
#define HV5812_DISPLAY_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "../hv5812-core.h"
#include "../text/hv5812-text.h"

#define HV5812_MAX_MESSAGE 1024

/* A shorter on-time than this would be swamped by the jitter of a wake-up. */
#define HV5812_SHORT_ON_NS (30 * NSEC_PER_USEC)

/* What the timer does when it expires */
enum hv5812_timer_state {
	HV5812_TIMER_IDLE,
	HV5812_TIMER_LIGHT,	/* lift BLANKING */
	HV5812_TIMER_BLANK,	/* assert it, and wake the thread */
	HV5812_TIMER_GUARD,	/* go dark, unless the thread cancels the timer first */
	HV5812_TIMER_EXPIRED,	/* go dark again */
};

/* The thread sets the fields, and leaves them to the timer until that is idle again. */
struct hv5812_timer {
	struct hrtimer hrtimer;
	struct hv5812_output *out;
	enum hv5812_timer_state state;
	struct task_struct *waiter;
	u32 pulse_ns;
	ktime_t pulse_end;
	ktime_t dark_since;
	const struct hv5812_frame *dark;	/* the spare channels alone */
};

/* hv5812-timer.c: ends a grid's on-time, however late the thread is */
void hv5812_timer_init(struct hv5812_timer *timer, struct hv5812_output *out);
void hv5812_pulse(struct hv5812_timer *timer, ktime_t from, u32 ns, ktime_t end);
void hv5812_guard(struct hv5812_timer *timer, u32 ns, const struct hv5812_frame *dark);
void hv5812_unguard(struct hv5812_timer *timer);

/* This belongs to the scan's thread. */
struct hv5812_slots {
	const struct hv5812_wiring *wiring;
	struct hv5812_output *out;
	struct hv5812_timer timer;
	struct hv5812_picture shown;
	struct hv5812_frame frames[HV5812_MAX_GRIDS];
	u32 used;		/* a bit for each slot that has something to light */
	u32 trimmed;		/* and for each that has a digit with a shorter on-time */
	unsigned long overruns;
};

/* hv5812-slot.c: one pass, in which each grid is lit for its share of its slot */
extern const u16 hv5812_duty[HV5812_MAX_BRIGHTNESS + 1];
bool hv5812_render(struct hv5812_slots *slots);
bool hv5812_blanks_by_pin(const struct hv5812_slots *slots);
int hv5812_scan_pass(struct hv5812_slots *slots, ktime_t *start);

enum hv5812_scan_state {
	HV5812_STATIC,		/* the latch holds the picture */
	HV5812_BLANK,		/* the same, and the display has nothing lit */
	HV5812_SCANNING,
	HV5812_FAILED,		/* dark until the next change, which powers the chip up anew */
};

/* This belongs to the thread, or to whoever has parked it. */
struct hv5812_scan {
	struct device *dev;
	struct hv5812_wanted *wanted;
	struct hv5812_power *power;
	struct hv5812_slots slots;
	enum hv5812_scan_state state;
	ktime_t start;		/* of the next pass */
	unsigned long rest_at;	/* when a blank display's filament goes off, in jiffies */
	u32 retry_ms;
	unsigned long errors;
};

/* hv5812-scan.c */
int devm_hv5812_scan_start(struct hv5812_scan *scan, struct hv5812_wanted *wanted,
			   struct hv5812_power *power);
void hv5812_scan_suspend(struct hv5812_scan *scan);
void hv5812_scan_resume(struct hv5812_scan *scan);

/* The display's text, in hv5812-line.c, and its files, in hv5812-linedisp.c */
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
