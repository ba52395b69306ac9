/* SPDX-License-Identifier: GPL-2.0 */
/* An emulated EEPROM, through its sysfs directory. */
#ifndef CHIP_H
#define CHIP_H

#include "util.h"

#define CHIP_TEXT 128

struct chip {
	char path[512];
	char name[CHIP_TEXT];
	char label[CHIP_TEXT];
	char part[CHIP_TEXT];
	char front_end[CHIP_TEXT];	/* gpio, rp1, bsc or slave */
};

size_t find_chips(struct chip **chips);
struct chip *choose_chip(const char *wanted);
bool chip_is_mcu_port(const struct chip *chip);
bool chip_has_firmware(const struct chip *chip);

int chip_open(const struct chip *chip, const char *file, int flags);
bool chip_text(const struct chip *chip, const char *file, char text[CHIP_TEXT]);
long chip_number(const struct chip *chip, const char *file);
bool chip_pin_is_wired(const struct chip *chip, const char *file);
void chip_set(const struct chip *chip, const char *file, int value);
bool chip_try_read(const struct chip *chip, struct bytes *image);
void chip_read(const struct chip *chip, struct bytes *image);
void chip_write(const struct chip *chip, const struct bytes *image);
bool rearm(int fd, long *count);

#endif
