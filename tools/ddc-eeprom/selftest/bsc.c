// SPDX-License-Identifier: GPL-2.0
/* What the BSC slave does where nobody has seen it. The answers are for the report alone. */
#include <linux/i2c.h>
#include <unistd.h>

#include "selftest.h"

#define ROUNDS		20
#define LEN		8
/* Long enough for the driver to have reloaded the FIFO */
#define SETTLE_US	2000

struct tally {
	int right, refused;
};

/* Sets the offset, and lets the driver load the FIFO from there. */
static void seek(struct rig *rig, size_t at)
{
	bus_transfer(&rig->bus, at, rig->image.data, 0, false);
	usleep(SETTLE_US);
}

static void note(struct tally *t, const struct rig *rig, int error, const uint8_t *got, size_t at)
{
	t->refused += !!error;
	t->right += !error && !memcmp(got, rig->image.data + at, LEN);
}

static void print(const char *what, const struct tally *t)
{
	printf("%-44s %2d of %d right, %d refused\n", what, t->right, ROUNDS, t->refused);
}

void rig_try_bsc(struct rig *rig)
{
	struct tally flush = { }, restart = { }, in_address = { }, in_byte = { }, acked = { };
	struct bus *bus = &rig->bus;
	uint8_t got[LEN];
	size_t high = 1;
	int error;

	/* Without this, i2c-gpio would hide a NACK by trying again after a STOP. */
	bus->read_flags = I2C_M_IGNORE_NAK;
	/* The host can make its STOP only if the byte that has begun leaves SDA high. */
	while (high < 100 && !(rig->image.data[high] & 0x80))
		high++;

	for (size_t at = 8; at < 8 + ROUNDS && !stop_signal; at++) {
		seek(rig, at);
		note(&flush, rig, bus_read_on(bus, got, LEN), got, at);
		seek(rig, at);
		note(&restart, rig, bus_transfer(bus, at, got, LEN, true), got, at);
		note(&in_address, rig, bus_transfer(bus, at + 40, got, LEN, true), got, at + 40);

		/* The driver takes each byte of a write for an offset, and flushes for it. */
		memcpy(got, rig->image.data + at, LEN);
		note(&in_byte, rig, bus_transfer(bus, at, got, LEN, false), got, at);

		/* A read of no bytes ends as one does whose last byte the host acknowledges. */
		seek(rig, high);
		error = bus_read_on(bus, got, 0);
		usleep(SETTLE_US);
		if (!error)
			error = bus_read_on(bus, got, LEN);
		note(&acked, rig, error, got, high);
	}
	bus->read_flags = 0;
	putchar('\n');
	print("A flush on this SoC, on an idle bus", &flush);
	print("A repeated START, with no flush", &restart);
	print("A flush during an address", &in_address);
	print("A flush during a received byte", &in_byte);
	print("The next read after an ACK of the last byte", &acked);
}
