#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# make hardware-test, with simulated wires for the two jumpers.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

report() {
	READS=2 "$here/../hardware/report.sh" "$here/bus-rules"
}

test_report_has_the_rules_a_sweep_and_the_boards_costs() {
	need_icount
	eeprom 24lcs21a gpio
	ddc-eeprom load "$VGA"
	ddc-eeprom protect
	said=$(report)
	has "$said" '^Bus rules: pass:[0-9]{2} fail:0'
	has "$said" '^never +10 +[0-9]+ +2 +0 +0$'
	has "$said" 'when busy: addition 1[0-9]{3} ps, read [0-9]{2,3} ns'
	has "$said" 'median [0-9]{3,5} ns'
	cmp "$VGA" "$CHIP/eeprom"
	holds "$CHIP/read_only" 1
}

test_host_that_is_too_fast_or_not_joined_is_named() {
	dt gpio-host i2c-gpio,delay-us 2
	eeprom 24lcs21a gpio
	refused i2c_gpio_delay_us=5 report
	unplug_all
	plug gpio-host2
	refused 'exactly one EEPROM' report
	one_cpu
	dt_string ddc linux,watch never
	plug ddc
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
