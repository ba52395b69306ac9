# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# What edid-decode makes of an EDID.

# failures FILE: without the numbers, which an edit may rightly change.
failures() {
	edid-decode --check "$1" 2>&1 | sed -n '/^Failures:/,$p' | grep '^  ' |
		sed 's/0x[0-9a-f]*//g' | tr -d 0-9 | tr -s ' ' | sort -u
}

# A timing that edid-decode prints, as its size, its clock to 0.01 MHz, its porches and its syncs
timing() {
	awk 'NR == 1 {
		for (i = 1; i < NF; i++) {
			if ($i ~ /^[0-9]+x[0-9]+i?$/) printf "%s ", $i
			if ($(i + 1) == "MHz") printf "%d", $i * 100 + 0.5001
		}
	} NR == 2 || NR == 3 { printf " %s %s %s %s", $2, $4, $6, $8 }'
}

# preferred FILE: one line if hosts agree, whichever of the blocks they read.
preferred() {
	edid-decode -p "$1" | sed -n '/^Preferred/{n;N;N;s/\n/|/gp;}' | while read -r first; do
		echo "$first" | tr '|' '\n' | timing && echo
	done | uniq
}

# modes FILE: every one in any list, as WxH@HZ.
modes() {
	edid-decode -S "$1" | sed -nE 's/.*: +([0-9]+x[0-9]+i?) +([0-9.]+) Hz.*/\1 \2/p' |
		awk '{ printf "%s@%.0f\n", $1, $2 }' | sort -u
}
