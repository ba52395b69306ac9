// SPDX-License-Identifier: GPL-2.0
/* Reads which channel goes where from the firmware node, and refuses what cannot work. */
#include <linux/property.h>
#include <linux/string.h>

#include "hv5812.h"

#define hv5812_bad(hv, node, name, fmt, ...) \
	dev_err_probe((hv)->dev, -EINVAL, "%pfwP: %s " fmt "\n", node, name, ##__VA_ARGS__)

/* Returns how many numbers there are: 0 if the property is absent. */
static int hv5812_read_list(struct hv5812 *hv, const struct fwnode_handle *node, const char *name,
			    u32 min, u32 max, u32 *list, int most)
{
	int count;

	if (!fwnode_property_present(node, name))
		return 0;
	count = fwnode_property_count_u32(node, name);
	if (count < 1 || count > most || fwnode_property_read_u32_array(node, name, list, count))
		return hv5812_bad(hv, node, name, "must have 1 to %d cells", most);

	for (int i = 0; i < count; i++)
		if (list[i] < min || list[i] > max)
			return hv5812_bad(hv, node, name, "has %u, which is outside %u to %u",
					  list[i], min, max);
	return count;
}

/* Leaves @value alone if the property is absent. */
int hv5812_read_u32(struct hv5812 *hv, const struct fwnode_handle *node, const char *name,
		    u32 min, u32 max, u32 *value)
{
	return min(hv5812_read_list(hv, node, name, min, max, value, 1), 0);
}

static int hv5812_read_channels(struct hv5812 *hv, struct fwnode_handle *node, const char *name,
				u32 *list, int most)
{
	return hv5812_read_list(hv, node, name, 0, hv->channels - 1, list, most);
}

static int hv5812_read_channel(struct hv5812 *hv, struct fwnode_handle *node, const char *name,
			       u32 *channel)
{
	int count = hv5812_read_channels(hv, node, name, channel, 1);

	return count ? min(count, 0) : hv5812_bad(hv, node, name, "is missing");
}

static int hv5812_claim(struct hv5812 *hv, struct fwnode_handle *node, const char *name,
			struct hv5812_frame *taken, u32 channel)
{
	if (__test_and_set_bit(channel, taken->bits))
		return hv5812_bad(hv, node, name, "repeats channel %u", channel);
	return 0;
}

/* Returns the number of channels, which the display owns from now on. */
static int hv5812_claim_list(struct hv5812 *hv, struct fwnode_handle *node, const char *name,
			     u32 *list, int most)
{
	int count = hv5812_read_channels(hv, node, name, list, most);

	for (int i = 0; i < count; i++)
		if (hv5812_claim(hv, node, name, &hv->wiring.display, list[i]))
			return -EINVAL;
	return count;
}

static int hv5812_find_grid(const struct hv5812_wiring *w, u32 channel)
{
	const u8 *grid = memchr(w->grids, channel, w->num_grids);

	return grid ? grid - w->grids : -ENOENT;
}

/* Returns the slot of the grid on @channel, which may be a new one. */
static int hv5812_add_grid(struct hv5812 *hv, struct fwnode_handle *node, const char *name,
			   u32 channel)
{
	struct hv5812_wiring *w = &hv->wiring;
	int slot = hv5812_find_grid(w, channel);

	if (slot >= 0)
		return slot;
	if (w->num_grids == HV5812_MAX_GRIDS)
		return hv5812_bad(hv, node, name, "makes more than %d grids", HV5812_MAX_GRIDS);
	if (hv5812_claim(hv, node, name, &w->display, channel))
		return -EINVAL;
	w->grids[w->num_grids] = channel;
	return w->num_grids++;
}

/* Whether one of the first @digits digits has a segment at this crossing. */
static bool hv5812_crossing_used(const struct hv5812_wiring *w, unsigned int digits,
				 unsigned int slot, u32 channel)
{
	for (unsigned int i = 0; i < digits; i++)
		if (w->digits[i].grid == slot &&
		    memchr(w->digits[i].channels, channel, w->segments + w->point))
			return true;
	return false;
}

/* Sets the number of digits and their grids. */
static int hv5812_wire_grids(struct hv5812 *hv, struct fwnode_handle *node, unsigned int banks)
{
	struct hv5812_wiring *w = &hv->wiring;
	u32 grids[HV5812_MAX_DIGITS];
	int count;

	count = hv5812_read_channels(hv, node, "microchip,grids", grids, ARRAY_SIZE(grids));
	if (count < 0)
		return count;
	w->num_digits = count ?: banks;

	for (int i = 0; i < count; i++) {
		int slot = hv5812_add_grid(hv, node, "microchip,grids", grids[i]);

		if (slot < 0)
			return slot;
		w->digits[i].grid = slot;
	}
	return 0;
}

static int hv5812_wire_digits(struct hv5812 *hv, struct fwnode_handle *node, const u32 *segments,
			      const u32 *points, unsigned int banks)
{
	struct hv5812_wiring *w = &hv->wiring;
	u8 on_grid[HV5812_MAX_GRIDS] = { };
	u32 chosen[HV5812_MAX_DIGITS];
	int count;

	count = hv5812_read_list(hv, node, "microchip,digit-banks", 0, banks - 1, chosen,
				 ARRAY_SIZE(chosen));
	if (count < 0)
		return count;
	if (count && count != w->num_digits)
		return hv5812_bad(hv, node, "microchip,digit-banks",
				  "must have a cell for each digit");

	for (unsigned int i = 0; i < w->num_digits; i++) {
		struct hv5812_digit *digit = &w->digits[i];
		unsigned int bank = count ? chosen[i] : on_grid[digit->grid]++;

		if (bank >= banks)
			return hv5812_bad(hv, node, "microchip,grids",
					  "repeats channel %u with no further bank of segments for it",
					  w->grids[digit->grid]);
		for (unsigned int s = 0; s < w->segments; s++)
			digit->channels[s] = segments[bank * w->segments + s];
		digit->channels[w->segments] = points[bank];

		if (hv5812_crossing_used(w, i, digit->grid, digit->channels[0]))
			return hv5812_bad(hv, node, "microchip,digit-banks",
					  "repeats bank %u on one grid", bank);
	}
	return 0;
}

static int hv5812_read_settings(struct hv5812 *hv, struct fwnode_handle *node)
{
	struct hv5812_picture *p = &hv->wanted;
	u32 trim[HV5812_MAX_DIGITS];
	int count;

	count = hv5812_read_list(hv, node, "microchip,digit-trim-percent", 1, HV5812_FULL_TRIM,
				 trim, hv->wiring.num_digits);
	if (count < 0)
		return count;
	for (int i = 0; i < count; i++)
		p->trim[i] = trim[i];

	return hv5812_read_u32(hv, node, "refresh-rate-hz", HV5812_MIN_REFRESH_HZ,
			       HV5812_MAX_REFRESH_HZ, &p->refresh_hz) ?:
	       hv5812_read_u32(hv, node, "microchip,blank-time-us", 0, HV5812_MAX_BLANK_US,
			       &p->blank_us);
}

int hv5812_wire_display(struct hv5812 *hv, struct fwnode_handle *node)
{
	u32 segments[HV5812_MAX_CHANNELS], points[HV5812_MAX_CHANNELS / 7] = { };
	struct hv5812_wiring *w = &hv->wiring;
	int count, banks, ret;

	w->segments = 7;
	ret = hv5812_read_u32(hv, node, "microchip,segments-per-digit", 7, 14, &w->segments);
	if (ret)
		return ret;
	if (w->segments % 7)
		return hv5812_bad(hv, node, "microchip,segments-per-digit", "must be 7 or 14");

	count = hv5812_claim_list(hv, node, "microchip,segments", segments, ARRAY_SIZE(segments));
	if (count < 0)
		return count;
	if (!count || count % w->segments)
		return hv5812_bad(hv, node, "microchip,segments",
				  "must have %u cells for each bank", w->segments);
	banks = count / w->segments;

	count = hv5812_claim_list(hv, node, "microchip,points", points, banks);
	if (count < 0)
		return count;
	if (count && count != banks)
		return hv5812_bad(hv, node, "microchip,points", "must have a cell for each bank");
	w->point = count;

	/* Before icons add theirs: only segments can be inverted. */
	if (fwnode_property_present(node, "active-low")) {
		if (fwnode_property_present(node, "microchip,grids"))
			return hv5812_bad(hv, node, "active-low", "is for displays without grids");
		w->active_low = w->display;
	}

	return hv5812_wire_grids(hv, node, banks) ?:
	       hv5812_wire_digits(hv, node, segments, points, banks) ?:
	       hv5812_read_settings(hv, node);
}

/* @slots[] collects the icons' crossings, until the scan takes it over. */
int hv5812_wire_icon(struct hv5812 *hv, struct fwnode_handle *node, u32 *grid, u32 *channel)
{
	struct hv5812_wiring *w = &hv->wiring;
	int slot, ret;

	ret = hv5812_read_channel(hv, node, "microchip,grid", grid) ?:
	      hv5812_read_channel(hv, node, "microchip,segment", channel);
	if (ret)
		return ret;
	if (!w->num_grids)
		return hv5812_bad(hv, node, "microchip,grid", "needs a display with grids");

	slot = hv5812_add_grid(hv, node, "microchip,grid", *grid);
	if (slot < 0)
		return slot;
	if (hv5812_find_grid(w, *channel) >= 0 ||
	    hv5812_crossing_used(w, w->num_digits, slot, *channel))
		return hv5812_bad(hv, node, "microchip,segment", "repeats channel %u", *channel);

	__set_bit(*channel, w->display.bits);
	*grid = slot;
	return hv5812_claim(hv, node, "microchip,segment", &hv->slots[slot], *channel);
}

int hv5812_wire_led(struct hv5812 *hv, struct fwnode_handle *node, struct hv5812_frame *taken,
		    u32 *channel)
{
	int ret = hv5812_read_channel(hv, node, "reg", channel) ?:
		  hv5812_claim(hv, node, "reg", taken, *channel);

	if (!ret && fwnode_property_present(node, "active-low"))
		__set_bit(*channel, hv->wiring.active_low.bits);
	return ret;
}
