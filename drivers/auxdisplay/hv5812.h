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
#include <linux/hrtimer.h>
#include <linux/notifier.h>
#include <linux/pm.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#define HV5812_MAX_CHIPS	8
#define HV5812_MAX_CHANNELS	160
#define HV5812_MAX_DIGITS	32
#define HV5812_MAX_GRIDS	32
#define HV5812_MAX_SEGMENTS	17	/* with the point */
#define HV5812_MAX_ANODES	4	/* of a colon */
#define HV5812_MAX_BRIGHTNESS	16
#define HV5812_FULL_TRIM	100

#define HV5812_MIN_REFRESH_HZ	25
#define HV5812_MAX_REFRESH_HZ	500
#define HV5812_MAX_BLANK_US	1000

/* The data sheet's minimum times */
#define HV5812_TO_STROBE_NS	300
#define HV5812_STROBE_NS	100

/* An on-time this short would be swamped by the jitter of a wake-up. */
#define HV5812_SHORT_ON_NS	(30 * NSEC_PER_USEC)
#define HV5812_FULL_DUTY	1000

struct gpio_desc;
struct hv5812;
struct led_classdev;
struct led_init_data;
struct pwm_device;
struct regulator;
struct tracepoint;

struct hv5812_chip {
	unsigned int channels;
	unsigned int clock_ns;	/* the shortest pulse */
};

/* A bit for each channel. */
struct hv5812_frame {
	DECLARE_BITMAP(bits, HV5812_MAX_CHANNELS);
};

struct hv5812_transport {
	/* Called once the number of channels is known. Optional. */
	int (*prepare)(struct hv5812 *hv);
	/* Shift out these levels, highest channel first, and latch them. */
	int (*write)(struct hv5812 *hv, const struct hv5812_frame *levels);
	/* The same without sleeping. NULL if it cannot be done. */
	int (*write_atomic)(struct hv5812 *hv, const struct hv5812_frame *levels);
	/* Keep the bus for several writes, or give it back. Optional. */
	void (*hold)(struct hv5812 *hv, bool hold);
	/* Take the data line low, before the chip loses its supply. Optional. */
	void (*park)(struct hv5812 *hv);
};

struct hv5812_colon {
	u8 count;	/* 0 if none is wired */
	u8 grid;
	u8 channels[HV5812_MAX_ANODES];
};

struct hv5812_digit {
	u8 grid;	/* index of its slot in the scan */
	u8 channels[HV5812_MAX_SEGMENTS];
	struct hv5812_colon colon;	/* on its right */
};

/* Fixed after probe. A static display has digits, one slot and no grids. */
struct hv5812_wiring {
	bool has_display;
	unsigned int num_digits;	/* 0 on a panel of icons */
	unsigned int num_grids;
	unsigned int segments;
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
	u32 cells[HV5812_MAX_DIGITS];
	u8 trim[HV5812_MAX_DIGITS];
	u32 brightness;
	u32 refresh_hz;
	u32 blank_us;
};

struct hv5812_supply {
	struct regulator *regulator;
	bool on;
};

/* What the hard timer will do next. */
enum hv5812_gate {
	HV5812_GATE_IDLE,
	HV5812_GATE_OPENING,	/* lift BLANKING */
	HV5812_GATE_CLOSING,	/* assert it, and wake the thread */
	HV5812_GATE_GUARDING,	/* go dark, unless the thread cancels it first */
	HV5812_GATE_TRIPPED,	/* go dark again */
};

/* A transport embeds this. It is the device's driver data. */
struct hv5812 {
	struct device *dev;
	const struct hv5812_transport *transport;
	const struct hv5812_chip *chip;
	unsigned int channels;
	unsigned int delay_margin_ns;
	struct gpio_desc *strobe;
	struct gpio_desc *blank;
	struct pwm_device *pwm;
	struct hv5812_wiring wiring;
	struct notifier_block panic_notifier;
	struct tracepoint *log;
	atomic_t in_last_words;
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
	u32 used_slots;
	u32 trimmed_slots;
	struct hv5812_frame latched;	/* lit channels */
	bool latch_known;
	bool blanked;
	struct hv5812_supply vdd;
	struct hv5812_supply vpp;
	struct hv5812_supply filament;
	bool failed;
	u32 retry_ms;
	ktime_t dark_since;
	unsigned long overruns;
	unsigned long errors;

	/* The thread lends these to the timer, with @dark_since. */
	struct hrtimer timer;
	enum hv5812_gate gate;
	u32 pulse_ns;
	ktime_t pulse_end;
	raw_spinlock_t latch_lock;	/* keeps their frames apart while it guards */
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
bool hv5812_is_colon(const struct fwnode_handle *node);
int hv5812_wire_colon(struct hv5812 *hv, struct fwnode_handle *node);
int hv5812_wire_icon(struct hv5812 *hv, struct fwnode_handle *node, u32 *grid, u32 *channel);
int hv5812_wire_led(struct hv5812 *hv, struct fwnode_handle *node, struct hv5812_frame *taken,
		    u32 *channel);

/* hv5812-output.c */
int hv5812_get_outputs(struct hv5812 *hv);
bool hv5812_blank_is_dark(const struct hv5812 *hv);
bool hv5812_blank_is_atomic(const struct hv5812 *hv);
int hv5812_write_atomic(struct hv5812 *hv, const struct hv5812_frame *lit);
int hv5812_latch(struct hv5812 *hv, const struct hv5812_frame *lit);
int hv5812_set_blank(struct hv5812 *hv, bool blank);
int hv5812_set_pwm(struct hv5812 *hv, unsigned int duty);
void hv5812_stop_pwm(struct hv5812 *hv);
int hv5812_go_dark(struct hv5812 *hv);
void hv5812_panic(struct hv5812 *hv);

/* hv5812-power.c */
int hv5812_get_supplies(struct hv5812 *hv);
int hv5812_set_supply(struct hv5812_supply *supply, bool on);
int hv5812_power_up(struct hv5812 *hv);
void hv5812_power_down(struct hv5812 *hv);
int hv5812_wake_tube(struct hv5812 *hv, bool filament);
bool hv5812_can_rest(const struct hv5812 *hv);
void hv5812_rest_tube(struct hv5812 *hv);

/* hv5812-crash.c */
int devm_hv5812_watch_crashes(struct hv5812 *hv);
bool hv5812_crashing(void);

/* hv5812-gate.c */
void hv5812_gate_init(struct hv5812 *hv);
void hv5812_pulse(struct hv5812 *hv, ktime_t from, u32 ns, ktime_t end);
bool hv5812_can_guard(const struct hv5812 *hv);
void hv5812_guard(struct hv5812 *hv, ktime_t deadline);
void hv5812_unguard(struct hv5812 *hv);

/* hv5812-slot.c */
extern const u16 hv5812_duty[HV5812_MAX_BRIGHTNESS + 1];
bool hv5812_timing_fits(const struct hv5812 *hv, u32 refresh_hz, u32 blank_us);
bool hv5812_render(struct hv5812 *hv);
bool hv5812_blanks_by_pin(const struct hv5812 *hv);
int hv5812_scan(struct hv5812 *hv, ktime_t *start);

/* hv5812-scan.c */
int hv5812_scan_thread(void *data);
void hv5812_changed(struct hv5812 *hv);
int hv5812_wait_shown(struct hv5812 *hv);
void hv5812_set_brightness(struct hv5812 *hv, u32 brightness);

/* hv5812-leds.c, hv5812-line.c and hv5812-sysfs.c */
struct hv5812_leds;
struct hv5812_leds *devm_hv5812_leds_parse(struct hv5812 *hv, struct fwnode_handle *display);
int devm_hv5812_leds_register(struct hv5812_leds *leds);
int devm_hv5812_classdev_register(struct hv5812 *hv, struct led_classdev *cdev,
				  struct led_init_data *init);
int devm_hv5812_linedisp_register(struct hv5812 *hv, struct fwnode_handle *node);
ssize_t hv5812_brightness_store(struct hv5812 *hv, const char *buf, size_t count);

#endif
