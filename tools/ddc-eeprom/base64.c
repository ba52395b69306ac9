// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "edid.h"
#include "reader.h"

/* No word of prose is this long. */
#define LONG_WORD 32

static int digit(char c)
{
	if (c >= 'A' && c <= 'Z')
		return c - 'A';
	if (c >= 'a' && c <= 'z')
		return c - 'a' + 26;
	if (c >= '0' && c <= '9')
		return c - '0' + 52;
	return c == '+' ? 62 : c == '/' ? 63 : -1;
}

/* Hex digits are base64 digits too, so *@is_hex tells whether there is nothing else. */
static size_t word_length(const char *text, bool *is_hex)
{
	size_t n;

	*is_hex = true;
	for (n = 0; digit(text[n]) >= 0; n++)
		*is_hex &= hex_digit(text[n]) >= 0;
	return n;
}

/* Decodes lines as long as the first, and a shorter one that ends them. Returns the end. */
static const char *decode(const char *text, size_t width, struct bytes *out)
{
	unsigned int bits = 0, held = 0;
	size_t n = width;
	bool is_hex;

	for (;;) {
		for (size_t i = 0; i < n; i++) {
			bits = bits << 6 | digit(*text++);
			held += 6;
			if (held >= 8) {
				held -= 8;
				bytes_add_byte(out, bits >> held);
			}
		}
		if (n < width || (*text != ' ' && *text != '\n'))
			return text;
		text += strspn(text, "\n >");
		n = word_length(text, &is_hex);
		if (!n || (out->len % EDID_BLOCK == 0 && n < width && text[n] != '='))
			return text;
	}
}

void scan_base64(struct found *found, const char *text)
{
	const char *first = text + strspn(text, "\n ");
	struct bytes out = { };

	while (*text) {
		const char *start = text;
		bool is_hex, alone;
		size_t n = word_length(text, &is_hex);

		if (n < LONG_WORD || is_hex) {
			text += n ?: 1;
			continue;
		}
		out.len = 0;
		text = decode(text, n, &out);
		alone = start == first && !text[strspn(text, "\n =")];
		if (alone || edid_begins(out.data, out.len) || out.len % EDID_BLOCK == 0)
			found_add(found, out.data, out.len);
	}
	bytes_free(&out);
}
