# SPDX-License-Identifier: GPL-2.0
# Run from the top of the checkout, with O= for the output. KSRC= is a kernel
# source tree, for the kselftest harness; by default Debian's is fetched.
include tools/tools.mk

KSRC ?= $(eval KSRC := $(shell tools/vm/fetch source))$(KSRC)
HARNESS = $(KSRC)/tools/testing/selftests
T := $(O)/selftests
HEADERS := $(wildcard selftests/*/*.h selftests/*/*/*.h drivers/*/*.h drivers/*/*/*.h) $(TOOL_HEADERS)
BUILD = mkdir -p $(@D) && $(CC) -std=gnu11 -D_GNU_SOURCE -Wall $(CFLAGS) $(LDFLAGS) \
	-o $@ $(filter %.c,$^)
COPY = install -D $< $@
CHIP := selftests/eeprom/chip.c selftests/eeprom/part.c
WIRE := selftests/eeprom/wave.c selftests/eeprom/wires.c $(CHIP)
REPLAY := selftests/eeprom/replay.c selftests/eeprom/vcd.c

# What every guest has in its PATH
guest-tools: $(addprefix $(O)/bin/,ddc-eeprom tube replay hv5812-find-wiring hv5812-overlay \
	hv5812-clock hv5812-lib.sh hv5812-tree.sh wiring.awk check.awk display.dtsi hv5812.dtsi \
	hv5812-spi-parameters.dtsi hv5812-gpio-parameters.dtsi)

$(O)/bin/ddc-eeprom $(O)/bin/hv5812-clock: $(O)/bin/%: $(O)/%
	$(COPY)
$(O)/bin/%.dtsi: dts/overlays/%.dtsi
	$(COPY)
$(O)/bin/hv5812-%: tools/hv5812/hv5812-%
	$(COPY)
$(O)/bin/%.awk: tools/hv5812/%.awk
	$(COPY)
$(O)/bin/tube: selftests/hv5812/tube.c selftests/hv5812/face.c
	$(BUILD)

$(O)/bin/replay: $(REPLAY) $(WIRE) $(HEADERS)
	$(BUILD)

# The suites
SCRIPTS := $(wildcard $(addprefix selftests/,lib.sh guest.sh eeprom/*.sh hv5812/*.sh command/*.sh \
	stress/*.sh bench/*.sh hardware/*.sh))

board-tests: $(T)/eeprom/bus-rules
guest-tests: board-tests $(SCRIPTS:selftests/%=$(T)/%) $(T)/ktap_helpers.sh \
	$(addprefix $(T)/,eeprom/wire-rules eeprom/wire-speed eeprom/wire-harm stress/traffic \
	bench/sweep bench/edids bench/handler bench/spin bench/neighbour hv5812/crash-kernel) \
	$(T)/vga-1080p.txt $(T)/hdmi-1080p.txt $(T)/ddc-eeprom@.service $(T)/ddc-eeprom.service \
	$(T)/command/version-1.state $(T)/stress/overlay.dtbo

$(T)/%.sh: selftests/%.sh
	$(COPY)
$(T)/%.state: selftests/%.state
	$(COPY)
$(T)/%.dtbo: selftests/%.dtso
	mkdir -p $(@D) && dtc -q -@ -I dts -O dtb -o $@ $<
$(T)/%.txt: samples/%.txt
	$(COPY)
$(T)/%.service: tools/ddc-eeprom/%.service
	$(COPY)
$(T)/ktap_helpers.sh:
	install -D $(HARNESS)/kselftest/ktap_helpers.sh $@

$(T)/eeprom/bus-rules $(T)/stress/traffic: $(CHIP)
$(addprefix $(T)/,eeprom/wire-rules eeprom/wire-speed eeprom/wire-harm bench/sweep bench/edids \
	bench/handler): $(WIRE)
$(T)/eeprom/wire-speed $(T)/bench/sweep: selftests/eeprom/trial.c
$(T)/bench/edids: selftests/eeprom/edid-host.c
$(T)/%: selftests/%.c $(HEADERS)
	$(BUILD) -I $(HARNESS)

# Programs for the build machine. They take the drivers' pure files as they are.
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
FOLLOWER := $(addprefix drivers/eeprom/,chip/ddc-model.c gpio/ddc-wire.c gpio/ddc-filter.c \
	gpio/ddc-follow.c)
EXERCISE := $(FOLLOWER) selftests/host/reference.c selftests/host/exercise.c
READER := $(wildcard $(addprefix tools/ddc-eeprom/,reader/*.c edid.c util.c writer.c))

host-tests: CFLAGS += $(SANITIZE)
host-tests: board-programs $(O)/ddc-eeprom $(patsubst %,$(O)/%-test,model text pasted shift)
fuzzers: $(addprefix $(O)/,fuzz-model fuzz-wire fuzz-reader)

$(O)/model-test: $(EXERCISE) selftests/host/capture.c
$(O)/text-test: $(wildcard drivers/auxdisplay/text/*.c)
$(O)/fuzz-model $(O)/fuzz-wire: $(EXERCISE)
$(O)/pasted-test $(O)/fuzz-reader: $(READER)
$(O)/shift-test: $(O)/shift.inc
$(O)/shift.inc: drivers/auxdisplay/bus/hv5812-gpio.c
	mkdir -p $(@D) && $(EXTRACT) $< hv5812_gpio_shift >$@
$(O)/dtparam: selftests/dts/dtparam.c
	$(BUILD) -lfdt
$(O)/%-test: selftests/host/%-test.c $(HEADERS)
	$(BUILD) -I selftests/host -I $(O) -I $(HARNESS)
$(O)/fuzz-%: selftests/host/fuzz-%.c $(HEADERS)
	$(BUILD) -I selftests/host $(SANITIZE) -fsanitize=fuzzer

# The same hosts on the virtual board. AddressSanitizer cannot follow its coroutines.
BOARD := $(FOLLOWER) $(addprefix selftests/,board/cpu.c board/driver.c board/wires.c board/rig.c \
	board/bsc.c sim/i2c/bsc.c eeprom/wave.c eeprom/part.c) drivers/eeprom/bsc/ddc-bsc-block.c \
	$(HEADERS) $(O)/empty/.made
BOARD_PROGRAMS := $(addprefix $(O)/,board-test bsc-test board-bench bsc-bench board-replay)
TRIALS := $(addprefix selftests/eeprom/,trial.c edid-host.c)

board-programs: $(BOARD_PROGRAMS)

# board/kernel.h stands for the kernel's headers that these files include.
INCLUDED := $(addprefix drivers/eeprom/,gpio/ddc-lines.c gpio/ddc-poll.c gpio/ddc-watch.c)
$(O)/empty/.made: $(INCLUDED) $(HEADERS)
	sed -n 's/^#include <\(linux.*\)>/\1/p' $(INCLUDED) drivers/eeprom/[cg]*/*.h | \
		while read -r name; do [ -e selftests/host/$$name ] || install -D /dev/null $(@D)/$$name; done
	touch $@

$(O)/board-test: selftests/board/board-test.c $(TRIALS)
$(O)/board-bench: selftests/bench/boards.c $(TRIALS)
$(O)/bsc-test: selftests/board/bsc-test.c $(TRIALS)
$(O)/bsc-bench: selftests/bench/bsc.c $(TRIALS)
$(O)/board-replay: $(REPLAY)
$(BOARD_PROGRAMS): $(BOARD)
	$(BUILD) -fno-sanitize=address -flto -Wno-unused -I selftests/host -I $(O)/empty -I $(HARNESS) -lm

# Real drivers' handlers, cut from the kernel's source at each build.
BUSSES = $(KSRC)/drivers/i2c/busses
NEWEST = $(shell tools/vm/fetch newest)/source
R := $(O)/real
EXTRACT := selftests/controllers/extract
# $(call handlers,FILE,FUNCTION...[,HEADER...])
handlers = mkdir -p $(R) && \
	(set -e; for f in $(3) $(1); do $(EXTRACT) $$f; done; $(EXTRACT) $(1) $(2)) >$@.new && mv $@.new $@
DW_HANDLERS := i2c_dw_read_clear_intrbits_slave i2c_dw_isr_slave

$(R)/designware-6.12.inc:
	$(call handlers,$(BUSSES)/i2c-designware-slave.c,$(DW_HANDLERS),$(BUSSES)/i2c-designware-core.h)
$(R)/designware-newest.inc:
	$(call handlers,$(NEWEST)/drivers/i2c/busses/i2c-designware-slave.c,$(DW_HANDLERS), \
		$(NEWEST)/drivers/i2c/busses/i2c-designware-core.h \
		$(wildcard $(NEWEST)/include/linux/designware_i2c.h))
$(R)/imx.inc:
	$(call handlers,$(BUSSES)/i2c-imx.c,$(addprefix i2c_imx_,clear_irq slave_event \
		slave_finish_op slave_handle slave_timeout isr))
$(R)/aspeed.inc:
	$(call handlers,$(BUSSES)/i2c-aspeed.c,aspeed_i2c_slave_irq aspeed_i2c_bus_irq)
$(R)/rcar.inc:
	$(call handlers,$(BUSSES)/i2c-rcar.c,rcar_i2c_slave_irq)
$(R)/stm32f7.inc:
	$(call handlers,$(BUSSES)/i2c-stm32f7.c,$(addprefix stm32f7_i2c_,set_bits clr_bits \
		disable_irq is_addr_match slave_start slave_addr slave_isr_event))

REAL_FLAGS = -I selftests/host -I $(R) -I $(HARNESS) -Wno-unused $(SANITIZE)
$(R)/designware-newest.o: selftests/controllers/designware.c $(R)/designware-newest.inc $(HEADERS)
	$(BUILD) -c -DNEWEST $(REAL_FLAGS)
$(O)/controllers-test: $(wildcard selftests/controllers/*.c) selftests/sim/i2c/designware.c \
	selftests/host/reference.c \
	$(addprefix drivers/eeprom/,chip/ddc-model.c core/ddc-event.c rp1/ddc-designware.c) \
	$(addprefix $(R)/,designware-6.12.inc imx.inc aspeed.inc rcar.inc stm32f7.inc) \
	$(R)/designware-newest.o $(HEADERS)
	$(BUILD) $(R)/designware-newest.o $(REAL_FLAGS)

.PHONY: board-programs guest-tools board-tests guest-tests host-tests fuzzers
