#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# tools/vm/run and make demo, as a user meets them.
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"

test_command_gets_its_words_and_files_and_gives_back_output_and_status() {
	printf '\0\r\n\377' >'a file'
	status=0
	# shellcheck disable=SC2016
	vm --eeprom 24lc21 --hv5812 leds40:gpio --copy 'a file' --save saved -- sh -c \
		'cat "$1"; cat $CHIP/part $HV5812/channels >&2; echo "$2" >/out/word; sleep 99 & exit 7' \
		- 'a file' "it's \$HOME" >out 2>err || status=$?
	is $status 7
	cmp out 'a file'
	is "$(tail -n 2 err | xargs)" '24lc21 40'
	holds saved/word "it's \$HOME"
}

test_shell_is_given_without_a_command() {
	# shellcheck disable=SC2016,SC2094
	{ until grep -qs 'Leave with' out; do sleep 1; done && sleep 1 &&
		echo 'cat $CHIP/part; exit'; } | timeout 900 "$top/tools/vm/run" --eeprom eddc:gpio >out
	has "$(cat out)" '^eddc'
}

test_warning_or_call_trace_fails_the_run_unless_its_cause_is_named() {
	# shellcheck disable=SC2016
	log='for line; do echo "<4>$line" >/dev/kmsg; done'
	set -- --trace-after 'vmalloc error' -- sh -c "$log" sh 'vmalloc error' CPU 'Call trace:'
	vm "$@"
	refused 'reported the fault' vm "$@" frame 'Call trace:'
	refused 'reported the fault' vm --expect-trace -- sh -c "$log" sh 'WARNING: a test'
	is $status 125
}

test_hung_guest_times_out() {
	refused 'no answer from the guest in 3 s' vm --timeout 3 -- sleep 999
	is $status 124
}

test_bad_options_are_named() {
	refused "no EEPROM '24c02:slave'" vm --eeprom 24c02 -- true
	refused "no HV5812 board 'iv18:i2c'" vm --hv5812 iv18:i2c -- true
	refused "no kernel '2.6'" vm --kernel 2.6 -- true
	refused 'cannot copy absent' vm --copy absent -- true
	refused "unknown option 'ls'" vm ls
}

test_demo_shows_an_edid_the_fuse_a_tube_and_each_default_set_up() {
	sample hdmi
	hexdump -C hdmi.bin >'my edid.txt'
	make -s -C "$top" demo EDID="$PWD/my edid.txt" >out
	has "$(cat out)" '^Block 1, CTA-861'
	has "$(cat out)" '^The host has every byte'
	is "$(grep -xE '0x..|1' out | xargs)" '0x42 1 0x42'
	has "$(cat out)" '^ *\|_\| +\|_ +\| +\| +\| \|'
	is "$(grep -c "^all 20.. of the chip's bits are as recorded" out)" 2
}

run_tests
