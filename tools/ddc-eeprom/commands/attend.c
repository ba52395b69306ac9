// SPDX-License-Identifier: GPL-2.0
/* attend: a keeper for every chip, whether the chip or the service came first */
#include <errno.h>
#include <linux/netlink.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../chip.h"
#include "commands.h"

#define KERNEL_EVENTS 1

/* A keeper that is there already may be holding a chip that has gone. Restarting is harmless. */
static void start_keeper(const struct chip *chip)
{
	char unit[CHIP_TEXT + 32];
	char **argv = (char *[]) { "systemctl", "--no-block", "restart", unit, NULL };
	int status;
	pid_t pid;

	snprintf(unit, sizeof(unit), "ddc-eeprom@%s.service", chip->name);
	if (posix_spawnp(&pid, *argv, NULL, NULL, argv, environ) || waitpid(pid, &status, 0) < 0 ||
	    status)
		fail(EXIT_IO, "cannot start %s", unit);
}

/* Of the chip with that name, or of all. */
static void start_keepers(const char *name)
{
	struct chip *chips;
	size_t count = find_chips(&chips);

	for (size_t i = 0; i < count; i++)
		if (!name || !strcmp(name, chips[i].name))
			start_keeper(&chips[i]);
	free(chips);
}

/* It hears the kernel itself, since udevd may not be running, and it listens before it looks. */
void cmd_attend(const struct options *o)
{
	struct sockaddr_nl events = { .nl_family = AF_NETLINK, .nl_groups = KERNEL_EVENTS };
	int fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_KOBJECT_UEVENT);

	(void)o;
	if (fd < 0 || bind(fd, (struct sockaddr *)&events, sizeof(events)))
		fail(EXIT_IO, "cannot listen for new devices: %s", strerror(errno));
	start_keepers(NULL);

	for (;;) {
		char event[4096] = { };
		ssize_t len = recv(fd, event, sizeof(event) - 1, 0);

		if (len < 0 && errno != ENOBUFS && errno != EINTR)
			fail(EXIT_IO, "cannot listen for new devices: %s", strerror(errno));
		if (len < 0)
			start_keepers(NULL);
		else if (!strncmp(event, "bind@/", 6))
			start_keepers(strrchr(event, '/') + 1);
	}
}
