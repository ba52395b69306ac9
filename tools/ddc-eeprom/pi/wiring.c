// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "wiring.h"

static const char * const pin_keys[] = {
	"scl", "sda", "hpd", "vclk", "wp", "mwp", "mcu_scl", "mcu_sda",
};

/* Where each GPIO is on the 40-pin header */
static const uint8_t header_pins[] = {
	27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33,
	8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13,
};

/* Returns the GPIO that the overlay uses for @key, or -1. */
long wiring_pin(const struct overlay *overlay, const char *key)
{
	const char *value = overlay_get(overlay, key);

	/* The firmware takes a parameter without a value as 1. */
	if (value)
		return *value ? strtol(value, NULL, 0) : 1;
	if (!strcmp(key, "scl") || !strcmp(key, "sda")) {
		long sda = DEFAULT_SDA;

		if (overlay_is(overlay, BSC_OVERLAY))
			sda = pi_is_bcm2711(overlay->pi) ? 10 : 18;
		return sda + !strcmp(key, "scl");
	}
	if (starts_with(key, "mcu_") && strstr(overlay->name, "24lc41"))
		return strcmp(key, "mcu_scl") ? 20 : 21;
	return -1;
}

bool wiring_is_on_gpios(const struct overlay *overlay)
{
	return !strstr(overlay->name, "-pi5") && !overlay_is(overlay, BSC_OVERLAY);
}

bool wiring_watches_always(const struct overlay *overlay)
{
	const char *watch = overlay_get(overlay, "watch");

	return wiring_is_on_gpios(overlay) && (!watch || !strcmp(watch, "always"));
}

/* What a PiKVM does with that GPIO, if this is one. */
static const char *pikvm_use(const struct pi *pi, long pin)
{
	static const char * const uses[] = {
		[22] = "disk light", [23] = "power button", [24] = "power light",
		[27] = "reset button",
	};

	if (pin < 0 || pin >= (long)ARRAY_SIZE(uses) || !pi_has(pi_path(pi, "/etc/kvmd")))
		return NULL;
	return uses[pin];
}

/* Returns why these pins cannot work, or NULL. */
const char *wiring_fault(const struct overlay *overlay)
{
	static char text[160];

	for (size_t i = 0; i < ARRAY_SIZE(pin_keys); i++) {
		const char *key = pin_keys[i], *value = overlay_get(overlay, key);
		long pin = wiring_pin(overlay, key);

		if (value && !*value) {
			snprintf(text, sizeof(text), "a bare '%s' means GPIO 1, the HAT's ID pin",
				 key);
			return text;
		}
		/* A pin that the user has named gets only a warning. */
		if (!value && pikvm_use(overlay->pi, pin)) {
			snprintf(text, sizeof(text),
				 "on a PiKVM, GPIO %ld is the attached PC's %s: choose others with --scl and --sda",
				 pin, pikvm_use(overlay->pi, pin));
			return text;
		}
		for (size_t other = 0; other < i && pin >= 0; other++) {
			if (pin != wiring_pin(overlay, pin_keys[other]))
				continue;
			snprintf(text, sizeof(text), "%s and %s are both GPIO %ld", pin_keys[other],
				 key, pin);
			return text;
		}
	}
	return NULL;
}

/* SPI0, and with it every tube's overlay, has the pins of a Pi 4's BSC without naming them. */
static bool line_takes_pin(const struct config_line *line, long pin)
{
	const char *overlay = overlay_line(line) ?: "";
	const char *spi = strstr(parameter_line(line) ?: "", "spi");

	if (pin != 10 && pin != 11)
		return line_names_pin(line, pin);
	return line_names_pin(line, pin) || starts_with(overlay, "hv5812") ||
	       starts_with(overlay, "spi0") || (spi && !starts_with(spi, "spi=off"));
}

/* Calls @warn for each pin that a line takes, but for the overlay's own, @from to @to. */
void wiring_warn(const struct overlay *overlay, const struct config *config, size_t from, size_t to,
		 void (*warn)(const char *text))
{
	for (size_t k = 0; k < ARRAY_SIZE(pin_keys); k++) {
		long pin = wiring_pin(overlay, pin_keys[k]);
		char text[400];

		if (pikvm_use(config->pi, pin)) {
			snprintf(text, sizeof(text), "GPIO %ld, for %s, is a PiKVM's %s", pin,
				 pin_keys[k], pikvm_use(config->pi, pin));
			warn(text);
		}
		for (size_t i = 0; pin >= 0 && i < config->count; i++) {
			const struct config_line *line = &config->lines[i];
			bool own = i == from || (i > from && i < to && parameter_line(line));

			if (line->hidden_by || own || !line_takes_pin(line, pin))
				continue;
			snprintf(text, sizeof(text), "GPIO %ld, for %s, is also taken by %s", pin,
				 pin_keys[k], config_place(line));
			warn(text);
		}
	}
}

static void print_pin(const struct overlay *overlay, const char *key)
{
	long pin = wiring_pin(overlay, key);
	char header[8] = "";

	if (pin >= 0 && pin < (long)ARRAY_SIZE(header_pins))
		snprintf(header, sizeof(header), "(%u)", header_pins[pin]);
	printf("  GPIO %-2ld %4s ------ ", pin, header);
}

void wiring_print(const struct overlay *overlay, bool hdmi)
{
	printf("\nDDC's 5 V would destroy the Pi's pins: use a bidirectional level shifter.\n\n"
	       "  Pi (header pin)      shifter      %s\n", hdmi ? "HDMI" : "VGA");
	printf("  3.3 V    (1) ------ LV     HV --- %2d  +5 V, from the source\n", hdmi ? 18 : 9);
	print_pin(overlay, "scl");
	printf("LV1   HV1 --- 15  SCL\n");
	print_pin(overlay, "sda");
	printf("LV2   HV2 --- %2d  SDA\n", hdmi ? 16 : 12);
	if (!hdmi && overlay_get(overlay, "vclk")) {
		print_pin(overlay, "vclk");
		printf("LV3   HV3 --- 14  VSYNC\n");
	}
	printf("  GND     (14) ------ GND   GND --- %2d  GND\n", hdmi ? 17 : 5);
	if (hdmi && overlay_get(overlay, "hpd")) {
		print_pin(overlay, "hpd");
		printf("gate, 1 kohm - 19  hot-plug\n\n"
		       "The gate is a 74AHCT1G125 on the source's +5 V, so that a source which is\n"
		       "off gets no current from the Pi.\n");
	}
}

/* In bytes. @part is a value of the parameter, or NULL for the default. */
size_t part_size(const char *part)
{
	if (part && !strcmp(part, "eddc"))
		return 32768;
	if (part && strstr(part, "-mcu"))
		return 512;
	return 128;
}
