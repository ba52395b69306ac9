#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The GPIO front end's watcher and its ways to the pins, at each board's speed. Needs --icount.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

# As in sim/conditions.h
SPIKES=1 SKEW=4
# As in eeprom/edid-host.h
DUAL_MODE_READ=3

# on BOARD PART, where "plain" is the guest as it is. Sets $hz to the fastest clock that it serves.
on() {
	BOARD=${1#plain} WATCH=always hz=100000
	case $1 in
	# Through gpiolib, the specification's minimum times leave no margin at 100 kHz.
	plain) hz=90000 ;;
	pi5) hz=50000 ;;
	esac
	put "$SIM/profile" "$BOARD"
	gpio_eeprom "$2"
}

# served HOST [HZ [ROUNDS]]: every transfer is right within the host's tries, and SCL is never held.
served() {
	RETRIES=1 "$here/../bench/sweep" "$1" $((${2:-$hz} / ${SLOWNESS:-1})) "${3:-3}" 8 0 >row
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
	for host in even minimum deaf paused ddc1; do
		served $host
	done
}

# The guest is too slow for both ports at 100 kHz. board/board holds each Pi to that.
test_watcher_serves_two_ports() { # each
	dt_gpio ddc vclk "$VCLK"
	on "$1" 24lc41a-ddc
	plug ddc2
	[ "$1" != plain ] || hz=80000
	# On PREEMPT_RT a sample takes longer, and two ports reach only half of these rates.
	case $(uname -v) in *PREEMPT_RT*) hz=$((hz / 2)) ;; esac
	served minimum $hz
	served two-ports $((hz / 2)) 15
}

test_spikes_and_skew_cost_nothing_at_100_khz_on_a_pi_3_or_4() {
	for board in pi3 pi4; do
		on $board 24lcs21a
		for condition in $SPIKES $SKEW; do
			put "$SIM/conditions" "$condition"
			served minimum 100000 10
		done
		unplug_all
	done
}

test_without_the_watcher_a_bit_banging_host_gets_in() { # each
	on "$1" 24lcs21a
	put "$CHIP/watch" never
	served bit-bang
}

test_hosts_with_any_times_and_late_interrupts_do_no_harm() {
	[ -z "$SLOWNESS" ] || skip "this kernel is too slow to keep time"
	for board in pi5 pi4; do
		on $board 24lcs21a
		"$here/wire-harm" >out 2>&1 || fail "$(grep -vE '^(ok|# +(RUN|OK))' out)"
		unplug_all
	done
}

# Each row has the clock, the time between two tries in us, and what comes before the first.
test_five_tries_get_the_edid_beside_a_hog_and_scl_is_never_held_for_it() {
	[ -z "$SLOWNESS" ] || skip "this kernel is too slow to keep time"
	on pi4 eddc
	for row in '100000 20 0' '100000 1300 0' '100000 6000 0' "100000 20 $DUAL_MODE_READ" \
		'40000 1300 0'; do
		"$here/../bench/spin" forever &
		# shellcheck disable=SC2086
		set -- $row
		"$here/../bench/edids" "$1" 3 "$2" "$3" >got
		kill $!
		read -r _ right uncounted hold_us <got
		is "$row: $right $uncounted" "$row: 3 0"
		between "$hold_us" 0 2000
	done
}

test_sleep_beside_the_watcher_takes_at_most_twice_as_long() {
	[ -z "$SLOWNESS" ] || skip "this kernel is too slow to keep time"
	on plain 24lcs21a
	between "$("$here/../bench/neighbour" sleep)" 1000 2000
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
	served minimum 90000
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
