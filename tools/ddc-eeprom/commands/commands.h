/* SPDX-License-Identifier: GPL-2.0 */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "../edit/edit.h"
#include "../writer.h"

#define STATE_DIR	"/var/lib/ddc-eeprom"
struct options {
	const char *file;
	const char *bus;
	const char *device;
	const char *part;
	const char *backup;
	const char *root;
	char * const *words;	/* of a command that takes any number, up to a NULL */
	const char *scl, *sda, *hpd, *watch, *via;
	struct mode_options modes;
	const char *name, *serial, *maker, *product, *identity_from;
	enum { AUDIO_AS_IT_IS, AUDIO_ON, AUDIO_OFF } audio;
	writer *to;
	unsigned long index;	/* from 1; 0 if not given */
	bool json;
	bool raw;
	bool base_block;
	bool fix_checksums;
	bool fix_header;
	bool force;
	bool yes;
	bool undo;
};

typedef void command(const struct options *options);

command cmd_convert, cmd_load, cmd_dump, cmd_edit, cmd_presets;
command cmd_list, cmd_status, cmd_protect, cmd_unprotect, cmd_unplug, cmd_plug;
command cmd_watch;
command cmd_save, cmd_restore, cmd_keep, cmd_attend;
command cmd_read_chip, cmd_write_chip;
command cmd_setup, cmd_doctor, cmd_selftest, cmd_config;

struct chip;
void remember(const struct chip *chip);

#endif
