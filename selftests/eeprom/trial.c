// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "chip.h"
#include "trial.h"
#include "wave.h"

#define TRIES 5

static void play(struct trial *t, struct wave *w)
{
	if (wave_play(w, NULL, true))
		errx(1, "the bus hung, or this guest has two CPUs");
	if (wave_result.longest_stretch_ns > t->longest_stretch_ns)
		t->longest_stretch_ns = wave_result.longest_stretch_ns;
	if (wave_result.longest_irq_ns > t->longest_irq_ns)
		t->longest_irq_ns = wave_result.longest_irq_ns;
}

/* The bus has been idle for anything from the shortest legal time to a long one. */
static void begin(struct wave *w)
{
	wave_clear(w);
	usleep(2000 + rand() % 4000);
	wave_wait(w, 20000 + rand() % 1000);
}

/* The data is full of what would pass for our control byte if a START were imagined. */
static void foreign_traffic(struct trial *t, struct wave *w)
{
	static const uint8_t addresses[] = { 0x30, 0x37, 0x3a, 0x54, 0x28, 0x14 };
	static const uint8_t bait[] = { 0xa0, 0xa1, 0x50, 0x28, 0x14, 0x0a, 0x00, 0x05 };
	unsigned int marks[7];

	begin(w);
	wave_start(w);
	marks[0] = wave_send(w, addresses[rand() % sizeof(addresses)] << 1);
	for (int i = 1; i < 7; i++)
		marks[i] = wave_send(w, bait[rand() % sizeof(bait)]);
	wave_stop(w);
	play(t, w);
	for (int i = 0; i < 7; i++)
		t->foreign_acks += wave_acked(w, marks[i]);
}

static void try_write(struct trial *t, struct wave *w)
{
	int offset = rand() % 0x7f;
	uint8_t byte = rand();
	unsigned int mark;

	begin(w);
	wave_start(w);
	wave_send_or_stop(w, 0xa0);
	wave_send_or_stop(w, offset);
	mark = wave_send(w, byte);
	wave_stop(w);
	wave_wait(w, 300000);
	play(t, w);
	if (wave_acked(w, mark))
		image[offset] = byte;
	if (!chip_holds(image)) {
		t->stray_writes++;
		chip_put("eeprom", image, part.size);
	}
}

static void try_read(struct trial *t, struct wave *w)
{
	int offset = rand() % 128;

	/* The driver slows a host that keeps the bus busy for more than half of the time. */
	usleep(t->read_len * 9000000ULL / t->hz);
	begin(w);
	for (int n = 0; n < TRIES; n++, wave_clear(w)) {
		unsigned long long bare = 0;
		unsigned int mark;
		int wrong = 0;

		/* Hosts try again at once, which a new run is too slow for: so repeat the miss. */
		if (n) {
			wave_start(w);
			wave_send(w, 0xa0);
			wave_stop(w);
		}
		mark = wave_read(w, 0x50, offset, t->read_len);
		play(t, w);
		if (wave_byte(w, mark, 0) < 0) {
			t->nacks++;
			continue;
		}
		for (int i = 0; i < t->read_len; i++)
			wrong += wave_byte(w, mark, i) != image[(offset + i) % part.size];
		t->wrong_bytes += wrong;
		t->in_the_end += !wrong;
		if (n || wrong)
			return;

		for (unsigned int i = 0; i < w->count; i++)
			bare += w->steps[i].delay_ns;
		t->first_try++;
		t->bare_ns += bare;
		t->taken_ns += w->steps[w->count - 1].at_ns;
		t->cpu_ns += wave_result.irq_ns;
		return;
	}
}

void run_trial(struct trial *t)
{
	struct wave w = wave_new(t->hz);

	w.deaf = t->deaf;
	srand(t->hz + t->irq_delay_ns);
	chip_reset();
	sim_set("irq_delay_ns", t->irq_delay_ns);
	for (int i = 0; i < t->reads; i++) {
		foreign_traffic(t, &w);
		try_read(t, &w);
		try_write(t, &w);
	}
	sim_set("irq_delay_ns", 0);
	free(w.steps);
}
