#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Recordings of hosts, edge by edge, on the virtual boards.
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"

# corpus NAME: leaves it in host.vcd.
corpus() {
	[ -d "${CORPUS:-/nowhere}/waves" ] || skip "needs CORPUS"
	need sigrok-cli:sigrok-cli
	sigrok-cli -i "$CORPUS/waves/$1"*.sr -O vcd >host.vcd
}

# replay BOARD PART [OPTION]
replay() {
	BOARD=$1 PART=$2 WATCH=always board-replay "${3:---load}" host.vcd
}

as_recorded() {
	has "$(replay "$@")" '^all [0-9]+ .* as recorded, and SCL was never held'
}

test_two_pcs_read_their_monitors() { # each
	for monitor in samsung_le46b620r3p samsung_syncmaster203b; do
		corpus $monitor
		as_recorded "$1" 24lcs21a
	done
}

test_pc_differs_only_where_its_monitor_was_not_yet_up() { # each
	corpus acer_al711
	is "$(replay "$1" eddc | cut -d, -f3 | head -n 1)" ' the recording has NACK and we do not'
	has "$(replay "$1" eddc)" '^1 of .* differ'
}

test_three_pcs_read_their_monitors_from_the_bsc_block() {
	for monitor in samsung_le46b620r3p samsung_syncmaster203b; do
		corpus $monitor
		BSC=1 as_recorded pi3 24lcs21a
	done
	corpus acer_al711
	has "$(BSC=1 replay pi3 eddc)" '^1 of .* differ.*never held'
}

test_writes_and_acknowledge_polling() { # each
	corpus st_m24c02
	as_recorded "$1" 24lc41-mcu
}

test_our_own_recording_of_three_blocks() { # each
	sample hdmi
	sample vga
	cat hdmi.bin vga.bin >edid.bin
	"$top/tools/vm/draw-host" edid.bin >host.vcd
	# These take 36 ms, so the host must wait once while interrupts are let in.
	has "$(replay "$1" eddc)" "^all $((384 * 8 + 3 * 3 + 2)) of .* held for up to [0-9]{1,2} us"
}

test_other_bytes_are_reported_with_their_time_and_place() {
	sample vga
	"$top/tools/vm/draw-host" vga.bin >host.vcd
	! BOARD=pi4 board-replay host.vcd >out || fail "no difference"
	has "$(head -n 1 out)" '^at 0\.3.* ms, byte 2 of its message, bit 7 is 0 and was recorded as 1'
}

test_file_that_is_no_recording_is_refused() {
	echo hello >host.vcd
	refused 'no VCD with signals named SCL and SDA' replay pi5 24lc21
}

run_tests pi3 pi4
