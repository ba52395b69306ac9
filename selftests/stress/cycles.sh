#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# A thousand binds and unbinds leak nothing. On the debug kernel, kmemleak has the last word.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=devices.sh
. "$here/devices.sh"

# In KiB
slab() {
	echo 2 >/proc/sys/vm/drop_caches
	sleep 1
	awk '/^SUnreclaim/ { print $2 }' /proc/meminfo
}

cycle() {
	n=$1
	while [ $((n -= 1)) -ge 0 ]; do
		unbind
		bind
	done
}

test_cycles_leak_nothing() { # each
	device "$1"
	device_up
	# kmemleak sees a single object, so there the five drivers share the thousand.
	if [ -e /sys/kernel/debug/kmemleak ]; then
		cycle 200
	else
		cycle 20
		before=$(slab)
		cycle 500
		middle=$(slab)
		cycle 500
		# 256 bytes a cycle would show in both halves, where a cache fills only once.
		first=$((middle - before)) second=$(($(slab) - middle))
		between $((first < second ? first : second)) -9999 125
	fi
	works
}

run_tests slave gpio rp1 vfd-spi vfd-gpio
