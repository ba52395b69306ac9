// SPDX-License-Identifier: GPL-2.0
/* Hosts that the GPIO front end may refuse, but must not harm. Needs --icount, and a 24LCS21A. */
#include "chip.h"
#include "../host/harness.h"
#include "wave.h"

static const unsigned int rates[] = { 40000, 100000, 130000, 180000, 400000 };
static const unsigned int conditions_ns[] = { 600, 900, 1200, 2000 };

static void watch(const char *when)
{
	chip_reset();
	chip_put("watch", when, strlen(when));
	sim_set("irq_delay_ns", 0);
}

static bool has_read(const struct wave *w, unsigned int mark, int offset, int len)
{
	for (int i = 0; i < len; i++)
		if (wave_byte(w, mark, i) != image[offset + i])
			return false;
	return true;
}

/* The host for one of the pairs of a clock and a time for START and STOP. */
static struct wave host(unsigned int n)
{
	struct wave w = wave_at_minimum_times(rates[n % ARRAY_SIZE(rates)]);

	w.condition_ns = conditions_ns[n / ARRAY_SIZE(rates) % ARRAY_SIZE(conditions_ns)];
	wave_wait(&w, 20000 + rand() % 2000);
	return w;
}

TEST(read_with_a_short_repeated_start_changes_nothing_and_is_right_or_counted)
{
	watch("always");
	for (unsigned int n = 0; n < 60; n++) {
		long lost = chip_get("lost_transfers");
		struct wave w = host(n);
		unsigned int mark, short_ns = w.condition_ns;

		/* Only the repeated START is short. */
		w.condition_ns = w.half_ns;
		wave_start(&w);
		wave_send_or_stop(&w, 0xa0);
		wave_send_or_stop(&w, 0x10);
		w.condition_ns = short_ns;
		wave_start(&w);
		w.condition_ns = w.half_ns;
		wave_send_or_stop(&w, 0xa1);
		mark = wave_receive(&w, true);
		wave_receive(&w, false);
		wave_stop(&w);
		wave_wait(&w, 100000);
		ASSERT_EQ(0, wave_play(&w, NULL, true));
		ASSERT_TRUE(chip_holds(image));
		if (wave_byte(&w, mark, 0) >= 0 && !has_read(&w, mark, 0x10, 2))
			ASSERT_LT(lost, chip_get("lost_transfers"));
	}
}

TEST(two_writes_with_little_time_between_them_never_merge)
{
	watch("always");
	for (unsigned int n = 0; n < 60; n++) {
		struct wave w = host(n);
		unsigned int short_ns = w.condition_ns;

		for (int i = 0; i < 2; i++) {
			w.condition_ns = i ? short_ns : w.half_ns;
			wave_start(&w);
			wave_send_or_stop(&w, 0xa0);
			wave_send_or_stop(&w, 0x20 + 0x10 * i);
			/* So the array stays as it is, whichever of the two is stored. */
			wave_send_or_stop(&w, image[0x20 + 0x10 * i]);
			w.condition_ns = i ? w.half_ns : short_ns;
			wave_stop(&w);
			w.delay_ns = i ? 100000 : 1300;
		}
		ASSERT_EQ(0, wave_play(&w, NULL, true));
		ASSERT_TRUE(chip_holds(image));
	}
}

/* From its third bit on, SCDC's control byte, its ACK and a 0 read as our 0xa0. */
TEST(late_interrupt_does_not_make_us_answer_for_another_device)
{
	watch("never");
	for (unsigned int us = 10; us < 300; us += 8) {
		struct wave w = wave_at_minimum_times(25000);

		sim_set("irq_delay_ns", us * 1000);
		usleep(12000);
		wave_other_device(&w, 0xa8, (const uint8_t *)"\x7f\xff\xff", 3);
		ASSERT_EQ(0, wave_play(&w, NULL, true));
		EXPECT_FALSE(wave_disturbed(&w))
			TH_LOG("%u us late", us);
	}
}

TEST(host_is_served_100_ms_after_its_plug_has_bounced)
{
	long storms = chip_get("storms");
	struct wave w = wave_new(25000);
	unsigned int mark;

	watch("never");
	sim_set("irq_delay_ns", 5000);
	wave_noise(&w, 10000000);
	wave_wait(&w, 100000000);
	mark = wave_read(&w, 0x50, 0, 16);
	ASSERT_EQ(0, wave_play(&w, NULL, true));
	EXPECT_TRUE(has_read(&w, mark, 0, 16));
	EXPECT_TRUE(chip_holds(image));
	EXPECT_LT(storms, chip_get("storms"));
}

/* The second port's watcher lets the pattern play beside the task that binds. */
TEST(binding_during_another_devices_transfer_gets_the_registers_and_leaves_it_alone)
{
	static uint8_t bytes[3000];
	struct wave w = wave_new(100000);

	for (unsigned int i = 0; i < sizeof(bytes); i++)
		bytes[i] = rand();
	wave_other_device(&w, 0x3a << 1 | 1, bytes, sizeof(bytes));
	ASSERT_EQ(0, system("cd /sys/kernel/debug/sim; echo ddc >unplug; echo ddc2 >plug"));
	ASSERT_EQ(0, system("echo always >/sys/devices/platform/ddc2/watch"));
	ASSERT_EQ(0, system("(sleep 0.05; echo ddc >/sys/kernel/debug/sim/plug) &"));
	ASSERT_EQ(0, wave_play(&w, NULL, true));
	EXPECT_TRUE(chip_says("pin_access", "bcm283x") || chip_says("pin_access", "rp1"));
	EXPECT_FALSE(wave_disturbed(&w));
	EXPECT_EQ(0, wave_result.longest_stretch_ns);
	ASSERT_EQ(0, system("echo ddc2 >/sys/kernel/debug/sim/unplug"));
}

TEST_HARNESS_MAIN
