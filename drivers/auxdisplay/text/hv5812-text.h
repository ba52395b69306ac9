/* SPDX-License-Identifier: GPL-2.0 */
/* From a message to the segments of each cell. No I/O, so host tests run it too. */
#ifndef HV5812_TEXT_H
#define HV5812_TEXT_H

#include <linux/bits.h>
#include <linux/map_to_14segment.h>
#include <linux/map_to_7segment.h>
#include <linux/types.h>

/* As a number of segments: a Nixie tube, with a cathode for each numeral. */
#define HV5812_NUMERALS	10

/* Plain text is ASCII, and these two. */
#define HV5812_DEGREE	0x80
#define HV5812_UNKNOWN	0x81

/*
 * A cell has a bit for each segment, as in the kernel's maps, then one for the
 * point, and then one for the colon on its right.
 */
struct hv5812_font {
	unsigned int segments;	/* 7, 14, 16 or HV5812_NUMERALS */
	union {
		struct seg7_conversion_map seg7;
		struct seg14_conversion_map wide;	/* for 16 segments too */
	} map;
};

enum hv5812_align { HV5812_LEFT, HV5812_CENTER, HV5812_RIGHT };

/* What a display has to show text with. */
struct hv5812_line {
	struct hv5812_font font;
	unsigned int width;
	bool point;
	u32 colons;	/* bit N: one is wired to the right of digit N */
	enum hv5812_align align;
};

static inline u32 hv5812_point_bit(const struct hv5812_font *font)
{
	return BIT(font->segments);
}

static inline u32 hv5812_colon_bit(const struct hv5812_font *font)
{
	return BIT(font->segments + 1);
}

static inline bool hv5812_between_numerals(const u8 *at)
{
	return at[-1] >= '0' && at[-1] <= '9' && at[1] >= '0' && at[1] <= '9';
}

/* hv5812-plain.c */
size_t hv5812_plain(const char *text, size_t len, u8 *plain);

/* hv5812-font.c */
void hv5812_font_init(struct hv5812_font *font, unsigned int segments);
u32 hv5812_glyph(struct hv5812_font *font, u8 c);

/* hv5812-text.c */
size_t hv5812_text_layout(struct hv5812_line *line, const u8 *plain, size_t len, u32 *cells);
void hv5812_text_window(const struct hv5812_line *line, const u32 *cells, size_t count,
			size_t first, u32 *digits);
bool hv5812_cell_fits(const struct hv5812_line *line, unsigned int digit, u32 cell);

#endif
