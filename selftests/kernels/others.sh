#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The kernels that are only compiled against, and the drivers inside a kernel tree.
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"

# compile KERNEL: without linking, which neither of these can do. Sets $kernel and $objects.
compile() {
	kernel=$("$top/tools/vm/fetch" "$1")
	rm -rf "$top/build/kernel/${kernel##*/}-strict"
	# kbuild warns if pahole was installed after the kernel was configured. Nothing here uses it.
	out=$(VARIANT=strict "$top/tools/vm/build" "$1" W=1 KCFLAGS=-Werror \
		PAHOLE_VERSION=0 CONFIG_PAHOLE_VERSION=0 \
		drivers/eeprom/ddc-eeprom.o drivers/eeprom/ddc-eeprom-slave.o \
		drivers/eeprom/ddc-eeprom-rp1.o drivers/eeprom/ddc-eeprom-gpio.o \
		drivers/eeprom/ddc-eeprom-bsc.o drivers/auxdisplay/hv5812.o \
		drivers/auxdisplay/hv5812-spi.o drivers/auxdisplay/hv5812-gpio.o)
	lacks "$(cat "$out/log")" warning
	objects=$(find "$out" -name '*.o')
	has "$objects" ddc-slave.o
}

test_drivers_compile_without_a_warning_for_the_newest_kernel() {
	compile newest
}

# A 64-bit division compiles, and then calls a helper that the kernel lacks.
test_drivers_compile_for_32_bit_arm_and_need_no_missing_symbol() {
	compile armhf
	echo "$objects" | xargs -d '\n' arm-linux-gnueabihf-nm -uj |
		grep -vE 'ddc|hv5812|^__this_module$|:$|^$' | sort -u >needed
	has "$(cat needed)" '^kfree$'
	is "$(cut -f2 "$kernel/build/Module.symvers" | sort -u | comm -13 - needed)" ''
}

test_kconfig_entries_work_in_a_kernel_tree() {
	need flex:flex bison:bison
	need_compiler arm64
	mkdir drivers
	ln -s "$top/drivers" drivers/ddc-vfd
	source=$("$top/tools/vm/fetch" source)
	echo 'source "drivers/ddc-vfd/Kconfig"' | cat "$source/Kconfig" - >Kconfig.ours
	printf 'CONFIG_%s=y\n' SYSFS GPIOLIB HIGH_RES_TIMERS NEW_LEDS LEDS_CLASS I2C \
		DDC_EEPROM_GPIO DDC_EEPROM_SLAVE HV5812_GPIO HV5812_SPI >wanted
	make -s -C "$source" O="$PWD" ARCH=arm64 \
		CROSS_COMPILE=aarch64-linux-gnu- KBUILD_KCONFIG=Kconfig.ours \
		KCONFIG_ALLCONFIG="$PWD/wanted" allnoconfig
	# Without I2C_SLAVE and SPI, the other two must not be on offer.
	is "$(grep -E '^CONFIG_(DDC|HV5812)' .config | xargs)" \
		'CONFIG_DDC_EEPROM=y CONFIG_DDC_EEPROM_GPIO=y CONFIG_HV5812=y CONFIG_HV5812_GPIO=y'
}

run_tests
