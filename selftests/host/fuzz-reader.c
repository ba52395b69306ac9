// SPDX-License-Identifier: GPL-2.0
#include "../../tools/ddc-eeprom/edid.h"
#include "../../tools/ddc-eeprom/reader/reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	struct found found = { .whole = len % 2 };
	char name[EDID_NAME_SIZE];

	find_images(&found, data, len);
	for (size_t i = 0; i < found.count; i++)
		edid_name(&found.images[i].bytes, name);
	found_free(&found);
	return 0;
}
