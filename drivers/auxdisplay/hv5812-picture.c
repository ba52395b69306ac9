// SPDX-License-Identifier: GPL-2.0
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "hv5812-core.h"

#define HV5812_REFRESH_HZ	120
#define HV5812_BLANK_US		40
#define HV5812_MIN_SLOT_US	100

bool hv5812_timing_fits(const struct hv5812_wiring *w, u32 refresh_hz, u32 blank_us)
{
	u32 slot_us = USEC_PER_SEC / (refresh_hz * hv5812_num_slots(w));

	return slot_us >= max_t(u32, HV5812_MIN_SLOT_US, 2 * blank_us);
}

static int hv5812_read_settings(struct hv5812_picture *p, const struct hv5812_wiring *w,
				struct fwnode_handle *display)
{
	int ret;

	ret = hv5812_read_list(w, display, "microchip,digit-trim-percent", 1, HV5812_FULL_TRIM,
			       p->trim, w->num_digits);
	if (ret < 0)
		return ret;
	ret = hv5812_read_u32(w, display, "refresh-rate-hz", HV5812_MIN_REFRESH_HZ,
			      HV5812_MAX_REFRESH_HZ, &p->refresh_hz);
	if (ret)
		return ret;
	return hv5812_read_u32(w, display, "microchip,blank-time-us", 0, HV5812_MAX_BLANK_US,
			       &p->blank_us);
}

/* @display is NULL for a chip that has only LEDs, which a PWM can dim too. */
int hv5812_wanted_init(struct hv5812_wanted *wanted, const struct hv5812_wiring *w,
		       struct fwnode_handle *display)
{
	struct fwnode_handle *node = display;
	struct hv5812_picture *p = &wanted->picture;
	int ret;

	raw_spin_lock_init(&wanted->lock);
	init_waitqueue_head(&wanted->shown_wait);
	p->brightness = HV5812_MAX_BRIGHTNESS;
	p->refresh_hz = HV5812_REFRESH_HZ;
	p->blank_us = HV5812_BLANK_US;
	memset32(p->trim, HV5812_FULL_TRIM, ARRAY_SIZE(p->trim));

	if (!fwnode_property_present(node, "default-brightness"))
		node = dev_fwnode(w->dev);
	ret = hv5812_read_u32(w, node, "default-brightness", 0, HV5812_MAX_BRIGHTNESS,
			      &p->brightness);
	if (ret || !display)
		return ret;
	return hv5812_read_settings(p, w, display);
}

/* Call this with the lock held, after changing the picture. */
void hv5812_changed(struct hv5812_wanted *wanted)
{
	lockdep_assert_held(&wanted->lock);
	wanted->serial++;
	wanted->picture.blinking = false;
	wake_up_process(wanted->thread);
}

void hv5812_set_brightness(struct hv5812_wanted *wanted, u32 brightness, bool blinking)
{
	guard(raw_spinlock_irqsave)(&wanted->lock);
	wanted->picture.brightness = brightness;
	hv5812_changed(wanted);
	wanted->picture.blinking = blinking;
	/* The LED's triggers blink at this brightness, whichever file has set it. */
	if (wanted->led && brightness) {
		wanted->led->brightness = brightness;
		wanted->led->blink_brightness = brightness;
	}
}

static bool hv5812_has_shown(struct hv5812_wanted *wanted, unsigned long serial)
{
	return (long)(READ_ONCE(wanted->shown_serial) - serial) >= 0;
}

/* Waits until every change so far is on the tube. Returns an error, or @count for sysfs. */
ssize_t hv5812_wait_shown(struct hv5812_wanted *wanted, size_t count)
{
	unsigned long serial = READ_ONCE(wanted->serial);

	/* After a shutdown the thread never runs again. */
	if (!wait_event_timeout(wanted->shown_wait, hv5812_has_shown(wanted, serial), 5 * HZ))
		return -ETIMEDOUT;

	guard(raw_spinlock_irqsave)(&wanted->lock);
	if (wanted->shown_error)
		return wanted->shown_error;
	return count;
}

ssize_t hv5812_brightness_store(struct hv5812_wanted *wanted, const char *buf, size_t count)
{
	u32 value;

	if (kstrtou32(buf, 10, &value) || value > HV5812_MAX_BRIGHTNESS)
		return -EINVAL;
	hv5812_set_brightness(wanted, value, false);
	return hv5812_wait_shown(wanted, count);
}

/* Returns false if the picture has not changed since *@serial. */
bool hv5812_take_picture(struct hv5812_wanted *wanted, struct hv5812_picture *copy,
			 unsigned long *serial)
{
	guard(raw_spinlock_irqsave)(&wanted->lock);
	if (*serial == wanted->serial)
		return false;
	*serial = wanted->serial;
	*copy = wanted->picture;
	return true;
}

void hv5812_report_shown(struct hv5812_wanted *wanted, unsigned long serial, int error)
{
	scoped_guard(raw_spinlock_irqsave, &wanted->lock) {
		wanted->shown_serial = serial;
		wanted->shown_error = error;
	}
	wake_up_all(&wanted->shown_wait);
}
