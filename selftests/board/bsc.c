// SPDX-License-Identifier: GPL-2.0
/* The BSC front end on the virtual board: its own look at the register model, from a timer. */
#include <err.h>

#include "../../drivers/eeprom/bsc/ddc-bsc-block.h"
#include "../sim/i2c/bsc.h"
#include "board.h"

/* Instructions from the timer's interrupt to the look, and for each access in it */
#define TIMER	1000
#define ACCESS	15

static struct bsc_block block;
static struct ddc_bsc_block driver;
static struct ddc_model model;
static bool late_due;

uint32_t bsc_access(unsigned int reg, const uint32_t *value)
{
	cpu_execute(ACCESS);
	cpu_access(!value, !!value);
	if (!value)
		return bsc_read(&block, reg);
	bsc_write(&block, reg, *value);
	return 0;
}

/* Returns whether the block now pulls SDA. */
bool bsc_wire_changed(bool of_scl, bool scl, bool sda)
{
	bsc_edge(&block, of_scl, scl, sda);
	return block.pulls_sda;
}

void bsc_timer(void)
{
	uint64_t next = board.now;

	cpu_execute(TIMER);
	next += ddc_bsc_look(&driver, board.now);
	if (model.phase == DDC_READ && late_due && model.pointer > 40) {
		next += board.setup.late_ns;
		late_due = false;
	}
	cpu_set_timer(next + cpu_irq_delay());
}

void bsc_loaded(void)
{
	driver.stale = true;
	late_due = true;
}

unsigned long bsc_lost_transfers(void)
{
	return driver.lost_transfers;
}

void bsc_probe(void)
{
	block = (struct bsc_block) { board.setup.bsc_options };
	driver = (struct ddc_bsc_block) { .model = &model };
	board.ports[0].model = &model;
	ddc_model_init(&model, &ddc_parts[board.setup.part], board.ports[0].array);
	if (ddc_bsc_check(&driver))
		errx(1, "the block was refused");
	ddc_bsc_enable(&driver);
	cpu_set_timer(board.now);
}
