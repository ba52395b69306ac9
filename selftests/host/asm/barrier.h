/* SPDX-License-Identifier: GPL-2.0 */
#ifndef HOST_BARRIER_H
#define HOST_BARRIER_H
/* The host tests have one thread, and need no barrier. */
#define smp_load_acquire(p) (*(p))
/* Nor here. */
#define smp_store_release(p, value) (*(p) = (value))
#endif
