// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <glob.h>
#include <stdarg.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "pi.h"

/* Good until the next call. */
const char *pi_path(const struct pi *pi, const char *format, ...)
{
	static char path[PATH_MAX];
	int len = snprintf(path, sizeof(path) / 4, "%s", pi->root);
	va_list args;

	va_start(args, format);
	vsnprintf(path + strnlen(path, len), sizeof(path) / 2, format, args);
	va_end(args);
	return path;
}

/* Whether any file matches. */
bool pi_has(const char *pattern)
{
	glob_t paths = { };
	bool found = !glob(pattern, 0, NULL, &paths);

	globfree(&paths);
	return found;
}

void pi_find(struct pi *pi, const char *root)
{
	static const char * const folders[] = { "/boot/firmware", "/boot" };
	struct bytes file = { };

	*pi = (struct pi) { .root = root ?: "" };
	if (!read_text_file(pi_path(pi, "/proc/device-tree/model"), &file))
		snprintf(pi->model, sizeof(pi->model), "%s", file.data);
	bytes_free(&file);

	/* Where there are both, the one in /boot only says that it has moved. */
	for (size_t i = 0; i < ARRAY_SIZE(folders) && !pi->config; i++) {
		const char *path = pi_path(pi, "%s/config.txt", folders[i]);

		if (access(path, F_OK))
			continue;
		if (read_text_file(path, &file))
			fail(EXIT_IO, "cannot read %s: %s", path, strerror(errno));
		snprintf(pi->boot, sizeof(pi->boot), "%s", folders[i]);
		pi->config = (char *)file.data;
	}
}

bool pi_is_raspberry(const struct pi *pi)
{
	return strstr(pi->model, "Raspberry Pi");
}

/* 32-bit Raspberry Pi OS cannot install the headers of the 64-bit kernel that it boots. */
bool pi_lacks_headers_for_good(const struct pi *pi)
{
	struct utsname kernel;

	uname(&kernel);
	return !strcmp(kernel.machine, "aarch64") &&
	       pi_has(pi_path(pi, "/lib/ld-linux-armhf.so.3")) &&
	       !pi_has(pi_path(pi, "/lib/ld-linux-aarch64.so.1"));
}
