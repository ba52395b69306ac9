// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>

#include "overlay.h"

/* Each returns what follows the equals sign, or NULL for another kind of line. */
const char *overlay_line(const struct config_line *line)
{
	return config_value(line, "dtoverlay") ?: config_value(line, "device_tree_overlay");
}

const char *parameter_line(const struct config_line *line)
{
	return config_value(line, "dtparam") ?: config_value(line, "device_tree_param");
}

static void add_parameters(struct overlay *overlay, const char *list)
{
	for (size_t len; *list && overlay->count < OVERLAY_PARAMETERS; list += len) {
		list += strspn(list, ",: \t");
		len = strcspn(list, ",");
		if (len)
			snprintf(overlay->parameters[overlay->count++], CONFIG_LINE_MAX + 1, "%.*s",
				 (int)len, list);
	}
}

static void read_line(struct overlay *overlay, const char *value)
{
	int len = strcspn(value, ",: \t");

	snprintf(overlay->name, sizeof(overlay->name), "%.*s", len, value);
	add_parameters(overlay, value + len);
}

/*
 * Reads the overlay on line @index, and the dtparam lines that follow it.
 * Returns the index of the next overlay's line, at which its scope ends.
 */
size_t overlay_read(struct overlay *overlay, const struct config *config, size_t index)
{
	size_t hidden_by = config->lines[index].hidden_by;

	overlay->pi = config->pi;
	overlay->count = 0;
	read_line(overlay, overlay_line(&config->lines[index]));
	while (++index < config->count) {
		const struct config_line *line = &config->lines[index];

		if (line->hidden_by != hidden_by)
			continue;
		if (overlay_line(line))
			break;
		if (parameter_line(line))
			add_parameters(overlay, parameter_line(line));
	}
	return index;
}

static bool has_key(const char *parameter, const char *key)
{
	return starts_with(parameter, key) && strcspn(parameter, "=") == strlen(key);
}

/* Returns the last value given: an empty one for a bare key, and NULL for none. */
const char *overlay_get(const struct overlay *overlay, const char *key)
{
	for (size_t i = overlay->count; i--;) {
		const char *rest = overlay->parameters[i] + strlen(key);

		if (has_key(overlay->parameters[i], key))
			return rest + !!*rest;
	}
	return NULL;
}

/* The parameter keeps its place. A @value of NULL removes it, and an empty one leaves it bare. */
void overlay_set(struct overlay *overlay, const char *key, const char *value)
{
	size_t kept = 0;

	for (size_t i = 0; i <= overlay->count; i++) {
		if (i < overlay->count && !has_key(overlay->parameters[i], key)) {
			memmove(overlay->parameters[kept++], overlay->parameters[i],
				CONFIG_LINE_MAX + 1);
		} else if (value) {
			if (kept == OVERLAY_PARAMETERS)
				fail(EXIT_INPUT, "%s has too many parameters", overlay->name);
			snprintf(overlay->parameters[kept++], CONFIG_LINE_MAX + 1, "%s%s%s", key,
				 *value ? "=" : "", value);
			value = NULL;
		}
	}
	overlay->count = kept;
}

/* As overlay_set(), but it says what it replaces. */
void overlay_replace(struct overlay *overlay, const char *key, const char *value)
{
	const char *old = overlay_get(overlay, key);

	if (old && !value)
		printf("%s%s%s is removed.\n", key, *old ? "=" : "", old);
	else if (old && strcmp(old, value))
		printf("%s=%s replaces %s=%s.\n", key, value, key, old);
	overlay_set(overlay, key, value);
}

bool overlay_equals(const struct overlay *a, const struct overlay *b)
{
	for (size_t i = 0; i < a->count && i < b->count; i++)
		if (strcmp(a->parameters[i], b->parameters[i]))
			return false;
	return overlay_is(a, b->name) && a->count == b->count;
}

/* What the first line has no room for goes on dtparam lines. */
void overlay_print(struct bytes *out, const struct overlay *overlay)
{
	size_t start = out->len;

	bytes_printf(out, "dtoverlay=%s", overlay->name);
	for (size_t i = 0; i < overlay->count; i++) {
		const char *parameter = overlay->parameters[i];

		if (out->len - start + 1 + strlen(parameter) <= CONFIG_LINE_MAX) {
			bytes_printf(out, ",%s", parameter);
		} else {
			start = out->len + 1;
			bytes_printf(out, "\ndtparam=%s", parameter);
		}
	}
	bytes_printf(out, "\n");
}

static bool matches(const char *parameter, const char * const *patterns)
{
	for (; *patterns; patterns++)
		if (!fnmatch(*patterns, parameter, 0))
			return true;
	return false;
}

/* Overlays have no rule for this, so it goes by the names that the Pi's and ours use. */
static bool parameter_names_pin(const char *parameter, long pin)
{
	static const char * const pins[] = {
		"*pin*=*", "*gpio*=*", "*scl=*", "*sda=*", "*irq=*", "*interrupt=*", "*reset=*",
		"extpullup=*", "hpd=*", "vclk=*", "wp=*", "mwp=*", "strobe=*", "blank=*",
		"clock=*", "data=*", "vpp=*", "filament=*", NULL
	};
	static const char * const others[] = {
		"*_us=*", "*_ms=*", "*_pull=*", "*_func=*", "*active*=*", "*ping*=*", NULL
	};
	char pair[2][32];

	/* As in pins_22_23 and gpios_22_25 */
	snprintf(pair[0], sizeof(*pair), "*s_%ld_[0-9]*", pin);
	snprintf(pair[1], sizeof(*pair), "*s_[0-9]*_%ld", pin);
	if (matches(parameter, (const char *[]) { pair[0], pair[1], NULL }))
		return true;
	if (!matches(parameter, pins) || matches(parameter, others))
		return false;
	parameter = strchr(parameter, '=') + 1;
	return isdigit((unsigned char)*parameter) && strtol(parameter, NULL, 0) == pin;
}

/* As in gpio=4,17-22=op */
static bool list_has_pin(const char *list, long pin)
{
	for (char *end; isdigit((unsigned char)*list); list = end + (*end == ',')) {
		long first = strtol(list, &end, 10), last = first;

		if (*end == '-')
			last = strtol(end + 1, &end, 10);
		if (first <= pin && pin <= last)
			return true;
	}
	return false;
}

bool line_names_pin(const struct config_line *line, long pin)
{
	struct overlay overlay = { };

	if (config_value(line, "gpio"))
		return list_has_pin(config_value(line, "gpio"), pin);
	if (starts_with(line->text, "[gpio"))
		return list_has_pin(line->text + strlen("[gpio"), pin);
	if (overlay_line(line))
		read_line(&overlay, overlay_line(line));
	else if (parameter_line(line))
		add_parameters(&overlay, parameter_line(line));
	for (size_t i = 0; i < overlay.count; i++)
		if (parameter_names_pin(overlay.parameters[i], pin))
			return true;
	return false;
}
