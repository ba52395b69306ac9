#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The BSC front end on its register model, with real clients.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

# As in sim/i2c/bsc.h
NO_FLUSH=16 ABSENT=32

test_real_readers_get_the_edid_beside_a_hog_and_scl_is_never_held() {
	need_icount
	put "$SIM/profile" pi3
	# The flags stay busy until STOP, and an ACK takes the next byte.
	for options in 0 5; do
		dt bsc bsc-options $options
		eeprom eddc bsc
		"$here/../bench/spin" forever &
		cat "$HDMI" >"$CHIP/eeprom"
		kernel_reads drm | cmp - "$HDMI"
		get-edid -q -b "$BUS" | cmp - "$HDMI"
		cat "$VGA" >"$CHIP/eeprom"
		kernel_reads drm | cmp - "$VGA"
		[ ! -e /sys/kernel/debug/sim-readers/fb ] || kernel_reads fb | cmp - "$VGA"
		holds "$CHIP/lost_transfers" 0
		is "$("$here/../bench/edids" 400000 2 100 0)" '2 2 0 0'
		kill $!
		unplug_all
	done
}

test_write_is_acknowledged_ignored_and_counted() {
	need_icount
	eeprom 24lcs21a bsc
	ddc-eeprom load "$VGA"
	i2ctransfer -y "$BUS" w4@0x50 0x10 1 2 3
	i2cset -y "$BUS" 0x50 0x20
	soon holds "$CHIP/writes_blocked" 1
	is "$(i2cget -y "$BUS" 0x50)" 0x0f
	cmp "$VGA" "$CHIP/eeprom"
	refused read-only ddc-eeprom unprotect
	holds "$CHIP/write_protected" 1
}

test_read_is_counted_and_traced_and_the_fifo_comes_to_rest_at_0() {
	need_icount
	eeprom 24lcs21a bsc
	cat "$VGA" >"$CHIP/eeprom"
	put /sys/kernel/tracing/events/ddc_eeprom/enable 1
	i2ctransfer -y "$BUS" w1@0x50 0 r40
	sleep 0.2
	put /sys/kernel/tracing/events/ddc_eeprom/enable 0
	has "$(tail -n 1 /sys/kernel/tracing/trace)" 'bsc read offset=0x00 count=40$'
	holds "$CHIP/reads" 1
	is "$(i2ctransfer -y "$BUS" r2@0x50)" '0x00 0xff'
}

test_what_the_block_cannot_be_is_refused() {
	eeprom eddc bsc
	holds "$CHIP/max_size" 256
	cat "$HDMI" "$VGA" >long
	refused 'too large' dd if=long of="$CHIP/eeprom"
	refused 'too big: 384 bytes.* 256' ddc-eeprom load --raw --force long
	unplug_all
	eeprom 24lc41-mcu bsc
	logged 'one address is too few for a 24lc41-mcu'
	absent "$CHIP/eeprom"
}

test_block_that_is_absent_or_does_not_flush_is_refused() {
	for row in "$ABSENT:no BSC slave" "$NO_FLUSH:does not fill and flush"; do
		dt bsc bsc-options "${row%:*}"
		eeprom eddc bsc
		logged "${row#*:}"
		refused 'Read failed' i2cget -y "$BUS" 0x50 0
		unplug_all
	done
}

test_unplug_suspend_and_unbind_leave_it_silent() {
	dt_gpio bsc hpd "$HPD"
	eeprom eddc bsc
	ddc-eeprom load "$HDMI"
	soon holds "$SIM/net/$HPD" 1
	ddc-eeprom unplug
	put "$CHIP/power_cycle" 1
	refused 'Read failed' i2cget -y "$BUS" 0x50 0
	ddc-eeprom plug
	put "$SIM/ask_asleep" 1
	suspend_and_resume
	logged 'hot-plug 0, answer 0'
	is "$(i2ctransfer -y "$BUS" w1@0x50 0 r2)" '0x00 0xff'
	put "$CHIP/driver/unbind" bsc
	refused 'Read failed' i2cget -y "$BUS" 0x50 0
}

run_tests
