#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# ddc-eeprom edit's modes, against edid-decode's tables, calculations and checks.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=decode.sh
. "$here/decode.sh"

test_each_cta_format_has_its_timing_or_a_reason() {
	edid-decode --list-vics | tr -d : | awk '!seen[$3 int($4 + 0.5)]++ { print $2, $3, $4 }' >formats
	fitted=0
	while read -r vic size hz; do
		if ddc-eeprom edit vga-800x600 --mode "$size@$hz" >new 2>said; then
			is "$(preferred new)" "$(edid-decode --vic "$vic" | timing)"
			fitted=$((fitted + 1))
		else
			has "$(cat said)" 'front porch is [0-9]{4}|its width|pixel clock|vertical'
		fi
	done <formats
	between $fitted 50 99
	ddc-eeprom edit 720p --mode 1920x1080@59.94 >new
	has "$(preferred new)" '^1920x1080 14835 88 44 148'
}

# Left out: borders, which edid-decode prints apart; reduced blanking; and what no descriptor holds.
test_vga_monitor_gets_each_dmt_timing_and_else_full_blanking() {
	edid-decode --list-dmts | grep -vE 'RB|x768i|0x0[45]| 119[.]' | tr -d : >formats
	between "$(wc -l <formats)" 55 65
	while read -r _ id size hz _; do
		ddc-eeprom edit "$here/inputs/analog-dmt.bin" --mode "$size@$(printf %.0f "$hz")" >new
		is "$(preferred new)" "$(edid-decode --dmt "$id" | timing)"
	done <formats
	ddc-eeprom edit vga-640x480 --mode 1024x768@100 >new
	is "$(preferred new)" "$(edid-decode --cvt w=1024,h=768,fps=100 | timing)"
}

test_other_modes_are_cvt_with_reduced_blanking() {
	for mode in 3440x1440@60 3024x1964@60 1280x800@90 1280x768@60 2560x1440@120 800x480@60 \
		1920x1200@60 1001x777@30 2532x1170@59.5; do
		width=${mode%x*} height=${mode#*x}
		ddc-eeprom edit 1080p --mode $mode >new
		edid-decode --check new
		is "$(preferred new)" "$(edid-decode --cvt \
			"w=$width,h=${height%@*},fps=${mode#*@},rb=$((width % 8 ? 2 : 1))" | timing)"
	done
	# The first version would need 604 MHz. The second's front porch of 89 lines is cut to 63.
	ddc-eeprom edit 1080p --mode 2560x1440@144 >new
	is "$(preferred new)" '2560x1440 58659 8 32 40 P 63 8 32 N'
}

test_modelines_are_taken_as_tools_print_them() {
	numbers='173.00  1920 2048 2248 2576  1080 1083 1088 1120'
	for line in "$numbers -hsync +vsync" "xrandr --newmode 1920x1080_60.00 $numbers -HSync +VSync" \
		"# 1920x1080 59.96 Hz (CVT 2.07M9) hsync: 67.16 kHz; pclk: 173.00 MHz
Modeline \"1920x1080_60.00\"  $numbers -hsync +vsync" \
		"[  12.5] (II) modeset(0): Modeline \"1920 x 1080\"x0.0  $numbers -hsync +vsync (67.2 kHz e)" \
		'  1920x1080 (0x4a) 173.000MHz -HSync +VSync *current
        h: width  1920 start 2048 end 2248 total 2576 skew    0 clock  67.16KHz
        v: height 1080 start 1083 end 1088 total 1120           clock  59.96Hz'; do
		ddc-eeprom edit 720p --modeline "$line" >new
		edid-decode --check new
		is "$(preferred new)" "$(edid-decode --cvt w=1920,h=1080,fps=60 | timing)"
	done
	ddc-eeprom edit 720p --modeline '74.25 1920 2008 2052 2200 1080 1084 1094 1125 Interlace' >new
	is "$(preferred new)" "$(edid-decode --vic 5 | timing)"
}

test_limits_follow() {
	ddc-eeprom edit 1080p --mode 1280x720@120 >new
	has "$(edid-decode --check new | xargs)" '24-120 Hz V, 30-90 kHz H.*VIC 47'
	# CVT gives 143.98 Hz and 166.59 kHz, and a limit must not be rounded down.
	ddc-eeprom edit 1080p --mode 1920x1080@144 >new
	has "$(edid-decode --check new | xargs)" '24-144 Hz V, 30-167 kHz H'
	ddc-eeprom edit 1080p --mode 3440x1440 >new
	has "$(edid-decode --check new | xargs)" 'max dotclock 320 MHz.*Maximum TMDS clock: 320 MHz'
	ddc-eeprom edit 1080p --mode 3840x2160 >new
	has "$(edid-decode --check new | xargs)" 'clock: 340 MHz.*Rate: 595 MHz SCDC Present'
}

test_what_does_not_fit_is_refused_with_the_reason() {
	for row in '5120x1440/width is 5120' '3840x2160@120/pixel clock' '160x100/pixel clock' \
		'800x600@300/range limits hold 255' '3440x1440@120/TMDS ends at 600' \
		'1000x1000i/CTA-861 has no' '3840x2160@24/front porch is 1276'; do
		refused "${row#*/}" ddc-eeprom edit 1080p --mode "${row%/*}"
		is $status 4
	done
	ddc-eeprom edit 1080p --modeline "$(echo "$said" | tail -n 1 | cut -d"'" -f2)" >new
	has "$(modes new)" 3840x2160@24
	for bad in --mode=1920 --mode=0x0 --mode=800x600@0 --mode=800x600@60x '--modeline=1 2 3' \
		--drop-mode=x --limit=big --only; do
		refused 'takes|needs at least' ddc-eeprom edit 1080p "$bad"
		is $status 2
	done
	refused 'rising order' ddc-eeprom edit 1080p --modeline '40 800 790 968 1056 600 601 605 628'
	refused 'requires 640x480@60' ddc-eeprom edit 1080p --drop-mode 640x480
	refused 'name another with --mode' ddc-eeprom edit vga-640x480 --drop-mode 640x480
	refused 'beyond --limit' ddc-eeprom edit 720p --limit 1280x720 --mode 1920x1080
	refused 'no room for the timing of 803x' ddc-eeprom edit vga-640x480 --only --mode 801x600 \
		--mode 802x600 --mode 803x600
}

# prefers INPUT JUDGE OPTION...: JUDGE has edid-decode print the timing that is right.
prefers() {
	input=$1 judge=$2
	shift 2
	[ ! -e "$here/inputs/$input.bin" ] || input=$here/inputs/$input.bin
	ddc-eeprom edit "$input" "$@" >new
	ddc-eeprom convert "$input" >old
	failures old >before
	is "$(failures new | comm -13 before -)" ''
	is "$(preferred new)" "$(edid-decode "$judge" | timing)"
}

test_new_mode_is_preferred_in_every_block() {
	prefers tv-native-0 --vic=31 --mode 1920x1080@50
	prefers 1080p --vic=20 --mode 1920x1080i@50
	prefers displayid-only-fast --vic=4 --mode 1280x720 --mode 1920x1080@24
	has "$(modes new | xargs)" '1920x1080@24.*2560x1440'
	prefers displayid-only-fast --vic=16 --drop-mode 2560x1440 --mode 1920x1080@60
	lacks "$(edid-decode new)" 2560
	has "$(edid-decode new | xargs)" 'Basic audio.*HDMI'
}

test_best_mode_that_is_left_is_preferred_and_nothing_is_gained() {
	prefers 2160p --vic=95 --drop-mode 3840x2160@60
	prefers low-vic-first --vic=16 --drop-mode 2560x1440
	prefers standard-timings-left --dmt=0x3a --drop-mode 1920x1080
	ddc-eeprom edit "$here/inputs/drop-adds-scdc.bin" --drop-mode 2560x1440 >new
	lacks "$(edid-decode --check new)" 'Forum|TMDS|FAIL'
}

test_limit_takes_away_what_is_larger_or_faster_and_keeps_sound() {
	prefers 2160p-audio --vic=16 --limit 1920x1080@60
	is "$(modes new | xargs)" '1024x768@60 1280x720@60 1920x1080@60 640x480@60 800x600@60'
	has "$(edid-decode new | xargs)" '24-61 Hz V, 30-68 kHz H, max dotclock 150 MHz.*DDC 2160p'
	has "$(edid-decode new | xargs)" 'TMDS clock: 150 MHz.*Linear PCM'
	lacks "$(edid-decode new)" SCDC
}

test_only_offers_nothing_else() {
	prefers vga-1600x1200 --dmt=0x10 --only --mode 1024x768 --mode 1280x1024@75 --mode 800x600
	is "$(modes new | xargs)" '1024x768@60 1280x1024@75 800x600@60'
	has "$(edid-decode new)" '60-76 Hz V, 37-80 kHz H, max dotclock 140 MHz'
	prefers 2160p --vic=31 --only --mode 1920x1080@50 --mode 3840x2160@24
	is "$(modes new | xargs)" '1920x1080@50 3840x2160@24 640x480@60'
	ddc-eeprom edit 1080p --only --force --modeline "$(cat "$here/inputs/15khz-only.txt")" >hdmi
	ddc-eeprom edit vga-640x480 --only --modeline "$(cat "$here/inputs/15khz-only.txt")" >vga
	ddc-eeprom convert vga-15khz >preset
	for file in hdmi vga preset; do
		is "$(modes $file)" 640x240@60
		has "$(edid-decode $file)" '15-16 kHz H'
	done
}

test_slow_clock_is_written_with_a_warning() {
	ddc-eeprom edit vga-640x480 --modeline "$(cat "$here/inputs/240p.txt")" >new 2>said
	has "$(cat said)" 'some sources ignore less than 10 MHz'
	is "$(od -An -tu2 -j54 -N2 new | xargs)" 665
}

# HDMI 2.1: bit 3 of the Forum's seventh byte is set if a 4K mode has both of its codes.
test_uhd_flag_follows_the_4k_codes() {
	has "$(ddc-eeprom convert 2160p | xxd -p -c 256)" 67d85dc401788008
	has "$(ddc-eeprom edit 2160p --drop-mode 3840x2160@30 | xxd -p -c 256)" 67d85dc401788000
}

# Three codes; 3D for the first and third by a mask, and for the last two by a list; 4:2:0 too.
test_maps_follow_the_codes_that_they_refer_to() {
	{
		ddc-eeprom convert 1080p | head -c 128
		echo 02031d00 43041f10 71030c00 1000001e 20c007 0001 0005 181026 e20f06 | xxd -r -p
		head -c 99 /dev/zero
	} >mapped
	ddc-eeprom edit mapped --fix-checksums --drop-mode 1920x1080@50 >new
	is "$(edid-decode new | sed -n '/3D VIC/,$s/.*VIC *\([0-9]*\):.*/\1/p' | xargs)" '4 16 16 16'
}

# edits FILE: none may add a failure, and a dropped mode must go from every list, alone.
edits() {
	failures "$1" >before
	for mode in 1280x720@120 3440x1440@60 1366x768@60 3840x2160@60 1920x1080i@50; do
		if ddc-eeprom edit "$1" --mode $mode >new 2>said; then
			is "$2 $mode: $(failures new | comm -13 before -)" "$2 $mode: "
			is "$2 $(preferred new | cut -d' ' -f1 | uniq)" "$2 ${mode%@*}"
		else
			has "$2 $(cat said)" 'no room (for a higher TMDS limit|to prefer)'
		fi
	done
	modes "$1" >all
	for size in $(cut -d@ -f1 all | uniq | awk -v step="$3" 'NR % step == 0'); do
		if ddc-eeprom edit "$1" --drop-mode "$size" >new 2>said; then
			is "$2 $size: $(failures new | comm -13 before -)" "$2 $size: "
			is "$2 $size: $(modes new | xargs)" "$2 $size: $(grep -v "^$size@" all | xargs)"
		else
			has "$2 $(cat said)" 'requires 640x480|name another'
		fi
	done
}

test_no_mode_adds_a_failure_to_a_preset() {
	for name in 720p 1080p-audio 1440p 2160p30 2160p-audio vga-640x480 vga-1366x768; do
		ddc-eeprom convert $name >old
		edits old $name 1
	done
}

# Six standard timings, all of the established timings III, and four CVT codes.
test_mode_is_dropped_from_each_place_in_a_descriptor() {
	{
		ddc-eeprom convert vga-1024x768 | head -c 72
		echo 000000fa00 8180 81c0 9500 a9c0 b300 d1c0 0a 000000f7000a fffffffffff0 000000000000 \
			000000f80001 0d1428 c1102c f31828 cf2421 0000 | xxd -r -p
	} | ddc-eeprom convert --fix-checksums - >old
	has "$(modes old | xargs)" '1200x900@75.*1920x1080@60.*1920x1440@75.*2560x1440@60'
	edits old descriptors 1
	for size in 960x540 1200x900 1600x1000 2560x1440; do
		ddc-eeprom edit old --drop-mode $size >new
		mv new old
	done
	is "$(failures old | comm -13 before -)" ''
	lacks "$(edid-decode old)" 'CVT 3 Byte'
}

test_no_mode_adds_a_failure_to_a_real_edid() {
	need_corpus
	for file in "$CORPUS"/edid/*.bin; do
		ddc-eeprom convert "$file" >old 2>/dev/null
		edits old "${file##*/}" "${STEP:-3}"
	done
}

test_limit_holds_for_every_real_edid() {
	need_corpus
	for file in "$CORPUS"/edid*/*.bin; do
		ddc-eeprom convert "$file" >old 2>/dev/null
		failures old >before
		ddc-eeprom edit old --limit 1920x1080@60 >new 2>/dev/null
		is "$file $(failures new | comm -13 before -)" "$file "
		is "$file $(edid-decode -s new | awk -F '[ x]+' '/SCDC|DC_[34]|otclock (1[6-9]|[2-9].). /
			/ Hz .* MHz/ && !/ranges/ {
				for (i = 1; $i != "Hz"; i++) ;
				if ($(i - 3) > 1920 || $(i - 2) + 0 > 1080 || $(i + 4) > 148.5) print
			}
			/TMDS clock/ && $(NF - 1) > 150')" "$file "
	done
}

run_tests
