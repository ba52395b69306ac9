#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The table of controllers, against the newest kernel's drivers and the manual.
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"

table() {
	sed -n 's/^\t{ "\([^"]*\)",.*/\1/p' "$top/drivers/eeprom/slave/ddc-controllers.h" | sort
}

# The name of each driver that can register a target. Two have their code in several files.
target_drivers() {
	cd "$("$top/tools/vm/fetch" newest)/source/drivers"
	grep -rlE '\.reg_(slave|target)[[:space:]]*=' --include='*.c' . |
		sed -E 's/(designware|at91)-[a-z]+\.c/\1-*.c/' | sort -u | while read -r files; do
		# shellcheck disable=SC2086
		awk '$1 == "#define" { macro[$2 ","] = $3 }
			/^static struct (platform|pci)_driver/, /^};/ {
				if ($1 == ".name") name = $3 in macro ? macro[$3] : $3
				if (name && /^};/) { gsub(/[",]/, "", name); print name; name = ""; found++ }
			}
			END { if (!found) print "unnamed:" FILENAME }' $files
	done | sort -u
}

test_every_target_driver_is_served_or_named_as_unsupported() {
	(target_drivers) >found
	has "$(cat found)" '^imx-lpi2c$'
	is "$(table | comm -13 - found)" ''
}

test_manual_says_of_each_how_it_was_tested() {
	for driver in $(table); do
		has "$(cat "$top/Documentation/controllers.rst")" "^$driver +.* (ran|imitated|read)( |$)"
	done
}

run_tests
