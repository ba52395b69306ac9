#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Saved state. There is no systemd in the guest, so the units' commands are run by hand.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

STATE=/var/lib/ddc-eeprom/ddc.state

# unit FILE KEY: run those lines of the unit, for the chip "ddc".
unit() {
	sed -n "s/^$2=//p" "$here/../$1" | sed 's/\$\$/$/g; s/%i/ddc/; s|^/usr/bin/|exec |' >"$2.sh"
	exec sh -e "$2.sh"
}

# The service's option for modprobe, which busybox does not look for in /run.
reload() {
	rmmod ddc_eeprom_bsc ddc_eeprom_gpio ddc_eeprom_rp1 ddc_eeprom_slave ddc_eeprom
	# shellcheck disable=SC2046
	modprobe ddc-eeprom $(cut -sd' ' -f3 /run/modprobe.d/ddc-eeprom.conf 2>/dev/null)
	modprobe -a ddc-eeprom-bsc ddc-eeprom-gpio ddc-eeprom-rp1 ddc-eeprom-slave
}

start_keeper() {
	: >said
	unit ddc-eeprom@.service ExecStart 2>said &
	keeper=$!
	soon grep -q keeping said
}

chip() {
	rm -rf /var/lib/ddc-eeprom
	put /sys/module/ddc_eeprom/parameters/offline 0
	eeprom "${1:-24lcs21a}" gpio
	put "$CHIP/write_cycle_us" 0
}

saved() {
	grep -q "$1" $STATE
}

test_save_and_restore_keep_array_and_fuse() {
	chip
	ddc-eeprom load "$VGA"
	for fuse in 0 1; do
		put "$CHIP/fuse" $fuse
		ddc-eeprom save
		rebind "$CHIP"
		ddc-eeprom restore
		cmp "$VGA" "$CHIP/eeprom"
		holds "$CHIP/fuse" $fuse
	done
}

test_largest_image_is_kept() {
	chip eddc
	head -c 32768 /dev/urandom >data
	cat data >"$CHIP/eeprom"
	ddc-eeprom save own.state
	rebind "$CHIP"
	ddc-eeprom restore own.state
	cmp data "$CHIP/eeprom"
}

test_version_1_opens() {
	chip
	ddc-eeprom restore "$here/version-1.state"
	cmp "$VGA" "$CHIP/eeprom"
	holds "$CHIP/fuse" 0
	ddc-eeprom convert "$here/version-1.state" | cmp - "$VGA"
}

test_unusable_state_is_reported_and_neither_loaded_nor_overwritten() {
	chip
	# shellcheck disable=SC2016
	for damage in 's/^00 ff/00 fe/:damaged' '$d:damaged' '6,$d:damaged' 'd:damaged' \
		's/fuse 0/fuse 1/:damaged' 's/state 1/state 2/:newer'; do
		sed "${damage%:*}" "$here/version-1.state" >bad
		cp bad before
		for command in restore save keep; do
			refused "${damage#*:}" ddc-eeprom $command bad
			is $status 6
		done
		cmp bad before
	done
	holds "$CHIP/changes" 0
	ddc-eeprom save --force bad
	ddc-eeprom restore bad
	refused 'nothing has been saved' ddc-eeprom restore
	unplug_all
	chip 24lc21
	refused 'another part' ddc-eeprom restore bad
}

test_host_reads_nothing_stale_across_a_reload() {
	chip
	(unit ddc-eeprom.service ExecStart)
	start_keeper
	ddc-eeprom load "$VGA"
	i2cset -y "$BUS" 0x50 0x10 0xab
	soon saved '^ab '
	reload
	refused 'Read failed' i2cget -y "$BUS" 0x50 0x10
	refused 'off the bus' ddc-eeprom save
	start_keeper
	is "$(i2cget -y "$BUS" 0x50 0x10)" 0xab
	holds "$CHIP/fuse" 1
	(unit ddc-eeprom.service ExecStop)
	holds /sys/module/ddc_eeprom/parameters/offline N
}

test_restarted_keeper_does_not_undo_newer_writes() {
	chip
	start_keeper
	i2cset -y "$BUS" 0x50 9 9
	soon present $STATE
	kill -9 $keeper
	i2cset -y "$BUS" 0x50 0 0x12
	start_keeper
	soon saved '^12 ff'
}

test_load_before_the_keeper_starts_is_not_undone() {
	chip
	ddc-eeprom load "$VGA"
	ddc-eeprom save
	rebind "$CHIP"
	ddc-eeprom load vga-800x600
	start_keeper
	ddc-eeprom convert vga-800x600 >new
	cmp new "$CHIP/eeprom"
	soon sh -c "ddc-eeprom convert $STATE | cmp - new"
}

test_load_while_an_enabled_service_is_stopped_survives_a_reboot() {
	chip
	ddc-eeprom load "$VGA"
	ddc-eeprom save
	wants=/etc/systemd/system/sysinit.target.wants
	mkdir -p $wants
	ln -s nowhere $wants/ddc-eeprom.service
	ddc-eeprom load vga-800x600 || :
	rm -r $wants
	rebind "$CHIP"
	start_keeper
	has "$(ddc-eeprom status)" vga-800x600
}

test_chip_that_nobody_wrote_is_not_saved() {
	mkdir -p /lib/firmware
	cp "$VGA" /lib/firmware/test.bin
	for image in '' test.bin; do
		[ -z "$image" ] || dt_string ddc firmware-name $image
		chip
		start_keeper
		kill $keeper
		wait $keeper
		absent $STATE
		unplug_all
	done
}

test_keeper_outlasts_an_unplug() {
	chip
	start_keeper
	ddc-eeprom unplug
	put "$CHIP/eeprom" A
	soon saved '^41 0a'
	holds "$CHIP/online" 0
}

test_keeper_is_started_whether_the_chip_comes_before_or_after() {
	printf '#!/bin/sh\necho "$*" >>%s/started\n' "$PWD" >systemctl
	chmod +x systemctl
	chip
	PATH=$PWD:$PATH ddc-eeprom attend &
	soon grep -q 'restart ddc-eeprom@ddc.service' started
	plug ddc2
	soon grep -q 'restart ddc-eeprom@ddc2.service' started
	is "$(wc -l <started)" 2
}

test_burst_is_coalesced_and_a_stop_saves_at_once() {
	chip
	start_keeper
	i2cset -y "$BUS" 0x50 9 9
	soon present $STATE
	kill -STOP $keeper
	for byte in 1 2 3 4; do
		i2cset -y "$BUS" 0x50 $byte $byte
	done
	kill -TERM $keeper
	kill -CONT $keeper
	wait $keeper
	saved '^ff 01 02 03 04'
}

test_saver_killed_at_any_moment_leaves_a_good_state() {
	chip eddc
	head -c 32768 /dev/urandom >data
	cat data >"$CHIP/eeprom"
	ddc-eeprom save
	# The limit on a file's size kills the saver in the middle of its write.
	put "$CHIP/eeprom" x
	sh -c 'ulimit -f 20; ddc-eeprom save' && fail "it was not killed"
	present $STATE.ddc-new
	reload
	ddc-eeprom restore
	cmp data "$CHIP/eeprom"

	for delay in $(seq 5000 9000 150000); do
		put "$CHIP/eeprom" "$delay"
		ddc-eeprom save &
		usleep "$delay"
		kill -9 $! 2>/dev/null || :
		wait
		ddc-eeprom restore
	done
}

test_full_disk_leaves_the_last_good_state_and_the_keeper_catches_up() {
	chip
	mkdir disk
	mount -t tmpfs -o size=16k disk disk
	ddc-eeprom keep disk/state 2>said &
	put "$CHIP/fuse" 0
	soon present disk/state
	cp disk/state before
	refused 'No space' dd if=/dev/zero of=disk/filler
	i2cset -y "$BUS" 0x50 0 0x12
	soon grep -q 'No space.*keep trying' said
	refused 'No space' ddc-eeprom save disk/state
	cmp before disk/state
	rm disk/filler
	soon grep -q '^12 ff' disk/state
	is "$(grep -c 'No space' said)" 1
	umount -l disk
}

run_tests
