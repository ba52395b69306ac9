// SPDX-License-Identifier: GPL-2.0
/*
 * The GPIO front end against a host that does not wait for it. Needs --icount,
 * and a 24LC41A's two ports. These cases ask what is right; make bench says how fast.
 */
#include "../host/capture.h"
#include "chip.h"
#include "kselftest_harness.h"
#include "trial.h"
#include "wave.h"

#define PLAY(...) ASSERT_EQ(0, wave_play(__VA_ARGS__, true))

/* Without the watcher, up to one START in 400 meets the kernel's tick and is refused. */
#define TICK_MISSES 2

/* A sanitizer kernel is this many times slower, and so is its host. */
static unsigned int slowness(void)
{
	return atoi(getenv("SLOWNESS") ?: "1");
}

/* Such a kernel keeps no deadline even so. It gets a case's traffic, but not its verdict. */
#define TOO_SLOW "this kernel is too slow to keep time"

static struct wave host(unsigned int hz)
{
	return wave_new(hz / slowness());
}

static bool has_read(const struct wave *w, unsigned int mark, int offset, int len)
{
	for (int i = 0; i < len; i++)
		if (wave_byte(w, mark, i) != image[(offset + i) % part.size])
			return false;
	return true;
}

/* A START that meets the end of another port's interrupt is missed, now and then. */
static bool has_read_or_missed(const struct wave *w, unsigned int mark, int offset, int len,
			       int *missed)
{
	*missed += wave_byte(w, mark, 0) < 0;
	return wave_byte(w, mark, 0) < 0 || has_read(w, mark, offset, len);
}

TEST(transfers_are_right_at_100_khz_with_a_prompt_interrupt)
{
	struct trial t = { HOST_EVEN, 100000 / slowness(), 2000, .rounds = 8, .read_len = 128 };

	run_trial(&t);
	if (slowness() > 1)
		SKIP(return, TOO_SLOW);
	EXPECT_LE(t.transfers - TICK_MISSES, t.right);
	EXPECT_EQ(0, trial_harm(&t));
	EXPECT_GT(185000, t.longest_irq_ns);
}

TEST(late_interrupt_or_fast_host_gives_no_wrong_byte_and_no_stray_write)
{
	static const unsigned int delays_us[] = { 0, 6, 8, 9, 10, 13, 18, 24, 45, 100 };
	static const unsigned int rates[] = { 50000, 100000, 200000, 300000, 400000 };
	long missed = chip_get("missed_starts");

	for (unsigned int r = 0; r < ARRAY_SIZE(rates); r++) {
		for (unsigned int d = 0; d < ARRAY_SIZE(delays_us); d++) {
			struct trial t = { HOST_EVEN, rates[r], delays_us[d] * 1000, 2, 4 };

			run_trial(&t);
			EXPECT_EQ(0, trial_harm(&t))
				TH_LOG("%u Hz, %u us", rates[r], delays_us[d]);
		}
	}
	EXPECT_LT(missed, chip_get("missed_starts"));
}

TEST(host_that_pauses_anywhere_is_followed)
{
	struct trial t = { HOST_PAUSED, 100000 / slowness(), 5000, .rounds = 10, .read_len = 8 };

	run_trial(&t);
	if (slowness() > 1)
		SKIP(return, TOO_SLOW);
	EXPECT_LE(t.transfers - TICK_MISSES, t.right);
	EXPECT_EQ(0, trial_harm(&t));
}

TEST(host_that_outlasts_our_patience_and_then_outruns_us_times_out)
{
	long lost = chip_get("lost_transfers");
	struct wave w = host(100000);
	unsigned int mark;

	chip_reset();
	mark = wave_read(&w, 0x50, 0, 4);
	w.steps[mark + 9].delay_ns += 5000000;
	PLAY(&w, NULL);
	if (slowness() > 1)
		SKIP(return, TOO_SLOW);
	EXPECT_LT(110000000, wave_result.longest_stretch_ns);
	EXPECT_GT(130000000, wave_result.longest_stretch_ns);
	EXPECT_EQ(lost + 1, chip_get("lost_transfers"));
	EXPECT_TRUE(sim_get("net/0") && sim_get("net/1"));
}

TEST(ddc1_keeps_up_from_50_hz_to_25_khz)
{
	static const unsigned int rates[] = { 50, 25000 };

	for (unsigned int r = 0; r < ARRAY_SIZE(rates); r++) {
		struct wave w = r ? host(rates[r]) : wave_new(rates[r]);
		int bytes = r ? 384 : 16;
		unsigned int mark;

		chip_reset();
		wave_vclk(&w, 9);
		mark = wave_vclk(&w, bytes * 9 + 1);
		PLAY(&w, NULL);
		if (slowness() > 1)
			SKIP(return, TOO_SLOW);
		for (int i = 0; i < bytes; i++)
			ASSERT_EQ(image[i % 128] << 1 | 1, wave_ddc1_byte(&w, mark, i));
	}
}

TEST(both_ports_run_at_once)
{
	int missed = 0;

	for (int offset_us = 0; offset_us < 400; offset_us += 37) {
		struct wave ddc = host(100000), mcu = host(100000);
		unsigned int ddc_mark, mcu_mark;

		chip_select(1);
		chip_reset();
		chip_select(0);
		chip_reset();
		mcu.scl = NET_SCL2;
		usleep(20000);
		wave_wait(&mcu, offset_us * 1000);
		ddc_mark = wave_read(&ddc, 0x50, 0x10, 16);
		mcu_mark = wave_read(&mcu, 0x50, 0x40, 16);
		PLAY(&ddc, &mcu);
		if (slowness() > 1)
			SKIP(return, TOO_SLOW);
		EXPECT_TRUE(has_read_or_missed(&ddc, ddc_mark, 0x10, 16, &missed) &&
			    has_read_or_missed(&mcu, mcu_mark, 0x40, 16, &missed))
			TH_LOG("%d us apart", offset_us);
	}
	EXPECT_GE(3, missed);
}

TEST(ddc1_goes_on_while_the_mcu_port_is_read)
{
	int missed = 0;

	/* The START comes at every phase of VCLK. */
	for (int offset_us = 500; offset_us < 540; offset_us += 3) {
		struct wave ddc = host(25000), mcu = host(100000);
		unsigned int ddc_mark, mcu_mark;

		chip_select(0);
		chip_reset();
		chip_select(1);
		chip_reset();
		mcu.scl = NET_SCL2;
		wave_vclk(&ddc, 9);
		ddc_mark = wave_vclk(&ddc, 20 * 9 + 1);
		wave_wait(&mcu, offset_us * 1000);
		mcu_mark = wave_read(&mcu, 0x50, 0, 64);
		PLAY(&ddc, &mcu);
		if (slowness() > 1)
			SKIP(return, TOO_SLOW);
		EXPECT_TRUE(has_read_or_missed(&mcu, mcu_mark, 0, 64, &missed))
			TH_LOG("at %d us", offset_us);
		for (int i = 0; i < 20; i++)
			ASSERT_EQ(image[i] << 1 | 1, wave_ddc1_byte(&ddc, ddc_mark, i));
	}
	EXPECT_GE(3, missed);
}

TEST(host_that_keeps_scl_low_between_bytes_is_followed)
{
	struct wave w = host(100000);
	unsigned int marks[24];

	chip_reset();
	wave_start(&w);
	wave_send(&w, 0xa1);
	for (int i = 0; i < 24; i++) {
		wave_wait(&w, (i + 1) * 66700);
		marks[i] = wave_receive(&w, i < 23);
	}
	wave_stop(&w);
	PLAY(&w, NULL);
	if (slowness() > 1)
		SKIP(return, TOO_SLOW);
	for (int i = 0; i < 24; i++)
		EXPECT_EQ(image[i], wave_byte(&w, marks[i], 0));
}

TEST(long_read_is_slowed_but_not_dropped)
{
	struct wave w = host(100000);
	long storms = chip_get("storms");
	unsigned int mark;

	chip_reset();
	mark = wave_read(&w, 0x50, 0, 768);
	PLAY(&w, NULL);
	if (slowness() > 1)
		SKIP(return, TOO_SLOW);
	EXPECT_TRUE(has_read(&w, mark, 0, 768));
	EXPECT_EQ(storms, chip_get("storms"));
}

TEST(idle_bus_causes_no_interrupt_and_no_edge)
{
	struct wave w = host(100000);

	chip_reset();
	wave_read(&w, 0x50, 0, 1);
	PLAY(&w, NULL);
	usleep(600000);
	ASSERT_EQ(0, system("cd /sys/kernel/tracing; echo >trace; echo 1 >events/gpio/enable"));
	sleep(2);
	ASSERT_EQ(0, system("echo 0 >/sys/kernel/tracing/events/gpio/enable"));
	EXPECT_EQ(0, system("! grep -q gpio_ /sys/kernel/tracing/trace"));
}

TEST(a_million_random_edges_change_nothing_and_leave_the_bus_free)
{
	struct wave w = host(100000);
	long storms = chip_get("storms");
	unsigned int mark;
	bool levels[2] = { 1, 1 };

	chip_reset();
	ASSERT_EQ(0, chip_set("read_only", 1));
	w.deaf = true;
	srand(1);
	for (int i = 0; i < 1000000; i++) {
		int net = rand() % 2;

		wave_wait(&w, i < 20000 ? 3000 + rand() % 6000 : 200 + rand() % 600 * slowness());
		wave_set(&w, net, levels[net] ^= 1);
	}
	wave_set(&w, NET_SCL, 1);
	wave_set(&w, NET_SDA, 1);
	PLAY(&w, NULL);

	sleep(1);
	EXPECT_TRUE(sim_get("net/0") && sim_get("net/1"));
	EXPECT_TRUE(chip_holds(image));
	w = host(100000);
	mark = wave_read(&w, 0x50, 0, 16);
	PLAY(&w, NULL);
	if (slowness() > 1)
		return;
	EXPECT_LT(storms, chip_get("storms"));
	EXPECT_TRUE(has_read(&w, mark, 0, 16));
}

/* A START or STOP comes at its captured time, or as soon after as our slower clock allows. */
static void wait_for(struct wave *w, const struct event *e, uint64_t *sent_ns,
		     unsigned int *counted)
{
	for (; *counted < w->count; ++*counted)
		*sent_ns += w->steps[*counted].delay_ns;
	if (e->ns > *sent_ns + 3 * w->half_ns)
		wave_wait(w, e->ns - *sent_ns - 3 * w->half_ns);
	else
		*sent_ns = e->ns - 3 * w->half_ns;
}

/* Returns the number of acknowledges and bytes that differ from the capture. */
static int replay(const struct capture *c, long write_cycle_us)
{
	struct wave w = wave_new(c->hz < 100000 ? c->hz : 100000);
	static unsigned int marks[ARRAY_SIZE(c->events)];
	uint64_t sent_ns = c->events[0].ns;
	unsigned int counted = 0;
	int wrong = 0;

	/* The MCU port has the captured chips' size and pages. */
	chip_select(1);
	w.scl = NET_SCL2;
	/* Or one of the hundreds of STARTs could hide behind the kernel's tick. */
	w.condition_ns = 40000;
	chip_reset();
	chip_put("eeprom", c->contents, sizeof(c->contents));
	chip_set("write_cycle_us", write_cycle_us);
	for (int i = 0; i < c->count; i++) {
		const struct event *e = &c->events[i];

		if (e->kind == START || e->kind == STOP)
			wait_for(&w, e, &sent_ns, &counted);
		if (e->kind == START)
			wave_start(&w);
		else if (e->kind == STOP)
			wave_stop(&w);
		else
			marks[i] = e->kind == READ_BACK ? wave_receive(&w, e->ack) :
							  wave_send(&w, e->byte);
	}
	if (w.in_transfer)
		wave_stop(&w);
	if (wave_play(&w, NULL, true))
		return -1;

	/* One capture opens with a poll that its monitor was not yet up to answering. */
	for (int i = 2; i < c->count; i++) {
		const struct event *e = &c->events[i];

		if (e->kind == READ_BACK)
			wrong += wave_byte(&w, marks[i], 0) != (e->ours ? e->byte : 0xff);
		else if (e->kind != START && e->kind != STOP)
			wrong += wave_acked(&w, marks[i]) != (e->ours && e->ack);
	}
	free(w.steps);
	return wrong;
}

static void replay_all(struct __test_metadata *_metadata, const char *prefix, long write_cycle_us)
{
	static struct capture c;
	int n;

	if (slowness() > 1)
		SKIP(return, TOO_SLOW);
	for (n = 0; capture_load(&c, prefix, n); n++) {
		EXPECT_EQ(0, replay(&c, write_cycle_us))
			TH_LOG("%s", c.name);
	}
	if (!n)
		SKIP(return, "needs CORPUS");
}

TEST(captures_of_monitors_replay_with_their_gaps)
{
	replay_all(_metadata, "edid", 5000);
}

TEST(captures_of_a_24aa025uid_replay_with_their_gaps)
{
	replay_all(_metadata, "24aa025uid", 3600);
}

TEST(captures_of_an_m24c02_replay_with_their_gaps)
{
	replay_all(_metadata, "st_m24c02", 3400);
}

TEST_HARNESS_MAIN
