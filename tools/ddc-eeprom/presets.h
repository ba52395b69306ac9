/* SPDX-License-Identifier: GPL-2.0 */
/* EDIDs of made-up monitors, by name. */
#ifndef PRESETS_H
#define PRESETS_H

#include "util.h"

bool make_preset(const char *name, struct bytes *edid);
void list_presets(FILE *out);

#endif
