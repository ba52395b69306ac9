/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What things cost on each Raspberry Pi, for both simulators. Access times and
 * delays are published measurements; instruction times rest on an assumed IPC.
 */
#ifndef SIM_PROFILES_H
#define SIM_PROFILES_H

#define PROFILE_TICK_NS		4000000
#define PROFILE_TICK_LEAST_NS	5000
#define PROFILE_TICK_MOST_NS	20000
#define PROFILE_TAIL_ODDS	100
#define PROFILE_TAIL_NS		300000
/* No figure is published for how close is too close. */
#define PROFILE_CLOSE_NS	500

/* An interrupt finds the CPU at its idle clock, and polling brings it to the top one. */
enum profile_clock { CLOCK_IDLE, CLOCK_TOP };
enum profile_bank { BANK_BCM283X, BANK_RP1 };

struct profile_accesses {
	unsigned int reads, writes;
};

static const struct profile {
	const char *name;
	enum profile_bank bank;
	unsigned int instruction_ps[2];
	unsigned int read_ns[2];
	unsigned int write_ns;
	unsigned int least_delay_ns, most_delay_ns;
	struct profile_accesses pull, release;	/* through gpiolib */
} profiles[] = {
	{ "pi3", BANK_BCM283X, { 2100, 1000 }, { 100, 55 }, 20, 3000, 11000, { 1, 2 }, { 1, 1 } },
	{ "pi4", BANK_BCM283X, { 1400, 560 }, { 175, 38 }, 20, 3000, 11000, { 1, 2 }, { 1, 1 } },
	{ "pi5", BANK_RP1, { 330, 210 }, { 1600, 1600 }, 200, 7000, 20000, { 3, 5 }, { 3, 4 } },
};

#define NUM_PROFILES (sizeof(profiles) / sizeof(*profiles))

static inline const struct profile *profile_at(unsigned int i)
{
	return &profiles[i];
}

/* From an edge to its handler, but for the tail. A Pi 5's delays lean to the short end. */
static inline unsigned int profile_delay(const struct profile *p, unsigned int random,
					 unsigned int another)
{
	unsigned int range = p->most_delay_ns - p->least_delay_ns;

	if (p->bank == BANK_RP1 && another % range < random % range)
		random = another;
	return p->least_delay_ns + random % range;
}

#endif
