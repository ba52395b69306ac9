/* SPDX-License-Identifier: GPL-2.0 */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "writer.h"

struct options {
	const char *file;
	const char *device;
	writer *to;
	unsigned long index;	/* from 1; 0 if not given */
	bool json;
	bool raw;
	bool base_block;
	bool fix_checksums;
	bool force;
};

typedef void command(const struct options *options);

command cmd_convert, cmd_load, cmd_dump;
command cmd_list, cmd_status, cmd_protect, cmd_unprotect;
command cmd_watch;
command cmd_save, cmd_restore, cmd_keep;

#endif
