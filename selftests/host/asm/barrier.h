/* SPDX-License-Identifier: GPL-2.0 */
/* The host tests have one thread, and need no barrier. */
#define smp_load_acquire(p) (*(p))
/* Nor here. */
#define smp_store_release(p, value) (*(p) = (value))
