// SPDX-License-Identifier: GPL-2.0
/* One CPU that takes interrupts, one that watches, and what each thing costs them. */
#include <stdlib.h>

#include "board.h"

/* Instructions, rounded up from what the real module takes in the guest. */
#define LOOK		170
#define THOUGHT		260
#define GPIOLIB_GET	190
#define GPIOLIB_SET	260
#define REGISTER_SET	20
#define SET_TYPE	400
#define HANDLER		500
#define VISIT_END	500
#define TIMER		1800
#define BREATH		400

#define NUM_BOARD_NETS	8
#define FAR_AHEAD_NS	400000
#define SKIP_NS		50000

/* In the order of the overlays' pins, which is that of their handlers. */
static const int nets[BOARD_PORTS][DDC_NUM_LINES] = {
	{ NET_SCL, NET_SDA, NET_VCLK }, { NET_SCL2, NET_SDA2, NET_HPD },
};

static const enum ddc_line handler_order[] = { DDC_SDA, DDC_SCL, DDC_VCLK };
static const enum ddc_cause causes[] = { DDC_SCL_IRQ, DDC_SDA_IRQ, DDC_WOKEN };

struct board board;

static struct cpu {
	enum profile_clock clock;
	uint32_t rising, falling, pending;
	uint64_t irq_due, last_edge, last_event, blocked_until, next_tick;
	unsigned int picoseconds, round;
	uint32_t bank;
	bool poked;
	unsigned short dice[3];
} cpu;

static unsigned int roll(unsigned int sides)
{
	return nrand48(cpu.dice) % sides;
}

static unsigned int tail(void)
{
	return roll(PROFILE_TAIL_ODDS) ? 0 : roll(PROFILE_TAIL_NS);
}

static unsigned int tick(void)
{
	return PROFILE_TICK_LEAST_NS + roll(PROFILE_TICK_MOST_NS - PROFILE_TICK_LEAST_NS);
}

static void pass(uint64_t ns)
{
	board.now += ns;
	if (wires_next_step() <= board.now)
		wires_advance();
}

static void execute(unsigned int instructions)
{
	cpu.picoseconds += instructions * board.setup.profile->instruction_ps[cpu.clock];
	pass(cpu.picoseconds / 1000);
	cpu.picoseconds %= 1000;
}

static void access_pins(unsigned int reads, unsigned int writes)
{
	const struct profile *p = board.setup.profile;

	pass(reads * p->read_ns[cpu.clock] + writes * p->write_ns);
}

/* The levels are those of half-way through the read. */
static uint32_t read_bank(void)
{
	unsigned int half = board.setup.profile->read_ns[cpu.clock] / 2;
	uint32_t levels;

	pass(half);
	levels = wires_levels();
	pass(half);
	return levels;
}

static void plan_irq(uint64_t when)
{
	cpu.irq_due = when + (board.irq_delay_ns ?:
			      profile_delay(board.setup.profile, roll(1 << 30), roll(1 << 30)));
	/* A tail is the CPU being kept from every interrupt, the timer's too. */
	if (!board.irq_delay_ns && cpu.blocked_until < cpu.irq_due)
		cpu.irq_due += tail();
	if (cpu.irq_due > when + board.setup.profile->most_delay_ns && !board.irq_delay_ns)
		cpu.blocked_until = cpu.irq_due;
}

void cpu_edge(int net, bool level, uint64_t when)
{
	cpu.last_edge = when;
	if (!((level ? cpu.rising : cpu.falling) >> net & 1))
		return;
	if (board.setup.profile->bank == BANK_BCM283X && when - cpu.last_event < PROFILE_CLOSE_NS)
		return;
	if (!cpu.pending)
		plan_irq(when);
	cpu.pending |= 1U << net;
	cpu.last_event = when;
}

static const int *nets_of(struct ddc_seat *s)
{
	return nets[(struct board_port *)s - board.ports];
}

u64 ddc_io_now(void)
{
	return board.now;
}

/* Polling a bus that will stay idle for long would only cost the test time. */
static void skip_idle_time(void)
{
	for (struct ddc_seat *s = board.round.first; s; s = s->next)
		if (s->follow.need != DDC_CAN_SLEEP || s->follow.state != DDC_LISTENING)
			return;
	if (cpu.clock == CLOCK_TOP && board.now > cpu.last_edge + SKIP_NS &&
	    wires_next_step() > board.now + FAR_AHEAD_NS &&
	    rig_next_turn() > board.now + FAR_AHEAD_NS)
		pass(SKIP_NS);
}

static u8 gpiolib_get(struct ddc_seat *s, enum ddc_line line)
{
	execute(GPIOLIB_GET);
	return (read_bank() >> nets_of(s)[line] & 1) << line;
}

/* One line at a time, and SCL once more before a change of SDA is believed. */
static u8 gpiolib_levels(struct ddc_seat *s)
{
	u8 scl = gpiolib_get(s, DDC_SCL), sda = s->follow.levels & BIT(DDC_SDA);

	if (scl)
		sda = gpiolib_get(s, DDC_SDA);
	if (scl && s->follow.wire.scl && sda != (s->follow.levels & BIT(DDC_SDA)))
		scl = gpiolib_get(s, DDC_SCL);
	return scl | sda | (s->follow.has_vclk ? gpiolib_get(s, DDC_VCLK) : 0);
}

u8 ddc_io_levels(struct ddc_seat *s, unsigned int round)
{
	const int *net = nets_of(s);
	u8 levels = 0;

	if (round != cpu.round) {
		rig_take_turn();
		skip_idle_time();
	}
	execute(LOOK);
	if (round != cpu.round && !board.setup.gpiolib)
		cpu.bank = read_bank();
	cpu.round = round;

	if (board.setup.gpiolib)
		return gpiolib_levels(s);
	for (int line = 0; line < DDC_NUM_LINES; line++)
		levels |= (cpu.bank >> net[line] & 1) << line;
	return s->follow.has_vclk ? levels : levels & DDC_BUS_LINES;
}

void ddc_io_pull(struct ddc_seat *s, enum ddc_line line, bool low)
{
	const struct profile *p = board.setup.profile;
	const struct profile_accesses *a = low ? &p->pull : &p->release;
	bool direct = p->bank == BANK_RP1 && !board.setup.gpiolib;

	execute(direct ? REGISTER_SET : GPIOLIB_SET);
	/* RP1 moves the pin first. A BCM283x does so with its last write. */
	if (p->bank == BANK_RP1)
		access_pins(0, 1);
	else
		access_pins(a->reads, a->writes);
	wires_pull(nets_of(s)[line], low);
	if (p->bank == BANK_RP1 && !direct)
		access_pins(a->reads, a->writes - 1);
}

void ddc_io_trigger(struct ddc_seat *s, enum ddc_trigger trigger)
{
	const int *net = nets_of(s);
	uint32_t scl = 1U << net[DDC_SCL], all = scl | 1U << net[DDC_SDA];

	if (s->follow.has_vclk)
		all |= 1U << net[DDC_VCLK];
	execute(SET_TYPE);
	access_pins(1, 4);
	cpu.rising &= ~all;
	cpu.falling &= ~all;
	if (trigger == DDC_NO_IRQS) {
		cpu.pending &= ~all;
		return;
	}
	cpu.rising |= all;
	cpu.falling |= trigger == DDC_SCL_BOTH ? all : all & ~scl;
	if (board.setup.profile->bank == BANK_RP1)
		cpu.pending &= ~scl;
}

void ddc_io_lock_model(struct ddc_seat *s, bool storing)
{
	execute(THOUGHT);
}

void ddc_io_unlock_model(struct ddc_seat *s)
{
}

bool ddc_io_cpu_wanted(void)
{
	return false;
}

static void visit(struct ddc_seat *s, enum ddc_cause cause)
{
	ddc_visit_wake(&board.round, s, cause, board.now);
	execute(VISIT_END);
}

static void handle_gpio_irq(void)
{
	uint32_t pending = cpu.pending;

	cpu.pending = 0;
	for (int port = board.setup.ports - 1; port >= 0; port--) {
		for (int i = 0; i < DDC_NUM_LINES; i++) {
			enum ddc_line line = handler_order[i];

			if (!(pending >> nets[port][line] & 1))
				continue;
			/* The delay has covered the way to the first handler. */
			if (pending & ~(1U << nets[port][line]))
				execute(HANDLER);
			visit(&board.ports[port].seat, causes[line]);
		}
	}
}

static struct ddc_seat *first_timer(void)
{
	struct ddc_seat *first = board.round.first;

	for (struct ddc_seat *s = first; s; s = s->next)
		if (s->follow.due < first->follow.due)
			first = s;
	return first;
}

static uint64_t earlier(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

/* Root has changed the model. */
void cpu_poke(void)
{
	cpu.poked = true;
}

/* Does the next thing that falls to the interrupts' CPU before @until, or waits. */
static void take_interrupts(uint64_t until)
{
	uint64_t irq = cpu.pending ? cpu.irq_due : DDC_NEVER, timer = first_timer()->follow.due;
	uint64_t first = earlier(earlier(irq, timer), cpu.next_tick), began = board.now;

	cpu.clock = CLOCK_IDLE;
	if (first < cpu.blocked_until)
		first = cpu.blocked_until;
	if (first > board.now && !cpu.poked) {
		pass(earlier(earlier(first, until), earlier(wires_next_step(), rig_next_turn())) -
		     board.now);
		return;
	}

	/* An interrupt controller takes the timer first. */
	if (irq <= board.now && timer > board.now) {
		handle_gpio_irq();
	} else if (timer <= board.now || cpu.poked) {
		execute(TIMER);
		visit(cpu.poked ? &board.ports[0].seat : first_timer(), DDC_TIMER);
		cpu.poked = false;
	} else {
		cpu.next_tick = board.now + PROFILE_TICK_NS;
		cpu.blocked_until = board.now + tick();
		return;
	}
	board.busy_ns += board.now - began;
	if (board.now - began > board.longest_irq_ns)
		board.longest_irq_ns = board.now - began;
}

/* Returns when the watcher will be back from the tick, and whatever else was waiting for it. */
static uint64_t watch(void)
{
	uint64_t began = board.now;

	cpu.clock = CLOCK_TOP;
	if (ddc_visit_may_watch(&board.round)) {
		ddc_visit_watch(&board.round, board.now);
		if (board.now - began > board.longest_stint_ns)
			board.longest_stint_ns = board.now - began;
		/* Interrupts that came meanwhile were masked, and now come again. */
		cpu.blocked_until = 0;
		cpu.poked = false;
		if (cpu.pending)
			plan_irq(board.now);
		execute(BREATH);
		return board.now + tick() + tail();
	}
	return board.now + 1000;
}

void cpu_run(void)
{
	uint64_t watcher_due = board.setup.watch ? 0 : DDC_NEVER;

	cpu = (struct cpu) { .dice = { 1 }, .next_tick = board.now };
	board.round.watched = board.setup.watch;
	for (;;) {
		rig_take_turn();
		if (board.now >= watcher_due)
			watcher_due = watch();
		else
			take_interrupts(watcher_due);
	}
}
