/* SPDX-License-Identifier: GPL-2.0 */
#ifndef UTIL_H
#define UTIL_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdnoreturn.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define ARRAY_SIZE(a) (sizeof(a) / sizeof(*(a)))
#define PRINTF_LIKE(text, values) __attribute__((format(printf, text, values)))

/* As in the man page. */
enum exit_code {
	EXIT_IO = 1, EXIT_USAGE, EXIT_DEVICE, EXIT_INPUT, EXIT_VERIFY, EXIT_STATE, EXIT_FAULT
};

struct bytes {
	uint8_t *data;
	size_t len;
	size_t room;
};

void bytes_reserve(struct bytes *b, size_t more);
void bytes_add(struct bytes *b, const void *data, size_t len);
void bytes_add_byte(struct bytes *b, uint8_t byte);
void PRINTF_LIKE(2, 3) bytes_printf(struct bytes *b, const char *format, ...);
void bytes_pad(struct bytes *b, size_t len, uint8_t byte);
bool bytes_equal(const struct bytes *a, const struct bytes *b);
void bytes_free(struct bytes *b);

int read_all(int fd, struct bytes *b, size_t limit);
int write_all(int fd, const void *data, size_t len);
int read_text_file(const char *path, struct bytes *text);
int replace_file(const char *path, const struct bytes *file);
void store_file(const char *path, const struct bytes *file);
void print_escaped(FILE *out, const char *text, bool json);

long long now_us(void);
long long wall_us(void);

/* After catch_stop_signals(), such a signal sets this, and ends any sleep or poll(). */
extern _Atomic bool stop_signal;
void catch_stop_signals(void);

static inline bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

/* Returns -1 for anything else. */
static inline int hex_digit(int c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 0x20;
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

void PRINTF_LIKE(1, 2) say(const char *format, ...);
noreturn void PRINTF_LIKE(2, 3) fail(enum exit_code code, const char *format, ...);

#endif
