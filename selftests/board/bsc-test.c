// SPDX-License-Identifier: GPL-2.0
/* The BSC's register model against what was seen on silicon, and the front end on that model. */
#include "../eeprom/chip.h"
#include "../eeprom/edid-host.h"
#include "../eeprom/wave.h"
#include "../sim/i2c/bsc.h"
#include "board.h"
#include "../host/harness.h"

enum { DR = 0x00, RSR = 0x04, SLV = 0x08, CR = 0x0c, FR = 0x10 };

static struct bsc_block running_block(int queued)
{
	struct bsc_block b = { };

	bsc_write(&b, SLV, 0x50);
	bsc_write(&b, CR, 0x305);
	for (int i = 1; i <= queued; i++)
		bsc_write(&b, DR, i);
	return b;
}

/* Nine clock pulses. Returns their bits as they were on the wire. */
static int clock_byte(struct bsc_block *b, int bits)
{
	int seen = 0;

	for (int bit = 8; bit >= 0; bit--) {
		bsc_edge(b, true, false, true);
		seen = seen << 1 | (bits >> bit & !b->pulls_sda);
		bsc_edge(b, true, true, seen & 1);
	}
	return seen;
}

/* Returns the last of the bytes. */
static int read_bytes(struct bsc_block *b, int count)
{
	int byte = -1;

	bsc_edge(b, false, true, false);
	if (clock_byte(b, 0xa1 << 1 | 1) & 1)
		return -1;
	while (count--)
		byte = clock_byte(b, 0x1fe | !count) >> 1;
	bsc_edge(b, false, true, true);
	return byte;
}

TEST(model_shows_the_flags_that_a_pi_4_did)
{
	struct bsc_block b = running_block(0);

	EXPECT_EQ(0x12, bsc_read(&b, FR));
	b = running_block(4);
	EXPECT_EQ(0x00c2, bsc_read(&b, FR));
	b = running_block(5);
	EXPECT_EQ(0x0102, bsc_read(&b, FR));
	EXPECT_EQ(5, read_bytes(&b, 5));
}

TEST(model_holds_17_bytes_keeps_them_over_stop_and_then_sends_zeros)
{
	struct bsc_block b = running_block(20);

	EXPECT_EQ(3, read_bytes(&b, 3));
	EXPECT_EQ(17 - 3 - 1, bsc_read(&b, FR) >> 6 & 31);
	EXPECT_EQ(17, read_bytes(&b, 14));
	EXPECT_EQ(0, bsc_read(&b, RSR));
	EXPECT_EQ(0, read_bytes(&b, 1));
	EXPECT_EQ(2, bsc_read(&b, RSR));
}

TEST(model_drops_a_byte_for_each_off_and_on_of_txe_and_none_for_brk)
{
	struct bsc_block b = running_block(5);

	bsc_write(&b, CR, 0x385);
	bsc_write(&b, CR, 0x205);
	bsc_write(&b, CR, 0x305);
	EXPECT_EQ(2, read_bytes(&b, 1));
}

static struct edid_trial try(unsigned int options, unsigned int late_ns, struct edid_trial t)
{
	struct board_setup s = { profiles, .conditions = COND_ALL, DDC_EDDC, .bsc = true, options,
				 late_ns };

	board_boot(&s);
	t.idle_us = 110000;
	run_edid_trial(&t);
	return t;
}

TEST(edids_are_right_under_each_setting_of_the_unknowns)
{
	for (unsigned int options = 0; options < BSC_NO_RESTART; options++) {
		for (enum edid_habit habit = BLOCKS; habit <= PROBE_FIRST; habit++) {
			struct edid_trial t = { 100000, 2, 50, .before = ANYTHING, habit };

			t = try(options, 0, t);
			EXPECT_LE(48, t.first_try);
			EXPECT_EQ(50, t.in_five_tries);
			EXPECT_EQ(0, t.longest_stretch_ns);
		}
		EXPECT_LE(49, try(options, 0, (struct edid_trial) { 400000, 2, 50 }).first_try);
	}
}

TEST(single_bytes_in_order_are_right)
{
	struct edid_trial t = { 100000, 1, 50, .habit = SINGLE_BYTES };

	EXPECT_LE(47, try(0, 0, t).first_try);
}

TEST(late_look_is_counted_and_the_next_try_is_right_without_a_race)
{
	struct edid_trial t = try(0, 2000000, (struct edid_trial) { 400000, 2, 50 });

	EXPECT_EQ(0, t.first_try);
	EXPECT_EQ(0, t.uncounted);
	EXPECT_LE(50, bsc_lost_transfers());
	EXPECT_EQ(50, t.in_five_tries + t.good_checksum);
}

TEST(offset_that_is_found_after_sending_began_is_counted)
{
	struct edid_trial t = { 100000, 2, 200, .habit = SECOND_BLOCK };

	t = try(0, 0, t);
	EXPECT_LT(110, t.first_try);
	EXPECT_GT(180, t.first_try);
	EXPECT_EQ(0, t.uncounted);
}

TEST_HARNESS_MAIN
