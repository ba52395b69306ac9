# SPDX-License-Identifier: GPL-2.0
# The programs, into $(O): for this machine, for the guest and for the tests.
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wmissing-prototypes
TOOL_SOURCES := $(wildcard tools/ddc-eeprom/*.c tools/ddc-eeprom/*/*.c)
TOOL_HEADERS := $(wildcard tools/ddc-eeprom/*.h tools/ddc-eeprom/*/*.h)

$(O)/ddc-eeprom: $(TOOL_SOURCES) $(TOOL_HEADERS) VERSION
	@mkdir -p $(@D)
	$(CC) -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(file <VERSION)"' $(WARNINGS) \
		$(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(TOOL_SOURCES)

$(O)/hv5812-clock: tools/hv5812/hv5812-clock.c
	@mkdir -p $(@D)
	$(CC) -std=gnu11 $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $<
