#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The overlays, their parameters and their README, and the examples for other SoCs.
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"
# shellcheck source=pi.sh
. "$here/pi.sh"
readme=$top/dts/overlays/README

overlays() {
	basename -s -overlay.dts "$top"/dts/overlays/*-overlay.dts
}

# documented OVERLAY: its parameters.
documented() {
	sed -n "/^Name:   $1\$/,/^\$/p" "$readme" | sed -n '/^Params:/,$p' | cut -c9-32 |
		tr -d ' ' | grep . | sort
}

# node PATH PROPERTY EXPECTED
node() {
	is "$(fdtget pi.dtb "$1" "$2" 2>&1 | sed "s/^$(fdtget pi.dtb "$(fdtget pi.dtb /__symbols__ \
		gpio)" phandle) /gpio /; s/.*NOTFOUND/absent/")" "$3"
}

test_every_parameter_is_documented_and_lands_on_a_real_property() {
	is "$(sed -n 's/^Name:   //p' "$readme")" "$(overlays | LC_ALL=C sort)"
	is "$(awk 'length > 80' "$readme")" ''
	for overlay in $(overlays); do
		has "$(cat "$readme")" "^Load:   dtoverlay=$overlay,<param>=<val>$"
		is "$(fdtget -p "$top/build/overlays/$overlay.dtbo" /__overrides__ | sort)" \
			"$(documented "$overlay")"
		for parameter in $(documented "$overlay"); do
			case $overlay:$parameter in
			*24lc41:part) value=24lc41 ;;
			*:part) value=eddc ;;
			*:chip) value=max6921 ;;
			*image) value=a.bin ;;
			*) value=1 ;;
			esac
			cp "$top/build/overlays/$overlay.dtbo" overlay.dtbo
			dtparam overlay.dtbo "$parameter=$value"
		done
	done
}

test_imitated_firmware_is_as_strict_as_the_old_one() {
	cp "$top/build/overlays/ddc-eeprom-gpio.dtbo" overlay.dtbo
	refused "'pin' is not numeric" dtparam overlay.dtbo hpd=pin
	is "$(grep -rhE '^[[:space:]#]*dtoverlay=' "$top/README.md" "$top/Documentation" |
		sed 's/^[[:space:]#]*//' | awk 'length > 98')" ''
}

test_overlays_merge_as_they_are_with_libfdt() {
	for board in bcm2837-rpi-3-b bcm2711-rpi-4-b; do
		pi $board
		# That one has parameters for its target node itself, whose phandle libfdt would replace.
		for overlay in $(overlays | grep -v i2c-pi5); do
			fdtoverlay -i pi.dtb -o merged.dtb "$top/build/overlays/$overlay.dtbo"
			has "$(dtc -q -O dts merged.dtb)" 'microchip,hv5812|linux,(gpio|slave|bsc)-24lc'
		done
	done
}

test_every_part_can_be_chosen() {
	for part in 24lc21 24lcs21a 24lc41-ddc 24lc41a-ddc 24lc41-mcu 24lc41a-mcu eddc; do
		pi bcm2711-rpi-4-b ddc-eeprom-gpio,part=$part ddc-eeprom-i2c-pi5,part=$part \
			ddc-eeprom-slave-pi5,part=$part
		node "$(fdtget pi.dtb /__symbols__ i2c3)" compatible linux,rp1-$part
		node /ddc-eeprom compatible linux,gpio-$part
		node "$(fdtget pi.dtb /__symbols__ i2c1)/eeprom@50" compatible linux,slave-$part
	done
	refused "no '24c02'" dtparam overlay.dtbo part=24c02
}

test_eeprom_is_protected_unless_asked_and_takes_its_parameters() {
	pi bcm2711-rpi-4-b ddc-eeprom-gpio \
		ddc-eeprom-gpio,device=two,scl=4,sda=5,vclk=12,wp=13,hpd=16,image=a.bin,writable,watch=auto
	node /ddc-eeprom linux,watch always
	node /two linux,watch auto
	node /ddc-eeprom read-only ''
	for property in firmware-name vclk-gpios wp-gpios hpd-gpios; do
		node /ddc-eeprom $property absent
	done
	node /two read-only absent
	node /two firmware-name a.bin
	node /two scl-gpios 'gpio 4 22'
	node /two sda-gpios 'gpio 5 22'
	node /two vclk-gpios 'gpio 12 16'
	node /two wp-gpios 'gpio 13 17'
	node /two hpd-gpios 'gpio 16 0'
}

test_pi_5_block_takes_the_same_parameters() {
	pi bcm2711-rpi-4-b ddc-eeprom-i2c-pi5,image=a.bin,hpd=16,wp=13,vclk=12,writable
	block=$(fdtget pi.dtb /__symbols__ i2c3)
	node "$block" status okay
	node "$block" firmware-name a.bin
	node "$block" hpd-gpios 'gpio 16 0'
	node "$block" wp-gpios 'gpio 13 17'
	node "$block" vclk-gpios 'gpio 12 16'
	node "$block" read-only absent
}

test_bsc_has_the_pins_of_both_kinds_of_pi() {
	for row in bcm2837-rpi-3-b:0:i2c_slave_gpio18:'18 19' bcm2711-rpi-4-b:1:i2c_slave_gpio8:'10 11'; do
		IFS=: read -r board state label pins <<-EOF
			$row
		EOF
		pi "$board" ddc-eeprom-bsc,part=eddc,hpd=16
		node /soc/eeprom@7e214000 compatible linux,bsc-eddc
		ours=$(fdtget pi.dtb /__symbols__ gpio)/ddc-eeprom-bsc-$(echo "$pins" | tr ' ' -)
		is "$(fdtget pi.dtb /soc/eeprom@7e214000 "pinctrl-$state")" "$(fdtget pi.dtb "$ours" phandle)"
		# The kernel's own trees name the block's pins, with those of its SPI mode.
		has "$(dtc -q -O dts pi.dtb | grep -A 9 "$(basename "$(fdtget pi.dtb /__symbols__ "$label")") {")" \
			"$(printf 'pins = .*(%#04x|gpio%d).*(%#04x|gpio%d)' "${pins% *}" "${pins% *}" "${pins#* }" "${pins#* }")"
		node "$ours" brcm,pins "$pins"
	done
	"$top/tools/check-bindings" pi.dtb
}

test_core_is_reserved_only_when_asked() {
	for overlay in ddc-eeprom-gpio ddc-eeprom-24lc41; do
		for row in :absent ,reserve_cpu=off:absent ,reserve_cpu:isolcpus=3; do
			pi bcm2711-rpi-4-b "$overlay${row%:*}"
			node /chosen bootargs "${row#*:}"
		done
	done
}

test_24lc41_has_two_ports_that_are_set_apart() {
	pi bcm2837-rpi-3-b ddc-eeprom-24lc41,part=24lc41,mcu_writable,mwp=16,mcu_image=b.bin
	node /ddc-port compatible linux,gpio-24lc41-ddc
	node /ddc-port read-only ''
	node /ddc-port firmware-name absent
	node /mcu-port compatible linux,gpio-24lc41-mcu
	node /mcu-port read-only absent
	node /mcu-port wp-gpios 'gpio 16 32'
	node /mcu-port firmware-name b.bin
}

test_display_takes_its_parameters() {
	pi bcm2711-rpi-4-b hv5812-iv18,speed=500000,refresh=200,chips=2,invert,blank=5 \
		hv5812-gpio,no_blank,clock=16
	vfd=$(fdtget pi.dtb /__symbols__ spi0)/hv5812@0
	node "${vfd%/*}/spidev@0" status disabled
	node "$vfd" spi-max-frequency 500000
	node "$vfd" microchip,chain-length 2
	node "$vfd" strobe-gpios 'gpio 25 1'
	node "$vfd" blank-gpios 'gpio 5 1'
	node "$vfd/display" refresh-rate-hz 200
	node /hv5812 blank-gpios 0
	node /hv5812 clock-gpios 'gpio 16 0'
}

test_strobe_can_be_ce0_and_supplies_come_only_when_named() {
	pi bcm2711-rpi-4-b hv5812-iv18,strobe_ce0,vpp=12 hv5812-iv17-gpio,filament=13,brightness=3
	vfd=$(fdtget pi.dtb /__symbols__ spi0)/hv5812@0
	node "$vfd" strobe-gpios 0
	node "$vfd" spi-cs-high ''
	node "$vfd" vpp-supply "$(fdtget pi.dtb /regulator-hv5812-spi-vpp phandle)"
	node /regulator-hv5812-spi-vpp gpio 'gpio 12 0'
	node /regulator-hv5812-gpio-filament gpio 'gpio 13 0'
	node /regulator-hv5812-gpio-vpp gpio absent
	node "$vfd" filament-supply absent
	node /hv5812/display default-brightness 3
	# Akafugu's font has the lower diagonals, k and m, in this order.
	node /hv5812/display microchip,segments '4 5 6 7 8 9 10 11 12 13 14 15 16 19 18 17'
}

test_nixie_overlays_rest_every_cathode_high() {
	pi bcm2711-rpi-4-b hv5812-nixie-gpio,message=1234 hv5812-spi,active_low,chip=max6932
	node /hv5812 active-low ''
	node /hv5812 microchip,chain-length 2
	node /hv5812/display linux,default-message 1234
	node "$(fdtget pi.dtb /__symbols__ spi0)/hv5812@0" active-low ''
	node "$(fdtget pi.dtb /__symbols__ spi0)/hv5812@0" compatible maxim,max6932
}

test_default_pins_of_an_eeprom_and_a_display_differ() {
	for overlay in $(overlays); do
		dtc -q -O dts "$top/build/overlays/$overlay.dtbo" |
			sed -n 's/.*-gpios = <0xffffffff \(0x[0-9a-f]*\).*/\1/p' >>"${overlay%%-*}"
	done
	# Those of SPI0
	printf '0x%02x\n' 7 8 9 10 11 >>hv5812
	between "$(sort -u ddc | wc -l)" 7 7
	is "$(grep -xFf ddc hv5812)" ''
}

test_merged_trees_follow_the_bindings() {
	for board in bcm2837-rpi-3-b bcm2711-rpi-4-b; do
		pi $board ddc-eeprom-gpio,image=a,vclk=27,wp=26,hpd=17,no_stretch hv5812-iv18
		mv pi.dtb $board-1.dtb
		pi $board ddc-eeprom-24lc41,mwp=26,no_stretch hv5812-iv18-gpio hv5812-spi,no_blank
		mv pi.dtb $board-2.dtb
		pi $board ddc-eeprom-slave-pi5,part=24lc41-mcu,mwp=26 hv5812-gpio
		mv pi.dtb $board-3.dtb
		pi $board ddc-eeprom-i2c-pi5 hv5812-ivl2,chip=max6921,align=right hv5812-nixie-gpio
		mv pi.dtb $board-4.dtb
		pi $board hv5812-iv17,message=HELO,strobe_ce0,vpp=24,filament=16,chip=max6934
		mv pi.dtb $board-5.dtb
	done
	"$top/tools/check-bindings" bcm*.dtb
}

test_bindings_refuse_what_the_drivers_would() {
	pi bcm2711-rpi-4-b ddc-eeprom-gpio,part=24lc21,wp=26 hv5812-iv18,chips=9,refresh=5 \
		ddc-eeprom-slave-pi5,part=24lc41-mcu,vclk=27
	fdtput pi.dtb /ddc-eeprom no-such-thing 1
	refused wp-gpios "$top/tools/check-bindings" pi.dtb
	for property in chain-length refresh-rate-hz vclk-gpios no-such-thing; do
		has "$said" $property
	done
}

test_examples_compile_against_their_boards() {
	source=$("$top/tools/vm/fetch" source)
	for example in "$top"/dts/examples/*.dts; do
		cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I "$source/arch/arm/boot/dts" \
			-I "$source/arch/arm64/boot/dts" -I "$source/include" "$example" |
			dtc -q -O dtb -o "${example##*/}.dtb"
		has "$(dtc -q -O dts "${example##*/}.dtb")" 'reg = <0x40000050>'
	done
	"$top/tools/check-bindings" ./*.dtb
}

run_tests
