// SPDX-License-Identifier: GPL-2.0
/* Reads which channel goes where from the firmware node, and refuses what cannot work. */
#include <linux/property.h>
#include <linux/string.h>

#include "hv5812-core.h"
#include "text/hv5812-text.h"

#define hv5812_bad(w, node, name, fmt, ...) \
	dev_err_probe((w)->dev, -EINVAL, "%pfwP: %s " fmt "\n", node, name, ##__VA_ARGS__)

void hv5812_put_node(void *node)
{
	fwnode_handle_put(node);
}

/* Returns how many numbers there are: 0 if the property is absent. */
int hv5812_read_list(const struct hv5812_wiring *w, const struct fwnode_handle *node,
		     const char *name, u32 min, u32 max, u32 *list, int most)
{
	int count;

	if (!fwnode_property_present(node, name))
		return 0;
	count = fwnode_property_count_u32(node, name);
	if (count < 1 || count > most || fwnode_property_read_u32_array(node, name, list, count))
		return hv5812_bad(w, node, name, "must have 1 to %d cells", most);

	for (int i = 0; i < count; i++)
		if (list[i] < min || list[i] > max)
			return hv5812_bad(w, node, name, "has %u, which is outside %u to %u",
					  list[i], min, max);
	return count;
}

/* Leaves @value alone if the property is absent. */
int hv5812_read_u32(const struct hv5812_wiring *w, const struct fwnode_handle *node,
		    const char *name, u32 min, u32 max, u32 *value)
{
	return min(hv5812_read_list(w, node, name, min, max, value, 1), 0);
}

static int hv5812_read_channels(struct hv5812_wiring *w, struct fwnode_handle *node,
				const char *name, u32 *list, int most)
{
	return hv5812_read_list(w, node, name, 0, w->channels - 1, list, most);
}

static int hv5812_read_needed(struct hv5812_wiring *w, struct fwnode_handle *node,
			      const char *name, u32 *list, int most)
{
	int count = hv5812_read_channels(w, node, name, list, most);

	if (!count)
		return hv5812_bad(w, node, name, "is missing");
	return count;
}

static int hv5812_claim(struct hv5812_wiring *w, struct fwnode_handle *node, const char *name,
			struct hv5812_frame *taken, u32 channel)
{
	if (__test_and_set_bit(channel, taken->bits))
		return hv5812_bad(w, node, name, "repeats channel %u", channel);
	return 0;
}

/* Returns the number of channels, which the display owns from now on. */
static int hv5812_claim_list(struct hv5812_wiring *w, struct fwnode_handle *node, const char *name,
			     u32 *list, int most)
{
	int count = hv5812_read_channels(w, node, name, list, most);

	for (int i = 0; i < count; i++)
		if (hv5812_claim(w, node, name, &w->display, list[i]))
			return -EINVAL;
	return count;
}

static int hv5812_find_grid(const struct hv5812_wiring *w, u32 channel)
{
	const u8 *grid = memchr(w->grids, channel, w->num_grids);

	return grid ? grid - w->grids : -ENOENT;
}

/* Returns the slot of the grid on @channel, which may be a new one. */
static int hv5812_add_grid(struct hv5812_wiring *w, struct fwnode_handle *node, const char *name,
			   u32 channel)
{
	int slot = hv5812_find_grid(w, channel);

	if (slot >= 0)
		return slot;
	if (!bitmap_empty(w->active_low.bits, w->channels))
		return hv5812_bad(w, node, "active-low", "is for displays without grids");
	if (w->num_grids == HV5812_MAX_GRIDS)
		return hv5812_bad(w, node, name, "makes more than %d grids", HV5812_MAX_GRIDS);
	if (hv5812_claim(w, node, name, &w->display, channel))
		return -EINVAL;
	w->grids[w->num_grids] = channel;
	return w->num_grids++;
}

/* Sets the number of digits and their grids. */
static int hv5812_wire_grids(struct hv5812_wiring *w, struct fwnode_handle *node,
			     unsigned int banks)
{
	u32 grids[HV5812_MAX_DIGITS];
	int count;

	count = hv5812_read_channels(w, node, "microchip,grids", grids, ARRAY_SIZE(grids));
	if (count < 0)
		return count;
	w->num_digits = count ?: banks;

	for (int i = 0; i < count; i++) {
		int slot = hv5812_add_grid(w, node, "microchip,grids", grids[i]);

		if (slot < 0)
			return slot;
		w->digits[i].grid = slot;
	}
	return 0;
}

static int hv5812_wire_digits(struct hv5812_wiring *w, struct fwnode_handle *node,
			      const u32 *segments, const u32 *points, unsigned int banks)
{
	u32 banks_on[HV5812_MAX_GRIDS] = { };
	u32 chosen[HV5812_MAX_DIGITS];
	int count;

	count = hv5812_read_list(w, node, "microchip,digit-banks", 0, banks - 1, chosen,
				 ARRAY_SIZE(chosen));
	if (count < 0)
		return count;
	if (count && count != w->num_digits)
		return hv5812_bad(w, node, "microchip,digit-banks",
				  "must have a cell for each digit");

	for (unsigned int i = 0; i < w->num_digits; i++) {
		struct hv5812_digit *digit = &w->digits[i];
		unsigned int bank = count ? chosen[i] : hweight32(banks_on[digit->grid]);

		if (bank >= banks)
			return hv5812_bad(w, node, "microchip,grids",
					  "repeats channel %u with no further bank of segments for it",
					  w->grids[digit->grid]);
		if (banks_on[digit->grid] & BIT(bank))
			return hv5812_bad(w, node, "microchip,digit-banks",
					  "repeats bank %u on one grid", bank);
		banks_on[digit->grid] |= BIT(bank);
		for (unsigned int s = 0; s < w->segments; s++)
			digit->channels[s] = segments[bank * w->segments + s];
		digit->channels[w->segments] = points[bank];
	}
	return 0;
}

static bool hv5812_has_only_icons(struct fwnode_handle *node)
{
	struct fwnode_handle *icon = fwnode_get_next_available_child_node(node, NULL);

	fwnode_handle_put(icon);
	return icon && !fwnode_property_present(node, "microchip,segments") &&
	       !fwnode_property_present(node, "microchip,grids");
}

int hv5812_wire_display(struct hv5812_wiring *w, struct fwnode_handle *node)
{
	u32 segments[HV5812_MAX_CHANNELS], points[HV5812_MAX_CHANNELS / 7] = { };
	int count, banks, ret;

	w->has_display = true;
	w->segments = 7;
	ret = hv5812_read_u32(w, node, "microchip,segments-per-digit", 7, 16, &w->segments);
	if (ret)
		return ret;
	if (w->segments % 7 && w->segments != HV5812_NUMERALS && w->segments != 16)
		return hv5812_bad(w, node, "microchip,segments-per-digit",
				  "must be 7, 10, 14 or 16");
	if (hv5812_has_only_icons(node))
		return 0;

	count = hv5812_claim_list(w, node, "microchip,segments", segments, ARRAY_SIZE(segments));
	if (count < 0)
		return count;
	if (!count || count % w->segments)
		return hv5812_bad(w, node, "microchip,segments",
				  "must have %u cells for each bank", w->segments);
	banks = count / w->segments;

	count = hv5812_claim_list(w, node, "microchip,points", points, banks);
	if (count < 0)
		return count;
	if (count && count != banks)
		return hv5812_bad(w, node, "microchip,points", "must have a cell for each bank");
	w->point = count;

	if (fwnode_property_present(node, "active-low"))
		bitmap_or(w->active_low.bits, w->active_low.bits, w->display.bits, w->channels);

	ret = hv5812_wire_grids(w, node, banks);
	if (ret)
		return ret;
	return hv5812_wire_digits(w, node, segments, points, banks);
}

/* Returns the slot of an icon or a colon. Only a static display's colon has no grid. */
static int hv5812_wire_own_grid(struct hv5812_wiring *w, struct fwnode_handle *node, bool colon)
{
	u32 grid;
	int ret;

	if (colon && !w->num_grids && !fwnode_property_present(node, "microchip,grid"))
		return 0;
	ret = hv5812_read_needed(w, node, "microchip,grid", &grid, 1);
	if (ret < 0)
		return ret;
	if (w->num_digits && !w->num_grids)
		return hv5812_bad(w, node, "microchip,grid", "needs a display with grids");
	return hv5812_add_grid(w, node, "microchip,grid", grid);
}

/* A digit gives up what an icon or a colon has under its grid. A colon still shows its point. */
static void hv5812_take_from_digits(struct hv5812_wiring *w, const struct hv5812_icon *icon,
				    bool colon)
{
	for (struct hv5812_digit *d = w->digits; d < w->digits + w->num_digits; d++)
		for (unsigned int s = 0; s < w->segments + (w->point && !colon); s++)
			if (d->grid == icon->grid && test_bit(d->channels[s], icon->anodes.bits))
				d->missing |= BIT(s);
}

/*
 * An icon or a colon is a set of anodes under one grid, and no other has any of them there.
 * Returns 0 for an icon, and a positive number for a colon.
 */
int hv5812_wire_icon(struct hv5812_wiring *w, struct fwnode_handle *node, struct hv5812_icon *icon)
{
	unsigned int old_grids = w->num_grids;
	u32 anodes[HV5812_MAX_ANODES], digit = 0;
	int count, slot, ret;

	ret = hv5812_read_u32(w, node, "microchip,colon-after", 1, w->num_digits, &digit);
	if (ret)
		return ret;
	if (digit && w->colons & BIT(digit - 1))
		return hv5812_bad(w, node, "microchip,colon-after", "repeats digit %u", digit);
	slot = hv5812_wire_own_grid(w, node, digit);
	if (slot < 0)
		return slot;
	count = hv5812_read_needed(w, node, "microchip,segment", anodes, ARRAY_SIZE(anodes));
	if (count < 0)
		return count;

	*icon = (struct hv5812_icon) { .grid = slot };
	for (int i = 0; i < count; i++) {
		int grid = hv5812_find_grid(w, anodes[i]);

		/* An anode on its grid's own channel lights with all under that grid. */
		if (grid >= 0 && grid < old_grids)
			return hv5812_bad(w, node, "microchip,segment", "has %u, which is a grid",
					  anodes[i]);
		if (hv5812_claim(w, node, "microchip,segment", &w->icons[slot], anodes[i]))
			return -EINVAL;
		__set_bit(anodes[i], icon->anodes.bits);
		__set_bit(anodes[i], w->display.bits);
		if (w->num_digits && test_bit(w->digits[0].channels[0], w->active_low.bits))
			__set_bit(anodes[i], w->active_low.bits);
	}
	if (w->num_grids && test_bit(w->grids[slot], icon->anodes.bits))
		bitmap_fill(w->icons[slot].bits, HV5812_MAX_CHANNELS);
	hv5812_take_from_digits(w, icon, digit);
	if (digit) {
		w->digits[digit - 1].colon = *icon;
		w->colons |= BIT(digit - 1);
	}
	return digit;
}

int hv5812_wire_led(struct hv5812_wiring *w, struct fwnode_handle *node, struct hv5812_frame *taken,
		    u32 *channel)
{
	int ret;

	ret = hv5812_read_needed(w, node, "reg", channel, 1);
	if (ret < 0)
		return ret;
	if (fwnode_property_present(node, "active-low"))
		__set_bit(*channel, w->active_low.bits);
	return hv5812_claim(w, node, "reg", taken, *channel);
}
