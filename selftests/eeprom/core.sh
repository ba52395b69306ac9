#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# What the front ends share: images, pins, hot-plug and the sysfs files.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

# board PART slave|gpio|rp1: sets $node, to edit before "up".
board() {
	front_end=$2 part=$1 node=ddc
	[ "$2" != rp1 ] || node=rp1
	[ "$2" = slave ] || return 0
	node=controller/eeprom@50
	dt_enable $node
	dt_string $node compatible "linux,slave-$1"
}

up() {
	if [ "$front_end" = slave ]; then
		controller
	else
		eeprom "$part" "$front_end"
	fi
}

firmware() {
	mkdir -p /lib/firmware
	cat >/lib/firmware/test.bin
	dt_string "$node" firmware-name test.bin
}

# takes yes|no: whether a host's write is stored.
takes() {
	byte=$(printf 0x%02x $((($(i2cget -y "$BUS" 0x50 0x20) + 1) % 256)))
	put "$CHIP/write_cycle_us" 0
	i2cset -y "$BUS" 0x50 0x20 "$byte"
	is "$([ "$(i2cget -y "$BUS" 0x50 0x20)" = "$byte" ] && echo yes || echo no)" "$1"
}

test_new_chip_is_erased_and_writable() { # each
	eeprom 24lcs21a "$1"
	is "$(xxd -p "$CHIP/eeprom" | tr -d '\n')" "$(printf 'ff%.0s' $(seq 128))"
	is "$(cd "$CHIP" && cat part vclk wp fuse write_protected write_cycle_us mode writes | xargs)" \
		'24lcs21a 1 1 0 0 5000 transmit-only 0'
	takes yes
}

test_part_has_only_its_own_pins() { # each
	eeprom 24lc41-mcu "$1"
	holds "$CHIP/wp" 0
	absent "$CHIP/vclk"
	absent "$CHIP/fuse"
	absent "$CHIP/hotplug"
}

test_firmware_is_served_and_a_short_one_leaves_ff() { # each
	board 24lcs21a "$1"
	head -c 100 "$VGA" >short
	firmware <short
	dt $node read-only
	dt_string $node label left
	up
	is "$(i2ctransfer -y "$BUS" w1@0x50 99 r2)" "0x$(tail -c 1 short | xxd -p) 0xff"
	is "$(cd "$CHIP" && cat fuse write_protected label | xargs)" '1 1 left'
	takes no
	holds "$CHIP/writes_blocked" 1
}

test_oversized_firmware_is_refused() { # each
	board 24lc21 "$1"
	firmware <"$HDMI"
	up
	logged 'has 256 bytes, but the 24lc21 holds 128'
	refused 'Read failed' i2cget -y "$BUS" 0x50 0
}

test_missing_firmware_is_refused() { # each
	board 24lc21 "$1"
	dt_string $node firmware-name absent.bin
	up
	logged "cannot load firmware-name 'absent.bin'"
	absent "$CHIP/eeprom"
}

test_oversized_image_changes_nothing() { # each
	eeprom 24lc21 "$1"
	cat "$VGA" >"$CHIP/slave-eeprom"
	refused 'too large' dd if="$HDMI" of="$CHIP/eeprom"
	logged 'the 24lc21 holds 128 bytes'
	cmp "$VGA" "$CHIP/eeprom"
}

test_root_can_patch_a_byte() { # each
	eeprom 24lcs21a "$1"
	printf A | dd of="$CHIP/eeprom" bs=1 seek=5 conv=notrunc
	is "$(i2ctransfer -y "$BUS" w1@0x50 4 r3)" '0xff 0x41 0xff'
	holds "$CHIP/fuse" 0
}

test_only_a_load_that_covers_7fh_sets_the_fuse() {
	eeprom 24lcs21a slave
	for row in 0:127:0 126:1:0 127:1:1 126:2:1; do
		put "$CHIP/fuse" 0
		count=${row#*:}
		head -c "${count%:*}" "$VGA" | dd of="$CHIP/eeprom" obs=128 oflag=seek_bytes seek="${row%%:*}"
		is "${row%:*}:$(cat "$CHIP/fuse")" "$row"
	done
}

test_reads_are_counted_afresh_when_the_array_changes() {
	eeprom 24lcs21a slave
	put "$CHIP/write_cycle_us" 0
	for row in "cp $VGA $CHIP/eeprom:0" "cp $VGA $CHIP/eeprom:1" "put $CHIP/fuse 0:2" \
		"i2cset -y $BUS 0x50 0 1:0"; do
		i2cget -y "$BUS" 0x50 0
		${row%:*}
		holds "$CHIP/reads_since_change" "${row##*:}"
	done
}

test_write_is_stored_although_the_interrupt_for_vclks_rise_is_late() {
	board 24lc21 slave
	dt_gpio $node vclk "$VCLK"
	put "$SIM/net/$VCLK" 0
	up
	put "$SIM/irq_delay_ns" 20000000
	put "$SIM/net/$VCLK" 2
	echo 500100 500310 5003aa | xxd -r -p >"$SIM/events"
	sleep 0.03
	# Any change of a net delivers the interrupts that are due.
	put "$SIM/net/$SPARE" 0
	echo 500400 | xxd -r -p >"$SIM/events"
	holds "$CHIP/writes" 1
}

test_gpio_driver_whose_direction_change_sleeps_draws_a_warning() {
	eeprom 24lc21 gpio
	lacks "$(dmesg)" 'can sleep'
	dt_string /soc-gpio compatible allwinner,sun50i-h6-pinctrl
	rebind "$CHIP"
	logged "can sleep when it changes a pin's direction"
}

test_eddc_takes_the_size_of_its_image() { # each
	eeprom eddc "$1"
	for size in 32768 4096 128 8320; do
		head -c $size /dev/urandom >data
		cat data >"$CHIP/eeprom"
		cmp data "$CHIP/eeprom"
	done
	[ "$1" = rp1 ] ||
		is "$(i2ctransfer -y "$BUS" w1@0x30 32 w1@0x50 0x7f r1)" "0x$(tail -c 1 data | xxd -p)"
	# Byte 126 declares one block, one page, and all that the part holds.
	for byte in '\0' '\037' '\377'; do
		head -c 40000 /dev/zero | tr '\0' "$byte" >big
		refused 'too large' dd if=big of="$CHIP/eeprom" bs=64k
		cmp data "$CHIP/eeprom"
	done
}

test_eddc_image_of_whole_pages_appears_without_a_read() {
	eeprom eddc slave
	head -c 4096 /dev/zero >"$CHIP/eeprom"
	soon holds "$CHIP/changes" 1
	is "$(i2cget -y "$BUS" 0x50 0xff)" 0x00
}

test_bad_values_are_refused_and_change_nothing() { # each
	eeprom 24lcs21a "$1"
	for file in vclk wp fuse power_cycle write_cycle_us; do
		for value in -1 yes 99999999999; do
			refused 'Invalid argument' put "$CHIP/$file" $value
		done
	done
	refused 'Invalid argument' put "$CHIP/vclk" 2
	is "$(cd "$CHIP" && cat vclk wp fuse write_cycle_us | xargs)" '1 1 0 5000'
}

# pins_on CHIP FRONT-END
pins_on() {
	board 24lcs21a "$2"
	dt_gpio $node vclk "$VCLK" 0 "$1"
	dt_gpio $node wp "$WP" 1 "$1"
	up
	put "$CHIP/fuse" 1
	refused 'denied' put "$CHIP/vclk" 0
	refused 'denied' put "$CHIP/wp" 0
	for pin in vclk:$VCLK wp:$WP; do
		for level in 0:no 1:yes; do
			put "$SIM/net/${pin#*:}" "${level%:*}"
			soon holds "$CHIP/${pin%:*}" "${level%:*}"
			takes "${level#*:}"
		done
	done
}

test_pins_follow_gpios() { # each
	pins_on /soc-gpio "$1"
}

test_pins_follow_sleeping_gpios() { # each
	plug expander
	pins_on expander "$1"
}

test_pins_follow_gpios_without_interrupts() { # each
	dt expander has-interrupts -
	plug expander
	pins_on expander "$1"
}

test_mwp_high_protects() { # each
	board 24lc41a-mcu "$1"
	dt_gpio $node wp "$MWP"
	up
	takes yes
	put "$SIM/net/$MWP" 1
	takes no
}

test_gpio_for_a_pin_that_the_part_lacks_is_refused() { # each
	board 24lc21 "$1"
	dt_gpio $node wp "$WP"
	up
	logged 'wp-gpios: the 24lc21 has no such pin'
}

test_watch_takes_its_three_words() {
	WATCH=never eeprom 24lc21 gpio
	refused 'Invalid argument' put "$CHIP/watch" yes
	logged 'watch is always, auto or never'
	for word in always auto never; do
		put "$CHIP/watch" $word
		holds "$CHIP/watch" $word
	done
	unplug ddc
	dt_string ddc linux,watch often
	plug ddc
	logged 'linux,watch is always, auto or never'
	absent "$CHIP/eeprom"
}

test_sleeping_bus_lines_are_refused() {
	plug expander
	dt_gpio ddc sda "$SDA" 6 expander
	eeprom 24lc21 gpio
	logged 'sda-gpios can sleep'
	absent "$CHIP/eeprom"
}

test_bus_line_without_an_interrupt_is_refused() {
	dt_gpio ddc scl "$SPARE" 6 /host-gpio
	eeprom 24lc21 gpio
	logged 'no edge interrupt for scl-gpios'
}

# pulses COMMAND...: hot-plug must go low for 100 ms at least, and come back.
pulses() {
	echo >/sys/kernel/tracing/trace
	put /sys/kernel/tracing/events/gpio/gpio_value/enable 1
	"$@"
	soon holds "$SIM/net/$HPD" 1
	put /sys/kernel/tracing/events/gpio/gpio_value/enable 0
	between "$(awk '/ set / { t[$NF] = $(NF - 4) } END { print int((t[1] - t[0]) * 1000) }' \
		/sys/kernel/tracing/trace)" 100 9000
}

test_hotplug_waits_for_an_image_and_pulses_for_each() { # each
	board eddc "$1"
	dt_gpio $node hpd "$HPD"
	up
	sleep 0.2
	holds "$SIM/net/$HPD" 0
	pulses cp "$HDMI" "$CHIP/eeprom"
	pulses cp "$VGA" "$CHIP/eeprom"
	pulses put "$CHIP/hotplug" 1
	put "$CHIP/driver/unbind" "${CHIP##*/}"
	holds "$SIM/net/$HPD" 0
}

test_offline_chip_is_silent_until_told() { # each
	put /sys/module/ddc_eeprom/parameters/offline 1
	eeprom 24lc21 "$1"
	put /sys/module/ddc_eeprom/parameters/offline 0
	holds "$CHIP/mode" transmit-only
	refused 'Read failed' i2cget -y "$BUS" 0x50 0
	refused 'Read failed' i2cget -y "$BUS" 0x53 0
	put "$CHIP/online" 1
	put "$CHIP/online" 1
	is "$(i2cget -y "$BUS" 0x50 0)" 0xff
	[ "$1" = rp1 ] || is "$(i2cget -y "$BUS" 0x53 0)" 0xff
}

test_transfers_are_traced() { # each
	eeprom 24lc21 "$1"
	echo >/sys/kernel/tracing/trace
	put /sys/kernel/tracing/events/ddc_eeprom/enable 1
	i2ctransfer -y "$BUS" w1@0x50 0x10 r4
	i2ctransfer -y "$BUS" w2@0x50 0x18 1 r1
	put "$CHIP/vclk" 0
	i2ctransfer -y "$BUS" w2@0x50 0x20 1
	put "$CHIP/vclk" 1
	put "$CHIP/write_cycle_us" 9000000
	i2ctransfer -y "$BUS" w3@0x50 0x28 1 2
	refused . i2ctransfer -y "$BUS" w2@0x50 0 0
	put /sys/kernel/tracing/events/ddc_eeprom/enable 0
	trace=$(cat /sys/kernel/tracing/trace)
	for event in 'read.*0x0*10.*4' 'aborted.*0x0*18' 'blocked.*0x0*20' 'stored.*0x0*28.*2'; do
		has "$trace" "${CHIP##*/}.*$event"
	done
	# A block that is switched off for the write cycle sees nothing of the host.
	[ "$1" = rp1 ] || has "$trace" "${CHIP##*/}.*busy"
}

test_chip_is_gone_in_suspend_and_pulses_hotplug_at_resume() { # each
	board 24lc21 "$1"
	dt_gpio $node hpd "$HPD"
	up
	cat "$VGA" >"$CHIP/eeprom"
	soon holds "$SIM/net/$HPD" 1
	put "$SIM/ask_asleep" 1
	pulses suspend_and_resume
	logged 'hot-plug 0, answer 0'
	is "$(i2ctransfer -y "$BUS" w1@0x50 0 r2)" '0x00 0xff'
}

run_tests slave gpio rp1
