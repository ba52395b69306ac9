// SPDX-License-Identifier: GPL-2.0
/* The rules that only the GPIO front end can keep, edge by edge on the simulated wires. */
#include "chip.h"
#include "../host/harness.h"
#include "wave.h"

#define SYNC_CLOCKS 9

static struct wave w;

static void begin(void)
{
	chip_reset();
	/* The driver slows interrupts that take half of the CPU, as a sanitizer kernel's would. */
	w = wave_new(getenv("SLOWNESS") ? 1000 : 10000);
}

#define PLAY() ASSERT_EQ(0, wave_play(&w, NULL, false))

/* Makes the write of one byte, all but its STOP. Returns the mark of the last acknowledge. */
static unsigned int write_byte(uint8_t offset, uint8_t byte)
{
	wave_start(&w);
	wave_send(&w, 0xa0);
	wave_send(&w, offset);
	return wave_send(&w, byte);
}

static bool reads_properly(void)
{
	unsigned int mark;

	wave_clear(&w);
	mark = wave_read(&w, 0x50, 0x11, 2);
	return !wave_play(&w, NULL, false) && wave_byte(&w, mark, 0) == image[0x11] &&
	       wave_byte(&w, mark, 1) == image[0x12];
}

/* Whether these pulses gave DDC1's stream from 00h, or a released SDA if @on is false. */
static bool streams(unsigned int mark, int bytes, bool on)
{
	for (int i = 0; i < bytes; i++)
		if (wave_ddc1_byte(&w, mark, i) != (on ? image[i % 128] << 1 | 1 : 0x1ff))
			return false;
	return true;
}

static void pulse_scl(void)
{
	wave_set(&w, NET_SCL, 0);
	wave_wait(&w, w.half_ns);
	wave_set(&w, NET_SCL, 1);
	wave_wait(&w, w.half_ns);
}

TEST(ddc1_is_silent_for_nine_clocks_then_sends_the_array_and_wraps)
{
	unsigned int sync, mark;

	begin();
	sync = wave_vclk(&w, SYNC_CLOCKS);
	mark = wave_vclk(&w, 130 * 9 + 1);
	PLAY();
	EXPECT_TRUE(streams(sync, 1, false));
	EXPECT_TRUE(streams(mark, 130, part.ddc1));
	EXPECT_TRUE(chip_says("mode", part.ddc1 ? "transmit-only" : "bidirectional"));
}

TEST(falling_scl_releases_sda_at_once_and_ends_ddc1)
{
	unsigned int before, after, mark;

	begin();
	wave_vclk(&w, SYNC_CLOCKS + 1);
	before = wave_set(&w, NET_SCL, 0);
	wave_wait(&w, 20000);
	after = wave_set(&w, NET_SCL, 1);
	mark = wave_vclk(&w, 19);
	PLAY();
	EXPECT_EQ(!part.ddc1, wave_level(&w, before, NET_SDA));
	EXPECT_TRUE(wave_level(&w, after, NET_SDA));
	EXPECT_TRUE(streams(mark, 2, false));
	EXPECT_TRUE(chip_says("mode", part.recovery ? "transition" : "bidirectional"));
}

TEST(idle_pulses_return_to_ddc1_where_there_is_recovery_and_scl_restarts_the_count)
{
	unsigned int quiet, mark;

	begin();
	wave_vclk(&w, 30);
	pulse_scl();
	wave_vclk(&w, 100);
	pulse_scl();
	quiet = wave_vclk(&w, 128);
	mark = wave_vclk(&w, 3 * 9 + 1);
	PLAY();
	EXPECT_TRUE(streams(quiet + 2 * 2, 14, false));
	EXPECT_TRUE(streams(mark, 3, part.recovery));
}

TEST(only_its_own_control_byte_makes_i2c_permanent)
{
	unsigned int mark;

	begin();
	wave_read(&w, 0x37, 0, 1);
	PLAY();
	EXPECT_TRUE(chip_says("mode", part.recovery ? "transition" : "bidirectional"));
	ASSERT_TRUE(reads_properly());
	wave_clear(&w);
	mark = wave_vclk(&w, 20 * 9 + 1);
	PLAY();
	EXPECT_TRUE(streams(mark, 20, false));
	EXPECT_TRUE(chip_says("mode", "bidirectional"));
}

TEST(power_cycle_lets_go_of_sda_and_starts_ddc1_again)
{
	unsigned int mark;

	begin();
	wave_vclk(&w, SYNC_CLOCKS + 2);
	PLAY();
	EXPECT_EQ(!part.ddc1, sim_get("net/1"));
	ASSERT_EQ(0, chip_set("power_cycle", 1));
	EXPECT_EQ(1, sim_get("net/1"));
	wave_clear(&w);
	wave_vclk(&w, SYNC_CLOCKS);
	mark = wave_vclk(&w, 19);
	PLAY();
	EXPECT_TRUE(streams(mark, 2, part.ddc1));
}

TEST(vclk_must_stay_high_throughout_a_write)
{
	begin();
	write_byte(0x10, 0x55);
	wave_vclk(&w, 1);
	wave_send(&w, 0x66);
	wave_stop(&w);
	PLAY();
	if (part.mcu)
		memcpy(&image[0x10], "\x55\x66", 2);
	EXPECT_TRUE(chip_holds(image));
}

TEST(stop_in_mid_byte_stores_nothing)
{
	begin();
	for (int bits = 1; bits < 7; bits++) {
		write_byte(8 * bits, bits);
		for (int i = 0; i < bits; i++)
			wave_bit(&w, i & 1);
		wave_stop(&w);
	}
	PLAY();
	EXPECT_TRUE(chip_holds(image));
}

TEST(repeated_start_in_mid_byte_or_for_another_device_discards_the_write)
{
	begin();
	for (int bits = 0; bits < 7; bits++) {
		write_byte(8 * bits, bits);
		for (int i = 0; i < bits; i++)
			wave_bit(&w, i & 1);
		wave_start(&w);
		if (bits % 2)
			wave_send(&w, 0x37 << 1);
		wave_stop(&w);
	}
	PLAY();
	EXPECT_TRUE(chip_holds(image));
	EXPECT_TRUE(reads_properly());
}

TEST(byte_that_the_host_left_unfinished_is_read_again)
{
	begin();
	image[0x21] = 0xfe;
	ASSERT_EQ(0, chip_put("eeprom", image, part.size));
	wave_start(&w);
	wave_send(&w, 0xa0);
	wave_send(&w, 0x20);
	wave_start(&w);
	wave_send(&w, 0xa1);
	wave_receive(&w, true);
	wave_bit(&w, 1);
	wave_stop(&w);
	PLAY();
	EXPECT_EQ(0xfe, host_current(0x50));
}

TEST(host_that_dies_in_a_read_gets_the_bus_back_and_is_counted)
{
	long lost = chip_get("lost_transfers");

	begin();
	wave_start(&w);
	wave_send(&w, 0xa1);
	wave_wait(&w, w.half_ns);
	wave_set(&w, NET_SCL, 1);
	PLAY();
	ASSERT_EQ(0, sim_get("net/1"));
	usleep(700000);
	EXPECT_EQ(1, sim_get("net/0"));
	EXPECT_EQ(1, sim_get("net/1"));
	EXPECT_EQ(lost + 1, chip_get("lost_transfers"));
	w = wave_new(10000);
	EXPECT_TRUE(reads_properly());
}

TEST(write_cut_off_by_a_stuck_clock_is_not_stored)
{
	begin();
	write_byte(0x10, 0x55);
	wave_wait(&w, 700000000);
	wave_stop(&w);
	PLAY();
	EXPECT_TRUE(chip_holds(image));
	EXPECT_TRUE(reads_properly());
}

TEST_HARNESS_MAIN
