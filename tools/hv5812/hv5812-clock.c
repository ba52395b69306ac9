// SPDX-License-Identifier: GPL-2.0
/* Shows the time on an HV5812's display. It keeps no file open, so it outlasts a rebind. */
#include <ctype.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define TEXT		256
#define MAX_BRIGHTNESS	16
/* Another program's text, or a rebound display's first, gives way after this many seconds. */
#define RENEW_S		10

static const char usage[] =
	"Usage: hv5812-clock [--12|--24] [--no-blink] [--no-cycle] [--brightness N]\n"
	"           [--night FROM-TO] [--night-brightness N] [--dark FROM-TO] [FORMAT]\n"
	"Show the time on an HV5812's display until stopped. FORMAT is as for date(1).\n"
	"The display is dim during --night, such as 22-6:30, and off during --dark.\n"
	"Every ten minutes, Nixies run through all their numerals, unless --no-cycle.\n"
	"Set LINEDISP to the display's sysfs directory if there are several.\n";

/* In minutes of the day. Equal ends mean never. */
struct hours {
	int from, to;
};

static struct {
	const char *hour, *format;
	bool blink, cycle;
	int day_brightness, night_brightness;
	struct hours night, dark;
} options = { "%H", NULL, true, true, -1, 3, { }, { } };

static char *display;
static sigset_t stop_signals;
static bool stopped;

static void refuse(const char *option, const char *takes)
{
	if (takes)
		fprintf(stderr, "hv5812-clock: %s takes %s\n", option, takes);
	else
		fputs(usage, stderr);
	exit(2);
}

static int parse_brightness(const char *option, const char *text)
{
	char *end = NULL;
	long value = text ? strtol(text, &end, 10) : -1;

	if (end == text || *end || value < 0 || value > MAX_BRIGHTNESS)
		refuse(option, "a number from 0 to 16");
	return value;
}

/* H or H:MM, which @last must follow */
static int parse_time(const char *option, char **text, char last)
{
	const char *start = *text;
	long hour = strtol(start, text, 10), minute = 0;

	if (**text == ':')
		minute = strtol(*text + 1, text, 10);
	if (*text == start || *(*text)++ != last || hour < 0 || hour > 24 || minute < 0 ||
	    minute > 59)
		refuse(option, "hours such as 22-6:30");
	return hour % 24 * 60 + minute;
}

static struct hours parse_hours(const char *option, char *text)
{
	int from;

	text = text ?: "";
	from = parse_time(option, &text, '-');
	return (struct hours) { from, parse_time(option, &text, 0) };
}

/* A format may begin with dashes too. */
static bool is_option(const char *word)
{
	return *word == '-' && (isalpha(word[1]) || (word[1] == '-' && isalnum(word[2])));
}

static void parse_options(char **words)
{
	for (const char *word; (word = *words++);) {
		if (!strcmp(word, "--12"))
			options.hour = "%l";
		else if (!strcmp(word, "--24"))
			options.hour = "%H";
		else if (!strcmp(word, "--no-blink"))
			options.blink = false;
		else if (!strcmp(word, "--no-cycle"))
			options.cycle = false;
		else if (!strcmp(word, "--brightness"))
			options.day_brightness = parse_brightness(word, *words++);
		else if (!strcmp(word, "--night-brightness"))
			options.night_brightness = parse_brightness(word, *words++);
		else if (!strcmp(word, "--night"))
			options.night = parse_hours(word, *words++);
		else if (!strcmp(word, "--dark"))
			options.dark = parse_hours(word, *words++);
		else if (!strcmp(word, "-h") || !strcmp(word, "--help"))
			exit(fputs(usage, stdout) < 0);
		else if (options.format || is_option(word))
			refuse(word, NULL);
		else
			options.format = word + (*word == '+');
	}
}

static int open_file(const char *name, int flags)
{
	char path[4 * TEXT];

	snprintf(path, sizeof(path), "%s/%s", display, name);
	return open(path, flags);
}

/* Returns the file's first line, which is empty while the display is gone. */
static const char *get(const char *name)
{
	static char text[TEXT];
	int fd = open_file(name, O_RDONLY);
	ssize_t len = read(fd, text, sizeof(text) - 1);

	close(fd);
	text[len > 0 ? len : 0] = 0;
	text[strcspn(text, "\n")] = 0;
	return text;
}

static void put(const char *name, const char *text)
{
	int fd = open_file(name, O_WRONLY | O_TRUNC);

	dprintf(fd, "%s\n", text);
	close(fd);
}

static void set_brightness(int brightness)
{
	char text[16];

	snprintf(text, sizeof(text), "%d", brightness);
	put("brightness", text);
}

/* It is an LED's directory, since those are the files that the group video may write. */
static void find_display(void)
{
	glob_t found;
	int fd;

	display = getenv("LINEDISP");
	if ((!display || !*display) && !glob("/sys/class/leds/*/layout", 0, NULL, &found)) {
		display = found.gl_pathv[0];
		*strrchr(display, '/') = 0;
	}
	fd = display && *display ? open_file("message", O_WRONLY) : -1;
	if (fd < 0) {
		fprintf(stderr, "hv5812-clock: no display to write to: %s\n",
			"is its overlay loaded, and are you in the group video?");
		exit(1);
	}
	close(fd);
}

/* Copies @from without the characters of @without, and with a space for each of @blanks. */
static void filter(char *to, const char *from, const char *without, const char *blanks)
{
	for (; *from; from++)
		if (!strchr(without, *from))
			*to++ = strchr(blanks, *from) ? ' ' : *from;
	*to = 0;
}

/* With wired colons, the time is padded to the whole display, to stand still while they blink. */
static void choose_format(char *format)
{
	static const char * const plain[] = { "%M", "-%M", "%M%S", "%M%S", "-%M-%S" };
	static const char * const pointed[] = { ".%M", ".%M", ".%M.%S", ".%M.%S", "-%M-%S" };
	int digits = atoi(get("num_chars")), size = digits < 8 ? digits - 4 : 4;
	bool has_points = strchr(get("layout"), '.');
	char shape[TEXT], before[TEXT], after[TEXT], *at;
	bool seconds;

	filter(shape, get("layout"), ".", "");
	seconds = strstr(shape, "88:88:88");
	at = strstr(shape, seconds ? "88:88:88" : "88:88");
	if (!at) {
		sprintf(format, "%s%s", options.hour,
			size < 0 ? "" : (has_points ? pointed : plain)[size]);
		return;
	}
	filter(after, at + (seconds ? 8 : 5), ":", "8");
	*at = 0;
	filter(before, shape, ":", "8");
	sprintf(format, "%s%s:%%M%s%s", before, options.hour, seconds ? ":%S" : "", after);
}

/* Sets the formats for even and odd seconds. A display that is too short takes turns. */
static void choose_formats(char formats[2][3 * TEXT])
{
	if (options.format)
		snprintf(formats[0], sizeof(formats[0]), "%s", options.format);
	else
		choose_format(formats[0]);
	memcpy(formats[1], formats[0], sizeof(formats[1]));
	if (options.format)
		return;
	if (!strstr(formats[0], "%M"))
		sprintf(formats[1], "%%M");
	else if (options.blink && (strchr(formats[0], ':') || !strstr(formats[0], "%S")))
		filter(formats[1], formats[0], ".:", "-");
}

/* Only a display of numerals has no map of segments. */
static bool is_nixie(void)
{
	char pattern[4 * TEXT];
	glob_t maps;
	bool none;

	snprintf(pattern, sizeof(pattern), "%s/map_seg*", display);
	none = glob(pattern, 0, NULL, &maps);
	globfree(&maps);
	return none;
}

static void sleep_ns(long ns)
{
	stopped |= sigtimedwait(&stop_signals, NULL, &(struct timespec) { .tv_nsec = ns }) > 0;
}

/* A cathode that is seldom lit gets a coat from the others, and in time stops glowing. */
static void cycle_cathodes(void)
{
	char text[TEXT] = { };

	for (char numeral = '0'; numeral <= '9' && !stopped; numeral++) {
		memset(text, numeral, atoi(get("num_chars")) % TEXT);
		put("message", text);
		sleep_ns(300000000);
	}
}

/* Writes out date(1)'s %N, %q and %:z, which strftime() lacks. Returns whether there was a %N. */
static bool expand(char *to, const char *from, const struct tm *now, long ns)
{
	long zone = labs(now->tm_gmtoff) / 60;
	bool has_fraction = false;
	char digits[24];

	sprintf(digits, "%09ld", ns);
	while (*from) {
		if (!strncmp(from, "%N", 2)) {
			to = stpcpy(to, digits);
			from += 2;
			has_fraction = true;
		} else if (*from == '%' && isdigit(from[1]) && from[2] == 'N') {
			to += sprintf(to, "%.*s", from[1] - '0', digits);
			from += 3;
			has_fraction = true;
		} else if (!strncmp(from, "%q", 2)) {
			to += sprintf(to, "%d", now->tm_mon / 3 + 1);
			from += 2;
		} else if (!strncmp(from, "%:z", 3)) {
			to += sprintf(to, "%c%02ld:%02ld", now->tm_gmtoff < 0 ? '-' : '+',
				      zone / 60, zone % 60);
			from += 3;
		} else if (!strncmp(from, "%%", 2)) {
			to = stpcpy(to, "%%");
			from += 2;
		} else {
			*to++ = *from++;
		}
	}
	*to = 0;
	return has_fraction;
}

static bool is_within(struct hours hours, const struct tm *now)
{
	int day = 24 * 60, minute = now->tm_hour * 60 + now->tm_min;

	return (minute - hours.from + day) % day < (hours.to - hours.from + day) % day;
}

/* Without --brightness, the day's is the user's to change, and is what the night began with. */
static void follow_hours(const struct tm *now, bool renew)
{
	static int level = -1, day = MAX_BRIGHTNESS;
	int wanted = options.day_brightness, found = atoi(get("brightness"));

	/* A clock that was killed at night has left its brightness behind. */
	if (level < 0 && found && found != options.night_brightness)
		day = found;
	if (now && is_within(options.dark, now))
		wanted = 0;
	else if (now && is_within(options.night, now))
		wanted = day < options.night_brightness ? day : options.night_brightness;

	if (wanted != level || (renew && wanted >= 0))
		set_brightness(wanted < 0 ? day : wanted);
	level = wanted;
}

int main(int argc, char **argv)
{
	char formats[2][3 * TEXT], text[TEXT], shown[TEXT] = "";
	int tens = -1;

	parse_options(argv + !!argc);
	find_display();
	choose_formats(formats);
	options.cycle &= is_nixie();
	sigaddset(&stop_signals, SIGHUP);
	sigaddset(&stop_signals, SIGINT);
	sigaddset(&stop_signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &stop_signals, NULL);

	while (!stopped) {
		struct timespec exact;
		const struct tm *now;
		/* Two characters become nine at most. */
		char format[5 * sizeof(*formats)];
		long step_ns = 1000000000;
		bool renew;

		clock_gettime(CLOCK_REALTIME, &exact);
		now = localtime(&exact.tv_sec);
		renew = now->tm_sec % RENEW_S == 0 || !*get("message");
		follow_hours(now, renew);
		if (options.cycle && tens >= 0 && tens != now->tm_min / 10) {
			tens = -1;
			*shown = 0;
			cycle_cathodes();
			continue;
		}
		tens = now->tm_min / 10;
		if (expand(format, formats[now->tm_sec % 2], now, exact.tv_nsec))
			step_ns /= 10;
		text[strftime(text, sizeof(text), format, now)] = 0;
		if (renew || strcmp(text, shown))
			put("message", memcpy(shown, text, sizeof(shown)));
		sleep_ns(step_ns - 1 - exact.tv_nsec % step_ns);
	}
	put("message", "");
	follow_hours(NULL, false);
	return 0;
}
