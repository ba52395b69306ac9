# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Fixtures: form_NAME FILE prints FILE the way that tool does. The real tool is used if it is common.

# shellcheck disable=SC2034,SC2154
forms=$(sed -n 's/^form_\([a-z0-9_]*\)().*/\1/p' "$here/forms.sh")

spaced() { od -An -v -tx1 -w"${2:-16}" "$1" | cut -c2-; }
packed() { xxd -p -c "${2:-16}" "$1"; }

form_xxd() { xxd "$1"; }
form_xxd_bytes() { xxd -g1 -u "$1"; }
form_xxd_little_endian() { xxd -e "$1"; }
form_xxd_plain() { xxd -p "$1"; }
form_xxd_array() { xxd -i "$1"; }
form_xxd_skipping() { xxd -a "$1"; }
form_hexdump() { hexdump "$1"; }
form_hexdump_canonical() { hexdump -C "$1"; }
form_od() { od "$1"; }
form_od_octal_bytes() { od -b "$1"; }
form_od_words() { od -x "$1"; }
form_od_long_words() { od -v -tx8 "$1"; }
form_od_decimal() { od -v -tu1 "$1"; }
form_od_bytes() { od -tx1 "$1"; }
form_od_with_text() { od -Ax -tx1z "$1"; }
form_od_decimal_offsets() { od -Ad -tx1 "$1"; }
form_od_bare() { od -An -v -tx1 "$1"; }
form_base64() { base64 "$1"; }
form_base64_in_json() { echo "{\"name\": \"monitor\", \"edid\": \"$(base64 -w0 "$1")\"}"; }
form_plist() { printf '<key>IODisplayEDID</key>\n<data>\n%s\n</data>\n' "$(base64 -w 44 "$1" | sed 's/^/\t/')"; }
form_edid_decode() { edid-decode "$1"; }
form_edid_decode_array() { edid-decode -o carray "$1" -; }
form_edid_decode_xml() { edid-decode -o xml "$1" -; }
form_v4l2() { spaced "$1" | sed '8~8G'; }
form_colons() { spaced "$1" 1024 | tr ' ' :; }
form_python() { echo "edid = b'$(packed "$1" 1024 | sed 's/../\\x&/g')'"; }
form_ioreg() { echo "    | |   \"IODisplayEDID\" = <$(packed "$1" 1024)>"; }
form_intel_hex() { objcopy -I binary -O ihex --pad-to 2048 --gap-fill 0xff "$1" ihex && cat ihex; }
form_byte_a_line() { packed "$1" 1; }
form_i2cget_loop() { packed "$1" 1 | sed 's/^/0x/'; }
form_binary_digits() { xxd -b -c 1 "$1" | cut -d' ' -f2; }
form_s_records() { objcopy -I binary -O srec "$1" srec && cat srec; }

form_sigrok() {
	printf 'i2c-1: %s\n' 'Address write: 50' 'Data write: 00' 'Address read: 50'
	packed "$1" 1 | sed 's/.*/i2c-1: Data read: \U&/'
}

form_vhdl() {
	echo 'constant rom : rom_t := ('
	spaced "$1" 8 | sed 's/\w\w/x"\U&",/g; $s/,$/);/'
}

form_xrandr() {
	printf 'HDMI-1 connected 1920x1080+0+0 (0x4a)\n\tEDID: \n'
	packed "$1" | sed 's/^/\t\t/'
	printf '\tGUID: \n\t\t00112233445566778899aabbccddeeff\n\tBorder: 0 0 0 0\n'
}

form_bsdhw() {
	printf 'EDID (hex):\n%s\n\n' "$(packed "$1")"
	edid-decode "$1"
}

form_xorg() {
	for _ in 1 2; do
		echo '[    12.345] (II) modeset(0): EDID (in hex):'
		packed "$1" | sed 's/^/[    12.345] (II) modeset(0): \t/'
	done
}

form_nvidia_log() {
	{ echo 'Raw EDID bytes:' && echo && spaced "$1" | sed 's/^.\{24\}/  & /; 8~8G'; } |
		sed 's/^/(--) Dec 29 15:27:13 NVIDIA(GPU-0): /'
}

form_nvidia_text() { hexdump -v -C "$1" | sed '$d; s/^.\{10\}\(.\{23\}\)  \(.\{23\}\)  |\(.*\)|/\U\1-\2\E   \3/'; }

form_dmesg() {
	spaced "$1" | awk '{ printf "[  4.%06d] i915 0000:00:02.0: \t[%02x] %s %s\n", NR, (NR - 1) / 8,
		NR <= 8 ? "BAD " : "GOOD", $0 }'
}

form_i2cdump() {
	echo '     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef'
	cat "$1" "$1" | xxd -g1 | sed 's/^0\{5,6\}\(..\)/\1/; s/  /    /'
}

form_i2cdump_words() {
	echo '     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f'
	packed "$1" 1 | awk '{ b[NR - 1] = $0 } END { for (i = 0; i < NR; i++)
		printf "%s%s%s%s", i % 8 ? "" : sprintf("%02x: ", i), b[(i + 1) % NR], b[i],
			i % 8 == 7 ? " \n" : " " }'
}

form_registry() {
	printf 'Windows Registry Editor Version 5.00\n\n[HKEY_LOCAL_MACHINE\\Device Parameters]\n'
	printf '"BAD_EDID"=hex:01,00,00,00\n"EDID"=hex:'
	spaced "$1" 25 | tr ' ' , | sed '$!s/$/,\\/; 1!s/^/  /'
	printf '"Other"=hex:01,02,03,04,05,06,07,08,09\n'
}

form_inf() {
	echo '; Base EDID 0x00, 0x01'
	spaced "$1" | sed 's/\w\w/0x&,/g; s/ //g; 8~8!s/$/\\/; 8~8s/,$/ ; checksum 0xAA/' |
		awk 'NR % 8 == 1 { printf "HKR,EDID_OVERRIDE,\"%d\",0x01,", NR / 8 } 1'
}

form_phoenix() {
	printf 'EDID BYTES:\n0x   00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n    -----------\n'
	spaced "$1" | awk '{ printf "%02X | %s\n", (NR - 1) * 16, toupper($0) }'
}

form_commented_array() {
	printf '/*\n * From 0x00, 0xff on\n */\nstatic const u8 edid_a1[0x100] = {\n'
	spaced "$1" 3 | sed 's/\w\w/0x&,/g' | awk '{ printf "\t/* 0x%02x */ %s // be 0x12\n", NR * 3, $0 }'
	echo '};'
}

form_quantum() {
	packed "$1" 128 | awk '{ printf "<BLOCK%d>%s</BLOCK%d>", NR - 1, toupper($0), NR - 1 }'
}
