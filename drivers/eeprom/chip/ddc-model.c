// SPDX-License-Identifier: GPL-2.0
/* The rules of the 24LC21, 24LCS21A, 24LC41 and 24LC41A. */
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "ddc-model.h"

#define DDC1_SYNC_CLOCKS	9
#define DDC1_BITS_PER_BYTE	9
#define DDC1_RECOVERY_PULSES	128

#define DDC_MONITOR_PORT	(DDC_HAS_VCLK | DDC_HAS_DDC1)
#define DDC_MCU_PORT		(DDC_HAS_MWP | DDC_HAS_ALIASES | DDC_HAS_BLOCKS)

const struct ddc_part ddc_parts[DDC_NUM_PARTS] = {
	[DDC_24LC21] = { "24lc21", 128, 8, DDC_MONITOR_PORT | DDC_HAS_ALIASES },
	[DDC_24LCS21A] = { "24lcs21a", 128, 8, DDC_MONITOR_PORT | DDC_HAS_RECOVERY | DDC_HAS_FUSE },
	[DDC_24LC41_DDC] = { "24lc41-ddc", 128, 8, DDC_MONITOR_PORT | DDC_HAS_ALIASES },
	[DDC_24LC41A_DDC] = { "24lc41a-ddc", 128, 8, DDC_MONITOR_PORT | DDC_HAS_RECOVERY },
	[DDC_24LC41_MCU] = { "24lc41-mcu", 512, 16, DDC_MCU_PORT },
	[DDC_24LC41A_MCU] = { "24lc41a-mcu", 512, 16, DDC_MCU_PORT },
	[DDC_EDDC] = { "eddc", 32768, 8, DDC_HAS_VCLK | DDC_HAS_SEGMENTS },
};
EXPORT_SYMBOL_GPL(ddc_parts);

/* @array has ddc_min_size() bytes. Pins start as if unwired, which allows writes. */
void ddc_model_init(struct ddc_model *m, const struct ddc_part *part, u8 *array)
{
	*m = (struct ddc_model) {
		.part = part,
		.array = array,
		.size = ddc_min_size(part),
		.page_mask = part->page_size - 1,
		.write_cycle_us = DDC_WRITE_CYCLE_US,
		.vclk = true,
	};
	ddc_model_power_cycle(m);
}

/* Reads past an E-DDC image wrap around, but a write there must land nowhere. */
static void ddc_model_point_at(struct ddc_model *m, u32 offset, bool beyond)
{
	m->beyond = beyond || (offset >= m->size && ddc_has(m, DDC_HAS_SEGMENTS));
	m->pointer = offset % m->size;
}

/* The old array must outlive this call for as long as @m->view points to it. */
void ddc_model_replace(struct ddc_model *m, u8 *array, u32 size)
{
	m->array = array;
	m->size = size;
	if (m->phase != DDC_READ)
		ddc_model_point_at(m, m->pointer, m->beyond);
}

void ddc_model_power_cycle(struct ddc_model *m)
{
	/* What remains of an interrupted transfer must not pass for a new one. */
	if (m->phase != DDC_IDLE)
		m->phase = DDC_IGNORE;
	m->view = NULL;
	m->pointer = 0;
	m->block = 0;
	m->page_filled = 0;
	m->busy_until = 0;
	m->mode = ddc_has(m, DDC_HAS_DDC1) ? DDC_TRANSMIT_ONLY : DDC_BIDIRECTIONAL;
	m->ddc1_bit = -DDC1_SYNC_CLOCKS;
	m->ddc1_low = false;
}

bool ddc_model_protected(const struct ddc_model *m)
{
	return m->read_only || !m->vclk || (m->wp && (m->fuse || ddc_has(m, DDC_HAS_MWP)));
}

/**
 * ddc_model_answers() - Tell whether a part has an address
 * @part: the part
 * @addr: the address, of 7 bits
 *
 * Return: true if it has.
 */
bool ddc_model_answers(const struct ddc_part *part, u8 addr)
{
	if (addr == DDC_SEGMENT_ADDR)
		return part->features & DDC_HAS_SEGMENTS;
	if (part->features & DDC_HAS_ALIASES)
		addr &= ~7;
	return addr == DDC_ADDR;
}
EXPORT_SYMBOL_GPL(ddc_model_answers);

static void ddc_model_end(struct ddc_model *m, enum ddc_outcome outcome)
{
	m->ended = m->current_transfer;
	m->ended.outcome = outcome;
	m->page_filled = 0;
}

/**
 * ddc_model_start() - Take a START, or anything else that ends a transfer and stores nothing
 * @m: the chip
 */
void ddc_model_start(struct ddc_model *m)
{
	if (m->phase == DDC_READ) {
		m->current_transfer.count += m->pointer - m->current_transfer.offset;
		ddc_model_end(m, DDC_SENT);
		m->view = NULL;
		m->pointer %= m->size;
	} else if (m->page_filled) {
		ddc_model_end(m, DDC_ABORTED);
	}
	m->phase = DDC_IDLE;
}
EXPORT_SYMBOL_GPL(ddc_model_start);

static void ddc_model_take_view(struct ddc_model *m)
{
	m->view = m->array;
	m->view_size = m->size;
}

/**
 * ddc_model_address() - Take the control byte that follows a START
 * @m: the chip
 * @addr: its address
 * @read: its direction
 * @now_ns: the time, or DDC_NEVER_BUSY
 *
 * Return: whether it is acknowledged.
 */
bool ddc_model_address(struct ddc_model *m, u8 addr, bool read, u64 now_ns)
{
	ddc_model_start(m);
	ddc_model_scl_fell(m);
	m->phase = DDC_IGNORE;
	if (!ddc_model_answers(m->part, addr) || (addr == DDC_SEGMENT_ADDR && read))
		return false;

	m->mode = DDC_BIDIRECTIONAL;
	m->current_transfer = (struct ddc_transfer) { .offset = m->pointer };
	if (now_ns < m->busy_until) {
		ddc_model_end(m, DDC_BUSY);
		return false;
	}

	if (read) {
		m->phase = DDC_READ;
		ddc_model_take_view(m);
	} else if (addr == DDC_SEGMENT_ADDR) {
		m->phase = DDC_SEGMENT;
	} else {
		m->phase = DDC_WORD;
		m->vclk_dropped = !m->vclk;
		if (ddc_has(m, DDC_HAS_BLOCKS))
			m->block = (addr & 1) << 8;
	}
	return true;
}
EXPORT_SYMBOL_GPL(ddc_model_address);

static void ddc_model_seek(struct ddc_model *m, u8 word)
{
	ddc_model_point_at(m, m->block + word, false);
	m->current_transfer.offset = m->pointer;
}

/* Bytes for the page buffer. Only in DDC_DATA. */
void ddc_model_write_data(struct ddc_model *m, const u8 *bytes, u32 count)
{
	u32 mask = m->page_mask, from = m->pointer, filled = m->page_filled;

	/* A long write wraps in its page, so only the last bytes matter. */
	for (u32 i = count - min(count, mask + 1); i < count; i++) {
		m->page[(from + i) & mask] = bytes[i];
		filled |= BIT((from + i) & mask);
	}
	m->page_filled = filled;
	m->pointer = (from & ~mask) | ((from + count) & mask);
	m->current_transfer.count += count;
}

/**
 * ddc_model_write() - Take a byte from the host
 * @m: the chip
 * @byte: a segment, a word address or data
 *
 * Return: whether it is acknowledged.
 */
bool ddc_model_write(struct ddc_model *m, u8 byte)
{
	switch (m->phase) {
	case DDC_SEGMENT:
		m->block = byte << 8;
		ddc_model_seek(m, m->pointer);
		return true;
	case DDC_WORD:
		ddc_model_seek(m, byte);
		m->phase = DDC_DATA;
		return true;
	case DDC_DATA:
		ddc_model_write_data(m, &byte, 1);
		return true;
	default:
		return false;
	}
}
EXPORT_SYMBOL_GPL(ddc_model_write);

/**
 * ddc_model_unread() - Take back the last byte of a read, which never reached the host
 * @m: the chip
 */
void ddc_model_unread(struct ddc_model *m)
{
	if (m->phase != DDC_READ)
		return;
	if (!m->pointer) {
		m->pointer = m->view_size;
		m->current_transfer.count -= m->view_size;
	}
	m->pointer--;
}
EXPORT_SYMBOL_GPL(ddc_model_unread);

/* The bytes that a read would go on with. Only in DDC_READ. */
void ddc_model_peek(const struct ddc_model *m, u8 *bytes, u32 count)
{
	for (u32 from = m->pointer; count; from = 0) {
		u32 run = min(count, m->view_size - from);

		memcpy(bytes, m->view + from, run);
		bytes += run;
		count -= run;
	}
}

/**
 * ddc_model_skip() - Move on in a read, past bytes that the front end has sent
 * @m: the chip, in DDC_READ
 * @count: how many
 */
void ddc_model_skip(struct ddc_model *m, u32 count)
{
	u32 to = m->pointer + count;

	m->pointer = to % m->view_size;
	m->current_transfer.count += to - m->pointer;
}
EXPORT_SYMBOL_GPL(ddc_model_skip);

struct ddc_place ddc_model_place(const struct ddc_model *m)
{
	return (struct ddc_place) { m->phase, m->pointer, m->block, m->beyond };
}

/* Takes up a transfer that seemed to have ended, from DDC_IDLE. */
void ddc_model_resume(struct ddc_model *m, const struct ddc_place *place)
{
	m->phase = place->phase;
	m->block = place->block;
	ddc_model_point_at(m, place->pointer, place->beyond);
	m->current_transfer = (struct ddc_transfer) { .offset = m->pointer };
	if (m->phase == DDC_READ)
		ddc_model_take_view(m);
}

static void ddc_model_commit(struct ddc_model *m, u64 now_ns)
{
	u32 base = m->pointer & ~m->page_mask;
	u8 *row = m->array + base;

	if (m->beyond || m->vclk_dropped || ddc_model_protected(m)) {
		ddc_model_end(m, DDC_BLOCKED);
		return;
	}

	for (u32 slot = 0, filled = m->page_filled; filled; slot++, filled >>= 1)
		if (filled & 1)
			row[slot] = m->page[slot];
	/* The fuse's byte is the last of its page. */
	if (base + m->page_mask == DDC_FUSE_OFFSET && m->page_filled >> m->page_mask)
		m->fuse = ddc_has(m, DDC_HAS_FUSE);
	m->busy_until = now_ns + m->write_cycle_us * 1000ULL;
	ddc_model_end(m, DDC_STORED);
}

/**
 * ddc_model_stop() - Take a STOP, which stores a write
 * @m: the chip
 * @now_ns: when the write cycle begins
 */
void ddc_model_stop(struct ddc_model *m, u64 now_ns)
{
	if (m->page_filled)
		ddc_model_commit(m, now_ns);
	ddc_model_start(m);
	if (ddc_has(m, DDC_HAS_SEGMENTS)) {
		m->block = 0;
		m->pointer &= 0xff;
	}
}
EXPORT_SYMBOL_GPL(ddc_model_stop);

/**
 * ddc_model_scl_fell() - Take a fall of SCL, which ends DDC1
 * @m: the chip
 */
void ddc_model_scl_fell(struct ddc_model *m)
{
	if (m->mode == DDC_BIDIRECTIONAL)
		return;
	m->mode = ddc_has(m, DDC_HAS_RECOVERY) ? DDC_TRANSITION : DDC_BIDIRECTIONAL;
	m->idle_pulses = 0;
	m->ddc1_low = false;
	m->view = NULL;
}
EXPORT_SYMBOL_GPL(ddc_model_scl_fell);

/**
 * ddc_model_ddc1_clock() - Take a rise of VCLK while SCL is high
 * @m: the chip
 */
void ddc_model_ddc1_clock(struct ddc_model *m)
{
	int bit = m->ddc1_bit;

	if (m->mode == DDC_TRANSITION && ++m->idle_pulses == DDC1_RECOVERY_PULSES) {
		m->mode = DDC_TRANSMIT_ONLY;
		m->ddc1_bit = 0;
	} else if (m->mode == DDC_TRANSMIT_ONLY) {
		m->ddc1_bit = (bit + 1) % (DDC_BLOCK * DDC1_BITS_PER_BYTE);
		if (bit == 0)
			ddc_model_take_view(m);
		/* The ninth bit is shifted out of the mask, which releases SDA. */
		if (bit >= 0)
			m->ddc1_low = ~m->view[bit / DDC1_BITS_PER_BYTE] &
				      (0x80 >> bit % DDC1_BITS_PER_BYTE);
	}
}
EXPORT_SYMBOL_GPL(ddc_model_ddc1_clock);
