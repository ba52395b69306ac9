#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# ddc-eeprom setup, and what doctor can tell without a chip, in a stand-in for a Pi's root.
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"
config=root/boot/firmware/config.txt

# pi [MODEL]
pi() {
	mkdir -p root/proc/device-tree root/boot/firmware/overlays root/lib/firmware
	printf 'Raspberry Pi %s Rev 1.0\0' "${1:-3 Model B}" >root/proc/device-tree/model
	for name in gpio i2c-pi5 bsc; do
		touch root/boot/firmware/overlays/ddc-eeprom-$name.dtbo
	done
	rm -f root/lib/firmware/*
	printf 'dtparam=audio=on\n[pi4]\narm_boost=1' | tee original >$config
}

setup() {
	ddc-eeprom setup --root root "$@"
}

# overlay_is PARAMETERS [FRONT-END]
overlay_is() {
	is "$(grep '^dtoverlay=.' $config)" "dtoverlay=ddc-eeprom-${2:-gpio},$1"
}

test_setup_picks_the_part_and_shows_the_wiring() {
	pi
	said=$(setup)
	overlay_is part=eddc,image=ddc-eeprom.bin,hpd=17,reserve_cpu
	has "$said" 'Board: +Raspberry Pi 3'
	has "$said" 'CPU 3 is reserved'
	has "$said" 'GPIO 17 .* 19 +hot-plug'
	has "$said" '^Reboot'
	is "$(grep -B 1 ^dtoverlay=ddc $config | head -n 1)" '[all]'
	ddc-eeprom convert 1080p | cmp - root/lib/firmware/ddc-eeprom.bin
	lacks "$(setup "$here/../../samples/vga-1080p.txt")" hot-plug
	overlay_is part=24lcs21a,image=ddc-eeprom.bin,reserve_cpu
}

test_setup_can_be_repeated_and_undone() {
	pi
	setup 720p
	cp $config once
	setup 720p
	cmp $config once
	setup vga-800x600
	cmp original $config.before-ddc-eeprom
	setup --undo
	cmp original $config
	has "$(setup --undo)" 'nothing of'
}

test_lines_added_since_are_kept() {
	pi
	setup
	echo dtparam=spi=on >>$config
	setup vga-800x600
	setup --undo
	# Without [all], that line would now be for the Pi 4 alone.
	is "$(xargs <$config)" 'dtparam=audio=on [pi4] arm_boost=1 [all] dtparam=spi=on'
}

# wired OUTPUT: as SIGNAL:GPIO:HEADER-PIN:CONNECTOR-PIN
wired() {
	echo "$1" | sed -nE 's/^  (GPIO )?([0-9.]+|GND)[ V]*\(([0-9]+)\).* ([0-9]+)  ([^ ,]+).*/\5:\2:\3:\4/p' |
		xargs
}

# The pins are those of the HDMI type A and DE-15 connectors, and of the Pi's 40-pin header.
test_wiring_agrees_with_the_pinouts() {
	pi
	is "$(wired "$(setup)")" '+5:3.3:1:18 SCL:23:16:15 SDA:22:15:16 GND:GND:14:17 hot-plug:17:11:19'
	is "$(wired "$(setup vga-800x600)")" '+5:3.3:1:9 SCL:23:16:15 SDA:22:15:12 GND:GND:14:5'
	for pair in 2:3 3:5 4:7 14:8 15:10 17:11 18:12 27:13 24:18 10:19 9:21 25:22 11:23 8:24 7:26 \
		0:27 1:28 5:29 6:31 12:32 13:33 19:35 16:36 26:37 20:38 21:40; do
		has "$(wired "$(setup vga-800x600 --scl ${pair%:*})")" "SCL:$pair:15"
	done
}

test_options_choose_pins_and_stay_chosen() {
	pi
	setup --scl 5 --sda 06 --hpd 24 --watch never
	setup 720p
	overlay_is part=eddc,image=ddc-eeprom.bin,hpd=24,scl=5,sda=6,watch=never
	has "$(setup --hpd none --sda 4)" 'sda=4 replaces sda=6'
	setup
	overlay_is part=eddc,image=ddc-eeprom.bin,scl=5,sda=4,watch=never
	cp $config before
	for bad in --scl=4 --scl=x --sda=54 --hpd=-1 --watch=often; do
		refused . setup $bad
		is $status 2
	done
	cmp before $config
}

test_users_edits_inside_the_section_are_kept() {
	pi
	setup vga-800x600
	sed -i 's/24lcs21a/24lc21/; s/^dtoverlay=ddc.*/&,scl=5,sda=6,vclk=27\ndtparam=no_stretch,wp=26,writable/
		s/^dtoverlay=$/&\n# mine\ngpu_mem=16/; s/$/\r/' $config
	setup vga-1024x768 --watch auto
	is "$(grep -c '^.\{99\}' $config)" 0
	is "$(grep -E '^dt(overlay=ddc|param=[^a])' $config | sed 's/^dtparam=//' | paste -sd ,)" \
		dtoverlay=ddc-eeprom-gpio,part=24lc21,image=ddc-eeprom.bin,scl=5,sda=6,vclk=27,no_stretch,wp=26,writable,watch=auto
	setup --undo
	is "$(tr -d '\r' <$config | xargs)" 'dtparam=audio=on [pi4] arm_boost=1 [all] # mine gpu_mem=16'
}

test_undo_gives_back_every_byte() {
	pi
	for text in '' '\n' 'a=1' 'a=1\n\n' 'a=1\r\n' '\357\273\277# \351\r\n[pi4]\r' 'include none.txt'; do
		printf '%b' "$text" | tee original >$config
		setup
		ddc-eeprom config --root root set other tube
		setup --undo
		ddc-eeprom config --root root unset other
		cmp original $config
	done
}

test_one_core_gets_no_standing_watch() {
	pi 'Zero W'
	has "$(setup)" 'via bsc'
	overlay_is part=eddc,image=ddc-eeprom.bin,hpd=17,watch=auto
	pi 'Zero 2 W'
	setup
	overlay_is part=eddc,image=ddc-eeprom.bin,hpd=17,reserve_cpu
}

test_pi_5_gets_its_block_unless_that_cannot_do_the_job() {
	ddc-eeprom convert 1080p >hdmi
	{ head -c 126 hdmi && printf '\2\0' && tail -c 128 hdmi && tail -c 128 hdmi; } >long
	for row in '--scl 5/other pins' '--watch auto/no --watch' '-c long/256 bytes'; do
		pi '5 Model B'
		setup --scl 23
		overlay_is part=eddc,image=ddc-eeprom.bin,hpd=17 i2c-pi5
		# shellcheck disable=SC2086
		refused "${row#*/}" setup --via rp1 ${row%/*}
		# shellcheck disable=SC2086
		has "$(setup ${row%/*} | xargs -0)" "GPIOs, because .*${row#*/}"
		has "$(setup 720p)" '50 kHz at most'
	done
	has "$(ddc-eeprom doctor --root root || :)" 'NOTE .*via rp1'
	has "$(setup --via rp1)" 'reserve_cpu is removed'
	overlay_is part=eddc,image=ddc-eeprom.bin,hpd=17 i2c-pi5
	refused 'no BSC' setup --via bsc
	refused 'takes gpio, rp1 or bsc' setup --via spi
}

test_bsc_is_chosen_only_by_name_and_has_each_boards_pins() {
	for row in 'Zero W/SCL:19:35:15 SDA:18:12:16' '4 Model B/SCL:11:23:15 SDA:10:19:16'; do
		pi "${row%/*}"
		setup
		has "$(wired "$(setup --via bsc)")" "${row#*/}"
		lacks "$(setup 720p 2>&1)" warning
		overlay_is part=eddc,image=ddc-eeprom.bin,hpd=17 bsc
	done
	for line in dtparam=spi=on dtoverlay=hv5812-iv18; do
		echo $line >>$config
		has "$(setup 2>&1)" "warning: GPIO 11.* '$line'"
	done
	refused 'other pins' setup --scl 5
	refused 'only a Pi 5' setup --via rp1
}

test_core_is_given_back_and_the_users_own_isolcpus_is_respected() {
	pi
	setup vga-800x600
	setup --watch auto
	overlay_is part=24lcs21a,image=ddc-eeprom.bin,watch=auto
	setup --watch always
	overlay_is part=24lcs21a,image=ddc-eeprom.bin,watch=always,reserve_cpu
	echo 'rootwait isolcpus=2 quiet' | tee cmdline >root/boot/firmware/cmdline.txt
	has "$(setup)" 'Your isolcpus=2 in cmdline.txt stays'
	overlay_is part=24lcs21a,image=ddc-eeprom.bin,watch=always
	cmp cmdline root/boot/firmware/cmdline.txt
	rm root/boot/firmware/cmdline.txt
	has "$(ddc-eeprom doctor --root root || :)" 'NOTE .*reserve_cpu'
}

test_pikvms_power_button_is_left_alone() {
	for model in '4 Model B' '5 Model B'; do
		pi "$model"
		mkdir -p root/etc/kvmd
		refused "GPIO 23 is the attached PC's power button" setup
		refused 'GPIO 22' setup --force --scl 5
		cmp original $config
		has "$(setup --scl 5 --sda 6 --hpd 27 2>&1)" "warning: GPIO 27.* reset button"
	done
}

test_without_a_file_the_edid_stays_and_so_does_the_users_part() {
	pi
	setup vga-800x600
	sed -i s/24lcs21a/eddc/ $config
	setup --hpd 17
	ddc-eeprom convert vga-800x600 | cmp - root/lib/firmware/ddc-eeprom.bin
	setup vga-1024x768
	overlay_is part=eddc,image=ddc-eeprom.bin,reserve_cpu,hpd=17
}

# traced STRACE-OPTION... -- COMMAND...: the leak checker cannot run under ptrace.
traced() {
	need strace:strace
	ASAN_OPTIONS=detect_leaks=0 strace -o trace "$@"
}

# boots: the part, the hot-plug pin and the image that the Pi would start with.
boots() {
	line=$(grep '^dtoverlay=ddc' $config | tr , '\n')
	echo "$line" | grep -E '^(part|hpd)=' | xargs
	cksum <"root/lib/firmware/$(echo "$line" | sed -n 's/^image=//p')"
}

test_pi_boots_the_old_set_up_or_the_new_wherever_setup_stops() {
	pi
	setup 720p
	new=$(boots)
	for fault in rename:signal=KILL fsync:error=ENOSPC; do
		for when in 1 2 3 4 5 6 7 8; do
			setup vga-800x600
			old=$(boots)
			traced -e "inject=$fault:when=$when" -- ddc-eeprom setup --root root 720p || :
			[ "$(boots)" = "$old" ] || is "$(boots)" "$new"
			setup 720p
			is "$(boots) $(ls root/lib/firmware)" "$new ddc-eeprom.bin"
		done
	done
}

test_concurrent_runs_leave_one_whole_set_up() {
	pi
	for _ in 1 2 3 4 5; do
		setup vga-800x600 &
		setup 720p &
	done
	wait
	has "$(boots | xargs)" '^part=(24lcs21a [0-9]+ 128|eddc hpd=17 [0-9]+ 256)$'
}

test_each_file_is_synced_and_config_txt_is_saved_after_its_includes() {
	pi
	printf '[all]\ninclude a.txt\n' >$config
	echo dtoverlay=ddc-eeprom-gpio >root/boot/firmware/a.txt
	traced -y -e fsync,rename -- ddc-eeprom setup --root root --force
	is "$(sed -nE '/before/d; s,^(fsync|rename).*/([^/">]*)[">].*,\1 \2,p' trace | uniq | xargs)" \
		"$(for file in ddc-eeprom.bin a.txt config.txt; do
			echo "fsync $file.ddc-new rename $file fsync firmware"
		done | xargs)"
}

test_included_files_count() {
	pi
	printf '[all]\ninclude a.txt\n' | tee original >$config
	printf 'include config.txt\ninclude b.txt\n' >root/boot/firmware/a.txt
	echo '  dtoverlay=ddc-eeprom-gpio:scl=5' | tee b >root/boot/firmware/b.txt
	refused "b.txt has 'dtoverlay=ddc-eeprom-gpio:scl=5' already" setup
	is $status 4
	has "$(ddc-eeprom doctor --root root || :)" 'Overlay .*scl=5. \(b.txt, line 1\)'
	setup --force
	is "$(cat root/boot/firmware/*.txt | grep -c '^ *dtoverlay=ddc')" 1
	setup --undo
	cmp original $config
	cmp b root/boot/firmware/b.txt
}

# The table of filters is in the Raspberry Pi's documentation, under "Conditional filters".
test_filters_are_those_of_the_firmware() {
	while IFS=/ read -r model filters expected; do
		pi "$model"
		printf '\0\300\061\021' | install -D /dev/stdin root/proc/device-tree/system/linux,revision
		echo "$filters dtoverlay=x" | tr ' ' '\n' >$config
		has "$model $filters $(ddc-eeprom config --root root list)" " $expected x"
	done <<EOF
4 Model B/[pi4]/active
4 Model B/[pi400]/hidden
400/[PI4]/active
500/[pi5]/active
Compute Module 4/[cm4]/active
Compute Module 5/[pi4]/hidden
3 Model B/[pi3+]/hidden
3 Model B Plus/[pi3]/active
Zero 2 W/[pi0]/active
Zero 2 W/[pi3]/hidden
4 Model B/[pi5] [pi4]/active
4 Model B/[cm4] [pi4]/active
4 Model B/[pi5] [board-type=0x11]/active
4 Model B/[pi5] [gpio4=1]/hidden
4 Model B/[none] [pi4]/hidden
4 Model B/[tryboot] [all]/active
4 Model B/[board-type=0x11]/active
4 Model B/[board-type=0x14]/hidden
EOF
}

test_pins_that_other_lines_name_draw_a_warning() {
	pi
	for line in dtoverlay=gpio-ir,gpio_pin=17 gpio=22=op,dh gpio=4,20-24=ip dtparam=act_led_gpio=23 \
		dtoverlay=i2c3-pi5,pins_22_23 dtoverlay=hv5812-spi,strobe=22; do
		echo $line >$config
		has "$(setup 2>&1)" "warning: GPIO (17|22|23).* '$line' \\(config.txt, line 1"
	done
	printf '%s\n' '#gpio=22=op' gpio=2,170=op dtoverlay=i2c-gpio,i2c_gpio_delay_us=22 gpu_mem=23 \
		'[pi4]' gpio=17=op >$config
	lacks "$(setup 2>&1)" warning
}

test_prefixes_move_the_overlays() {
	pi
	boot=root/boot/firmware
	mkdir -p lib/overlays $boot/current/overlays
	cp "$here/../../tools/package/copy-overlays" lib
	echo new >lib/overlays/ddc-eeprom-gpio.dtbo
	printf '[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n[all]\n' >$config
	is "$(ddc-eeprom config --root root overlays)" $boot/overlays/
	touch $boot/current/overlays/README
	refused 'no /boot/firmware/current/overlays/ddc-eeprom-gpio.dtbo' setup
	DESTDIR=root lib/copy-overlays
	holds $boot/current/overlays/ddc-eeprom-gpio.dtbo new
	setup
	# A path that begins with a slash is not under os_prefix.
	echo overlay_prefix=/overlays/ >>$config
	is "$(ddc-eeprom config --root root overlays)" $boot/overlays/
	echo overlay_prefix=ov/ >$config
	DESTDIR=root refused 'firmware/ov/, was not found' lib/copy-overlays
}

test_file_with_nul_bytes_is_left_alone() {
	pi
	printf 'dtparam=audio=on\n\0\0\0\ndtparam=spi=on\n' | tee original >$config
	refused 'NUL bytes' setup
	cmp original $config
	sh -c "$(echo "$said" | sed 's/.*sudo //; s, /boot, root/boot,')"
	setup
	has "$(cat $config)" spi=on
}

test_own_overlay_line_is_set_aside_only_by_force() {
	pi
	printf 'dtoverlay=ddc-eeprom-gpio,scl=5\r\n' | tee original >$config
	refused "has 'dtoverlay=ddc-eeprom-gpio,scl=5' already" setup
	absent root/lib/firmware/ddc-eeprom.bin
	setup --force
	overlay_is part=eddc,image=ddc-eeprom.bin,hpd=17,reserve_cpu
	setup --undo
	cmp original $config
}

test_saved_state_is_kept_but_does_not_hide_the_new_edid() {
	pi
	mkdir -p root/var/lib/ddc-eeprom
	echo mine >root/var/lib/ddc-eeprom/ddc-eeprom.state
	setup
	is "$(cd root/var/lib/ddc-eeprom && grep -r mine .)" ./ddc-eeprom.state.1:mine
	echo newer >root/var/lib/ddc-eeprom/ddc-eeprom.state
	setup --hpd 24
	holds root/var/lib/ddc-eeprom/ddc-eeprom.state newer
}

test_refusal_changes_nothing() {
	pi
	ddc-eeprom convert 1080p | head -c 128 >short
	refused 'needs a whole EDID' setup short
	rm root/boot/firmware/overlays/*
	refused 'make install' setup
	printf 'BeagleBone\0' >root/proc/device-tree/model
	refused 'this is BeagleBone' setup
	cmp original $config
}

# blames PATTERN
blames() {
	status=0
	said=$(ddc-eeprom doctor --root root) || status=$?
	is $status 7
	has "$said" "^Likeliest cause: .*$1"
}

test_doctor_follows_an_installation() {
	pi
	modules=root/lib/modules/$(uname -r)
	blames 'has no headers'
	mkdir -p "$modules/build" "$modules/updates/dkms" root/var/lib/dkms/ddc-vfd/1/source
	touch "$modules/build/Makefile"
	blames 'not built'
	has "$said" 'dkms autoinstall'
	touch "$modules/updates/dkms/ddc-eeprom.ko.xz"
	blames 'no overlay of ours'
	setup
	blames 'no emulated EEPROM'
	for row in "dtoverlay=ddc-eeprom-gpio,hpd,wp=26/a bare 'hpd' means GPIO 1" \
		"dtoverlay=ddc-eeprom-gpio\\ndtparam=vclk/a bare 'vclk'" \
		"dtoverlay=ddc-eeprom-gpio,image=$(printf 'a%.0s' $(seq 67))/99 characters" \
		'dtoverlay=ddc-eeprom-gpoi/no .*gpoi.dtbo' \
		'[pi4]\ndtoverlay=ddc-eeprom-gpio/line 2. is under .pi4.' \
		'dtoverlay=ddc-eeprom-gpio,image=absent.bin/absent.bin is missing' \
		'dtoverlay=ddc-eeprom-gpio,image=ddc-eeprom.bin/256 bytes, and the part holds 128' \
		'dtoverlay=ddc-eeprom-gpio,scl=22/scl and sda are both GPIO 22' \
		'\0\ndtoverlay=ddc-eeprom-gpio/NUL bytes'; do
		printf '%b\n' "${row%%/*}" >$config
		blames "${row#*/}"
	done
}

run_tests
