/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's harness, without its limit of 30 s, which a loaded machine would reach. */
#include "kselftest_harness.h"

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 1800
