/* SPDX-License-Identifier: GPL-2.0 */
/* As much of the EDID format as it takes to tell a whole one from a damaged one. */
#ifndef EDID_H
#define EDID_H

#include "util.h"

#define EDID_BLOCK	128
#define EDID_HEADER	8
#define EDID_NAME_SIZE	14

/* Places in the base block */
#define EDID_MAKER		8
#define EDID_PRODUCT		10
#define EDID_SERIAL		12
#define EDID_WEEK		16
#define EDID_VERSION		18
#define EDID_INPUT		20
#define EDID_SIZE_CM		21
#define EDID_FEATURES		24
#define EDID_ESTABLISHED	35
#define EDID_STANDARD		38
#define EDID_DESCRIPTORS	54
#define EDID_DESCRIPTOR_SIZE	18
#define EDID_EXTENSION_COUNT	126

/* The tags of descriptors, and of extensions */
#define EDID_UNUSED	0x10
#define EDID_NAME	0xfc
#define EDID_LIMITS	0xfd
#define EDID_CTA	0x02
#define EDID_TIMINGS	0x10
#define EDID_DISPLAYID	0x70
#define EDID_BLOCK_MAP	0xf0

int edid_header_score(const uint8_t *data, size_t len);
bool edid_begins(const uint8_t *data, size_t len);
size_t edid_declared_size(const struct bytes *edid);
bool edid_is_pair(const struct bytes *edid);
void edid_name(const struct bytes *edid, char name[EDID_NAME_SIZE]);
size_t edid_next_block(const struct bytes *edid, size_t at, uint8_t tag);
bool edid_checksums_hold(const struct bytes *edid);
bool edid_verifies(const struct bytes *edid);
bool edid_is_digital(const struct bytes *edid);
bool edid_announces_scdc(const struct bytes *edid);
bool edid_is_likely(const struct bytes *edid);
uint8_t edid_right_checksum(const uint8_t *block);
bool edid_report(const struct bytes *edid, bool with_remedies);
void edid_fix_checksums(struct bytes *edid);
void edid_fix_header(struct bytes *edid);
void edid_keep_base_block(struct bytes *edid);
void edid_put(struct bytes *edid, size_t at, const void *data, size_t len);
void edid_put_byte(struct bytes *edid, size_t at, uint8_t byte);
void edid_add_block_map(struct bytes *edid);
void edid_remove_block(struct bytes *edid, size_t at);

#endif
