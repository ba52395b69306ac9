// SPDX-License-Identifier: GPL-2.0
/* chip.h and wave.h on the virtual board. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../eeprom/chip.h"
#include "../eeprom/wave.h"
#include "board.h"

static int selected;

void board_boot(const struct board_setup *setup)
{
	board = (struct board) { *setup, .now = 100000 * DDC_MS };
	if (strcmp(setup->profile->name, "pi3"))
		board.setup.conditions &= ~COND_DEVICE_IRQS;
	wires_reset();
	cpu_reset();
	if (setup->bsc)
		bsc_probe();
	else
		driver_probe();
	sim_idle(1000);
}

static bool setting_is(const char *name, const char *value)
{
	return !strcmp(getenv(name) ?: "", value);
}

/* For programs that also run in the guest: $BOARD, $WATCH, $PART and $BSC. */
static struct board_port *port(void)
{
	struct board_setup setup = { .part = DDC_24LCS21A };

	if (board.setup.profile)
		return &board.ports[selected];

	for (unsigned int i = 0; i < NUM_PROFILES; i++)
		if (setting_is("BOARD", profiles[i].name))
			setup.profile = &profiles[i];
	for (enum ddc_part_id id = 0; id < DDC_NUM_PARTS; id++)
		if (setting_is("PART", ddc_parts[id].name))
			setup.part = id;
	if (!setup.profile)
		errx(2, "set BOARD to pi3, pi4 or pi5");
	setup.watch = setting_is("WATCH", "never") ? WATCH_NEVER : WATCH_ALWAYS;
	setup.bsc = setting_is("BSC", "1");
	board_boot(&setup);
	return &board.ports[selected];
}

void sim_idle(unsigned int us)
{
	cpu_run_until(board.now + us * DDC_US);
}

int sim_play(struct sim_run *run)
{
	board.busy_ns = 0;
	board.longest_irqs_off_ns = 0;
	wires_begin(run);
	sim_idle(0);
	run->irq_ns = board.busy_ns;
	run->longest_irq_ns = board.longest_irqs_off_ns;
	return 0;
}

void sim_set(const char *file, long value)
{
	if (strcmp(file, "irq_delay_ns"))
		errx(2, "the virtual board has no %s", file);
	board.irq_delay_ns = value;
}

void chip_select(int number)
{
	selected = number;
}

bool chip_says(const char *file, const char *wanted)
{
	char text[32];

	snprintf(text, sizeof(text), "%s\n", port()->model->part->name);
	return !strcmp(file, "part") && strstr(text, wanted);
}

long chip_get(const char *file)
{
	if (port() && board.setup.bsc)
		return strcmp(file, "lost_transfers") ? -1 : bsc_lost_transfers();
	if (!strcmp(file, "missed_starts"))
		return port()->follow->missed_starts;
	return strcmp(file, "lost_transfers") ? -1 : port()->follow->lost_transfers;
}

int chip_put(const char *file, const void *data, int len)
{
	struct ddc_model *m = port()->model;

	memcpy(m->array, data, len);
	if (ddc_has(m, DDC_HAS_SEGMENTS))
		ddc_model_replace(m, m->array, len);
	if (board.setup.bsc)
		bsc_loaded();
	return 0;
}

bool chip_holds(const uint8_t *array)
{
	return !memcmp(port()->array, array, part.size);
}

/* The pins and the fuse stay as they allow writes. */
int chip_set(const char *file, long value)
{
	if (!strcmp(file, "write_cycle_us"))
		port()->model->write_cycle_us = value;
	if (!strcmp(file, "power_cycle")) {
		ddc_model_power_cycle(port()->model);
		cpu_set_timer(board.now);
		sim_idle(200);
	}
	if (!strcmp(file, "hotplug"))
		driver_hotplug();
	return 0;
}
