// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "pi.h"

/* The first row whose name begins the model's is the right one. */
static const struct model {
	const char *name;
	const char *filters;	/* those of config.txt that it passes */
	int cores;
} models[] = {
	{ "500", "[pi5][pi500]", 4 },
	{ "5", "[pi5]", 4 },
	{ "Compute Module 5", "[pi5][cm5]", 4 },
	{ "400", "[pi4][pi400]", 4 },
	{ "4", "[pi4]", 4 },
	{ "Compute Module 4S", "[pi4][cm4s]", 4 },
	{ "Compute Module 4", "[pi4][cm4]", 4 },
	{ "3 Model A Plus", "[pi3][pi3+]", 4 },
	{ "3 Model B Plus", "[pi3][pi3+]", 4 },
	{ "3", "[pi3]", 4 },
	{ "Compute Module 3 Plus", "[pi3][pi3+][cm3+]", 4 },
	{ "Compute Module 3", "[pi3][cm3]", 4 },
	{ "2", "[pi2]", 4 },
	{ "Compute Module 0", "[pi0][pi0w][pi02][cm0]", 4 },
	{ "Zero 2", "[pi0][pi0w][pi02]", 4 },
	{ "Zero W", "[pi0][pi0w]", 1 },
	{ "Zero", "[pi0]", 1 },
	{ "Compute Module Rev", "[pi1][cm1]", 1 },
	{ "Model", "[pi1]", 1 },
};

/* The path is good until the next call. */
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
	for (size_t i = 0; i < ARRAY_SIZE(folders) && !pi->boot; i++)
		if (!access(pi_path(pi, "%s/config.txt", folders[i]), F_OK))
			pi->boot = folders[i];
}

bool pi_is_raspberry(const struct pi *pi)
{
	return strstr(pi->model, "Raspberry Pi");
}

static const struct model *find_model(const struct pi *pi)
{
	static const char brand[] = "Raspberry Pi ";
	const char *name = strstr(pi->model, brand);

	for (size_t i = 0; name && i < ARRAY_SIZE(models); i++)
		if (starts_with(name + strlen(brand), models[i].name))
			return &models[i];
	return NULL;
}

bool pi_has_one_core(const struct pi *pi)
{
	const struct model *model = find_model(pi);
	struct bytes online = { };
	bool one = model && model->cores == 1;

	if (!read_text_file(pi_path(pi, "/sys/devices/system/cpu/online"), &online))
		one |= !strpbrk((char *)online.data, "-,");
	bytes_free(&online);
	return one;
}

static bool model_passes(const struct pi *pi, const char *filter)
{
	return find_model(pi) && strstr(find_model(pi)->filters, filter);
}

bool pi_has_rp1(const struct pi *pi)
{
	return model_passes(pi, "[pi5]");
}

bool pi_is_bcm2711(const struct pi *pi)
{
	return model_passes(pi, "[pi4]");
}

/* Keeps our other editors of config.txt waiting until this program ends. */
void pi_lock(const struct pi *pi)
{
	flock(open(pi_path(pi, "/"), O_RDONLY | O_DIRECTORY), LOCK_EX);
}

/* @filter has its brackets. One that cannot be decided here, such as [gpio4=1], passes. */
bool pi_passes_filter(const struct pi *pi, const char *filter)
{
	const struct model *model = find_model(pi);
	struct bytes file = { };
	bool passes = true;

	if (!strcasecmp(filter, "[none]") || !strcasecmp(filter, "[tryboot]"))
		return false;
	if (!strncasecmp(filter, "[pi", 3) || !strncasecmp(filter, "[cm", 3))
		return !model || strcasestr(model->filters, filter);

	/* The type is bits 4 to 11 of the revision code, and a serial has 32 bits. */
	if (starts_with(filter, "[board-type=") &&
	    !read_text_file(pi_path(pi, "/proc/device-tree/system/linux,revision"), &file) &&
	    file.len > 4)
		passes = strtol(strchr(filter, '=') + 1, NULL, 0) ==
			 ((file.data[2] & 15) << 4 | file.data[3] >> 4);
	else if (starts_with(filter, "[0x") &&
		 !read_text_file(pi_path(pi, "/proc/device-tree/serial-number"), &file))
		passes = (uint32_t)strtoull(filter + 1, NULL, 16) ==
			 (uint32_t)strtoull((char *)file.data, NULL, 16);
	bytes_free(&file);
	return passes;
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
