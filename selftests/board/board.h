/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A Raspberry Pi on the build machine, with a virtual clock. It runs all of the GPIO
 * front end but its probe and sysfs files, and offers tests what the guest does.
 */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

#include "../../drivers/eeprom/gpio/ddc-follow.h"
#include "../sim/conditions.h"
#include "../sim/profiles.h"
#include "../sim/sim-pattern.h"

#define BOARD_PORTS	2
#define BOARD_NEVER	UINT64_MAX

enum board_watch { WATCH_AUTO, WATCH_ALWAYS, WATCH_NEVER };

struct board_setup {
	const struct profile *profile;
	enum board_watch watch;
	unsigned int conditions;
	enum ddc_part_id part;
	bool two_ports;		/* the second is an MCU port */
	bool no_stretch;
	bool gpiolib;		/* in place of the registers */
	bool bsc;		/* that front end, in place of the GPIOs */
	unsigned int bsc_options;
	unsigned int late_ns;	/* one look in each EDID's first read is this much later */
	bool hog;		/* a task wants all of the watcher's CPU */
};

/* Switches it on afresh. Until the first call, the environment says how: see rig.c. */
void board_boot(const struct board_setup *setup);

extern struct board {
	struct board_setup setup;
	struct board_port {
		struct ddc_follow *follow;
		struct ddc_model *model;
		uint8_t array[32768];
	} ports[BOARD_PORTS];
	uint64_t now;
	unsigned int irq_delay_ns;
	uint64_t busy_ns;		/* with interrupts off, but for an idle bus's samples */
	uint64_t longest_irqs_off_ns;
	uint64_t hog_ns;		/* what the hog has had */
} board;

/* driver.c */
void driver_probe(void);
void driver_thread(void);
void driver_irq(void);
void driver_hotplug(void);

/* bsc.c */
void bsc_probe(void);
void bsc_timer(void);
void bsc_loaded(void);
bool bsc_wire_changed(bool of_scl, bool scl, bool sda);
unsigned long bsc_lost_transfers(void);
uint32_t bsc_access(unsigned int reg, const uint32_t *value);

/* cpu.c, for the test */
void cpu_reset(void);
void cpu_run_until(uint64_t when);
void cpu_stall(uint64_t when, unsigned int ns);
void cpu_edge(int net, uint64_t when);

/* cpu.c, for the driver */
void cpu_pass(uint64_t ns);
void cpu_execute(unsigned int instructions);
uint32_t cpu_read_pins(void);
void cpu_access(unsigned int reads, unsigned int writes);
int *cpu_lock_irq(int *lock);
void cpu_unlock_irq(int **lock);
unsigned int cpu_irq_delay(void);
void cpu_set_timer(uint64_t when);
void cpu_set_policy(bool *real_time, bool value);
void cpu_wake_thread(void);
void cpu_sleep(const int64_t *timeout);
void enable_irq(int irq);
void disable_irq_nosync(int irq);
bool single_task_running(void);
void schedule(void);

/* wires.c */
void wires_reset(void);
void wires_begin(struct sim_run *run);
void wires_advance(void);
uint64_t wires_next_event(void);
bool wires_done(void);
uint32_t wires_at_pins(void);
void wires_pull(int net, bool low);
bool wires_pulled(int net);

#endif
