// SPDX-License-Identifier: GPL-2.0
/* Seeded EDIDs in any mixture of notations, amid noise: the right bytes or a refusal, always. */
#include "../../tools/ddc-eeprom/reader/reader.h"
#include "../../tools/ddc-eeprom/writer.h"
#undef ARRAY_SIZE
#include "harness.h"

#define ANY(...) (((const char *[]) { __VA_ARGS__ }) \
	[rand() % (sizeof((const char *[]) { __VA_ARGS__ }) / sizeof(char *))])

enum damage { NONE, CHANGE_BYTE, DROP_NUMBER, ADD_NUMBER, DROP_ROW, REPEAT_ROW, CUT, NUM_DAMAGES };
enum outcome { RIGHT, REFUSED, WRONG };

struct form {
	const char *number;	/* a format; "b" for binary, "s" for a string, "6" for base64 */
	const char *prefix, *address, *between, *row_end;
	int size, per_row, wrap;
	bool swapped, text_column;
};

static uint8_t edid[512];
static size_t edid_len;

static void make_edid(void)
{
	edid_len = 128 * (1 + rand() % 4 * (rand() % 2));
	for (size_t i = 0; i < edid_len;) {
		for (int kind = rand() % 4, n = rand() % 24; n-- && i < edid_len; i++) {
			edid[i] = kind ? rand() : 0;
			if (kind == 1)
				edid[i] = *ANY("a", "0", "f", " ", "*", "/", "'", "<", "\\", "1");
		}
	}
	memcpy(edid, "\0\xff\xff\xff\xff\xff\xff", 8);
	memcpy(edid + 18, "\1\3", 2);
	edid[126] = edid_len / 128 - 1;
	for (size_t at = 0; at < edid_len; at += 128) {
		if (at)
			memcpy(edid + at, "\2\3\4\0\0\0", 6);
		edid[at + 127] = 0;
		for (int i = 0; i < 127; i++)
			edid[at + 127] -= edid[at + i];
	}
}

static struct form random_form(void)
{
	struct form f = { .size = 1, .swapped = rand() % 2 };

	f.number = ANY("%02x", "%02X", "%02x", "%X", "0x%02x", "0x%X", "%u", "%3u", "x\"%02X\"",
		       "8'h%02x", "$%02X", "%03Xh", "b", "s", "6", "%04x", "0x%04x",
		       "0x%08x", "%08X");
	f.size += strstr(f.number, "04") ? 1 : 3 * !!strstr(f.number, "08");
	f.prefix = ANY("", "", "\t", "> ", "[  12.345] (II) intel(0): ", "Dec 29 10:11:12 x: ",
		       "i2c-1: Data read: ", "| ");
	f.address = ANY("", "", "", "%08zx: ", "%04zx  ", "%02zX | ", "%zu: ", "rom[%zu] = ");
	f.between = ANY(" ", " ", ", ", ",", " | ", "</td><td>");
	if (!strcmp(f.number, "%02x") && rand() % 3 == 0)
		f.between = "";
	f.row_end = ANY("\n", "\n", "\n", ",\n", "<br>", "<br />\n", " // 12 34\n");
	f.per_row = atoi(ANY("1", "4", "8", "16", "16", "32", "512"));
	f.text_column = f.per_row == 16 && *f.address && !strcmp(f.between, " ") && rand() % 2;
	if (*f.number == 's' || *f.number == '6') {
		f = (struct form) { f.number, "", "", "", "\n", 1, 4 + rand() % 20 };
		f.size = *f.number == '6' ? 3 : 1;
	}
	if (f.per_row == 512 && *f.between != '<' && rand() % 2)
		f.wrap = 40 + rand() % 60;
	return f;
}

static void print_base64(FILE *out, size_t at)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	size_t left = edid_len - at;
	uint32_t bits = edid[at] << 16;

	bits |= left > 1 ? edid[at + 1] << 8 : 0;
	bits |= left > 2 ? edid[at + 2] : 0;
	for (size_t i = 0; i < 4; i++)
		fputc(i > left ? '=' : digits[bits >> (18 - 6 * i) & 63], out);
}

static void print_number(FILE *out, const struct form *f, size_t at)
{
	uint32_t value = 0;

	if (*f->number == '6')
		return print_base64(out, at);
	for (int i = 0; i < f->size; i++)
		value = value << 8 | edid[at + (f->swapped ? f->size - 1 - i : i)];
	if (*f->number == 'b')
		for (int bit = 7; bit >= 0; bit--)
			fputc('0' + (value >> bit & 1), out);
	else if (*f->number != 's')
		fprintf(out, f->number, value);
	else if (value < ' ' || value > '~')
		fprintf(out, "\\x%02x", value);
	else
		fprintf(out, value == '\'' || value == '\\' ? "\\%c" : "%c", value);
}

static void print_row(FILE *out, const struct form *f, size_t start, enum damage damage, size_t hit)
{
	size_t full = start + f->per_row * f->size, end = full < edid_len ? full : edid_len;
	const char *between = "";

	fputs(*f->number == 's' ? "  b'" : f->prefix, out);
	fprintf(out, f->address, start);
	for (size_t at = start; at < end && (damage != CUT || at < hit); at += f->size) {
		int times = at == hit ? 1 + (damage == ADD_NUMBER) - (damage == DROP_NUMBER) : 1;

		for (; times--; between = f->between) {
			fputs(between, out);
			print_number(out, f, at);
		}
	}
	for (size_t at = start; f->text_column && at < end; at++)
		fprintf(out, "%s%c", at == start ? "  " : "",
			edid[at] >= ' ' && edid[at] < 127 ? edid[at] : '.');
	fputs(*f->number == 's' ? "'\n" : f->row_end, out);
}

static void print_edid(FILE *file, const struct form *f, enum damage damage)
{
	size_t hit = (24 + rand() % (edid_len - 30)) / f->size * f->size, len;
	size_t step = f->per_row * f->size;
	char *text;
	FILE *out = open_memstream(&text, &len);

	if (damage == CHANGE_BYTE && hit != 126)
		edid[hit] ^= 1 + rand() % 255;
	for (size_t at = 0; at < edid_len && (damage != CUT || at < hit); at += step) {
		bool is_hit = at <= hit && hit < at + step && step < 100;
		int times = 1 + is_hit * ((damage == REPEAT_ROW) - (damage == DROP_ROW && at));

		while (times--)
			print_row(out, f, at, damage, hit);
		if ((at + step) % 128 == 0 && *f->number != '6' && rand() % 2)
			fputc('\n', out);
	}
	fclose(out);
	for (size_t i = 0; i < len; i++)
		fprintf(file, "%s%c", f->wrap && i > 60 && i % f->wrap == 0 ? "\n" : "", text[i]);
	free(text);
}

static void noise(FILE *out)
{
	for (int lines = rand() % 4; lines--;)
		fprintf(out, "%s\n", ANY("My monitor, a DELL U2412, added 29 Dec 2020 12:30:45:",
					 "Checksum: 0x69", "", "----------------",
					 "Key XXXX-XXXX-XXXX",
					 "be a decade of bad coffee", "commit deadbeef 12 34",
					 "It's meant to begin 00 ff ff ff ff ff ff 00, isn't it?",
					 "Modeline 148.50 1920 2008 2052 2200 1080 1084"));
}

static enum outcome try(int seed, enum damage damage)
{
	enum outcome outcome = REFUSED;
	struct found found = { };
	struct bytes *got = &found.images[0].bytes;
	struct form form;
	char *text;
	size_t len;
	FILE *out = open_memstream(&text, &len);

	srand(seed);
	make_edid();
	form = random_form();
	noise(out);
	print_edid(out, &form, damage);
	fputc('\n', out);
	noise(out);
	fclose(out);

	find_images(&found, (uint8_t *)text, len);
	if (found.count == 1 && !found.images[0].doubt) {
		/* Whole blocks at the end can be lost without a trace but the count of them. */
		bool may_be_short = damage != NONE && damage != CHANGE_BYTE && got->len >= 128;
		bool same = got->len <= edid_len && !memcmp(got->data, edid, got->len);

		outcome = same && (got->len == edid_len || may_be_short) ? RIGHT : WRONG;
	}
	if (outcome == WRONG || (outcome == REFUSED && getenv("SHOW_REFUSED") && damage == NONE))
		fprintf(stderr, "seed %d, damage %d: %zu of %zu bytes, %s:\n%s\n", seed, damage,
			got->len, edid_len, found.images[0].doubt ?: "no doubt", text);
	found_free(&found);
	free(text);
	return outcome;
}

#define ROUNDS (getenv("ROUNDS") ? atoi(getenv("ROUNDS")) : 3000)

TEST(whole_edid_is_never_misread_and_hardly_ever_refused)
{
	int counts[WRONG + 1] = { };

	for (int seed = 0; seed < ROUNDS; seed++)
		counts[try(seed, NONE)]++;
	TH_LOG("%d right, %d refused", counts[RIGHT], counts[REFUSED]);
	EXPECT_EQ(0, counts[WRONG]);
	EXPECT_GT(ROUNDS / 100, counts[REFUSED]);
}

TEST(damaged_edid_gives_the_bytes_that_were_written_or_a_refusal)
{
	for (enum damage damage = CHANGE_BYTE; damage < NUM_DAMAGES; damage++) {
		int counts[WRONG + 1] = { };

		for (int seed = 0; seed < ROUNDS / 2; seed++)
			counts[try(seed, damage)]++;
		TH_LOG("damage %d: %d right, %d refused", damage, counts[RIGHT], counts[REFUSED]);
		EXPECT_EQ(0, counts[WRONG]);
		if (damage == CHANGE_BYTE)
			EXPECT_LT(counts[REFUSED], counts[RIGHT]);
	}
}

TEST(data_that_is_no_edid_survives_every_output_form)
{
	for (int seed = 0; seed < ROUNDS; seed++) {
		struct bytes data = { edid };
		struct found found = { };
		char *text;
		size_t len;
		FILE *out = open_memstream(&text, &len);

		srand(seed);
		make_edid();
		memset(edid, 0x42, 3);
		data.len = 16 + rand() % (edid_len - 15);
		find_writer(ANY("hex", "ihex", "c"))(out, &data);
		fclose(out);
		find_images(&found, (uint8_t *)text, len);
		ASSERT_TRUE(found.count == 1 && bytes_equal(&found.images[0].bytes, &data))
			TH_LOG("seed %d", seed);
		found_free(&found);
		free(text);
	}
}

TEST_HARNESS_MAIN
