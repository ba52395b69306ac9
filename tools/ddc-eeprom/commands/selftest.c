// SPDX-License-Identifier: GPL-2.0
/* selftest: one of this machine's own I2C hosts tries the chip, over two jumper wires */
#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../edid.h"
#include "../pi/pi.h"
#include "../selftest/selftest.h"
#include "commands.h"

static struct rig rig;
static pid_t hogs[CPU_SETSIZE];
static int num_hogs;

/* What is put back */
static struct bytes saved_image;
static long saved_fuse, saved_online;

static void stop_hogs(void)
{
	while (num_hogs) {
		kill(hogs[--num_hogs], SIGKILL);
		waitpid(hogs[num_hogs], NULL, 0);
	}
}

/* One for each core that programs may use, so none for a reserved one. */
static void start_hogs(void)
{
	cpu_set_t allowed, one;

	sched_getaffinity(0, sizeof(allowed), &allowed);
	for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
		pid_t pid = CPU_ISSET(cpu, &allowed) ? fork() : -1;

		if (pid > 0)
			hogs[num_hogs++] = pid;
		if (pid)
			continue;
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		CPU_ZERO(&one);
		CPU_SET(cpu, &one);
		sched_setaffinity(0, sizeof(one), &one);
		for (;;)
			continue;
	}
}

static void put_back(void)
{
	struct bytes now = { };

	stop_hogs();
	if (chip_try_read(rig.chip, &now) && !bytes_equal(&now, &saved_image))
		chip_write(rig.chip, &saved_image);
	if (chip_number(rig.chip, "fuse") != saved_fuse)
		chip_set(rig.chip, "fuse", saved_fuse);
	if (chip_number(rig.chip, "online") > saved_online)
		chip_set(rig.chip, "online", 0);
	bytes_free(&now);
}

/* The chip keeps its own contents, unless those would look the same from a dead bus. */
static void prepare_chip(void)
{
	size_t changes = 0;

	chip_read(rig.chip, &saved_image);
	chip_read(rig.chip, &rig.image);
	saved_fuse = chip_number(rig.chip, "fuse");
	saved_online = chip_number(rig.chip, "online");
	catch_stop_signals();
	chip_set(rig.chip, "online", 1);
	atexit(put_back);

	for (size_t i = 1; i < EDID_BLOCK; i++)
		changes += rig.image.data[i] != rig.image.data[i - 1];
	if (changes >= EDID_BLOCK / 4)
		return;
	for (size_t i = 0; i < rig.image.len; i++)
		rig.image.data[i] = i * 37 + i / 256 + 11;
	chip_write(rig.chip, &rig.image);
	if (saved_fuse >= 0)
		chip_set(rig.chip, "fuse", saved_fuse);
}

static void print_file(const char *what, const char *path)
{
	struct bytes text = { };

	if (!read_text_file(path, &text) && text.data[0] > '\n')
		printf("%-10s%.*s\n", what, (int)strcspn((char *)text.data, "\n"), text.data);
	bytes_free(&text);
}

static void print_system(void)
{
	char text[PATH_MAX], access[CHIP_TEXT];
	struct utsname kernel;

	uname(&kernel);
	printf("```\nSystem    ddc-eeprom " VERSION ", Linux %s on %s, %ld CPUs\n", kernel.release,
	       kernel.machine, sysconf(_SC_NPROCESSORS_ONLN));
	print_file("Board", "/proc/device-tree/model");
	print_file("Isolated", "/sys/devices/system/cpu/isolated");
	print_file("Governor", "/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor");
	snprintf(text, sizeof(text), "/sys/bus/i2c/devices/%s/name", basename(rig.bus.path));
	print_file("Host", text);
	printf("Chip      %s, a %s, on the front end %s", rig.chip->name, rig.chip->part,
	       rig.chip->front_end);
	if (chip_text(rig.chip, "watch", text) && chip_text(rig.chip, "pin_access", access))
		printf(", watch %s, pins by %s", text, access);
	putchar('\n');
}

void cmd_selftest(const struct options *o)
{
	bool works;

	rig.chip = choose_chip(o->device);
	bus_open(&rig.bus, o->bus);
	if (rig.bus.smbus_only)
		fail(EXIT_DEVICE, "%s can read only single bytes: use another host", rig.bus.path);
	prepare_chip();
	rig_check_wires(&rig);

	print_system();
	printf("\n%-22s %6s %8s %8s %10s\n", "", "made", "at once", "in five", "unnoticed");
	works = rig_try(&rig, "idle");
	start_hogs();
	works &= rig_try(&rig, "loaded");
	stop_hogs();
	if (!strcmp(rig.chip->front_end, "bsc"))
		rig_try_bsc(&rig);
	printf("\nThe host's clock was about %.0f kHz.\n", rig.khz);
	if (!rig_may_write(&rig))
		puts("No write was tried, as the chip is protected.");
	puts("```");

	if (stop_signal)
		fail(EXIT_IO, "interrupted: everything is put back");
	if (!works)
		fail(EXIT_FAULT, "this front end does NOT work on this board: report the above");
	puts("This front end works on this board. Please report the above.");
}
