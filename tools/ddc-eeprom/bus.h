/* SPDX-License-Identifier: GPL-2.0 */
/* A real EEPROM at 0x50, through /dev/i2c-N. */
#ifndef BUS_H
#define BUS_H

#include "util.h"

struct bus {
	char path[64];
	int fd;
	bool smbus_only;	/* single bytes, and no segments */
	bool claimed;		/* by a kernel driver */
	bool blocks;		/* 0x51 has the second 256 bytes, in place of a segment */
	uint16_t read_flags;	/* for the message that reads, besides I2C_M_RD */
};

void bus_open(struct bus *bus, const char *name);
/* These return 0 or a negative errno. A write must stay within a page. */
int bus_transfer(const struct bus *bus, size_t at, uint8_t *data, size_t len, bool read);
int bus_read_on(const struct bus *bus, uint8_t *data, size_t len);
int bus_read(const struct bus *bus, size_t at, size_t len, struct bytes *out);
int bus_write(const struct bus *bus, size_t at, const uint8_t *data, size_t len);

#endif
