// SPDX-License-Identifier: GPL-2.0
/* doctor: the facts for a bug report, in the order in which one fault hides the next */
#include <sys/utsname.h>

#include "../doctor/doctor.h"
#include "commands.h"

void cmd_doctor(const struct options *o)
{
	static struct chip *chips;
	static struct pi pi;
	size_t count = find_chips(&chips);
	struct utsname kernel;

	uname(&kernel);
	pi_find(&pi, o->root);
	fact("System", "ddc-eeprom " VERSION ", Linux %s on %s, %s", kernel.release, kernel.machine,
	     *pi.model ? pi.model : "no device tree");
	check_modules(&pi, kernel.release);
	check_config(&pi, count);
	if (!count)
		fault("Reboot, if config.txt has changed. If not, see 'dmesg | grep ddc'.",
		      "there is no emulated EEPROM");
	if (o->device)
		check_chip(choose_chip(o->device), &pi);
	for (size_t i = 0; i < count && !o->device; i++)
		check_chip(&chips[i], &pi);
	conclude();
}
