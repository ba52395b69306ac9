// SPDX-License-Identifier: GPL-2.0
/* handler LENGTH: the ns in the driver and in all handlers for a read, or with 0 for a write. */
#include <stdio.h>
#include <stdlib.h>

#include "../eeprom/wave.h"

#define TRANSFERS 50

int main(int argc, char **argv)
{
	int len = argc > 1 ? atoi(argv[1]) : 0;
	struct wave w = wave_new(100000);

	for (int i = 0; i < TRANSFERS; i++) {
		if (len)
			wave_read(&w, 0x50, 0, len);
		else
			wave_other_device(&w, 0xa0, (const uint8_t *)"\x10\x5a", 2);
		wave_wait(&w, 200000);
	}
	if (wave_play(&w, NULL, true))
		return 1;
	printf("%llu %llu\n", wave_result.driver_ns / TRANSFERS, wave_result.irq_ns / TRANSFERS);
	return 0;
}
