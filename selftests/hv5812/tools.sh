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

# clock_says 'PATTERN|PATTERN' [ARG]...: what it writes in turn, at five past nine.
clock_says() {
	expected=$1
	shift
	date -s '2026-01-01 21:05:00' >/dev/null
	LINEDISP='' hv5812-clock "$@" &
	for text in "${expected%|*}" "${expected#*|}"; do
		soon grep -qxE -e "$text" "$LINEDISP/message"
	done
	kill $!
	wait
}

test_clock_fits_the_tube_and_blinks() {
	hv5812 ivl2 gpio
	clock_says '21:05|2105'
	clock_says ' 9:05| 905' --12
	clock_says '05-21|05-21' %M-%H
	unplug_all
	hv5812 iv17 gpio
	clock_says '2105|2105'
	unplug_all
	display gpio '0 1 2 3 4 5 6' 7 '8 9 10 11'
	vfd_plug
	clock_says '21\.05|2105'
	refused Usage hv5812-clock --13
}

# answer ANSWER...: one for each channel, as soon as it is the one that differs.
answer() {
	channel=0
	for answer; do
		soon holds "$HV/outputs" "$(printf %05x $((0xfffff - (1 << channel))))"
		case $answer in
		undo) channel=$((channel - 1)) ;;
		what) ;;
		*) channel=$((channel + 1)) ;;
		esac
		echo "${answer#-}"
	done
}

test_wiring_finder_prints_the_node_and_lets_an_answer_be_undone() {
	hv5812 leds gpio
	answer - - - - 8 what 7 undo 6 4 1 2 3 5 dp 7 d c e g b f a |
		HV5812='' hv5812-find-wiring >node 2>questions
	is "$(xargs <node)" "display { microchip,segments = <19 17 14 13 15 18 16>; \
microchip,points = <11>; microchip,grids = <7 8 9 6 10 5 12 4>; };"
	has "$(cat questions)" "'what' is none of the answers"
	present hv5812-tube.dtbo
	stays_dark
}

test_wiring_finder_names_what_is_missing_or_repeated() {
	hv5812 leds gpio
	refused 'answers ended' hv5812-find-wiring
	refused 'That was channel 0' sh -c 'yes a | head -n 2 | hv5812-find-wiring'
	refused FIXME sh -c 'yes "" | hv5812-find-wiring --14'
	refused 'a name has only' hv5812-find-wiring --name ../x
	absent hv5812-tube.dtbo
	stays_dark
}

test_wiring_finder_lights_one_nixie_cathode_at_a_time() {
	dt vfd active-low
	hv5812 leds gpio
	put "$HV/restart_log" ''
	# shellcheck disable=SC2046
	answer $(seq 0 9 | sed 's/$/@1/') $(seq 0 9 | sed 's/$/@2/') | hv5812-find-wiring >node
	has "$(xargs <node)" 'active-low; display . microchip,segments-per-digit = <10>;'
	is "$(cut -d' ' -f2 "$HV/log" | tr -d f | grep -vx '[edb7]\?')" ''
}

test_overlay_is_installed_once_in_place_of_the_old_one() {
	hv5812 leds spi
	mkdir -p boot/firmware/overlays
	printf '%s\n' '[pi4]' dtoverlay=hv5812-spi '[all]' | tee old >boot/firmware/config.txt
	for _ in 1 2; do
		echo 'display { };' | DESTDIR=. hv5812-overlay --install mine
	done
	is "$(xargs <boot/firmware/config.txt)" '[pi4] #dtoverlay=hv5812-spi dtoverlay=mine [all]'
	cmp old boot/firmware/config.txt.before-mine
	cmp mine.dtbo boot/firmware/overlays/mine.dtbo
	refused 'is this a Raspberry Pi' sh -c 'echo "display { };" | hv5812-overlay --install mine'
	refused 'does not compile' sh -c 'echo "display {" | hv5812-overlay mine'
}

run_tests
