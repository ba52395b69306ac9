/* SPDX-License-Identifier: GPL-2.0 */
/* A Raspberry Pi's model and files, under the root that --root gives. */
#ifndef PI_H
#define PI_H

#include <limits.h>

#include "../util.h"

struct pi {
	const char *root;
	char model[128];	/* empty if there is no device tree */
	const char *boot;	/* the folder of config.txt, or NULL */
};

void pi_find(struct pi *pi, const char *root);
bool pi_is_raspberry(const struct pi *pi);
bool pi_has_one_core(const struct pi *pi);
bool pi_has_rp1(const struct pi *pi);
bool pi_is_bcm2711(const struct pi *pi);
void pi_lock(const struct pi *pi);
bool pi_passes_filter(const struct pi *pi, const char *filter);
const char *PRINTF_LIKE(2, 3) pi_path(const struct pi *pi, const char *format, ...);
bool pi_has(const char *pattern);
bool pi_lacks_headers_for_good(const struct pi *pi);

#endif
