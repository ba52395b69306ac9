// SPDX-License-Identifier: GPL-2.0
/* The driver's model and edge decoder, against the reference and against real silicon. */
#include "../../drivers/eeprom/chip/ddc-model.h"
#include "capture.h"
#include "exercise.h"
#include "harness.h"

static uint8_t *seeded(unsigned int seed, size_t len)
{
	static uint8_t data[1 << 16];

	srand(seed);
	for (size_t i = 0; i < len; i++)
		data[i] = rand() >> 8;
	return data;
}

TEST(random_transactions_match_the_reference)
{
	int stored = 0;

	for (int seed = 0; seed < 500; seed++)
		stored += exercise_against_reference(seeded(seed, 4096), 4096, false);
	EXPECT_LT(5000, stored);
}

TEST(random_transactions_match_the_reference_edge_by_edge)
{
	int stored = 0;

	for (int seed = 500; seed < 800; seed++)
		stored += exercise_against_reference(seeded(seed, 4096), 4096, true);
	EXPECT_LT(3000, stored);
}

TEST(a_million_random_edges_change_nothing_and_the_next_read_works)
{
	for (int seed = 0; seed < 1000; seed++)
		exercise_with_noise(seeded(seed, 1000), 1000);
}

/* Returns the level of SDA after each pulse, the last in bit 0. */
static int vclk_pulses(struct ddc_model *m, int count)
{
	int levels = 0;

	while (count--) {
		ddc_model_ddc1_clock(m);
		levels = levels << 1 | !m->ddc1_low;
	}
	return levels;
}

TEST(ddc1_synchronises_and_then_repeats_the_array)
{
	struct ddc_model m;
	u8 *array = seeded(1, 128);

	ddc_model_init(&m, &ddc_parts[DDC_24LC21], array);
	ASSERT_EQ(0x1ff, vclk_pulses(&m, 9));
	for (int i = 0; i < 300; i++)
		ASSERT_EQ(array[i % 128] << 1 | 1, vclk_pulses(&m, 9));
}

TEST(ddc1_returns_after_128_idle_pulses_unless_the_chip_was_addressed)
{
	struct ddc_model m;
	u8 array[128] = { 0x5a };

	ddc_model_init(&m, &ddc_parts[DDC_24LCS21A], array);
	for (int pulses = 126; pulses <= 128; pulses++) {
		ddc_model_scl_fell(&m);
		ASSERT_EQ(DDC_TRANSITION, m.mode);
		for (int i = 0; i < pulses; i++)
			ASSERT_EQ(1, vclk_pulses(&m, 1));
		ASSERT_EQ(pulses == 128, m.mode == DDC_TRANSMIT_ONLY);
	}
	ASSERT_EQ(0x5a << 1 | 1, vclk_pulses(&m, 9));

	ASSERT_TRUE(ddc_model_address(&m, 0x50, false, 0));
	ddc_model_stop(&m, 0);
	for (int i = 0; i < 300; i++)
		ASSERT_EQ(1, vclk_pulses(&m, 1));
}

/* Returns the number of acknowledges and bytes that differ from the capture. */
static int replay(const struct capture *c, u32 write_cycle_us)
{
	struct ddc_model m;
	u8 array[512];
	int wrong = 0;

	memset(array, 0xff, sizeof(array));
	memcpy(array, c->contents, sizeof(c->contents));
	ddc_model_init(&m, &ddc_parts[DDC_24LC41_MCU], array);
	m.write_cycle_us = write_cycle_us;

	for (const struct event *e = c->events; e < c->events + c->count; e++) {
		if (e->kind == START)
			ddc_model_start(&m);
		else if (e->kind == STOP)
			ddc_model_stop(&m, e->ns);
		else if (e->kind == ADDRESS)
			wrong += ddc_model_address(&m, e->byte >> 1, e->byte & 1, e->ns) !=
				 (e->ack && e->ours);
		else if (e->kind == WRITTEN)
			wrong += ddc_model_write(&m, e->byte) != (e->ack && e->ours);
		else if (e->ours)
			wrong += m.phase != DDC_READ || ddc_model_read(&m) != e->byte;
	}
	return wrong;
}

TEST(captures_of_a_24aa025uid_match_on_the_mcu_port_with_their_write_cycle)
{
	static struct capture c;
	int n, too_short = 0, too_long = 0;

	for (n = 0; capture_load(&c, "24aa025uid", n); n++) {
		EXPECT_EQ(0, replay(&c, 3500))
			TH_LOG("%s", c.name);
		too_short += replay(&c, 2900);
		too_long += replay(&c, 4200);
	}
	if (!n)
		SKIP(return, "needs CORPUS");
	EXPECT_LT(0, too_short);
	EXPECT_LT(0, too_long);
}

TEST(read_in_progress_finishes_on_the_image_that_it_began_with)
{
	u8 old[256], new[128];
	struct ddc_model m;

	memset(old, 1, sizeof(old));
	memset(new, 2, sizeof(new));
	ddc_model_init(&m, &ddc_parts[DDC_EDDC], old);
	ddc_model_replace(&m, old, sizeof(old));
	ASSERT_TRUE(ddc_model_address(&m, 0x50, true, 0));
	ddc_model_replace(&m, new, sizeof(new));
	for (int i = 0; i < 200; i++)
		ASSERT_EQ(1, ddc_model_read(&m));
	ASSERT_TRUE(ddc_model_address(&m, 0x50, true, 0));
	EXPECT_EQ(2, ddc_model_read(&m));
}

TEST(write_is_dropped_if_the_image_shrinks_from_under_it)
{
	u8 array[256] = { }, zeros[256] = { };
	struct ddc_model m;

	ddc_model_init(&m, &ddc_parts[DDC_EDDC], array);
	ddc_model_replace(&m, array, 256);
	ASSERT_TRUE(ddc_model_address(&m, 0x50, false, 0));
	ddc_model_write(&m, 0x80);
	ddc_model_write(&m, 1);
	ddc_model_replace(&m, array, 128);
	ddc_model_replace(&m, array, 128);
	ddc_model_stop(&m, 0);
	EXPECT_EQ(DDC_BLOCKED, m.ended.outcome);
	EXPECT_EQ(0, memcmp(array, zeros, sizeof(array)));
}

TEST(read_can_be_looked_ahead_of_and_taken_up_again)
{
	u8 *array = seeded(2, 128), ahead[4];
	struct ddc_place place;
	struct ddc_model m;

	ddc_model_init(&m, &ddc_parts[DDC_24LC21], array);
	ASSERT_TRUE(ddc_model_address(&m, 0x50, true, 0));
	ddc_model_skip(&m, 126);
	ddc_model_peek(&m, ahead, sizeof(ahead));
	EXPECT_EQ(0, memcmp(ahead, array + 126, 2) || memcmp(ahead + 2, array, 2));
	ddc_model_skip(&m, 3);
	place = ddc_model_place(&m);
	ddc_model_stop(&m, 0);
	EXPECT_EQ(129, m.ended.count);
	ddc_model_resume(&m, &place);
	EXPECT_EQ(array[1], ddc_model_read(&m));
	ddc_model_resume(&m, &(struct ddc_place) { DDC_WORD });
	EXPECT_TRUE(ddc_model_write(&m, 0));
}

TEST_HARNESS_MAIN
