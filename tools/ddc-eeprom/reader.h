/* SPDX-License-Identifier: GPL-2.0 */
/* Finds the images in a file of any form. Documentation/command.rst describes the method. */
#ifndef READER_H
#define READER_H

#include "util.h"

#define MAX_INPUT	(64 << 20)
#define MAX_IMAGES	64
/* What an offset in a dump may ask us to fill in. */
#define MAX_SPAN	(1 << 20)

/* How sure we are that an image is what the user meant. Only the best are kept. */
enum rank { RANK_SCRAP, RANK_BLOCKS, RANK_EDID };

struct found {
	bool whole;		/* in: a memory dump, not to be split into EDIDs */
	bool text;
	struct bytes images[MAX_IMAGES];
	size_t count;
	enum rank rank;
	bool repeated;
	size_t padding;		/* erased bytes left off the end of an EDID */
	char error[120];
};

void find_images(struct found *found, const uint8_t *data, size_t len);
void found_free(struct found *found);

/* For the scanners. Text is ASCII with \n line ends, and ends in \n and NUL. */
void found_add(struct found *found, const uint8_t *data, size_t len);
void PRINTF_LIKE(2, 3) found_error(struct found *found, const char *format, ...);
bool scan_intel_hex(struct found *found, const char *text);
void scan_base64(struct found *found, const char *text);
void scan_dumps(struct found *found, const char *text);

#endif
