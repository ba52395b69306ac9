// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <time.h>

#include "../chip.h"
#include "commands.h"

static void print_time(void)
{
	time_t now = time(NULL);
	char text[16];

	strftime(text, sizeof(text), "%H:%M:%S", localtime(&now));
	printf("%s ", text);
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

void cmd_watch(const struct options *o)
{
	enum { STORED, BLOCKED, CHANGES, COUNTERS };
	static const char * const files[] = { "writes", "writes_blocked", "changes" };
	struct chip *chip = choose_chip(o->device);
	struct bytes images[2] = { };
	long before[COUNTERS], now[COUNTERS];
	struct pollfd fds[COUNTERS];

	for (int i = 0; i < COUNTERS; i++) {
		fds[i] = (struct pollfd) { chip_open(chip, files[i], O_RDONLY), POLLPRI, 0 };
		rearm(fds[i].fd, &before[i]);
	}
	chip_read(chip, &images[0]);
	say("watching %s (%s); Ctrl-C stops", chip->name, chip->part);

	for (int old = 0; !fflush(stdout); old = !old) {
		bool there = true;

		/* Nothing wakes a poll() when the device goes. */
		poll(fds, COUNTERS, 1000);
		for (int i = 0; i < COUNTERS; i++)
			there &= rearm(fds[i].fd, &now[i]);
		if (!there || !chip_try_read(chip, &images[!old]))
			fail(EXIT_DEVICE, "%s is gone", chip->name);

		for (int i = STORED; i <= BLOCKED; i++) {
			if (now[i] == before[i])
				continue;
			print_time();
			printf("%ld host write%s %s\n", now[i] - before[i],
			       now[i] - before[i] == 1 ? "" : "s",
			       i == STORED ? "stored" : "blocked");
		}
		if (now[CHANGES] - before[CHANGES] > now[STORED] - before[STORED]) {
			print_time();
			puts("changed through sysfs");
		}
		print_changes(&images[old], &images[!old]);
		memcpy(before, now, sizeof(before));
	}
}
