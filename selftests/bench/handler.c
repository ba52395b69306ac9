// SPDX-License-Identifier: GPL-2.0
/* handler LENGTH: the nanoseconds in interrupt handlers for a read. With 0, for a byte's write. */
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
	printf("%llu\n", wave_result.irq_ns / TRANSFERS);
	return 0;
}
