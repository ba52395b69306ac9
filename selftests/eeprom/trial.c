// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "chip.h"
#include "trial.h"
#include "wave.h"

/* The most patient of the usual hosts. The others give up sooner. */
#define HOST_TIMEOUT_NS	100000000
#define LONGEST_RISE_NS	1000
#define DDC1_SYNC	9
#define BIT_BANG_TRIES	4
#define MOST_WRITTEN	3

const char * const host_names[NUM_HOSTS] = {
	"even", "minimum", "deaf", "paused", "slow", "two-ports", "ddc1", "bit-bang", "random"
};

/* The bus has been idle for anything from a short time to a long one. */
static struct wave begin(const struct trial *t)
{
	struct wave w = wave_at_minimum_times(t->hz);

	if (t->host == HOST_EVEN || t->host == HOST_BIT_BANG)
		w = wave_new(t->hz);
	else if (t->host == HOST_PAUSED)
		w = wave_new(t->hz >> rand() % 2);
	else if (t->host == HOST_SLOW)
		w = wave_new(t->hz / (4 + rand() % 47));
	else if (t->host == HOST_RANDOM)
		w = wave_at_minimum_times(wave_random_hz());
	w.random_conditions = t->host == HOST_RANDOM;
	w.deaf = t->host == HOST_DEAF;
	/* The driver may be asleep after 15 ms. Trials of writes alone also meet it awake. */
	sim_idle((t->read_len ? 15000 : 2000) + rand() % 20000);
	wave_wait(&w, 20000 + rand() % 1000);
	return w;
}

static int tries(const struct trial *t)
{
	return t->host == HOST_BIT_BANG || t->retries ? BIT_BANG_TRIES : 1;
}

/* A bit-banging host tries again at once. The Raspberry Pi's firmware waits 1.3 ms first. */
static void begin_try(const struct trial *t, struct wave *w, int n)
{
	w->retries = n + 1 < tries(t);
	if (n && t->host != HOST_BIT_BANG)
		wave_wait(w, 1300000);
}

/* The last of the tries' marks that the host got to. */
static unsigned int last_try(const struct trial *t, const struct wave *w, const unsigned int *marks)
{
	int i = tries(t) - 1;

	while (i && !w->steps[marks[i]].done)
		i--;
	return marks[i];
}

static long lost_on(int port)
{
	long lost;

	chip_select(port);
	lost = chip_get("lost_transfers");
	chip_select(0);
	return lost;
}

static void play(struct trial *t, struct wave *w, struct wave *second)
{
	unsigned int third = w->count / tries(t) / 3;

	/* All are in the first try, which they may cost, and never two in one phase of SCL. */
	for (int i = 0; t->host == HOST_PAUSED && i < 3; i++)
		w->steps[i * third + rand() % (third - 2)].delay_ns += 80000 + rand() % 1920000;
	/* Time for a late STOP to be noticed. */
	wave_wait(w, 400000);
	if (wave_play(w, second, true))
		errx(1, "the bus hung, or this guest has two CPUs");
	if (wave_result.longest_stretch_ns > t->longest_stretch_ns)
		t->longest_stretch_ns = wave_result.longest_stretch_ns;
}

static void count(struct trial *t, const struct wave *w, bool right)
{
	t->transfers++;
	t->right += right;
	t->held += right && wave_longest_wait(w) > LONGEST_RISE_NS;
}

/*
 * DDC/CI, HDCP, DP++, SCDC and some others. The data is full of what would pass for one of our
 * control bytes if a START were imagined.
 */
static void foreign_traffic(struct trial *t)
{
	static const uint8_t addresses[] = { 0x37, 0x3a, 0x40, 0x54, 0x5c, 0x28, 0x14, 0x68 };
	static const uint8_t bait[] = { 0xa0, 0xa1, 0x50, 0x28, 0x14, 0x0a, 0, 0x05, 0xb0, 0x20 };
	uint8_t address = addresses[rand() % sizeof(addresses)], bytes[6];
	struct wave w = begin(t);

	for (unsigned int i = 0; i < sizeof(bytes); i++)
		bytes[i] = bait[rand() % sizeof(bait)];
	if (address == 0x54 && part.aliases)
		address = 0x37;
	wave_other_device(&w, address << 1 | rand() % 2, bytes, sizeof(bytes));
	play(t, &w, NULL);
	t->foreign_acks += wave_disturbed(&w);
	free(w.steps);
}

static void try_write(struct trial *t)
{
	int len = 1 + rand() % MOST_WRITTEN, offset = rand() % 15 * 8 + rand() % (9 - len);
	unsigned int marks[BIT_BANG_TRIES];
	uint8_t written[MAX_ARRAY];
	struct wave w = begin(t);
	long lost = lost_on(0);
	bool accepted;

	memcpy(written, image, sizeof(written));
	for (int i = 0; i < len; i++)
		written[offset + i] += 1 + rand() % 255;
	for (int n = 0; n < tries(t); n++) {
		begin_try(t, &w, n);
		/* A write that sets only the pointer must not run into the next one. */
		if (t->host == HOST_RANDOM && !w.retries && rand() % 2) {
			wave_start(&w);
			wave_send_or_stop(&w, 0xa0);
			wave_send_or_stop(&w, offset ^ 0x40);
			wave_stop(&w);
		}
		wave_start(&w);
		wave_send_or_stop(&w, 0xa0);
		wave_send_or_stop(&w, offset);
		for (int i = 0; i < len; i++)
			marks[n] = wave_send_or_stop(&w, written[offset + i]);
		wave_stop(&w);
	}
	play(t, &w, NULL);

	accepted = wave_acked(&w, last_try(t, &w, marks)) &&
		   wave_longest_wait(&w) < HOST_TIMEOUT_NS;
	/* A write whose STOP was too short to see is counted once the bus has been still. */
	if (accepted && !chip_holds(written) && lost_on(0) == lost)
		sim_idle(2900);
	count(t, &w, accepted && chip_holds(written));
	if (accepted && chip_holds(written)) {
		memcpy(image, written, sizeof(written));
	} else if (!chip_holds(image) || (accepted && lost_on(0) == lost)) {
		t->stray_writes++;
		t->corrupt_writes += !chip_holds(image) && !chip_holds(written);
		chip_put("eeprom", image, part.size);
	} else {
		t->lost += accepted;
	}
	free(w.steps);
}

static void judge_read(struct trial *t, struct wave *w, unsigned int mark, const uint8_t *array,
		       int size, int offset, bool counted)
{
	bool accepted = wave_byte(w, mark, 0) >= 0 && wave_longest_wait(w) < HOST_TIMEOUT_NS;
	int wrong = 0;

	for (int i = 0; accepted && i < t->read_len; i++)
		wrong += wave_byte(w, mark, i) != array[(offset + i) % size];
	if (counted)
		t->lost += !!wrong;
	else
		t->wrong_bytes += wrong;
	count(t, w, accepted && !wrong);
	free(w->steps);
}

static void try_read(struct trial *t, const uint8_t *mcu_image)
{
	int offset = rand() % 128, mcu_offset = rand() % 256;
	struct wave w = begin(t), mcu = wave_at_minimum_times(t->hz);
	unsigned int marks[BIT_BANG_TRIES], mcu_marks[BIT_BANG_TRIES];
	long lost = lost_on(0);

	for (int n = 0; n < tries(t); n++) {
		begin_try(t, &w, n);
		marks[n] = wave_read(&w, 0x50, offset, t->read_len);
	}
	if (t->host == HOST_TWO_PORTS) {
		long mcu_lost = lost_on(1);

		mcu.scl = NET_SCL2;
		wave_wait(&mcu, rand() % 400000);
		for (int n = 0; n < tries(t); n++) {
			begin_try(t, &mcu, n);
			mcu_marks[n] = wave_read(&mcu, 0x50, mcu_offset, t->read_len);
		}
		play(t, &w, &mcu);
		judge_read(t, &mcu, last_try(t, &mcu, mcu_marks), mcu_image, MAX_ARRAY, mcu_offset,
			   lost_on(1) != mcu_lost);
	} else {
		play(t, &w, NULL);
	}
	judge_read(t, &w, last_try(t, &w, marks), image, part.size, offset, lost_on(0) != lost);
	if (!chip_holds(image)) {
		t->changed_by_reads++;
		chip_put("eeprom", image, part.size);
	}
}

/* DDC1 has no way to refuse, so a wrong stream is only not right. */
static void try_ddc1(struct trial *t)
{
	struct wave w = wave_new(t->hz / 4);
	unsigned int mark;
	int wrong = 0;

	chip_set("power_cycle", 1);
	sim_idle(2000 + rand() % 8000);
	wave_wait(&w, 200000);
	wave_vclk(&w, DDC1_SYNC);
	mark = wave_vclk(&w, t->read_len * 9 + 1);
	play(t, &w, NULL);
	for (int i = 0; i < t->read_len; i++)
		wrong += wave_ddc1_byte(&w, mark, i) != (image[i % part.size] << 1 | 1);
	count(t, &w, !wrong);
	free(w.steps);
}

void run_trial(struct trial *t)
{
	uint8_t mcu_image[MAX_ARRAY];

	srand(t->hz + t->irq_delay_ns + t->host);
	if (t->host == HOST_TWO_PORTS) {
		chip_select(1);
		chip_reset();
		memcpy(mcu_image, image, sizeof(mcu_image));
		chip_select(0);
	}
	chip_reset();
	sim_set("irq_delay_ns", t->irq_delay_ns);
	for (int i = 0; i < t->rounds; i++) {
		if (t->host == HOST_DDC1) {
			try_ddc1(t);
			continue;
		}
		foreign_traffic(t);
		if (t->read_len)
			try_read(t, mcu_image);
		try_write(t);
	}
	sim_set("irq_delay_ns", 0);
}
