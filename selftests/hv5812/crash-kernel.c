// SPDX-License-Identifier: GPL-2.0
/* Loads a crash kernel that only switches QEMU's arm64 machine off. */
#include <err.h>
#include <linux/kexec.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

int main(void)
{
	/* mov w0, #8; movk w0, #0x8400, lsl #16; hvc #0: PSCI's SYSTEM_OFF */
	static uint32_t code[] = { 0x52800100, 0x72b08000, 0xd4000002 };
	struct kexec_segment segment = { code, sizeof(code), .memsz = getpagesize() };
	FILE *map = fopen("/proc/iomem", "r");
	char line[200];

	while (map && !segment.mem && fgets(line, sizeof(line), map))
		if (strstr(line, "Crash kernel") && sscanf(line, "%p", (void **)&segment.mem) != 1)
			break;
	if (!segment.mem)
		errx(1, "boot with crashkernel=");
	if (syscall(SYS_kexec_load, segment.mem, 1, &segment, KEXEC_ON_CRASH))
		err(1, "kexec_load");
	return 0;
}
