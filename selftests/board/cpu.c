// SPDX-License-Identifier: GPL-2.0
/*
 * The CPUs: one takes the lines' interrupts, and another runs the thread. Each is a
 * coroutine, as is the test, and whichever has the earliest time runs next.
 */
#include <math.h>
#include <stdlib.h>
#include <ucontext.h>

#include "board.h"

/* Instructions in the kernel */
#define HANDLER		150
#define LOCK_IRQ	250
#define MASK		300
#define WAKE_UP		1500
#define SCHEDULE	1200

/* The governor raises the clock once a CPU has been busy for this long. */
#define RAMP_NS		(100 * DDC_MS)
#define SKIP_NS		(30 * DDC_US)

enum { TEST, IRQ, THREAD, NUM_CONTEXTS };

struct board board;

static struct cpu {
	ucontext_t contexts[NUM_CONTEXTS];
	uint64_t due[NUM_CONTEXTS];
	int running;
	unsigned int picoseconds, stall_ns;
	uint64_t stall_due, last_edge;

	uint32_t enabled, latched;
	uint64_t irq_due, timer_due;

	/* What falls to the thread's CPU */
	bool asleep;
	uint64_t awake_since, irqs_off_since, tick_due, device_due, task_due, work_ns;
	unsigned short dice[3];
} cpu;

static unsigned int roll(unsigned int least, unsigned int most)
{
	return least + nrand48(cpu.dice) % (most - least);
}

/* When a thing that comes at random, under this condition, next does. */
static uint64_t next_due(unsigned int condition, unsigned int mean_ns)
{
	if (!(board.setup.conditions & condition))
		return BOARD_NEVER;
	return board.now + (uint64_t)(-log(1 - erand48(cpu.dice)) * mean_ns);
}

static unsigned int tail(void)
{
	return roll(0, PROFILE_TAIL_ODDS) ? 0 : roll(0, PROFILE_TAIL_NS);
}

unsigned int cpu_irq_delay(void)
{
	if (board.irq_delay_ns)
		return board.irq_delay_ns;
	return profile_delay(board.setup.profile, roll(0, 1 << 30), roll(0, 1 << 30)) + tail();
}

static uint64_t earlier(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

/* The test waits for its pattern to end, and an idle handler for an interrupt. */
static uint64_t due(int context)
{
	if (context == TEST && !wires_done())
		return BOARD_NEVER;
	if (context == IRQ && cpu.due[IRQ] == BOARD_NEVER)
		return earlier(cpu.irq_due, cpu.timer_due);
	return cpu.due[context];
}

static void wait_until(uint64_t when)
{
	int me = cpu.running, next;

	cpu.due[me] = when;
	for (;;) {
		next = due(IRQ) < due(THREAD) ? IRQ : THREAD;
		if (due(TEST) < due(next))
			next = TEST;
		if (due(next) < wires_next_event())
			break;
		board.now = wires_next_event();
		wires_advance();
	}
	if (due(next) > board.now)
		board.now = due(next);
	cpu.running = next;
	if (next != me)
		swapcontext(&cpu.contexts[me], &cpu.contexts[next]);
}

/* The test's own calls into the driver take no time. */
void cpu_pass(uint64_t ns)
{
	if (cpu.running != TEST)
		wait_until(board.now + ns);
}

static enum profile_clock clock_now(void)
{
	bool busy = !cpu.asleep && board.now > cpu.awake_since + RAMP_NS;

	return busy || board.setup.hog ? CLOCK_TOP : CLOCK_IDLE;
}

void cpu_execute(unsigned int instructions)
{
	unsigned int ps = cpu.picoseconds +
			  instructions * board.setup.profile->instruction_ps[clock_now()];

	cpu.picoseconds = ps % 1000;
	cpu_pass(ps / 1000);
	if (board.now < cpu.stall_due)
		return;
	/* A stall that fell due while no CPU was polling did no harm. */
	if (board.now - cpu.stall_due < COND_STALL_LEAST_NS)
		cpu_pass(cpu.stall_ns ?: roll(COND_STALL_LEAST_NS, COND_STALL_MOST_NS));
	cpu.stall_due = next_due(COND_STALLS, COND_STALL_EVERY_NS);
}

void cpu_stall(uint64_t when, unsigned int ns)
{
	cpu.stall_due = when;
	cpu.stall_ns = ns;
}

void cpu_access(unsigned int reads, unsigned int writes)
{
	const struct profile *p = board.setup.profile;

	cpu_pass(reads * p->read_ns[clock_now()] + writes * p->write_ns);
}

/* The levels are those of half-way through the read. */
uint32_t cpu_read_pins(void)
{
	unsigned int half = board.setup.profile->read_ns[clock_now()] / 2;
	uint32_t levels;

	if (cpu.running == TEST)
		board.now += 2 * half;
	cpu_pass(half);
	levels = wires_at_pins();
	cpu_pass(half);
	return levels;
}

static void note_irqs_off(uint64_t since)
{
	if (board.now - since > SKIP_NS)
		board.busy_ns += board.now - since;
	if (board.now - since > board.longest_irqs_off_ns)
		board.longest_irqs_off_ns = board.now - since;
}

static void raise_irq(uint64_t when)
{
	if (!(cpu.latched & cpu.enabled))
		cpu.irq_due = BOARD_NEVER;
	else if (cpu.irq_due == BOARD_NEVER)
		cpu.irq_due = when + cpu_irq_delay();
}

void cpu_edge(int net, uint64_t when)
{
	cpu.last_edge = when;
	cpu.latched |= 1U << net;
	raise_irq(when);
}

void enable_irq(int irq)
{
	cpu.enabled |= 1U << (irq - 1);
	raise_irq(board.now);
	cpu_execute(MASK);
}

void disable_irq_nosync(int irq)
{
	cpu.enabled &= ~(1U << (irq - 1));
	raise_irq(board.now);
	cpu_execute(MASK);
}

void cpu_set_timer(uint64_t when)
{
	cpu.timer_due = when;
}

/* One interrupt calls the handler of each line that has latched an edge. */
static void run_handlers(void)
{
	for (;;) {
		uint32_t lines = cpu.latched & cpu.enabled;
		uint64_t since = board.now;

		if (board.now >= cpu.timer_due)
			cpu.timer_due = BOARD_NEVER;
		cpu.latched &= ~lines;
		cpu.irq_due = BOARD_NEVER;
		do {
			cpu_execute(HANDLER);
			if (board.setup.bsc)
				bsc_timer();
			else
				driver_irq();
			lines &= lines - 1;
		} while (lines);
		note_irqs_off(since);
		wait_until(BOARD_NEVER);
	}
}

/* Nothing happens in samples of an idle bus, but they would cost the test time. */
static void skip_idle_samples(void)
{
	uint64_t until = earlier(earlier(wires_next_event(), due(TEST)),
				 earlier(earlier(cpu.tick_due, cpu.device_due), cpu.task_due));

	for (int i = 0; i <= board.setup.two_ports; i++)
		if (board.ports[i].follow->wire.state != DDC_WIRE_IDLE)
			return;
	if (!cpu.enabled && !board.setup.hog && !cpu.work_ns &&
	    board.now > cpu.last_edge + SKIP_NS && until > board.now + SKIP_NS)
		cpu_pass(until - board.now - SKIP_NS / 2);
}

int *cpu_lock_irq(int *lock)
{
	while (*lock)
		cpu_pass(100);
	*lock = 1;
	cpu.irqs_off_since = board.now;
	return lock;
}

static void take_interrupt(void)
{
	cpu_pass(roll(PROFILE_TICK_LEAST_NS, PROFILE_TICK_MOST_NS) + tail());
}

void cpu_unlock_irq(int **lock)
{
	**lock = 0;
	note_irqs_off(cpu.irqs_off_since);
	cpu_execute(LOCK_IRQ);
	while (board.now >= cpu.device_due) {
		take_interrupt();
		cpu.device_due = next_due(COND_DEVICE_IRQS, COND_DEVICE_EVERY_NS);
	}
	if (board.now >= cpu.tick_due) {
		cpu.tick_due = board.now - board.now % PROFILE_TICK_NS + PROFILE_TICK_NS;
		take_interrupt();
	} else {
		skip_idle_samples();
	}
}

bool single_task_running(void)
{
	if (board.now >= cpu.task_due) {
		cpu.work_ns += roll(0, COND_TASK_MOST_NS);
		cpu.task_due = next_due(COND_TASKS, COND_TASK_EVERY_NS);
	}
	return !cpu.work_ns && !board.setup.hog;
}

void schedule(void)
{
	cpu_execute(SCHEDULE);
}

void cpu_set_policy(bool *real_time, bool value)
{
	*real_time = value;
	cpu_execute(SCHEDULE);
}

/* The thread sleeps as a real-time task, so it needs only an interrupt to get its CPU. */
void cpu_wake_thread(void)
{
	if (cpu.asleep)
		cpu.due[THREAD] = earlier(cpu.due[THREAD], board.now + cpu_irq_delay());
	cpu_execute(WAKE_UP);
}

void cpu_sleep(const int64_t *timeout)
{
	uint64_t began = board.now;

	cpu.asleep = true;
	wait_until(timeout ? began + *timeout + cpu_irq_delay() : BOARD_NEVER);
	cpu.asleep = false;
	board.hog_ns += board.now - began;
	cpu.work_ns -= earlier(cpu.work_ns, board.now - began);
	if (!timeout) {
		cpu.awake_since = board.now;
		cpu.task_due = next_due(COND_TASKS, COND_TASK_EVERY_NS);
	}
	cpu.tick_due = board.now - board.now % PROFILE_TICK_NS + PROFILE_TICK_NS;
	cpu.device_due = next_due(COND_DEVICE_IRQS, COND_DEVICE_EVERY_NS);
	schedule();
}

void cpu_run_until(uint64_t when)
{
	wait_until(when);
}

void cpu_reset(void)
{
	static char stacks[NUM_CONTEXTS][1 << 18];

	cpu = (struct cpu) {
		.due = { [IRQ] = BOARD_NEVER, [THREAD] = board.setup.bsc ? BOARD_NEVER : 0 },
		.irq_due = BOARD_NEVER, .timer_due = BOARD_NEVER, .dice = { 1 },
	};
	cpu.stall_due = next_due(COND_STALLS, COND_STALL_EVERY_NS);
	cpu.device_due = next_due(COND_DEVICE_IRQS, COND_DEVICE_EVERY_NS);
	cpu.task_due = next_due(COND_TASKS, COND_TASK_EVERY_NS);
	for (int i = IRQ; i <= THREAD; i++) {
		getcontext(&cpu.contexts[i]);
		cpu.contexts[i].uc_stack = (stack_t) { stacks[i], .ss_size = sizeof(*stacks) };
		makecontext(&cpu.contexts[i], i == IRQ ? run_handlers : driver_thread, 0);
	}
}
