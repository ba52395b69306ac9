/* SPDX-License-Identifier: GPL-2.0 */
/* Changes to an EDID. A checksum that was right stays right. They leave by fail() if they must. */
#ifndef EDIT_H
#define EDIT_H

#include "../util.h"

#define MOST_MODES 64

/* As the user wrote them. The first of @modes becomes the preferred one. */
struct mode_options {
	struct mode_text {
		const char *text;
		bool is_modeline;
	} modes[MOST_MODES];
	size_t num_modes;
	const char *drops[MOST_MODES];
	size_t num_drops;
	const char *limit;
	bool only;
};

void edit_name(struct bytes *edid, const char *name, bool force);
void edit_serial(struct bytes *edid, const char *serial, bool force);
void edit_maker(struct bytes *edid, const char *maker);
void edit_product(struct bytes *edid, const char *product);
void edit_identity(struct bytes *edid, const struct bytes *from);
void edit_audio(struct bytes *edid, bool on);
void edit_modes(struct bytes *edid, const struct mode_options *options, bool force);

#endif
