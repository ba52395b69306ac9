/* SPDX-License-Identifier: GPL-2.0 */
/* doctor's checks print facts, and the first fault among them is the likeliest cause. */
#ifndef DOCTOR_H
#define DOCTOR_H

#include "../chip.h"
#include "../pi/pi.h"

/* findings.c */
void PRINTF_LIKE(2, 3) fact(const char *what, const char *format, ...);
void PRINTF_LIKE(2, 3) fault(const char *step, const char *format, ...);
void conclude(void);

/* boot.c and running.c */
void check_modules(const struct pi *pi, const char *release);
void check_config(const struct pi *pi, bool has_chip);
void check_chip(const struct chip *chip, const struct pi *pi);

#endif
