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

test_auto_watches_once_online_and_unbind_and_rmmod_work_meanwhile() {
	WATCH=auto gpio_eeprom 24lcs21a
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

run_tests
