// SPDX-License-Identifier: GPL-2.0
/*
 * traffic events COUNT   random slave events, first with the chip protected, then a proper read
 * traffic swap COUNT     host reads while root swaps images: each must be of one image
 * traffic write COUNT    host writes while root patches other bytes: none may be lost
 * traffic blind          reads and writes for ever, whatever becomes of the chip
 */
#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "../eeprom/chip.h"

/* Every byte that is sent has its top bit set, so any other in the array must be the old one. */
static void random_events(int count)
{
	int fd = open("/sys/kernel/debug/sim/events", O_WRONLY);
	uint8_t events[1000][3], got[MAX_ARRAY];

	for (int done = 0; done < count; done += 1000) {
		chip_set("read_only", done < count / 2);
		if (done == count / 2 && (!chip_holds(image) || !chip_get("writes_blocked")))
			errx(1, "the protected array changed, or no event arrived");
		for (int i = 0; i < 1000; i++) {
			events[i][0] = rand() % 4 ? 0x50 : 0x51;
			events[i][1] = rand() % 5;
			events[i][2] = rand() | 0x80;
		}
		if (write(fd, events, sizeof(events)) < 0)
			err(1, "events");
	}
	if (host_read(0, got, part.size) || !chip_holds(got) || !chip_get("writes"))
		errx(1, "the next read failed, or nothing was stored");
	/* The same goes for every word address. */
	for (int i = 0; i < part.size; i++)
		if (got[i] != image[i] && !(i & got[i] & 0x80))
			errx(1, "byte %#x was never sent", i);
}

/* Starts root's side, which writes @len bytes of one value after another. */
static void start_root(int len)
{
	uint8_t data[MAX_ARRAY] = { };

	chip_put("eeprom", data, len);
	if (fork())
		return;
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	for (uint8_t value = 0;; value++) {
		chip_put("eeprom", memset(data, value, len), len);
		usleep(200);
	}
}

static void read_during_swaps(int count)
{
	uint8_t got[128], last = 0;
	int images = 0;

	start_root(part.size);
	for (int i = 0; i < count; i++) {
		if (host_read(0, got, sizeof(got)))
			continue;
		if (memcmp(got, got + 1, sizeof(got) - 1))
			errx(1, "a read was torn");
		images += got[0] != last;
		last = got[0];
	}
	if (images < 2)
		errx(1, "the image hardly changed");
}

static void write_during_patches(int count)
{
	int acknowledged = 0;

	start_root(0x40);
	for (int i = 0; i < count; i++) {
		uint8_t byte = i, got;

		if (host_write(0x50, &byte, 1) || host_read(0x50, &got, 1))
			continue;
		if (got != byte)
			errx(1, "an acknowledged write was lost");
		acknowledged++;
	}
	if (acknowledged < count / 2)
		errx(1, "most writes were refused");
}

int main(int argc, char **argv)
{
	uint8_t data[16] = { };

	while (argc == 2 && !strcmp(argv[1], "blind")) {
		host_read(rand() % 512, data, sizeof(data));
		host_write(rand() % 512, data, rand() % sizeof(data));
		usleep(500);
	}
	if (argc != 3)
		errx(2, "usage: traffic events|swap|write COUNT, or traffic blind");

	chip_reset();
	if (!strcmp(argv[1], "events"))
		random_events(atoi(argv[2]));
	else if (!strcmp(argv[1], "swap"))
		read_during_swaps(atoi(argv[2]));
	else
		write_during_patches(atoi(argv[2]));
	return 0;
}
