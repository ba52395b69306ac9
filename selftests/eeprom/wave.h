/* SPDX-License-Identifier: GPL-2.0 */
/* An I2C and DDC1 host, as steps for the simulation's pattern generator. */
#ifndef TEST_WAVE_H
#define TEST_WAVE_H

#include <stdbool.h>
#include <stdint.h>

#include "../sim/sim-pattern.h"

struct wave {
	struct sim_step *steps;
	unsigned int count, room;
	int scl;		/* SDA is the next net */
	unsigned int half_ns;
	unsigned int high_ns;
	unsigned int data_ns;		/* from SCL's fall to SDA's change */
	unsigned int condition_ns;	/* on each side of a START or STOP */
	bool random_conditions;		/* each of those times is that of some other clock */
	bool deaf;		/* does not wait for a stretched clock */
	bool retries;		/* the next transfer is made only if this one is refused */
	bool in_transfer;
	unsigned int transfer_start;
	unsigned int delay_ns;	/* before the next step */
};

/* A mark is the index of a step, at which the lines can be looked up after the run. */
struct wave wave_new(unsigned int hz);
struct wave wave_at_minimum_times(unsigned int hz);
unsigned int wave_random_hz(void);
void wave_wait(struct wave *w, unsigned int ns);
unsigned int wave_set(struct wave *w, int net, bool level);
void wave_start(struct wave *w);
unsigned int wave_stop(struct wave *w);
unsigned int wave_bit(struct wave *w, bool level);
unsigned int wave_send(struct wave *w, uint8_t byte);
unsigned int wave_send_or_stop(struct wave *w, uint8_t byte);
unsigned int wave_receive(struct wave *w, bool ack);
unsigned int wave_read(struct wave *w, uint8_t address, uint8_t offset, int len);
void wave_other_device(struct wave *w, uint8_t control, const uint8_t *bytes, int len);
void wave_noise(struct wave *w, unsigned int ns);
unsigned int wave_vclk(struct wave *w, int pulses);

extern struct sim_run wave_result;
int wave_play(struct wave *w, struct wave *second, bool free_running);
void wave_clear(struct wave *w);

uint64_t wave_longest_wait(const struct wave *w);
bool wave_disturbed(const struct wave *w);
bool wave_level(const struct wave *w, unsigned int mark, int net);
bool wave_acked(const struct wave *w, unsigned int mark);
int wave_byte(const struct wave *w, unsigned int mark, int n);
int wave_ddc1_byte(const struct wave *w, unsigned int mark, int n);
bool wave_ddc1_bit(const struct wave *w, unsigned int mark, int pulse);

int sim_play(struct sim_run *run);
void sim_idle(unsigned int us);
void sim_set(const char *file, long value);
long sim_get(const char *file);

#endif
