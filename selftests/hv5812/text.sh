#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Text, as a tube on the simulated outputs shows it. Cells are hex, with segment a as bit 0.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=chip.sh
. "$here/chip.sh"

test_ice_tube_clock() { # each
	hv5812 iv18 "$1"
	holds "$LINEDISP/num_chars" 8
	stays_dark
	say 12.34
	holds "$LINEDISP/message" 12.34
	cells '06 db 4f 66 00 00 00 00'
	say '-5°C é?'
	cells '40 6d 63 39 00 79 27 00'
	say ''
	stays_dark
	kept_the_rules
}

test_icons_and_spare_channels_are_leds_beside_the_text() { # each
	hv5812 iv18 "$1"
	say 1
	led dot 1
	led out2 1
	sleep 0.1
	cells '80 06' 19,17,14,13,15,18,16,11 3,7
	led dash 1
	led dot 0
	sleep 0.1
	cells '40 06' 19,17,14,13,15,18,16,11 3,7
	cells '01 01' 2 3,4
	absent "/sys/class/leds/${HV5812##*/}::out7"
	refused busy put "$HV5812/outputs" 00080
}

test_board_without_a_blank_pin() { # each
	display "$1" '0 1 2 3 4 5 6' 7 '16 15 14 13 12 11 10 9 8'
	dt "$VFD" blank-gpios -
	vfd_plug 20 no-blank
	say 1.23456789
	cells '86 5b 4f 66 6d 7d 07 7f 6f' 0,1,2,3,4,5,6,7 16,15,14,13,12,11,10,9,8
	kept_the_rules
}

test_grids_that_light_two_tubes_on_an_inverting_board() { # each
	display "$1" '3 4 5 6 0 1 2 11 12 13 14 8 9 10' '7 15' '16 17 18 16 17 18'
	dt_gpio "$VFD" strobe "$STROBE" 1
	dt_gpio "$VFD" blank "$BLANK" 1
	vfd_plug 20 inverted
	say 12.345.6
	cells '06 db 4f' 3,4,5,6,0,1,2,7 16,17,18
	cells '66 ed 7d' 11,12,13,14,8,9,10,15 16,17,18
}

test_banks_can_be_named() {
	display gpio '0 1 2 3 4 5 6 7 8 9 10 11 12 13' - '16 16'
	dt "$VFD/display" microchip,digit-banks 1 0
	vfd_plug
	say 17
	cells 07 0,1,2,3,4,5,6 16
}

test_fourteen_segments_on_two_chips() { # each
	display "$1" "$(seq -s ' ' 10 23)" 24 '39 0'
	dt "$VFD" microchip,chain-length 2
	dt "$VFD/display" microchip,segments-per-digit 14
	vfd_plug 40
	say 8.-
	cells '40ff c0' "$(seq -s , 10 24)" 39,0
	absent "$LINEDISP/map_seg7"
	is "$(wc -c <"$LINEDISP/map_seg14")" 256
}

test_static_display_needs_no_scan_until_dimmed() { # each
	display "$1" "$(seq -s ' ' 0 13)" - -
	vfd_plug
	say 1.
	put "$HV/strobes" 0
	sleep 0.1
	holds "$HV/outputs" 00806
	holds "$HV/strobes" 0
	put "$LINEDISP/brightness" 8
	put "$HV/restart_log" ''
	sleep 0.2
	is "$(cut -d' ' -f2 "$HV/log" | sort -u | xargs)" '00000 00806'
}

test_static_display_where_low_is_lit() { # each
	display "$1" "$(seq -s ' ' 0 6)" - -
	dt "$VFD/display" active-low
	vfd_plug
	holds "$HV/outputs" 0007f
	say 1
	holds "$HV/outputs" 00079
	put "$LINEDISP/brightness" 4
	put "$HV/restart_log" ''
	sleep 0.2
	is "$(cut -d' ' -f2 "$HV/log" | sort -u | xargs)" '00079 0007f'
}

test_long_text_scrolls() {
	hv5812 iv18 gpio
	put "$LINEDISP/scroll_step_ms" 0
	say 111111117
	cells '06 06 06 06 06 06 06 06'
	put "$LINEDISP/scroll_step_ms" 30
	holds "$LINEDISP/scroll_step_ms" 30
	is "$(tube cells 1200 19,17,14,13,15,18,16 7,4)" '06/07 06/07'
	for _ in 1 2; do
		put "$LINEDISP/scroll_step_ms" 0
		say 711111111
		holds "$LINEDISP/segments" '07 06 06 06 06 06 06 06'
		put "$LINEDISP/scroll_step_ms" 30
		sleep 0.05
	done
	say 7
	cells '07 00 00 00 00 00 00 00'
}

test_new_map_redraws_at_once() {
	hv5812 iv18 gpio
	say 1
	cat "$LINEDISP/map_seg7" >map
	printf '\060' | dd of=map bs=1 seek=49 conv=notrunc
	cat map >"$LINEDISP/map_seg7"
	cells '30 00 00 00 00 00 00 00'
	refused 'Invalid argument' put "$LINEDISP/map_seg7" short
}

test_bad_settings_are_refused_and_change_nothing() {
	hv5812 iv18 gpio
	say "$(printf '8%.0s' $(seq 1024))"
	say 1
	refused 'too long' put "$LINEDISP/message" "$(printf '8%.0s' $(seq 1025))"
	for bad in brightness:17 refresh_rate_hz:24 refresh_rate_hz:501 blank_time_us:1001 \
		scroll_step_ms:-1 digit_trim:100 'digit_trim:0 1 1 1 1 1 1 1' 'digit_trim:1 1 1 1 1 1 1 1 1'; do
		refused 'Invalid argument' put "$LINEDISP/${bad%:*}" "${bad#*:}"
	done
	refused 'out of range' put "$LINEDISP/blank_time_us" 600
	is "$(cd "$LINEDISP" && cat message brightness refresh_rate_hz blank_time_us digit_trim | xargs)" \
		'1 16 120 40 100 100 100 100 100 100 100 100'
}

test_half_an_update_is_never_shown() { # each
	hv5812 iv18 "$1"
	say 11111111
	put "$HV/restart_log" ''
	for _ in $(seq 10); do
		printf 77777777 >"$LINEDISP/message"
		printf 11111111 >"$LINEDISP/message"
	done
	# Segment a is channel 19, so 7 begins with "a". It may change only after the icons' grid.
	is "$(awk '$2 != "00000" { seven = $2 ~ /^a/; changes += seven != was; was = seven
		if ($2 ~ /0080$|4080$/) first = seven; else if (first != "" && $2 != "00008") torn += seven != first }
		END { print torn + 0, (changes >= 20) }' "$HV/log")" '0 1'
}

# bad_wiring NODE PROPERTY VALUE MESSAGE
bad_wiring() {
	vfd_on gpio
	dt_enable vfd/display
	dt_enable vfd/led@0
	dt "vfd$1" "$2" "$3"
	vfd_plug
	logged "$4"
	absent "$HV5812/driver"
	holds "$HV/outputs" 00000
	unplug_all
}

test_bad_wiring_fails_the_probe_and_names_the_property() {
	bad_wiring /display microchip,segments '19 17 14 13 15 18 19' 'segments repeats channel 19'
	bad_wiring /display microchip,segments '19 17 14 13 15 18 20' 'segments has 20'
	bad_wiring /display microchip,segments '19 17' 'segments must have 7 cells'
	bad_wiring /display microchip,points 19 'points repeats channel 19'
	bad_wiring /display microchip,grids '7 19' 'grids repeats channel 19'
	bad_wiring /display microchip,grids '7 7' 'grids repeats channel 7'
	bad_wiring /display microchip,segments-per-digit 9 'segments-per-digit must be 7, 10, 14 or 16'
	bad_wiring /display microchip,digit-banks 0 'digit-banks must have a cell for each digit'
	bad_wiring /display microchip,digit-trim-percent '100 0' 'digit-trim-percent has 0'
	bad_wiring /display microchip,blank-time-us 900 'blank-time-us'
	bad_wiring /display microchip,grids - 'grid needs a display with grids'
	bad_wiring /display/dot microchip,segment 16 'segment repeats channel 16'
	bad_wiring /display/dot microchip,segment - 'segment is missing'
	bad_wiring /led@0 reg 19 'reg repeats channel 19'
	bad_wiring '' active-low '' 'active-low is for displays without grids'
	bad_wiring /display linux,align '"up' 'align is left, center or right'
	bad_wiring '' microchip,chain-length 9 'chain-length has 9'
}

test_two_banks_are_checked_against_each_other() {
	display gpio "$(seq -s ' ' 0 13)" 14 '16 16'
	vfd_plug
	logged 'points must have a cell for each bank'
	unplug_all
	display gpio "$(seq -s ' ' 0 13)" - '16 16'
	dt "$VFD/display" microchip,digit-banks 1 1
	vfd_plug
	logged 'digit-banks repeats bank 1 on one grid'
	absent "$HV5812/driver"
}

test_settings_read_back_as_written() {
	hv5812 iv18 gpio
	holds "$LINEDISP/max_brightness" 16
	for setting in refresh_rate_hz=60 blank_time_us=80 'digit_trim=100 90 80 70 60 50 40 1'; do
		put "$LINEDISP/${setting%=*}" "${setting#*=}"
		holds "$LINEDISP/${setting%=*}" "${setting#*=}"
	done
}

run_tests spi gpio
