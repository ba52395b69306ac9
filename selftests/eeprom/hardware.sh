#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# ddc-eeprom selftest and make hardware-test, with simulated wires for the two jumpers.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

report() {
	READS=2 "$here/../hardware/report.sh" "$here/bus-rules"
}

state() {
	(cd "$CHIP" && cat eeprom fuse read_only online | md5sum)
}

test_report_has_the_selftest_the_rules_a_sweep_and_the_boards_costs() {
	eeprom 24lcs21a gpio
	ddc-eeprom load "$VGA"
	ddc-eeprom protect
	before=$(state)
	said=$(report)
	has "$said" '^Whole EDIDs +loaded +20 +20 +20 +0$'
	has "$said" '^No write was tried'
	has "$said" '^Bus rules: pass:[0-9]{2} fail:0'
	has "$said" '^never +10 +[0-9]+ +2 +0 +0$'
	has "$said" 'when busy: addition 1[0-9]{3} ps, read [0-9]{2,3} ns'
	has "$said" 'median [0-9]{3,5} ns'
	is "$(state)" "$before"
}

test_selftest_tries_writes_and_puts_a_blank_unplugged_chip_back_also_if_interrupted() {
	eeprom 24lcs21a rp1
	ddc-eeprom unplug
	before=$(state)
	ddc-eeprom selftest "$BUS" >out
	has "$(cat out)" '^Page writes +loaded +15 +15 +15 +0$'
	has "$(tail -n 1 out)" '^This front end works'
	is "$(state)" "$before"
	ddc-eeprom selftest "$BUS" >out 2>&1 &
	soon grep -q 'writes *idle' out
	kill $!
	! wait $! || fail "an interrupted test passed"
	is "$(state) $(pidof ddc-eeprom)" "$before "
}

# The options are those of sim/i2c/bsc.h.
test_selftest_tells_each_of_the_bscs_unknowns_apart() {
	for row in '0/(20 of 20 right.*){5}works' '6/received byte +0 of 20.*last byte +0 of 20' \
		'8/START, with no flush +0 of 20'; do
		dt bsc bsc-options "${row%%/*}"
		eeprom 24lcs21a bsc
		has "$(ddc-eeprom selftest "$BUS" 2>&1 | tr '\n' ' ')" "${row#*/}"
		unplug_all
	done
}

test_host_that_is_too_fast_not_joined_or_on_another_chip_is_named() {
	dt gpio-host i2c-gpio,delay-us 2
	eeprom 24lcs21a gpio
	refused i2c_gpio_delay_us=5 report
	slave_eeprom 24lcs21a
	refused 'another chip than ddc answers' ddc-eeprom selftest --device ddc "$BUS"
	holds "$CHIP/writes" 0
	unplug_all
	plug gpio-host2 ddc
	refused 'check both jumpers' report
}

test_board_without_a_device_tree_names_the_part_by_the_device() {
	one_cpu
	put "$SIM/board_file" gpio-24lc41a-ddc
	put /sys/devices/platform/gpio-24lc41a-ddc/watch never
	wired_to /sys/devices/platform/gpio-24lc41a-ddc
	absent "$CHIP/of_node"
	holds "$CHIP/part" 24lc41a-ddc
	cat "$VGA" >"$CHIP/eeprom"
	got=$(i2cget -y "$BUS" 0x50 8)
	put "$SIM/board_file" ''
	is "$got" 0x31
}

run_tests
