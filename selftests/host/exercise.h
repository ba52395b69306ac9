/* SPDX-License-Identifier: GPL-2.0 */
/* Turns any bytes into traffic, for seeded tests and for the fuzzers. Each aborts on a fault. */
#ifndef EXERCISE_H
#define EXERCISE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Proper transactions, byte by byte or @on_wire edge by edge. Returns the writes stored. */
int exercise_against_reference(const uint8_t *data, size_t len, bool on_wire);
/* An edge for each byte, to a protected chip. */
void exercise_with_noise(const uint8_t *data, size_t len);

#endif
