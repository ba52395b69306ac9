#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# --board and --host, and that the virtual boards charge what the guest's do.
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"

test_virtual_boards_charge_the_real_modules_instructions() {
	counted=$("$top/selftests/bench/run" instructions | awk '/^  / { print $NF }')
	charged=$(awk '$1 == "#define" { n[$2] = $3 } END { idle = n["LOCK_IRQ"] + n["PORT"]
		print idle, n["PORT"] + n["DECODE"], n["PORT"] + n["DECODE"] + n["EDGE"] }' \
		"$top/selftests/board/driver.c" "$top/selftests/board/cpu.c")
	# shellcheck disable=SC2086
	set -- $charged $counted
	# The compiler and the kernel differ a little from one Debian to the next.
	between $((100 * $1 / $4)) 90 120
	between $((100 * $2 / $5)) 90 120
	between $((100 * $3 / $6)) 90 120
}

test_recorded_pc_is_answered_bit_for_bit() {
	[ -d "${CORPUS:-/nowhere}/waves" ] || skip "needs CORPUS"
	for front_end in gpio bsc; do
		has "$(vm --board pi4 --eeprom 24lcs21a:$front_end --host "$CORPUS"/waves/samsung_sync*.sr)" \
			'as recorded, and SCL was never held'
	done
}

test_host_plays_after_the_command_and_fails_on_a_difference() {
	sample vga
	"$top/tools/vm/draw-host" vga.bin >host.vcd
	set -- --board pi3 --eeprom 24lc21:gpio --host host.vcd --copy vga.bin --
	# shellcheck disable=SC2016
	has "$(vm "$@" sh -c 'cat vga.bin >$CHIP/eeprom')" '^all 1027'
	! vm "$@" true >out || fail "an erased chip passed"
	has "$(cat out)" 'bits differ from the recording'
}

test_bad_board_or_capture_is_refused() {
	refused "no board 'pi2'" vm --board pi2
	refused 'cannot read the capture' vm --eeprom 24lc21:gpio --host absent.sr
	refused 'needs an EEPROM on the wires' vm --eeprom 24lc21 --host "$top/README.md"
}

run_tests
