/* SPDX-License-Identifier: GPL-2.0 */
/* From a message to the segments of each cell. No I/O, so host tests run it too. */
#ifndef HV5812_TEXT_H
#define HV5812_TEXT_H

#include <linux/map_to_14segment.h>
#include <linux/map_to_7segment.h>
#include <linux/types.h>

/* A cell has a bit for each segment, as in the kernel's maps, and the point above those. */
struct hv5812_font {
	unsigned int segments;	/* 7 or 14 */
	bool point;
	union {
		struct seg7_conversion_map seg7;
		struct seg14_conversion_map seg14;
	} map;
};

void hv5812_font_init(struct hv5812_font *font, unsigned int segments, bool point);
size_t hv5812_text_layout(struct hv5812_font *font, const char *text, size_t len, u16 *cells);
void hv5812_text_window(const u16 *cells, size_t count, size_t first, u16 *digits, size_t width);

#endif
