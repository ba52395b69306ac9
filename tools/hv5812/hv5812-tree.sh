# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154
# Turns nodes of the running device tree back into source. The caller sets $chip to one of them.

tree=/sys/firmware/devicetree/base

# cells FILE...: in decimal.
cells() {
	od -An -v -tu1 "$@" | awk '{
		for (i = 1; i <= NF; i++) {
			cell = cell * 256 + $i
			if (++bytes % 4)
				continue
			printf "%s%.0f", (bytes > 4 ? " " : ""), cell
			cell = 0
		}
	}'
}

# label_of PATH: the one that all Pis share. That is the shortest, but a Pi 5 has no "spi".
label_of() {
	grep -lsF "$1" "$tree"/__symbols__/* | while read -r symbol; do
		[ "$(tr -d '\0' <"$symbol")" != "$1" ] || echo "${symbol##*/}"
	done | awk '{ rank = $0 == "spi" ? 99 : length($0) }
		best == "" || rank < least { best = $0; least = rank } END { print best }'
}

# node_of PHANDLE: its path. A candidate has a label, or is a regulator that an overlay added.
node_of() {
	paths=$({
		cat "$tree"/__symbols__/* | tr '\0' '\n'
		cd "$tree" && printf '/%s\n' *
	} | while read -r path; do
		[ ! -e "$tree$path/phandle" ] || echo "$tree$path/phandle"
	done)
	# shellcheck disable=SC2086
	printf '%s\n' $paths | awk -v all="$(cells $paths)" -v wanted="$1" -v skip=${#tree} '
		NR == 1 { split(all, phandle, " ") }
		phandle[NR] == wanted { print substr($0, skip + 1, length($0) - skip - 8); exit }'
}

# is_added_regulator PATH: one that came with the overlay that is being replaced.
is_added_regulator() {
	case $1 in /regulator-hv5812-*) return ;; esac
	[ -n "$1" ] && [ -z "$(label_of "$1")" ] && grep -qs ^regulator- "$tree$1/compatible"
}

# reference PROPERTY PHANDLE
reference() {
	[ "$2" != 0 ] || { echo 0 && return; }
	path=$(node_of "$2")
	if is_added_regulator "$path"; then
		echo "&tube_${1%-supply}"
	elif [ -n "$path" ] && [ -n "$(label_of "$path")" ]; then
		echo "&$(label_of "$path")"
	else
		die "$1 points to a node without a label, which no overlay can name"
	fi
}

# value FILE: of a property, as source.
value() {
	property=${1##*/}
	case $property in
	gpio | gpios | *-gpios | *-gpio | *-supply | pwms)
		numbers=$(cells "$1")
		first=$(reference "$property" "${numbers%% *}") || exit
		echo "<$first${numbers#"${numbers%% *}"}>"
		;;
	pinctrl-[0-9]*)
		for phandle in $(cells "$1"); do
			first=$(reference "$property" "$phandle") || exit
			all="${all:-} $first"
		done
		echo "<${all# }>"
		;;
	compatible | label | function | default-state | *-name | *-names | *-trigger)
		tr '\0' '\n' <"$1" | sed 's/["\\]/\\&/g; s/.*/"&"/' | tr '\n' , | sed 's/,$//'
		;;
	*)
		if [ $(($(wc -c <"$1") % 4)) = 0 ]; then
			echo "<$(cells "$1")>"
		else
			echo "[$(od -An -v -tx1 "$1" | xargs)]"
		fi
		;;
	esac
}

# properties NODE: every one, since a lost flag such as active-low could light the whole tube.
properties() {
	for file in "$1"/*; do
		case ${file##*/} in name | phandle | linux,phandle | status | '#'*) continue ;; esac
		[ -f "$file" ] || continue
		text=
		[ ! -s "$file" ] || text=$(value "$file") || exit
		printf '%s\n' "${file##*/}${text:+ = $text};"
	done
}

indent() {
	sed '/./s/^/	/'
}

# block HEADING BODY
block() {
	printf '%s {\n' "$1"
	printf '%s\n' "$2" | indent
	echo '};'
}

# added_regulators: the nodes that the chip's supplies need.
added_regulators() {
	for file in "$chip"/*-supply; do
		[ -e "$file" ] || continue
		path=$(node_of "$(cells "$file")")
		is_added_regulator "$path" || continue
		supply=${file##*/}
		body=$(properties "$tree$path") || exit
		block "tube_${supply%-supply}: ${path#/}" "$body"
	done
}
