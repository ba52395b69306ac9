// SPDX-License-Identifier: GPL-2.0
/* save, restore and keep */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../chip.h"
#include "commands.h"
#include "../state.h"

#define ENABLED		"/etc/systemd/system/sysinit.target.wants/ddc-eeprom.service"
#define RUN_DIR		"/run/ddc-eeprom"

/* A burst of writes is saved once it pauses, or has gone on for this long. */
#define PAUSE_MS	200
#define LONGEST_US	2000000
#define IDLE_MS		5000

/* A label lasts when bus numbers change. */
static const char *state_path(const struct options *o, const struct chip *chip)
{
	static char path[PATH_MAX];
	struct chip *chips;
	size_t count, sharing = 0;

	if (o->file)
		return o->file;
	count = find_chips(&chips);
	for (size_t i = 0; i < count; i++)
		sharing += !strcmp(chips[i].label, chip->label);
	free(chips);
	if (*chip->label && sharing > 1)
		fail(EXIT_DEVICE, "several EEPROMs are labelled '%s', and would share a state file",
		     chip->label);

	snprintf(path, sizeof(path), STATE_DIR "/%s.state",
		 *chip->label ? chip->label : chip->name);
	for (char *c = path + sizeof(STATE_DIR); (c = strchr(c, '/'));)
		*c = '_';
	mkdir(STATE_DIR, 0755);
	return path;
}

/* Returns whether there is a state. Leaves by fail() if there is one that cannot be used. */
static bool read_usable(const char *path, const struct chip *chip, struct state *state)
{
	static const char advice[] =
		"It is left as it is: move it away, or replace it with 'save --force'";

	switch (state_read(path, state)) {
	case STATE_ABSENT:
		return false;
	case STATE_UNREADABLE:
		fail(EXIT_IO, "cannot read %s: %s", path, strerror(errno));
	case STATE_DAMAGED:
		fail(EXIT_STATE, "%s is damaged, or is no state file. %s", path, advice);
	case STATE_TOO_NEW:
		fail(EXIT_STATE, "%s is from a newer ddc-eeprom. %s", path, advice);
	case STATE_GOOD:
		break;
	}
	if (strcmp(state->part, chip->part))
		fail(EXIT_STATE, "%s is the state of another part than the %s. %s", path,
		     chip->part, advice);
	return true;
}

/* By root or a host, since it was bound. Its firmware image counts as a change too. */
static long count_writes(const struct chip *chip)
{
	return chip_number(chip, "changes") - chip_has_firmware(chip);
}

/* Leaves @state alone, and returns false, if the chip is gone or still waits for its state. */
static bool take_state(const struct chip *chip, struct state *state)
{
	struct bytes array = { };
	long changes, fuse;
	int tries = 100;

	/* The array and the fuse are two files, and a host may write between them. */
	do {
		changes = chip_number(chip, "changes");
		fuse = chip_number(chip, "fuse");
		if (!chip_try_read(chip, &array) ||
		    (chip_number(chip, "online") != 1 && count_writes(chip) <= 0)) {
			bytes_free(&array);
			return false;
		}
	} while (changes != chip_number(chip, "changes") && --tries);

	bytes_free(&state->array);
	*state = (struct state) { .fuse = fuse == 1, .array = array };
	snprintf(state->part, sizeof(state->part), "%.31s", chip->part);
	return true;
}

static void put_state(const struct chip *chip, const struct state *state)
{
	chip_write(chip, &state->array);
	if (chip_number(chip, "fuse") >= 0)
		chip_set(chip, "fuse", state->fuse);
	chip_set(chip, "online", 1);
}

static void store(const char *path, const struct state *state)
{
	int error = state_write(path, state);

	if (error)
		fail(EXIT_IO, "cannot save %s: %s", path, strerror(error));
}

void cmd_save(const struct options *o)
{
	struct chip *chip = choose_chip(o->device);
	const char *path = state_path(o, chip);
	static struct state state;

	if (!o->force)
		read_usable(path, chip, &state);
	if (!take_state(chip, &state))
		fail(EXIT_DEVICE,
		     "%s is off the bus and has nothing to save: load or restore first",
		     chip->name);
	store(path, &state);
	printf("Saved %s to %s\n", chip->name, path);
}

/* A service that is enabled but stopped would bring the old image back at the next boot. */
void remember(const struct chip *chip)
{
	static struct state state;
	const char *path;
	struct stat st;
	int error;

	if (lstat(ENABLED, &st))
		return;
	path = state_path(&(struct options) { }, chip);
	switch (state_read(path, &state)) {
	case STATE_GOOD:
		if (strcmp(state.part, chip->part))
			return;
		break;
	case STATE_ABSENT:
		break;
	default:
		return;
	}
	error = take_state(chip, &state) ? state_write(path, &state) : 0;
	if (error)
		say("warning: cannot save %s: %s", path, strerror(error));
}

void cmd_restore(const struct options *o)
{
	struct chip *chip = choose_chip(o->device);
	const char *path = state_path(o, chip);
	static struct state state;

	if (!read_usable(path, chip, &state))
		fail(EXIT_IO, "there is no %s: nothing has been saved", path);
	put_state(chip, &state);
	printf("Restored and verified %s from %s\n", chip->name, path);
}

/* A restarted keeper must not undo what hosts wrote meanwhile. Each bind has a new inode. */
static void restore_once(const struct chip *chip, int changes_fd, const struct state *saved)
{
	char marker[PATH_MAX];
	struct stat st;

	if (fstat(changes_fd, &st))
		fail(EXIT_DEVICE, "%s is gone", chip->name);
	snprintf(marker, sizeof(marker), RUN_DIR "/restored-%llu", (unsigned long long)st.st_ino);
	if (!access(marker, F_OK))
		return;

	/* What root has loaded is newer than anything that was saved. */
	if (saved && count_writes(chip) <= chip_number(chip, "writes"))
		put_state(chip, saved);
	else
		chip_set(chip, "online", 1);
	mkdir(RUN_DIR, 0755);
	if (mkdir(marker, 0755))
		fail(EXIT_IO, "cannot make %s: %s", marker, strerror(errno));
}

static int stop_signals(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGHUP);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	return signalfd(-1, &signals, 0);
}

void cmd_keep(const struct options *o)
{
	struct chip *chip = choose_chip(o->device);
	const char *path = state_path(o, chip);
	struct pollfd fds[] = {
		{ chip_open(chip, "changes", O_RDONLY), POLLPRI, 0 },
		{ stop_signals(), POLLIN, 0 },
	};
	static struct state saved, state;
	long long unsaved_since = 0;
	int error = 0;
	long changes;

	restore_once(chip, fds[0].fd, read_usable(path, chip, &saved) ? &saved : NULL);
	say("keeping %s in %s", chip->name, path);

	for (bool paused = true, last = false; !last;) {
		/* Taken at once, since the chip may be gone by the time of the save. */
		last = !rearm(fds[0].fd, &changes);
		if (!last && count_writes(chip) > 0)
			take_state(chip, &state);
		last |= fds[1].revents;

		if (!*state.part ||
		    (bytes_equal(&state.array, &saved.array) && state.fuse == saved.fuse))
			unsaved_since = 0;
		else if (!unsaved_since)
			unsaved_since = now_us();

		if (unsaved_since && (last || paused || now_us() - unsaved_since > LONGEST_US)) {
			int before = error;

			read_usable(path, chip, &saved);
			error = state_write(path, &state);
			if (error && (error != before || last))
				say("cannot save %s: %s%s", path, strerror(error),
				    last ? "" : "; will keep trying");
			if (!error)
				read_usable(path, chip, &saved);
			unsaved_since = error ? now_us() : 0;
		}
		if (!last)
			paused = !poll(fds, ARRAY_SIZE(fds), unsaved_since ? PAUSE_MS : IDLE_MS);
	}
	if (unsaved_since)
		exit(EXIT_IO);
}
