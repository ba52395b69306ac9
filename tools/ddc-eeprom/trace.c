// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "trace.h"

#define INSTANCES "/sys/kernel/tracing/instances/ddc-eeprom-"

static char instance[sizeof(INSTANCES) + 16];
static int pipe_fd = -1, buffer_fd = -1;

static int open_file(const char *name, int flags)
{
	char path[sizeof(instance) + 64];

	snprintf(path, sizeof(path), "%s/%s", instance, name);
	return open(path, flags);
}

static bool set(const char *name, const char *text)
{
	int fd = open_file(name, O_WRONLY);
	bool done = fd >= 0 && !write_all(fd, text, strlen(text));

	close(fd);
	return done;
}

/* The kernel refuses to remove an instance that some program has open. */
static void remove_instances(void)
{
	glob_t paths = { };

	close(pipe_fd);
	close(buffer_fd);
	glob(INSTANCES "*", 0, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc; i++)
		rmdir(paths.gl_pathv[i]);
	globfree(&paths);
}

/* Returns a descriptor to poll(), or -1. */
int trace_open(const char *device)
{
	char filter[64];

	snprintf(instance, sizeof(instance), INSTANCES "%d", getpid());
	snprintf(filter, sizeof(filter), "name == \"%.31s\"", device);
	if (mkdir(instance, 0700))
		return -1;
	pipe_fd = open_file("trace_pipe", O_RDONLY | O_NONBLOCK);
	atexit(remove_instances);

	/* Even if this program is killed, closing this file frees the buffer and ends the trace. */
	buffer_fd = open_file("free_buffer", O_WRONLY);
	set("options/disable_on_free", "1");
	set("buffer_percent", "0");
	if (set("trace_clock", "mono") && set("events/ddc_eeprom/filter", filter) &&
	    set("events/ddc_eeprom/enable", "1"))
		return pipe_fd;
	return -1;
}

/* As in "  task-12  [000] d.h1.  3.141592: ddc_eeprom_transfer: ddc read offset=0x00 count=128" */
static bool parse(const char *line, struct trace_event *e)
{
	const char *name = strstr(line, ": ddc_eeprom_"), *time = name;
	double seconds;

	if (!name)
		return false;
	while (time > line && time[-1] != ' ')
		time--;
	if (sscanf(time, "%lf: %*s %*s %15s offset=%x count=%u", &seconds, e->what, &e->offset,
		   &e->count) != 4)
		return false;
	e->wall_us = wall_us() - now_us() + (long long)(seconds * 1e6);
	return true;
}

/* Returns false once there is no event waiting. */
bool trace_next(struct trace_event *event)
{
	static char text[8192];
	static size_t from, to;

	for (;;) {
		char *line = text + from, *end = memchr(line, '\n', to - from);
		ssize_t got;

		if (end) {
			*end = 0;
			from = end + 1 - text;
			if (parse(line, event))
				return true;
			continue;
		}
		memmove(text, line, to - from);
		to -= from;
		from = 0;
		got = read(pipe_fd, text + to, sizeof(text) - to);
		if (got <= 0)
			return false;
		to += got;
	}
}
