// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "config.h"

#define MOST_LINES 100000

/* A filter replaces the last one of its kind, and adds to those of other kinds. */
static const struct {
	const char *start;
	int kind;
} filter_kinds[] = {
	{ "[pi", 1 }, { "[cm", 1 }, { "[board-type", 1 }, { "[0x", 2 }, { "[none]", 3 },
	{ "[tryboot]", 4 },
};

struct filters {
	bool any;
	size_t failed[5];	/* for each kind, as hidden_by */
};

static size_t first_failed(const struct filters *filters)
{
	for (size_t kind = 0; kind < ARRAY_SIZE(filters->failed); kind++)
		if (filters->failed[kind])
			return filters->failed[kind];
	return 0;
}

/* The filter is the line that was added last. */
static void apply_filter(const struct config *config, struct filters *filters)
{
	const char *text = config->lines[config->count - 1].text;
	char filter[CONFIG_LINE_MAX + 2];
	int kind = 0;

	snprintf(filter, sizeof(filter), "%.*s]", (int)strcspn(text, "]"), text);
	if (!strcasecmp(filter, "[all]")) {
		*filters = (struct filters) { };
		return;
	}
	for (size_t i = 0; i < ARRAY_SIZE(filter_kinds); i++)
		if (!strncasecmp(filter, filter_kinds[i].start, strlen(filter_kinds[i].start)))
			kind = filter_kinds[i].kind;
	filters->any = true;
	filters->failed[kind] = pi_passes_filter(config->pi, filter) ? 0 : config->count;
}

static void *grow(void *array, size_t count, size_t size)
{
	/* The room doubles at each power of two. */
	if (!(count & (count - 1)))
		array = reallocarray(array, 2 * count + 1, size);
	if (!array)
		fail(EXIT_IO, "out of memory");
	memset((char *)array + count * size, 0, size);
	return array;
}

static void split_lines(struct config_file *file)
{
	const uint8_t *at = file->original.data, *end = at + file->original.len;
	const uint8_t *newline;

	/* The last line has no end, and is often empty. */
	do {
		const uint8_t *next;

		newline = memchr(at, '\n', end - at);
		next = newline ? newline + 1 : end;
		file->lines = grow(file->lines, file->count, sizeof(*file->lines));
		bytes_add(&file->lines[file->count++], at, next - at);
		at = next;
	} while (newline);
}

/* Returns NULL if there is no such file, which the firmware does not mind. */
static struct config_file *load_file(struct config *config, const char *name)
{
	const char *path = pi_path(config->pi, "%s/%s", config->pi->boot, name);
	struct config_file *file = config->files;

	for (; file < config->files + config->num_files; file++)
		if (!strcmp(file->name, name))
			return file;
	if (access(path, F_OK))
		return NULL;
	if (config->num_files++ == CONFIG_FILES)
		fail(EXIT_INPUT, "config.txt includes more than %d files", CONFIG_FILES - 1);
	if (read_text_file(path, &file->original))
		fail(EXIT_IO, "cannot read %s: %s", path, strerror(errno));
	file->original.len--;
	snprintf(file->name, sizeof(file->name), "%s", name);
	split_lines(file);
	return file;
}

static struct config_line *add_line(struct config *config, struct config_file *file, size_t index)
{
	const char *text = (const char *)file->lines[index].data;
	size_t len = file->lines[index].len;
	struct config_line *line;

	if (config->count == MOST_LINES)
		fail(EXIT_INPUT, "config.txt has more than %d lines", MOST_LINES);
	config->lines = grow(config->lines, config->count, sizeof(*line));
	line = &config->lines[config->count++];
	line->file = file;
	line->number = index + 1;

	while (len && strchr("\r\n\t ", text[len - 1]))
		len--;
	line->length = len;
	if (len > CONFIG_LINE_MAX)
		len = CONFIG_LINE_MAX;
	for (; len && (*text == ' ' || *text == '\t'); len--)
		text++;
	memcpy(line->text, text, len);
	return line;
}

/* A file that only other boards include is read too, so that its lines can be named. */
static void read_file(struct config *config, const char *name, struct filters *filters,
		      size_t hidden_by)
{
	struct config_file *file = load_file(config, name);

	if (!file || file->open)
		return;
	file->open = true;
	for (size_t i = 0; i < file->count; i++) {
		struct config_line *line = add_line(config, file, i);
		const char *included = config_value(line, "include");

		line->conditional = filters->any;
		line->hidden_by = hidden_by ?: first_failed(filters);
		if (*line->text == '[' && !hidden_by)
			apply_filter(config, filters);
		else if (included && *included)
			read_file(config, included + strspn(included, "/"), filters,
				  line->hidden_by);
	}
	file->open = false;
}

/* A machine without config.txt gives no lines. */
void config_read(struct config *config, const struct pi *pi)
{
	struct filters filters = { };

	config->pi = pi;
	if (pi->boot)
		read_file(config, "config.txt", &filters, 0);
}

/* Returns NULL unless the line sets @key. The firmware takes a space for the equals sign. */
const char *config_value(const struct config_line *line, const char *key)
{
	const char *rest = line->text + strlen(key);

	if (!starts_with(line->text, key) || !*rest || !strchr("= \t", *rest))
		return NULL;
	return rest + 1 + strspn(rest + 1, " \t");
}

/* For messages. The text is good until the next call. */
const char *config_place(const struct config_line *line)
{
	static char place[2 * CONFIG_LINE_MAX + 64];

	snprintf(place, sizeof(place), "'%s' (%s, line %zu)", line->text, line->file->name,
		 line->number);
	return place;
}

/* A power cut can leave those, and nobody knows how much of such a file the firmware reads. */
const struct config_file *config_file_with_nul(const struct config *config)
{
	for (size_t i = 0; i < config->num_files; i++)
		if (memchr(config->files[i].original.data, 0, config->files[i].original.len))
			return &config->files[i];
	return NULL;
}

static const char *last_value(const struct config *config, const char *key, const char *value)
{
	for (size_t i = 0; i < config->count; i++)
		if (!config->lines[i].hidden_by && config_value(&config->lines[i], key))
			value = config_value(&config->lines[i], key);
	return value;
}

/* What the firmware puts before an overlay's name, from the root of the Pi's file system. */
const char *config_overlay_prefix(const struct config *config)
{
	const char *overlays = last_value(config, "overlay_prefix", "overlays/");
	const char *os = *overlays == '/' ? "" : last_value(config, "os_prefix", "");
	static char own[PATH_MAX / 4], shared[PATH_MAX / 4];
	const struct pi *pi = config->pi;

	overlays += strspn(overlays, "/");
	snprintf(own, sizeof(own), "%s/%s%s", pi->boot, os + strspn(os, "/"), overlays);
	snprintf(shared, sizeof(shared), "%s/%s", pi->boot, overlays);

	/* The firmware looks for a README to tell whether the system has overlays of its own. */
	if (pi_has(pi_path(pi, "%sREADME", own)))
		return own;
	if (pi_has(pi_path(pi, "%s", own)) && !pi_has(pi_path(pi, "%s*", shared)))
		return own;
	return shared;
}

/* The path of cmdline.txt, which is good until the next call of pi_path(). */
const char *config_cmdline(const struct config *config)
{
	const char *name = last_value(config, "cmdline", "cmdline.txt");
	const char *os = *name == '/' ? "" : last_value(config, "os_prefix", "");

	return pi_path(config->pi, "%s/%s%s", config->pi->boot, os, name);
}

bool config_has_overlay(const struct config *config, const char *name)
{
	const char *prefix = config_overlay_prefix(config);

	return !access(pi_path(config->pi, "%s%s.dtbo", prefix, name), F_OK);
}
