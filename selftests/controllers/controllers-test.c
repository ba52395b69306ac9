// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's real interrupt handlers feed our event code, with seeded random
 * transactions and interrupt delays. The reference model judges.
 */
#define COMPAT_DESIGNWARE_READS_AHEAD 0
#include "../../drivers/eeprom/slave/ddc-controllers.h"
#include "../host/reference.h"
#include "../sim/i2c/designware.h"
#include "bus.h"
#include "../host/harness.h"

#define SEEDS		96
#define TRANSACTIONS	150

static struct i2c_client clients[2];
static struct reference ref;
static uint8_t array[REF_MAX_SIZE];
static int second_address;

static void add_client(int n, int address)
{
	const struct controller *c = bus.controller;
	int u = c->two_addresses ? 0 : n;

	clients[n] = (struct i2c_client) { .addr = address };
	ddc_link_init(&clients[n].link, &bus.due[u], address);
	for (unsigned int i = 0; c->driver && i < ARRAY_SIZE(ddc_controllers); i++) {
		if (strcmp(c->driver, ddc_controllers[i].driver))
			continue;
		clients[n].link.dialect = ddc_controllers[i].dialect;
		clients[n].link.requests_writes = ddc_controllers[i].traits & DDC_REQUESTS_WRITES;
	}
	c->add(u, &clients[n]);
	bus.units = u + 1;
}

static void set_up(const struct controller *c, unsigned int options, enum ddc_part_id id)
{
	const struct ddc_part *part = &ddc_parts[id];

	bus = (struct bus) { .controller = c, .byte_ns = 90000, .most_delay_ns = 1 };
	ref = (struct reference) { part->name, id == DDC_EDDC ? 640 : part->max_size,
				   .vclk = true };
	for (int i = 0; i < ref.size; i++)
		ref.memory[i] = rand();
	memcpy(array, ref.memory, sizeof(array));
	ddc_model_init(&bus.model, part, array);
	ddc_model_replace(&bus.model, array, ref.size);
	bus.events.model = &bus.model;

	c->reset(1, options);
	c->reset(0, options);
	add_client(0, 0x50);
	second_address = 0;
	if (c->driver && id != DDC_24LCS21A) {
		second_address = id == DDC_EDDC ? 0x30 : 0x51;
		add_client(1, second_address);
	}
}

/* Whether the chip was busy is for the guest's tests to judge. Refused data must not land. */
static bool do_write(int address, int offset, int len)
{
	uint8_t bytes[REF_MAX_MESSAGE] = { offset };
	int acked;

	for (int i = 1; i < len; i++)
		bytes[i] = rand();
	if (!bus_write(address, bytes, len, &acked))
		bus_fail("0x%02x did not answer", address);
	ref.ready_at = 0;
	ref_write(&ref, address, bytes, acked, 0);
	return acked == len;
}

static void do_read(int address, int len)
{
	uint8_t got[300], expected[300];

	ref.ready_at = 0;
	ref_read(&ref, address, expected, len, 0);
	if (!bus_read(address, got, len) || memcmp(got, expected, len))
		bus_fail("a read from the %s is wrong, at delays up to %u %% of a byte", ref.part,
			 bus.most_delay_ns * 100 / bus.byte_ns);
}

static void transact(void)
{
	int address = second_address == 0x51 ? 0x50 + rand() % 2 : 0x50;
	int kind = rand() % 8, len = rand() % 8 ? 1 + rand() % 4 : 1 + rand() % 290;
	static bool read_a_segment;
	bool going = true;

	/* i2c-designware may serve a current-address read before the STOP that resets a segment. */
	if (read_a_segment && kind == 5 && clients[0].link.dialect == DDC_LATE_STOP)
		bus_settle();

	if (kind < 5 && second_address == 0x30 && rand() % 2)
		going = do_write(0x30, rand() % 4, 1);

	if (kind < 2 && going && do_write(address, rand(), 1))
		do_read(address, len + (ref.segment > 0));
	else if (kind >= 2 && kind < 5 && going)
		do_write(address, rand(), 2 + len % 40);
	else if (kind == 5)
		do_read(address, len);
	else if (kind > 5)
		do_write(address, rand(), kind - 6);
	bus_stop();
	read_a_segment = second_address == 0x30 && (ref.segment || ref.counter > 255);
	ref_stop(&ref, 0);
}

/* A delay is at most @most_bytes times what a byte takes. */
static void run(const struct controller *c, unsigned int options, double most_bytes)
{
	static const enum ddc_part_id parts[] = { DDC_24LCS21A, DDC_24LC41_MCU, DDC_EDDC };

	for (int seed = 0; seed < SEEDS; seed++) {
		srand(seed);
		set_up(c, options, parts[seed % 3]);
		bus.byte_ns = seed % 2 ? 22500 : 90000;
		/* Two controllers that do not hold SCL cannot keep their order for long. */
		if (second_address && !strcmp(c->driver, "i2c_designware"))
			bus.most_delay_ns = bus.byte_ns * 0.9;
		else
			bus.most_delay_ns = bus.byte_ns * most_bytes * (seed % 4 + 1) / 4;
		bus.model.write_cycle_us = seed % 4 ? 0 : 700;

		for (int i = 0; i < TRANSACTIONS; i++) {
			transact();
			if (rand() % 4 && i + 1 < TRANSACTIONS)
				continue;
			bus_settle();
			if (memcmp(array, ref.memory, ref.size))
				bus_fail("seed %d: wrong array after transaction %d", seed, i);
			if (c->act_as_host && rand() % 2)
				c->act_as_host(0);
		}
	}
}

TEST(aspeed_with_late_interrupts)
{
	run(&aspeed, 0, 4);
}

TEST(imx_with_late_interrupts)
{
	run(&imx, 0, 4);
}

TEST(rcar_with_late_interrupts)
{
	run(&rcar, 0, 4);
}

TEST(stm32f7_with_late_interrupts)
{
	run(&stm32f7, 0, 4);
}

/* Nobody has published whether an abort flushes the receive FIFO of RP1's blocks. */
FIXTURE(designware) { };
FIXTURE_SETUP(designware) { }
FIXTURE_TEARDOWN(designware) { }

FIXTURE_VARIANT(designware) {
	unsigned int built;
};

FIXTURE_VARIANT_ADD(designware, abort_flushes_rx) { 0 };
FIXTURE_VARIANT_ADD(designware, abort_keeps_rx) { DW_KEEPS_RX };

TEST_F(designware, kernels_driver_with_late_interrupts)
{
	run(&designware_6_12, variant->built, 4);
	run(&designware_newest, variant->built, 4);
}

/* Any later, and two writes reach the driver as one. */
TEST_F(designware, kernels_driver_without_the_first_byte_flag)
{
	run(&designware_6_12, variant->built | DW_PLAIN, 1.5);
	run(&designware_newest, variant->built | DW_PLAIN, 1.5);
}

TEST_F(designware, our_driver_on_each_kind_of_block)
{
	run(&rp1, variant->built, 12);
	run(&rp1, variant->built | DW_LAZY | DW_NO_RESTART, 12);
	run(&rp1, variant->built | DW_PLAIN, 1.5);
	EXPECT_EQ(0, rp1_block->bad_accesses);
}

TEST_F(designware, our_driver_causes_no_abort_wherever_the_host_ends_a_read)
{
	set_up(&rp1, variant->built, DDC_24LCS21A);
	bus.byte_ns = 22500;
	bus.most_delay_ns = 320000;
	for (int len = 1; len < 70; len++) {
		do_write(0x50, rand(), 1);
		do_read(0x50, len);
		EXPECT_EQ(0, rp1_block->abort_source);
		bus_stop();
	}
}

/* The data sheets leave the pointer one past the last byte that the host received. */
TEST_F(designware, our_driver_takes_back_the_byte_after_an_acknowledged_last_one)
{
	set_up(&rp1, variant->built, DDC_24LCS21A);
	bus.most_delay_ns = bus.byte_ns;
	bus.acks_last_byte = true;
	/* Under a 0 the host could make no STOP, with a real chip either. */
	for (int i = 0; i < ref.size; i++)
		array[i] = ref.memory[i] |= 0x80;
	for (int i = 0; i < 300; i++) {
		if (i % 3 == 0)
			do_write(0x50, rand(), 1);
		do_read(0x50, 1 + rand() % 70);
		bus_stop();
	}
}

TEST_F(designware, our_driver_refuses_the_general_call)
{
	int acked;

	set_up(&rp1, variant->built, DDC_24LCS21A);
	EXPECT_FALSE(bus_write(0x00, (uint8_t []) { 0x06, 0x55 }, 2, &acked));
}

/* In cycles of 5 ns. The I2C specification has 300 ns of hold, 250 of set-up, and 50 for spikes. */
TEST_F(designware, our_driver_sets_the_specifications_times)
{
	set_up(&rp1, variant->built, DDC_24LCS21A);
	EXPECT_TRUE((rp1_block->sda_hold & 0xffff) >= 60 && (rp1_block->sda_hold & 0xffff) < 70);
	EXPECT_TRUE(rp1_block->sda_hold >> 16 >= 60 && rp1_block->sda_hold >> 16 < 70);
	EXPECT_TRUE(rp1_block->sda_setup - 1 >= 50 && rp1_block->sda_setup < 60);
	EXPECT_TRUE(rp1_block->spike_length >= 10 && rp1_block->spike_length < 15);
	EXPECT_EQ(0, rp1_block->bad_accesses);
}

TEST(model_loses_a_byte_that_comes_during_an_abort_unless_built_to_keep_it)
{
	for (unsigned int built = 0; built <= DW_KEEPS_RX; built += DW_KEEPS_RX) {
		struct dw_block b;

		dw_reset(&b, built);
		dw_write(&b, 0x00, 0x04);
		dw_write(&b, 0x6c, 1);
		dw_write(&b, 0x10, 0x12);
		dw_start(&b);
		dw_receive(&b, 0x55 << 1 | 1);
		dw_start(&b);
		dw_receive(&b, 0x55 << 1);
		EXPECT_TRUE(dw_receive(&b, 0x34));
		EXPECT_EQ(!!built, dw_read(&b, 0x78));
	}
}

TEST(repeated_start_discards_a_write_where_the_driver_can_tell)
{
	const struct controller * const exact[] = { &aspeed, &stm32f7, &rp1, &rp1 };

	for (unsigned int i = 0; i < ARRAY_SIZE(exact); i++) {
		set_up(exact[i], i == 3 ? DW_KEEPS_RX : 0, DDC_24LCS21A);
		do_write(0x50, 0x10, 3);
		do_read(0x50, 1);
		bus_stop();
		bus_settle();
		EXPECT_EQ(0, memcmp(array, ref.memory, ref.size));
	}
}

TEST_HARNESS_MAIN
