// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "front-end.h"

static const struct front_end {
	const char *name, *overlay;
	const char *parameters;		/* that its overlay takes, between commas */
} front_ends[] = {
	{ "gpio", GPIO_OVERLAY,
	  ",part,image,hpd,vclk,wp,mwp,writable,scl,sda,watch,no_stretch,device,reserve_cpu," },
	{ "rp1", RP1_OVERLAY, ",part,image,hpd,vclk,wp,mwp,writable," },
	{ "bsc", BSC_OVERLAY, ",part,image,hpd," },
};

static void switch_to(struct overlay *overlay, const char *name)
{
	const struct front_end *to = front_ends;

	while (strcmp(to->name, name))
		if (++to == front_ends + ARRAY_SIZE(front_ends))
			fail(EXIT_USAGE, "--via takes gpio, rp1 or bsc, not '%s'", name);
	if (overlay_is(overlay, to->overlay))
		return;
	if (strstr(overlay->name, "24lc41"))
		overlay_replace(overlay, "part", NULL);
	snprintf(overlay->name, sizeof(overlay->name), "%s", to->overlay);

	for (size_t i = overlay->count; i--;) {
		char key[CONFIG_LINE_MAX + 3];
		int len;

		if (i >= overlay->count)
			continue;
		len = strcspn(overlay->parameters[i], "=");
		snprintf(key, sizeof(key), ",%.*s,", len, overlay->parameters[i]);
		if (strstr(to->parameters, key))
			continue;
		key[len + 1] = 0;
		overlay_replace(overlay, key + 1, NULL);
	}
}

/* Returns why a Pi 5's I2C block could not take this overlay's place, or NULL. */
const char *why_not_rp1(const struct overlay *overlay, size_t size)
{
	if (size > BLOCK_SIZE_MAX)
		return "serves 256 bytes at most";
	if (wiring_pin(overlay, "scl") != DEFAULT_SCL || wiring_pin(overlay, "sda") != DEFAULT_SDA)
		return "is on GPIO 22 and 23";
	return NULL;
}

static bool moves_pin(const struct overlay *overlay, const char *key, const char *option)
{
	return option && strtol(option, NULL, 10) != wiring_pin(overlay, key);
}

/* Returns why the block that @overlay names cannot do what is asked, or NULL. */
static const char *why_not_block(const struct overlay *overlay, const struct options *o,
				 size_t size)
{
	if (size > BLOCK_SIZE_MAX)
		return "serves 256 bytes at most";
	if (moves_pin(overlay, "scl", o->scl) || moves_pin(overlay, "sda", o->sda))
		return "cannot use other pins";
	return o->watch ? "needs no --watch" : NULL;
}

/*
 * Hardware comes first, but an overlay that setup has @found stays if it can. Returns why a
 * Pi 5's block would not do, or NULL.
 */
const char *choose_front_end(struct overlay *overlay, bool found, const struct options *o,
			     size_t size)
{
	bool pi5 = pi_has_rp1(overlay->pi);
	const char *why;

	if (o->via)
		switch_to(overlay, o->via);
	else if (!found)
		switch_to(overlay, pi5 ? "rp1" : "gpio");

	if (overlay_is(overlay, RP1_OVERLAY) && !pi5)
		fail(EXIT_USAGE, "only a Pi 5 has RP1: use --via gpio or --via bsc");
	if (overlay_is(overlay, BSC_OVERLAY) && pi5)
		fail(EXIT_USAGE, "a Pi 5 has no BSC slave: use --via rp1 or --via gpio");
	if (wiring_is_on_gpios(overlay))
		return NULL;

	why = why_not_block(overlay, o, size);
	if (why && (o->via || !overlay_is(overlay, RP1_OVERLAY)))
		fail(size > BLOCK_SIZE_MAX ? EXIT_INPUT : EXIT_USAGE,
		     "nothing changed: %s %s. Use --via gpio", overlay->name, why);
	if (why)
		switch_to(overlay, "gpio");
	return why;
}

/* Returns the user's own "isolcpus=LIST" from cmdline.txt, or NULL. */
const char *own_isolcpus(const struct config *config)
{
	static char found[64];
	struct bytes text = { };

	*found = 0;
	if (!read_text_file(config_cmdline(config), &text))
		for (char *rest = (char *)text.data, *word; (word = strsep(&rest, " \t\r\n"));)
			if (starts_with(word, "isolcpus="))
				snprintf(found, sizeof(found), "%s", word);
	bytes_free(&text);
	return *found ? found : NULL;
}

/* The firmware takes these words for false. */
bool reserves_cpu(const struct overlay *overlay)
{
	static const char * const no[] = { "off", "0", "no", "n", "false" };
	const char *value = overlay_get(overlay, "reserve_cpu");

	for (size_t i = 0; value && i < ARRAY_SIZE(no); i++)
		if (!strcmp(value, no[i]))
			return false;
	return value;
}

void choose_watch(struct overlay *overlay, const struct config *config, const char *option)
{
	bool one_core = pi_has_one_core(overlay->pi);

	if (option && strcmp(option, "always") && strcmp(option, "auto") && strcmp(option, "never"))
		fail(EXIT_USAGE, "--watch takes always, auto or never, not '%s'", option);
	if (!option && !overlay_get(overlay, "watch") && one_core)
		option = "auto";
	if (option)
		overlay_replace(overlay, "watch", option);

	/* The user's own reserve_cpu=off stays. */
	if (!wiring_watches_always(overlay) || one_core || own_isolcpus(config)) {
		if (reserves_cpu(overlay))
			overlay_replace(overlay, "reserve_cpu", NULL);
	} else if (!overlay_get(overlay, "reserve_cpu")) {
		overlay_set(overlay, "reserve_cpu", "");
	}
}

void explain_gpio(const struct overlay *overlay, const struct config *config, const char *why)
{
	if (why)
		printf("This uses GPIOs, because the Pi 5's I2C block %s.\n", why);
	if (pi_has_rp1(overlay->pi))
		puts("On a Pi 5's GPIOs a host may clock at 50 kHz at most. Many use 100 kHz.");

	if (pi_has_one_core(overlay->pi))
		puts("With one core, a host above 25 kHz must ask twice. --via bsc needs no core.");
	else if (reserves_cpu(overlay))
		puts("CPU 3 is reserved to watch the bus (isolcpus=3): it runs at full load, and\n"
		     "your programs have three cores. --watch auto or never gives it back.");
	else if (wiring_watches_always(overlay) && own_isolcpus(config))
		printf("Your %s in cmdline.txt stays. The watcher runs on CPU 3, and is best off\n"
		       "if that list has it.\n", own_isolcpus(config));
	else
		puts("No core is reserved, so a host above 25 kHz may have to ask twice.");
}
