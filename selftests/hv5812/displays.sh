#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Tubes other than the IV-18, and the files beyond message.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=chip.sh
. "$here/chip.sh"

# The IVL2-7/5's digits, then its colon's two anodes.
clock_shows() {
	cells "$1" 8,6,1,4,10,7,11 13,0,5,9
	cells "$2" 12,3 2
}

test_colon_on_its_own_grid_takes_no_cell() { # each
	hv5812 ivl2 "$1"
	holds "$LINEDISP/layout" 88:88
	say 12:34
	clock_shows '06 5b 4f 66' 03
	is "$(tube draw | tr -d ' \n')" '__|_|._||_|||_._||'
	say '12 34'
	clock_shows '06 5b 4f 66' -
	say 12.34
	clock_shows '06 5b 4f 66' 03
	say 9:05
	clock_shows '00 6f 3f 6d' 03
	kept_the_rules
}

test_colon_and_icon_take_their_anodes_from_a_digit() {
	display gpio '0 1 2 3 4 5 6' 7 '8 9 10 11'
	vfd_colon 9 7
	dt_enable vfd/display/dot
	dt vfd/display/dot microchip,grid 8
	dt vfd/display/dot microchip,segment 5 12
	vfd_plug
	say 82:34
	cells '5f db 4f 66' 0,1,2,3,4,5,6,7,12 8,9,10,11
	say 12.34
	led dot 1
	sleep 0.1
	cells '126 db 4f 66' 0,1,2,3,4,5,6,7,12 8,9,10,11
}

test_colon_whose_grid_and_anodes_are_one_channel() {
	display gpio '0 1 2 3 4 5 6' - '8 9 10 11'
	vfd_colon 7 7
	vfd_plug
	say 12:34
	cells '01 00' 7 7,8
	say 1234
	cells '- 00' 7 7,8
}

test_colon_of_a_static_display_where_low_is_lit() {
	display gpio "$(seq -s ' ' 0 13)" - -
	dt "$VFD/display" active-low
	vfd_colon - 14
	vfd_plug
	holds "$HV/outputs" 07fff
	say 11:
	holds "$HV/outputs" 03cf9
}

# bad_colon PROPERTY VALUE MESSAGE
bad_colon() {
	display gpio '0 1 2 3 4 5 6' - '8 9 10 11'
	vfd_colon 9 7
	dt vfd/display/colon "microchip,$1" "$2"
	vfd_plug
	logged "colon: microchip,$3"
	absent "$HV5812/driver"
	unplug_all
}

test_bad_colon_fails_the_probe() {
	bad_colon colon-after 5 'colon-after has 5'
	bad_colon segment 9 'segment has 9, which is a grid'
	bad_colon segment '7 7' 'segment repeats channel 7'
	bad_colon segment - 'segment is missing'
	bad_colon grid - 'grid is missing'
}

test_sixteen_segments() { # each
	hv5812 iv17 "$1"
	say 'T[L1'
	cells '4803 4822 f0 100c' "$(seq -s , 4 19)" 0,1,2,3
	is "$(tube draw | head -n 1 | xargs)" '-- -- --'
	is "$(wc -c <"$LINEDISP/map_seg16")" 256
	absent "$LINEDISP/map_seg14"
}

test_nixies_show_numerals_and_nothing_else() { # each
	hv5812 nixie "$1"
	say 90x7
	is "$(tube draw)" '(9)(0)( )(7)'
	absent "$LINEDISP/map_seg7"
}

test_panel_of_icons_alone() {
	vfd_on gpio
	for property in segments points grids; do
		dt vfd/display microchip,$property -
	done
	dt vfd/display/dash microchip,grid 4
	hv5812 iv18 gpio
	holds "$LINEDISP/num_chars" 0
	absent "$LINEDISP/message"
	led dash 1
	put /sys/class/leds/display/brightness 8
	sleep 0.1
	cells '- 02' 11,16 3,4
}

test_raw_segments() {
	hv5812 iv18 gpio
	say 'too long to stand still'
	put "$LINEDISP/segments" '1 0x80 ff'
	cells '01 80 ff 00 00 00 00 00'
	holds "$LINEDISP/message" ''
	refused 'out of range' put "$LINEDISP/segments" 100
	refused 'Invalid argument' put "$LINEDISP/segments" '1 g'
	refused 'too long' put "$LINEDISP/segments" '1 2 3 4 5 6 7 8 9'
	put "$LINEDISP/align" right
	holds "$LINEDISP/segments" '01 80 ff 00 00 00 00 00'
	say 7
	holds "$LINEDISP/segments" '00 00 00 00 00 00 00 07'
}

test_alignment_redraws_and_line_ends_are_dropped() {
	hv5812 iv18 gpio
	printf '\357\273\2771,5\r\n' >"$LINEDISP/message"
	put "$LINEDISP/align" centre
	holds "$LINEDISP/align" center
	cells '00 00 00 86 6d 00 00 00'
	refused 'Invalid argument' put "$LINEDISP/align" up
}

test_ticker_that_is_rewritten_reaches_its_end() {
	hv5812 iv18 gpio
	put "$LINEDISP/scroll_step_ms" 100
	for n in $(seq 100 999); do
		say "        $n-"
		read -r first _ <"$LINEDISP/segments"
		[ "$first" != 40 ] || return 0
		sleep 0.02
	done
	fail "the dash never came to the first digit"
}

test_display_is_an_led_with_the_same_files() { # each
	hv5812 iv18 "$1"
	led=/sys/class/leds/display
	for file in "$LINEDISP"/*; do
		present "$led/${file##*/}"
	done
	put $led/message 1
	cells '06 00 00 00 00 00 00 00'
	put "$LINEDISP/brightness" 3
	is "$(cat $led/brightness $led/max_brightness | xargs)" '3 16'
	put $led/brightness 0
	soon stays_dark
	modprobe ledtrig-timer
	put "$HV5812/brightness" 5
	put $led/trigger timer
	for brightness in 0 5 0; do
		soon holds "$LINEDISP/brightness" $brightness
	done
}

test_device_tree_gives_a_label_and_a_first_message() {
	dt_string vfd/display label panel
	dt_string vfd/display linux,default-message 17
	dt_string vfd/display linux,align right
	hv5812 iv18 gpio
	holds /sys/class/leds/panel/message 17
	soon cells '00 00 00 00 00 00 06 07'
}

run_tests spi gpio
