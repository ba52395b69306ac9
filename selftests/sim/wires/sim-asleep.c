// SPDX-License-Identifier: GPL-2.0
/*
 * A source that looks at the EEPROM after its driver has been suspended or shut down. This
 * device is older than any EEPROM, so its own turn comes after theirs.
 */
#include <linux/delay.h>
#include <linux/pm.h>

#include "../sim.h"

static bool ask;

static void sim_asleep_set(unsigned int net, bool level)
{
	sim_drive(TAP_BENCH, net, level ? SIM_FLOAT : SIM_LOW);
	fsleep(50);
}

/* A START, 0xa0, the acknowledge and a STOP */
static int sim_asleep_look(struct device *dev)
{
	bool hotplug = sim_levels & BIT(NET_HPD), answer = false;

	if (!ask)
		return 0;
	ask = false;
	sim_asleep_set(NET_SDA, 0);
	for (int bit = 9; bit >= 0; bit--) {
		sim_asleep_set(NET_SCL, 0);
		sim_asleep_set(NET_SDA, (0xa0 << 2 | 2) & BIT(bit));
		sim_asleep_set(NET_SCL, 1);
		if (bit == 1)
			answer = !(sim_levels & BIT(NET_SDA));
	}
	sim_asleep_set(NET_SDA, 1);
	pr_crit("sim: hot-plug %d, answer %d\n", hotplug, answer);
	return 0;
}

static void sim_asleep_shutdown(struct platform_device *pdev)
{
	sim_asleep_look(&pdev->dev);
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_asleep_pm_ops, sim_asleep_look, NULL);

struct platform_driver sim_asleep_driver = {
	.driver = { .name = "sim-asleep", .pm = &sim_asleep_pm_ops },
	.shutdown = sim_asleep_shutdown,
};

int sim_asleep_init(void)
{
	debugfs_create_bool("ask_asleep", 0600, sim_dir, &ask);
	return PTR_ERR_OR_ZERO(platform_device_register_simple("sim-asleep", -1, NULL, 0));
}
