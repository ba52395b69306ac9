#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The packages and make install, from a clone of HEAD, into a stand-in for a Pi's root.
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"
need dkms:dkms pahole:pahole lintian:lintian git:git dtc:device-tree-compiler
need_libc arm64
version=$(cat "$top/VERSION")

clone() {
	git -c advice.detachedHead=false clone -q "file://$top" clone
	mkdir -p root/boot/firmware/overlays
	touch root/boot/firmware/config.txt root/boot/firmware/overlays/other.dtbo
}

# dkms_builds KERNEL ARCH: into dkms/, from the source under root/.
dkms_builds() {
	mkdir dkms
	headers=$("$top/tools/vm/fetch" "$1")/build
	need_compiler "$2"
	ARCH=$([ "$2" = arm64 ] && echo arm64 || echo x86) CROSS_COMPILE=$(triplet "$2")- \
		dkms build "ddc-vfd/$version" -k "$1" --kernelsourcedir "$headers" --no-depmod \
		--sourcetree "$PWD/root/usr/src" --dkmstree "$PWD/dkms" ||
		fail "$(find dkms -name make.log -exec cat {} +)"
	find dkms -name '*.ko.xz' -exec xz -d {} +
}

# serves COMMAND [VM-OPTION]...: that ddc-eeprom gives a host an EDID.
serves() {
	sample hdmi
	# shellcheck disable=SC2016
	vm --eeprom eddc:gpio --copy "$@" --copy clone/samples/hdmi-1080p.txt -- \
		sh -c './ddc-eeprom load hdmi-1080p.txt >&2 && get-edid -q -b $BUS' | cmp - hdmi.bin
}

overlays_are_in_place() {
	is "$(find root/boot/firmware/overlays -name '*.dtbo' | wc -l)" \
		$(($(find clone/dts/overlays -name '*.dts' | wc -l) + 1))
	holds root/boot/firmware/config.txt ''
}

test_packages_are_clean_and_serve_an_edid() {
	clone
	make -s -C clone deb ARCH=arm64
	lintian --fail-on error,warning clone/build/deb/*.changes
	for package in clone/build/deb/*.deb; do
		lacks "$(dpkg-deb -c "$package")" '\./boot'
		dpkg-deb -x "$package" root
	done
	present root/usr/share/man/man1/ddc-eeprom.1.gz
	present root/lib/systemd/system/ddc-eeprom@.service
	DPKG_ROOT=$PWD/root root/usr/lib/ddc-vfd/copy-overlays
	overlays_are_in_place
	dkms_builds 6.12 arm64
	is "$(find dkms -name '*.ko' | wc -l)" 8
	serves root/usr/bin/ddc-eeprom --modules dkms
}

test_make_install_serves_an_edid_and_uninstall_leaves_nothing() {
	clone
	make -s -C clone install DESTDIR="$PWD/root" CC=aarch64-linux-gnu-gcc
	overlays_are_in_place
	has "$(cat root/usr/local/lib/systemd/system/ddc-eeprom@.service)" =/usr/local/bin/ddc-eeprom
	serves root/usr/local/bin/ddc-eeprom
	make -s -C clone uninstall DESTDIR="$PWD/root"
	is "$(find root -type f | sort | xargs)" \
		'root/boot/firmware/config.txt root/boot/firmware/overlays/other.dtbo'
}

test_dkms_leaves_the_backend_out_of_a_kernel_without_i2c_slave() {
	clone
	make -s -C clone install DESTDIR="$PWD/root"
	dkms_builds amd64 amd64
	has "$(find dkms -name make.log -exec cat {} +)" 'left out: the kernel lacks CONFIG_I2C_SLAVE'
	is "$(vm --kernel amd64 --modules dkms -- sh -c \
		'modprobe -a ddc-eeprom-gpio hv5812-spi hv5812-gpio && cut -d" " -f1 /proc/modules' |
		grep -E 'ddc|hv5812' | sort | xargs)" 'ddc_eeprom ddc_eeprom_gpio hv5812 hv5812_gpio hv5812_spi'
}

# installed KERNEL: a checksum of its modules.
installed() {
	is "$(find "root/lib/modules/$1/updates" -name '*.ko*' | wc -l)" 8
	cat "root/lib/modules/$1"/updates/dkms/* | cksum
}

test_every_kernel_gets_modules_and_a_failed_build_keeps_them() {
	clone
	mkdir -p root/usr/src root/var/lib/dkms root/lib/modules/6.18.1-bare/kernel
	for series in 6.1 6.12; do
		mkdir -p root/lib/modules/$series.99/kernel
		ln -s "$("$top/tools/vm/fetch" $series)/build" root/lib/modules/$series.99/build
	done
	export DKMS_ROOT="$PWD/root" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-
	has "$(clone/tools/package/modules 2>&1)" 'Linux 6.18.1-bare has no headers'
	old=$(installed 6.1.99)
	new=$(installed 6.12.99)

	sed -i '2i #error broken' clone/drivers/compat.h
	refused 'do not build for Linux 6.1.99, so nothing was changed' clone/tools/package/modules
	is "$(installed 6.1.99) $(installed 6.12.99)" "$old $new"
	lacks "$(cat root/usr/src/*/drivers/compat.h)" broken

	# An upgrade, after the older kernel has lost its headers.
	git -C clone checkout -q drivers
	rm root/lib/modules/6.1.99/build
	sed -i "s/$version/99.0/" clone/VERSION clone/dkms.conf
	clone/tools/package/modules
	is "$(installed 6.1.99)" "$old"
	installed 6.12.99
	is "$(cd root/var/lib/dkms/ddc-vfd && echo [0-9]*/6.*)" "$version/6.1.99 99.0/6.12.99"
	clone/tools/package/modules --remove
	is "$(find root/lib/modules root/usr/src -name '*ddc*')" ''
}

run_tests
