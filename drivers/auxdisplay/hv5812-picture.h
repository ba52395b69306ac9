/* SPDX-License-Identifier: GPL-2.0 */
/* What users want to see. LEDs and files change it, and the scan takes copies. */
#ifndef HV5812_PICTURE_H
#define HV5812_PICTURE_H

#include <linux/cleanup.h>
#include <linux/leds.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "hv5812-wiring.h"

#define HV5812_MAX_BRIGHTNESS	16
#define HV5812_FULL_TRIM	100
#define HV5812_MIN_REFRESH_HZ	25
#define HV5812_MAX_REFRESH_HZ	500
#define HV5812_MAX_BLANK_US	1000

/* A set bit is a lit channel, whichever level lights it. */
struct hv5812_picture {
	struct hv5812_frame leds;
	struct hv5812_frame icons[HV5812_MAX_GRIDS];
	u32 cells[HV5812_MAX_DIGITS];
	u32 trim[HV5812_MAX_DIGITS];
	u32 brightness;
	u32 refresh_hz;
	u32 blank_us;
	bool blinking;		/* an icon or a trigger made the last change */
};

struct hv5812_wanted {
	struct task_struct *thread;	/* that shows the picture */
	struct led_classdev *led;	/* the display's, or NULL */
	wait_queue_head_t shown_wait;

	/* Covers the rest. It is raw, since LED triggers run in any context. */
	raw_spinlock_t lock;
	struct hv5812_picture picture;
	unsigned long serial;		/* counts the changes */
	unsigned long shown_serial;
	int shown_error;
};

int hv5812_wanted_init(struct hv5812_wanted *wanted, const struct hv5812_wiring *w,
		       struct fwnode_handle *display);
bool hv5812_timing_fits(const struct hv5812_wiring *w, u32 refresh_hz, u32 blank_us);

/* For those who change the picture */
void hv5812_changed(struct hv5812_wanted *wanted);
void hv5812_set_brightness(struct hv5812_wanted *wanted, u32 brightness, bool blinking);
ssize_t hv5812_wait_shown(struct hv5812_wanted *wanted, size_t count);
ssize_t hv5812_brightness_store(struct hv5812_wanted *wanted, const char *buf, size_t count);

/* For the thread */
bool hv5812_take_picture(struct hv5812_wanted *wanted, struct hv5812_picture *copy,
			 unsigned long *serial);
void hv5812_report_shown(struct hv5812_wanted *wanted, unsigned long serial, int error);

/* hv5812-leds.c: single channels and icons */
struct hv5812_leds *devm_hv5812_leds_parse(struct hv5812_wiring *w, struct hv5812_wanted *wanted,
					   struct fwnode_handle *display);
int devm_hv5812_leds_register(struct hv5812_leds *leds);
int devm_hv5812_classdev_register(struct device *dev, struct led_classdev *cdev,
				  struct led_init_data *init);

#endif
