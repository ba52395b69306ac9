#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# ddc-eeprom's commands on real devices.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

# poke FILE OFFSET TEXT
poke() {
	printf %b "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc 2>/dev/null
}

test_load_verifies_and_dump_gives_it_back() { # each
	eeprom eddc "$1"
	has "$(ddc-eeprom load "$here/../hdmi-1080p.txt")" 'verified.*256 bytes, the EDID of ddc-vfd HDMI'
	host_reads 256 | cmp - "$HDMI"
	xxd "$VGA" | ddc-eeprom load -
	ddc-eeprom dump | cmp - "$VGA"
	has "$(ddc-eeprom dump --to ihex)" '^:00000001FF'
}

test_load_refuses_damage_and_names_the_way_out() {
	eeprom 24lcs21a slave
	ddc-eeprom load "$VGA"
	head -c 128 "$HDMI" >short
	cp "$VGA" sum && poke sum 127 X
	cp "$VGA" header && poke header 1 X
	refused 'too big: 256 bytes.*eddc.*--base-block' ddc-eeprom load "$HDMI"
	is $status 4
	refused 'too big' ddc-eeprom load --force "$HDMI"
	refused 'missing extension.*--base-block' ddc-eeprom load short
	refused 'bad checksum.*--fix-checksums' ddc-eeprom load sum
	refused 'bad header' ddc-eeprom load header
	has "$said" --force
	holds "$CHIP/changes" 1

	ddc-eeprom load --base-block "$HDMI"
	lacks "$(edid-decode --check "$CHIP/eeprom")" 'should be|Extension blocks'
	ddc-eeprom load --fix-checksums sum
	cmp "$VGA" "$CHIP/eeprom"
	ddc-eeprom load --force header
	ddc-eeprom dump 2>warning | cmp - header
	has "$(cat warning)" 'warning: bad header'
}

test_mcu_port_takes_any_data() {
	eeprom 24lc41-mcu slave
	cat "$VGA" "$VGA" "$HDMI" >data
	xxd data | ddc-eeprom load -
	cmp data "$CHIP/eeprom"
	echo hello | ddc-eeprom load -
	is "$(ddc-eeprom dump 2>&1 | tr -d '\377')" hello
}

test_status_says_why() { # each
	eeprom 24lcs21a "$1"
	has "$(ddc-eeprom status)" 'Protected: no, because VCLK is high, and the fuse is clear'
	ddc-eeprom load "$VGA"
	put "$CHIP/wp" 0
	put "$CHIP/vclk" 0
	i2cset -y "$BUS" 0x50 0 1
	status=$(ddc-eeprom status)
	has "$status" 'Protected: yes, because VCLK is low, and the fuse is set and /WP is low'
	has "$status" 'Monitor: +ddc-vfd VGA'
	has "$status" '0 stored, 1 blocked'
	has "$(ddc-eeprom status --json)" '"part": "24lcs21a", "mode": "bidirectional".*"protected": true'
}

test_text_from_an_edid_is_escaped() {
	eeprom 24lc21 slave
	cp "$VGA" evil && poke evil 95 '\033"\\\233'
	cat evil >"$CHIP/eeprom"
	has "$(ddc-eeprom list)" '\\x1b"\\\\\\x9bvfd VGA$'
	has "$(ddc-eeprom list --json)" '"monitor": "\\u001b\\"\\\\\\u009bvfd VGA"'
}

test_protect_and_unprotect() {
	for part in 24lc21 24lcs21a 24lc41-mcu; do
		eeprom $part slave
		has "$(ddc-eeprom protect)" 'Protected: yes'
		i2cset -y "$BUS" 0x50 0 1
		case $part in
		*mcu) put "$CHIP/wp" 1 ;;
		*) put "$CHIP/vclk" 0 ;;
		esac
		has "$(ddc-eeprom unprotect)" 'Protected: no'
		i2cset -y "$BUS" 0x50 1 2
		is "$(head -c 2 "$CHIP/eeprom" | xxd -p)" ff02
		unplug_all
	done
}

test_unprotect_cannot_overrule_a_wire() {
	dt_gpio ddc vclk "$VCLK"
	put "$SIM/net/$VCLK" 0
	eeprom 24lc21 gpio
	refused 'a GPIO drives' ddc-eeprom unprotect
	is $status 5
}

test_device_is_needed_only_among_several() {
	refused 'no emulated EEPROM' ddc-eeprom status
	is $status 3
	is "$(ddc-eeprom list --json)" '[]'
	eeprom 24lc21 slave
	dt_string ddc2 label settings
	plug ddc2
	refused 'choose one with --device' ddc-eeprom dump
	refused "no EEPROM is called 'x'" ddc-eeprom dump -d x
	for name in ddc2 settings 24lc41-mcu /sys/devices/platform/ddc2/; do
		is "$(ddc-eeprom dump -d $name | wc -c)" 512
	done
	is "$(ddc-eeprom list | wc -l)" 3
}

test_watch_shows_each_event_until_the_chip_goes() {
	for front_end in slave gpio rp1 bsc; do
		eeprom 24lc21 $front_end
		ddc-eeprom watch >seen 2>said &
		ddc-eeprom watch --json >json 2>said.json &
		soon grep -q watching said
		soon grep -q watching said.json
		ddc-eeprom load "$VGA"
		i2ctransfer -y "$BUS" w1@0x50 0 r16
		i2ctransfer -y "$BUS" w1@0x50 16 r20
		ddc-eeprom protect
		i2cset -y "$BUS" 0x50 0x20 1
		sleep 0.01
		ddc-eeprom unplug
		ddc-eeprom plug
		soon grep -q '"plugged' json
		is "$(sed -E 's/^\{"time": [0-9]{10}\.[0-9]{6}, "device": "[^"]*", "event": //' json | xargs)" \
			"$(printf '%s, offset: %d, length: %d} ' loaded 0 128 read 0 16 read 16 20 blocked 32 1)unplugged} plugged}"
		soon grep -qE '^[0-9:]{8} 1 host read served: 20 bytes at offset 0x010$' seen
		unplug_all
		wait
		has "$(cat said)" 'is gone'
		is "$(ls /sys/kernel/tracing/instances)" ''
	done
}

test_watch_says_what_it_has_missed_and_shows_changed_bytes() {
	eeprom 24lc21 slave
	ddc-eeprom watch >seen 2>said &
	soon grep -q watching said
	put "/sys/kernel/tracing/instances/ddc-eeprom-$!/buffer_size_kb" 4
	kill -STOP $!
	i2cdump -y "$BUS" 0x50 b
	i2ctransfer -y "$BUS" w3@0x50 0x10 0xaa 0xbb
	kill -CONT $!
	soon grep -q '0x010: ff ff -> aa bb' seen
	has "$(cat seen)" 'host reads served \(details missed'
	is "$(awk '/ read/ { sum += $2 } END { print sum }' seen)" 256
	kill -9 $!
	wait
	holds "/sys/kernel/tracing/instances/ddc-eeprom-$!/tracing_on" 0
	rmdir /sys/kernel/tracing/instances/*
}

run_tests slave gpio
