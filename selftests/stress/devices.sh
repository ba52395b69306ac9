# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034
# One device of each driver, with everything wired that can be.

# device slave|gpio|rp1|bsc|vfd-spi|vfd-gpio: sets $NODE, to edit before device_up.
device() {
	kind=$1
	case $kind in
	slave | gpio | rp1 | bsc)
		NODE=$kind
		[ "$kind" != slave ] || NODE=controller/eeprom@50
		[ "$kind" != gpio ] || NODE=ddc
		dt_enable "$NODE"
		dt_gpio "$NODE" vclk "$VCLK"
		dt_gpio "$NODE" wp "$WP" 1
		dt_gpio "$NODE" hpd "$HPD"
		mkdir -p /lib/firmware
		cp "$VGA" /lib/firmware/test.bin
		dt_string "$NODE" firmware-name test.bin
		;;
	vfd-*)
		vfd_on "${kind#*-}"
		NODE=$VFD
		plug vdd vpp filament
		dt "$NODE" filament-supply '&filament'
		dt "$NODE" vdd-supply '&vdd'
		dt "$NODE" vpp-supply '&vpp'
		dt_enable "$NODE/display"
		dt_enable "$NODE/led@0"
		;;
	esac
}

# device_up: sets $DEVICE and $DRIVER.
device_up() {
	case $kind in
	slave) controller && DEVICE=$CHIP DRIVER=i2c/drivers/ddc-eeprom-slave ;;
	gpio | rp1 | bsc)
		"${kind}_eeprom" 24lcs21a && DEVICE=$CHIP DRIVER=platform/drivers/ddc-eeprom-$kind
		;;
	vfd-spi) vfd_plug 20 unpowered && DEVICE=$HV5812 DRIVER=spi/drivers/hv5812-spi ;;
	vfd-gpio) vfd_plug 20 unpowered && DEVICE=$HV5812 DRIVER=platform/drivers/hv5812-gpio ;;
	esac
	DRIVER=/sys/bus/$DRIVER
}

bind() {
	echo "${DEVICE##*/}" >"$DRIVER/bind"
}

unbind() {
	echo "${DEVICE##*/}" >"$DRIVER/unbind"
}

# Nothing is lit, powered or holding the bus.
left_alone() {
	read -r outputs <"$SIM/hv5812/outputs"
	read -r vpp <"$SIM/hv5812/vpp"
	read -r scl <"$SIM/net/$SCL"
	read -r sda <"$SIM/net/$SDA"
	case $kind in
	vfd-*) is "$outputs $vpp" '00000 N' ;;
	*) is "$scl $sda" '1 1' ;;
	esac
}

works() {
	case $kind in
	vfd-*) vfd_find && put "$LINEDISP/message" 1 && is "$(tube cells 400 19,17,14,13 7)" 06 ;;
	*) one_cpu && is "$(i2cget -y "$BUS" 0x50 0)" 0x00 ;;
	esac
}
