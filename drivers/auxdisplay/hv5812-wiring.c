// SPDX-License-Identifier: GPL-2.0
/* Reads which channel goes where from the firmware node, and refuses what cannot work. */
#include <linux/property.h>
#include <linux/string.h>

#include "hv5812.h"
#include "pure/hv5812-text.h"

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
	if (!bitmap_empty(w->active_low.bits, hv->channels))
		return hv5812_bad(hv, node, "active-low", "is for displays without grids");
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

static bool hv5812_has_only_icons(struct fwnode_handle *node)
{
	struct fwnode_handle *icon = fwnode_get_next_available_child_node(node, NULL);

	fwnode_handle_put(icon);
	return icon && !fwnode_property_present(node, "microchip,segments") &&
	       !fwnode_property_present(node, "microchip,grids");
}

int hv5812_wire_display(struct hv5812 *hv, struct fwnode_handle *node)
{
	u32 segments[HV5812_MAX_CHANNELS], points[HV5812_MAX_CHANNELS / 7] = { };
	struct hv5812_wiring *w = &hv->wiring;
	int count, banks, ret;

	w->has_display = true;
	w->segments = 7;
	ret = hv5812_read_u32(hv, node, "microchip,segments-per-digit", 7, 16, &w->segments);
	if (ret)
		return ret;
	if (w->segments % 7 && w->segments != HV5812_NUMERALS && w->segments != 16)
		return hv5812_bad(hv, node, "microchip,segments-per-digit",
				  "must be 7, 10, 14 or 16");
	if (hv5812_has_only_icons(node))
		return hv5812_read_settings(hv, node);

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

	if (fwnode_property_present(node, "active-low"))
		bitmap_or(w->active_low.bits, w->active_low.bits, w->display.bits, hv->channels);

	return hv5812_wire_grids(hv, node, banks) ?:
	       hv5812_wire_digits(hv, node, segments, points, banks) ?:
	       hv5812_read_settings(hv, node);
}

/* Returns the slot of an icon or a colon. */
static int hv5812_wire_own_grid(struct hv5812 *hv, struct fwnode_handle *node)
{
	const struct hv5812_wiring *w = &hv->wiring;
	u32 grid;
	int ret;

	ret = hv5812_read_channel(hv, node, "microchip,grid", &grid);
	if (ret)
		return ret;
	if (w->num_digits && !w->num_grids)
		return hv5812_bad(hv, node, "microchip,grid", "needs a display with grids");
	return hv5812_add_grid(hv, node, "microchip,grid", grid);
}

/* @slots[] collects these crossings, until the scan takes it over. */
static int hv5812_claim_crossing(struct hv5812 *hv, struct fwnode_handle *node, unsigned int slot,
				 u32 channel)
{
	struct hv5812_wiring *w = &hv->wiring;

	if (hv5812_find_grid(w, channel) >= 0 ||
	    hv5812_crossing_used(w, w->num_digits, slot, channel))
		return hv5812_bad(hv, node, "microchip,segment", "repeats channel %u", channel);

	__set_bit(channel, w->display.bits);
	return hv5812_claim(hv, node, "microchip,segment", &hv->slots[slot], channel);
}

int hv5812_wire_icon(struct hv5812 *hv, struct fwnode_handle *node, u32 *grid, u32 *channel)
{
	int slot = hv5812_wire_own_grid(hv, node);

	if (slot < 0)
		return slot;
	*grid = slot;
	return hv5812_read_channel(hv, node, "microchip,segment", channel) ?:
	       hv5812_claim_crossing(hv, node, slot, *channel);
}

bool hv5812_is_colon(const struct fwnode_handle *node)
{
	return fwnode_property_present(node, "microchip,colon-after");
}

int hv5812_wire_colon(struct hv5812 *hv, struct fwnode_handle *node)
{
	struct hv5812_wiring *w = &hv->wiring;
	u32 digit, anodes[HV5812_MAX_ANODES];
	struct hv5812_colon *colon;
	int count, slot = 0, ret;

	ret = hv5812_read_u32(hv, node, "microchip,colon-after", 1, w->num_digits, &digit);
	if (ret)
		return ret;
	colon = &w->digits[digit - 1].colon;
	if (colon->count)
		return hv5812_bad(hv, node, "microchip,colon-after", "repeats digit %u", digit);

	if (w->num_grids || fwnode_property_present(node, "microchip,grid"))
		slot = hv5812_wire_own_grid(hv, node);
	if (slot < 0)
		return slot;
	count = hv5812_read_channels(hv, node, "microchip,segment", anodes, ARRAY_SIZE(anodes));
	if (count <= 0)
		return count ?: hv5812_bad(hv, node, "microchip,segment", "is missing");

	*colon = (struct hv5812_colon) { .count = count, .grid = slot };
	for (int i = 0; i < count && !ret; i++) {
		colon->channels[i] = anodes[i];
		ret = hv5812_claim_crossing(hv, node, slot, anodes[i]);
		if (test_bit(w->digits[0].channels[0], w->active_low.bits))
			__set_bit(anodes[i], w->active_low.bits);
	}
	return ret;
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
