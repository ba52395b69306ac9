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
	clock_says '21:05|21:05' +%H:%M
	clock_says '0\.[2-4]|0\.[6-8]' 0.%1N
	clock_says '[0-9]{9}|.*' %N
	clock_says '1 [+]00:00 %N|.*' '%q %:z %%N'
	unplug_all
	hv5812 iv17 gpio
	clock_says '2105|2105'
	unplug_all
	display gpio '0 1 2 3 4 5 6' 7 '8 9 10 11'
	vfd_plug
	clock_says '21\.05|2105'
	refused Usage hv5812-clock --13
	has "$(hv5812-clock -h)" ^Usage
}

test_clock_dims_at_night_rests_in_the_dark_and_outlasts_a_rebind() {
	hv5812 ivl2 gpio
	put "$LINEDISP/brightness" 9
	date -s '2026-01-01 21:59:58' >/dev/null
	LINEDISP='' hv5812-clock --no-blink --night 22-6:30 --dark 1-2 &
	for row in 23:00=3 01:00=0 06:29=3 06:30=9 23:01=3; do
		date -s "2026-01-01 ${row%=*}:01" >/dev/null
		soon holds "$LINEDISP/message" "${row%=*}"
		holds "$LINEDISP/brightness" "${row#*=}"
	done
	rebind "$HV5812"
	soon holds "$LINEDISP/message" 23:01
	holds "$LINEDISP/brightness" 3
	kill $!
	wait
	holds "$LINEDISP/brightness" 9
	refused 'takes hours' hv5812-clock --night 22
}

test_clock_lights_every_cathode_of_a_nixie_now_and_then() {
	hv5812 nixie gpio
	date -s '2026-01-01 11:19:59' >/dev/null
	LINEDISP='' hv5812-clock &
	for text in 1119 0000 1111 2222 3333 4444 5555 6666 7777 8888 9999 1120; do
		soon holds "$LINEDISP/message" $text
	done
}

# answer ANSWER...: one for each channel, as soon as it is the one that differs.
answer() {
	channel=0
	for answer; do
		soon holds "$HV/outputs" "$(printf %05x $((0xfffff - (1 << channel))))"
		case $answer in
		undo) channel=$((channel - 1)) ;;
		what | help | quit) ;;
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

test_wiring_finder_names_what_is_missing_or_clashes() {
	hv5812 leds gpio
	for row in 'a a/That was channel 0' 'a,1/both a digit.s grid' 'a,b/two segments' \
		'1,+x 2,+x/under two grids' '1,+x,+y a,+x,+y/would light together'; do
		# shellcheck disable=SC2086
		printf '%s\n' ${row%/*} >given
		refused "${row#*/}" hv5812-find-wiring <given
		has "$said" 'answers ended'
	done
	refused FIXME sh -c 'yes "" | hv5812-find-wiring --14'
	refused 'a name has only' hv5812-find-wiring --name ../x
	absent hv5812-tube.dtbo
	echo quit | hv5812-find-wiring --nixie
	stays_dark
}

# panel ANSWERS: a clock of four digits, whose other channels do nothing. Prints the node.
panel() {
	{ echo "$1" | tr ';' '\n' && yes ''; } | hv5812-find-wiring | xargs | sed 's/microchip,//g'
}

test_wiring_finder_takes_ordinary_clock_panels_while_a_display_is_bound() {
	hv5812 iv18 spi
	has "$(panel 'a;b;c;d;e;f +pm;g;;1 +pm;2;3;4')" 'pm . grid = <8>; segment = <5>;'
	has "$(panel 'a;b;c;d;e;f;g;dp :2;1;2 :2;3;4')" 'points = <7>.*<2>; grid = <9>; segment = <7>;'
	has "$(panel 'a;b;c;d;e;f;g;:2;1;2;3;4')" 'after = <2>; grid = <7>; segment = <7>;'
	has "$(panel 'a;b;c;d;e;f;g;;1;2;3;4;+play;+play;+play')" 'grid = <12>; segment = <13 14>;'
	has "$(panel 'a;b;c;d;e;f;g;=on;1;2;3;4;+x +y')" 'x . grid = <12>; segment = <FIXME>.*led@7'
	say 1
	cells '06 00 00 00 00 00 00 00'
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

test_wiring_finder_goes_dark_however_it_is_stopped() {
	hv5812 leds gpio
	mkfifo answers
	exec 3<>answers
	# A terminal signals the whole group. The last two are for the finder alone.
	for stop in 'STOP -' 'HUP -' 'KILL -' 'KILL ' 'STOP '; do
		HV5812='' setsid hv5812-find-wiring <answers 2>/dev/null &
		soon holds "$HV/outputs" ffffe
		kill "-${stop% *}" "${stop#* }$!"
		sleep 0.3
		put "$HV/restart_log" ''
		sleep 1.1
		is "$stop $(cut -d' ' -f2 "$HV/log" | uniq)" "$stop 00000"
		kill -KILL -$! 2>/dev/null || :
		wait $! || :
	done
}

test_wiring_finder_helps_quits_and_resumes() {
	hv5812 leds gpio
	printf '%s\n' '' '' '' '' 8 help 6 4 1 quit | hv5812-find-wiring 2>said
	is "$(grep -c 'go back by one channel' said)" 2
	has "$(cat said)" 'give --resume'
	printf '%s\n' 2 3 5 dp 7 d c e g b f a | hv5812-find-wiring --resume >node
	has "$(xargs <node)" 'grids = <7 8 9 6 10 5 12 4>'
	absent hv5812-tube.answers
	printf '%s\n' a quit | hv5812-find-wiring --14
	lacks "$(printf '%s\n' g1 quit | hv5812-find-wiring --resume 2>&1)" 'none of'
}

SEGMENTS='microchip,segments = <0 1 2 3 4 5 6>;'

# overlay ARG...: for a tube of one digit.
overlay() {
	echo "display { $SEGMENTS };" | DESTDIR=. hv5812-overlay "$@"
}

test_overlay_keeps_every_property_of_the_chip() {
	dt spi/vfd@0 strobe-gpios -
	dt spi/vfd@0 spi-cs-high
	dt spi/vfd@0 spi-cs-setup-delay-ns 7
	dt_gpio spi cs "$STROBE"
	dt_enable spi/vfd@0/led@0
	dt spi/vfd@0/led@0 reg 39
	dt spi/vfd@0 microchip,chain-length 2
	dt spi/vfd@0 active-low
	hv5812 leds spi
	overlay mine
	node=/fragment@0/__overlay__/tube@0
	is "$(fdtget -p mine.dtbo $node | grep -v phandle | sort | xargs)" \
		"$(find "$HV5812/of_node/" -maxdepth 1 -type f ! -name name | sed 's|.*/||' | sort | xargs)"
	is "$(fdtget mine.dtbo $node spi-cs-setup-delay-ns $node/led@0 reg | xargs)" '7 39'
	has "$(fdtget -p mine.dtbo /__overrides__ | sort | xargs)" 'blank_us .*refresh speed .*vpp'
	is "$(fdtget mine.dtbo /__symbols__ tube)" "$node"
	echo "active-low; display { $SEGMENTS };" | hv5812-overlay mine
}

test_overlay_replaces_one_chips_line_and_can_be_undone() {
	hv5812 leds spi
	boot=boot/firmware
	refused 'is this a Raspberry Pi' overlay --install mine
	mkdir -p $boot/overlays
	echo stock >$boot/overlays/w1-gpio.dtbo
	printf '%s\n' '[pi4]' dtoverlay=hv5812-gpio,clock=5 dtoverlay=hv5812-spi,invert '[all]' |
		tee old >$boot/config.txt
	refused 'w1-gpio.dtbo is another overlay' overlay --install w1-gpio
	holds $boot/overlays/w1-gpio.dtbo stock
	cmp old $boot/config.txt
	for name in mine mine renamed; do
		overlay --install $name
		is "$(grep '^[^#]' $boot/config.txt | xargs)" \
			"[pi4] dtoverlay=hv5812-gpio,clock=5 dtoverlay=$name dtoverlay= [all]"
		cmp $name.dtbo $boot/overlays/$name.dtbo
	done
	cmp old $boot/config.txt.before-mine
	DESTDIR=. hv5812-overlay --undo
	cmp old $boot/config.txt
	is "$(ls $boot/overlays)" w1-gpio.dtbo
	refused 'does not compile' sh -c 'echo "display {" | hv5812-overlay mine'
}

test_overlay_names_common_slips_and_why_the_probe_refused() {
	hv5812 leds gpio
	for row in 'microchip,point = <7>;/display: microchip,point is not a property' \
		'microchip,grids = <20>;/outside 0 to 19' '}; led@6 { reg = <6>;/reg repeats channel 6'; do
		echo "display { $SEGMENTS ${row%/*} };" >node
		refused "${row##*/}" hv5812-overlay mine <node
	done
	unplug_all
	dt vfd microchip,chain-length 9
	hv5812 leds gpio
	HV5812='' refused 'driver refused vfd: .*chain-length has 9' hv5812-find-wiring
}

run_tests
