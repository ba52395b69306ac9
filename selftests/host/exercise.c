// SPDX-License-Identifier: GPL-2.0
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "../../drivers/eeprom/gpio/ddc-follow.h"
#include "exercise.h"
#include "reference.h"

static const uint8_t *input, *input_end;
static struct ddc_model model;
static struct ddc_follow follow;
static struct reference ref;
static bool by_edges, host_scl, host_sda;
/* The sampling clock runs on within each millisecond. The reference sees whole ones. */
static uint64_t now, sampled, last_transfer;

static unsigned int pick(unsigned int choices)
{
	return input < input_end ? *input++ % choices : 0;
}

static void begin(const uint8_t *data, size_t len)
{
	const struct ddc_part *part;

	input = data;
	input_end = data + len;
	part = &ddc_parts[pick(DDC_NUM_PARTS)];
	ref = (struct reference) { .part = part->name, .size = part->max_size, .vclk = true };
	if (ref.size > REF_MAX_SIZE)
		ref.size = 128 * (1 + pick(REF_MAX_SIZE / 128));
	for (int i = 0; i < ref.size; i++)
		ref.memory[i] = i * 73 + i / 256;

	/* Of the exact size, for AddressSanitizer to guard. */
	ddc_model_init(&model, part, memcpy(malloc(ref.size), ref.memory, ref.size));
	ddc_model_replace(&model, model.array, ref.size);
	follow = (struct ddc_follow) { };
	ddc_follow_init(&follow, &model, DDC_BUS_LINES, 0);
	host_scl = true;
	host_sda = true;
	now = 0;
	sampled = 0;
	last_transfer = 0;
}

static bool sda_level(void)
{
	return host_sda && !(ddc_follow_pulls(&follow) & BIT(DDC_SDA));
}

/* As an interrupt handler does, for a host that waits for it. */
static void sample_until_steady(void)
{
	ddc_follow_wake(&follow);
	do {
		sampled += 200;
		ddc_follow_sample(&follow, host_scl << DDC_SCL | sda_level() << DDC_SDA, sampled,
				  sampled);
	} while (!ddc_filter_steady(&follow.filter));
}

static void set_sda(bool level)
{
	host_sda = level;
	sample_until_steady();
}

static void set_scl(bool level)
{
	host_scl = level;
	sample_until_steady();
}

/* Eight bits and the acknowledge. Returns the nine as they were on the wire. */
static int clock_byte(int bits)
{
	int seen = 0;

	for (int bit = 8; bit >= 0; bit--) {
		set_scl(0);
		set_sda(bits >> bit & 1);
		set_scl(1);
		seen = seen << 1 | sda_level();
	}
	return seen;
}

static void condition(bool stop)
{
	while (now < sampled + 10 * DDC_US)
		now += DDC_MS;
	sampled = now;
	last_transfer = now;
	set_scl(0);
	set_sda(!stop);
	set_scl(1);
	set_sda(stop);
}

static bool send_byte(uint8_t byte)
{
	return by_edges ? !(clock_byte(byte << 1 | 1) & 1) : ddc_model_write(&model, byte);
}

static bool send_address(int address, bool read)
{
	if (!by_edges)
		return ddc_model_address(&model, address, read, now);
	condition(false);
	return send_byte(address << 1 | read);
}

static void stop(void)
{
	if (by_edges)
		condition(true);
	else
		ddc_model_stop(&model, now);
	ref_stop(&ref, now);
}

static void do_write(int address, int len)
{
	uint8_t bytes[REF_MAX_MESSAGE];
	bool acked = send_address(address, false);

	for (int i = 0; i < len; i++) {
		bytes[i] = pick(256);
		assert(send_byte(bytes[i]) == acked);
	}
	assert(ref_write(&ref, address, bytes, len, now) == acked);
}

static void do_read(int address, int len)
{
	uint8_t bytes[REF_MAX_MESSAGE];
	bool acked = send_address(address, true);

	assert(ref_read(&ref, address, bytes, len, now) == acked);
	for (int i = 0; acked && i < len; i++)
		assert(bytes[i] == (by_edges ? clock_byte(0x1fe | (i + 1 == len)) >> 1 :
					       ddc_model_read(&model)));
}

int exercise_against_reference(const uint8_t *data, size_t len, bool on_wire)
{
	static const int addresses[] = {
		0x50, 0x50, 0x50, 0x50, 0x51, 0x51, 0x56, 0x30, 0x58, 0x37
	};
	int stored = 0;

	begin(data, len);
	by_edges = on_wire;
	while (input < input_end) {
		unsigned int action = pick(32);

		if (action < 10) {
			do_write(addresses[pick(10)], pick(2) ? pick(3) : pick(40));
		} else if (action < 15) {
			do_read(addresses[pick(10)], 1 + pick(40));
		} else if (action < 24) {
			stop();
		} else if (action < 28) {
			/* Hosts pause with SCL low: a long time with both lines high is a STOP. */
			if (by_edges && follow.wire.state != DDC_WIRE_IDLE)
				set_scl(0);
			/* A host that is silent for too long in a transfer is taken for dead. */
			if (!by_edges || now - last_transfer < DDC_HOST_DEAD_NS / 2)
				now += pick(12) * DDC_MS;
		} else if (action == 28 && !strstr(ref.part, "mcu")) {
			ref_vclk(&ref, pick(4));
			ddc_model_set_vclk(&model, ref.vclk);
		} else if (action == 29 && (strstr(ref.part, "mcu") || strstr(ref.part, "s21"))) {
			ref.wp_asserted = !pick(3);
			model.wp = ref.wp_asserted;
		} else if (action == 30) {
			ref_power_cycle(&ref);
			ddc_model_power_cycle(&model);
		} else {
			ref.fuse = false;
			model.fuse = false;
		}
		stored += model.ended.outcome == DDC_STORED;
		model.ended.outcome = DDC_NOTHING;
		assert(ddc_model_protected(&model) != ref_writable(&ref));
		assert(model.fuse == ref.fuse && !memcmp(model.array, ref.memory, ref.size));
	}
	free(model.array);
	return stored;
}

void exercise_with_noise(const uint8_t *data, size_t len)
{
	begin(data, len);
	by_edges = true;
	model.read_only = true;
	while (input < input_end) {
		unsigned int action = pick(256);

		if (action < 110)
			set_scl(!host_scl);
		else if (action < 200)
			set_sda(!host_sda);
		else if (action < 220)
			ddc_model_ddc1_clock(&model);
		else if (action < 235)
			send_address(0x50, action & 1);
		else if (action < 250)
			send_byte(action);
		else if (action < 254)
			ddc_wire_abort(&follow.wire);
		else
			ddc_model_power_cycle(&model);
	}

	/* The recovery of the I2C specification: clock until SDA is free, then STOP. */
	clock_byte(0x1ff);
	clock_byte(0x1ff);
	for (int i = 0; i < 2; i++)
		stop();
	/* Noise is ignored until the bus has been quiet. */
	now += 3 * DDC_MS;
	do_write(0x50, 1);
	do_read(0x50, 40);
	assert(!memcmp(model.array, ref.memory, ref.size));
	free(model.array);
}
