#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The kernels that are only compiled against, and the drivers inside a kernel tree.
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"

test_drivers_compile_without_a_warning_for() { # each
	kernel=$("$top/tools/vm/fetch" "$1")
	rm -rf "$top/build/kernel/${kernel##*/}-strict"
	# The newest kernel is prepared but not built, so it has no list of symbols.
	out=$(VARIANT=strict "$top/tools/vm/build" "$1" W=1 KCFLAGS=-Werror KBUILD_MODPOST_WARN=1)
	lacks "$(cat "$out/log")" '\.[ch]:[0-9]+.*warning'
	is "$(find "$out" -name '*.ko' | wc -l)" 6
}

test_kconfig_entries_work_in_a_kernel_tree() {
	need flex:flex bison:bison
	need_compiler arm64
	mkdir drivers
	ln -s "$top/drivers" drivers/ddc-vfd
	printf 'source "%s"\n' Kconfig drivers/ddc-vfd/Kconfig >Kconfig.ours
	printf 'CONFIG_%s=y\n' SYSFS GPIOLIB HIGH_RES_TIMERS NEW_LEDS LEDS_CLASS I2C \
		DDC_EEPROM_GPIO DDC_EEPROM_SLAVE HV5812_GPIO HV5812_SPI >wanted
	make -s -C "$("$top/tools/vm/fetch" source)" O="$PWD" ARCH=arm64 \
		CROSS_COMPILE=aarch64-linux-gnu- KBUILD_KCONFIG=Kconfig.ours \
		KCONFIG_ALLCONFIG="$PWD/wanted" allnoconfig
	# Without I2C_SLAVE and SPI, the other two must not be on offer.
	is "$(grep -E '^CONFIG_(DDC|HV5812)' .config | xargs)" \
		'CONFIG_DDC_EEPROM=y CONFIG_DDC_EEPROM_GPIO=y CONFIG_HV5812=y CONFIG_HV5812_GPIO=y'
}

run_tests armhf newest
