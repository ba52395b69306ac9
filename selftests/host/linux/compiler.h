/* SPDX-License-Identifier: GPL-2.0 */
/* The host tests have one thread. */
#define READ_ONCE(x) (x)
#define WRITE_ONCE(x, value) ((x) = (value))
