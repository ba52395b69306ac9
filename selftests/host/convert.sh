#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# ddc-eeprom on the build machine: convert, and the command line.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=forms.sh
. "$here/forms.sh"

# Made without the command under test.
samples() {
	grep -v '^#' "$here/../../samples/vga-1080p.txt" | xxd -r -p >vga
	grep -v '^#' "$here/../../samples/hdmi-1080p.txt" | xxd -r -p >hdmi
}

# gives EXPECTED-FILE ARG...
gives() {
	expected=$1
	shift
	ddc-eeprom convert "$@" >got 2>said || fail "$*: $(cat said)"
	cmp got "$expected" || fail "$*: $(cat said)"
}

# poke FILE OFFSET HEX
poke() {
	echo "$3" | xxd -r -p | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

test_reads() { # each
	samples
	for edid in vga hdmi; do
		"form_$1" $edid >plain
		gives $edid plain
		{ echo 'Subject: my monitor, 12 Dec' && cat plain && printf '\nThanks, Bea\n'; } |
			sed 's/$/\r/' | iconv -t UTF-16 >pasted
		gives $edid pasted
		tr -s '\t ' ' ' <plain >squeezed
		gives $edid - <squeezed
	done
}

test_pasted_text_gives_its_edid_or_is_refused() {
	tail -n +2 "$here/inputs/EXPECTED.tsv" | while read -r file expected; do
		case $expected in
		*.bin)
			gives "$here/inputs/$expected" "$here/inputs/$file"
			holds said ''
			;;
		*)
			refused 'on line [0-9]' ddc-eeprom convert --fix-checksums "$here/inputs/$file"
			is $status 4
			;;
		esac
	done
}

# list FILE FORMAT: its bytes as the items of a list, eight to a line.
list() {
	echo 'edid = {'
	od -An -v -tu1 -w8 "$1" | awk -v form="$2" '{
		for (i = 1; i <= NF; i++) printf " " form ",", $i
		print ""
	}'
	echo '};'
}

test_list_items_are_read_as_each_language_spells_a_byte() {
	samples
	for form in '0x%02xu8' '%d_u8' '0x%x as u8' '(byte) 0x%02X' '0x%02x.toByte()' 'UInt8(%d)' \
		'std::byte{0x%02x}' 'static_cast<uint8_t>(%d)' '[byte]0x%02x' '0%03o' '0o%o' '%dU' \
		'&H%02X' '0x%02xuy' "'\\\\x%02x'"; do
		list hdmi "$form" >text
		gives hdmi text
	done
	for first in 0u8 '(unsigned char)0' "'\\\\0'" 0b0000_0000 '[0] = 0'; do
		list hdmi 0x%02x | sed "2s/0x00/$first/; s/0x64/'d'/; s/0x0a/'\\\\n'/; s/0x2c/','/" >text
		gives hdmi text
	done
}

test_list_with_an_item_that_is_no_byte_is_refused() {
	samples
	for line in 2 9 18 33; do
		for item in ZERO 'BIT(3)' '0x10 | 1' 0x100 ...; do
			list hdmi 0x%02x | sed "${line}s/0x../$item/" >text
			refused 'not understood' ddc-eeprom convert --fix-checksums text
			is $status 4
		done
	done
	list hdmi 0x%02x | sed '1d; $d; 2s/0x00/ZERO/' | xargs >text
	refused 'cannot trust' ddc-eeprom convert text
}

# The compiler says what the list means.
test_designated_initializers_leave_zeros() {
	samples
	od -An -v -tu1 -w1 hdmi | awk '$1 { printf "[%#x] = %d,\n", NR - 1, $1 }' | sort -r >items
	echo "unsigned char rom[] = { $(cat items) };" >rom.c
	cc -c rom.c
	objcopy -O binary -j .data rom.o compiled
	cmp compiled hdmi
	gives compiled rom.c
}

test_registry_values_for_each_block_are_joined() {
	samples
	{ cat hdmi && tail -c 128 hdmi; } >long
	poke long 126 02
	ddc-eeprom convert --fix-checksums long >three 2>/dev/null
	for edid in hdmi three; do
		xxd -p -c 128 $edid | awk '{ print "    " NR - 1 "    REG_BINARY    " toupper($0) }' >query
		gives $edid query
		xxd -p -c 128 $edid | sed 's/../&,/g; s/,$//' | awk '{
			printf "\"%d\"=hex:%s", NR - 1, substr($0, 1, 69)
			for (i = 70; i <= length($0); i += 75) printf "\\\n  %s", substr($0, i, 75)
			print ""
		}' >exported
		gives $edid exported
	done
}

test_base64_in_other_alphabets_and_escapes() {
	edid=$here/inputs/vga-with-serial.bin
	for script in 'y,+/,-_,' 'y,+/,-_,; s/=//g' 's/+/%2B/g; s,/,%2f,g; s/=/%3D/g' \
		's/+/\\u002b/g; s,/,\\/,g; s/=/\\u003d/g' 's/+/\&#43;/g; s,/,\&#x2F;,g'; do
		for width in 0 64; do
			printf 'my-monitor_1: "%s"\n' "$(base64 -w $width "$edid" | sed "$script")" >text
			gives "$edid" text
		done
	done
}

# Intel's specification: a type 02 record counts in 16 bytes, and a type 04 record in 64 KiB.
test_intel_hex_base_records_place_their_data() {
	printf '%s\n' :02000E000102ED :020000020001FB :020000000304F7 :00000001FF >segment
	printf '%s\n' :02FFFE000102FE :020000040001F9 :020000000304F7 :00000001FF >linear
	for case in segment:14 linear:65534; do
		{ head -c "${case#*:}" /dev/zero | tr '\0' '\377' && printf '\1\2\3\4'; } >expected
		gives expected "${case%:*}"
	done
}

# HDMI 2.1, 10.3.6: byte 126 stays 1, and the first data block has the true count.
test_hdmi_2_1_block_count_overrides_the_base_block() {
	samples
	{ head -c 128 hdmi && echo 02030700e27802 | xxd -r -p && head -c 249 /dev/zero; } >long
	ddc-eeprom convert --fix-checksums long >three 2>/dev/null
	gives three three
	holds said ''
	head -c 256 three >short
	gives short short
	has "$(cat said)" 'declares 384 bytes and has 256'
}

test_checksums_are_not_mended_over_a_guess() {
	samples
	form_v4l2 hdmi | sed 4d >lost-row
	refused 'not made of whole blocks' ddc-eeprom convert --fix-checksums lost-row
	xxd vga | sed '3{h;d};4G' >mixed-up
	refused 'out of place' ddc-eeprom convert --fix-checksums mixed-up
	form_intel_hex vga | sed 3d >lost-record
	refused 'record is missing' ddc-eeprom convert --fix-checksums lost-record
}

test_garbled_dump_is_listed_beside_a_good_one() {
	samples
	{ form_xrandr vga | sed '4s/0/O/' && form_xrandr hdmi; } >log
	refused '1: .* on line 3: ' ddc-eeprom convert log
	gives hdmi --index 2 log
	refused 'cannot trust' ddc-eeprom convert --index 1 log
}

test_header_is_mended_on_request() {
	samples
	cp vga bad && poke bad 0 0000000000000000
	form_xrandr bad >log
	gives vga --fix-header log
	head -c 128 /dev/zero >zeros
	refused 'does not look like an EDID' ddc-eeprom convert --fix-header zeros
}

test_samples_conform() {
	samples
	edid-decode --check vga
	edid-decode --check hdmi
}

test_corpus_text_gives_its_edid() {
	need_corpus
	for file in "$CORPUS"/edid-text/*/*; do
		gives "$CORPUS/edid/$(basename "$(dirname "$file")").bin" "$file"
	done
}

test_corpus_round_trips_through_every_output_form() {
	need_corpus
	for file in "$CORPUS"/edid/*.bin; do
		half=$(($(wc -c <"$file") / 2))
		cp "$file" expected
		! cmp -s -n $half -i 0:$half "$file" "$file" || head -c $half "$file" >expected
		for form in raw hex ihex c; do
			ddc-eeprom convert --to $form "$file" >written
			gives expected written
		done
	done
}

test_output_forms_suit_other_programs() {
	samples
	ddc-eeprom convert --to ihex hdmi >out.hex
	objcopy -I ihex -O binary out.hex back
	cmp back hdmi
	ddc-eeprom convert --to c hdmi | cc -xc -c -o out.o -
	objcopy -O binary -j .rodata out.o back
	cmp back hdmi
	ddc-eeprom convert --to hex hdmi | edid-decode --check
}

test_different_edids_are_listed_and_one_can_be_chosen() {
	samples
	{ form_xrandr vga && form_xrandr hdmi && form_xrandr vga; } >log
	refused '2: 256 bytes, the EDID of ddc-vfd HDMI' ddc-eeprom convert log
	is $status 4
	gives vga --index 1 log
	gives hdmi --index 2 log
	refused 'holds 2 different' ddc-eeprom convert --index 3 log
}

test_second_edid_in_a_256_byte_chip_is_kept_and_named() {
	samples
	head -c 128 hdmi >second
	cat vga second >both
	gives both both
	has "$(cat said)" 'another EDID'
	gives second --index 2 both
}

test_damage_passes_through_with_a_warning() {
	samples
	cp hdmi bad && poke bad 255 00
	gives bad bad
	has "$(cat said)" 'warning: bad checksum in block 1'
	gives hdmi --fix-checksums bad
	cp vga bad && poke bad 0 55aa55aa
	form_dmesg bad >log
	gives bad log
	has "$(cat said)" 'warning: bad header'
	head -c 128 hdmi >bad
	gives bad bad
	has "$(cat said)" 'warning: missing extension'
	head -c 37 vga >bad
	gives bad bad
	has "$(cat said)" 'cut short: 37 bytes'
	{ echo && form_ioreg bad | sed 's/>$/4/'; } >log
	refused '37 bytes on line 2: it is cut short' ddc-eeprom convert log
}

test_base_block_is_mended() {
	samples
	ddc-eeprom convert --base-block hdmi >base
	is "$(wc -c <base)" 128
	cmp -n 126 base hdmi
	gives base base
	is "$(cat said)" ''
}

test_dumps_of_other_data_keep_every_byte() {
	{ printf 'settings\1\2\3' && head -c 90 /dev/zero && seq 50; } >settings
	head -c 33 /dev/zero | tr '\0' '\1' >ones
	{ head -c 37 /dev/zero | tr '\0' '\377' && printf 'x\0\377\377\377\377\377\377\0 by chance'; } >header
	head -c 33 /dev/zero >zeros
	for data in settings ones zeros header; do
		for form in xxd hexdump hexdump_canonical od od_bytes base64 xxd_array xxd_plain; do
			# That is all "A", which reads as hex.
			[ $data:$form != zeros:base64 ] || continue
			form_$form $data >dump
			gives $data dump
		done
	done
	# Some versions of hexdump let the "*" stand for a short last row too.
	form_hexdump_canonical ones | sed 3d >dump
	gives ones dump
}

test_unusable_input_is_refused_with_its_cause() {
	samples
	refused 'No such file' ddc-eeprom convert nothing
	is $status 1
	refused 'Is a directory' ddc-eeprom convert .
	refused 'is empty' ddc-eeprom convert /dev/null
	echo 'Just words.' >words
	refused 'no EDID or hex dump' ddc-eeprom convert words
	is $status 4
	gives words --raw words
	form_i2cdump vga | sed '4s/ [0-9a-f][0-9a-f] / XX /' >dump
	refused 'read failed' ddc-eeprom convert dump
	form_intel_hex vga | sed '3s/^:10002000../:10002000EE/' >dump
	refused 'line 3: .*checksum' ddc-eeprom convert dump
	truncate -s 65M big
	refused 'over 64 MiB' ddc-eeprom convert big
	refused 'over 64 MiB' ddc-eeprom convert - </dev/zero
	refused 'No space' sh -c 'ddc-eeprom convert vga >/dev/full'
}

# Work that grew with the square of these would outlast the suite's time limit.
test_large_awkward_text_is_got_through() {
	samples
	for unit in '00 ' 'ab cd 0123 x ' '0x00,' '/*' 'QUJD' ':' "$(packed vga 128) x " '1 '; do
		{ yes "$unit" | head -c 2000000 | tr -d '\n' && printf '\nEDID:\n' && xxd vga; } >big
		gives vga big
	done
	for unit in '00 ff ff ff ff ff ff 00 ' 00ffffffffffff00; do
		yes "$unit" | head -c 4000000 | tr -d '\n' >big
		refused 'cut short' ddc-eeprom convert big
	done
}

test_name_from_an_edid_is_escaped() {
	samples
	cp vga evil && poke evil 95 1b5b324a9b
	{ form_xrandr evil && form_xrandr hdmi; } >log
	refused 'EDID of \\x1b\[2J\\x9b' ddc-eeprom convert log
}

test_command_line() {
	has "$(ddc-eeprom --version)" "^ddc-eeprom $(cat "$here/../../VERSION")$"
	for bad in '' frobnicate 'convert' 'convert a b' 'convert --to pdf a' 'list --force' \
		'convert -i x a' --nonsense; do
		# shellcheck disable=SC2086
		refused . ddc-eeprom $bad
		is $status 2
	done
}

test_manual_and_completion_know_all_that_help_does() {
	dir=$here/../../tools/ddc-eeprom
	for word in $(ddc-eeprom --help | grep -oE -e '--[a-z-]+' -e '^  [a-z]+'); do
		has "$(sed 's/\\-/-/g' "$dir/ddc-eeprom.1")" "$word"
		has "$(cat "$dir/ddc-eeprom.bash")" "$word"
	done
	# shellcheck disable=SC2016
	is "$(bash -c '. "$0"; COMP_WORDS=(x dump --to i) COMP_CWORD=3; _ddc_eeprom; echo "${COMPREPLY[*]}"' \
		"$dir/ddc-eeprom.bash")" ihex
}

# shellcheck disable=SC2086
run_tests $forms
