#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The shipped overlays on QEMU's Raspberry Pi 3, whose GPIO outputs are real
# BCM2835 registers. It has no SPI controller and no GPIO interrupts.
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"
# shellcheck source=pi.sh
. "$here/pi.sh"

test_modules_load_by_modalias_and_drive_the_right_pins() {
	sample hdmi
	pi bcm2837-rpi-3-b ddc-eeprom-gpio,part=eddc,image=hdmi.bin ddc-eeprom-bsc \
		hv5812-iv18-gpio,refresh=25,vpp=24,filament=26,brightness=9
	cat >guest <<-'EOF'
		set -e
		mkdir -p /lib/firmware
		cp hdmi.bin /lib/firmware
		cd /sys/devices/platform
		modprobe -q fixed || :
		modprobe -qa $(cat ddc-eeprom/modalias hv5812/modalias soc/*.eeprom/modalias)
		dmesg | grep BSC
		cmp ddc-eeprom/eeprom ~/hdmi.bin
		echo "protected $(cat ddc-eeprom/write_protected)"
		echo "pins $(cat ddc-eeprom/pin_access)"
		echo never >ddc-eeprom/watch
		echo "base $(sed -n 's/.*GPIOs \([0-9]*\)-.*pinctrl-bcm2835.*/\1/p' /sys/kernel/debug/gpio)"
		cat /sys/kernel/debug/gpio
		echo 1 >/sys/kernel/tracing/events/gpio/gpio_value/enable
		echo 1 | tee hv5812/linedisp.*/message
		echo 0 >/sys/kernel/tracing/tracing_on
		echo "brightness $(cat /sys/class/leds/display/brightness)"
		grep regulator- /sys/kernel/debug/gpio | sed 's/^/lit /'
		cd && echo 'display { microchip,segments = <0 1 2 3 4 5 6>; };' | hv5812-overlay mine
		sed 's/^/source /' mine-overlay.dts
		grep ' set ' /sys/kernel/tracing/trace | awk '{ print "set", $(NF - 2), $NF }'
	EOF
	vm --timeout 900 --raspi3b pi.dtb --copy guest --copy hdmi.bin -- sh guest >out ||
		fail "$(cat out)"
	has "$(cat out)" 'there is no BSC slave at this address'
	has "$(cat out)" '^protected 1'
	has "$(cat out)" '^pins bcm283x'
	has "$(cat out)" 'GPIO23 .*scl'
	has "$(cat out)" 'GPIO22 .*sda'
	has "$(cat out)" '^brightness 9'
	has "$(cat out)" '^lit .*GPIO24 .*out hi'
	has "$(cat out)" '^lit .*GPIO26 .*out hi'

	# hv5812-overlay's result stands in for the overlay that brought the supplies.
	sed -n 's/^source //p' out | tr -d '\r' | dtc -@ -q -o mine.dtbo
	OVERLAYS=. pi bcm2837-rpi-3-b mine
	is "$(fdtget pi.dtb /tube vpp-supply)" "$(fdtget pi.dtb /regulator-hv5812-gpio-vpp phandle)"
	has "$(fdtget pi.dtb /regulator-hv5812-gpio-vpp gpio)" ' 24 0$'

	# A shift register on GPIO 11, 10 and 25, printed whenever GPIO 6 lets it show.
	awk '$1 == "base" { base = $2 }
		$1 == "set" {
			pin = $2 - base
			if (pin == 11 && $3 && !level[11]) shifted = (2 * shifted + level[10]) % 2 ^ 20
			if (pin == 25 && $3) latched = shifted
			if (pin == 6 && !$3) printf "%05x\n", latched
			level[pin] = $3
		}' out | head -n 3 >frames
	# Segments b and c on the first grid, then the next two grids alone
	is "$(xargs <frames)" '24080 00100 00200'
}

run_tests
