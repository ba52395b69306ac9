#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# guest.sh SUITE: run it in the guest, and then collect what the debug kernel knows.
debug=/sys/kernel/debug
leaks=
[ ! -d corpus ] || export CORPUS="$PWD/corpus"
if [ -e $debug/kmemleak ]; then
	# The free-running host slows down by this much for that kernel's sake.
	export SLOWNESS=20
	# It is too slow for the other cases that measure time.
	case $1 in */free-running | */boards) ;; *) export ICOUNT= ;; esac
	# kmemleak is slow, so it watches only the suites in which probes and allocations fail.
	case $1 in
	stress/* | eeprom/core | eeprom/slave | hv5812/displays | hv5812/leds) leaks=1 ;;
	*) echo off >$debug/kmemleak ;;
	esac
fi

"$(dirname "$0")/$1.sh"
status=$?
[ -e $debug/kmemleak ] || exit $status

rmmod ddc_eeprom_slave ddc_eeprom_gpio ddc_eeprom_rp1 ddc_eeprom_bsc ddc_eeprom hv5812_spi \
	hv5812_gpio hv5812 || status=2
if [ -n "$leaks" ]; then
	# An object counts as leaked once it is five seconds old and two scans have found it unchanged.
	echo scan >$debug/kmemleak
	sleep 5
	echo scan >$debug/kmemleak
	! grep . $debug/kmemleak || status=2
fi

# These files claim to be empty, which only cat ignores.
find $debug/gcov -path '*/drivers/*.gcda' ! -name '*.mod.*' | while read -r file; do
	cat "$file" >"/out/${file##*/}"
done
exit $status
