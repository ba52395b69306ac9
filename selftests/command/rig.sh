#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# unplug, doctor and edit on real devices; read-chip and write-chip with our own chips as the real.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

test_unplugged_monitor_is_gone_until_it_is_plugged() { # each
	case $1 in
	slave) node=controller/eeprom@50 ;;
	gpio) node=ddc ;;
	rp1) node=rp1 ;;
	esac
	dt_gpio "$node" hpd "$HPD"
	if [ "$1" = slave ]; then
		dt_enable "$node"
		controller
	else
		eeprom 24lcs21a "$1"
	fi
	ddc-eeprom load "$VGA"
	# While the load's pulse is still to end.
	ddc-eeprom unplug
	sleep 0.2
	holds "$SIM/net/$HPD" 0
	refused 'Read failed' i2cget -y "$BUS" 0x50 1
	ddc-eeprom save state
	ddc-eeprom plug
	soon holds "$SIM/net/$HPD" 1
	is "$(i2cget -y "$BUS" 0x50 1)" 0xff
}

test_unplug_takes_the_further_addresses_too() {
	eeprom 24lc21 slave
	ddc-eeprom unplug
	refused 'Read failed' i2cget -y "$BUS" 0x53 0
	ddc-eeprom plug
	is "$(i2cget -y "$BUS" 0x53 0)" 0xff
}

blames() {
	has "$(ddc-eeprom doctor || :)" "^Likeliest cause: .*$1"
}

test_doctor_names_each_cause_in_its_turn() {
	eeprom 24lcs21a gpio
	blames 'holds no EDID'
	head -c 128 "$HDMI" >"$CHIP/eeprom"
	blames 'declares 256 bytes, and the 24lcs21a holds 128'
	ddc-eeprom load --base-block "$HDMI"
	blames 'no pin drives it'
	put "$CHIP/eeprom" ''
	blames 'bad header'
	ddc-eeprom load "$VGA"
	blames 'no source has read'
	ddc-eeprom unplug
	blames unplugged
	ddc-eeprom plug
	put "$SIM/net/$SDA" 0
	blames 'SDA is stuck low'
	put "$SIM/net/$SCL" 0
	blames 'both lines are low'
	put "$SIM/release" ''
	rebind "$CHIP"
	ddc-eeprom load "$VGA"
	i2cget -y "$BUS" 0x50 0
	has "$(ddc-eeprom doctor)" '^No fault found'
	ddc-eeprom edit --name Other
	blames 'since its EDID last changed'
}

test_doctor_sees_missed_starts() {
	eeprom 24lcs21a gpio
	ddc-eeprom load "$VGA"
	for _ in 1 2; do
		put "$SIM/net/$SCL" 0
		put "$SIM/net/$SCL" 2
		sleep 0.05
	done
	soon blames 'transfers are missed'
}

test_doctor_names_both_troubles_with_scdc() {
	eeprom 24lc21 slave
	ddc-eeprom load "$VGA"
	has "$(ddc-eeprom doctor)" 'NOTE.*also answers 0x54'
	i2cset -y "$BUS" 0x54 0x20 0x03
	is "$(od -An -tx1 -j32 -N1 "$CHIP/eeprom")" ' 03'
	ddc-eeprom protect
	lacks "$(ddc-eeprom doctor)" NOTE
	unplug_all
	eeprom eddc slave
	for preset in 2160p 2160p30 1080p; do
		ddc-eeprom load $preset
		is "$(ddc-eeprom doctor | grep -c 'NOTE.*SCDC')" \
			"$(edid-decode "$CHIP/eeprom" | grep -c 'SCDC Present')"
	done
}

test_edit_changes_the_chip_in_place() {
	eeprom eddc slave
	ddc-eeprom load 1080p
	has "$(ddc-eeprom edit --name Rack7 --audio on)" 'verified.*Rack7'
	has "$(ddc-eeprom read-chip "$BUS" | edid-decode --check)" 'Linear PCM'
}

test_setup_needs_no_reboot_for_another_edid_of_the_same_kind() {
	mkdir -p model /boot/firmware/overlays /lib/firmware
	echo 'Raspberry Pi 4' >model/model
	touch /boot/firmware/config.txt /boot/firmware/overlays/ddc-eeprom-gpio.dtbo
	one_cpu
	dt_string ddc-eeprom linux,watch never
	plug ddc-eeprom
	mount -o bind model /sys/firmware/devicetree/base
	first=$(ddc-eeprom setup vga-800x600) || :
	second=$(ddc-eeprom setup vga-1024x768) || :
	umount /sys/firmware/devicetree/base
	rm -r /boot/firmware
	has "$first" '^Reboot'
	has "$second" 'no reboot is needed'
	has "$(ddc-eeprom status)" 'Monitor: +vga-1024x768'
}

five_blocks() {
	head -c 126 "$HDMI" && printf '\004\126' && tail -c 128 "$HDMI" && seq 200 | head -c 384
}

test_read_chip_follows_the_segments() {
	eeprom eddc gpio
	five_blocks >edid
	cat edid >"$CHIP/eeprom"
	ddc-eeprom read-chip "/dev/i2c-$BUS" | cmp - edid
}

test_read_chip_does_not_take_a_small_chip_twice() {
	eeprom 24lc21 slave
	head -c 128 "$HDMI" | tee base >"$CHIP/eeprom"
	ddc-eeprom read-chip "$BUS" 2>said | cmp - base
	has "$(cat said)" 'missing extension'
	ddc-eeprom unplug
	refused 'nothing answers at 0x50' ddc-eeprom read-chip "$BUS"
	is $status 3
	refused 'modprobe i2c-dev' ddc-eeprom read-chip 99
}

test_write_chip_saves_asks_writes_and_verifies() { # each
	eeprom 24lcs21a "$1"
	cat "$VGA" >"$CHIP/eeprom"
	put "$CHIP/fuse" 0
	refused 'arms a 24LCS21A.s fuse' ddc-eeprom write-chip "$BUS" vga-800x600
	cmp "$VGA" "$CHIP/eeprom"
	cmp "$VGA" eeprom-backup-*.bin
	echo y | ddc-eeprom write-chip "$BUS" vga-800x600 --backup mine
	ddc-eeprom convert vga-800x600 | cmp - "$CHIP/eeprom"
	cmp "$VGA" mine
	refused 'cannot save the backup' ddc-eeprom write-chip -y "$BUS" mine --backup mine
}

test_mending_a_header_spares_the_fuse() {
	eeprom 24lcs21a gpio
	{ echo && tail -c 127 "$VGA"; } >"$CHIP/eeprom"
	put "$CHIP/fuse" 0
	ddc-eeprom read-chip "$BUS" >damaged
	lacks "$(ddc-eeprom write-chip -y "$BUS" --fix-header damaged 2>&1)" fuse
	cmp "$VGA" "$CHIP/eeprom"
	is "$(cat "$CHIP/fuse" "$CHIP/writes" | xargs)" '0 1'
}

test_write_chip_explains_why_nothing_sticks() {
	eeprom 24lcs21a gpio
	cat "$VGA" >"$CHIP/eeprom"
	put "$CHIP/wp" 0
	refused 'VCLK must be high' ddc-eeprom write-chip -y "$BUS" vga-800x600
	is $status 5
	has "$said" 'fuse is armed also needs /WP high'
}

test_write_chip_refuses_what_is_no_edid_chip_or_too_small() {
	eeprom 24lc21 slave
	refused 'memory modules' ddc-eeprom write-chip -y "$BUS" "$VGA"
	holds "$CHIP/writes" 0
	ddc-eeprom write-chip -y --force "$BUS" "$VGA"
	refused 'seems to hold 128' ddc-eeprom write-chip -y --force "$BUS" "$HDMI"
	modprobe at24
	echo 24c01 0x50 >"/sys/bus/i2c/devices/i2c-$BUS/new_device"
	refused 'a kernel driver has the chip' ddc-eeprom write-chip -y "$BUS" vga-800x600
	echo 0x50 >"/sys/bus/i2c/devices/i2c-$BUS/delete_device"
	cmp "$VGA" "$CHIP/eeprom"
}

test_mcu_port_is_written_in_its_own_pages() {
	eeprom 24lc41-mcu slave
	seq 1000 | head -c 512 >data
	ddc-eeprom write-chip -y --force --part 24lc41-mcu --raw "$BUS" data
	holds "$CHIP/writes" 32
	ddc-eeprom read-chip --part 24lc41-mcu "$BUS" | cmp - data
}

test_adapter_with_only_smbus_reaches_the_first_segment() {
	eeprom eddc slave
	cat "$HDMI" >"$CHIP/eeprom"
	put "$SIM/smbus_only" 1
	ddc-eeprom read-chip "$BUS" | cmp - "$HDMI"
	ddc-eeprom edit --name Mended "$HDMI" >mended
	ddc-eeprom write-chip -y "$BUS" mended
	cmp mended "$CHIP/eeprom"
	five_blocks >edid
	cat edid >"$CHIP/eeprom"
	ddc-eeprom read-chip "$BUS" >got 2>said
	head -c 256 edid | cmp - got
	has "$(cat said)" 'missing extension'
	put "$SIM/smbus_only" 0
}

run_tests slave gpio rp1
