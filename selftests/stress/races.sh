#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Everything at once, against everything that takes a device away.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=devices.sh
. "$here/devices.sh"

# again COMMAND...: for ever, in the background, whether or not it works.
again() {
	while :; do
		"$@" || :
	done >/dev/null 2>&1 &
}

poke_eeprom() {
	cat "$VGA" >"$CHIP/eeprom"
	cat "$CHIP/eeprom" "$CHIP/mode" "$CHIP/writes"
	put "$CHIP/power_cycle" 1
	put "$CHIP/hotplug" 1
	put "$SIM/net/$WP" 0
	put "$SIM/net/$VCLK" 0
	put "$SIM/net/$WP" 2
	put "$SIM/net/$VCLK" 2
}

poke_display() {
	vfd_find
	put "$LINEDISP/scroll_step_ms" 1
	put "$LINEDISP/message" 0123456789
	put "$LINEDISP/brightness" 9
	put "/sys/class/leds/${HV5812##*/}::dot/trigger" timer
	put "/sys/class/leds/${HV5812##*/}::dot/delay_on" 1
	put "$HV5812/outputs" 1
}

# disturb DEVICE MODULE BOARD
disturb() {
	for _ in 1 2 3; do
		sleep 0.1
		rebind "$1"
		sleep 0.1
		soon rmmod "$2"
		modprobe "$2"
		sleep 0.1
		suspend_and_resume
		unplug "$3"
		plug "$3"
	done
	jobs -p >jobs.list
	xargs kill -9 <jobs.list
	wait
}

test_eeprom_survives_unbind_rmmod_suspend_and_loss_of_its_controller() { # each
	device "$1"
	device_up
	# On any CPU, so that the two sides do race.
	"$here/traffic" blind &
	again poke_eeprom
	disturb "$CHIP" "ddc_eeprom_$1" "${NODE%/*}"
	one_cpu
	put "$SIM/net/$VCLK" 2
	cat "$VGA" >"$CHIP/eeprom"
	soon works
}

test_display_survives_unbind_rmmod_suspend_and_loss_of_its_controller() {
	modprobe ledtrig-timer
	for transport in spi gpio; do
		hv5812 iv18 $transport
		again poke_display
		disturb "$HV5812" hv5812_$transport "$vfd_board"
		vfd_find
		put "$LINEDISP/message" 1
		is "$(tube cells 500 19,17,14,13,15,18,16 7,8)" '06 00'
		unplug_all
		holds "$SIM/hv5812/outputs" 00000
	done
}

test_drivers_survive_the_loss_of_their_gpio_chip() {
	put "$SIM/hv5812/board" 20
	plug expander ddc-on-expander vfd-on-expander
	CHIP=/sys/devices/platform/ddc-on-expander HV5812=/sys/devices/platform/vfd-on-expander
	present "$CHIP/driver"
	put "$HV5812/outputs" 1
	again poke_eeprom
	again poke_display
	sleep 0.2
	unplug expander
	absent "$CHIP/driver"
	absent "$HV5812/driver"
	holds "$SIM/hv5812/outputs" 00000
}

test_overlay_comes_and_goes_under_traffic() {
	[ -e "$SIM/overlay" ] || skip "this kernel cannot apply overlays"
	plug gpio-host
	find_bus gpio-host
	export BUS="$found"
	CHIP=/sys/devices/platform/overlay-ddc HV5812=/sys/devices/platform/overlay-vfd
	"$here/traffic" blind &
	again poke_eeprom
	again poke_display
	for _ in 1 2 3 4 5; do
		cat "$here/overlay.dtbo" >"$SIM/overlay"
		soon present "$CHIP/eeprom"
		soon present "$HV5812/outputs"
		sleep 0.2
		echo >"$SIM/overlay"
		absent "$CHIP"
		holds "$SIM/hv5812/outputs" 00000
	done
}

test_host_never_sees_a_torn_image() { # each
	[ "$1" != bsc ] || skip "the block may send a wrong byte when its timer is late"
	eeprom 24lc21 "$1"
	"$here/traffic" swap "$([ "$1" = slave ] && echo 2000 || echo 8)"
}

test_acknowledged_write_is_never_lost_to_root() { # each
	[ "$1" != bsc ] || skip "the block is read-only"
	eeprom 24lc21 "$1"
	"$here/traffic" write "$([ "$1" = slave ] && echo 3000 || echo 60)"
}

run_tests slave gpio rp1 bsc
