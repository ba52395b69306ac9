#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The installed units and udev rule under Debian's systemd, which boots three times in a guest.
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"
need dtc:device-tree-compiler
need_libc arm64

test_what_root_and_a_host_wrote_survives_a_reboot_and_the_clock_runs() {
	cp -a "$("$top/tools/vm/fetch" systemd)" system
	mkdir source
	tar -c -C "$top" --exclude=./build --exclude=./.git . | tar -x -C source
	make -s -C source install DESTDIR="$PWD/system" CC=aarch64-linux-gnu-gcc
	tar -cf system.tar system
	sample vga
	vm --timeout 1200 --eeprom 24lcs21a:gpio --hv5812 ivl2 --copy system.tar --copy vga.bin \
		--copy "$here/reboot" -- ./reboot >out || fail "$(cat out)"
	is "$(xargs <out)" \
		'blank 0xff first-answer 0x5a fuse 1 without-udev 0x5a disabled 0xff clock 664:44'
}

run_tests
