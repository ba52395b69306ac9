#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The GPIO front end's watcher and its ways to the pins, at each board's speed. Needs --icount.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

# on BOARD PART, where "plain" is the guest as it is.
on() {
	BOARD=${1#plain} WATCH=always
	put "$SIM/profile" "$BOARD"
	gpio_eeprom "$2"
}

# served HOST: every transfer is right, and SCL is never held.
served() {
	"$here/../bench/sweep" "$1" $((100000 / ${SLOWNESS:-1})) 2 8 0 >row
	[ -z "$SLOWNESS" ] || skip "this kernel is too slow to keep time"
	is "$(awk '{ print $1, $4 - $5, $6, $7, $8, $9 }' row)" "$1 0 0 0 0 0"
}

test_watcher_serves_every_host() { # each
	dt_gpio ddc vclk "$VCLK"
	on "$1" 24lc41a-ddc
	case $1 in
	plain) holds "$CHIP/pin_access" gpiolib ;;
	pi5) holds "$CHIP/pin_access" rp1 ;;
	*) holds "$CHIP/pin_access" bcm283x ;;
	esac
	for host in minimum deaf paused ddc1; do
		served $host
	done
}

# The guest's CPU is slower than a Pi 5's, so a few in a hundred may be refused. Under half
# are served without the watcher. board/board holds each Pi to its own figure.
test_watcher_serves_two_ports_at_once_and_never_wrongly() { # each
	[ -z "$SLOWNESS" ] || skip "this kernel is too slow to keep time"
	dt_gpio ddc vclk "$VCLK"
	on "$1" 24lc41a-ddc
	plug ddc2
	"$here/../bench/sweep" two-ports 100000 30 8 0 >row
	read -r _ _ _ transfers right held wrong stray _ <row
	is "$transfers $held $wrong $stray" '90 0 0 0'
	between "$right" 75 90
}

test_host_on_the_watchers_own_cpu_is_served() { # each
	on "$1" 24lcs21a
	cat "$VGA" >"$CHIP/eeprom"
	is "$(i2ctransfer -y "$BUS" w1@0x50 0 r2)" '0x00 0xff'
	holds "$CHIP/reads" 1
}

test_registers_that_disagree_with_gpiolib_are_left_alone() {
	dt /soc-gpio wrong-registers
	on pi4 24lcs21a
	logged 'the bcm283x registers disagree with gpiolib'
	holds "$CHIP/pin_access" gpiolib
	served minimum
}

test_registers_are_used_while_the_host_is_switched_off() {
	put "$SIM/net/$SCL" 0
	put "$SIM/net/$SDA" 0
	on pi5 24lcs21a
	holds "$CHIP/pin_access" rp1
}

test_pins_beyond_the_first_bank_go_through_gpiolib() {
	dt_gpio ddc vclk 30
	on pi5 24lcs21a
	holds "$CHIP/pin_access" gpiolib
}

test_auto_never_watches_on_one_cpu() {
	gpio_eeprom 24lcs21a
	holds "$CHIP/watch" auto
	i2cget -y "$BUS" 0x50 0
	watcher_is I
}

run_tests plain pi3 pi4 pi5
