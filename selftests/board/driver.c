// SPDX-License-Identifier: GPL-2.0
/* The GPIO front end's own files on the virtual board, charged for their instructions. */
#include <stdlib.h>

#include "board.h"
#include "kernel.h"

/* Instructions in the real module, as "selftests/bench/run instructions" counts them. */
#define PORT		90	/* for each port in each sample */
#define DECODE		270	/* more, unless its bus is idle */
#define EDGE		120	/* more, at an edge */
#define GPIOLIB_GET	190
#define GPIOLIB_SET	260
#define REGISTER_SET	30

#define RIO_ENABLE_SET		0x2004
#define RIO_ENABLE_CLEAR	0x3004

static struct gpio_desc *board_gpio(int port, const char *name)
{
	long net = port ? NET_SCL2 : NET_SCL;

	if (*name == 'v')
		net = NET_VCLK;
	return (void *)(net + (name[1] == 'd') + 1);
}

static int fwnode_property_get_reference_args(struct device *dev, const char *name, char *cells,
					      int n, int index, struct fwnode_reference_args *ref)
{
	*ref = (typeof(*ref)) { (void *)&board, 1, { (long)board_gpio(dev->port, name) - 1 } };
	return 0;
}

static int fwnode_property_match_string(const void *node, const char *name, const char *text)
{
	const struct board_setup *s = &board.setup;

	return -(s->gpiolib || !strstr(text, s->profile->bank == BANK_RP1 ? "rp1" : "bcm2835"));
}

u32 readl(const void *address)
{
	if (board.setup.bsc)
		return bsc_access((uintptr_t)address, NULL);
	return cpu_read_pins();
}

void writel(u32 value, void *address)
{
	unsigned int reg = (uintptr_t)address & 0xffff;

	if (board.setup.bsc) {
		bsc_access(reg, &value);
		return;
	}
	cpu_execute(REGISTER_SET);
	cpu_access(0, 1);
	if (reg == RIO_ENABLE_SET || reg == RIO_ENABLE_CLEAR)
		wires_pull(__builtin_ctz(value), reg == RIO_ENABLE_SET);
}

static int gpiod_get_value(struct gpio_desc *gpio)
{
	cpu_execute(GPIOLIB_GET);
	return cpu_read_pins() >> ((long)gpio - 1) & 1;
}

/* RP1 moves the pin with its first write, and a BCM283x with its last. */
static void gpiod_set_value(struct gpio_desc *gpio, int value)
{
	const struct profile *p = board.setup.profile;
	struct profile_accesses all = value ? p->release : p->pull, first = all;

	if (p->bank == BANK_RP1)
		first = (struct profile_accesses) { 0, 1 };
	cpu_execute(GPIOLIB_SET);
	cpu_access(first.reads, first.writes);
	wires_pull((long)gpio - 1, !value);
	cpu_access(all.reads - first.reads, all.writes - first.writes);
}

#include "../../drivers/eeprom/gpio/ddc-lines.c"

static u8 timed_read(struct ddc_lines *lines, struct ddc_reading *reading, u8 wanted)
{
	cpu_execute(PORT);
	return ddc_lines_read(lines, reading, wanted);
}

static bool timed_sample(struct ddc_follow *f, u8 sample, u64 now, u64 since)
{
	bool busy = ddc_follow_sample(f, sample, now, since);

	cpu_execute(DECODE + (f->last_edge == now ? EDGE : 0));
	return busy;
}

#define ddc_lines_read timed_read
#define ddc_follow_sample timed_sample
#include "../../drivers/eeprom/gpio/ddc-poll.c"
#include "../../drivers/eeprom/gpio/ddc-watch.c"

/* The core's counts and pins are tested in the guest. */
void ddc_port_count(struct ddc_port *port, const struct ddc_transfer *transfer) { }
void ddc_port_announce(struct ddc_port *port) { }
void ddc_pin_set(struct ddc_pin *pin, bool active) { }

static struct ddc_gpio ports[BOARD_PORTS];

void driver_probe(void)
{
	ddc_ports.next = NULL;
	ddc_masked = false;
	ddc_poll_lock = 0;
	ddc_busy_until = 0;
	ddc_thread_wants_lock = false;
	*current = (struct task_struct) { 1 };

	for (int i = 0; i <= board.setup.two_ports; i++) {
		const struct ddc_part *part = &ddc_parts[i ? DDC_24LC41A_MCU : board.setup.part];
		struct ddc_gpio *g = &ports[i];
		struct device dev = { i };

		*g = (struct ddc_gpio) { .watch = (int)board.setup.watch };
		board.ports[i].follow = &g->follow;
		board.ports[i].model = &g->port.model;
		ddc_model_init(&g->port.model, part, board.ports[i].array);
		g->follow.stretch = !board.setup.no_stretch;
		g->follow.has_vclk = part->features & DDC_HAS_DDC1;
		devm_ddc_lines_get(&g->lines, &dev);
		if (g->follow.has_vclk)
			g->lines.gpios[g->lines.count++] = board_gpio(i, "vclk");
		devm_ddc_lines_map(&g->lines, &dev, false);
		devm_ddc_watch_request_irqs(g);
		ddc_watch_add(&g->port);
	}
}

void driver_thread(void)
{
	ddc_watch_thread(NULL);
}

void driver_irq(void)
{
	ddc_watch_sync(NULL);
}

void driver_hotplug(void)
{
	ddc_watch_expect_host(&ports->port);
}
