#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The GPIO front end on simulated wires, with a free-running host. Needs --icount.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

try() {
	trap unplug_all EXIT
	dt_gpio ddc vclk "$VCLK"
	gpio_eeprom 24lc41a-ddc
	plug ddc2
	"$here/wire-speed"
}

without_stretching() {
	dt ddc linux,no-clock-stretch
	gpio_eeprom 24lcs21a
	# Host, kHz, delay, transfers, right, held, wrong bytes, stray writes, stretch
	"$here/../bench/sweep" deaf $((25000 / ${SLOWNESS:-1})) 1 128 11 >rows
	[ -z "$SLOWNESS" ] || skip "this kernel is too slow to keep time"
	has "$(cat rows)" ' 2 +2 +0 +0 +0 +0$'
}

ktap_print_header
ktap_set_plan 2
nested 'with stretching' try
run_case without_stretching
ktap_finished
