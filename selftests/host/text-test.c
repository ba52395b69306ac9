// SPDX-License-Identifier: GPL-2.0
/* The layout of messages. Cells are written in hex, with segment a as bit 0. */
#include "../../drivers/auxdisplay/hv5812-text.h"
#include "kselftest_harness.h"

static const char *shown(int segments, bool point, const char *text, size_t width, size_t first)
{
	u16 *cells = malloc(strlen(text) * sizeof(*cells) + 1), digits[16];
	static char out[100];
	struct hv5812_font font;
	size_t count;
	int len = 0;

	hv5812_font_init(&font, segments, point);
	count = hv5812_text_layout(&font, text, strlen(text), cells);
	hv5812_text_window(cells, count, first, digits, width);
	for (size_t i = 0; i < width; i++)
		len += sprintf(out + len, "%s%02x", i ? " " : "", digits[i]);
	free(cells);
	return out;
}

TEST(point_joins_the_digit_before_it)
{
	EXPECT_STREQ("06 db 4f 66", shown(7, true, "12.34", 4, 0));
}

TEST(point_takes_a_cell_where_none_is_wired)
{
	EXPECT_STREQ("06 5b 10 4f", shown(7, false, "12.3", 4, 0));
}

TEST(leading_and_repeated_points_take_cells)
{
	EXPECT_STREQ("80 86 80 80", shown(7, true, ".1...", 4, 0));
}

TEST(short_text_is_padded_on_the_right)
{
	EXPECT_STREQ("07 00 00", shown(7, true, "7", 3, 0));
}

TEST(empty_text_is_blank)
{
	EXPECT_STREQ("00 00", shown(7, true, "", 2, 0));
}

TEST(text_that_fits_does_not_scroll)
{
	EXPECT_STREQ("06 5b", shown(7, true, "12", 2, 1));
}

TEST(long_text_is_a_ring)
{
	EXPECT_STREQ("4f 06", shown(7, true, "123", 2, 2));
}

TEST(utf8_character_is_one_blank_cell)
{
	EXPECT_STREQ("00 00 00 06", shown(7, true, "é€😀1", 4, 0));
}

TEST(degree_sign_is_one_cell)
{
	EXPECT_STREQ("5b 63 39", shown(7, true, "2°C", 3, 0));
}

TEST(broken_utf8_swallows_no_neighbour)
{
	EXPECT_STREQ("00 06 00 00", shown(7, true, "\xe2\x31\x80\xf0", 4, 0));
}

TEST(control_character_is_blank)
{
	EXPECT_STREQ("00 06", shown(7, true, "\x01\x31", 2, 0));
}

TEST(fourteen_segments_have_the_point_above_them)
{
	EXPECT_STREQ("40ff e3", shown(14, true, "8.°", 2, 0));
}

TEST_HARNESS_MAIN
