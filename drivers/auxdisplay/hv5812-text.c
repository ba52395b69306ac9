// SPDX-License-Identifier: GPL-2.0
#include <linux/bits.h>

#include "hv5812-text.h"

/* a, b, f and the middle bar, which has two halves on 14 segments */
#define DEGREE_SEG7	0x63
#define DEGREE_SEG14	0xe3

void hv5812_font_init(struct hv5812_font *font, unsigned int segments, bool point)
{
	static const SEG7_DEFAULT_MAP(seg7);
	static const SEG14_DEFAULT_MAP(seg14);

	font->segments = segments;
	font->point = point;
	if (segments == 7)
		font->map.seg7 = seg7;
	else
		font->map.seg14 = seg14;
}

/* The bytes in the character at @text. A broken sequence ends where it breaks. */
static size_t hv5812_char_length(const u8 *text, size_t len)
{
	size_t most = text[0] < 0xc0 ? 1 : text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
	size_t n = 1;

	while (n < most && n < len && (text[n] & 0xc0) == 0x80)
		n++;
	return n;
}

static u16 hv5812_glyph(struct hv5812_font *font, const u8 *text, size_t len)
{
	int glyph;

	if (len == 2 && text[0] == 0xc2 && text[1] == 0xb0)
		return font->segments == 7 ? DEGREE_SEG7 : DEGREE_SEG14;

	glyph = font->segments == 7 ? map_to_seg7(&font->map.seg7, text[0]) :
				      map_to_seg14(&font->map.seg14, text[0]);
	return glyph < 0 ? 0 : glyph & (BIT(font->segments) - 1);
}

/* Returns the number of cells, which is at most @len. */
size_t hv5812_text_layout(struct hv5812_font *font, const char *text, size_t len, u16 *cells)
{
	const u8 *bytes = (const u8 *)text;
	u16 point = BIT(font->segments);
	size_t count = 0;

	for (size_t i = 0, n; i < len; i += n) {
		n = hv5812_char_length(bytes + i, len - i);
		if (bytes[i] != '.' || !font->point)
			cells[count++] = hv5812_glyph(font, bytes + i, n);
		else if (count && !(cells[count - 1] & point))
			cells[count - 1] |= point;
		else
			cells[count++] = point;
	}
	return count;
}

/* Text that fits is padded on the right. Longer text is a ring, shown from @first. */
void hv5812_text_window(const u16 *cells, size_t count, size_t first, u16 *digits, size_t width)
{
	for (size_t i = 0; i < width; i++) {
		if (count > width)
			digits[i] = cells[(first + i) % count];
		else
			digits[i] = i < count ? cells[i] : 0;
	}
}
