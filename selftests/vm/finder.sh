#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# From an unknown tube to text: one guest runs hv5812-find-wiring, and the next boots its overlay.
# shellcheck disable=SC2016
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"

# found BOARD TRANSPORT CHIPS OPTION: makes hv5812-tube.dtbo, with hv5812/owner to answer.
found() {
	vm --icount --copy "$top/selftests/hv5812/owner" --save . -- sh -ec "
		. /usr/local/lib/boards.sh
		vfd_on $2
		dt \$VFD microchip,chain-length $3
		[ $1 != nixie ] || dt \$VFD active-low
		vfd_plug $(($3 * 20))
		cd /out
		mkfifo /tmp/questions
		~/owner $1 </tmp/questions | hv5812-find-wiring $4 2>/tmp/questions"
	case $2 in spi) node=spi ;; gpio) node=tube ;; esac
	channels=$(($3 * 20)) board=$1
}

# shows COMMAND: with that overlay.
shows() {
	vm --icount --overlay hv5812-tube.dtbo -- sh -ec ". /usr/local/lib/boards.sh
		echo $channels >\$SIM/hv5812/board
		plug $node
		export TUBE=$board
		cd /sys/class/leds
		$1"
}

test_ice_tube_with_its_icons() {
	found iv18 spi 1 ''
	is "$(shows 'echo 1 | tee *dot/brightness >/dev/null; echo 1234567.8 >display/message
		tube cells 50 19,17,14,13,15,18,16,11 3,7,8,9,6,10,5,12,4')" '80 06 5b 4f 66 6d 7d 87 7f'
}

test_clock_tube_with_its_colon() {
	found ivl2 gpio 1 ''
	is "$(shows 'echo 12:34 >display/message; tube cells 50 8,6,1,4,10,7,11,12,3 13,0,2,5,9')" \
		'06 5b 180 4f 66'
}

test_sixteen_segments() {
	found iv17 spi 1 --16
	is "$(shows 'echo TL1 >display/message; tube cells 50 $(seq -s , 4 19) 0,1,2,3')" '4803 f0 100c 00'
}

test_nixies() {
	found nixie gpio 2 ''
	is "$(shows 'echo 1907 >display/message; tube draw')" '(1)(9)(0)(7)'
}

test_grids_that_light_two_tubes() {
	found iv3a gpio 1 ''
	is "$(shows 'echo 123456. >display/message; tube cells 50 3,4,5,6,0,1,2,7 16,17,18
		tube cells 50 11,12,13,14,8,9,10,15 16,17,18' | xargs)" '06 5b 4f 66 6d fd'
}

test_fourteen_segments_and_icons_on_grids_of_their_own() {
	found player spi 2 --14
	is "$(shows 'echo 1 | tee *play/brightness *pause/brightness >/dev/null; echo 8:- >display/message
		tube cells 50 $(seq -s , 20 35) 0,1,2')" '40ff c0 8001'
}

run_tests
