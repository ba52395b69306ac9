// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "bus.h"

#define EEPROM_ADDRESS	0x50
#define SEGMENT_ADDRESS	0x30
#define SEGMENT		256
/* Some adapters take no more at once. */
#define CHUNK		16
#define READ_TRIES	5
/* The chips take 10 ms at most. */
#define POLLS		400
#define POLL_US		500

void bus_open(struct bus *bus, const char *name)
{
	unsigned long functions;

	snprintf(bus->path, sizeof(bus->path), "%s%s", isdigit(*name) ? "/dev/i2c-" : "", name);
	bus->fd = open(bus->path, O_RDWR);
	if (bus->fd < 0)
		fail(errno == ENOENT ? EXIT_DEVICE : EXIT_IO, "cannot open %s: %s (%s)", bus->path,
		     strerror(errno), errno == ENOENT ? "try modprobe i2c-dev" : "try sudo");
	if (ioctl(bus->fd, I2C_FUNCS, &functions))
		fail(EXIT_DEVICE, "%s is no I2C bus", bus->path);
	bus->smbus_only = !(functions & I2C_FUNC_I2C);
	bus->claimed = ioctl(bus->fd, I2C_SLAVE, EEPROM_ADDRESS) && errno == EBUSY;
}

static int address_of(const struct bus *bus, size_t at)
{
	return EEPROM_ADDRESS + (bus->blocks ? at / SEGMENT : 0);
}

static int smbus_bytes(const struct bus *bus, size_t at, uint8_t *data, bool read)
{
	union i2c_smbus_data byte = { .byte = *data };
	struct i2c_smbus_ioctl_data call = {
		read ? I2C_SMBUS_READ : I2C_SMBUS_WRITE, at, I2C_SMBUS_BYTE_DATA, &byte
	};

	if (at >= SEGMENT && !bus->blocks)
		return -EOPNOTSUPP;
	if (ioctl(bus->fd, I2C_SLAVE_FORCE, address_of(bus, at)) ||
	    ioctl(bus->fd, I2C_SMBUS, &call))
		return -errno;
	*data = byte.byte;
	return 0;
}

/* One try: the offset, and then the data. A write takes CHUNK bytes at most. */
int bus_transfer(const struct bus *bus, size_t at, uint8_t *data, size_t len, bool read)
{
	uint8_t segment = at / SEGMENT, out[1 + CHUNK] = { at };
	struct i2c_msg messages[] = {
		{ SEGMENT_ADDRESS, 0, 1, &segment },
		{ address_of(bus, at), 0, 1 + (read ? 0 : len), out },
		{ address_of(bus, at), I2C_M_RD | bus->read_flags, len, data },
	};
	/* Most chips would refuse the segment's address, so segment 0 goes without. */
	int skip = !segment || bus->blocks;
	struct i2c_rdwr_ioctl_data call = { messages + skip, 2 + read - skip };

	if (bus->smbus_only)
		return smbus_bytes(bus, at, data, read);
	if (!read)
		memcpy(out + 1, data, len);
	return ioctl(bus->fd, I2C_RDWR, &call) < 0 ? -errno : 0;
}

/* A current-address read */
int bus_read_on(const struct bus *bus, uint8_t *data, size_t len)
{
	struct i2c_msg message = { EEPROM_ADDRESS, I2C_M_RD, len, data };
	struct i2c_rdwr_ioctl_data call = { &message, 1 };

	return ioctl(bus->fd, I2C_RDWR, &call) < 0 ? -errno : 0;
}

/* Cables are long and plugs are loose, so each piece must come the same twice. */
static int read_chunk(const struct bus *bus, size_t at, uint8_t *data, size_t len)
{
	uint8_t again[CHUNK] = { };
	int error = 0;

	for (int try = 0; try < READ_TRIES; try++) {
		error = bus_transfer(bus, at, data, len, true);
		if (!error)
			error = bus_transfer(bus, at, again, len, true);
		if (!error && !memcmp(data, again, len))
			return 0;
	}
	return error ?: -EBADMSG;
}

int bus_read(const struct bus *bus, size_t at, size_t len, struct bytes *out)
{
	size_t step = bus->smbus_only ? 1 : CHUNK;

	for (size_t end = at + len; at < end; at += step) {
		uint8_t data[CHUNK] = { };
		int error = read_chunk(bus, at, data, step);

		if (error)
			return error;
		bytes_add(out, data, step);
	}
	return 0;
}

/* A chip acknowledges nothing until its write cycle is over. */
static int wait_for_chip(const struct bus *bus, size_t at)
{
	uint8_t byte = 0;

	for (int poll = 0; poll < POLLS; poll++) {
		if (!bus_transfer(bus, at, &byte, 1, true))
			return 0;
		usleep(POLL_US);
	}
	return -ETIMEDOUT;
}

int bus_write(const struct bus *bus, size_t at, const uint8_t *data, size_t len)
{
	size_t step = bus->smbus_only ? 1 : len;
	uint8_t copy[CHUNK];
	int error = 0;

	memcpy(copy, data, len);
	for (size_t done = 0; done < len && !error; done += step)
		error = bus_transfer(bus, at + done, copy + done, step, false) ?:
			wait_for_chip(bus, at);
	return error;
}
