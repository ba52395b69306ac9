#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# ddc-eeprom's presets and edits, as edid-decode sees them.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=decode.sh
. "$here/decode.sh"

# changed FILE FILE: the offsets of the bytes that differ.
changed() {
	cmp -l "$1" "$2" | awk '{ print $1 - 1 }' | xargs
}

test_every_preset_conforms_and_has_its_mode() {
	ddc-eeprom presets >list
	for name in 720p 1080p 1920x1200 1440p 2160p; do
		has "$(cat list)" "^$name "
		has "$(cat list)" "^$name-audio "
	done
	while read -r name _ size _ hz _; do
		ddc-eeprom convert "$name" >edid
		report=$(edid-decode --check edid)
		lacks "$report" '^Warnings'
		has "$report" "DTD 1: +$size +($hz\\.|$((hz - 1))\\.[6-9])"
		case $name in
		*-audio) has "$report" 'Linear PCM' ;;
		*) lacks "$report" udio ;;
		esac
	done <list
}

test_file_comes_before_a_preset_of_its_name() {
	ddc-eeprom convert vga-800x600 >720p
	ddc-eeprom convert 720p | cmp - 720p
	refused 'nor is it a preset' ddc-eeprom convert vga-800x600-audio
}

test_edit_changes_its_own_bytes_and_the_checksum() {
	ddc-eeprom convert 1080p >old
	ddc-eeprom edit old --maker abc --product 0x1234 --serial 305419896 >new
	is "$(changed old new)" '8 9 10 11 12 13 14 15 127'
	has "$(edid-decode --check new | xargs)" 'Manufacturer: ABC Model: 4660 Serial Number: 305419896'
	ddc-eeprom edit old --name 'Rack 7 left' --serial A-1 >new
	has "$(edid-decode --check new)" "Name: 'Rack 7 left'"
	has "$(edid-decode new)" "Serial Number: 'A-1'"
	cmp -n 90 old new
	cmp -i 128 old new
}

test_audio_goes_on_and_off_again() {
	ddc-eeprom convert 2160p >silent
	ddc-eeprom edit silent --audio on >loud
	has "$(edid-decode --check loud)" 'Basic audio support'
	ddc-eeprom edit loud --audio on | cmp - loud
	ddc-eeprom edit loud --audio off | cmp - silent
	refused 'no CTA-861 block' ddc-eeprom edit vga-800x600 --audio on
	ddc-eeprom edit "$here/inputs/cta-without-hdmi.bin" --audio on >loud
	has "$(edid-decode --check loud)" 'Data Block .HDMI.'
}

test_identity_is_taken_without_the_modes() {
	ddc-eeprom edit vga-800x600 --maker XYZ --name Donor --serial S99 --to hex >donor
	ddc-eeprom edit 1440p --identity-from donor >new
	has "$(edid-decode --check new | xargs)" 'Manufacturer: XYZ.*2560x1440.*Name: Donor.*Number: S99'
	ddc-eeprom edit new --identity-from 720p >again
	lacks "$(edid-decode --check again)" S99
}

test_bad_edits_are_refused() {
	for bad in --name=12345678901234 --name= --name=é --maker=AB1 --product=65536 --product=-1 \
		--audio=loud ''; do
		refused . ddc-eeprom edit 720p ${bad:+"$bad"}
		is $status 2
	done
	head -c 128 /dev/zero >zeros
	refused 'holds no EDID' ddc-eeprom edit zeros --name x
}

test_no_edit_adds_a_failure_to_a_real_edid() {
	need_corpus
	for file in "$CORPUS"/edid/*.bin; do
		ddc-eeprom convert "$file" >old 2>/dev/null
		failures old >before
		for edit in '--name KVM --maker LNX --product 7 --serial 12' '--audio on' '--audio off' \
			'--identity-from 720p' '--name KVM --serial A1 --force'; do
			# shellcheck disable=SC2086
			if ddc-eeprom edit old $edit >new 2>said; then
				is "$file $edit: $(failures new | comm -13 before -)" "$file $edit: "
			else
				has "$(cat said)" 'no CTA-861 block|all four descriptors|range limits'
			fi
		done
	done
}

test_index_chooses_among_donors() {
	for name in One Two; do
		echo "$name:" && ddc-eeprom edit vga-800x600 --name $name --to hex
	done >donors
	refused 'choose with --index' ddc-eeprom edit 1080p --identity-from donors
	has "$(ddc-eeprom edit 1080p --identity-from donors --index 2 | edid-decode)" "Name: 'Two'"
	has "$(ddc-eeprom edit donors --index 2 --identity-from 720p | edid-decode)" "Name: 'DDC 720p'"
}

test_audio_goes_although_the_last_data_block_overruns() {
	ddc-eeprom edit "$here/inputs/cta-last-block-overruns.bin" --audio off >silent
	ddc-eeprom convert 1080p | cmp - silent
}

test_full_base_block_moves_a_timing_or_needs_force() {
	ddc-eeprom edit "$here/inputs/no-free-descriptor.bin" --serial AB12 >new
	has "$(edid-decode --check new | xargs)" 'Serial Number: AB12.*Block 1.*DTD 2: 1920x1080'
	ddc-eeprom edit vga-800x600 --mode 1024x768 >full
	refused '--force gives up the detailed timing of 800x600@60' ddc-eeprom edit full --serial AB12
	has "$(ddc-eeprom edit full --serial AB12 --force | edid-decode --check)" "Number: 'AB12'"
}

# CTA-861: 127 bytes before the checksum, of which the header has 4 and stereo takes 8.
test_audio_fills_the_cta_block_to_its_last_byte_and_no_further() {
	for used in 115 116; do
		{
			ddc-eeprom convert 1080p | head -c 128
			printf '0203%02x00 7f030c%058d 7f%062d 7f%062d %02x' $((used + 4)) 0 0 0 $((used - 1)) |
				xxd -r -p
			head -c 27 /dev/zero
		} >crowded
		ddc-eeprom edit crowded --fix-checksums --audio on >new 2>said
		case $used in
		115) is "$(xxd -s 247 -l 8 -p new)" 2309070783010000 ;;
		116) has "$(cat said)" 'room only for the flag' ;;
		esac
		ddc-eeprom convert new 2>&1 >/dev/null | cmp - /dev/null
	done
}

run_tests
