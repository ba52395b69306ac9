#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Every way of going dark that leaves the guest running.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=chip.sh
. "$here/chip.sh"

lit() {
	hv5812 iv18 "$1"
	say 88888888
}

test_supplies_come_and_go_in_order() { # each
	for quirk in '' no-blank; do
		vfd_on "$1"
		with_supplies
		dt_enable "$VFD/display"
		[ -z "$quirk" ] || dt "$VFD" blank-gpios -
		vfd_plug 20 unpowered $quirk
		say 1
		cells '06 00 00 00 00 00 00 00'
		suspend_and_resume
		cells '06 00 00 00 00 00 00 00'
		unplug "$vfd_board"
		is "$(cat "$HV/vdd" "$HV/vpp" | xargs)" 'N N'
		kept_the_rules
		unplug_all
	done
}

test_unbind_goes_dark() { # each
	lit "$1"
	kept_the_rules
	put "$HV5812/driver/unbind" "${HV5812##*/}"
	stays_dark
	# The latch is dark as well, whatever becomes of BLANKING.
	put "$SIM/release" ''
	put "$SIM/net/$BLANK" 0
	stays_dark
}

test_suspend_goes_dark_and_resume_comes_back() { # each
	lit "$1"
	put "$HV/restart_log" ''
	suspend_for 3
	# The longest time without a change, in ms, and what showed meanwhile
	awk '$1 - at > most { most = $1 - at; during = shown } { at = $1; shown = $2 }
		END { print int(most / 1e6), during }' "$HV/log" >longest
	read -r ms during <longest
	between "$ms" 900 60000
	is "$during" 00000
	cells '7f 7f 7f 7f 7f 7f 7f 7f'
}

test_failed_transfer_goes_dark_and_the_next_message_recovers() {
	for quirk in '' no-blank; do
		vfd_on spi
		dt_enable "$VFD/display"
		[ -z "$quirk" ] || dt "$VFD" blank-gpios -
		vfd_plug 20 $quirk
		say 88888888
		put "$SIM/fail_nth" 5
		soon holds "$HV5812/errors" 1
		sleep 0.1
		stays_dark
		say 1
		cells '06 00 00 00 00 00 00 00'
		unplug_all
	done
	logged 'transfer failed'
}

test_dead_bus_without_a_blank_pin_loses_its_high_voltage() {
	vfd_on spi
	with_supplies
	dt_enable "$VFD/display"
	dt "$VFD" blank-gpios -
	vfd_plug 20 unpowered no-blank
	say 88888888
	put "$SIM/spi_broken" 1
	soon holds "$HV/vpp" N
	refused 'I/O error|Input/output' put "$LINEDISP/message" 1
	put "$SIM/spi_broken" 0
	is "$(dmesg | grep -c 'dark until the next change')" 1
	say 1
	cells '06 00 00 00 00 00 00 00'
}

# select_as_strobe: before lit_with spi.
select_as_strobe() {
	dt spi/vfd@0 strobe-gpios -
	dt spi/vfd@0 spi-cs-high
	dt_gpio spi cs "$STROBE"
}

# lit_with TRANSPORT QUIRK: no-blank, slow-blank (on an expander), spare (a channel on) or plain.
lit_with() {
	vfd_on "$1"
	dt_enable "$VFD/display"
	case $2 in
	no-blank) dt "$VFD" blank-gpios - ;;
	slow-blank) plug expander && dt_gpio "$VFD" blank "$BLANK" 0 expander ;;
	esac
	vfd_plug 20 "$2"
	[ "$2" != spare ] || put "$HV5812/outputs" 1
	say 88888888
}

test_starved_scan_leaves_no_grid_lit() { # each
	need_icount
	for quirk in plain spare no-blank slow-blank; do
		case $1:$quirk in spi:*blank) continue ;; esac
		lit_with "$1" $quirk
		between "$(tube starve 100)" 500 2000
		cells '7f 7f 7f 7f 7f 7f 7f 7f'
		lacks "$(dmesg)" 'stays lit'
		kept_the_rules
		unplug_all
	done
}

test_wiring_that_no_timer_can_darken_is_named_once() {
	lit_with spi no-blank
	is "$(dmesg | grep -c 'a grid stays lit whenever the scan is late.*blank-gpios')" 1
}

# neighbour PROPERTY [VALUE]
neighbour() {
	dt_enable spi/neighbour@1
	dt spi/neighbour@1 "$@"
}

test_neighbour_is_neither_failed_nor_latched() {
	for habit in sync async locks plain; do
		if [ $habit = plain ]; then dt spi plain && neighbour async; else neighbour $habit; fi
		select_as_strobe
		lit_with spi plain
		say 11111111
		cells '06 06 06 06 06 06 06 06'
		between "$(cat "$SIM/neighbour_sent")" 20 99999999
		holds "$SIM/neighbour_refused" 0
		holds "$HV5812/errors" 0
		lacks "$(dmesg)" 'locks the shared bus'
		rebind "$HV5812"
		stays_dark
		kept_the_rules
		unplug_all
	done
}

test_no_grid_waits_for_a_neighbours_long_transfer() {
	need_icount
	for quirk in plain spare no-blank; do
		for habit in sync async; do
			neighbour bytes 37500
			neighbour $habit
			[ $habit = sync ] || select_as_strobe
			lit_with spi $quirk
			between "$(tube longest 800)" 500 2000
			unplug_all
		done
	done
	logged 'locks the shared bus.*blank-gpios'
}

test_gpio_as_the_strobe_locks_a_shared_bus_and_says_so() {
	for habit in sync async locks; do
		plug expander
		neighbour $habit
		[ $habit != sync ] || dt_gpio spi/vfd@0 strobe "$STROBE" 0 expander
		lit spi
		say 11111111
		cells '06 06 06 06 06 06 06 06'
		between "$(cat "$SIM/neighbour_sent")" 20 99999999
		[ $habit = async ] || holds "$SIM/neighbour_refused" 0
		unplug_all
	done
	logged 'locks the shared bus.*spi-cs-high'
}

test_vdd_stays_on_under_a_vpp_that_cannot_be_switched() { # each
	vfd_on "$1"
	dt vdd regulator-always-on
	plug vdd
	dt "$VFD" vdd-supply '&vdd'
	hv5812 iv18 "$1"
	suspend_and_resume
	rebind "$HV5812"
	unplug "$vfd_board"
	holds "$HV/vdd" Y
	lacks "$(cat "$HV/broken")" supply-order
	lacks "$(dmesg)" 'until reboot'
}

supplies_are() {
	is "$(cat "$HV/vpp" "$HV/filament" | xargs)" "$1"
}

# The data sheet's note: VPP should not drop below VDD during operation.
test_blank_display_rests_its_filament_and_keeps_its_high_voltage() { # each
	vfd_on "$1"
	with_supplies
	plug filament
	dt "$VFD" filament-supply '&filament'
	dt_enable "$VFD/display"
	vfd_plug 20 unpowered
	soon supplies_are 'Y N'
	say 1
	supplies_are 'Y Y'
	cells '06 00 00 00 00 00 00 00'
	if [ -n "$ICOUNT" ]; then
		say ''
		sleep 1
		supplies_are 'Y Y'
	fi
	put "$LINEDISP/brightness" 0
	soon supplies_are 'Y N'
	put "$LINEDISP/brightness" 9
	say ''
	led dot 1
	soon supplies_are 'Y Y'
	led dot 0
	sleep 3
	supplies_are 'Y Y'
	unplug "$vfd_board"
	supplies_are 'N N'
	kept_the_rules
}

test_spare_channel_stays_on_while_the_display_is_dimmed() { # each
	need_icount
	lit_with "$1" spare
	put "$LINEDISP/brightness" 5
	put "$HV/restart_log" ''
	sleep 0.05
	is "$(sed 's/.*[13579bdf]$/on/' "$HV/log" | uniq)" on
	# The median, since the kernel's tick lengthens whichever slot it falls into.
	between "$(tube times 100 | sed 's/ .*//; q')" 50000 100000
}

test_nixie_board_never_lights_two_cathodes_of_a_tube() { # each
	hv5812 nixie "$1"
	holds "$HV/outputs" ffffffffff
	put "$HV/restart_log" ''
	say 1234
	put "$LINEDISP/brightness" 8
	suspend_and_resume
	refused 'out of range' put "$LINEDISP/segments" 3
	unplug "$vfd_board"
	is "$(cut -d' ' -f2 "$HV/log" | sort -u | xargs)" 'fbff7feffd ffffffffff'
}

run_tests spi gpio
