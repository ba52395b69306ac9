/* SPDX-License-Identifier: GPL-2.0 */
/* Which channel goes where. None of it changes after the probe. */
#ifndef HV5812_WIRING_H
#define HV5812_WIRING_H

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

/* A static display has digits, one slot and no grids. */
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

void hv5812_put_node(void *node);
int hv5812_read_list(const struct hv5812_wiring *w, const struct fwnode_handle *node,
		     const char *name, u32 min, u32 max, u32 *list, int most);
int hv5812_read_u32(const struct hv5812_wiring *w, const struct fwnode_handle *node,
		    const char *name, u32 min, u32 max, u32 *value);
int hv5812_wire_display(struct hv5812_wiring *w, struct fwnode_handle *node);
int hv5812_wire_icon(struct hv5812_wiring *w, struct fwnode_handle *node, struct hv5812_icon *icon);
int hv5812_wire_led(struct hv5812_wiring *w, struct fwnode_handle *node, struct hv5812_frame *taken,
		    u32 *channel);

#endif
