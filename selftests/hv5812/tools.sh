#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The programs in tools/hv5812.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=chip.sh
. "$here/chip.sh"

test_clock_shows_the_time_and_clears_up() {
	hv5812 iv18 spi
	date -s '2026-01-01 12:34:00' >/dev/null
	LINEDISP='' hv5812-clock &
	soon grep -q '^12-34-' "$LINEDISP/message"
	kill $!
	wait
	stays_dark
	unplug_all
	LINEDISP='' refused 'no display' hv5812-clock
}

# Answers each question from the simulated outputs, as the owner of an IV-18 would.
owner() {
	channel=0
	for answer in - - - - 8 6 4 1 2 3 5 dp 7 d c e g b f a; do
		soon holds "$HV/outputs" "$(printf %05x $((0xfffff - (1 << channel))))"
		[ $channel != 5 ] || printf 'what\n8\n'
		echo "${answer#-}"
		channel=$((channel + 1))
	done
}

test_wiring_finder_prints_the_node() {
	hv5812 leds gpio
	owner | HV5812='' hv5812-find-wiring >node 2>questions
	is "$(xargs <node)" "display { microchip,segments = <19 17 14 13 15 18 16>; \
microchip,points = <11>; microchip,grids = <7 8 9 6 10 5 12 4>; };"
	has "$(cat questions)" 'That was channel 4'
	stays_dark
}

test_wiring_finder_names_what_is_missing() {
	hv5812 leds gpio
	refused 'answers ended' hv5812-find-wiring
	refused FIXME sh -c 'yes "" | hv5812-find-wiring --14'
	stays_dark
}

run_tests
