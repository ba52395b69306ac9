// SPDX-License-Identifier: GPL-2.0
/* Sets the simulation up. It lasts as long as the guest, so it has no way to unload. */
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "sim.h"

struct dentry *sim_dir;
static atomic_t fail_nth;

/* Writing N to fail_nth fails the Nth call into simulated hardware from now. */
int sim_fault(void)
{
	return atomic_dec_if_positive(&fail_nth) == 0 ? -EIO : 0;
}

static ssize_t sim_command_write(struct file *file, const char __user *buf, size_t count,
				 loff_t *pos)
{
	int (*run)(char *text) = file->private_data;
	char *text = memdup_user_nul(buf, count);
	int ret;

	if (IS_ERR(text))
		return PTR_ERR(text);
	ret = run(strim(text));
	kfree(text);
	return ret ?: count;
}

static const struct file_operations sim_command_fops = {
	.open = simple_open,
	.write = sim_command_write,
};

void sim_add_command(const char *name, struct dentry *dir, int (*run)(char *text))
{
	debugfs_create_file(name, 0200, dir, run, &sim_command_fops);
}

static int __init sim_init(void)
{
	static struct platform_driver * const drivers[] = {
		&sim_gpio_driver, &sim_i2c_driver, &sim_spi_driver, &sim_regulator_driver,
		&sim_pwm_driver, &sim_asleep_driver,
	};

	sim_dir = debugfs_create_dir("sim", NULL);
	debugfs_create_atomic_t("fail_nth", 0600, sim_dir, &fail_nth);
	sim_boards_init();
	sim_pattern_init();
	sim_profile_init();
	sim_count_init();
	sim_hv5812_init();
	sim_power_init();
	sim_spi_init();
	return sim_wires_init() ?: sim_i2c_init() ?: sim_neighbour_init() ?: sim_asleep_init() ?:
	       platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(sim_init);

MODULE_DESCRIPTION("Simulated hardware for the ddc-vfd tests");
MODULE_LICENSE("GPL");
