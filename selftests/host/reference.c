// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "reference.h"

#define WRITE_TIME_NS 5000000

static bool is(const struct reference *r, const char *name)
{
	return strstr(r->part, name);
}

static bool listens(struct reference *r, int address, uint64_t now)
{
	int last = is(r, "24lc21") || is(r, "24lc41-ddc") || is(r, "mcu") ? 0x57 : 0x50;

	r->pending = 0;
	return now >= r->ready_at && address >= 0x50 && address <= last;
}

bool ref_write(struct reference *r, int address, const uint8_t *bytes, int len, uint64_t now)
{
	int page = is(r, "mcu") ? 16 : 8, word;

	if (address == 0x30 && is(r, "eddc") && listens(r, 0x50, now)) {
		for (int i = 0; i < len; i++) {
			r->segment = bytes[i];
			r->counter = (r->segment * 256 + r->counter % 256) % r->size;
		}
		return true;
	}
	if (!listens(r, address, now))
		return false;

	r->vclk_stayed_high = r->vclk;
	if (!len)
		return true;
	word = (is(r, "mcu") ? address % 2 : r->segment) * 256 + bytes[0];
	r->counter = word % r->size;
	for (int i = 1; i < len; i++) {
		r->pending_address[r->pending] = r->counter;
		r->pending_byte[r->pending] = bytes[i];
		/* An E-DDC memory has no cell there. */
		r->pending += word < r->size || !is(r, "eddc");
		r->counter += r->counter % page == page - 1 ? 1 - page : 1;
	}
	return true;
}

bool ref_read(struct reference *r, int address, uint8_t *bytes, int len, uint64_t now)
{
	if (!listens(r, address, now))
		return false;
	for (int i = 0; i < len; i++)
		bytes[i] = r->memory[(r->counter + i) % r->size];
	r->counter = (r->counter + len) % r->size;
	return true;
}

bool ref_writable(const struct reference *r)
{
	if (is(r, "mcu"))
		return !r->wp_asserted;
	if (is(r, "24lcs21a") && r->fuse && r->wp_asserted)
		return false;
	return r->vclk;
}

void ref_stop(struct reference *r, uint64_t now)
{
	if (r->pending && r->vclk_stayed_high && ref_writable(r)) {
		for (int i = 0; i < r->pending; i++) {
			r->memory[r->pending_address[i]] = r->pending_byte[i];
			r->fuse |= r->pending_address[i] == 127 && is(r, "24lcs21a");
		}
		r->ready_at = now + WRITE_TIME_NS;
	}
	r->pending = 0;
	r->segment = 0;
	if (is(r, "eddc"))
		r->counter %= 256;
}

void ref_vclk(struct reference *r, bool level)
{
	r->vclk = level;
	r->vclk_stayed_high &= level;
}

void ref_power_cycle(struct reference *r)
{
	r->counter = 0;
	r->segment = 0;
	r->pending = 0;
	r->ready_at = 0;
}
