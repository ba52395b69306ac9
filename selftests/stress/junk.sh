#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Junk in every sysfs file and device-tree property.
# shellcheck disable=SC2089,SC2090
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=devices.sh
. "$here/devices.sh"

files() {
	find "$DEVICE/" "$DEVICE"/linedisp.*/ -maxdepth 1 -type f ! -name uevent \
		! -name driver_override 2>/dev/null || :
}

test_junk_in_every_file() { # each
	device "$1"
	device_up
	head -c 5000 /dev/urandom >noise
	for file in $(files); do
		for junk in '' ' ' -1 4294967296 18446744073709551616 0x 1e9 '1 2' %s%n; do
			{ echo "$junk" >"$file"; } 2>/dev/null || :
		done
		dd if=noise of="$file" bs=5000 2>/dev/null || :
	done
	between "$(dmesg | wc -l)" 0 60
	case $1 in
	vfd-*) ;;
	*) cat "$VGA" >"$CHIP/eeprom" ;;
	esac
	works
}

test_unprivileged_user_can_change_nothing() { # each
	device "$1"
	device_up
	mkdir -p /etc
	echo 'nobody:x:65534:65534::/:/bin/sh' >/etc/passwd
	between "$(files | wc -l)" 10 99
	# shellcheck disable=SC2016,SC2046
	is "$(start-stop-daemon -S -c nobody -n none -a /bin/sh -- \
		-c 'for file; do (echo 1 >"$file") 2>&1; done' - $(files) | grep -c denied)" \
		"$(files | wc -l)"
}

test_junk_in_every_property() { # each
	case $1 in
	slave) properties='firmware-name label read-only linux,dialect vclk-gpios hpd-gpios' ;;
	gpio) properties='scl-gpios sda-gpios wp-gpios linux,no-clock-stretch linux,watch' ;;
	bsc) properties='firmware-name pinctrl-names' ;;
	rp1) properties='firmware-name wp-gpios interrupts-extended' ;;
	vfd-spi) properties='strobe-gpios blank-gpios microchip,chain-length vpp-supply pwms
		led@0/label led@0/default-state led@0/function' ;;
	vfd-gpio) properties="clock-gpios data-gpios display/refresh-rate-hz display/active-low
		display/dot/microchip,grid display/dot/microchip,segment
		$(printf ' display/microchip,%s' segments points grids segments-per-digit digit-banks \
		digit-trim-percent blank-time-us)
		display/linux,align display/linux,default-message display/label
		display/dot/microchip,colon-after" ;;
	esac
	for property in $properties; do
		device "$1"
		device_up
		present "$DEVICE/driver"
		path=$NODE/$property
		for junk in '' 0 0xffffffff '"x' "$(seq -s ' ' 0 180)"; do
			[ ! -e "$DEVICE/driver" ] || unbind
			left_alone
			# shellcheck disable=SC2086
			dt "${path%/*}" "${path##*/}" $junk
			bind 2>/dev/null || :
		done
		unplug_all
	done
}

run_tests slave gpio rp1 bsc vfd-spi vfd-gpio
