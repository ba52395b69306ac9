// SPDX-License-Identifier: GPL-2.0
/* The registers behind mmio.h: the SoC's pins as a BCM283x's or RP1's, and the I2C blocks. */
#include <linux/ktime.h>

#include "../sim.h"
#include "../mmio.h"

#define BLOCK_SHIFT	16
#define BCM_LEVELS	0x34
#define RIO_OUT		0x0
#define RIO_ENABLE	0x4
#define RIO_IN		0x8
#define RIO_SET		0x2000
#define RIO_CLEAR	0x3000

enum block { NO_BLOCK, BCM_GPIO, RP1_RIO, DESIGNWARE, BSC, ELSEWHERE };

/* As at reset they are unknown, which a driver must not rely on. */
static u32 rio_outputs = ~0;

static bool is(struct fwnode_handle *node, const char *compatible)
{
	return fwnode_property_match_string(node, "compatible", compatible) >= 0;
}

static void __iomem *sim_map(struct fwnode_handle *node, int region)
{
	unsigned long block = ELSEWHERE;

	if (sim_fault())
		return NULL;
	if (fwnode_property_present(node, "wrong-registers"))
		block = ELSEWHERE;
	else if (fwnode_property_present(node, "block") && !sim_dw_attach(node))
		block = DESIGNWARE;
	else if (fwnode_property_present(node, "bsc-options"))
		block = BSC;
	else if (region == 0 && (is(node, "brcm,bcm2835-gpio") || is(node, "brcm,bcm2711-gpio")))
		block = BCM_GPIO;
	else if (region == 1 && is(node, "raspberrypi,rp1-gpio"))
		block = RP1_RIO;
	if (block == BSC)
		sim_bsc_attach(node);
	return (void __iomem *)(block << BLOCK_SHIFT);
}

static u32 sim_read(const void __iomem *address)
{
	if ((unsigned long)address >> BLOCK_SHIFT == DESIGNWARE)
		return sim_dw_access(0, (u16)(unsigned long)address, NULL);
	if ((unsigned long)address >> BLOCK_SHIFT == BSC)
		return sim_bsc_access((u16)(unsigned long)address, NULL);

	switch ((unsigned long)address) {
	case BCM_GPIO << BLOCK_SHIFT | BCM_LEVELS:
	case RP1_RIO << BLOCK_SHIFT | RIO_IN:
		return sim_read_levels();
	default:
		return ~0;
	}
}

static void sim_rio_enable(unsigned long pins, bool enable)
{
	unsigned int pin;

	for_each_set_bit(pin, &pins, NUM_NETS)
		sim_drive(TAP_SOC, pin, enable ? rio_outputs >> pin & 1 : SIM_FLOAT);
}

static void sim_write(u32 value, void __iomem *address)
{
	u64 began = ktime_get_mono_fast_ns();

	if ((unsigned long)address >> BLOCK_SHIFT == DESIGNWARE) {
		sim_dw_access(0, (u16)(unsigned long)address, &value);
		return;
	}
	if ((unsigned long)address >> BLOCK_SHIFT == BSC) {
		sim_bsc_access((u16)(unsigned long)address, &value);
		return;
	}

	switch ((unsigned long)address) {
	case RP1_RIO << BLOCK_SHIFT | RIO_CLEAR | RIO_OUT:
		rio_outputs &= ~value;
		break;
	case RP1_RIO << BLOCK_SHIFT | RIO_SET | RIO_ENABLE:
		sim_rio_enable(value, true);
		break;
	case RP1_RIO << BLOCK_SHIFT | RIO_CLEAR | RIO_ENABLE:
		sim_rio_enable(value, false);
		break;
	default:
		WARN((unsigned long)address >> BLOCK_SHIFT != ELSEWHERE,
		     "a write to a register that belongs to the pin controller's driver\n");
	}
	sim_spend_on_drive(began, 0, 1);
}

const struct sim_mmio sim_mmio = { sim_map, sim_read, sim_write };
EXPORT_SYMBOL_GPL(sim_mmio);

/* By the same way as a driver's reads come. */
void sim_read_bank_twice(void)
{
	const struct sim_mmio *bus = &sim_mmio;

	OPTIMIZER_HIDE_VAR(bus);
	for (int i = 0; i < 2; i++)
		bus->read((void __iomem *)(BCM_GPIO << BLOCK_SHIFT | BCM_LEVELS));
}
