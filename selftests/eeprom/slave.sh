#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The i2c-slave backend's dialects, odd event orders and further addresses.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

# events EVENT...: W and R are requests, r is the next read, P is STOP, and two hex
# digits are a byte received. They are for 0x50, until one such as "51:" names another address.
events() {
	address=50
	for event; do
		case $event in
		*:) address=${event%:} ;;
		R) echo "${address}0000" ;;
		W) echo "${address}0100" ;;
		r) echo "${address}0200" ;;
		P) echo "${address}0400" ;;
		*) echo "${address}03$event" ;;
		esac
	done | xxd -r -p >"$SIM/events"
}

first_bytes() {
	is "$(head -c 4 "$CHIP/eeprom" | xxd -p)" "$1"
}

test_dialect_and_write_cycle_follow_the_controller() {
	for row in aspeed:exact,nack:5000 imx:ahead,false-stop:0 npcm:exact:0 pxa:exact,late-stop:0 \
		rcar:ahead,late-nack,late-stop:5000 stm32f7:ahead,nack:5000 unknown:ahead,late-stop:0; do
		slave_eeprom 24lcs21a "${row%%:*}"
		is "${row%%:*}:$(cat "$CHIP/dialect"):$(cat "$CHIP/write_cycle_us")" "$row"
		unplug_all
	done
	logged 'unknown controller'
}

test_write_cycle_is_refused_where_it_would_lose_writes() {
	slave_eeprom 24lcs21a imx
	refused 'not supported' put "$CHIP/write_cycle_us" 5000
	logged 'cannot refuse a byte'
}

test_dialect_can_be_overridden() {
	dt_enable controller/eeprom@50
	dt_string controller/eeprom@50 linux,dialect 'ahead, late-nack'
	controller
	holds "$CHIP/dialect" ahead,late-nack
	for bad in nack exact,ahead exact,nac ''; do
		refused 'Invalid argument' put "$CHIP/dialect" "$bad"
	done
	put "$CHIP/dialect" exact
	holds "$CHIP/dialect" exact
	holds "$CHIP/write_cycle_us" 0
}

test_module_parameter_overrides_the_dialect() {
	rmmod ddc_eeprom_slave
	modprobe ddc-eeprom-slave dialect=ahead,false-stop
	slave_eeprom 24lcs21a
	got=$(cat "$CHIP/dialect")
	rmmod ddc_eeprom_slave
	modprobe ddc-eeprom-slave
	is "$got" ahead,false-stop
}

test_write_whose_stop_comes_late_is_kept() {
	slave_eeprom 24lcs21a designware
	events W 00 11 W 01 22 P
	first_bytes 1122ffff
	events W 02 33 R P
	first_bytes 112233ff
}

test_late_stop_does_not_cut_the_next_write() {
	slave_eeprom 24lcs21a pxa
	events W 00 11 W P 01 22 P
	events W 02 P 33 44 P
	first_bytes 11223344
}

# bytes_at OFFSET EXPECTED
bytes_at() {
	is "$(dd if="$CHIP/eeprom" bs=1 skip="$1" count=$((${#2} / 2)) 2>/dev/null | xxd -p)" "$2"
}

test_late_stop_leaves_the_next_transfer_its_segment() {
	for model in designware pxa rcar; do
		slave_eeprom eddc $model
		put "$CHIP/write_cycle_us" 0
		head -c 512 /dev/zero >"$CHIP/eeprom"
		events R r 30: W 01 50: W 10 aa P bb P 30: P
		bytes_at $((0x110)) aabb
		bytes_at $((0x10)) 0000
		put /sys/kernel/tracing/events/ddc_eeprom/enable 1
		events R r 30: W 01 50: W 20 R P r r r P 30: P
		put /sys/kernel/tracing/events/ddc_eeprom/enable 0
		has "$(tail -n 1 /sys/kernel/tracing/trace)" 'read offset=0x121'
		unplug_all
	done
}

test_two_controllers_lose_no_write_in_any_order() {
	for order in 'W 10 aa 51: W 10 bb 50: P 51: P' 'W 10 aa 51: W 10 bb P 50: P' \
		'W 10 51: W 10 bb 50: aa 51: P 50: P' 'W 51: W 10 50: 10 aa 51: bb P 50: P'; do
		slave_eeprom 24lc41-mcu imx
		# shellcheck disable=SC2086
		events $order
		bytes_at $((0x10)) aaff
		bytes_at $((0x110)) bbff
		unplug_all
	done
}

test_designware_may_announce_one_write_and_not_the_next() {
	slave_eeprom 24lcs21a designware-plain
	events W 00 11 P W 01 22 P 02 33 P
	first_bytes 112233ff
}

test_controller_that_cannot_answer_reads_is_refused() {
	slave_eeprom 24lcs21a asf
	logged 'i2c-amd-asf cannot answer reads'
	absent "$CHIP/eeprom"
}

test_doubled_and_lone_events_are_harmless() {
	slave_eeprom 24lcs21a
	put "$CHIP/write_cycle_us" 0
	events P P W W 00 11 P P r r P 01 22 P
	first_bytes 1122ffff
	holds "$CHIP/writes" 2
}

test_power_cycle_spoils_the_transfer_in_progress() {
	slave_eeprom 24lcs21a
	events W 00 11
	put "$CHIP/power_cycle" 1
	events 01 22 r P
	first_bytes ffffffff
}

test_address_that_is_not_the_parts_is_refused() {
	controller
	new_device "$TARGET" slave-24lcs21a 51
	logged "0x51 is not the 24lcs21a's address"
}

test_bus_without_target_mode_is_refused() {
	plug gpio-host
	find_bus gpio-host
	new_device "$found" slave-24lc21 50
	logged 'no target mode'
}

test_mcu_port_works_on_one_address_and_says_so_once() {
	controller aspeed
	new_device "$TARGET" slave-24lc41-mcu 50
	printf AB | dd of="$CHIP/eeprom" bs=1 seek=255 conv=notrunc
	is "$(i2ctransfer -y "$BUS" w1@0x50 0xff r2)" '0x41 0x42'
	is "$(dmesg | grep -c 'bytes 0x100-0x1ff are unreachable')" 1
	new_device "$TARGET" slave-ddc-alias 51
	logged 'takes no further address'
}

test_both_blocks_on_a_controller_with_two_addresses() {
	controller stm32f7
	new_device "$TARGET" slave-24lc41a-mcu 50
	new_device "$TARGET" slave-ddc-alias 51
	i2cset -y "$BUS" 0x51 0 0x41
	is "$(tail -c 256 "$CHIP/eeprom" | head -c 1)" A
}

test_second_address_is_kept_from_breaking_the_first_on_npcm() {
	controller npcm
	new_device "$TARGET" slave-24lc21 50
	new_device "$TARGET" slave-ddc-alias 51
	logged 'has only one address'
	is "$(i2cget -y "$BUS" 0x50 0)" 0xff
}

test_alias_in_a_device_tree_may_come_first_and_outlive_its_eeprom() {
	dt_enable controller/eeprom@50
	dt_string controller/eeprom@50 compatible linux,slave-24lc21
	dt_enable controller2/alias@51
	dt controller2/alias@51 linux,eeprom '&controller/eeprom@50'
	plug controller2
	controller aspeed
	is "$(i2cget -y "$BUS" 0x51 0)" 0xff
	rebind "$CHIP"
	is "$(i2cget -y "$BUS" 0x51 0)" 0xff
	unplug controller
	refused 'Read failed' i2cget -y "$BUS" 0x51 0
}

test_alias_among_several_eeproms_waits_to_be_told() {
	controller
	new_device "$TARGET" slave-24lc21 50
	new_device "$TARGET" slave-24lc21 52
	printf B >"/sys/bus/i2c/devices/$TARGET-1052/eeprom"
	plug controller2
	find_bus controller2
	new_device "$found" slave-ddc-alias 54
	alias_of=/sys/bus/i2c/devices/$found-1054/alias_of
	holds "$alias_of" ''
	refused 'No such device' put "$alias_of" nothing
	put "$alias_of" "$TARGET-1052"
	holds "$alias_of" "$TARGET-1052"
	is "$(i2cget -y "$BUS" 0x54 0)" 0x42
	put "$alias_of" "$TARGET-1050"
	rebind "$CHIP"
	is "$(i2cget -y "$BUS" 0x54 0)" 0xff

	new_device "$found" slave-ddc-alias 30
	refused 'Invalid argument' put "/sys/bus/i2c/devices/$found-1030/alias_of" "$TARGET-1050"
}

test_aliases_that_bind_first_join_the_eeprom_of_their_own_bus() {
	plug controller2
	find_bus controller2
	other=$found
	controller
	for order in "$TARGET:30 $other:30 $TARGET:50 $other:50" "$TARGET:50 $other:30 $TARGET:30 $other:50"; do
		for device in $order; do
			case $device in *30) name=slave-ddc-alias ;; *) name=slave-eddc ;; esac
			new_device "${device%:*}" $name "${device#*:}"
		done
		for _ in made rebound; do
			for bus in $TARGET $other; do
				holds "/sys/bus/i2c/devices/$bus-1030/alias_of" "$bus-1050"
			done
			printf '%s\n' "$TARGET-1050" "$other-1050" >both
			for file in unbind bind; do
				while read -r device; do
					put /sys/bus/i2c/drivers/ddc-eeprom-slave/$file "$device"
				done <both
			done
		done
		for device in $order; do
			put "/sys/bus/i2c/devices/i2c-${device%:*}/delete_device" "0x10${device#*:}"
		done
	done
}

test_alias_does_not_guess_an_eeprom_that_has_one_at_its_address() {
	slave_eeprom eddc
	plug controller2
	find_bus controller2
	new_device "$found" slave-ddc-alias 30
	holds "/sys/bus/i2c/devices/$found-1030/alias_of" ''
}

test_dialect_reaches_the_aliases() {
	slave_eeprom 24lc21
	cat "$VGA" >"$CHIP/eeprom"
	# This takes back a byte that the controller has not fetched.
	put "$CHIP/dialect" ahead
	i2ctransfer -y "$BUS" w1@0x51 6 r2
	is "$(i2cget -y "$BUS" 0x50)" 0x00
}

test_online_fails_whole_if_an_alias_cannot_be_registered() {
	slave_eeprom 24lc21
	put "$CHIP/online" 0
	put "$SIM/fail_nth" 4
	refused 'error' put "$CHIP/online" 1
	holds "$CHIP/online" 0
	refused 'Read failed' i2cget -y "$BUS" 0x51 0
	put "$CHIP/online" 1
	is "$(i2cget -y "$BUS" 0x53 0)" 0xff
}

test_compatible_given_as_a_devices_name_is_refused() {
	controller
	new_device "$TARGET" linux,slave-24lc21 50
	logged "without 'linux,'"
	absent "$CHIP/eeprom"
}

test_a_million_random_events_leave_a_working_chip() {
	for model in exact designware imx rcar; do
		slave_eeprom 24lc41-mcu $model
		"$here/../stress/traffic" events 250000
		unplug_all
	done
}

run_tests
