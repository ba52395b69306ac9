// SPDX-License-Identifier: GPL-2.0
/* watch: the driver's trace has each event, and its counts show what the trace has missed */
#include <fcntl.h>
#include <poll.h>
#include <time.h>

#include "../chip.h"
#include "../trace.h"
#include "commands.h"

enum kind { READ, STORED, BLOCKED, LOADED, PLUGGED, UNPLUGGED, NUM_KINDS };
enum { NUM_COUNTS = LOADED + 1 };

static const struct {
	const char *event;	/* in the trace, and in JSON */
	const char *file;
	const char *noun, *verb;
} kinds[NUM_KINDS] = {
	[READ] = { "read", "reads", "read", "served" },
	[STORED] = { "stored", "writes", "write", "stored" },
	[BLOCKED] = { "blocked", "writes_blocked", "write", "blocked" },
	[LOADED] = { "loaded", "changes" },
	[PLUGGED] = { "plugged" },
	[UNPLUGGED] = { "unplugged" },
};

static const struct chip *chip;
static bool json;

static void begin_line(long long us, const char *event)
{
	time_t seconds = us / 1000000;
	char text[16];

	if (json) {
		printf("{\"time\": %lld.%06lld, \"device\": \"", us / 1000000, us % 1000000);
		print_escaped(stdout, chip->name, true);
		printf("\", \"event\": \"%s\"", event);
		return;
	}
	strftime(text, sizeof(text), "%H:%M:%S", localtime(&seconds));
	printf("%s ", text);
}

static void print_what(enum kind kind, long count)
{
	if (kind == LOADED)
		fputs("changed through sysfs", stdout);
	else if (kind > LOADED)
		fputs(kinds[kind].event, stdout);
	else
		printf("%ld host %s%s %s", count, kinds[kind].noun, count == 1 ? "" : "s",
		       kinds[kind].verb);
}

static void print_event(enum kind kind, const struct trace_event *e)
{
	begin_line(e->wall_us, kinds[kind].event);
	if (json && kind <= LOADED)
		printf(", \"offset\": %u, \"length\": %u", e->offset, e->count);
	if (!json)
		print_what(kind, 1);
	if (!json && kind <= LOADED)
		printf(": %s%u bytes at offset 0x%03x", kind == LOADED ? "loaded " : "", e->count,
		       e->offset);
	puts(json ? "}" : "");
}

static void print_missed(enum kind kind, long count)
{
	begin_line(wall_us(), "missed");
	if (json) {
		printf(", \"of\": \"%s\", \"count\": %ld}\n", kinds[kind].event, count);
		return;
	}
	print_what(kind, count);
	puts(kind <= LOADED ? " (details missed)" : "");
}

static void print_bytes(const uint8_t *data, size_t len)
{
	for (size_t i = 0; i < len; i++)
		printf(" %02x", data[i]);
}

static void print_changes(const struct bytes *old, const struct bytes *new)
{
	for (size_t at = 0, n; at < new->len && at < old->len; at += n ?: 1) {
		for (n = 0; n < 16 && at + n < new->len && at + n < old->len; n++)
			if (old->data[at + n] == new->data[at + n])
				break;
		if (!n)
			continue;
		printf("  0x%03zx:", at);
		print_bytes(old->data + at, n);
		fputs(" ->", stdout);
		print_bytes(new->data + at, n);
		putchar('\n');
	}
}

/* Adds the events to @shown. A read of no bytes is not one that the driver counts. */
static void print_trace(long shown[NUM_KINDS], long *online)
{
	struct trace_event e;

	while (!stop_signal && trace_next(&e)) {
		for (enum kind kind = 0; kind < NUM_KINDS; kind++) {
			if (strcmp(e.what, kinds[kind].event) || (kind == READ && !e.count))
				continue;
			print_event(kind, &e);
			shown[kind]++;
			if (kind > LOADED)
				*online = kind == PLUGGED;
		}
	}
}

/* Returns false if the chip is gone. "changes" counts the hosts' writes too. */
static bool read_counts(const struct pollfd *fds, long counts[NUM_KINDS])
{
	bool there = true;
	long stored;

	do {
		for (int i = 0; i < NUM_COUNTS; i++)
			there &= rearm(fds[i].fd, &counts[i]);
		rearm(fds[STORED].fd, &stored);
	} while (there && stored != counts[STORED]);
	counts[LOADED] -= stored;
	return there;
}

void cmd_watch(const struct options *o)
{
	long shown[NUM_KINDS] = { }, counts[NUM_KINDS], online;
	struct pollfd fds[NUM_COUNTS + 1];
	static struct bytes images[2];

	chip = choose_chip(o->device);
	json = o->json;
	catch_stop_signals();
	for (int i = 0; i < NUM_COUNTS; i++)
		fds[i] = (struct pollfd) { chip_open(chip, kinds[i].file, O_RDONLY), POLLPRI, 0 };
	read_counts(fds, shown);
	online = chip_number(chip, "online");
	chip_read(chip, &images[0]);
	fds[NUM_COUNTS] = (struct pollfd) { trace_open(chip->name), POLLIN, 0 };
	if (fds[NUM_COUNTS].fd < 0)
		say("offsets and lengths need the kernel's tracing, and root");
	say("watching %s (%s); Ctrl-C stops", chip->name, chip->part);

	for (int old = 0; !stop_signal && !fflush(stdout); old = !old) {
		bool there;

		/* Nothing wakes a poll() when the device goes. */
		poll(fds, ARRAY_SIZE(fds), 1000);
		there = read_counts(fds, counts) && chip_try_read(chip, &images[!old]);
		print_trace(shown, &online);
		if (!there)
			fail(EXIT_DEVICE, "%s is gone", chip->name);

		for (int i = 0; i < NUM_COUNTS && !stop_signal; i++) {
			if (counts[i] <= shown[i])
				continue;
			print_missed(i, counts[i] - shown[i]);
			shown[i] = counts[i];
		}
		if (fds[NUM_COUNTS].fd < 0 && chip_number(chip, "online") == !online) {
			online = !online;
			print_missed(online ? PLUGGED : UNPLUGGED, 1);
		}
		if (!json)
			print_changes(&images[old], &images[!old]);
	}
}
