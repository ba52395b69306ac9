/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of an EDID that edits take apart and put together again. */
#ifndef BLOCKS_H
#define BLOCKS_H

#include "../edid.h"

#define BASE_DESCRIPTORS	4

/* A CTA-861 block, and the tags of its data blocks. Extended tags have 0x700 added. */
#define CTA_REVISION	1
#define CTA_TIMINGS	2
#define CTA_FLAGS	3
#define CTA_DATA	4
#define NATIVE_COUNT	0x0f	/* in the flags: so many of the first timings are native */
#define OUI_HDMI	"\x03\x0c\x00"
#define OUI_HDMI_FORUM	"\xd8\x5d\xc4"

enum data_tag {
	DATA_AUDIO = 1, DATA_VIDEO, DATA_VENDOR, DATA_SPEAKERS, DATA_EXTENDED = 0x700,
	DATA_VENDOR_VIDEO, DATA_HDR = 0x706, DATA_DYNAMIC_HDR,
	DATA_NATIVE, DATA_PREFERENCES = 0x70d, DATA_420_ONLY, DATA_420_MAP,
	DATA_SINK = 0x779, DATA_TONE_MAPPING,
};

/* The descriptors of the base block, without the unused ones. Timings come first. */
struct base {
	uint8_t descriptors[BASE_DESCRIPTORS + 1][EDID_DESCRIPTOR_SIZE];
	size_t count;
	size_t timings;
};

/* There is room to grow beyond a block, which cta_store() then refuses. */
struct cta {
	size_t at;
	uint8_t data[2 * EDID_BLOCK];
	size_t data_len;
	uint8_t timings[2 * EDID_BLOCK];
	size_t timings_len;
};

/* Before EDID 1.2, an unused descriptor was filled with ones. */
static inline bool is_timing(const uint8_t *descriptor)
{
	return descriptor[0] > 1 || descriptor[0] != descriptor[1];
}

/* Of a data block, without its first byte */
static inline size_t data_length(const uint8_t *block)
{
	return *block & 31;
}

/* base.c */
size_t find_descriptor(const struct bytes *edid, uint8_t tag);
void base_load(struct base *base, const struct bytes *edid);
void base_insert(struct base *base, size_t index, const uint8_t *descriptor);
void base_remove(struct base *base, size_t index);
void base_store(struct base *base, struct bytes *edid, bool force);

/* cta.c */
bool cta_next(struct cta *cta, const struct bytes *edid);
bool cta_store(const struct cta *cta, struct bytes *edid);
enum data_tag data_tag(const uint8_t *block);
uint8_t *cta_find(struct cta *cta, enum data_tag tag, const char *oui);
uint8_t *cta_find_forum(struct cta *cta);
void cta_insert(struct cta *cta, uint8_t *block, uint8_t *at, const void *data, size_t len);
void cta_remove(struct cta *cta, uint8_t *block, uint8_t *at, size_t len);
void cta_remove_all(struct cta *cta, enum data_tag tag, const char *oui);
void cta_forget_timing_order(struct bytes *edid);

#endif
