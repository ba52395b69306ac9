/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One port of a Microchip DDC EEPROM, at the level of bytes and pins.
 *
 * There is no I/O, lock or clock here: the caller serialises and passes the
 * time, so that host tests run the very same code.
 */
#ifndef DDC_MODEL_H
#define DDC_MODEL_H

#include <linux/bits.h>
#include <linux/types.h>

#define DDC_ADDR		0x50
#define DDC_SEGMENT_ADDR	0x30
#define DDC_BLOCK		128
#define DDC_PAGE_MAX		16
#define DDC_ERASED		0xff
#define DDC_FUSE_OFFSET		0x7f
#define DDC_WRITE_CYCLE_US	5000

#define DDC_HAS_ALIASES		BIT(0)	/* answers 0x50 to 0x57 */
#define DDC_HAS_BLOCKS		BIT(1)	/* address bit 0 is word-address bit 8 */
#define DDC_HAS_SEGMENTS	BIT(2)	/* E-DDC; the image sets the size */
#define DDC_HAS_DDC1		BIT(3)
#define DDC_HAS_RECOVERY	BIT(4)	/* returns to DDC1 if not addressed */
#define DDC_HAS_VCLK		BIT(5)
#define DDC_HAS_FUSE		BIT(6)	/* and the /WP pin that it enables */
#define DDC_HAS_MWP		BIT(7)

enum ddc_part_id {
	DDC_24LC21,
	DDC_24LCS21A,
	DDC_24LC41_DDC,
	DDC_24LC41A_DDC,
	DDC_24LC41_MCU,
	DDC_24LC41A_MCU,
	DDC_EDDC,
	DDC_NUM_PARTS
};

struct ddc_part {
	const char *name;
	u32 max_size;
	u8 page_size;
	u8 features;
};

extern const struct ddc_part ddc_parts[DDC_NUM_PARTS];

enum ddc_mode { DDC_TRANSMIT_ONLY, DDC_TRANSITION, DDC_BIDIRECTIONAL };

/* What the next byte on the bus is. */
enum ddc_phase { DDC_IDLE, DDC_IGNORE, DDC_SEGMENT, DDC_WORD, DDC_DATA, DDC_READ };

enum ddc_outcome {
	DDC_NOTHING, DDC_SENT, DDC_STORED, DDC_BLOCKED, DDC_ABORTED, DDC_BUSY,
	DDC_LOADED, DDC_PLUGGED, DDC_UNPLUGGED,	/* what root does, which is traced beside those */
};

struct ddc_transfer {
	enum ddc_outcome outcome;
	u32 offset;
	u32 count;
};

/* Where a transfer stands. */
struct ddc_place {
	enum ddc_phase phase;
	u32 pointer;
	u32 block;
	bool beyond;
};

struct ddc_model {
	const struct ddc_part *part;
	u8 *array;
	u32 size;
	/* The array as it was when the read in progress began, or NULL. */
	const u8 *view;
	u32 view_size;

	enum ddc_phase phase;
	u32 pointer;
	u32 block;		/* what the word address is added to */
	u8 page[DDC_PAGE_MAX];
	bool beyond;		/* the word address lay past the image, so @pointer has wrapped */
	u32 page_mask;
	u32 page_filled;	/* a bit for each byte of @page */
	bool vclk_dropped;	/* since the control byte */
	u32 write_cycle_us;
	u64 busy_until;

	bool vclk;
	bool wp;		/* asserted: /WP low or MWP high */
	bool fuse;
	bool read_only;

	enum ddc_mode mode;
	int ddc1_bit;		/* the next one of the stream; below 0 while synchronising */
	u8 idle_pulses;
	bool ddc1_low;		/* DDC1 is pulling SDA down */

	struct ddc_transfer current_transfer;
	struct ddc_transfer ended;	/* for the caller to report and clear */
};

static inline bool ddc_has(const struct ddc_model *m, unsigned int features)
{
	return m->part->features & features;
}

static inline bool ddc_model_in_segment(const struct ddc_model *m)
{
	return ddc_has(m, DDC_HAS_SEGMENTS) && m->block;
}

/* An image can fill any multiple of DDC_BLOCK from this to @max_size. */
static inline u32 ddc_min_size(const struct ddc_part *part)
{
	return part->features & DDC_HAS_SEGMENTS ? DDC_BLOCK : part->max_size;
}

void ddc_model_init(struct ddc_model *m, const struct ddc_part *part, u8 *array);
void ddc_model_replace(struct ddc_model *m, u8 *array, u32 size);
void ddc_model_power_cycle(struct ddc_model *m);
bool ddc_model_protected(const struct ddc_model *m);
bool ddc_model_answers(const struct ddc_part *part, u8 addr);

void ddc_model_start(struct ddc_model *m);
bool ddc_model_address(struct ddc_model *m, u8 addr, bool read, u64 now_ns);
bool ddc_model_write(struct ddc_model *m, u8 byte);
void ddc_model_write_data(struct ddc_model *m, const u8 *bytes, u32 count);
void ddc_model_unread(struct ddc_model *m);
void ddc_model_peek(const struct ddc_model *m, u8 *bytes, u32 count);
void ddc_model_skip(struct ddc_model *m, u32 count);
struct ddc_place ddc_model_place(const struct ddc_model *m);
void ddc_model_resume(struct ddc_model *m, const struct ddc_place *place);
void ddc_model_stop(struct ddc_model *m, u64 now_ns);

void ddc_model_scl_fell(struct ddc_model *m);
void ddc_model_ddc1_clock(struct ddc_model *m);

/* For a front end that has already acknowledged: no write cycle lasts until then. */
#define DDC_NEVER_BUSY (~0ULL)

/* VCLK as the write enable */
static inline void ddc_model_set_vclk(struct ddc_model *m, bool level)
{
	m->vclk = level;
	m->vclk_dropped |= !level;
}

/* The next byte of a read. Only in DDC_READ. */
static inline u8 ddc_model_read(struct ddc_model *m)
{
	u8 byte = m->view[m->pointer];

	/* The bytes are counted from the pointer when the read ends. */
	if (++m->pointer == m->view_size) {
		m->pointer = 0;
		m->current_transfer.count += m->view_size;
	}
	return byte;
}

#endif
