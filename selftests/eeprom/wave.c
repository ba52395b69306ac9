// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdlib.h>

#include "wave.h"

#define STEPS_PER_BIT	3
#define STEPS_PER_PULSE	2

struct sim_run wave_result;

struct wave wave_new(unsigned int hz)
{
	unsigned int half = 500000000 / hz;

	return (struct wave) {
		.scl = NET_SCL,
		.half_ns = half,
		.high_ns = half,
		.data_ns = half / 16,
		.condition_ns = half,
	};
}

/* One of SCL's phases, START and STOP are as short as the specification allows, scaled to @hz. */
struct wave wave_at_minimum_times(unsigned int hz)
{
	struct wave w = wave_new(hz);
	unsigned int period = 2 * w.half_ns, fast = hz > 100000;
	unsigned int least_high = period * (fast ? 24 : 40) / 100;
	unsigned int least_low = period * (fast ? 52 : 47) / 100;

	w.high_ns = rand() % 2 ? least_high : period - least_low;
	w.condition_ns = least_high;
	/* SDA changes at once, or at the last moment. */
	w.data_ns = rand() % 2 ? 0 : period - w.high_ns - period / (fast ? 25 : 40);
	return w;
}

/* From 10 to 400 kHz. A rate is as likely as its double. */
unsigned int wave_random_hz(void)
{
	double hz = 10000;

	for (int steps = rand() % 371; steps; steps--)
		hz *= 1.01;
	return hz;
}

static unsigned int condition_time(const struct wave *w)
{
	return w->random_conditions ? wave_at_minimum_times(wave_random_hz()).condition_ns :
				      w->condition_ns;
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

/* From SCL low to the end of its high time. */
static unsigned int clock_up(struct wave *w, bool sda, unsigned int high_ns)
{
	unsigned int mark;

	wave_wait(w, w->data_ns);
	wave_set(w, w->scl + 1, sda);
	wave_wait(w, 2 * w->half_ns - w->high_ns - w->data_ns);
	mark = wave_set(w, w->scl, 1);
	wave_wait(w, high_ns);
	return mark;
}

void wave_start(struct wave *w)
{
	if (w->in_transfer)
		clock_up(w, 1, condition_time(w));
	else
		w->transfer_start = w->count;
	w->in_transfer = true;
	wave_set(w, w->scl + 1, 0);
	wave_wait(w, condition_time(w));
	wave_set(w, w->scl, 0);
}

static unsigned int make_stop(struct wave *w)
{
	unsigned int mark;

	wave_set(w, w->scl, 0);
	clock_up(w, 0, condition_time(w));
	mark = wave_set(w, w->scl + 1, 1);
	/* The bus must be free for longer than a STOP takes. */
	wave_wait(w, w->random_conditions ? condition_time(w) + 700 : w->half_ns);
	w->in_transfer = false;
	return mark;
}

unsigned int wave_stop(struct wave *w)
{
	/* A host that was not refused needs none of the tries that follow. */
	if (w->retries) {
		unsigned int jump;

		make_stop(w);
		jump = wave_set(w, NET_HPD, 1);
		w->steps[jump].flags |= STEP_JUMP;
	}
	/* A refusal skips the rest of the transfer: from the clock's fall to here. */
	for (unsigned int i = w->transfer_start; i < w->count; i++)
		if (w->steps[i].flags & STEP_BRANCH)
			w->steps[i].target = w->count;
	return make_stop(w);
}

/* The mark is the rising edge, where hosts sample. */
unsigned int wave_bit(struct wave *w, bool level)
{
	unsigned int mark = clock_up(w, level, w->high_ns);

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

/* A transfer between the host and another device, with both their halves. */
void wave_other_device(struct wave *w, uint8_t control, const uint8_t *bytes, int len)
{
	wave_start(w);
	for (int i = 0; i <= len; i++) {
		for (int bit = 7; bit >= 0; bit--)
			wave_bit(w, (i ? bytes[i - 1] : control) >> bit & 1);
		wave_bit(w, i == len && control & 1);
	}
	wave_stop(w);
}

/* Both lines change at random, as when a plug's contacts bounce. */
void wave_noise(struct wave *w, unsigned int ns)
{
	bool levels[2] = { 1, 1 };

	for (uint64_t passed = 0; passed < ns;) {
		unsigned int delay = 1000 + rand() % 6000, net = rand() % 2;

		wave_wait(w, delay);
		wave_set(w, net, levels[net] ^= 1);
		passed += delay;
	}
	wave_set(w, NET_SCL, 1);
	wave_set(w, NET_SDA, 1);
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
	wave_result = (struct sim_run) { .free_running = free_running };
	for (int i = 0; i < SIM_LANES && w; i++, w = second) {
		for (unsigned int n = 0; n < w->count; n++)
			w->steps[n].done = false;
		/* A step that changes nothing, so that the last wait is kept. */
		wave_set(w, NET_HPD, 1);
		wave_result.lanes[i].steps = (uintptr_t)w->steps;
		wave_result.lanes[i].count = w->count;
	}
	return sim_play(&wave_result);
}

/* The longest that this host waited for SCL. */
uint64_t wave_longest_wait(const struct wave *w)
{
	uint64_t before = 0, longest = 0;

	for (const struct sim_step *s = w->steps; s < w->steps + w->count; s++) {
		if (!s->done)
			continue;
		if (s->at_ns - before - s->delay_ns > longest)
			longest = s->at_ns - before - s->delay_ns;
		before = s->at_ns;
	}
	return longest;
}

/* Whether SDA was low at a rise of SCL for which the pattern had released it. */
bool wave_disturbed(const struct wave *w)
{
	for (const struct sim_step *s = w->steps + 1; s < w->steps + w->count; s++)
		if (s->done && s->net == w->scl && s[-1].net == w->scl + 1 &&
		    s->flags & s[-1].flags & STEP_RELEASE && !(s->levels >> (w->scl + 1) & 1))
			return true;
	return false;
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
