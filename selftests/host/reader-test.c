// SPDX-License-Identifier: GPL-2.0
/* Seeded properties of the reader: an EDID in any layout, amid any prose, comes out the same. */
#include "../../tools/ddc-eeprom/reader/reader.h"
#include "../../tools/ddc-eeprom/writer.h"
#undef ARRAY_SIZE
#include "kselftest_harness.h"

#define ANY(...) (((const char *[]) { __VA_ARGS__ }) \
	[rand() % (sizeof((const char *[]) { __VA_ARGS__ }) / sizeof(char *))])

static uint8_t data[1024];

/* Runs of one value, and text that looks like hex, are what trips a reader. */
static struct bytes random_image(bool edid)
{
	size_t len = edid ? 128 * (1 + rand() % 7) : 16 + rand() % 500;

	for (size_t i = 0; i < len;)
		for (int kind = rand() % 4, n = rand() % 40; n-- && i < len;)
			data[i++] = kind == 0 ? 0 :
				    kind == 1 ? *ANY("a", "0", "f", " ", "*", "/") : rand();
	data[0] = 0x42;
	data[1] = 0x42;
	data[2] = 0x42;
	if (edid) {
		memcpy(data, "\0\xff\xff\xff\xff\xff\xff", 8);
		data[126] = len / 128 - 1;
	}
	return (struct bytes) { data, len };
}

static void prose(FILE *f)
{
	for (int lines = rand() % 4; lines--;)
		fprintf(f, "%s\n", ANY("My monitor, a DELL U2412, added 29 Dec 2020 12:30:45:",
				       "Checksum: 0x69", "", "----------------",
				       "be a decade of bad coffee", "commit deadbeef 12 34",
				       "Grüße"));
}

static void random_layout(FILE *f, const struct bytes *image)
{
	const char *prefix = ANY("", "\t\t", "> ", "[  12.345] (II) intel(0): ",
				 "Dec 29 10:11:12 x: ");
	const char *offset = ANY("", "", "%08zx: ", "%04zx  ", "%02zX | ");
	const char *format = ANY("%02x", "%02x ", "%02X ", "0x%02x, ", "%02x,");
	bool column = *offset && strlen(format) == 5 && format[4] == ' ' && rand() % 2;
	size_t width = column || rand() % 2 ? 16 : rand() % 2 ? 8 : 32;

	if (*format == '0')
		offset = "";
	for (size_t at = 0; at < image->len; at += width) {
		fputs(prefix, f);
		fprintf(f, offset, at);
		for (size_t i = at; i < at + width; i++)
			fprintf(f, format, image->data[i]);
		for (size_t i = at; column && i < at + width; i++)
			fprintf(f, "%s%c", i == at ? "  " : "",
				image->data[i] >= ' ' && image->data[i] < 127 ?
				image->data[i] : '.');
		fputs((at + width) % 128 ? "\n" : ANY("\n", "\n\n"), f);
	}
}

/* Takes @text, and reads it as a file with some kind of line end and encoding. */
static bool reads_as(char *text, const struct bytes *image)
{
	int crlf = rand() % 2, utf16 = rand() % 3;
	struct found found = { };
	struct bytes file = { };
	bool same;

	if (utf16 && rand() % 2)
		bytes_add(&file, utf16 == 1 ? "\xff\xfe" : "\xfe\xff", 2);
	for (const char *c = text; *c; c++) {
		for (int cr = crlf && *c == '\n'; cr >= 0; cr--) {
			bytes_add(&file, "", utf16 == 2);
			bytes_add_byte(&file, cr ? '\r' : *c);
			bytes_add(&file, "", utf16 == 1);
		}
	}
	find_images(&found, file.data, file.len);
	same = found.count == 1 && !found.images[0].doubt &&
	       bytes_equal(&found.images[0].bytes, image);
	if (!same)
		fprintf(stderr, "%s\n%zu images; the first has %zu bytes and %s\n", text,
			found.count, found.images[0].bytes.len,
			found.images[0].doubt ?: "no doubt");
	found_free(&found);
	bytes_free(&file);
	free(text);
	return same;
}

TEST(edid_in_any_layout_amid_prose_and_repeated_is_that_edid)
{
	for (int seed = 0; seed < 3000; seed++) {
		struct bytes image = (srand(seed), random_image(true));
		char *text;
		size_t len;
		FILE *f = open_memstream(&text, &len);

		for (int copies = 1 + rand() % 2; copies--;) {
			prose(f);
			random_layout(f, &image);
		}
		prose(f);
		fclose(f);
		ASSERT_TRUE(reads_as(text, &image))
			TH_LOG("seed %d", seed);
	}
}

TEST(any_data_survives_every_output_form)
{
	for (int seed = 0; seed < 3000; seed++) {
		struct bytes image = (srand(seed), random_image(seed % 2));
		char *text;
		size_t len;
		FILE *f = open_memstream(&text, &len);

		find_writer(ANY("hex", "ihex", "c"))(f, &image);
		fclose(f);
		ASSERT_TRUE(reads_as(text, &image))
			TH_LOG("seed %d", seed);
	}
}

TEST_HARNESS_MAIN
