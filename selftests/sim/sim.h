/* SPDX-License-Identifier: GPL-2.0 */
/* Simulated hardware for the tests. Its controls are in /sys/kernel/debug/sim. */
#ifndef SIM_H
#define SIM_H

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>

#include "conditions.h"
#include "nets.h"
#include "profiles.h"
#include "sim-pattern.h"

#define CLOCK_READ_NS 40

/* Whatever can drive a net. A GPIO chip's node names its own. */
enum sim_tap { TAP_SOC, TAP_HOST, TAP_EXPANDER, TAP_BENCH, TAP_SPI, TAP_DW, TAP_BSC, NUM_TAPS };
enum sim_drive { SIM_LOW, SIM_HIGH, SIM_FLOAT };
enum sim_supply { SIM_VDD, SIM_VPP, SIM_FILAMENT, NUM_SUPPLIES };

struct gpio_chip;

extern struct dentry *sim_dir;
int sim_fault(void);
void sim_add_command(const char *name, struct dentry *dir, int (*run)(char *text));

/* sim_lock covers the wires and all that is attached to them. */
extern raw_spinlock_t sim_lock;
extern u32 sim_levels;
extern u64 sim_edge_times[NUM_NETS];
extern u64 sim_look_time;
extern u32 sim_irq_delay_ns;
extern bool sim_free_running;
u64 sim_now(void);
u32 sim_look(void);
void sim_drive_at(enum sim_tap tap, unsigned int net, enum sim_drive drive, u64 when);
void sim_drive(enum sim_tap tap, unsigned int net, enum sim_drive drive);
bool sim_driving(enum sim_tap tap, unsigned int net);

void sim_gpio_edges(u32 changed, u64 when);
bool sim_gpio_deliver(u64 now);
u64 sim_gpio_due(void);
bool sim_gpio_bus_masked(void);
void sim_hv5812_edges(u32 changed, u64 when);
void sim_hv5812_supply(enum sim_supply supply, bool on);
void sim_pattern_edges(u64 when);
u64 sim_pattern_advance(u64 now);
void sim_pattern_leave_out(u64 from);

/* Between the ioctl, which has the steps, and the player, which has the time. */
void sim_pattern_begin(u64 now);
s64 sim_pattern_poll(void);
int sim_player_play(bool free_running, u64 length_ns);
void sim_player_unmasked(void);
void sim_player_done(void);

extern const struct profile *sim_profile;
void sim_spend(u64 from, unsigned int reads, unsigned int writes);
void sim_spend_on_drive(u64 from, unsigned int reads, unsigned int writes);
extern u64 sim_drive_ns;
u32 sim_read_levels(void);
u32 sim_irq_delay(void);
void sim_profile_tick(bool on);

extern bool sim_counting;
void sim_count_init(void);
u32 sim_count_read(void);
void sim_read_bank_twice(void);

#define SIM_DW_BLOCKS 8
void sim_dw_edge(unsigned int net, u64 when);
u32 sim_dw_access(unsigned int number, unsigned int reg, const u32 *value);
int sim_dw_attach(struct fwnode_handle *node);
void sim_dw_detach_all(void);

void sim_bsc_edge(unsigned int net, u64 when);
u32 sim_bsc_access(unsigned int reg, const u32 *value);
void sim_bsc_attach(struct fwnode_handle *node);

int sim_wires_init(void);
void sim_boards_init(void);
void sim_pattern_init(void);
void sim_profile_init(void);
void sim_hv5812_init(void);
extern bool sim_fast_pins;
bool sim_fast_pins_set(struct gpio_chip *chip, unsigned int line, int value);
bool sim_fast_pins_read(unsigned int line);
void sim_power_init(void);
int sim_i2c_init(void);
int sim_asleep_init(void);
void sim_spi_init(void);
int sim_neighbour_init(void);

extern struct platform_driver sim_gpio_driver, sim_i2c_driver, sim_spi_driver;
extern struct platform_driver sim_regulator_driver, sim_pwm_driver, sim_asleep_driver;

#endif
