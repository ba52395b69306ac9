# SPDX-License-Identifier: GPL-2.0
# From the answers to hv5812-find-wiring, as lines of CHANNEL WORD, to device-tree nodes.
# It takes the variables segments (their names) and low (whether a low output is lit).
# With the variable check, it only says what clashes in the answers so far.

function clash(why) {
	if (check && !clashed++)
		print why
}

function set_role(channel, what) {
	if (role[channel] != "" && role[channel] != what)
		clash("One channel cannot be both a digit's grid and a segment line.")
	role[channel] = what
}

$2 ~ /^=/ {
	lamp[$1] = substr($2, 2)
	next
}

# A colon or an icon goes dark with its grid, and with its segment line.
$2 ~ /^[:+]/ {
	mark = $2
	sub(/\/$/, "", mark)
	if (!(mark in count))
		marks[++num_marks] = mark
	needs[mark, ++count[mark]] = $1
	has[mark, $1] = 1
	if (mark != $2)
		set_role($1, "line")
	next
}

$2 ~ /^[0-9]+$/ {
	grid[$2] = $1
	set_role($1, "grid")
	if ($2 + 0 > digits)
		digits = $2 + 0
	next
}

# A bank of segment lines goes by its leftmost digit.
NF {
	first = split($2, part, "@") > 1 ? part[2] : 1
	line[first, part[1]] = $1
	set_role($1, "line")
	if (is_segment[$1]++)
		clash("One channel cannot be two segments.")
	is_bank[first] = banks = 1
	if (part[1] == "dp")
		points = 1
}

function known(channel) {
	return channel == "" ? " FIXME" : " " channel
}

function property(indent, name, cells) {
	printf "%smicrochip,%s = <%s>;\n", indent, name, substr(cells, 2)
}

# A mark is a set of anodes under one grid, and no other mark has any of them there.
function check_mark(mark,    i, j, grids, under, other) {
	for (i = 1; i <= count[mark]; i++)
		if (role[needs[mark, i]] == "grid" && ++grids)
			under = needs[mark, i]
	if (grids > 1)
		clash("'" mark "' cannot be under two grids.")
	for (j = 1; j <= num_marks && grids; j++) {
		other = marks[j]
		for (i = 1; i <= count[mark] && other != mark && (other, under) in has; i++)
			if (needs[mark, i] != under && (other, needs[mark, i]) in has)
				clash("'" mark "' and '" other "' would light together: give them one name.")
	}
}

# Each mark has one grid, so one channel's role settles the others'.
function settle(mark,    i, grids, open, last) {
	for (i = 1; i <= count[mark]; i++) {
		grids += role[needs[mark, i]] == "grid"
		if (role[needs[mark, i]] == "") {
			open++
			last = needs[mark, i]
		}
	}
	if (!open || (!grids && open > 1))
		return 0
	role[last] = grids ? "line" : "grid"
	return 1
}

# Where nothing settles it, either way round lights the same crossings.
function settle_all(    i, moved) {
	do {
		moved = 0
		for (i = 1; i <= num_marks; i++)
			if (count[marks[i]] > 1)
				moved += settle(marks[i])
		for (i = 1; i <= num_marks && !moved; i++)
			if (count[marks[i]] > 1 && role[needs[marks[i], 1]] == "") {
				role[needs[marks[i], 1]] = "grid"
				moved = 1
			}
	} while (moved)
}

function print_digits(    names, n, first, i, lines, dots, grids) {
	n = split(segments, names, " ")
	for (first = 1; first < 100; first++) {
		if (first > 1 && !(first in is_bank))
			continue
		for (i = 1; i <= n; i++)
			lines = lines known(line[first, names[i]])
		dots = dots known(line[first, "dp"])
	}
	for (i = 1; i <= digits; i++)
		grids = grids known(grid[i])
	if (n != 7)
		property("\t", "segments-per-digit", " " n)
	property("\t", "segments", lines)
	if (points)
		property("\t", "points", dots)
	if (digits)
		property("\t", "grids", grids)
}

function print_mark(mark,    i, grids, lines) {
	for (i = 1; i <= count[mark]; i++) {
		if (role[needs[mark, i]] == "grid")
			grids = grids " " needs[mark, i]
		else
			lines = lines " " needs[mark, i]
	}
	if (lines == "" && alone[substr(grids, 2)] == mark)
		lines = grids
	printf "\n\t%s%s {\n", (mark ~ /^:/ ? "colon" : ""), substr(mark, 2)
	if (mark ~ /^:/)
		property("\t\t", "colon-after", " " substr(mark, 2))
	if (grids != "" || digits || mark ~ /^[+]/)
		property("\t\t", "grid", known(substr(grids, 2)))
	property("\t\t", "segment", known(substr(lines, 2)))
	print "\t};"
}

# Without grids, an icon with a channel to itself is a plain LED. With grids, that channel may
# be one, which must never stay on; so it is scanned, as the mark's grid and its anode.
function find_lone_channels(    i, j, mark, channel, users) {
	for (i = 1; i <= num_marks; i++) {
		mark = marks[i]
		channel = needs[mark, 1]
		if (count[mark] > 1 || role[channel] != "")
			continue
		users = 0
		for (j = 1; j <= num_marks; j++)
			users += (marks[j], channel) in has
		if (!low && (digits || !banks)) {
			role[channel] = "grid"
			if (users == 1)
				alone[channel] = mark
		} else if (mark ~ /^[+]/ && !(channel in lamp)) {
			lamp[channel] = substr(mark, 2)
			is_lamp[mark] = 1
		}
	}
}

END {
	for (i = 1; i <= num_marks; i++)
		check_mark(marks[i])
	if (check)
		exit
	if (digits || !banks)
		settle_all()
	find_lone_channels()
	if (low)
		print "active-low;"
	print "display {"
	if (banks || digits || !num_marks)
		print_digits()
	for (i = 1; i <= num_marks; i++)
		if (!(marks[i] in is_lamp))
			print_mark(marks[i])
	print "};"
	for (i = 0; i < 160; i++)
		if (i in lamp)
			printf "led@%x {\n\treg = <%d>;\n\tlabel = \"%s\";\n};\n", i, i, lamp[i]
}
