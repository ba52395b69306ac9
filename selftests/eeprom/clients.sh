#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Clients that we did not write, on every front end.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

many_addresses() {
	[ "$1" != rp1 ] || skip "the block has one address"
}

test_i2cget_and_i2cset() { # each
	eeprom 24lcs21a "$1"
	is "$(i2cget -y "$BUS" 0x50 0x10)" 0xff
	i2cset -y "$BUS" 0x50 0x10 0x1234 w
	sleep 0.02
	is "$(i2cget -y "$BUS" 0x50 0x10)" 0x34
	is "$(i2cget -y "$BUS" 0x50)" 0x12
	is "$(i2cget -y "$BUS" 0x50 0x90 w)" 0x1234
}

test_i2cdetect_finds_the_addresses_of_the_part() { # each
	many_addresses "$1"
	eeprom 24lc21 "$1"
	is "$(i2cdetect -y -r "$BUS" | cut -c4- | tail -n +2 | tr -d '\n-' | xargs)" \
		'50 51 52 53 54 55 56 57'
}

test_i2cdump_in_every_mode() { # each
	eeprom 24lcs21a "$1"
	cat "$VGA" >"$CHIP/eeprom"
	for mode in b c i w; do
		i2cdump -y "$BUS" 0x50 $mode | ddc-eeprom convert - | cmp - "$VGA"
	done
}

test_get_edid_and_edid_decode() { # each
	eeprom eddc "$1"
	cat "$HDMI" >"$CHIP/eeprom"
	get-edid -q -b "$BUS" >got
	cmp got "$HDMI"
	has "$(edid-decode --check got)" 'conformity: PASS'
}

# at24 PART CHIP SIZE FRONT-END [PAGE]: write the whole array, with the write cycle on.
at24() {
	eeprom "$1" "$4"
	[ "$4" = designware ] || holds "$CHIP/write_cycle_us" 5000
	modprobe at24
	put "/sys/bus/i2c/devices/i2c-$BUS/new_device" "$2 0x50"
	head -c "$3" /dev/urandom >data
	cat data >"/sys/bus/i2c/devices/$BUS-0050/eeprom"
	cat "/sys/bus/i2c/devices/$BUS-0050/eeprom" >back
	put "/sys/bus/i2c/devices/i2c-$BUS/delete_device" 0x50
	cmp data "$CHIP/eeprom"
	cmp data back
}

test_at24_writes_a_24c01() { # each
	at24 24lc21 24c01 128 "$1"
}

test_at24_writes_a_24c04() { # each
	many_addresses "$1"
	at24 24lc41a-mcu 24c04 512 "$1"
}

test_fb_ddc_reads_the_edid() {
	modprobe sim-readers
	[ -e /sys/kernel/debug/sim-readers/fb ] || skip "this kernel has no fb_ddc"
	eeprom 24lcs21a gpio
	cat "$VGA" >"$CHIP/eeprom"
	for _ in 1 2; do
		kernel_reads fb | cmp - "$VGA"
	done
	holds "$CHIP/writes" 0
}

test_drm_reads_the_edid() { # each
	eeprom eddc "$1"
	for edid in $HDMI $VGA; do
		cat "$edid" >"$CHIP/eeprom"
		kernel_reads drm | cmp - "$edid"
	done
}

test_every_128_byte_edid_of_the_corpus_reads_back() { # each
	need_corpus
	eeprom 24lc21 "$1"
	for edid in "$CORPUS"/edid/128-*.bin; do
		cat "$edid" >"$CHIP/eeprom"
		host_reads 128 | cmp - "$edid"
	done
}

test_every_longer_edid_of_the_corpus_reads_back() { # each
	many_addresses "$1"
	need_corpus
	eeprom eddc "$1"
	for edid in "$CORPUS"/edid/[2-9]*.bin; do
		cat "$edid" >"$CHIP/eeprom"
		for block in $(seq 0 $(($(wc -c <"$edid") / 128 - 1))); do
			i2ctransfer -y "$BUS" w1@0x30 $((block / 2)) w1@0x50 $((block % 2 * 128)) r128
		done | sed 's/0x//g' | xxd -r -p | cmp - "$edid"
	done
}

test_drm_reads_every_block_of_the_large_edids() { # each
	many_addresses "$1"
	need_corpus
	eeprom eddc "$1"
	for edid in "$CORPUS"/edid/384-* "$CORPUS"/edid/512-lg* "$CORPUS"/edid/896-*; do
		cat "$edid" >"$CHIP/eeprom"
		kernel_reads drm | cmp - "$edid"
	done
}

# shellcheck disable=SC2086
run_tests ${FRONT_ENDS:-slave gpio}
