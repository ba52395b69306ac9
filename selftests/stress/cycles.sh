#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Binds and unbinds leak nothing, as kmemleak tells after the suite.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=devices.sh
. "$here/devices.sh"

test_cycles_leak_nothing() { # each
	[ -e /sys/kernel/debug/kmemleak ] || skip "this kernel has no kmemleak"
	device "$1"
	device_up
	for _ in 1 2 3 4 5; do
		unbind
		bind
	done
	works
}

run_tests slave gpio rp1 bsc vfd-spi vfd-gpio
