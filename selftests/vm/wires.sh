#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# What only the build machine can see: sigrok reading --vcd, and a guest's last moments.
# shellcheck disable=SC2016
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"
need sigrok-cli:sigrok-cli

# decode SAMPLE-NS ARG...
decode() {
	sample_ns=$1
	shift
	sigrok-cli -I "vcd:downsample=$sample_ns:compress=2000" -i wires.vcd "$@"
}

test_sigrok_reads_the_edid_from_the_wires() {
	sample vga
	vm --icount --eeprom 24lcs21a:gpio --copy vga.bin --vcd wires.vcd -- \
		sh -c 'cat vga.bin >$CHIP/eeprom && i2ctransfer -y $BUS w1@0x50 0 r128'
	decode 100 -P i2c:scl=SCL:sda=SDA -B i2c=data-read | cmp - vga.bin
	has "$(decode 100 -P i2c:scl=SCL:sda=SDA,edid -A edid)" 'Checksum: [0-9]+ \(OK\)'
}

test_sigrok_reads_the_words_sent_to_the_hv5812() { # each
	vm --icount --hv5812 "leds40:$1" --vcd wires.vcd -- \
		sh -c 'echo 8000000001 >$HV5812/outputs && echo 123456789a >$HV5812/outputs'
	is "$(decode 10 -P spi:clk=CLK:mosi=DIN:cs=STROBE:wordsize=40 -A spi=mosi-data |
		cut -d' ' -f2 | xargs)" '00 8000000001 123456789A'
}

# last_outputs TRANSPORT EDIT COMMAND: light the tube and end the guest. A write returns in the
# icons' unlit slot, so the end is put off to the middle of a digit's.
last_outputs() {
	vm --icount --log console --copy "$top/build/guest/selftests/hv5812/crash-kernel" -- \
		sh -ec ". /usr/local/lib/boards.sh
		vfd_on $1; dt_enable \$VFD/display; $2
		echo 8.8.8.8.8.8.8.8. >\$LINEDISP/message; sleep 0.002; $3" 2>said || :
	sed -n 's/.*sim: last outputs //p' console | tail -n 1
}

test_panic_goes_dark() { # each
	has "$(last_outputs "$1" vfd_plug 'echo c >/proc/sysrq-trigger')" '^0+,'
	has "$(cat said)" 'Kernel panic'
}

test_panic_goes_dark_without_a_blank_pin() {
	has "$(last_outputs gpio 'dt vfd blank-gpios -; vfd_plug 20 no-blank' \
		'echo c >/proc/sysrq-trigger')" '^0+,'
}

test_crash_kernel_starts_in_the_dark_after_the_notifiers() { # each
	export DDC_VFD_APPEND='crashkernel=16M crash_kexec_post_notifiers'
	has "$(last_outputs "$1" 'vfd_plug; ./crash-kernel
		echo >$SIM/hv5812/watch_kexec' 'echo c >/proc/sysrq-trigger')" '^0+,'
	has "$(cat console)" 'Starting crashdump kernel'
}

test_shutdown_goes_dark_cuts_the_supplies_and_lowers_hotplug() { # each
	has "$(last_outputs "$1" 'plug vdd vpp; dt $VFD vdd-supply \&vdd; dt $VFD vpp-supply \&vpp
		vfd_plug 20 unpowered; dt_gpio ddc hpd $HPD; gpio_eeprom eddc; ddc-eeprom load 720p >&2
		sleep 0.3; echo 1 >$SIM/ask_asleep' 'poweroff -f')" '^0+, VDD 0, VPP 0'
	has "$(cat console)" 'hot-plug 0, answer 0'
}

# The regulator can never be unbound after this, so the case has a guest of its own.
test_vdd_alone_comes_first_is_got_once_and_outlasts_the_module() {
	is "$(vm --icount -- sh -ec '. /usr/local/lib/boards.sh
		plug vdd; dt vfd vdd-supply \&vdd; vfd_on gpio; vfd_plug 20 unpowered
		for file in unbind bind; do echo vfd >/sys/bus/platform/drivers/hv5812-gpio/$file; done
		rmmod hv5812_gpio hv5812_spi hv5812
		cat $SIM/hv5812/vdd $SIM/hv5812/broken /sys/devices/platform/vdd/regulator/*/num_users' |
		xargs)" 'Y 1'
}

# The guest prints the CPU of the watcher, and those of three hogs.
test_isolated_cpu_is_left_to_the_watcher() {
	is "$(DDC_VFD_APPEND=isolcpus=1 vm -- sh -ec '
		. /usr/local/lib/boards.sh; WATCH=always gpio_eeprom eddc
		for _ in 1 2 3; do yes >/dev/null & done; sleep 2
		for task in ddc-watch yes; do
			for pid in $(pidof $task); do cut -d" " -f39 /proc/$pid/stat; done | sort -u
		done' | xargs)" '1 0'
}

# arm64 does not let its first CPU be isolated, so this takes three.
test_scan_keeps_off_an_isolated_cpu_and_off_the_last() {
	is "$(DDC_VFD_CPUS=3 DDC_VFD_APPEND=isolcpus=1 vm --hv5812 iv18 -- sh -ec '
		sed -n "s/^Cpus_allowed_list:.//p" $(grep -ls "^Name:.hv5812/" /proc/[0-9]*/status)')" 0
}

run_tests spi gpio
