#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The watcher as a neighbour, on two CPUs. The runner fails on an RCU stall or a soft lockup.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
cpu1=/sys/devices/system/cpu/cpu1/online
watch_cpu=/sys/module/ddc_eeprom_gpio/parameters/watch_cpu

watches_on() {
	watcher_is R
	is "$(awk '{ print $39 }' "/proc/$(pidof ddc-watch)/stat")" "$1"
}

asleep_within() {
	for _ in $(seq "$1"); do
		! (watcher_is I) 2>/dev/null || return 0
		sleep 1
	done
	fail "the watcher still runs"
}

test_user_chooses_the_cpu_and_can_take_it_away() {
	WATCH=always gpio_eeprom 24lcs21a
	soon watches_on 1
	put $watch_cpu 0
	soon watches_on 0
	put $watch_cpu 99
	soon watches_on 1
	put $cpu1 0
	soon watches_on 0
	put $cpu1 1
	soon watches_on 1
	put $watch_cpu -1
	put "$CHIP/watch" never
	soon watcher_is I
}

test_suspend_unbind_and_rmmod_work_while_it_watches() {
	WATCH=always gpio_eeprom 24lcs21a
	suspend_and_resume
	soon watcher_is R
	put "$CHIP/power_cycle" 1
	put "$CHIP/driver/unbind" ddc
	soon watcher_is I
	put /sys/bus/platform/drivers/ddc-eeprom-gpio/bind ddc
	soon watcher_is R
	put "$SIM/net/$SCL" 0
	put "$SIM/net/$SCL" 2
	rmmod ddc_eeprom_gpio
	refused '^$' pidof ddc-watch
	modprobe ddc-eeprom-gpio
}

test_auto_watches_for_30_s_after_coming_online_and_again_after_traffic_or_hotplug() {
	dt_gpio ddc hpd "$HPD"
	began=$(date +%s)
	WATCH=auto gpio_eeprom 24lcs21a
	soon watcher_is R
	asleep_within 100
	between $(($(date +%s) - began)) 29 999
	cat "$VGA" >"$CHIP/eeprom"
	soon watcher_is R
	asleep_within 100
	put "$SIM/net/$SCL" 0
	put "$SIM/net/$SCL" 2
	soon watcher_is R
}

test_tubes_scan_keeps_off_the_cpu_that_watches() {
	hv5812 iv18 gpio
	has "$(cat "$(grep -ls '^Name:.hv5812/' /proc/[0-9]*/status)")" 'Cpus_allowed_list:.0$'
}

run_tests
