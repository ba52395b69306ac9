// SPDX-License-Identifier: GPL-2.0
/* A chain of HV5812s as the data sheet describes them, which notes every rule broken. */
#include <linux/bitmap.h>
#include <linux/kprobes.h>
#include <linux/ktime.h>
#include <linux/panic_notifier.h>
#include <linux/reboot.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "../sim.h"

#define STAGES		160
#define LOG_SIZE	8192

enum rule { SETUP, HOLD, CLOCK_PULSE, CLOCK_TO_STROBE, STROBE_PULSE, RANDOM_SHOWN, SUPPLY_ORDER,
	    INPUT_WITHOUT_VDD, NUM_RULES };

static const char * const rule_names[NUM_RULES] = {
	"data-set-up", "data-hold", "clock-pulse", "clock-to-strobe", "strobe-pulse",
	"random-latch-shown", "supply-order", "input-without-vdd",
};

struct stages {
	DECLARE_BITMAP(level, STAGES);
	DECLARE_BITMAP(random, STAGES);	/* still as power-up left it */
};

static struct {
	u32 channels;
	DECLARE_BITMAP(fitted, STAGES);
	u32 inverted;		/* nets that pass an inverter on their way here */
	bool blank_tied_low;
	u32 pulse_ns;
	bool vdd, vpp, filament;
	struct stages shift, latch;
	DECLARE_BITMAP(outputs, STAGES);
	u64 clock_edge, clock_rise, data_edge, strobe_rise;
	u32 broken[NUM_RULES];
	u32 strobes, clocks;
} hv = { .channels = 20, .fitted = { 0xfffff }, .pulse_ns = 150, .vdd = true, .vpp = true };

static struct entry {
	u64 ns;
	DECLARE_BITMAP(outputs, STAGES);
} log[LOG_SIZE];
static u32 logged;

static bool input(unsigned int net)
{
	return !(net == NET_BLANK && hv.blank_tied_low) && (sim_levels ^ hv.inverted) & BIT(net);
}

static void check_time(enum rule rule, u64 ns, u64 least)
{
	hv.broken[rule] += ns < least;
}

static void log_outputs(u64 when)
{
	if (logged == LOG_SIZE)
		return;
	log[logged].ns = when;
	bitmap_copy(log[logged++].outputs, hv.outputs, STAGES);
}

/* This and the next work by words, since the driver under test is charged for their time. */
static void update_outputs(u64 when)
{
	bool shown = hv.vdd && hv.vpp && !input(NET_BLANK);
	unsigned long changed = 0, random = 0;

	if (input(NET_STROBE))
		hv.latch = hv.shift;
	for (int i = 0; i < BITS_TO_LONGS(STAGES); i++) {
		unsigned long outputs = shown ? hv.latch.level[i] & hv.fitted[i] : 0;

		changed |= outputs ^ hv.outputs[i];
		random |= outputs & hv.latch.random[i];
		hv.outputs[i] = outputs;
	}
	if (!changed)
		return;
	hv.broken[RANDOM_SHOWN] += !!random;
	log_outputs(when);
}

static __always_inline void shift_in(unsigned long *stages, unsigned long bit)
{
	stages[2] = stages[2] << 1 | stages[1] >> 63;
	stages[1] = stages[1] << 1 | stages[0] >> 63;
	stages[0] = stages[0] << 1 | bit;
}

static void clock_edge(u64 when)
{
	check_time(CLOCK_PULSE, when - hv.clock_edge, hv.pulse_ns);
	hv.clock_edge = when;
	if (!input(NET_CLK))
		return;
	check_time(SETUP, when - hv.data_edge, 75);
	hv.clock_rise = when;
	hv.clocks++;
	shift_in(hv.shift.level, input(NET_DIN));
	shift_in(hv.shift.random, false);
}

void sim_hv5812_edges(u32 changed, u64 when)
{
	if (!hv.vdd) {
		hv.broken[INPUT_WITHOUT_VDD] += input(__ffs(changed));
		return;
	}

	if (changed == BIT(NET_CLK)) {
		clock_edge(when);
	} else if (changed == BIT(NET_DIN)) {
		check_time(HOLD, when - hv.clock_rise, 75);
		hv.data_edge = when;
	} else if (changed == BIT(NET_STROBE) && input(NET_STROBE)) {
		check_time(CLOCK_TO_STROBE, when - hv.clock_edge, 300);
		hv.strobe_rise = when;
		hv.strobes++;
	} else if (changed == BIT(NET_STROBE)) {
		check_time(STROBE_PULSE, when - hv.strobe_rise, 100);
	}
	if (input(NET_STROBE) || changed == BIT(NET_BLANK))
		update_outputs(when);
}

static void randomise(void)
{
	for (int i = 0; i < BITS_TO_LONGS(STAGES); i++)
		hv.shift.level[i] = ktime_get_mono_fast_ns() * 0x9e3779b97f4a7c15 | 0x8421;
	bitmap_fill(hv.shift.random, STAGES);
	hv.latch = hv.shift;
}

void sim_hv5812_supply(enum sim_supply supply, bool on)
{
	bool vpp = supply == SIM_VPP;

	guard(raw_spinlock_irqsave)(&sim_lock);
	if (supply == SIM_FILAMENT) {
		hv.filament = on;
		return;
	}
	*(vpp ? &hv.vpp : &hv.vdd) = on;
	hv.broken[SUPPLY_ORDER] += hv.vpp && !hv.vdd;
	if (!vpp && on)
		randomise();
	if (!vpp && !on)
		hv.broken[INPUT_WITHOUT_VDD] += input(NET_CLK) || input(NET_DIN) ||
						input(NET_STROBE) || input(NET_BLANK);
	update_outputs(ktime_get_mono_fast_ns());
}

static int restart_log(char *text)
{
	guard(raw_spinlock_irqsave)(&sim_lock);
	logged = 0;
	log_outputs(ktime_get_mono_fast_ns());
	return 0;
}

/* CHANNELS [inverted] [no-blank] [unpowered] [5-mhz]: a new board, just switched on. */
static int new_board(char *text)
{
	scoped_guard(raw_spinlock_irqsave, &sim_lock) {
		memset(&hv, 0, sizeof(hv));
		if (kstrtou32(strsep(&text, " "), 10, &hv.channels) || hv.channels > STAGES)
			return -EINVAL;
		bitmap_set(hv.fitted, 0, hv.channels);
		text = text ?: "";
		hv.inverted = strstr(text, "inverted") ? BIT(NET_STROBE) | BIT(NET_BLANK) : 0;
		hv.blank_tied_low = strstr(text, "no-blank");
		hv.vdd = !strstr(text, "unpowered");
		hv.pulse_ns = strstr(text, "5-mhz") ? 100 : 150;
		hv.vpp = hv.vdd;
		randomise();
		update_outputs(0);
		/* No driver can help what shows before it has the pins. */
		hv.broken[RANDOM_SHOWN] = 0;
	}
	return restart_log(text);
}

static void print_outputs(char *hex, const unsigned long *outputs)
{
	for (int bit = hv.channels - 4; bit >= 0; bit -= 4)
		*hex++ = hex_asc_lo(outputs[bit / BITS_PER_LONG] >> bit % BITS_PER_LONG);
	*hex = 0;
}

static int outputs_show(struct seq_file *s, void *data)
{
	char hex[STAGES / 4 + 1];

	scoped_guard(raw_spinlock_irqsave, &sim_lock)
		print_outputs(hex, hv.outputs);
	seq_printf(s, "%s\n", hex);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(outputs);

/* A line of nanoseconds and outputs for each change, and one for the present. */
static int log_show(struct seq_file *s, void *data)
{
	char hex[STAGES / 4 + 1];
	u32 count;

	scoped_guard(raw_spinlock_irqsave, &sim_lock) {
		log_outputs(ktime_get_mono_fast_ns());
		count = logged;
	}
	for (u32 i = 0; i < count; i++) {
		print_outputs(hex, log[i].outputs);
		seq_printf(s, "%llu %s\n", log[i].ns - log[0].ns, hex);
		/* Or watching the scan would make it late, on a kernel that does not preempt. */
		cond_resched();
	}
	return 0;
}

static int log_open(struct inode *inode, struct file *file)
{
	return single_open_size(file, log_show, NULL, LOG_SIZE * 64);
}

static const struct file_operations log_fops = {
	.open = log_open,
	.read = seq_read,
	.release = single_release,
};

static int broken_show(struct seq_file *s, void *data)
{
	for (int i = 0; i < NUM_RULES; i++)
		if (hv.broken[i])
			seq_printf(s, "%s %u\n", rule_names[i], hv.broken[i]);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(broken);

/* After a panic or a shutdown, the console is the only way out. */
static int last_words(struct sys_off_data *data)
{
	char hex[STAGES / 4 + 1];

	print_outputs(hex, hv.outputs);
	pr_emerg("sim: last outputs %s, VDD %d, VPP %d\n", hex, hv.vdd, hv.vpp);
	return NOTIFY_DONE;
}

static int on_panic(struct notifier_block *nb, unsigned long event, void *data)
{
	return last_words(NULL);
}

static int on_kexec(struct kprobe *probe, struct pt_regs *regs)
{
	last_words(NULL);
	return 0;
}

static int watch_kexec(char *text)
{
	static struct kprobe probe = { .symbol_name = "machine_kexec", .pre_handler = on_kexec };

	return register_kprobe(&probe);
}

void sim_hv5812_init(void)
{
	static struct notifier_block panic_nb = { .notifier_call = on_panic, .priority = INT_MIN };
	struct dentry *dir = debugfs_create_dir("hv5812", sim_dir);

	sim_add_command("board", dir, new_board);
	sim_add_command("restart_log", dir, restart_log);
	sim_add_command("watch_kexec", dir, watch_kexec);
	debugfs_create_file("outputs", 0400, dir, NULL, &outputs_fops);
	debugfs_create_file("log", 0400, dir, NULL, &log_fops);
	debugfs_create_file("broken", 0400, dir, NULL, &broken_fops);
	debugfs_create_u32("strobes", 0600, dir, &hv.strobes);
	debugfs_create_u32("clocks", 0600, dir, &hv.clocks);
	debugfs_create_bool("vdd", 0400, dir, &hv.vdd);
	debugfs_create_bool("vpp", 0400, dir, &hv.vpp);
	debugfs_create_bool("filament", 0400, dir, &hv.filament);
	atomic_notifier_chain_register(&panic_notifier_list, &panic_nb);
	register_sys_off_handler(SYS_OFF_MODE_POWER_OFF_PREPARE, 0, last_words, NULL);
}
