# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034
# Wires up simulated boards in the guest, for tools/vm/run and for the tests.

SIM=/sys/kernel/debug/sim
# As in nets.h
SCL=0 SDA=1 VCLK=2 WP=3 HPD=4 SCL2=5 SDA2=6 MWP=7 CLK=8 DIN=9 STROBE=10 BLANK=11 SPARE=12
plugged=

# dt NODE PROPERTY [NUMBER|&NODE]...; the value - deletes the property.
dt() {
	echo "$*" >$SIM/set
}

# dt_string NODE PROPERTY TEXT
dt_string() {
	dt "$1" "$2" "\"$3"
}

dt_enable() {
	dt_string "$1" status okay
}

# dt_gpio NODE NAME NET [FLAGS [CHIP]]
dt_gpio() {
	dt "$1" "$2-gpios" "&${5:-/soc-gpio}" "$3" "${4:-0}"
}

plug() {
	for node; do
		echo "$node" >$SIM/plug || return
		plugged="$node $plugged"
	done
}

unplug() {
	echo "$1" >$SIM/unplug
}

unplug_all() {
	for node in $plugged; do
		unplug "$node" 2>/dev/null || :
	done
	plugged=
	echo >$SIM/undo
	echo >$SIM/release
}

# find_bus NAME: sets $found to the number of the I2C adapter.
find_bus() {
	for found in /sys/bus/i2c/devices/i2c-*; do
		read -r bus_name <"$found/name"
		found=${found##*-}
		[ "$bus_name" != "$1" ] || return 0
	done
	return 1
}

# new_device BUS NAME ADDRESS, the address being two hex digits.
new_device() {
	echo "$2 0x10$3" >"/sys/bus/i2c/devices/i2c-$1/new_device"
}

# controller [MODEL]: sets $BUS, $TARGET and $CHIP, where an EEPROM at 0x50 will be.
controller() {
	dt_string controller model "${1:-exact}"
	plug controller
	find_bus controller && TARGET=$found
	find_bus sim-host && BUS=$found
	CHIP=/sys/bus/i2c/devices/$TARGET-1050
	export BUS CHIP
}

further_addresses() {
	case $1 in
	24lc21 | 24lc41-ddc | *-mcu) echo 51 52 53 54 55 56 57 ;;
	eddc) echo 30 ;;
	esac
}

# slave_eeprom PART [MODEL]: with a second controller for the addresses that the first cannot take.
slave_eeprom() {
	controller "${2:-exact}"
	new_device "$TARGET" "slave-$1" 50
	alias_bus=$TARGET
	if [ "${2:-exact}" != exact ]; then
		plug controller2
		find_bus controller2 && alias_bus=$found
	fi
	for address in $(further_addresses "$1"); do
		new_device "$alias_bus" slave-ddc-alias "$address"
	done
}

# gpio_eeprom PART: sets $BUS and $CHIP. It heeds $BOARD and $WATCH.
gpio_eeprom() {
	dt_string ddc compatible "linux,gpio-$1"
	case ${BOARD:-} in
	pi3) dt_string /soc-gpio compatible brcm,bcm2835-gpio ;;
	pi4) dt_string /soc-gpio compatible brcm,bcm2711-gpio ;;
	pi5) dt_string /soc-gpio compatible raspberrypi,rp1-gpio ;;
	esac
	# Emulated CPUs keep no pace with each other, so one cannot watch a host on the other.
	[ -n "$ICOUNT" ] || : "${WATCH:=never}"
	[ -z "${WATCH:-}" ] || dt_string ddc linux,watch "$WATCH"
	plug ddc
	wired_to /sys/devices/platform/ddc
}

# wired_to CHIP: adds the host, and sets $BUS and $CHIP.
wired_to() {
	plug gpio-host
	find_bus gpio-host && BUS=$found
	CHIP=$1
	export BUS CHIP
}

# rp1_eeprom PART: our own driver, on a DesignWare block.
rp1_eeprom() {
	dt_string rp1 compatible "linux,rp1-$1"
	plug rp1
	wired_to /sys/devices/platform/rp1
}

# bsc_eeprom PART: our own driver, on the BSC block.
bsc_eeprom() {
	dt_string bsc compatible "linux,bsc-$1"
	plug bsc
	wired_to /sys/devices/platform/bsc
}

# designware_eeprom PART: the backend on the kernel's own driver, with a block for each address.
designware_eeprom() {
	modprobe sim-designware || return
	block=0 kind=slave-$1
	for address in 50 $(further_addresses "$1"); do
		plug designware$block
		found=$(echo /sys/devices/platform/designware$block/i2c-*)
		new_device "${found##*-}" "$kind" "$address"
		[ $block != 0 ] || TARGET=${found##*-}
		block=$((block + 1)) kind=slave-ddc-alias
	done
	wired_to "/sys/bus/i2c/devices/$TARGET-1050"
}

# vfd_on spi|gpio: sets $VFD to the node to edit before vfd_plug.
vfd_on() {
	case $1 in
	spi) VFD=spi/vfd@0 vfd_board=spi HV5812=/sys/bus/spi/devices/spi0.0 ;;
	gpio) VFD=vfd vfd_board=vfd HV5812=/sys/devices/platform/vfd ;;
	esac
}

# vfd_plug [CHANNELS [QUIRK]...], as sim-hv5812.c takes them. Sets $LINEDISP.
vfd_plug() {
	echo "${*:-20}" >$SIM/hv5812/board
	plug "$vfd_board"
	vfd_find
}

vfd_find() {
	for LINEDISP in "$HV5812"/linedisp.*; do
		[ -d "$LINEDISP" ] || LINEDISP=
	done
	export HV5812 LINEDISP
}

# vfd_display SEGMENTS POINTS GRIDS: another tube than the IV-18; - leaves a property out.
vfd_display() {
	dt_enable "$VFD/display"
	dt_string "$VFD/display/dot" status disabled
	dt_string "$VFD/display/dash" status disabled
	dt "$VFD/display" microchip,segments "$1"
	dt "$VFD/display" microchip,points "$2"
	dt "$VFD/display" microchip,grids "$3"
}

# vfd_colon GRID ANODES: after the second digit.
vfd_colon() {
	dt_enable "$VFD/display/colon"
	dt "$VFD/display/colon" microchip,grid "$1"
	dt "$VFD/display/colon" microchip,segment "$2"
}

# hv5812 leds|leds40|iv18|ivl2|iv17|nixie spi|gpio: $TUBE tells "tube draw" which it is.
hv5812() {
	vfd_on "$2"
	export TUBE="$1"
	case $1 in
	iv18) dt_enable "$VFD/display" ;;
	ivl2) vfd_display '8 6 1 4 10 7 11' - '13 0 5 9' && vfd_colon 2 '12 3' ;;
	iv17)
		vfd_display "$(seq -s ' ' 4 19)" - '0 1 2 3'
		dt "$VFD/display" microchip,segments-per-digit 16
		;;
	nixie)
		vfd_display "$(seq -s ' ' 0 39)" - -
		dt "$VFD/display" microchip,segments-per-digit 10
		dt "$VFD" active-low
		;;
	esac
	case $1 in
	leds40 | nixie) dt "$VFD" microchip,chain-length 2 && vfd_plug 40 ;;
	*) vfd_plug ;;
	esac
}
