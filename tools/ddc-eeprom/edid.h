/* SPDX-License-Identifier: GPL-2.0 */
/* As much of the EDID format as it takes to tell a whole one from a damaged one. */
#ifndef EDID_H
#define EDID_H

#include "util.h"

#define EDID_BLOCK	128
#define EDID_HEADER	8
#define EDID_NAME_SIZE	14

int edid_header_score(const uint8_t *data, size_t len);
bool edid_begins(const uint8_t *data, size_t len);
size_t edid_declared_size(const struct bytes *edid);
bool edid_is_pair(const struct bytes *edid);
void edid_name(const struct bytes *edid, char name[EDID_NAME_SIZE]);
bool edid_report(const struct bytes *edid, bool with_remedies);
void edid_fix_checksums(struct bytes *edid);
void edid_keep_base_block(struct bytes *edid);

#endif
