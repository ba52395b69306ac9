/* SPDX-License-Identifier: GPL-2.0 */
/* config.txt and the files that it includes, as this board's firmware reads them. */
#ifndef CONFIG_H
#define CONFIG_H

#include "pi.h"

/* The firmware ignores what a line has beyond this. */
#define CONFIG_LINE_MAX	98
#define CONFIG_FILES	32

struct config_file {
	char name[CONFIG_LINE_MAX + 1];	/* within the boot folder */
	struct bytes original;
	struct bytes *lines;		/* with their ends; an edit changes these */
	size_t count;
	bool open;			/* it is being read, so including it would be a loop */
};

/* A file that is included twice gives two of these for each of its lines. */
struct config_line {
	struct config_file *file;
	size_t number;			/* from 1 */
	size_t length;			/* without its end */
	char text[CONFIG_LINE_MAX + 1];	/* what the firmware reads, without the spaces around it */
	bool conditional;		/* some filter is in force */
	size_t hidden_by;		/* the index of the filter that this board fails, plus 1 */
};

struct config {
	const struct pi *pi;
	struct config_file files[CONFIG_FILES];
	size_t num_files;
	struct config_line *lines;	/* in the order in which the firmware meets them */
	size_t count;
};

void config_read(struct config *config, const struct pi *pi);
const char *config_value(const struct config_line *line, const char *key);
const char *config_place(const struct config_line *line);
const struct config_file *config_file_with_nul(const struct config *config);
const char *config_overlay_prefix(const struct config *config);
const char *config_cmdline(const struct config *config);
bool config_has_overlay(const struct config *config, const char *name);

#endif
