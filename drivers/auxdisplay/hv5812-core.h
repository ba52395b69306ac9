/* SPDX-License-Identifier: GPL-2.0 */
/* The wiring, what users want to see, and the pins and supplies that show it. */
#ifndef HV5812_CORE_H
#define HV5812_CORE_H

#include <linux/cleanup.h>
#include <linux/leds.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "hv5812-bus.h"

#define HV5812_MAX_DIGITS	32
#define HV5812_MAX_GRIDS	32
#define HV5812_MAX_SEGMENTS	17	/* with the point */
#define HV5812_MAX_ANODES	16	/* of an icon or a colon */

struct hv5812_icon {
	unsigned int grid;	/* the index of its slot in the scan */
	struct hv5812_frame anodes;
};

struct hv5812_digit {
	u8 grid;
	u8 channels[HV5812_MAX_SEGMENTS];
	u32 missing;			/* segments whose place an icon or a colon has */
	struct hv5812_icon colon;	/* on its right */
};

/* It is fixed after the probe. A static display has digits, one slot and no grids. */
struct hv5812_wiring {
	struct device *dev;
	unsigned int channels;
	bool has_display;
	unsigned int num_digits;	/* 0 on a panel of icons */
	unsigned int num_grids;
	unsigned int segments;
	bool point;
	u32 colons;			/* a bit for each digit that has one */
	struct hv5812_digit digits[HV5812_MAX_DIGITS];
	u8 grids[HV5812_MAX_GRIDS];
	struct hv5812_frame icons[HV5812_MAX_GRIDS];	/* and colons, for each slot */
	struct hv5812_frame display;			/* the channels that the display owns */
	struct hv5812_frame active_low;
};

static inline unsigned int hv5812_num_slots(const struct hv5812_wiring *w)
{
	return w->num_grids ?: 1;
}

/* hv5812-wiring.c: which channel goes where */
void hv5812_put_node(void *node);
int hv5812_read_list(const struct hv5812_wiring *w, const struct fwnode_handle *node,
		     const char *name, u32 min, u32 max, u32 *list, int most);
int hv5812_read_u32(const struct hv5812_wiring *w, const struct fwnode_handle *node,
		    const char *name, u32 min, u32 max, u32 *value);
int hv5812_wire_display(struct hv5812_wiring *w, struct fwnode_handle *node);
int hv5812_wire_icon(struct hv5812_wiring *w, struct fwnode_handle *node, struct hv5812_icon *icon);
int hv5812_wire_led(struct hv5812_wiring *w, struct fwnode_handle *node, struct hv5812_frame *taken,
		    u32 *channel);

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

/* hv5812-picture.c: LEDs and files change the picture, and the scan takes copies */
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

#define HV5812_FULL_DUTY 1000

/* This belongs to the scan's thread, or to whoever has parked it. */
struct hv5812_output {
	struct hv5812_bus *bus;
	const struct hv5812_bus_ops *ops;	/* of @bus */
	const struct hv5812_wiring *wiring;
	struct gpio_desc *blank;
	struct pwm_device *pwm;
	struct hv5812_frame latched;	/* the lit channels */
	bool latch_known;
	bool blanked;
	bool guarded;			/* the safety timer may write a frame too */
	raw_spinlock_t latch_lock;	/* keeps the two writers' frames apart then */
};

/* hv5812-output.c: the latch and BLANKING */
int hv5812_output_init(struct hv5812_output *out, struct hv5812_bus *bus,
		       const struct hv5812_wiring *wiring, bool powered);
bool hv5812_blank_is_dark(const struct hv5812_output *out);
bool hv5812_blank_is_atomic(const struct hv5812_output *out);
int hv5812_write_atomic(struct hv5812_output *out, const struct hv5812_frame *lit);
int hv5812_latch(struct hv5812_output *out, const struct hv5812_frame *lit);
int hv5812_set_blank(struct hv5812_output *out, bool blank);
int hv5812_set_pwm(struct hv5812_output *out, unsigned int duty);
int hv5812_output_dark(struct hv5812_output *out);
void hv5812_output_panic(struct hv5812_output *out);

struct hv5812_supply {
	struct regulator *regulator;	/* NULL if the driver does not switch it */
	bool on;
};

/* This belongs to the scan's thread, or to whoever has parked it. */
struct hv5812_power {
	struct hv5812_output *out;
	struct hv5812_supply vdd;
	struct hv5812_supply vpp;
	struct hv5812_supply filament;
};

/* hv5812-power.c switches them in the data sheet's order. */
int hv5812_get_supplies(struct hv5812_power *power, struct device *dev, struct hv5812_output *out);
int hv5812_set_supply(struct hv5812_supply *supply, bool on);
int hv5812_go_dark(struct hv5812_power *power);
int hv5812_power_up(struct hv5812_power *power);
void hv5812_power_down(struct hv5812_power *power);

#endif
