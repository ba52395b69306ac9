// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "chip.h"
#include "edid-host.h"
#include "wave.h"

#define BLOCK 128

enum result { RIGHT, REFUSED, BAD_CHECKSUM, WRONG };

/* A new image each time, because which cuts of a read keep a good checksum depends on it. */
static void load_edid(int blocks)
{
	for (uint8_t *block = image; block < image + blocks * BLOCK; block += BLOCK) {
		block[BLOCK - 1] = 0;
		for (int i = 0; i < BLOCK - 1; i++) {
			block[i] = rand();
			block[BLOCK - 1] -= block[i];
		}
	}
	chip_put("eeprom", image, blocks * BLOCK);
}

/* With ANYTHING, one host in four has START and STOP times from fast mode's 0.6 us up. */
static struct wave new_host(const struct edid_trial *t)
{
	struct wave w = wave_at_minimum_times(t->hz);

	if (t->condition_ns)
		w.condition_ns = t->condition_ns;
	else if (t->before == ANYTHING && rand() % 4 == 0)
		w.condition_ns = 600 + rand() % (w.condition_ns - 599);
	return w;
}

static void prepare(const struct edid_trial *t, struct wave *w)
{
	static const enum edid_before mix[16] = {
		PLUG_BOUNCE, HDCP_READ, DUAL_MODE_READ, DUAL_MODE_READ, DUAL_MODE_READ,
	};
	uint8_t bytes[530];

	for (unsigned int i = 0; i < sizeof(bytes); i++)
		bytes[i] = rand();
	switch (t->before == ANYTHING ? mix[rand() % 16] : t->before) {
	case HOT_PLUG:
		chip_set("hotplug", 1);
		sim_idle(110000);
		break;
	case PLUG_BOUNCE:
		wave_noise(w, 10000000);
		wave_wait(w, 100000000);
		break;
	case DUAL_MODE_READ:
		wave_other_device(w, 0x40 << 1 | 1, bytes, 16);
		break;
	case HDCP_READ:
		wave_other_device(w, 0x3a << 1 | 1, bytes, sizeof(bytes));
		break;
	default:
		break;
	}
}

/* Tries until the address is acknowledged, and takes the tries that it made from @left. */
static bool read_bytes(struct edid_trial *t, struct wave *w, int offset, int len, uint8_t *got,
		       int *left)
{
	unsigned int marks[EDID_TRIES], retry_us = t->retry_us;
	int last = 0;

	if (!retry_us)
		retry_us = 20 + rand() % (rand() % 2 ? 180 : 5980);
	/* A driver needs 20 to 200 us to begin its next transfer. */
	for (int n = 0; n < *left; n++) {
		wave_wait(w, n ? retry_us * 1000 : 20000 + rand() % 180000);
		w->retries = n + 1 < *left;
		marks[n] = wave_read(w, 0x50, offset, len);
	}
	if (wave_play(w, NULL, true))
		errx(1, "the bus hung");
	if (wave_result.longest_stretch_ns > t->longest_stretch_ns)
		t->longest_stretch_ns = wave_result.longest_stretch_ns;
	while (last + 1 < *left && wave_byte(w, marks[last], 0) < 0)
		last++;
	*left -= last;

	for (int i = 0; i < len; i++)
		got[i] = wave_byte(w, marks[last], i);
	last = wave_byte(w, marks[last], 0);
	wave_clear(w);
	return last >= 0 && (!t->patience_ns || wave_result.longest_stretch_ns <= t->patience_ns);
}

static enum result read_block(struct edid_trial *t, struct wave *w, int block, int *left)
{
	int len = t->habit == SINGLE_BYTES ? 1 : BLOCK;
	long lost = chip_get("lost_transfers");
	uint8_t got[BLOCK], sum = 0;
	bool answered = true;

	if (t->habit == PROBE_FIRST && !block && *left == EDID_TRIES)
		answered = read_bytes(t, w, 0, 1, got, left);
	for (int at = 0; answered && at < BLOCK; at += len)
		answered = read_bytes(t, w, block * BLOCK + at, len, got + at, left);
	--*left;
	if (!answered)
		return REFUSED;
	if (!memcmp(got, image + block * BLOCK, BLOCK))
		return RIGHT;

	t->uncounted += chip_get("lost_transfers") == lost;
	for (int i = 0; i < BLOCK; i++)
		sum += got[i];
	return sum ? BAD_CHECKSUM : WRONG;
}

static void read_edid(struct edid_trial *t, struct wave *w)
{
	bool retried = false, refused = false;

	for (int block = t->habit == SECOND_BLOCK; block < t->blocks; block++) {
		int left = EDID_TRIES;
		enum result result;

		do {
			int before = left;

			result = read_block(t, w, block, &left);
			refused |= result == REFUSED || before - left > 1;
		} while (left && (result == REFUSED || result == BAD_CHECKSUM));
		retried |= left < EDID_TRIES - 1;
		t->good_checksum += result == WRONG;
		if (result != RIGHT)
			return;
	}
	t->first_try += !retried;
	t->without_nack += !refused;
	t->in_five_tries++;
}

void run_edid_trial(struct edid_trial *t)
{
	srand(t->hz + t->blocks);
	chip_reset();
	for (int i = 0; i < t->edids; i++) {
		struct wave w = new_host(t);

		load_edid(t->blocks);
		sim_idle(t->idle_us);
		prepare(t, &w);
		sim_idle(2000 + rand() % 8000);
		read_edid(t, &w);
		free(w.steps);
	}
}
