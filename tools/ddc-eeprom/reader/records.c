// SPDX-License-Identifier: GPL-2.0
/* Intel HEX and S-records, whose lines have addresses and checksums of their own. */
#include <string.h>

#include "../edid.h"
#include "reader.h"
#include "token.h"

#define MAX_SPAN	(1 << 20)
#define MAX_RECORD	260

struct record {
	enum { DATA, END, BASE, OTHER } kind;
	uint64_t address;
	uint8_t raw[MAX_RECORD];
	const uint8_t *data;
	size_t len;
	bool damaged;
};

struct file {
	struct image image;
	const char *start;
	uint64_t base, origin;
	size_t given;		/* bytes, without the gaps between records */
	size_t total;		/* in all files */
};

static uint64_t big_endian(const uint8_t *data, size_t len)
{
	return len ? big_endian(data, len - 1) << 8 | data[len - 1] : 0;
}

/* @text begins with ':' or 'S'. Returns its end if it is a record, whole or damaged. */
static const char *read_record(const char *text, struct record *r)
{
	bool intel = *text == ':';
	const char *at = text + (intel ? 1 : 2);
	uint8_t sum = 0, type;
	size_t n = 0, wide;

	if (!intel && (text[1] < '0' || text[1] > '9'))
		return NULL;
	for (; n < MAX_RECORD && hex_digit(at[0]) >= 0 && hex_digit(at[1]) >= 0; at += 2) {
		r->raw[n] = hex_digit(at[0]) << 4 | hex_digit(at[1]);
		sum += r->raw[n++];
	}
	type = intel ? r->raw[3] : text[1] - '0';
	wide = intel ? 2 : (size_t)("2234223432"[type] - '0');
	if (n < wide + 2 + intel || n != r->raw[0] + (intel ? 5U : 1U) || is_word_char(*at))
		return NULL;

	r->damaged = sum != (intel ? 0 : 0xff);
	r->address = big_endian(r->raw + 1, wide);
	r->data = r->raw + 1 + wide + intel;
	r->len = n - wide - 2 - intel;
	r->kind = OTHER;
	if (intel ? type == 0 : type >= 1 && type <= 3) {
		r->kind = DATA;
	} else if (intel ? type == 1 : type >= 5) {
		r->kind = END;
	} else if (intel && r->len == 2 && (type == 2 || type == 4)) {
		r->kind = BASE;
		r->address = big_endian(r->data, 2) << (type == 2 ? 4 : 16);
	}
	return at;
}

static void end_file(struct found *found, struct file *f)
{
	struct bytes *b = &f->image.bytes;
	bool has_gaps = f->given != b->len || b->len % EDID_BLOCK;

	if (!found->whole && edid_begins(b->data, b->len) && has_gaps && !edid_verifies(b))
		f->image.doubt = f->image.doubt ?: "a record is missing or unreadable";
	found_add(found, f->start, f->image);
	f->total += b->len;
	b->len = 0;
	f->given = 0;
	f->image.doubt = NULL;
}

static void add_data(struct found *found, struct file *f, const struct record *r, const char *text)
{
	struct bytes *b = &f->image.bytes;
	uint64_t at = f->base + r->address;

	if (f->given && f->given == b->len && at == f->origin)
		end_file(found, f);
	if (!b->len) {
		f->origin = f->base;
		f->start = text;
		/* S-records have no base, and may be meant for any address. */
		if (*text == 'S' && at > MAX_SPAN)
			f->origin = at;
	}
	if (!f->image.doubt && r->damaged) {
		f->image.doubt = "a record has a bad checksum";
		f->start = text;
	}
	if (at - f->origin > MAX_SPAN || f->total > MAX_INPUT) {
		f->image.doubt = "a record's address is too far out";
		bytes_pad(b, 1, 0xff);
		return;
	}
	bytes_pad(b, at - f->origin + r->len, 0xff);
	memcpy(b->data + at - f->origin, r->data, r->len);
	f->given += r->len;
}

void scan_records(struct found *found)
{
	struct record r = { };
	struct file f = { };

	for (const char *at = found->text; (at = strpbrk(at, ":S")); at++) {
		bool alone = at == found->text || !is_word_char(at[-1]);
		const char *end = alone ? read_record(at, &r) : NULL;

		if (!end)
			continue;
		if (r.kind == DATA && r.len)
			add_data(found, &f, &r, at);
		if (r.kind == END)
			end_file(found, &f);
		if (r.kind == END || r.kind == BASE)
			f.base = r.kind == BASE ? r.address : 0;
		found_erase(found, at, end);
	}
	end_file(found, &f);
	bytes_free(&f.image.bytes);
}
