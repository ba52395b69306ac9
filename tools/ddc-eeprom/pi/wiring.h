/* SPDX-License-Identifier: GPL-2.0 */
/* The pins and parts of the EEPROM's overlays, and the wiring that setup prints. */
#ifndef WIRING_H
#define WIRING_H

#include "overlay.h"

#define EEPROM_OVERLAYS	"ddc-eeprom"
#define GPIO_OVERLAY	EEPROM_OVERLAYS "-gpio"
#define RP1_OVERLAY	EEPROM_OVERLAYS "-i2c-pi5"
#define BSC_OVERLAY	EEPROM_OVERLAYS "-bsc"
#define DEFAULT_SCL	23
#define DEFAULT_SDA	22
#define DEFAULT_HPD	"17"
/* What an I2C block serves with its one address */
#define BLOCK_SIZE_MAX	256

long wiring_pin(const struct overlay *overlay, const char *key);
bool wiring_is_on_gpios(const struct overlay *overlay);
bool wiring_watches_always(const struct overlay *overlay);
const char *wiring_fault(const struct overlay *overlay);
void wiring_warn(const struct overlay *overlay, const struct config *config, size_t from, size_t to,
		 void (*warn)(const char *text));
void wiring_print(const struct overlay *overlay, bool hdmi);
size_t part_size(const char *part);

#endif
