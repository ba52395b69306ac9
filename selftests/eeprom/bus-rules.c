// SPDX-License-Identifier: GPL-2.0
/* The data sheets' bus rules, as a host sees them through i2c-dev. Overwrites the array. */
#include <fcntl.h>
#include <poll.h>
#include <time.h>

#include "chip.h"
#include "../host/harness.h"

#define LONG_CYCLE_US 5000000

static const uint8_t data[40] = "The quick brown fox jumps over a lazy do";

/* The harness keeps its cases to one file, so this one joins ours. */
#include "protect-rules.h"

TEST(first_byte_sets_the_pointer)
{
	chip_reset();
	ASSERT_EQ(0, TRANSFER(WRITE(0x50, 0x23)));
	EXPECT_EQ(image[0x23], host_current(0x50));
}

TEST(every_word_address_reads_its_byte_with_bit_7_ignored_on_small_parts)
{
	uint8_t got[2];

	chip_reset();
	for (int offset = 0; offset < 256; offset++) {
		ASSERT_EQ(0, host_read(offset, got, 2));
		ASSERT_EQ(image[offset % part.size], got[0]);
		ASSERT_EQ(image[(offset + 1) % part.size], got[1]);
	}
}

TEST(reads_cross_pages_and_blocks_and_wrap_at_the_end)
{
	static const int lengths[] = { 1, 32, 128, 256, 520 };
	uint8_t got[520];

	chip_reset();
	for (unsigned int n = 0; n < ARRAY_SIZE(lengths); n++) {
		ASSERT_EQ(0, host_read(0x65, got, lengths[n]));
		for (int i = 0; i < lengths[n]; i++)
			ASSERT_EQ(image[(0x65 + i) % part.size], got[i]);
	}
}

TEST(pointer_rests_after_the_last_byte_received_and_survives_stop)
{
	uint8_t got[5];

	chip_reset();
	for (int len = 1; len <= 5; len++) {
		ASSERT_EQ(0, host_read(0x10, got, len));
		ASSERT_EQ(image[0x10 + len], host_current(0x50));
		ASSERT_EQ(0, TRANSFER(READ(0x50, got, 3)));
		ASSERT_EQ(0, memcmp(got, &image[0x11 + len], 3));
		ASSERT_EQ(image[0x14 + len], host_current(0x50));
	}
}

TEST(read_goes_on_across_a_repeated_start)
{
	uint8_t got[5];

	chip_reset();
	ASSERT_EQ(0, TRANSFER(WRITE(0x50, 0x40), READ(0x50, got, 2), READ(0x50, got + 2, 3)));
	EXPECT_EQ(0, memcmp(got, &image[0x40], 5));
}

TEST(stop_commits_and_bytes_not_sent_keep_their_value)
{
	chip_reset();
	ASSERT_EQ(0, host_write(0x21, data, 3));
	ASSERT_EQ(0, host_write(0x43, data + 3, 1));
	memcpy(&image[0x21], data, 3);
	image[0x43] = data[3];
	EXPECT_TRUE(chip_holds(image));
}

TEST(long_write_wraps_in_its_page_and_the_last_bytes_win)
{
	chip_reset();
	ASSERT_EQ(0, host_write(0x35, data, sizeof(data)));
	for (unsigned int i = 0; i < sizeof(data); i++)
		image[0x30 + (5 + i) % part.page] = data[i];
	EXPECT_TRUE(chip_holds(image));
}

TEST(pointer_wraps_in_the_page_after_a_write)
{
	chip_reset();
	ASSERT_EQ(0, host_write(0x20 + part.page - 2, data, 2));
	EXPECT_EQ(image[0x20], host_current(0x50));
}

TEST(repeated_start_discards_the_page)
{
	uint8_t got;

	chip_reset();
	if (chip_says("dialect", "-stop"))
		SKIP(return, "this controller cannot tell a repeated START from STOP");
	ASSERT_EQ(0, TRANSFER(WRITE(0x50, 0x10, 1, 2), READ(0x50, &got, 1)));
	EXPECT_TRUE(chip_holds(image));
	ASSERT_EQ(0, TRANSFER(WRITE(0x50, 0x10, 1, 2), WRITE(0x50, 0x20, 3)));
	image[0x20] = 3;
	EXPECT_TRUE(chip_holds(image));
}

TEST(word_address_alone_starts_no_cycle)
{
	chip_reset();
	chip_set("write_cycle_us", LONG_CYCLE_US);
	ASSERT_EQ(0, TRANSFER(WRITE(0x50, 0x10)));
	EXPECT_EQ(0, host_write(0x10, data, 1));
}

TEST(write_cycle_refuses_writes_until_it_is_over)
{
	struct timespec from, to;
	int tries = 0;

	chip_reset();
	if (chip_set("write_cycle_us", 100000) == EOPNOTSUPP)
		SKIP(return, "this controller cannot refuse a byte");
	clock_gettime(CLOCK_MONOTONIC, &from);
	ASSERT_EQ(0, host_write(0x10, data, 1));
	while (host_write(0x20, data + 1, 1) && ++tries < 200)
		usleep(20000);
	clock_gettime(CLOCK_MONOTONIC, &to);

	EXPECT_LE(100, (to.tv_sec - from.tv_sec) * 1000 + (to.tv_nsec - from.tv_nsec) / 1000000);
	image[0x10] = data[0];
	image[0x20] = data[1];
	EXPECT_TRUE(chip_holds(image));
}

TEST(write_cycle_refuses_the_address_itself)
{
	chip_reset();
	if (chip_get("missed_starts") < 0 && !part.one_address)
		SKIP(return, "no i2c-slave backend can refuse its address");
	ASSERT_EQ(0, chip_set("write_cycle_us", LONG_CYCLE_US));
	ASSERT_EQ(0, host_write(0x10, data, 1));
	EXPECT_GT(0, host_current(0x50));
	EXPECT_NE(0, transfer(&(struct i2c_msg) { .addr = 0x50 }, 1));
}

TEST(acknowledged_write_is_never_lost_and_refused_write_never_lands)
{
	chip_reset();
	chip_set("write_cycle_us", 5000);
	for (int offset = 0; offset < 0x7c; offset += 4) {
		if (!host_write(offset, data + offset / 4, 2))
			memcpy(&image[offset], data + offset / 4, 2);
		usleep(offset % 16 * 300);
	}
	EXPECT_EQ(data[0], image[0]);
	EXPECT_TRUE(chip_holds(image));
}

TEST(answers_its_own_addresses_and_no_other)
{
	static const int others[] = { 0x37, 0x3a, 0x4f, 0x58, 0x28, 0x70 };

	chip_reset();
	for (int address = 0x50; address <= 0x57; address++)
		EXPECT_EQ(address == 0x50 || part.aliases, !TRANSFER(WRITE(address, 0)));
	EXPECT_EQ(part.segments, !TRANSFER(WRITE(0x30, 0)));
	for (unsigned int i = 0; i < ARRAY_SIZE(others); i++)
		EXPECT_NE(0, TRANSFER(WRITE(others[i], 0)));
}

TEST(addresses_share_one_array_and_bit_0_picks_the_mcu_block)
{
	chip_reset();
	for (int n = 0; n < (part.aliases ? 8 : 1); n++) {
		int offset = (part.mcu ? n % 2 * 256 : 0) + 0x10 + n;
		uint8_t got;

		ASSERT_EQ(0, TRANSFER(WRITE(0x50 + n, offset, data[n])));
		image[offset] = data[n];
		ASSERT_EQ(0, TRANSFER(WRITE(0x50 + n, offset), READ(0x50 + n, &got, 1)));
		EXPECT_EQ(data[n], got);
	}
	EXPECT_TRUE(chip_holds(image));
}

TEST(current_address_read_ignores_the_block_bit)
{
	int other;

	chip_reset();
	if (getenv("PREFETCH"))
		SKIP(return, "this controller keeps bytes that it has fetched");
	other = part.aliases ? 0x51 : 0x50;
	ASSERT_EQ(0, TRANSFER(WRITE(other, 0x44)));
	EXPECT_EQ(image[(part.mcu && part.aliases) * 256 + 0x44], host_current(0x50));
	EXPECT_EQ(image[(part.mcu && part.aliases) * 256 + 0x45], host_current(other));
	ASSERT_EQ(0, TRANSFER(WRITE(0x50, 0x44)));
	EXPECT_EQ(image[0x44], host_current(other));
}

TEST(segment_pointer_lasts_until_stop_on_eddc_alone)
{
	uint8_t got[4];
	int error;

	chip_reset();
	if (part.segments)
		ASSERT_EQ(0, chip_put("eeprom", image, 512));
	error = TRANSFER(WRITE(0x30, 1), WRITE(0x50, 0x80), READ(0x50, got, 4));
	ASSERT_EQ(part.segments, !error);
	if (part.segments)
		EXPECT_EQ(0, memcmp(got, &image[0x180], 4));
	ASSERT_EQ(0, host_read(0x10, got, 4));
	EXPECT_EQ(0, memcmp(got, &image[0x10], 4));
}

TEST(write_past_an_eddc_image_lands_nowhere)
{
	long blocked;

	chip_reset();
	/* Every other part has all the bytes that it can address. */
	if (!chip_says("part", "eddc")) {
		EXPECT_EQ(part.size, chip_get("max_size"));
		return;
	}
	part.size = 128;
	ASSERT_EQ(0, chip_put("eeprom", image, part.size));
	blocked = chip_get("writes_blocked");
	ASSERT_EQ(0, TRANSFER(WRITE(0x50, 0x80, 2, 3)));
	if (part.segments)
		ASSERT_EQ(0, TRANSFER(WRITE(0x30, 5), WRITE(0x50, 0, 2, 3)));
	EXPECT_TRUE(chip_holds(image));
	EXPECT_EQ(blocked + 1 + part.segments, chip_get("writes_blocked"));
}

TEST(power_cycle_resets_mode_pointer_and_cycle_but_keeps_the_array)
{
	chip_reset();
	chip_set("write_cycle_us", LONG_CYCLE_US);
	ASSERT_EQ(0, host_write(0x30, data, 1));
	EXPECT_TRUE(chip_says("mode", "bidirectional"));
	ASSERT_EQ(0, chip_set("power_cycle", 1));
	EXPECT_TRUE(chip_says("mode", part.ddc1 ? "transmit-only" : "bidirectional"));
	EXPECT_EQ(image[0], host_current(0x50));
	image[0x30] = data[0];
	EXPECT_TRUE(chip_holds(image));
}

TEST(stored_write_wakes_poll)
{
	struct pollfd wait = { .events = POLLPRI };
	char text[32] = { };
	long before;

	chip_reset();
	wait.fd = chip_open("writes", O_RDONLY);
	ASSERT_LT(0, read(wait.fd, text, sizeof(text) - 1));
	before = atol(text);
	ASSERT_EQ(0, host_write(0, data, 4));
	EXPECT_EQ(1, poll(&wait, 1, 10000));
	EXPECT_EQ(before + 1, chip_get("writes"));
}

TEST(read_is_counted_and_wakes_poll)
{
	struct pollfd wait = { .events = POLLPRI };
	char text[32] = { };
	uint8_t got[3];

	chip_reset();
	wait.fd = chip_open("reads", O_RDONLY);
	ASSERT_LT(0, read(wait.fd, text, sizeof(text) - 1));
	ASSERT_EQ(0, host_write(0, data, 1));
	ASSERT_EQ(0, host_read(0, got, sizeof(got)));
	EXPECT_EQ(1, poll(&wait, 1, 10000));
	EXPECT_EQ(atol(text) + 1, chip_get("reads"));
}

TEST_HARNESS_MAIN
