# SPDX-License-Identifier: GPL-2.0
KDIR ?= /lib/modules/$(shell uname -r)/build
O := build

all: modules

include tools/tools.mk

modules:
	@test -e $(KDIR)/Makefile || tools/package/check-headers
	@test -e $(KDIR)/Makefile || { echo "No kernel headers in $(KDIR): install them, or set KDIR." \
		"To try the drivers under QEMU, run 'make demo'." >&2; exit 1; }
	@tools/link-sources build/modules Kbuild drivers
	$(MAKE) -C $(KDIR) M=$(CURDIR)/build/modules modules

tools: $(O)/ddc-eeprom $(O)/hv5812-clock

OVERLAYS := $(patsubst dts/overlays/%-overlay.dts,build/overlays/%.dtbo, \
	$(wildcard dts/overlays/*-overlay.dts))
overlays: $(OVERLAYS)

build/overlays/%.dtbo: dts/overlays/%-overlay.dts $(wildcard dts/overlays/*.dtsi)
	@command -v dtc >/dev/null || { echo "No dtc: install device-tree-compiler." >&2; exit 1; }
	@mkdir -p $(@D)
	dtc -@ -q -I dts -O dtb -o $@ $<

install:
	@tools/package/prepare
	@$(MAKE) --no-print-directory tools overlays
	@tools/package/install

uninstall:
	@tools/package/install --remove

deb:
	@tools/package/deb $(ARCH)

demo:
	@tools/vm/demo $(if $(EDID),"$$EDID")

test:
	@selftests/run $(SUITES)

selftests:
	$(MAKE) -f selftests/Makefile O=build/board board-tests

hardware-test: tools selftests
	@tools/link-sources build/meter selftests/hardware
	$(MAKE) -C $(KDIR) M=$(CURDIR)/build/meter/selftests/hardware modules
	@$(if $(filter 0,$(shell id -u)),,sudo) env PATH="$(CURDIR)/build:$$PATH:/usr/sbin" \
		selftests/hardware/report.sh build/board/selftests/eeprom/bus-rules \
		build/meter/selftests/hardware/ddc-meter.ko

lint:
	@tools/lint

docs:
	sphinx-build -q -W -E Documentation build/manual

bench:
	@selftests/bench/run

clean:
	rm -rf build

help:
	@echo 'make            modules for the running kernel (or KDIR=), in build/modules'
	@echo 'make tools      build/ddc-eeprom and build/hv5812-clock'
	@echo 'make overlays   the Raspberry Pi overlays, in build/overlays'
	@echo 'make install    modules through DKMS, overlays, tools and what they need (DESTDIR= stages)'
	@echo 'make uninstall  remove them'
	@echo 'make deb        Debian packages, in build/deb (ARCH=arm64 cross-builds)'
	@echo 'make demo       try it all under QEMU (EDID=FILE for your own)'
	@echo 'make test       host tests, and guest tests under QEMU (SUITES= picks some)'
	@echo 'make selftests  the bus tests for a real board, in build/board/selftests'
	@echo 'make hardware-test  test and measure a real board, over two jumpers'
	@echo 'make lint       checkpatch, sparse, shellcheck, bindings and the manual'
	@echo 'make docs       the manual as HTML, in build/manual'
	@echo 'make bench      speed and memory beside the kernel'\''s own drivers'
	@echo 'make clean'

.PHONY: all modules tools overlays install uninstall deb demo test selftests lint docs bench \
	hardware-test clean help
