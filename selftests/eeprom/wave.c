// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "wave.h"

#define SIM "/sys/kernel/debug/sim/"
#define STEPS_PER_BIT	3
#define STEPS_PER_PULSE	2

struct sim_run wave_result;

struct wave wave_new(unsigned int hz)
{
	return (struct wave) { .scl = NET_SCL, .half_ns = 500000000 / hz };
}

void wave_wait(struct wave *w, unsigned int ns)
{
	w->delay_ns += ns;
}

unsigned int wave_set(struct wave *w, int net, bool level)
{
	if (w->count == w->room) {
		w->room = 2 * w->room + 1024;
		w->steps = reallocarray(w->steps, w->room, sizeof(*w->steps));
		if (!w->steps)
			err(1, "steps");
	}
	w->steps[w->count] = (struct sim_step) {
		.delay_ns = w->delay_ns,
		.net = net,
		.flags = level ? STEP_RELEASE | (net == w->scl && !w->deaf ? STEP_WAIT : 0) : 0,
	};
	w->delay_ns = 0;
	return w->count++;
}

/* From SCL low to the end of its high time. SDA changes early, as real hosts' does. */
static unsigned int clock_up(struct wave *w, bool sda)
{
	unsigned int mark;

	wave_wait(w, w->half_ns / 16);
	wave_set(w, w->scl + 1, sda);
	wave_wait(w, w->half_ns - w->half_ns / 16);
	mark = wave_set(w, w->scl, 1);
	wave_wait(w, w->half_ns);
	return mark;
}

void wave_start(struct wave *w)
{
	if (w->in_transfer)
		clock_up(w, 1);
	else
		w->transfer_start = w->count;
	w->in_transfer = true;
	wave_set(w, w->scl + 1, 0);
	wave_wait(w, w->half_ns);
	wave_set(w, w->scl, 0);
}

unsigned int wave_stop(struct wave *w)
{
	unsigned int mark;

	/* A refusal skips the rest of the transfer: from the clock's fall to here. */
	for (unsigned int i = w->transfer_start; i < w->count; i++)
		if (w->steps[i].flags & STEP_BRANCH)
			w->steps[i].target = w->count;
	wave_wait(w, w->half_ns / 16);
	wave_set(w, w->scl, 0);
	clock_up(w, 0);
	mark = wave_set(w, w->scl + 1, 1);
	wave_wait(w, w->half_ns);
	w->in_transfer = false;
	return mark;
}

/* The mark is the rising edge, where hosts sample. */
unsigned int wave_bit(struct wave *w, bool level)
{
	unsigned int mark = clock_up(w, level);

	wave_set(w, w->scl, 0);
	return mark;
}

/* Returns the mark of the acknowledge. */
unsigned int wave_send(struct wave *w, uint8_t byte)
{
	for (int bit = 7; bit >= 0; bit--)
		wave_bit(w, byte >> bit & 1);
	return wave_bit(w, 1);
}

unsigned int wave_send_or_stop(struct wave *w, uint8_t byte)
{
	unsigned int mark = wave_send(w, byte);

	/* Decided as SCL falls, before a target can have answered that edge. */
	w->steps[mark + 1].flags |= STEP_BRANCH;
	return mark;
}

/* Returns the mark of the first bit. */
unsigned int wave_receive(struct wave *w, bool ack)
{
	unsigned int mark = wave_bit(w, 1);

	for (int bit = 1; bit < 8; bit++)
		wave_bit(w, 1);
	wave_bit(w, !ack);
	return mark;
}

/* A random read, as EDID readers make it. Returns the mark of the first byte. */
unsigned int wave_read(struct wave *w, uint8_t address, uint8_t offset, int len)
{
	unsigned int mark;

	wave_start(w);
	wave_send_or_stop(w, address << 1);
	wave_send_or_stop(w, offset);
	wave_start(w);
	wave_send_or_stop(w, address << 1 | 1);
	mark = wave_receive(w, len > 1);
	for (int i = 1; i < len; i++)
		wave_receive(w, i + 1 < len);
	wave_stop(w);
	return mark;
}

/* Low, then high. Each bit is sampled at the next fall, so the last needs a pulse more. */
unsigned int wave_vclk(struct wave *w, int pulses)
{
	unsigned int mark = w->count;

	while (pulses--) {
		wave_set(w, NET_VCLK, 0);
		wave_wait(w, w->half_ns);
		wave_set(w, NET_VCLK, 1);
		wave_wait(w, w->half_ns);
	}
	return mark;
}

int wave_play(struct wave *w, struct wave *second, bool free_running)
{
	int fd = open(SIM "pattern", O_RDWR), error;

	wave_result = (struct sim_run) { .free_running = free_running };
	for (int i = 0; i < SIM_LANES && w; i++, w = second) {
		/* A step that changes nothing, so that the last wait is kept. */
		wave_set(w, NET_HPD, 1);
		wave_result.lanes[i].steps = (uintptr_t)w->steps;
		wave_result.lanes[i].count = w->count;
	}
	error = ioctl(fd, SIM_RUN, &wave_result) ? errno : 0;
	close(fd);
	return error;
}

void wave_clear(struct wave *w)
{
	w->count = 0;
	w->transfer_start = 0;
}

bool wave_level(const struct wave *w, unsigned int mark, int net)
{
	return w->steps[mark].levels >> net & 1;
}

bool wave_acked(const struct wave *w, unsigned int mark)
{
	return w->steps[mark].done && !wave_level(w, mark, w->scl + 1);
}

/* The nth byte from @mark, or -1 if the host gave up before it. */
int wave_byte(const struct wave *w, unsigned int mark, int n)
{
	int byte = 0;

	mark += n * 9 * STEPS_PER_BIT;
	for (int bit = 0; bit < 8; bit++)
		byte = byte << 1 | wave_level(w, mark + bit * STEPS_PER_BIT, w->scl + 1);
	return w->steps[mark].done ? byte : -1;
}

/* SDA after the rising edge of that pulse, counted from 0. */
bool wave_ddc1_bit(const struct wave *w, unsigned int mark, int pulse)
{
	return wave_level(w, mark + (pulse + 1) * STEPS_PER_PULSE, NET_SDA);
}

/* Nine bits, the null bit last. */
int wave_ddc1_byte(const struct wave *w, unsigned int mark, int n)
{
	int bits = 0;

	for (int bit = 0; bit < 9; bit++)
		bits = bits << 1 | wave_ddc1_bit(w, mark, n * 9 + bit);
	return bits;
}

static FILE *sim_open(const char *file, const char *mode)
{
	char path[128];
	FILE *f;

	snprintf(path, sizeof(path), SIM "%s", file);
	f = fopen(path, mode);
	if (!f)
		err(1, "%s", path);
	return f;
}

void sim_set(const char *file, long value)
{
	FILE *f = sim_open(file, "w");

	fprintf(f, "%ld\n", value);
	fclose(f);
}

long sim_get(const char *file)
{
	FILE *f = sim_open(file, "r");
	char text[32] = { };

	if (!fgets(text, sizeof(text), f))
		err(1, "%s", file);
	fclose(f);
	return atol(text);
}
