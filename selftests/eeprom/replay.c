// SPDX-License-Identifier: GPL-2.0
/*
 * replay [--load] FILE.vcd: play the host's half of a recording, edge by edge, and say where the
 * chip's answers differ. --load first gives the chip the recorded one's bytes and write cycle.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "chip.h"
#include "vcd.h"
#include "wave.h"

#define LONGEST_IDLE_NS	15000000
#define LONGEST_CYCLE_NS 5100000
#define EDDC_SIZE	32768
#define MOST_SHOWN	20
#define MOST_PLAYS	4

/* A bit of the recording, from the fall before its clock pulse to the fall after it. */
struct slot {
	size_t from, rise, to;
	int byte, bit;		/* within its message */
	bool chips;		/* it was the recorded EEPROM's to drive */
	unsigned int mark;
};

static struct edge *edges;
static struct slot *slots;
static size_t num_edges, num_slots;

/* What the recording tells of its chip. */
static struct {
	uint8_t array[EDDC_SIZE];
	bool known[EDDC_SIZE];
	int pointer, segment, size;
	bool wrote;
	uint64_t stored_at, ready_in;
} chip = { .ready_in = LONGEST_CYCLE_NS };

static struct {
	int clocks, address, shift;
	bool open, reading, answered;
} message;

static bool is_eeprom(int address)
{
	return (address & ~7) == 0x50 || address == 0x30;
}

static void note_ready(uint64_t ns)
{
	if (chip.stored_at && ns - chip.stored_at < chip.ready_in)
		chip.ready_in = ns - chip.stored_at;
}

static void note_byte(int n, uint8_t byte)
{
	int at = chip.pointer % (part.segments ? EDDC_SIZE : part.size);

	if (message.address == 0x30) {
		chip.segment = byte;
	} else if (message.reading) {
		if (!chip.known[at])
			chip.array[at] = byte;
		chip.known[at] = true;
		chip.size = at >= chip.size ? at + 1 : chip.size;
		chip.pointer++;
	} else if (n == 1) {
		chip.pointer = (part.mcu ? message.address % 2 : chip.segment) * 256 + byte;
	} else {
		chip.known[at] = true;
		chip.wrote = true;
		chip.pointer += (at + 1) % part.page - at % part.page;
	}
}

static void end_slot(struct slot *s)
{
	bool sda = edges[s->rise].sda, chip_sends;

	s->byte = message.clocks / 9;
	s->bit = message.clocks++ % 9;
	chip_sends = s->byte && message.reading;
	if (s->bit < 8)
		message.shift = (message.shift << 1 | sda) & 0xff;

	if (!s->byte && s->bit == 8) {
		message.address = message.shift >> 1;
		message.reading = message.shift & 1;
		message.answered = !sda && is_eeprom(message.address);
		s->chips = is_eeprom(message.address);
		if (message.answered)
			note_ready(edges[s->from].ns);
	} else if (s->byte) {
		s->chips = message.answered && chip_sends == (s->bit < 8);
		if (message.answered && s->bit == 7)
			note_byte(s->byte, message.shift);
		if (chip_sends && s->bit == 8 && sda)
			message.answered = false;
	}
	num_slots++;
}

/* A clock pulse with a START or STOP in it is the host's, and no slot. */
static void decode(void)
{
	struct slot slot = { };

	for (size_t i = 1; i < num_edges; i++) {
		if (edges[i].scl && !edges[i - 1].scl) {
			slot.rise = i;
		} else if (edges[i].scl) {
			memset(&message, 0, sizeof(message));
			message.open = !edges[i].sda;
			slot.rise = 0;
			if (edges[i].sda && chip.wrote)
				chip.stored_at = edges[i].ns;
			if (edges[i].sda)
				chip.segment = 0;
			chip.wrote = false;
		} else if (edges[i - 1].scl) {
			slot.to = i;
			slots[num_slots] = slot;
			if (slot.rise && message.open)
				end_slot(&slots[num_slots]);
			slot = (struct slot) { .from = i };
		}
	}
}

static void load(void)
{
	int size = part.segments ? (chip.size + 127) / 128 * 128 : part.size;

	if (size && chip_put("eeprom", chip.array, size))
		err(2, "cannot store the recorded bytes");
	/* As long as it can be, given the soonest answer after a write. */
	chip_set("write_cycle_us", chip.ready_in / 1020);
	chip_set("fuse", 0);
}

static void make_wave(struct wave *w)
{
	struct slot *s = slots, *end = slots + num_slots;
	bool sda = true, started = false;

	wave_wait(w, 100000);
	for (size_t i = 1; i < num_edges; i++) {
		const struct edge *e = &edges[i], *before = e - 1;
		uint64_t ns = e->ns - before->ns;
		bool host_sda;

		/* What comes before the first START is the lines' power coming on. */
		if (!started && !(before->scl && e->scl && !e->sda))
			continue;
		if (started)
			wave_wait(w, ns < LONGEST_IDLE_NS ? ns : LONGEST_IDLE_NS);
		started = true;

		if (s < end && i == s->to)
			s++;
		if (e->scl != before->scl)
			wave_set(w, NET_SCL, e->scl);
		if (s < end && i == s->rise)
			s->mark = w->count - 1;
		host_sda = e->sda || (s < end && s->chips && i >= s->from);
		if (host_sda != sda)
			wave_set(w, NET_SDA, host_sda);
		sda = host_sda;
	}
	wave_wait(w, 100000);
	wave_set(w, NET_SCL, 1);
	wave_set(w, NET_SDA, 1);
}

static bool is_as_recorded(const struct wave *w)
{
	for (const struct slot *s = slots; s < slots + num_slots; s++)
		if (wave_level(w, s->mark, NET_SDA) != edges[s->rise].sda)
			return false;
	return true;
}

static int compare(const struct wave *w)
{
	int answers = 0, differ = 0;

	for (const struct slot *s = slots; s < slots + num_slots; s++) {
		bool recorded = edges[s->rise].sda;

		answers += s->chips;
		if (wave_level(w, s->mark, NET_SDA) == recorded || differ++ >= MOST_SHOWN)
			continue;
		printf("at %.3f ms, byte %d of its message, ", edges[s->rise].ns / 1e6, s->byte);
		if (s->bit == 8)
			printf("the recording has %s and we do not\n", recorded ? "NACK" : "ACK");
		else
			printf("bit %d is %d and was recorded as %d\n", 7 - s->bit, !recorded,
			       recorded);
	}
	if (!answers)
		errx(2, "the capture has no transfer for an EEPROM");

	if (differ)
		printf("%d of the chip's %d bits differ from the recording", differ, answers);
	else
		printf("all %d of the chip's bits are as recorded", answers);
	if (wave_result.longest_stretch_ns)
		printf(", and SCL was held for up to %llu us\n",
		       wave_result.longest_stretch_ns / 1000);
	else
		puts(", and SCL was never held");
	return differ;
}

int main(int argc, char **argv)
{
	struct wave w = wave_new(100000);

	if (argc != 2 && (argc != 3 || strcmp(argv[1], "--load")))
		errx(2, "usage: replay [--load] FILE.vcd");
	edges = vcd_read(argv[argc - 1], &num_edges);
	slots = calloc(num_edges, sizeof(*slots));
	if (!slots)
		err(2, "the capture");
	chip_identify();
	memset(chip.array, 0xff, sizeof(chip.array));
	decode();
	make_wave(&w);
	/* A recorded host cannot try again when its START meets an interrupt, so we do. */
	for (int plays = 1;; plays++) {
		long missed = chip_get("missed_starts");

		if (argc == 3)
			load();
		if (wave_play(&w, NULL, true))
			errx(2, "the bus hung");
		if (is_as_recorded(&w) || chip_get("missed_starts") == missed ||
		    plays == MOST_PLAYS)
			break;
		fputs("a START was missed: playing the recording again\n", stderr);
		chip_set("power_cycle", 1);
	}
	return !!compare(&w);
}
