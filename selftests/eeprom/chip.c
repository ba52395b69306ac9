// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "chip.h"

static const char *setting(const char *name)
{
	if (!getenv(name))
		errx(1, "set CHIP to the EEPROM's sysfs directory, and BUS to the host's bus");
	return getenv(name);
}

/* Port 1 is a 24LC41's MCU port, on the second pair of wires. */
void chip_select(int port)
{
	static char *first;

	if (!first)
		first = strdup(setting("CHIP"));
	setenv("CHIP", port ? "/sys/devices/platform/ddc2" : first, 1);
}

int chip_open(const char *file, int flags)
{
	char path[512];

	snprintf(path, sizeof(path), "%s/%s", setting("CHIP"), file);
	return open(path, flags);
}

static int chip_read(const char *file, void *data, int len)
{
	int fd = chip_open(file, O_RDONLY), got = read(fd, data, len);

	close(fd);
	return got;
}

/* Returns -1 if there is no such file. */
long chip_get(const char *file)
{
	char text[32] = { };

	return chip_read(file, text, sizeof(text) - 1) > 0 ? atol(text) : -1;
}

bool chip_says(const char *file, const char *wanted)
{
	char text[256] = { };

	chip_read(file, text, sizeof(text) - 1);
	return strstr(text, wanted);
}

int chip_put(const char *file, const void *data, int len)
{
	int fd = chip_open(file, O_WRONLY);
	int error = fd < 0 || write(fd, data, len) != len ? errno : 0;

	close(fd);
	return error;
}

int chip_set(const char *file, long value)
{
	char text[32];

	return chip_put(file, text, sprintf(text, "%ld\n", value));
}

bool chip_holds(const uint8_t *array)
{
	uint8_t now[MAX_ARRAY];

	return chip_read("slave-eeprom", now, part.size) == part.size &&
	       !memcmp(now, array, part.size);
}

int transfer(struct i2c_msg *messages, int count)
{
	struct i2c_rdwr_ioctl_data data = { messages, count };
	static int fd;
	char path[32];

	if (!fd) {
		snprintf(path, sizeof(path), "/dev/i2c-%s", setting("BUS"));
		fd = open(path, O_RDWR);
		if (fd < 0)
			err(1, "%s", path);
	}
	return ioctl(fd, I2C_RDWR, &data) < 0 ? errno : 0;
}

int host_write(int offset, const uint8_t *data, int len)
{
	uint8_t bytes[1 + MAX_ARRAY] = { offset };

	memcpy(bytes + 1, data, len);
	return transfer(&(struct i2c_msg) { 0x50 + (offset >> 8), 0, 1 + len, bytes }, 1);
}

int host_read(int offset, uint8_t *data, int len)
{
	return TRANSFER(WRITE(0x50 + (offset >> 8), offset), READ(0x50 + (offset >> 8), data, len));
}

/* A current-address read: returns the byte, or a negative errno. */
int host_current(int address)
{
	uint8_t byte;

	return -TRANSFER(READ(address, &byte, 1)) ?: byte;
}
