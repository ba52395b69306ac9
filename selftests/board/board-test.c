// SPDX-License-Identifier: GPL-2.0
/* The follower on each virtual board. The clock is virtual and the dice are seeded. */
#include "../eeprom/chip.h"
#include "../eeprom/trial.h"
#include "../eeprom/wave.h"
#include "board.h"
#include "kselftest_harness.h"

#define PI4 (&profiles[1])
#define PI5 (&profiles[2])

static struct trial try(struct board_setup setup, enum host host, unsigned int hz, int rounds)
{
	struct trial t = { host, hz, .rounds = rounds, .read_len = 4 };

	setup.part = DDC_24LC41A_DDC;
	setup.ports = 1 + (host == HOST_TWO_PORTS);
	board_boot(&setup);
	run_trial(&t);
	return t;
}

static const struct ddc_follow *follower(void)
{
	return &board.ports[0].seat.follow;
}

static void boot(struct board_setup setup)
{
	setup.ports = 1;
	board_boot(&setup);
	chip_reset();
	sim_set("irq_delay_ns", 3000);
	sim_idle(1000);
}

TEST(watcher_serves_every_host_at_100_khz_without_holding_scl)
{
	for (const struct profile *p = profiles; p < profiles + NUM_PROFILES; p++) {
		for (enum host host = 0; host < NUM_HOSTS; host++) {
			struct trial t = try((struct board_setup) { p, .watch = true }, host,
					     100000, 200);

			EXPECT_LE(t.transfers - 2, t.right - t.held)
				TH_LOG("%s, %s", p->name, host_names[host]);
			EXPECT_EQ(0, trial_harm(&t));
		}
	}
}

TEST(watcher_serves_400_khz_on_a_pi_4_and_refuses_it_cleanly_on_a_pi_5)
{
	struct trial t = try((struct board_setup) { PI4, .watch = true }, HOST_DEAF, 400000, 1000);

	EXPECT_LE(t.transfers * 99 / 100, t.right);
	EXPECT_EQ(0, trial_harm(&t));
	t = try((struct board_setup) { PI5, .watch = true }, HOST_DEAF, 400000, 1000);
	EXPECT_EQ(0, t.right + trial_harm(&t));
}

TEST(interrupts_alone_give_no_wrong_byte_and_no_stray_write)
{
	static const enum host hosts[] = { HOST_MINIMUM, HOST_PAUSED, HOST_SLOW, HOST_TWO_PORTS };

	for (const struct profile *p = profiles; p < profiles + NUM_PROFILES; p++) {
		for (unsigned int i = 0; i < ARRAY_SIZE(hosts); i++) {
			struct trial t = try((struct board_setup) { p }, hosts[i], 100000, 500);

			EXPECT_LT(0, t.right);
			EXPECT_EQ(0, t.wrong_bytes + t.stray_writes)
				TH_LOG("%s, %s", p->name, host_names[hosts[i]]);
			/* Where the one edge that could give a false START away can be lost. */
			if (p->bank != BANK_BCM283X)
				EXPECT_EQ(0, t.foreign_acks);
		}
	}
}

TEST(pins_that_are_too_slow_for_the_clock_do_no_harm)
{
	for (const struct profile *p = profiles; p < profiles + NUM_PROFILES; p++) {
		for (unsigned int hz = 50000; hz < 1000000; hz += hz / 2) {
			for (int mode = 0; mode < 4; mode++) {
				struct board_setup s = { p, .watch = mode & 1,
							 .gpiolib = mode & 2 };
				struct trial t = try(s, HOST_MINIMUM, hz, 30);

				EXPECT_EQ(0, t.wrong_bytes + t.stray_writes)
					TH_LOG("%s, %u Hz, mode %d", p->name, hz, mode);
			}
		}
	}
}

TEST(without_stretching_scl_is_never_touched)
{
	for (int watch = 0; watch < 2; watch++) {
		struct board_setup s = { PI4, .watch = watch, .no_stretch = true };
		struct trial t = try(s, HOST_SLOW, 100000, 200);

		EXPECT_LT(0, t.right);
		EXPECT_EQ(0, t.longest_stretch_ns + trial_harm(&t));
	}
}

TEST(watcher_lets_interrupts_in_even_if_the_bus_never_rests)
{
	struct wave w = wave_new(100000);
	unsigned int mark;

	boot((struct board_setup) { PI4, .watch = true });
	sim_idle(500000);
	EXPECT_GT(41 * DDC_MS, board.longest_stint_ns);

	mark = wave_read(&w, 0x50, 0, 8000);
	wave_play(&w, NULL, true);
	EXPECT_GT(251 * DDC_MS, board.longest_stint_ns);
	for (int i = 0; i < 8000; i++)
		ASSERT_EQ(image[i % 128], wave_byte(&w, mark, i));
}

TEST(idle_bus_costs_nothing_when_not_watching)
{
	boot((struct board_setup) { PI4 });
	board.busy_ns = 0;
	sim_idle(2000000);
	EXPECT_EQ(0, board.busy_ns);
}

/* For each step of a read at which the host could stop for @ns. */
static void pause_everywhere(struct __test_metadata *_metadata, unsigned int ns, int *failed)
{
	for (unsigned int step = 0; step < 150; step++) {
		struct wave w = wave_new(50000);
		unsigned int mark = wave_read(&w, 0x50, 0x11, 2);

		boot((struct board_setup) { &profiles[step % NUM_PROFILES] });
		w.steps[step % w.count].delay_ns += ns;
		wave_play(&w, NULL, true);
		if (wave_byte(&w, mark, 0) < 0 || wave_longest_wait(&w) > 100 * DDC_MS) {
			++*failed;
			EXPECT_GT(130 * DDC_MS, wave_longest_wait(&w));
		} else {
			EXPECT_EQ(image[0x11] << 8 | image[0x12],
				  wave_byte(&w, mark, 0) << 8 | wave_byte(&w, mark, 1))
				TH_LOG("step %u", step);
		}
		free(w.steps);
	}
}

TEST(pause_of_2_ms_at_any_step_is_sat_out)
{
	int failed = 0;

	pause_everywhere(_metadata, 2000000, &failed);
	EXPECT_EQ(0, failed);
}

TEST(longer_pause_at_any_step_ends_in_the_right_bytes_or_an_error)
{
	int failed = 0;

	pause_everywhere(_metadata, 5000000, &failed);
	EXPECT_LT(0, failed);
}

TEST(host_that_returns_after_being_taken_for_dead_gets_an_error)
{
	struct wave w = wave_new(50000);
	unsigned int mark = wave_read(&w, 0x50, 0, 4);

	boot((struct board_setup) { PI4 });
	w.steps[mark + 6].delay_ns += 600 * DDC_MS;
	wave_play(&w, NULL, true);
	EXPECT_LT(100 * DDC_MS, wave_longest_wait(&w));
	EXPECT_EQ(1, follower()->lost_transfers);
}

TEST(write_whose_stop_follows_a_long_pause_is_stored)
{
	struct wave w = wave_new(100000);

	boot((struct board_setup) { PI4 });
	wave_start(&w);
	wave_send(&w, 0xa0);
	wave_send(&w, 0x10);
	wave_send(&w, image[0x10] = 0x42);
	wave_wait(&w, 5 * DDC_MS);
	wave_stop(&w);
	wave_wait(&w, 20 * DDC_MS);
	wave_play(&w, NULL, true);
	EXPECT_TRUE(chip_holds(image));
}

TEST(host_that_stops_waiting_for_scl_is_counted)
{
	struct wave w = wave_new(100000);
	unsigned int mark = wave_read(&w, 0x50, 0, 16);

	boot((struct board_setup) { PI4 });
	for (unsigned int i = mark; i < w.count; i++)
		w.steps[i].flags &= ~STEP_WAIT;
	wave_play(&w, NULL, true);
	EXPECT_EQ(1, follower()->lost_transfers);
}

TEST_HARNESS_MAIN
