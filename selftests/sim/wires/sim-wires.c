// SPDX-License-Identifier: GPL-2.0
/* Wired-AND nets, and a record of them as a Value Change Dump. */
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/vmalloc.h>

#include "../sim.h"

#define SIM_RECORD_SIZE	(4 << 20)
#define SIM_PULL_UPS	(~(u32)(BIT(NET_HPD) | BIT(NET_MWP) | BIT(NET_CLK) | BIT(NET_DIN) | \
				BIT(NET_STROBE)))

static bool vcd;
module_param(vcd, bool, 0444);
MODULE_PARM_DESC(vcd, "Record the wires");

DEFINE_RAW_SPINLOCK(sim_lock);
u32 sim_levels = SIM_PULL_UPS;
/* For each net, the taps that drive it low and those that drive it high. */
static u8 driven[NUM_NETS][SIM_FLOAT];
u64 sim_edge_times[NUM_NETS];
u64 sim_look_time;
static u64 last_change;
static u64 still_until;
static u64 edges[NUM_NETS];

static struct sim_sample {
	u64 ns;
	u32 levels;
} *record;
static size_t recorded;

static const char * const names[] = {
	[NET_SCL] = "SCL", [NET_SDA] = "SDA", [NET_VCLK] = "VCLK", [NET_CLK] = "CLK",
	[NET_DIN] = "DIN", [NET_STROBE] = "STROBE", [NET_BLANK] = "BLANK",
};

/* The time, with everything that was due by then having happened. */
u64 sim_now(void)
{
	u64 now = ktime_get_mono_fast_ns();

	sim_pattern_advance(now);
	sim_gpio_deliver(now);
	return now;
}

/* The levels, for a read of the SoC's pins. A real register costs no instructions, so be brief. */
u32 sim_look(void)
{
	u64 now;

	if (!sim_free_running || !irqs_disabled()) {
		guard(raw_spinlock_irqsave)(&sim_lock);
		sim_look_time = sim_now();
		return sim_levels;
	}

	/* A host runs free only beside a single CPU, which therefore needs no lock. */
	now = ktime_get_mono_fast_ns();
	sim_look_time = now;
	if (now >= still_until) {
		u64 due = sim_pattern_advance(now);

		if (sim_gpio_due() <= now)
			sim_gpio_deliver(now);
		still_until = due == U64_MAX ? 0 : min(due, sim_gpio_due());
	}
	return sim_levels;
}

void sim_drive_at(enum sim_tap tap, unsigned int net, enum sim_drive drive, u64 when)
{
	u32 changed = BIT(net);
	u8 *taps = driven[net];
	bool level;

	taps[SIM_LOW] &= ~BIT(tap);
	taps[SIM_HIGH] &= ~BIT(tap);
	if (drive != SIM_FLOAT)
		taps[drive] |= BIT(tap);
	level = !taps[SIM_LOW] && (taps[SIM_HIGH] || SIM_PULL_UPS & changed);
	if (level == !!(sim_levels & changed))
		return;
	sim_levels ^= changed;
	still_until = 0;
	edges[net]++;
	sim_edge_times[net] = when;
	last_change = max(when, last_change + 1);
	if (record && recorded < SIM_RECORD_SIZE)
		record[recorded++] = (struct sim_sample) { last_change, sim_levels };

	if (net >= NET_CLK && net <= NET_BLANK) {
		sim_hv5812_edges(changed, when);
	} else {
		sim_gpio_edges(changed, when);
		if (level)
			sim_pattern_edges(when);
		if (net <= NET_SDA) {
			sim_dw_edge(net, when);
			sim_bsc_edge(net, when);
		}
	}
}

void sim_drive(enum sim_tap tap, unsigned int net, enum sim_drive drive)
{
	u64 now;

	/* As in sim_look(), the driver under test is charged for these instructions. */
	if (sim_free_running && irqs_disabled() && tap == TAP_SOC && sim_gpio_bus_masked()) {
		sim_look();
		sim_drive_at(tap, net, drive, sim_look_time);
		return;
	}

	guard(raw_spinlock_irqsave)(&sim_lock);
	/* No host and no interrupt waits on the HV5812's lines. */
	if (net >= NET_CLK && net <= NET_BLANK) {
		sim_drive_at(tap, net, drive, ktime_get_mono_fast_ns());
		return;
	}
	now = sim_now();
	sim_drive_at(tap, net, drive, now);
	sim_gpio_deliver(now);
}

bool sim_driving(enum sim_tap tap, unsigned int net)
{
	return (driven[net][SIM_LOW] | driven[net][SIM_HIGH]) & BIT(tap);
}

static void *sim_vcd_start(struct seq_file *s, loff_t *pos)
{
	/* Nothing more is recorded, or a scanning display would keep the file from ending. */
	static size_t end;

	if (!*pos)
		end = READ_ONCE(recorded);
	return *pos < end ? &record[*pos] : NULL;
}

static void *sim_vcd_next(struct seq_file *s, void *item, loff_t *pos)
{
	++*pos;
	return sim_vcd_start(s, pos);
}

static void sim_vcd_stop(struct seq_file *s, void *item)
{
}

static int sim_vcd_show(struct seq_file *s, void *item)
{
	const struct sim_sample *sample = item;
	u32 changed = sample == record ? ~0 : sample->levels ^ sample[-1].levels;

	if (sample == record) {
		seq_puts(s, "$timescale 1 ns $end\n$scope module board $end\n");
		for (int net = 0; net < ARRAY_SIZE(names); net++)
			if (names[net])
				seq_printf(s, "$var wire 1 %c %s $end\n", 'A' + net, names[net]);
		seq_puts(s, "$upscope $end\n$enddefinitions $end\n");
	}

	seq_printf(s, "#%llu\n", sample->ns - record->ns);
	for (int net = 0; net < ARRAY_SIZE(names); net++)
		if (names[net] && changed & BIT(net))
			seq_printf(s, "%d%c\n", !!(sample->levels & BIT(net)), 'A' + net);
	if (sample == &record[SIM_RECORD_SIZE - 1])
		seq_puts(s, "$comment the record is full $end\n");
	return 0;
}

static const struct seq_operations sim_vcd_sops = {
	.start = sim_vcd_start,
	.next = sim_vcd_next,
	.stop = sim_vcd_stop,
	.show = sim_vcd_show,
};
DEFINE_SEQ_ATTRIBUTE(sim_vcd);

/* A last time stamp, without which a reader drops the last edge. */
static int sim_vcd_end(char *text)
{
	guard(raw_spinlock_irqsave)(&sim_lock);
	if (record && recorded < SIM_RECORD_SIZE)
		record[recorded++] = (struct sim_sample) { last_change + 10000, sim_levels };
	return 0;
}

static int sim_net_get(void *net, u64 *level)
{
	*level = !!(READ_ONCE(sim_levels) & BIT((long)net));
	return 0;
}

/* 0 or 1 drives the net, as a wire from the bench would; 2 lets go. */
static int sim_net_set(void *net, u64 drive)
{
	if (drive > SIM_FLOAT)
		return -EINVAL;
	sim_drive(TAP_BENCH, (long)net, drive);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(sim_net_fops, sim_net_get, sim_net_set, "%llu\n");

int sim_wires_init(void)
{
	struct dentry *nets = debugfs_create_dir("net", sim_dir);
	struct dentry *counts = debugfs_create_dir("edges", sim_dir);
	char name[4];

	for (long net = 0; net < NUM_NETS; net++) {
		snprintf(name, sizeof(name), "%ld", net);
		debugfs_create_file_unsafe(name, 0600, nets, (void *)net, &sim_net_fops);
		debugfs_create_u64(name, 0600, counts, &edges[net]);
	}
	debugfs_create_u32("irq_delay_ns", 0600, sim_dir, &sim_irq_delay_ns);
	if (!vcd)
		return 0;

	record = vmalloc(SIM_RECORD_SIZE * sizeof(*record));
	if (!record)
		return -ENOMEM;
	record[recorded++] = (struct sim_sample) { ktime_get_mono_fast_ns(), sim_levels };
	debugfs_create_file("vcd", 0400, sim_dir, NULL, &sim_vcd_fops);
	sim_add_command("vcd_end", sim_dir, sim_vcd_end);
	return 0;
}
