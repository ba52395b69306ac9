// SPDX-License-Identifier: GPL-2.0
#include "exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	exercise_against_reference(data, len, false);
	return 0;
}
