// SPDX-License-Identifier: GPL-2.0
/*
 * The GPIO front end against a host that does not wait for it. Needs --icount,
 * and a 24LC41A's two ports. These cases ask what is right; make bench says how fast.
 */
#include <signal.h>
#include <stdbool.h>
#include <sys/mman.h>
#include <time.h>

#include "../sim/conditions.h"
#include "chip.h"
#include "../host/harness.h"
#include "trial.h"
#include "wave.h"

#define PLAY(...) ASSERT_EQ(0, wave_play(__VA_ARGS__, true))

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

/* Through gpiolib each port that is online slows the samples. @ports has a bit for each. */
static void watch_ports(const char *when, unsigned int ports)
{
	for (int port = 1; port >= 0; port--) {
		chip_select(port);
		chip_set("online", ports >> port & 1);
		chip_put("watch", when, strlen(when));
	}
	sim_set("conditions", 0);
}

static void watch(const char *when)
{
	watch_ports(when, 1);
}

TEST(stalls_give_no_corrupt_write_and_no_wrong_read_that_is_not_counted)
{
	struct trial t = { HOST_EVEN, 100000 / slowness(), .rounds = 60, .read_len = 8 };

	watch("always");
	sim_set("stall_every_ns", 800000);
	sim_set("conditions", COND_STALLS);
	if (slowness() > 1)
		t.rounds = 2;
	run_trial(&t);
	sim_set("stall_every_ns", COND_STALL_EVERY_NS);
	if (slowness() > 1)
		SKIP(return, TOO_SLOW);
	EXPECT_EQ(0, trial_harm(&t) + t.held);
	EXPECT_LT(5, t.lost);
	EXPECT_LT(5, t.right);
}

TEST(ddc1_keeps_up_from_50_hz_to_25_khz)
{
	static const unsigned int rates[] = { 50, 25000 };

	watch("never");
	for (unsigned int r = 0; r < ARRAY_SIZE(rates); r++) {
		struct wave w = r ? host(rates[r]) : wave_new(rates[r]);
		int bytes = r ? 64 : 16;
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

TEST(ddc1_goes_on_while_the_mcu_port_is_read)
{
	watch_ports("always", 3);
	/* The START comes at every phase of VCLK. */
	for (int offset_us = 500; offset_us < 540; offset_us += 7) {
		struct wave ddc = host(25000), mcu = host(50000);
		unsigned int ddc_mark, mcu_mark;

		chip_select(0);
		chip_reset();
		chip_select(1);
		chip_reset();
		mcu.scl = NET_SCL2;
		wave_vclk(&ddc, 9);
		ddc_mark = wave_vclk(&ddc, 20 * 9 + 1);
		wave_wait(&mcu, offset_us * 1000);
		mcu_mark = wave_read(&mcu, 0x50, 0, 32);
		PLAY(&ddc, &mcu);
		if (slowness() > 1)
			SKIP(return, TOO_SLOW);
		EXPECT_TRUE(has_read(&mcu, mcu_mark, 0, 32))
			TH_LOG("at %d us", offset_us);
		for (int i = 0; i < 20; i++)
			ASSERT_EQ(image[i] << 1 | 1, wave_ddc1_byte(&ddc, ddc_mark, i));
	}
}

TEST(idle_bus_causes_no_interrupt_and_no_edge)
{
	struct wave w = host(100000);

	watch("never");
	chip_reset();
	wave_read(&w, 0x50, 0, 1);
	PLAY(&w, NULL);
	usleep(600000);
	ASSERT_EQ(0, system("cd /sys/kernel/tracing; echo >trace; echo 1 >events/gpio/enable"));
	sleep(2);
	ASSERT_EQ(0, system("echo 0 >/sys/kernel/tracing/events/gpio/enable"));
	EXPECT_EQ(0, system("! grep -q gpio_ /sys/kernel/tracing/trace"));
}

static uint64_t clock_ns(clockid_t clock)
{
	struct timespec t;

	clock_gettime(clock, &t);
	return t.tv_sec * 1000000000ULL + t.tv_nsec;
}

struct neighbour {
	uint64_t longest_wait_ns, ran_ns;
};

/* A task that wants the only CPU from soon after the pattern begins. */
static struct neighbour play_beside_a_task(struct wave *w)
{
	struct neighbour *n = mmap(NULL, sizeof(*n), PROT_READ | PROT_WRITE,
				   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	pid_t child = fork();
	uint64_t before = clock_ns(CLOCK_MONOTONIC) + 20000000;

	if (!child) {
		usleep(20000);
		for (;;) {
			uint64_t now = clock_ns(CLOCK_MONOTONIC), ns = now - before;

			n->ran_ns += ns < 2000 ? ns : 0;
			n->longest_wait_ns = ns > n->longest_wait_ns ? ns : n->longest_wait_ns;
			before = now;
		}
	}
	wave_play(w, NULL, true);
	kill(child, SIGKILL);
	waitpid(child, NULL, 0);
	return *n;
}

/* The budget is 100 ms and the transfer then in progress, and after that half of the time. */
TEST(endless_traffic_noise_or_a_stuck_line_leaves_the_only_cpu_usable)
{
	enum { OUR_READS, ONE_READ, OTHER_READS, NOISE, STUCK_SDA };
	static const uint8_t bytes[64];

	if (slowness() > 1)
		SKIP(return, TOO_SLOW);
	watch("always");
	for (int kind = OUR_READS; kind <= STUCK_SDA; kind++) {
		struct wave w = host(100000);
		struct neighbour n;

		chip_reset();
		for (int i = 0; kind == OUR_READS && i < 34; i++) {
			/* This host goes on after a NACK. */
			wave_start(&w);
			wave_send(&w, 0xa1);
			for (int byte = 0; byte < 128; byte++)
				wave_receive(&w, byte < 127);
			wave_stop(&w);
		}
		if (kind == ONE_READ)
			wave_read(&w, 0x50, 0, 6000);
		for (int i = 0; kind == OTHER_READS && i < 68; i++)
			wave_other_device(&w, 0x37 << 1, bytes, sizeof(bytes));
		if (kind == NOISE)
			wave_noise(&w, 400000000);
		if (kind == STUCK_SDA) {
			wave_set(&w, NET_SDA, 0);
			wave_wait(&w, 400000000);
			wave_set(&w, NET_SDA, 1);
		}
		n = play_beside_a_task(&w);
		EXPECT_GE(kind == ONE_READ ? 285000000 : 150000000, n.longest_wait_ns)
			TH_LOG("kind %d", kind);
		EXPECT_LT(100000000, n.ran_ns)
			TH_LOG("kind %d", kind);
		EXPECT_GT(100000, wave_result.longest_stretch_ns);
		watch("never");
		usleep(600000);
		watch("always");
	}
}

TEST_HARNESS_MAIN
