/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Microchip HV5812: LEDs and text change the wanted picture, and one thread
 * puts pictures on the chip through a transport.
 */
#ifndef HV5812_H
#define HV5812_H

#include <linux/bitmap.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/notifier.h>
#include <linux/pm.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#define HV5812_CHIP_CHANNELS	20
#define HV5812_MAX_CHIPS	8
#define HV5812_MAX_CHANNELS	(HV5812_MAX_CHIPS * HV5812_CHIP_CHANNELS)
#define HV5812_MAX_DIGITS	32
#define HV5812_MAX_GRIDS	32
#define HV5812_MAX_SEGMENTS	15	/* with the point */
#define HV5812_MAX_BRIGHTNESS	16
#define HV5812_FULL_TRIM	100

#define HV5812_MIN_REFRESH_HZ	25
#define HV5812_MAX_REFRESH_HZ	500
#define HV5812_MAX_BLANK_US	1000

/* The data sheet's minimum times */
#define HV5812_CLOCK_NS		150
#define HV5812_TO_STROBE_NS	300
#define HV5812_STROBE_NS	100

struct gpio_desc;
struct hv5812;
struct pwm_device;
struct regulator;

/* A bit for each channel. */
struct hv5812_frame {
	DECLARE_BITMAP(bits, HV5812_MAX_CHANNELS);
};

struct hv5812_transport {
	/* Shift out these levels, highest channel first, and latch them. */
	int (*write)(struct hv5812 *hv, const struct hv5812_frame *levels);
	/* The same without sleeping, for a panic. NULL if it cannot be done. */
	int (*write_atomic)(struct hv5812 *hv, const struct hv5812_frame *levels);
	/* Take the data line low, before the chip loses its supply. Optional. */
	void (*park)(struct hv5812 *hv);
};

struct hv5812_digit {
	u8 grid;	/* index of its slot in the scan */
	u8 channels[HV5812_MAX_SEGMENTS];
};

/* Fixed after probe. A static display has digits, one slot and no grids. */
struct hv5812_wiring {
	unsigned int num_digits;
	unsigned int num_grids;
	unsigned int segments;		/* 7 or 14 */
	bool point;
	struct hv5812_digit digits[HV5812_MAX_DIGITS];
	u8 grids[HV5812_MAX_GRIDS];
	struct hv5812_frame display;	/* the channels that the display owns */
	struct hv5812_frame active_low;
};

/* Everything that can be seen, in terms of "lit" rather than of levels. */
struct hv5812_picture {
	struct hv5812_frame leds;
	struct hv5812_frame icons[HV5812_MAX_GRIDS];
	u16 cells[HV5812_MAX_DIGITS];
	u8 trim[HV5812_MAX_DIGITS];
	u32 brightness;
	u32 refresh_hz;
	u32 blank_us;
};

/* A transport embeds this. It is the device's driver data. */
struct hv5812 {
	struct device *dev;
	const struct hv5812_transport *transport;
	unsigned int channels;
	unsigned int delay_margin_ns;
	struct gpio_desc *strobe;
	struct gpio_desc *blank;
	struct pwm_device *pwm;
	struct regulator *vdd;
	struct regulator *vpp;
	struct hv5812_wiring wiring;
	struct notifier_block panic_notifier;
	struct task_struct *thread;
	wait_queue_head_t shown_wait;

	/* Covers the fields down to @shown. Raw, since LED triggers run in any context. */
	raw_spinlock_t lock;
	struct hv5812_picture wanted;
	unsigned long wanted_serial;
	unsigned long shown_serial;
	int shown_error;

	/* These belong to the thread, or to whoever has parked it. */
	struct hv5812_picture shown;
	struct hv5812_frame slots[HV5812_MAX_GRIDS];
	struct hv5812_frame latched;	/* lit channels */
	bool latch_known;
	bool blanked;
	bool vdd_on;
	bool vpp_on;
	bool failed;
	u32 retry_ms;
	ktime_t dark_since;
	unsigned long overruns;
	unsigned long errors;
};

/* ndelay() can fall short by two ticks of the counter behind it. */
static inline void hv5812_delay(const struct hv5812 *hv, unsigned int ns)
{
	ndelay(ns + hv->delay_margin_ns);
}

/* For transports */
extern const struct attribute_group *hv5812_groups[];
extern const struct dev_pm_ops hv5812_pm_ops;
int hv5812_probe(struct hv5812 *hv, struct device *dev, const struct hv5812_transport *transport);
void hv5812_shutdown(struct device *dev);

/* hv5812-wiring.c */
int hv5812_read_u32(struct hv5812 *hv, const struct fwnode_handle *node, const char *name,
		    u32 min, u32 max, u32 *value);
int hv5812_wire_display(struct hv5812 *hv, struct fwnode_handle *node);
int hv5812_wire_icon(struct hv5812 *hv, struct fwnode_handle *node, u32 *grid, u32 *channel);
int hv5812_wire_led(struct hv5812 *hv, struct fwnode_handle *node, struct hv5812_frame *taken,
		    u32 *channel);

/* hv5812-output.c */
int hv5812_get_outputs(struct hv5812 *hv);
bool hv5812_can_blank(const struct hv5812 *hv);
int hv5812_latch(struct hv5812 *hv, const struct hv5812_frame *lit);
int hv5812_set_blank(struct hv5812 *hv, bool blank);
int hv5812_set_pwm(struct hv5812 *hv, unsigned int duty);
int hv5812_power_up(struct hv5812 *hv);
int hv5812_go_dark(struct hv5812 *hv);
void hv5812_power_down(struct hv5812 *hv);
void hv5812_panic(struct hv5812 *hv);

/* hv5812-scan.c */
#define HV5812_FULL_DUTY 1000
int hv5812_scan_thread(void *data);
bool hv5812_timing_fits(const struct hv5812 *hv, u32 refresh_hz, u32 blank_us);
void hv5812_changed(struct hv5812 *hv);
int hv5812_wait_shown(struct hv5812 *hv);

/* hv5812-leds.c and hv5812-linedisp.c */
struct hv5812_leds;
struct hv5812_leds *devm_hv5812_leds_parse(struct hv5812 *hv, struct fwnode_handle *display);
int devm_hv5812_leds_register(struct hv5812_leds *leds);
int devm_hv5812_linedisp_register(struct hv5812 *hv);
ssize_t hv5812_brightness_store(struct hv5812 *hv, const char *buf, size_t count);

#endif
