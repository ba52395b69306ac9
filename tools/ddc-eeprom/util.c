// SPDX-License-Identifier: GPL-2.0
/* Growing buffers, clocks, signals and messages. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "util.h"

void bytes_reserve(struct bytes *b, size_t more)
{
	if (b->data && b->room - b->len >= more)
		return;
	b->room = 2 * b->len + more + 64;
	b->data = realloc(b->data, b->room);
	if (!b->data)
		fail(EXIT_IO, "out of memory");
}

void bytes_add(struct bytes *b, const void *data, size_t len)
{
	bytes_reserve(b, len);
	if (len)
		memcpy(b->data + b->len, data, len);
	b->len += len;
}

void bytes_add_byte(struct bytes *b, uint8_t byte)
{
	if (b->len == b->room)
		bytes_reserve(b, 1);
	b->data[b->len++] = byte;
}

/* A NUL follows the text, and is not counted. */
void bytes_printf(struct bytes *b, const char *format, ...)
{
	va_list args;
	char *text;
	int len;

	va_start(args, format);
	len = vasprintf(&text, format, args);
	va_end(args);
	if (len < 0)
		fail(EXIT_IO, "out of memory");
	bytes_add(b, text, len + 1);
	b->len--;
	free(text);
}

/* Lengthens @b to @len. */
void bytes_pad(struct bytes *b, size_t len, uint8_t byte)
{
	while (b->len < len)
		bytes_add_byte(b, byte);
}

bool bytes_equal(const struct bytes *a, const struct bytes *b)
{
	return a->len == b->len && (!a->len || !memcmp(a->data, b->data, a->len));
}

void bytes_free(struct bytes *b)
{
	free(b->data);
	*b = (struct bytes) { };
}

/* Text from an EDID is whatever a host wrote, so only printable ASCII passes as it is. */
void print_escaped(FILE *out, const char *text, bool json)
{
	for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
		if (*c < ' ' || *c > '~')
			fprintf(out, json ? "\\u%04x" : "\\x%02x", *c);
		else if (*c == '\\' || (json && *c == '"'))
			fprintf(out, "\\%c", *c);
		else
			fputc(*c, out);
	}
}

static long long clock_us(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

long long now_us(void)
{
	return clock_us(CLOCK_MONOTONIC);
}

long long wall_us(void)
{
	return clock_us(CLOCK_REALTIME);
}

_Atomic bool stop_signal;

static void note_signal(int number)
{
	stop_signal = number;
}

void catch_stop_signals(void)
{
	static const int numbers[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM };

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		signal(numbers[i], note_signal);
}

static void vsay(const char *format, va_list args)
{
	fflush(stdout);
	fputs("ddc-eeprom: ", stderr);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
}

void say(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsay(format, args);
	va_end(args);
}

void fail(enum exit_code code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsay(format, args);
	va_end(args);
	exit(code);
}
