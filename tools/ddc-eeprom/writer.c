// SPDX-License-Identifier: GPL-2.0
/* The forms that --to offers. */
#include <string.h>

#include "writer.h"

static void write_raw(FILE *out, const struct bytes *image)
{
	fwrite(image->data, 1, image->len, out);
}

void write_hex(FILE *out, const struct bytes *image)
{
	for (size_t i = 0; i < image->len; i++)
		fprintf(out, "%s%02x%c", i && i % 128 == 0 ? "\n" : "", image->data[i],
			i % 16 == 15 || i + 1 == image->len ? '\n' : ' ');
}

static void write_record(FILE *out, size_t address, int type, const uint8_t *data, size_t len)
{
	uint8_t sum = len + (address >> 8) + address + type;

	fprintf(out, ":%02zX%04zX%02X", len, address & 0xffff, type);
	for (size_t i = 0; i < len; i++) {
		fprintf(out, "%02X", data[i]);
		sum += data[i];
	}
	fprintf(out, "%02X\n", -sum & 0xff);
}

static void write_intel_hex(FILE *out, const struct bytes *image)
{
	for (size_t at = 0; at < image->len; at += 16) {
		if (at && at % 0x10000 == 0)
			write_record(out, 0, 4, (uint8_t[]) { at >> 24, at >> 16 }, 2);
		write_record(out, at, 0, image->data + at,
			     image->len - at < 16 ? image->len - at : 16);
	}
	write_record(out, 0, 1, NULL, 0);
}

static void write_c_array(FILE *out, const struct bytes *image)
{
	fprintf(out, "const unsigned char edid[%zu] = {", image->len);
	for (size_t i = 0; i < image->len; i++)
		fprintf(out, "%s0x%02x,", i % 8 ? " " : "\n\t", image->data[i]);
	fputs("\n};\n", out);
}

writer *find_writer(const char *form)
{
	static const struct {
		const char *name;
		writer *write;
	} forms[] = {
		{ "raw", write_raw },
		{ "hex", write_hex },
		{ "ihex", write_intel_hex },
		{ "c", write_c_array },
	};

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++)
		if (!strcmp(form, forms[i].name))
			return forms[i].write;
	return NULL;
}
