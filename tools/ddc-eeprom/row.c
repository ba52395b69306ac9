// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <string.h>

#include "row.h"

#define FULL_ROW	16
/* The most bytes that the text beside a full row can look like. */
#define TEXT_COLUMN	6

static bool in_word(char c)
{
	return isalnum((unsigned char)c) || c == '_';
}

/* The next word of the line; an empty one at its end. */
static struct word next_word(const char *at)
{
	struct word word = { };

	while (*at != '\n' && !in_word(*at))
		at++;
	word.text = at;
	while (in_word(at[word.len]))
		word.len++;
	return word;
}

static const char *end_of(struct word word)
{
	return word.text + word.len;
}

bool word_value(struct word word, unsigned int radix, uint64_t *value)
{
	*value = 0;
	for (size_t i = 0; i < word.len; i++) {
		if ((unsigned int)hex_digit(word.text[i]) >= radix)
			return false;
		*value = *value * radix + hex_digit(word.text[i]);
	}
	return word.len;
}

static bool is_unread(struct word word)
{
	return (word.len == 2 || word.len == 4) && !strncmp(word.text, "XXXX", word.len);
}

static bool is_hex(struct word word)
{
	uint64_t value;

	return word_value(word, 16, &value);
}

/* od prints octal unless told otherwise: three digits for a byte, six for two. */
static bool is_octal(struct word word)
{
	uint64_t value;

	return word_value(word, 8, &value) &&
	       ((word.len == 3 && value <= 0xff) || (word.len == 6 && value <= 0xffff));
}

static bool is_label(struct word word)
{
	const char *after = end_of(word);

	return (*after == ':' && !in_word(after[1])) || *after == ']' ||
	       (after[strspn(after, " ")] == '|' && word.len <= 4 && after[1] != ' ' &&
		after[2] == ' ');
}

static bool is_data(struct word word)
{
	if (word.len == 3 || word.len == 6)
		return is_octal(word);
	return is_unread(word) || (is_hex(word) && (word.len % 2 == 0 || word.len > 32));
}

static void add_word(struct row *row, struct word word)
{
	uint64_t value;

	if (is_unread(word)) {
		row->unread = true;
		bytes_pad(&row->bytes, row->bytes.len + word.len / 2, 0xff);
	} else if (is_octal(word)) {
		word_value(word, 8, &value);
		if (word.len == 6)
			bytes_add_byte(&row->bytes, value >> 8);
		bytes_add_byte(&row->bytes, value);
	} else {
		for (size_t i = 0; i + 1 < word.len; i += 2)
			bytes_add_byte(&row->bytes,
				       hex_digit(word.text[i]) << 4 | hex_digit(word.text[i + 1]));
	}
}

static size_t word_size(struct word word)
{
	return is_octal(word) ? word.len / 3 : word.len / 2;
}

/* Returns the size of the run that begins at @first, and its end in *@end. */
static size_t measure_run(struct word first, const char **end)
{
	size_t size = word_size(first), at_gap = 0;
	const char *end_at_gap = NULL;
	struct word word = first;

	for (;;) {
		struct word next = next_word(end_of(word));
		size_t gap = next.text - end_of(word);

		if (next.len != first.len || !is_data(next) || strspn(end_of(word), " ,;:-") < gap)
			break;
		/* Beyond a wide gap may be the text column, or more data. */
		if (size == FULL_ROW || (gap > 2 && size < FULL_ROW)) {
			at_gap = size;
			end_at_gap = gap > 1 && *end_of(word) == ' ' ? end_of(word) : NULL;
		}
		size += word_size(next);
		word = next;
	}
	*end = end_of(word);
	if (end_at_gap && size - at_gap <= TEXT_COLUMN) {
		*end = end_at_gap;
		return at_gap;
	}
	return size;
}

static void describe_prefix(struct row *row, const char *line, const char *start)
{
	row->bare = true;
	for (struct word word = next_word(line); word.text < start;
	     word = next_word(end_of(word))) {
		row->bare &= !row->label.len && is_hex(word);
		row->label = is_hex(word) ? word : (struct word) { };
		row->colon = *end_of(word) == ':';
		for (size_t i = 0; !row->label.len && i < word.len; i++)
			row->prefix = row->prefix * 31 + word.text[i];
	}
}

static void take_run(struct row *row, const char *line, struct word word, const char *end)
{
	struct word first = word;

	describe_prefix(row, line, word.text);
	row->style = word.len > 16 || (word.len == 16 && end == end_of(word)) ? STYLE_UNBROKEN :
										word.len;
	row->word_size = row->style ? word_size(word) : 1;
	row->text_follows = end[strspn(end, " ,;\\\"'>)}]")] != '\n';
	row->unfinished = *end == ',' || end[strspn(end, " ")] == '\\';
	for (; word.text < end; word = next_word(end_of(word)))
		add_word(row, word);

	if (!row->style || row->unfinished || row->bytes.len <= FULL_ROW)
		return;
	if (row->bytes.len == FULL_ROW + row->word_size && !row->label.len &&
	    first.text[first.len - 1] == '0' && *end_of(first) != ',') {
		/* An offset with nothing to set it apart. */
		row->label = first;
		row->bytes.len = FULL_ROW;
		memmove(row->bytes.data, row->bytes.data + row->word_size, FULL_ROW);
	} else if (row->bytes.len <= FULL_ROW + TEXT_COLUMN &&
		   (row->text_follows || row->label.len)) {
		row->bytes.len = FULL_ROW;
	}
}

/* The first full run of plain numbers, or else the longest. Returns its end. */
static const char *find_run(struct row *row, const char *line)
{
	const char *end, *best_end = NULL;
	struct word word, best = { };
	size_t most = 0;

	for (word = next_word(line); word.len && most < FULL_ROW; word = next_word(end)) {
		size_t size = 0;

		end = end_of(word);
		if (is_data(word) && !is_label(word))
			size = measure_run(word, &end);
		/* A short last row is no longer than its offset. */
		if (size > most || (size && best.text == line && best_end == end_of(best) &&
				    best.len <= 8 && word.text == next_word(best_end).text)) {
			most = size;
			best = word;
			best_end = end;
		}
	}
	if (most)
		take_run(row, line, best, best_end);
	return best_end;
}

/* Source code and .inf files: every 0xNN or \xNN outside comments. Returns the line's end. */
static const char *find_literals(struct row_scanner *scanner, struct row *row, const char *line)
{
	const char *at = line;
	bool type_flag = false;

	for (; *at != '\n'; at++) {
		struct word word = in_word(*at) ? next_word(at) : (struct word) { at, 1 };
		size_t skip = at > line && at[-1] == '\\' ? 1 : 2;
		uint64_t value;

		if (scanner->in_comment) {
			scanner->in_comment = strncmp(at, "*/", 2);
			at += !scanner->in_comment;
			continue;
		}
		if (!strncmp(at, "//", 2) || *at == '#' ||
		    (*at == ';' && (at == line || at[-1] == ' ')))
			break;
		scanner->in_comment = !strncmp(at, "/*", 2);
		/* In an .inf file, a value's name is followed by its type. */
		type_flag |= !strncmp(at, "\",", 2);
		if (!in_word(*at))
			continue;

		at = end_of(word) - 1;
		if (!type_flag && word.len > skip && word.len <= skip + 2 && at[1] != ':' &&
		    !strncasecmp(word.text, &"0x"[2 - skip], skip) &&
		    word_value((struct word) { word.text + skip, word.len - skip }, 16, &value)) {
			bytes_add_byte(&row->bytes, value);
			row->unfinished |= at[1] == ',';
		} else if (!row->bytes.len) {
			row->prefix = row->prefix * 31 + *word.text + 1;
		}
		type_flag = false;
	}
	row->style = STYLE_0X;
	row->word_size = 1;
	row->bare = !row->prefix;
	return strchr(at, '\n');
}

/*
 * Returns false at the end of the text. Every line gives at least one row; an
 * empty row is bare if the line has no words, comments apart.
 */
bool next_row(struct row_scanner *scanner, struct row *row)
{
	struct bytes buffer = row->bytes;
	const char *line = scanner->at, *end;
	struct row run;

	if (!*line)
		return false;
	buffer.len = 0;
	*row = (struct row) { .bytes = buffer };

	end = find_run(row, line);
	if (row->bytes.len >= FULL_ROW / 2 && !(scanner->in_comment && row->bytes.len < FULL_ROW)) {
		/* A line can hold several long rows, as XML and JSON do. */
		scanner->at = row->bytes.len > 4 * FULL_ROW ? end : strchr(end, '\n');
		scanner->at += *scanner->at == '\n';
		scanner->in_comment = false;
		return true;
	}

	/* Too short to be sure of: it stands only if the line has no literals. */
	run = *row;
	*row = (struct row) { };
	scanner->at = find_literals(scanner, row, line) + 1;
	if (row->bytes.len || (row->bare && run.bytes.len)) {
		bytes_free(&run.bytes);
	} else if (run.bytes.len) {
		*row = run;
	} else {
		row->bytes = run.bytes;
		describe_prefix(&run, line, scanner->at - 1);
		row->label = run.bare ? run.label : (struct word) { };
	}
	return true;
}
