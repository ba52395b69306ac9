/* SPDX-License-Identifier: GPL-2.0 */
/* SCL and SDA out of a Value Change Dump. */
#ifndef TEST_VCD_H
#define TEST_VCD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The levels just after one of the two has changed. */
struct edge {
	uint64_t ns;
	bool scl, sda;
};

/* Exits with a message if the file will not do. */
struct edge *vcd_read(const char *path, size_t *count);

#endif
