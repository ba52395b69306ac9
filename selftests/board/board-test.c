// SPDX-License-Identifier: GPL-2.0
/* The follower on each virtual board. The clock is virtual and the dice are seeded. */
#include "../eeprom/chip.h"
#include "../eeprom/edid-host.h"
#include "../eeprom/trial.h"
#include "../eeprom/wave.h"
#include "board.h"
#include "../host/harness.h"

#define PI4 (&profiles[1])

/* The fastest clock that the manual promises */
static unsigned int hz(const struct profile *p)
{
	return p->bank == BANK_RP1 ? 50000 : 100000;
}

static struct trial try(struct board_setup setup, struct trial t)
{
	setup.part = DDC_24LC41A_DDC;
	setup.two_ports = t.host == HOST_TWO_PORTS;
	board_boot(&setup);
	run_trial(&t);
	return t;
}

static struct edid_trial try_edids(struct board_setup setup, struct edid_trial t)
{
	setup.part = DDC_EDDC;
	board_boot(&setup);
	run_edid_trial(&t);
	return t;
}

static const struct ddc_follow *follower(void)
{
	return board.ports[0].follow;
}

static void boot(struct board_setup setup)
{
	board_boot(&setup);
	chip_reset();
	sim_set("irq_delay_ns", 3000);
	sim_idle(20000);
}

TEST(watcher_serves_every_host_on_real_wires_without_holding_scl)
{
	for (const struct profile *p = profiles; p < profiles + 3; p++) {
		for (enum host host = 0; host < HOST_RANDOM; host++) {
			struct trial t = try((struct board_setup) { p, WATCH_ALWAYS, COND_WIRES },
					     (struct trial) { host, hz(p), 0, 100, 4, true });

			EXPECT_EQ(t.transfers, t.right - t.held)
				TH_LOG("%s, %s", p->name, host_names[host]);
			EXPECT_EQ(0, trial_harm(&t));
		}
	}
}

TEST(first_try_rarely_meets_the_tick)
{
	for (const struct profile *p = profiles; p < profiles + 3; p++) {
		struct trial t = try((struct board_setup) { p, WATCH_ALWAYS },
				     (struct trial) { HOST_MINIMUM, hz(p), 0, 2000, 1 });

		EXPECT_LE(t.transfers * 995 / 1000, t.right);
	}
}

/* 2,000 interrupts a second, of 5 to 20 us each, are 2.5 % of the time. */
TEST(device_interrupts_cost_a_pi_3_some_first_tries)
{
	struct trial t = try((struct board_setup) { profiles, WATCH_ALWAYS, COND_DEVICE_IRQS },
			     (struct trial) { HOST_MINIMUM, 100000, 0, 1000, 1 });

	EXPECT_LE(t.transfers * 95 / 100, t.right);
	EXPECT_GE(t.transfers * 99 / 100, t.right);
	EXPECT_EQ(0, trial_harm(&t));
}

TEST(host_with_five_tries_gets_its_edid_under_all_conditions_in_every_mode)
{
	for (const struct profile *p = profiles; p < profiles + 3; p++) {
		for (enum board_watch watch = WATCH_AUTO; watch <= WATCH_NEVER; watch++) {
			struct edid_trial t = { hz(p), 2, 60, 200000, DUAL_MODE_READ };
			struct board_setup s = { p, watch, COND_ALL, .hog = !watch };

			t = try_edids(s, t);
			EXPECT_EQ(t.edids, t.in_five_tries + t.good_checksum)
				TH_LOG("%s, mode %d", p->name, watch);
			EXPECT_GE(1, t.good_checksum);
			EXPECT_GT(t.edids, t.first_try);
			EXPECT_EQ(0, t.uncounted);
		}
	}
}

TEST(auto_sleeps_after_30_s_and_is_awake_for_a_host_that_follows_hot_plug)
{
	struct edid_trial t = { 100000, 1, 20, 31000000 };
	struct board_setup setup = { PI4, WATCH_AUTO };

	EXPECT_EQ(0, try_edids(setup, t).first_try);
	t.before = HOT_PLUG;
	EXPECT_EQ(20, try_edids(setup, t).first_try);
}

TEST(no_times_and_no_condition_do_any_harm)
{
	static const enum host hosts[] = { HOST_RANDOM, HOST_DEAF, HOST_PAUSED };

	for (const struct profile *p = profiles; p < profiles + 3; p++) {
		for (int i = 0; i < 6; i++) {
			struct trial t = { hosts[i / 2], hz(p), 0, i < 2 ? 2000 : 150, 2 };

			t = try((struct board_setup) { p, WATCH_ALWAYS + i % 2, COND_ALL }, t);
			EXPECT_EQ(0, trial_harm(&t))
				TH_LOG("%s, case %d", p->name, i);
		}
	}
}

TEST(standard_clock_with_fast_modes_start_and_stop_is_served_on_a_pi_3_or_4)
{
	for (const struct profile *p = profiles; p <= PI4; p++) {
		for (unsigned int ns = 600; ns < 4000; ns += 350) {
			struct edid_trial t = { 100000, 1, 10, 200000, .condition_ns = ns };

			t = try_edids((struct board_setup) { p, WATCH_ALWAYS, COND_WIRES }, t);
			EXPECT_EQ(10, t.in_five_tries);
		}
	}
}

TEST(faster_clock_than_standard_modes_gets_a_nack)
{
	for (unsigned int rate = 140000; rate <= 400000; rate += 26000) {
		struct trial t = { HOST_EVEN, rate, 0, 20, 4 };

		EXPECT_EQ(0, try((struct board_setup) { PI4, WATCH_ALWAYS }, t).right);
		EXPECT_EQ(0, follower()->lost_transfers);
	}
}

TEST(without_the_watcher_slow_hosts_are_served_first_time_and_bit_bangers_by_retries)
{
	for (const struct profile *p = profiles; p < profiles + 3; p++) {
		struct board_setup setup = { p, WATCH_NEVER, COND_WIRES };
		struct trial t = try(setup, (struct trial) { HOST_MINIMUM, 25000, 0, 300, 4 });

		/* It takes two interrupts, and one in a hundred is too late. A Pi 5's often are. */
		EXPECT_LE(t.transfers * (p->bank == BANK_RP1 ? 75 : 96) / 100, t.right);
		EXPECT_EQ(0, t.wrong_bytes + t.stray_writes + t.held);
		t = try(setup, (struct trial) { HOST_BIT_BANG, hz(p), 0, 300, 4 });
		EXPECT_LE(t.transfers * 995 / 1000, t.right);
		EXPECT_EQ(0, trial_harm(&t) + t.held);
	}
}

TEST(host_that_waits_only_40_us_for_scl_is_served_without_the_watcher)
{
	for (const struct profile *p = profiles; p < profiles + 3; p++) {
		struct edid_trial t = { 20000, 1, 30, 20000, .patience_ns = 40000 };

		t = try_edids((struct board_setup) { p, WATCH_NEVER }, t);
		EXPECT_LE(p->bank == BANK_RP1 ? 26 : 28, t.first_try);
		EXPECT_EQ(30, t.in_five_tries);
	}
}

TEST(pins_that_are_too_slow_for_the_clock_do_no_harm)
{
	for (const struct profile *p = profiles; p < profiles + 3; p++) {
		for (unsigned int hz = 50000; hz < 1000000; hz += hz / 2) {
			for (int mode = 0; mode < 4; mode++) {
				struct board_setup s = { p, WATCH_ALWAYS + mode % 2 };
				struct trial t = { HOST_MINIMUM, hz, 0, 30, 4, true };

				s.gpiolib = mode & 2;
				t = try(s, t);
				EXPECT_EQ(0, trial_harm(&t))
					TH_LOG("%s, %u Hz, mode %d", p->name, hz, mode);
			}
		}
	}
}

/* A stall of the CPU, this long after the pattern begins. Returns the wrong bytes of a read. */
static int read_with_stall(const struct profile *p, unsigned int after_ns, unsigned int ns)
{
	struct wave w = wave_at_minimum_times(hz(p));
	unsigned int mark;
	int wrong = 0;

	boot((struct board_setup) { p, WATCH_ALWAYS });
	wave_wait(&w, 20000);
	mark = wave_read(&w, 0x50, 0, 6);
	cpu_stall(board.now + after_ns, ns);
	wave_play(&w, NULL, true);
	for (int i = 0; i < 6 && wave_byte(&w, mark, 0) >= 0; i++)
		wrong += wave_byte(&w, mark, i) != image[i];
	free(w.steps);
	return wrong;
}

TEST(stall_at_any_moment_of_a_read_is_counted_and_mostly_spoils_one_byte)
{
	for (const struct profile *p = profiles; p < profiles + 3; p++) {
		int spoilt[3] = { };

		for (unsigned int at = 0; at < 850000; at += 1130) {
			int wrong = read_with_stall(p, at, at % 3 ? 5100 : 15000);

			spoilt[wrong < 2 ? wrong : 2]++;
			ASSERT_GE(follower()->lost_transfers, !!wrong)
				TH_LOG("%s, at %u ns", p->name, at);
			ASSERT_GE(1, follower()->lost_transfers);
			ASSERT_FALSE(wires_pulled(NET_SDA));
		}
		EXPECT_LT(3 * spoilt[2], spoilt[1]);
	}
}

TEST(stall_at_any_moment_of_a_write_stores_all_of_it_or_nothing)
{
	for (const struct profile *p = profiles; p < profiles + 3; p++) {
		for (unsigned int at = 0; at < 420000; at += 730) {
			struct wave w = wave_at_minimum_times(hz(p));

			boot((struct board_setup) { p, WATCH_ALWAYS });
			wave_wait(&w, 20000);
			wave_start(&w);
			for (int i = 0; i < 4; i++)
				wave_send(&w, "\xa0\x10\x5a\xc3"[i]);
			wave_stop(&w);
			wave_wait(&w, 100000);
			cpu_stall(board.now + at, at % 3 ? 5100 : 15000);
			wave_play(&w, NULL, true);
			if (!follower()->lost_transfers && !follower()->missed_starts)
				memcpy(image + 0x10, "\x5a\xc3", 2);
			ASSERT_TRUE(chip_holds(image))
				TH_LOG("%s, at %u ns", p->name, at);
			free(w.steps);
		}
	}
}

/* The word address may have gone unseen, so the pointer cannot be relied on. */
TEST(read_after_a_gap_in_its_own_transaction_is_refused)
{
	struct wave w = wave_new(100000);
	unsigned int mark;

	boot((struct board_setup) { PI4, WATCH_ALWAYS });
	wave_wait(&w, 20000);
	wave_start(&w);
	wave_send(&w, 0xa0);
	wave_send(&w, 0x40);
	wave_start(&w);
	mark = wave_send(&w, 0xa1);
	wave_receive(&w, false);
	wave_stop(&w);
	cpu_stall(board.now + 150000, 15000);
	wave_play(&w, NULL, true);
	EXPECT_FALSE(wave_acked(&w, mark));
	wave_play(&w, NULL, true);
	EXPECT_TRUE(wave_acked(&w, mark));
}

/* Without its segment, the host would be given the first block in place of the third. */
TEST(word_address_after_a_gap_in_the_segment_is_refused)
{
	struct wave w = wave_new(100000);
	static const uint8_t edid[512];
	unsigned int mark;

	boot((struct board_setup) { PI4, WATCH_ALWAYS, .part = DDC_EDDC });
	chip_put("eeprom", edid, sizeof(edid));
	wave_wait(&w, 20000);
	wave_start(&w);
	wave_send(&w, 0x30 << 1);
	wave_send(&w, 1);
	wave_start(&w);
	mark = wave_send(&w, 0xa0);
	wave_stop(&w);
	cpu_stall(board.now + 150000, 15000);
	wave_play(&w, NULL, true);
	EXPECT_FALSE(wave_acked(&w, mark));
	wave_play(&w, NULL, true);
	EXPECT_TRUE(wave_acked(&w, mark));
}

/* Hands the follower a sample every 1.3 us. A digit has SCL in its bit 0, and SDA in bit 1. */
static void feed(const char *samples)
{
	for (; *samples; samples++) {
		u8 levels = (*samples & 1) << DDC_SCL | !!(*samples & 2) << DDC_SDA;

		board.now += 1300;
		ddc_follow_sample(board.ports[0].follow, levels | BIT(DDC_VCLK), board.now,
				  board.now);
	}
}

/* With three samples in a high phase, a change of SDA may be late data, a START or a STOP. */
TEST(write_with_a_bit_that_the_samples_leave_in_doubt_stores_nothing)
{
	for (int doubt = 0; doubt < 2; doubt++) {
		boot((struct board_setup) { PI4, WATCH_ALWAYS });
		feed("33331111");
		for (int i = 0; i < 27; i++) {
			bool bit = "\xa0\x10\xff"[i / 9] & 0x80 >> i % 9;

			if (doubt && i == 20)
				feed("00000133");
			else
				feed(bit ? "22222333" : "00000111");
		}
		feed("000001111333333");
		EXPECT_EQ(doubt, follower()->lost_transfers);
		EXPECT_EQ(doubt ? image[0x10] : 0xff, board.ports[0].array[0x10]);
	}
}

TEST(scl_is_never_held_in_a_write)
{
	struct wave w = wave_new(100000);

	boot((struct board_setup) { PI4, WATCH_ALWAYS });
	wave_wait(&w, 20000);
	wave_start(&w);
	for (int i = 0; i < 400; i++)
		wave_send(&w, 0xa0);
	wave_stop(&w);
	wave_play(&w, NULL, true);
	EXPECT_EQ(0, wave_longest_wait(&w));
	EXPECT_GE(30 * DDC_MS, board.longest_irqs_off_ns);
}

TEST(interrupts_are_off_for_30_ms_at_most_and_never_on_an_idle_bus)
{
	for (enum board_watch watch = WATCH_ALWAYS; watch <= WATCH_NEVER; watch++) {
		struct wave w = wave_new(25000);
		unsigned int mark = wave_read(&w, 0x50, 0, 1000);

		boot((struct board_setup) { PI4, watch });
		board.busy_ns = 0;
		sim_idle(2000000);
		EXPECT_EQ(0, board.busy_ns);

		wave_play(&w, NULL, true);
		EXPECT_GE(30 * DDC_MS, board.longest_irqs_off_ns);
		for (int i = 0; i < 1000; i++)
			ASSERT_EQ(image[i % 128], wave_byte(&w, mark, i));
	}
}

TEST(interrupts_are_on_while_the_bus_is_busy_with_another_address)
{
	struct wave w = wave_new(100000);

	boot((struct board_setup) { PI4, WATCH_ALWAYS });
	wave_wait(&w, 20000);
	wave_start(&w);
	for (int i = 0; i < 500; i++)
		wave_send(&w, 0x37 << 1);
	wave_stop(&w);
	wave_play(&w, NULL, true);
	EXPECT_GT(100 * DDC_US, board.busy_ns);
}

TEST(without_stretching_scl_is_never_touched_and_interrupts_stay_off_for_the_transfer)
{
	struct wave w = wave_new(100000);
	unsigned int mark;

	boot((struct board_setup) { PI4, WATCH_ALWAYS, .no_stretch = true });
	w.deaf = true;
	wave_wait(&w, 20000);
	mark = wave_read(&w, 0x50, 0, 1000);
	wave_play(&w, NULL, true);
	EXPECT_LT(90 * DDC_MS, board.longest_irqs_off_ns);
	for (int i = 0; i < 1000; i++)
		ASSERT_EQ(image[i % 128], wave_byte(&w, mark, i));
}

TEST(host_that_ignores_the_held_scl_of_a_long_read_is_counted)
{
	struct wave w = wave_new(100000);

	boot((struct board_setup) { PI4, WATCH_ALWAYS });
	w.deaf = true;
	wave_wait(&w, 20000);
	wave_read(&w, 0x50, 0, 400);
	wave_play(&w, NULL, true);
	EXPECT_EQ(1, follower()->lost_transfers);
}

/* While we listen, a high SCL may hide a STOP, and the host then has to try again. */
TEST(pause_of_20_ms_at_any_step_of_a_read_is_waited_out_or_counted)
{
	for (unsigned int step = 1; step < 140; step++) {
		struct wave w = wave_new(50000);
		unsigned int mark;

		boot((struct board_setup) { &profiles[2], WATCH_ALWAYS });
		wave_wait(&w, 20000);
		mark = wave_read(&w, 0x50, 0x11, 2);
		w.steps[step].delay_ns += 20 * DDC_MS;
		wave_play(&w, NULL, true);
		if (step <= mark && w.steps[step - 1].levels & BIT(NET_SCL) &&
		    follower()->missed_starts + follower()->lost_transfers)
			continue;
		EXPECT_TRUE(wave_byte(&w, mark, 0) == image[0x11] &&
			    wave_byte(&w, mark, 1) == image[0x12])
			TH_LOG("step %u", step);
		free(w.steps);
	}
}

TEST(read_is_counted_if_another_chip_pulls_our_bits_low)
{
	static const uint8_t others[][2] = { { 0xff, 0xff }, { 0, 0 } };

	for (int spoilt = 0; spoilt < 2; spoilt++) {
		struct wave w = wave_new(100000);

		boot((struct board_setup) { PI4, WATCH_ALWAYS });
		wave_wait(&w, 20000);
		wave_other_device(&w, 0xa1, others[spoilt], 2);
		wave_play(&w, NULL, true);
		EXPECT_EQ(spoilt, follower()->lost_transfers);
	}
}

TEST_HARNESS_MAIN
