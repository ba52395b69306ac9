#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# ddc-eeprom setup, and what doctor can tell without a chip, in a stand-in for a Pi's root.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
config=root/boot/firmware/config.txt

pi() {
	mkdir -p root/proc/device-tree root/boot/firmware/overlays root/lib/firmware
	printf 'Raspberry Pi 5 Model B Rev 1.0\0' >root/proc/device-tree/model
	touch root/boot/firmware/overlays/ddc-eeprom-gpio.dtbo
	printf 'dtparam=audio=on\n[pi4]\narm_boost=1' | tee original >$config
}

setup() {
	ddc-eeprom setup --root root "$@"
}

overlay_is() {
	is "$(grep '^dtoverlay=.' $config)" "dtoverlay=ddc-eeprom-gpio,$1"
}

test_setup_picks_the_part_and_shows_the_wiring() {
	pi
	said=$(setup)
	overlay_is part=eddc,image=ddc-eeprom.bin,hpd=17
	has "$said" 'Board: +Raspberry Pi 5'
	has "$said" 'GPIO 17 .* 19 +hot-plug'
	has "$said" '^Reboot'
	is "$(grep -B 1 ^dtoverlay=ddc $config | head -n 1)" '[all]'
	ddc-eeprom convert 1080p | cmp - root/lib/firmware/ddc-eeprom.bin
	lacks "$(setup "$here/../../samples/vga-1080p.txt")" hot-plug
	overlay_is part=24lcs21a,image=ddc-eeprom.bin
}

test_setup_can_be_repeated_and_undone() {
	pi
	setup 720p
	cp $config once
	setup 720p
	cmp $config once
	setup vga-800x600
	cmp original $config.before-ddc-eeprom
	setup --undo
	cmp original $config
	has "$(setup --undo)" 'nothing of'
}

test_lines_added_since_are_kept() {
	pi
	setup
	echo dtparam=spi=on >>$config
	setup vga-800x600
	setup --undo
	is "$(xargs <$config)" 'dtparam=audio=on [pi4] arm_boost=1 dtparam=spi=on'
}

test_own_overlay_line_is_set_aside_only_by_force() {
	pi
	printf 'dtoverlay=ddc-eeprom-gpio,scl=5\r\n' | tee original >$config
	refused "has 'dtoverlay=ddc-eeprom-gpio,scl=5' already" setup
	absent root/lib/firmware/ddc-eeprom.bin
	setup --force
	overlay_is part=eddc,image=ddc-eeprom.bin,hpd=17
	setup --undo
	cmp original $config
}

test_saved_state_is_kept_but_does_not_hide_the_new_edid() {
	pi
	mkdir -p root/var/lib/ddc-eeprom
	echo mine >root/var/lib/ddc-eeprom/ddc-eeprom.state
	setup
	is "$(cd root/var/lib/ddc-eeprom && grep -r mine .)" ./ddc-eeprom.state.1:mine
}

test_refusal_changes_nothing() {
	pi
	ddc-eeprom convert 1080p | head -c 128 >short
	refused 'needs a whole EDID' setup short
	rm root/boot/firmware/overlays/*
	refused 'make install' setup
	printf 'BeagleBone\0' >root/proc/device-tree/model
	refused 'this is BeagleBone' setup
	cmp original $config
}

# blames PATTERN
blames() {
	status=0
	said=$(ddc-eeprom doctor --root root) || status=$?
	is $status 7
	has "$said" "^Likeliest cause: .*$1"
}

test_doctor_follows_an_installation() {
	pi
	modules=root/lib/modules/$(uname -r)
	blames 'has no headers'
	mkdir -p "$modules/build" "$modules/updates/dkms" root/var/lib/dkms/ddc-vfd/1/source
	touch "$modules/build/Makefile"
	blames 'not built'
	has "$said" 'dkms autoinstall'
	touch "$modules/updates/dkms/ddc-eeprom.ko.xz"
	blames 'no overlay of ours'
	setup
	blames 'no emulated EEPROM'
	for row in "dtoverlay=ddc-eeprom-gpio,hpd,wp=26/a bare 'hpd' means GPIO 1" \
		"dtoverlay=ddc-eeprom-gpio\\ndtparam=vclk/a bare 'vclk'" \
		"dtoverlay=ddc-eeprom-gpio,image=$(printf 'a%.0s' $(seq 67))/99 characters" \
		'dtoverlay=ddc-eeprom-gpoi/no .*gpoi.dtbo'; do
		printf '%b\n' "${row%%/*}" >$config
		blames "${row#*/}"
	done
}

run_tests
