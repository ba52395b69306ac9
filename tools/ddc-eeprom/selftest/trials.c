// SPDX-License-Identifier: GPL-2.0
/* Reads and writes that any front end should serve. */
#include <unistd.h>

#include "../edid.h"
#include "selftest.h"

#define TRIES		5
/* Six trials of this length, and the BSC's, take less than a minute. */
#define TRIAL_MS	6000
#define RETRY_US	1300
#define PAGE		8

enum result { RIGHT, REFUSED, WRONG };

static enum result read_bytes(struct rig *rig, size_t at, size_t len)
{
	long long began = now_us();
	uint8_t got[EDID_BLOCK];
	double khz;

	if (bus_transfer(&rig->bus, at, got, len, true))
		return REFUSED;
	/* Three bytes come before the data, and each takes nine clock pulses. */
	khz = 9000.0 * (len + 3) / (now_us() - began + 1);
	if (khz > rig->khz)
		rig->khz = khz;
	return memcmp(got, rig->image.data + at, len) ? WRONG : RIGHT;
}

/* Each comes after a rest, as a source's first does. The BSC needs 100 ms to come to rest. */
static enum result read_edid(struct rig *rig, int n, bool again)
{
	enum result result;

	(void)n;
	if (!again)
		usleep(strcmp(rig->chip->front_end, "bsc") ? 20000 : 110000);
	result = read_bytes(rig, 0, EDID_BLOCK);
	if (result == RIGHT && rig->image.len > EDID_BLOCK)
		result = read_bytes(rig, EDID_BLOCK, EDID_BLOCK);
	return result;
}

static enum result read_byte(struct rig *rig, int n, bool again)
{
	(void)again;
	return read_bytes(rig, n, 1);
}

/* A page gets the bytes that it has, so that a power cut now loses nothing. */
static enum result write_page(struct rig *rig, int n, bool again)
{
	long writes = chip_number(rig->chip, "writes");
	struct bytes held = { };
	enum result result = RIGHT;

	(void)again;
	if (bus_transfer(&rig->bus, n * PAGE, rig->image.data + n * PAGE, PAGE, false))
		return REFUSED;
	usleep(5000 + chip_number(rig->chip, "write_cycle_us"));
	chip_read(rig->chip, &held);
	if (!bytes_equal(&held, &rig->image) || chip_number(rig->chip, "writes") == writes)
		result = WRONG;
	bytes_free(&held);
	return result;
}

/* Prints one row. Returns whether all were right in the end, and no fault went unnoticed. */
static bool try(struct rig *rig, const char *what, const char *load, int count,
		enum result (*once)(struct rig *rig, int n, bool again))
{
	long long until = now_us() + TRIAL_MS * 1000LL;
	int made = 0, first = 0, in_five = 0, unnoticed = 0;

	for (; made < count && !stop_signal && now_us() < until; made++) {
		enum result result = REFUSED;

		for (int n = 0; n < TRIES && result != RIGHT && now_us() < until + 1000000; n++) {
			long lost = chip_number(rig->chip, "lost_transfers");

			result = once(rig, made, n);
			first += !n && result == RIGHT;
			if (result != RIGHT)
				usleep(RETRY_US);
			if (result == WRONG)
				unnoticed += chip_number(rig->chip, "lost_transfers") == lost;
		}
		in_five += result == RIGHT;
	}
	printf("%-14s %-7s %6d %8d %8d %10d\n", what, load, made, first, in_five, unnoticed);
	fflush(stdout);
	return in_five == made && !unnoticed;
}

bool rig_may_write(const struct rig *rig)
{
	return !chip_number(rig->chip, "write_protected");
}

bool rig_try(struct rig *rig, const char *load)
{
	bool works = try(rig, "Whole EDIDs", load, 20, read_edid);

	works &= try(rig, "Single bytes", load, EDID_BLOCK, read_byte);
	/* The last page is left out, because a write to its last byte sets a fuse. */
	if (works && rig_may_write(rig))
		works &= try(rig, "Page writes", load, EDID_BLOCK / PAGE - 1, write_page);
	return works;
}

/* Nothing may be written before it is sure that no real monitor is on that bus. */
void rig_check_wires(struct rig *rig)
{
	long reads = chip_number(rig->chip, "reads");
	long missed = chip_number(rig->chip, "missed_starts");
	bool answered = false;

	for (int n = 0; n < 4 * TRIES && !stop_signal; n++) {
		uint8_t byte;

		/* The second form finds a block that cannot take a repeated START. */
		answered |= read_bytes(rig, 0, 2) != REFUSED || !bus_read_on(&rig->bus, &byte, 1);
		usleep(RETRY_US);
		if (chip_number(rig->chip, "reads") > reads)
			return;
	}
	if (answered)
		fail(EXIT_DEVICE, "another chip than %s answers on %s: check the bus's number",
		     rig->chip->name, rig->bus.path);
	if (chip_number(rig->chip, "missed_starts") == missed)
		fail(EXIT_DEVICE, "%s does not answer on %s: check both jumpers. %s",
		     rig->chip->name, rig->bus.path,
		     "If they are right, this front end does not work on this board");
	fail(EXIT_FAULT, "%s sees the host and cannot follow it: lower the host's clock",
	     rig->chip->name);
}
