#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Failures in probe, one at a time.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=devices.sh
. "$here/devices.sh"

# fail_each FILE: have the Nth call of a bind fail, until a bind makes fewer calls than that.
fail_each() {
	unbind
	n=0 left=0 failures=0
	while [ "$left" = 0 ]; do
		n=$((n + 1))
		# The shell allocates as well, so the count starts only once the files are open.
		# shellcheck disable=SC2094
		{
			echo $n >&3
			echo "${DEVICE##*/}" >&4 || :
			read -r left <&5
			echo 0 >&3
		} 3>"$1" 4>"$DRIVER/bind" 5<"$1" 2>/dev/null
		if [ -e "$DEVICE/driver" ]; then
			unbind
		else
			failures=$((failures + 1))
		fi
		left_alone
	done
	between $failures 2 9999
	bind
	works
}

test_each_hardware_call_may_fail() { # each
	device "$1"
	device_up
	fail_each "$SIM/fail_nth"
}

test_each_allocation_may_fail() { # each
	[ -d /sys/kernel/debug/failslab ] || skip "this kernel has no fault injection"
	put /sys/kernel/debug/failslab/verbose 0
	put /sys/kernel/debug/failslab/ignore-gfp-wait N
	device "$1"
	device_up
	read -r pid _ </proc/self/stat
	fail_each "/proc/$pid/fail-nth"
}

test_probe_waits_for_a_gpio_chip() { # each
	device "$1"
	case $1 in
	vfd-*) dt_gpio "$NODE" blank "$BLANK" 0 expander ;;
	*) dt_gpio "$NODE" wp "$WP" 1 expander ;;
	esac
	device_up
	soon absent "$DEVICE/driver"
	left_alone
	plug expander
	soon present "$DEVICE/uevent"
	soon grep -q DRIVER= "$DEVICE/uevent"
	soon works
}

test_probe_waits_for_a_supply() {
	device vfd-gpio
	unplug vpp
	device_up
	soon absent "$DEVICE/driver"
	plug vpp
	soon works
	unplug vfd
}

run_tests slave gpio rp1 bsc vfd-spi vfd-gpio
