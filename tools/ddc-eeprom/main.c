// SPDX-License-Identifier: GPL-2.0
/* ddc-eeprom: the command line. */
#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"

static const char help[] =
	"Usage: ddc-eeprom COMMAND [OPTION]... [FILE]\n"
	"Load, inspect and keep the contents of emulated DDC EEPROMs.\n"
	"\n"
	"  list             show every chip\n"
	"  status           show one chip, and why it is protected or not\n"
	"  load FILE        put an EDID in the chip, and verify it\n"
	"  dump             print the chip's contents\n"
	"  convert FILE     print the bytes that FILE holds; needs no chip\n"
	"  protect          make the chip ignore hosts' writes\n"
	"  unprotect        make it store them\n"
	"  watch            print hosts' writes as they happen\n"
	"  save [FILE]      save the contents and the fuse\n"
	"  restore [FILE]   bring them back\n"
	"  keep [FILE]      restore, then save after every change\n"
	"\n"
	"load and convert take raw bytes or almost any text that has a dump in it;\n"
	"- is standard input.\n"
	"\n"
	"  -d, --device NAME    the chip, if there are several: name, label, part or path\n"
	"  -j, --json           list, status: print JSON\n"
	"  -t, --to FORM        dump, convert: raw, hex, ihex (Intel HEX) or c\n"
	"  -i, --index N        load, convert: which of several EDIDs in FILE, from 1\n"
	"  -r, --raw            load, convert: take FILE's bytes exactly as they are\n"
	"  -b, --base-block     load, convert: keep the first 128 bytes, mended\n"
	"  -c, --fix-checksums  load, convert: correct wrong checksums\n"
	"  -f, --force          load a damaged EDID; save over a damaged state\n"
	"  -h, --help           -V, --version\n"
	"\n"
	"Exit status: 0 done, 1 I/O error, 2 bad usage, 3 no such chip, 4 input refused,\n"
	"5 the chip did not take it, 6 unusable state file.\n";

static const struct option long_options[] = {
	{ "device", required_argument, NULL, 'd' },
	{ "json", no_argument, NULL, 'j' },
	{ "to", required_argument, NULL, 't' },
	{ "index", required_argument, NULL, 'i' },
	{ "raw", no_argument, NULL, 'r' },
	{ "base-block", no_argument, NULL, 'b' },
	{ "fix-checksums", no_argument, NULL, 'c' },
	{ "force", no_argument, NULL, 'f' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ }
};

static const struct command_entry {
	const char *name;
	command *run;
	const char *options;
	enum { NO_FILE, OPTIONAL_FILE, NEEDS_FILE } file;
} commands[] = {
	{ "list", cmd_list, "j", NO_FILE },
	{ "status", cmd_status, "dj", NO_FILE },
	{ "load", cmd_load, "dirbcf", NEEDS_FILE },
	{ "dump", cmd_dump, "dt", NO_FILE },
	{ "convert", cmd_convert, "tirbc", NEEDS_FILE },
	{ "protect", cmd_protect, "d", NO_FILE },
	{ "unprotect", cmd_unprotect, "d", NO_FILE },
	{ "watch", cmd_watch, "d", NO_FILE },
	{ "save", cmd_save, "df", OPTIONAL_FILE },
	{ "restore", cmd_restore, "d", OPTIONAL_FILE },
	{ "keep", cmd_keep, "d", OPTIONAL_FILE },
};

static void parse_option(int letter, struct options *o)
{
	char *end;

	o->json |= letter == 'j';
	o->raw |= letter == 'r';
	o->base_block |= letter == 'b';
	o->fix_checksums |= letter == 'c';
	o->force |= letter == 'f';
	switch (letter) {
	case 'd':
		o->device = optarg;
		break;
	case 't':
		o->to = find_writer(optarg);
		if (!o->to)
			fail(EXIT_USAGE, "--to takes raw, hex, ihex or c, not '%s'", optarg);
		break;
	case 'i':
		o->index = strtoul(optarg, &end, 10);
		if (*end || !o->index || *optarg == '-')
			fail(EXIT_USAGE, "--index takes a number from 1, not '%s'", optarg);
		break;
	case 'h':
		fputs(help, stdout);
		exit(0);
	case 'V':
		puts("ddc-eeprom " VERSION);
		exit(0);
	case '?':
		fail(EXIT_USAGE, "see 'ddc-eeprom --help'");
	}
}

static const struct command_entry *find_command(const char *name)
{
	if (!name) {
		fputs(help, stderr);
		exit(EXIT_USAGE);
	}
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(name, commands[i].name))
			return &commands[i];
	fail(EXIT_USAGE, "no command '%s': see 'ddc-eeprom --help'", name);
}

int main(int argc, char **argv)
{
	const struct command_entry *entry;
	struct options options = { };
	bool given[128] = { };
	int letter;

	while ((letter = getopt_long(argc, argv, "d:jt:i:rbcfhV", long_options, NULL)) != -1) {
		parse_option(letter, &options);
		given[letter] = true;
	}

	entry = find_command(argv[optind++]);
	for (const struct option *option = long_options; option->name; option++)
		if (given[option->val] && !strchr(entry->options, option->val))
			fail(EXIT_USAGE, "%s takes no --%s", entry->name, option->name);
	if (entry->file != NO_FILE && optind < argc)
		options.file = argv[optind++];
	if (entry->file == NEEDS_FILE && !options.file)
		fail(EXIT_USAGE, "%s needs a file, or - for standard input", entry->name);
	if (optind < argc)
		fail(EXIT_USAGE, "unexpected '%s'%s", argv[optind],
		     strchr(entry->options, 'd') ? ": name a chip with --device" : "");

	entry->run(&options);
	if (fflush(stdout) || ferror(stdout))
		fail(EXIT_IO, "cannot write the output: %s", strerror(errno));
	return 0;
}
