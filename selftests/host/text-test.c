// SPDX-License-Identifier: GPL-2.0
/* The layout of messages. Cells are written in hex, with segment a as bit 0. */
#include "../../drivers/auxdisplay/text/hv5812-text.h"
#include "harness.h"

static const char *on(struct hv5812_line line, const char *text, size_t first)
{
	size_t count = strlen(text);
	u32 *cells = malloc((count > line.width ? count : line.width) * sizeof(*cells)), digits[32];
	u8 *plain = malloc(count + !count);
	static char out[200];
	int len = 0;

	hv5812_font_init(&line.font, line.font.segments ?: 7);
	count = hv5812_text_layout(&line, plain, hv5812_plain(text, count, plain), cells);
	hv5812_text_window(&line, cells, count, first, digits);
	for (size_t i = 0; i < line.width; i++)
		len += sprintf(out + len, "%s%02x", i ? " " : "", digits[i]);
	free(cells);
	free(plain);
	return out;
}

static const char *shown(int segments, bool point, const char *text, size_t width, size_t first)
{
	return on((struct hv5812_line) { { segments }, width, point }, text, first);
}

static const struct hv5812_line clock_tube = { .width = 4, .colons = BIT(1) };

TEST(point_joins_the_digit_before_it)
{
	EXPECT_STREQ("06 db 4f 66", shown(7, true, "12.34", 4, 0));
}

TEST(point_takes_a_cell_where_none_is_wired)
{
	EXPECT_STREQ("06 5b 10 4f", shown(7, false, "12.3", 4, 0));
}

/* A Nixie's cell has the bit of its numeral. */
TEST(separators_are_left_out_where_that_makes_the_text_fit)
{
	EXPECT_STREQ("02 04 08 10 20 01", shown(10, false, "12:34:50", 6, 0));
	EXPECT_STREQ("02 04 08 10 20 01", shown(10, false, "12.34-50", 6, 0));
	EXPECT_STREQ("02 04 00 08 10 00", shown(10, false, "12:34", 6, 0));
	EXPECT_STREQ("04 00 08 10", shown(10, false, "12:34:50", 4, 1));
	EXPECT_STREQ("06 5b 4f 66", shown(7, false, "12:34", 4, 0));
	/* 12.34 is not 1234. */
	EXPECT_STREQ("06 5b 10 4f", shown(7, false, "12.34", 4, 0));
}

TEST(comma_is_a_point_only_between_two_numerals)
{
	EXPECT_STREQ("86 5b 00 00", shown(7, true, "1,2", 4, 0));
	EXPECT_STREQ("06 10 77 00", shown(7, true, "1,A", 4, 0));
	EXPECT_STREQ("06 10 00 5b", shown(7, true, "1, 2", 4, 0));
	EXPECT_STREQ("77 10 5b 00", shown(7, true, "A,2", 4, 0));
	EXPECT_STREQ("06 10 00 00", shown(7, true, "1,", 4, 0));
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
	EXPECT_STREQ("00 00 00 06", shown(7, true, "Ж€😀1", 4, 0));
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

TEST(wired_colon_takes_no_cell)
{
	EXPECT_STREQ("06 15b 4f 66", on(clock_tube, "12:34", 0));
	EXPECT_STREQ("06 5b 4f 66", on(clock_tube, "12 34", 0));
	EXPECT_STREQ("06 5b 00 4f", on(clock_tube, "12 3", 0));
}

TEST(text_moves_to_meet_a_wired_colon)
{
	EXPECT_STREQ("00 16f 3f 6d", on(clock_tube, "9:05", 0));
}

TEST(scrolling_colon_lights_as_it_passes)
{
	EXPECT_STREQ("5b 4f 66 6d", on(clock_tube, "12:34:56", 1));
	EXPECT_STREQ("4f 166 6d 7d", on(clock_tube, "12:34:56", 2));
}

TEST(unwired_colon_is_a_point_only_to_save_scrolling)
{
	EXPECT_STREQ("06 db 4f 66", shown(7, true, "12:34", 4, 0));
	EXPECT_STREQ("06 5b 48 4f 66", shown(7, true, "12:34", 5, 0));
	EXPECT_STREQ("06 5b 48 4f", shown(7, true, "12:345", 4, 0));
	EXPECT_STREQ("06 5b 4f 66", shown(7, false, "12:34", 4, 0));
}

TEST(second_colon_is_a_point_beside_a_wired_one)
{
	struct hv5812_line line = { .width = 6, .point = true, .colons = BIT(1) };

	EXPECT_STREQ("06 15b 4f e6 6d 7d", on(line, "12:34:56", 0));
}

TEST(alignment)
{
	struct hv5812_line line = { .width = 5, .point = true, .align = HV5812_RIGHT };

	EXPECT_STREQ("00 00 00 86 07", on(line, "1.7", 0));
	EXPECT_STREQ("00 00 00 80 07", on(line, ".7", 0));
	line.align = HV5812_CENTER;
	EXPECT_STREQ("00 06 07 00 00", on(line, "17", 0));
}

TEST(text_as_typed_shows_as_its_plain_twin)
{
	static const char * const twins[][2] = {
		{ "\ufeff12", "12" }, { "1\u00a02\u202f3", "1 2 3" },
		{ "\u22125\u2013\u2014", "-5--" },
		{ "3,14", "3.14" }, { "20ºC", "20°C" }, { "20℃", "20°C" },
		{ "Ångström", "Angstrom" },
		{ "Łódź", "Lodz" }, { "e\u0301ß", "ess" }, { "１２", "12" },
		{ "ÀÿĀžſ", "AyAzs" },
	};
	char typed[200];

	for (size_t i = 0; i < ARRAY_SIZE(twins); i++) {
		snprintf(typed, sizeof(typed), "%s", shown(14, true, twins[i][0], 9, 0));
		EXPECT_STREQ(shown(14, true, twins[i][1], 9, 0), typed);
	}
}

TEST(comma_in_a_sentence_stays_a_comma)
{
	EXPECT_STREQ("77 10 7f", shown(7, true, "A,B", 3, 0));
}

TEST(no_character_has_more_cells_than_bytes)
{
	for (u32 code = 0x80; code < 0x10000; code++) {
		char two[] = { 0xc0 | code >> 6, 0x80 | (code & 0x3f) };
		char three[] = { 0xe0 | code >> 12, 0x80 | (code >> 6 & 0x3f), two[1] };
		u8 plain[8];

		if (code < 0x800)
			ASSERT_GE(2, hv5812_plain(two, 2, plain));
		ASSERT_GE(3, hv5812_plain(three, 3, plain));
	}
}

TEST(nixie_lights_one_cathode)
{
	EXPECT_STREQ("01 200 00", shown(HV5812_NUMERALS, false, "09A", 3, 0));
}

TEST_HARNESS_MAIN
