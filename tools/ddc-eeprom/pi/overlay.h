/* SPDX-License-Identifier: GPL-2.0 */
/* An overlay's line in config.txt, its parameters, and the pins that they name. */
#ifndef OVERLAY_H
#define OVERLAY_H

#include "config.h"

#define OVERLAY_PARAMETERS 48

struct overlay {
	const struct pi *pi;
	char name[CONFIG_LINE_MAX + 1];
	char parameters[OVERLAY_PARAMETERS][CONFIG_LINE_MAX + 1];	/* KEY or KEY=VALUE */
	size_t count;
};

const char *overlay_line(const struct config_line *line);
const char *parameter_line(const struct config_line *line);
size_t overlay_read(struct overlay *overlay, const struct config *config, size_t index);
const char *overlay_get(const struct overlay *overlay, const char *key);
void overlay_set(struct overlay *overlay, const char *key, const char *value);
void overlay_replace(struct overlay *overlay, const char *key, const char *value);
bool overlay_equals(const struct overlay *a, const struct overlay *b);
void overlay_print(struct bytes *out, const struct overlay *overlay);
bool line_names_pin(const struct config_line *line, long pin);

static inline bool overlay_is(const struct overlay *overlay, const char *name)
{
	return !strcmp(overlay->name, name);
}

#endif
