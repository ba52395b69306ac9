// SPDX-License-Identifier: GPL-2.0
/* ddc-eeprom: the command line. */
#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "commands/commands.h"

static const char help[] =
	"Usage: ddc-eeprom COMMAND [OPTION]... [FILE]\n"
	"Load, inspect and keep the contents of emulated DDC EEPROMs.\n"
	"\n"
	"  setup [FILE]          make this Raspberry Pi serve an EDID from boot\n"
	"  doctor                find out why the source sees no monitor\n"
	"  selftest BUS          try the chip from this machine's own /dev/i2c-BUS\n"
	"  list                  show every chip\n"
	"  status                show one chip, and why it is protected or not\n"
	"  load FILE             put an EDID in the chip, and verify it\n"
	"  dump                  print the chip's contents\n"
	"  convert FILE          print the bytes that FILE holds; needs no chip\n"
	"  edit [FILE]           change the chip's EDID, or print FILE's changed\n"
	"  presets               list the EDIDs that can be named in place of FILE\n"
	"  protect               make the chip ignore hosts' writes\n"
	"  unprotect             make it store them\n"
	"  unplug                make the monitor go away\n"
	"  plug                  and come back\n"
	"  watch                 print reads, writes, loads and plugs as they happen\n"
	"  save [FILE]           save the contents and the fuse\n"
	"  restore [FILE]        bring them back\n"
	"  keep [FILE]           restore, then save after every change\n"
	"  attend                have systemd keep every chip, as each appears\n"
	"  read-chip BUS         print the real EEPROM on /dev/i2c-BUS\n"
	"  write-chip BUS FILE   back it up, ask, write it and verify\n"
	"  config ACTION         read or change config.txt, for scripts\n"
	"\n"
	"An EDID's FILE is raw bytes, almost any text with a dump in it, or a preset;\n"
	"- is standard input.\n"
	"\n"
	"  -d, --device NAME     the chip, if there are several: name, label, part or path\n"
	"  -j, --json            list, status, watch: print JSON\n"
	"  -t, --to FORM         print raw, hex, ihex (Intel HEX) or c\n"
	"  -i, --index N         which of several EDIDs in FILE, from 1\n"
	"  -r, --raw             take FILE's bytes exactly as they are\n"
	"  -b, --base-block      keep the first 128 bytes, mended\n"
	"  -c, --fix-checksums   correct wrong checksums\n"
	"      --fix-header      correct the first eight bytes\n"
	"  -f, --force           overrule a refusal that says so\n"
	"      --name TEXT, --serial TEXT, --maker ABC, --product N, --audio on|off,\n"
	"      --identity-from FILE, --mode WxH@HZ, --modeline LINE, --only,\n"
	"      --limit WxH@HZ, --drop-mode WxH[@HZ]         edit: what to change\n"
	"      --part PART, --backup FILE, -y, --yes        read-chip, write-chip\n"
	"      --scl GPIO, --sda GPIO, --hpd GPIO|none, --watch always|auto|never,\n"
	"      --via gpio|rp1|bsc, --undo, --root DIR       setup\n"
	"  -h, --help            -V, --version\n"
	"\n"
	"Exit status: 0 done, 1 I/O error, 2 bad usage, 3 no such chip, 4 input refused,\n"
	"5 the chip did not take it, 6 unusable state file, 7 a fault was found.\n";

/* A capital stands for an option that has no short form. */
static const struct option long_options[] = {
	{ "device", required_argument, NULL, 'd' },
	{ "json", no_argument, NULL, 'j' },
	{ "to", required_argument, NULL, 't' },
	{ "index", required_argument, NULL, 'i' },
	{ "raw", no_argument, NULL, 'r' },
	{ "base-block", no_argument, NULL, 'b' },
	{ "fix-checksums", no_argument, NULL, 'c' },
	{ "fix-header", no_argument, NULL, 'H' },
	{ "force", no_argument, NULL, 'f' },
	{ "name", required_argument, NULL, 'N' },
	{ "serial", required_argument, NULL, 'S' },
	{ "maker", required_argument, NULL, 'M' },
	{ "product", required_argument, NULL, 'P' },
	{ "audio", required_argument, NULL, 'A' },
	{ "identity-from", required_argument, NULL, 'I' },
	{ "mode", required_argument, NULL, 'O' },
	{ "modeline", required_argument, NULL, 'L' },
	{ "drop-mode", required_argument, NULL, 'D' },
	{ "limit", required_argument, NULL, 'Z' },
	{ "only", no_argument, NULL, 'Y' },
	{ "scl", required_argument, NULL, 'K' },
	{ "sda", required_argument, NULL, 'T' },
	{ "hpd", required_argument, NULL, 'G' },
	{ "watch", required_argument, NULL, 'W' },
	{ "via", required_argument, NULL, 'X' },
	{ "part", required_argument, NULL, 'C' },
	{ "backup", required_argument, NULL, 'B' },
	{ "yes", no_argument, NULL, 'y' },
	{ "undo", no_argument, NULL, 'U' },
	{ "root", required_argument, NULL, 'R' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	/* Abbreviations that scripts may use, and that getopt would find ambiguous */
	{ "fix", no_argument, NULL, 'c' },
	{ "d", required_argument, NULL, 'd' },
	{ "h", no_argument, NULL, 'h' },
	{ "m", required_argument, NULL, 'M' },
	{ "s", required_argument, NULL, 'S' },
	{ "v", no_argument, NULL, 'V' },
	{ }
};

#define INPUT "irbcH"

static const struct command_entry {
	const char *name;
	command *run;
	const char *options;
	enum { NO_FILE, OPTIONAL_FILE, NEEDS_FILE, WORDS } file;
	bool needs_bus;
} commands[] = {
	{ "setup", cmd_setup, INPUT "fURKTGWX", .file = OPTIONAL_FILE },
	{ "doctor", cmd_doctor, "dR", .file = NO_FILE },
	{ "selftest", cmd_selftest, "d", .file = NO_FILE, .needs_bus = true },
	{ "config", cmd_config, "R", .file = WORDS },
	{ "list", cmd_list, "j", .file = NO_FILE },
	{ "status", cmd_status, "dj", .file = NO_FILE },
	{ "load", cmd_load, INPUT "df", .file = NEEDS_FILE },
	{ "dump", cmd_dump, "dt", .file = NO_FILE },
	{ "convert", cmd_convert, INPUT "t", .file = NEEDS_FILE },
	{ "edit", cmd_edit, INPUT "dtfNSMPAIOLDZY", .file = OPTIONAL_FILE },
	{ "presets", cmd_presets, "", .file = NO_FILE },
	{ "protect", cmd_protect, "d", .file = NO_FILE },
	{ "unprotect", cmd_unprotect, "d", .file = NO_FILE },
	{ "unplug", cmd_unplug, "d", .file = NO_FILE },
	{ "plug", cmd_plug, "d", .file = NO_FILE },
	{ "watch", cmd_watch, "dj", .file = NO_FILE },
	{ "save", cmd_save, "df", .file = OPTIONAL_FILE },
	{ "restore", cmd_restore, "d", .file = OPTIONAL_FILE },
	{ "keep", cmd_keep, "d", .file = OPTIONAL_FILE },
	{ "attend", cmd_attend, "", .file = NO_FILE },
	{ "read-chip", cmd_read_chip, "tC", .file = NO_FILE, .needs_bus = true },
	{ "write-chip", cmd_write_chip, INPUT "fyCB", .file = NEEDS_FILE, .needs_bus = true },
};

static void parse_option(int letter, struct options *o)
{
	const char **texts[128] = {
		['d'] = &o->device, ['N'] = &o->name, ['S'] = &o->serial, ['M'] = &o->maker,
		['P'] = &o->product, ['I'] = &o->identity_from, ['C'] = &o->part,
		['B'] = &o->backup, ['R'] = &o->root, ['Z'] = &o->modes.limit,
		['K'] = &o->scl, ['T'] = &o->sda, ['G'] = &o->hpd, ['W'] = &o->watch,
		['X'] = &o->via,
	};
	bool *flags[128] = {
		['j'] = &o->json, ['r'] = &o->raw, ['b'] = &o->base_block,
		['c'] = &o->fix_checksums, ['H'] = &o->fix_header, ['f'] = &o->force,
		['y'] = &o->yes, ['U'] = &o->undo, ['Y'] = &o->modes.only,
	};
	struct mode_options *modes = &o->modes;
	char *end;

	if (texts[letter])
		*texts[letter] = optarg;
	if (flags[letter])
		*flags[letter] = true;
	switch (letter) {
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
	case 'A':
		if (strcmp(optarg, "on") && strcmp(optarg, "off"))
			fail(EXIT_USAGE, "--audio takes on or off, not '%s'", optarg);
		o->audio = strcmp(optarg, "on") ? AUDIO_OFF : AUDIO_ON;
		break;
	case 'O':
	case 'L':
		if (modes->num_modes == MOST_MODES)
			fail(EXIT_USAGE, "edit takes %d modes at most", MOST_MODES);
		modes->modes[modes->num_modes++] = (struct mode_text) { optarg, letter == 'L' };
		break;
	case 'D':
		if (modes->num_drops == MOST_MODES)
			fail(EXIT_USAGE, "edit takes --drop-mode %d times at most", MOST_MODES);
		modes->drops[modes->num_drops++] = optarg;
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

	while ((letter = getopt_long(argc, argv, "d:jt:i:rbcfyhV", long_options, NULL)) != -1) {
		parse_option(letter, &options);
		given[letter] = true;
	}

	entry = find_command(argv[optind++]);
	for (const struct option *option = long_options; option->name; option++)
		if (given[option->val] && !strchr(entry->options, option->val))
			fail(EXIT_USAGE, "%s takes no --%s", entry->name, option->name);
	if (entry->needs_bus && optind == argc)
		fail(EXIT_USAGE, "%s needs a bus, such as 1 or /dev/i2c-1", entry->name);
	if (entry->needs_bus)
		options.bus = argv[optind++];
	if (entry->file == WORDS) {
		options.words = argv + optind;
		optind = argc;
	}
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
