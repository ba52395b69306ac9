// SPDX-License-Identifier: GPL-2.0
/* From UTF-8 as people type it to the plain text that a font can show. */
#include <linux/string.h>

#include "hv5812-text.h"

#define NOT_UTF8	0xfffd
#define LATIN_FIRST	0xc0
#define LATIN_END	0x180
#define LATIN_ROW	64
#define WIDE_OFFSET	(0xff01 - '!')

/* U+00C0 to U+017F without their accents */
static const char hv5812_latin[][LATIN_ROW + 1] = {
	"AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy",
	"AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL",
	"lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs",
};

/* No twin has more bytes than the character that it stands for. */
static const struct hv5812_twin {
	u16 first, last;
	char plain[4];
} hv5812_twins[] = {
	/* No width: a soft hyphen, loose accents, joiners, variation selectors and the BOM */
	{ 0x00ad, 0x00ad, "" }, { 0x0300, 0x036f, "" }, { 0x200b, 0x200f, "" },
	{ 0x2060, 0x2060, "" }, { 0xfe00, 0xfe0f, "" }, { 0xfeff, 0xfeff, "" },
	/* Spaces */
	{ 0x00a0, 0x00a0, " " }, { 0x2000, 0x200a, " " }, { 0x202f, 0x202f, " " },
	{ 0x205f, 0x205f, " " }, { 0x3000, 0x3000, " " },
	/* Dashes, the minus, quotes, the ellipsis and the ratio sign */
	{ 0x2010, 0x2015, "-" }, { 0x2212, 0x2212, "-" }, { 0x2018, 0x2019, "'" },
	{ 0x201c, 0x201e, "\"" }, { 0x2026, 0x2026, "..." }, { 0x2236, 0x2236, ":" },
	/* Degrees, their look-alikes, and micro */
	{ 0x00b0, 0x00b0, "\x80" }, { 0x00ba, 0x00ba, "\x80" }, { 0x02da, 0x02da, "\x80" },
	{ 0x2103, 0x2103, "\x80\x43" }, { 0x2109, 0x2109, "\x80\x46" },
	{ 0x00b5, 0x00b5, "u" }, { 0x03bc, 0x03bc, "u" },
	/* Ligatures, and the Romanian letters */
	{ 0x00c6, 0x00c6, "AE" }, { 0x00e6, 0x00e6, "ae" }, { 0x00df, 0x00df, "ss" },
	{ 0x0132, 0x0132, "IJ" }, { 0x0133, 0x0133, "ij" }, { 0x0152, 0x0152, "OE" },
	{ 0x0153, 0x0153, "oe" }, { 0x0218, 0x0218, "S" }, { 0x0219, 0x0219, "s" },
	{ 0x021a, 0x021a, "T" }, { 0x021b, 0x021b, "t" },
	{ }
};

/* Takes one character from *@text. A broken sequence ends where it breaks. */
static u32 hv5812_decode(const u8 **text, const u8 *end)
{
	u32 code = *(*text)++;
	int more;

	if (code < 0x80)
		return code;
	if (code < 0xc0)
		return NOT_UTF8;

	more = 1 + (code >= 0xe0) + (code >= 0xf0);
	for (code &= 0x3f >> more; more; more--) {
		if (*text == end || (**text & 0xc0) != 0x80)
			return NOT_UTF8;
		code = code << 6 | (*(*text)++ & 0x3f);
	}
	return code;
}

static size_t hv5812_twin(u32 code, u8 *plain)
{
	for (const struct hv5812_twin *t = hv5812_twins; t->first; t++) {
		if (code >= t->first && code <= t->last) {
			memcpy(plain, t->plain, strlen(t->plain));
			return strlen(t->plain);
		}
	}

	if (code < 0x80)
		*plain = code;
	else if (code >= LATIN_FIRST && code < LATIN_END)
		*plain = hv5812_latin[(code - LATIN_FIRST) / LATIN_ROW][code % LATIN_ROW];
	else if (code >= WIDE_OFFSET + '!' && code <= WIDE_OFFSET + '~')
		*plain = code - WIDE_OFFSET;
	else
		*plain = HV5812_UNKNOWN;
	return 1;
}

/* Returns the length of @plain, which is at most @len. */
size_t hv5812_plain(const char *text, size_t len, u8 *plain)
{
	const u8 *at = (const u8 *)text, *end = at + len;
	size_t count = 0;

	while (at < end)
		count += hv5812_twin(hv5812_decode(&at, end), plain + count);

	for (size_t i = 1; i + 1 < count; i++)
		if (plain[i] == ',' && hv5812_between_numerals(plain + i))
			plain[i] = '.';
	return count;
}
