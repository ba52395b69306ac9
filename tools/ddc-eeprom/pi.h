/* SPDX-License-Identifier: GPL-2.0 */
/* A Raspberry Pi's model and config.txt, under the root that --root gives. */
#ifndef PI_H
#define PI_H

#include <limits.h>

#include "util.h"

#define CONFIG_LINE_MAX	98
#define OVERLAY_PREFIX	"dtoverlay=ddc-eeprom"

struct pi {
	const char *root;
	char model[128];	/* empty if there is no device tree */
	char boot[PATH_MAX / 2];	/* the folder of config.txt; empty if there is none */
	char *config;
};

void pi_find(struct pi *pi, const char *root);
bool pi_is_raspberry(const struct pi *pi);
const char *PRINTF_LIKE(2, 3) pi_path(const struct pi *pi, const char *format, ...);
bool pi_has(const char *pattern);
bool pi_lacks_headers_for_good(const struct pi *pi);

#endif
