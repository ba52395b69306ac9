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

test_random_latch_is_never_shown() { # each
	lit "$1"
	kept_the_rules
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
	suspend_and_resume 1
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

run_tests spi gpio
