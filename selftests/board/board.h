/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A Raspberry Pi on the build machine, with a virtual clock. It runs the driver's
 * own ddc-visit.c and ddc-follow.c, and offers tests what the guest does.
 */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

#include "../../drivers/eeprom/pure/ddc-visit.h"
#include "../sim/profiles.h"
#include "../sim/sim-pattern.h"

#define BOARD_PORTS 2

struct board_setup {
	const struct profile *profile;
	enum ddc_part_id part;
	int ports;		/* the second is an MCU port */
	bool watch;
	bool no_stretch;
	bool gpiolib;		/* in place of the registers */
};

/* Switches it on afresh. Until the first call, the environment says how: see rig.c. */
void board_boot(const struct board_setup *setup);

/* cpu.c */
extern struct board {
	struct board_setup setup;
	struct ddc_round round;
	struct board_port {
		struct ddc_seat seat;
		struct ddc_model model;
		uint8_t array[32768];
	} ports[BOARD_PORTS];
	uint64_t now;
	unsigned int irq_delay_ns;
	uint64_t busy_ns;		/* in visits */
	uint64_t longest_irq_ns;
	uint64_t longest_stint_ns;
} board;

void cpu_run(void);
void cpu_edge(int net, bool level, uint64_t when);
void cpu_poke(void);

/* wires.c */
void wires_reset(void);
void wires_begin(struct sim_run *run);
void wires_advance(void);
uint64_t wires_next_step(void);
bool wires_done(void);
uint32_t wires_levels(void);
void wires_pull(int net, bool low);

/* rig.c */
void rig_take_turn(void);
uint64_t rig_next_turn(void);

#endif
