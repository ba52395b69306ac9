// SPDX-License-Identifier: GPL-2.0
/* DesignWare blocks on the SCL and SDA nets. Block N interrupts on net NET_DW_IRQ + N. */
#include <linux/ktime.h>
#include <linux/property.h>

#include "../sim.h"
#include "designware.h"

/* The block's default SDA set-up time after a hold. */
#define SETUP_NS 250

static struct shifter {
	struct dw_block block;
	enum { OUT_OF_IT, TAKING, GIVING } direction;
	int clocks;
	u8 byte;
	bool holding, pulling;
} shifters[SIM_DW_BLOCKS];

static unsigned int num_shifters;

static void sim_dw_drive(u64 when)
{
	bool holding = false, pulling = false;

	for (struct shifter *s = shifters; s < shifters + num_shifters; s++) {
		holding |= s->holding;
		pulling |= s->pulling;
		sim_drive_at(TAP_DW, NET_DW_IRQ + (s - shifters), dw_interrupts(&s->block),
			     when);
	}
	sim_drive_at(TAP_DW, NET_SDA, pulling ? SIM_LOW : SIM_FLOAT, when);
	sim_drive_at(TAP_DW, NET_SCL, holding ? SIM_LOW : SIM_FLOAT,
		     holding ? when : when + SETUP_NS);
}

/* Between two bytes, with SCL low. */
static void sim_dw_next_byte(struct shifter *s)
{
	s->clocks = 0;
	s->pulling = false;
	s->holding = !dw_ready(&s->block);
	if (s->block.activity == DW_RECEIVING) {
		s->direction = TAKING;
	} else if (s->block.activity != DW_SENDING) {
		s->direction = OUT_OF_IT;
	} else if (!s->holding) {
		s->direction = GIVING;
		s->byte = dw_send(&s->block);
		s->pulling = !(s->byte & 0x80);
	}
}

static void sim_dw_lose(struct shifter *s)
{
	dw_overridden(&s->block);
	s->direction = OUT_OF_IT;
}

static void sim_dw_clock(struct shifter *s, bool scl, bool sda)
{
	if (scl) {
		if (++s->clocks <= 8 && s->direction == TAKING)
			s->byte = s->byte << 1 | sda;
		else if (s->clocks == 9 && s->direction == GIVING)
			dw_answered(&s->block, !sda);
		else if (s->direction == GIVING && !s->pulling && !sda)
			sim_dw_lose(s);
	} else if (s->clocks == 9) {
		sim_dw_next_byte(s);
	} else if (s->direction == GIVING) {
		s->pulling = ~s->byte & 0x80 >> s->clocks;
	} else if (s->clocks == 8) {
		s->pulling = dw_receive(&s->block, s->byte);
	}
}

void sim_dw_edge(unsigned int net, u64 when)
{
	bool scl = sim_levels & BIT(NET_SCL), sda = sim_levels & BIT(NET_SDA);

	if (!num_shifters || (net == NET_SDA && !scl))
		return;
	for (struct shifter *s = shifters; s < shifters + num_shifters; s++) {
		if (net == NET_SCL) {
			if (s->direction != OUT_OF_IT)
				sim_dw_clock(s, scl, sda);
		} else if (sda) {
			dw_stop(&s->block);
			s->direction = OUT_OF_IT;
		} else {
			dw_start(&s->block);
			s->direction = TAKING;
			s->clocks = 0;
		}
	}
	sim_dw_drive(when);
}

/* A write if @value is not NULL. */
u32 sim_dw_access(unsigned int number, unsigned int reg, const u32 *value)
{
	struct shifter *s = &shifters[number];
	u64 began = ktime_get_mono_fast_ns(), now;
	u32 result = 0;

	scoped_guard(raw_spinlock_irqsave, &sim_lock) {
		now = sim_now();
		if (value)
			dw_write(&s->block, reg, *value);
		else
			result = dw_read(&s->block, reg);
		if (s->holding)
			sim_dw_next_byte(s);
		if (!s->block.enabled)
			s->pulling = false;
		sim_dw_drive(now);
		sim_gpio_deliver(now);
	}
	sim_spend(now, !value, !!value);
	sim_pattern_leave_out(began);
	return result;
}
EXPORT_SYMBOL_GPL(sim_dw_access);

/* Resets the block that @node describes. Returns its number, or -EINVAL. */
int sim_dw_attach(struct fwnode_handle *node)
{
	u32 number, options = 0;

	if (fwnode_property_read_u32(node, "block", &number) || number >= SIM_DW_BLOCKS)
		return -EINVAL;
	fwnode_property_read_u32(node, "options", &options);

	guard(raw_spinlock_irqsave)(&sim_lock);
	shifters[number] = (struct shifter) { };
	dw_reset(&shifters[number].block, options);
	num_shifters = max(num_shifters, number + 1);
	sim_dw_drive(sim_now());
	return number;
}
EXPORT_SYMBOL_GPL(sim_dw_attach);

void sim_dw_detach_all(void)
{
	guard(raw_spinlock_irqsave)(&sim_lock);
	memset(shifters, 0, sizeof(shifters));
	num_shifters = 0;
}
