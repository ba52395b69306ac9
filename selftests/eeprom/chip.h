/* SPDX-License-Identifier: GPL-2.0 */
/* The EEPROM under test: its sysfs directory is $CHIP, and the host reaches it on bus $BUS. */
#ifndef TEST_CHIP_H
#define TEST_CHIP_H

#include <linux/i2c.h>
#include <stdbool.h>
#include <stdint.h>

#define MAX_ARRAY 512

/* What the data sheets say of the part. */
extern struct part {
	const char *name;
	int size;
	int page;
	bool aliases, ddc1, recovery, fuse, mcu, segments, one_address;
} part;

/* What the tests last put in the array. */
extern uint8_t image[MAX_ARRAY];

void chip_select(int port);
void chip_identify(void);
void chip_reset(void);
int chip_open(const char *file, int flags);
long chip_get(const char *file);
bool chip_says(const char *file, const char *text);
int chip_set(const char *file, long value);
int chip_put(const char *file, const void *data, int len);
bool chip_holds(const uint8_t *array);

/* These return 0 or an errno. */
int transfer(struct i2c_msg *messages, int count);
int host_write(int offset, const uint8_t *data, int len);
int host_read(int offset, uint8_t *data, int len);
int host_current(int address);

#define WRITE(address, ...) \
	((struct i2c_msg) { address, 0, sizeof((uint8_t[]) { __VA_ARGS__ }), \
			    (uint8_t[]) { __VA_ARGS__ } })
#define READ(address, data, len) ((struct i2c_msg) { address, I2C_M_RD, len, data })
#define TRANSFER(...) \
	transfer((struct i2c_msg[]) { __VA_ARGS__ }, \
		 sizeof((struct i2c_msg[]) { __VA_ARGS__ }) / sizeof(struct i2c_msg))

#endif
