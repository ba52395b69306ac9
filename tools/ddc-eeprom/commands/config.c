// SPDX-License-Identifier: GPL-2.0
/* config: the reader and editor of config.txt, for the project's shell scripts */
#include <stdlib.h>

#include "../pi/section.h"
#include "commands.h"

/* One line for each overlay: its index, whether it applies, its name, and any owner. */
static void list(const struct config *config)
{
	static struct overlay overlay;

	for (size_t i = 0; i < config->count; i++) {
		if (!overlay_line(&config->lines[i]))
			continue;
		overlay_read(&overlay, config, i);
		if (*overlay.name)
			printf("%zu %s %s %s\n", i,
			       config->lines[i].hidden_by ? "hidden" : "active", overlay.name,
			       section_owner(config, i) ?: "-");
	}
}

/* With @index, the overlay takes the place of that line, which is set aside. */
static void set(struct config *config, const char *owner, const char *name, const char *index)
{
	size_t after = index ? strtoul(index, NULL, 10) : config->count;
	static struct overlay overlay;
	struct section section;

	if (strlen(owner) > CONFIG_LINE_MAX / 2 || strlen(name) > CONFIG_LINE_MAX / 2 ||
	    strpbrk(owner, "'\n") || strpbrk(name, "\n ,:"))
		fail(EXIT_USAGE, "'%s' or '%s' is too long, or is no name", owner, name);
	if (index && (after >= config->count || !overlay_line(&config->lines[after])))
		fail(EXIT_USAGE, "%s is not an index that 'config list' prints", index);

	section_find(&section, config, owner, "");
	if (index)
		section_set_aside(&section, after);
	snprintf(overlay.name, sizeof(overlay.name), "%s", name);
	section_put(&section, &overlay, after);
	config_save(config, name);
}

static void unset(struct config *config, const char *owner)
{
	struct section section;

	section_find(&section, config, owner, "");
	section_remove(&section);
	config_save(config, NULL);
}

void cmd_config(const struct options *o)
{
	const char *action = o->words[0] ?: "";
	static struct config config;
	static struct pi pi;
	size_t count = 0;

	while (o->words[count])
		count++;
	pi_find(&pi, o->root);
	if (!pi.boot)
		fail(EXIT_DEVICE, "there is no config.txt under /boot: is this a Raspberry Pi?");
	pi_lock(&pi);
	config_read(&config, &pi);

	if (!strcmp(action, "overlays") && count == 1)
		printf("%s%s\n", pi.root, config_overlay_prefix(&config));
	else if (!strcmp(action, "list") && count == 1)
		list(&config);
	else if (!strcmp(action, "set") && (count == 3 || count == 4))
		set(&config, o->words[1], o->words[2], o->words[3]);
	else if (!strcmp(action, "unset") && count == 2)
		unset(&config, o->words[1]);
	else
		fail(EXIT_USAGE, "config takes overlays, list, set or unset: see the man page");
}
