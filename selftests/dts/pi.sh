# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154
# Does the work of the Raspberry Pi's firmware, on Debian's trees.

need dtc:device-tree-compiler /usr/include/libfdt.h:libfdt-dev
quietly flock "$top/build/dts.lock" make -C "$top" overlays
quietly flock "$top/build/dts.lock" make -C "$top" -f selftests/Makefile O=build/host \
	build/host/dtparam
dtbs=$("$top/tools/vm/fetch" 6.12)/dtbs

# pi BOARD OVERLAY[,PARAMETER]...: as dtoverlay= lines. Leaves pi.dtb.
pi() {
	cp "$dtbs/$1.dtb" pi.dtb
	shift
	# Raspberry Pi's own trees have these two labels.
	spi=$(fdtget pi.dtb /__symbols__ spi)
	fdtput -c pi.dtb "$spi/spidev@0"
	fdtput pi.dtb "$spi/spidev@0" phandle 1000
	fdtput -t s pi.dtb /__symbols__ spidev0 "$spi/spidev@0"
	fdtput -t s pi.dtb /__symbols__ spi0 "$spi"
	# And a Pi 5's has these.
	i2c=$(fdtget pi.dtb /__symbols__ i2c0)
	fdtget pi.dtb "$i2c" phandle >/dev/null 2>&1 || fdtput pi.dtb "$i2c" phandle 1001
	fdtput -t s pi.dtb /__symbols__ i2c3 "$i2c"
	fdtput -t s pi.dtb /__symbols__ rp1_i2c3_22_23 "$(fdtget pi.dtb /__symbols__ i2c0_gpio0)"
	for line; do
		cp "${OVERLAYS:-$top/build/overlays}/${line%%,*}.dtbo" overlay.dtbo
		# shellcheck disable=SC2046
		dtparam overlay.dtbo $(echo "$line," | cut -d, -f2- | tr , ' ')
		# The firmware keeps an overlay's labels to itself.
		fdtput -r overlay.dtbo /__symbols__
		fdtoverlay -i pi.dtb -o merged.dtb overlay.dtbo
		mv merged.dtb pi.dtb
	done
}
