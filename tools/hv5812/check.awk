# SPDX-License-Identifier: GPL-2.0
# Reads an overlay as dtc prints it, and prints the channels that its node labelled "vfd" uses.
# It names the slips that the probe cannot see or that are commonest; the probe checks the rest.
# It takes the variable own: the properties that the running chip has.

BEGIN {
	split(own " status phandle reg active-low label function color function-enumerator" \
	      " default-state default-brightness led-pattern trigger-sources panic-indicator" \
	      " retain-state-shutdown linux,default-trigger linux,default-message linux,align" \
	      " refresh-rate-hz #address-cells #size-cells vdd-supply vpp-supply filament-supply" \
	      " pwms blank-gpios strobe-gpios spi-cs-high spi-max-frequency", names, " ")
	for (i in names)
		known[names[i]]
	split("chain-length segments-per-digit segments points grids digit-banks blank-time-us" \
	      " digit-trim-percent grid segment colon-after", names, " ")
	for (i in names)
		known["microchip," names[i]]
	chips = 1
}

function refuse(why) {
	refused = (depth > 1 ? node[depth] : "the chip") ": " $1 " " why
	exit
}

function from_hex(text,    i, value) {
	for (i = 3; i <= length(text); i++)
		value = value * 16 + index("0123456789abcdef", substr(text, i, 1)) - 1
	return value + 0
}

!depth { depth = /(^|[ \t])vfd: .*[{]$/; next }
/[{]$/ { node[++depth] = $(NF - 1); next }
/[}];$/ { depth--; next }
!NF { next }

{
	gsub(/[<>;]/, "")
	if (!($1 in known))
		refuse("is not a property that the driver knows")
}

$1 == "compatible" { width = /max6920/ ? 12 : /max69(22|32|34)/ ? 32 : 20 }
$1 == "microchip,chain-length" { chips = from_hex($3) }

# Digits may share a grid, and icons a grid or a segment line.
depth > 1 && $1 ~ /^(reg|microchip,(segments?|points|grids?))$/ {
	for (i = 3; i <= NF; i++) {
		channel = from_hex($i)
		if (channel >= width * chips)
			refuse("has " channel ", which is outside 0 to " width * chips - 1)
		if (depth == 2 && channel in used && !($1 ~ /grids/ && used[channel] == $1))
			refuse("repeats channel " channel)
		used[channel] = $1
	}
}

END {
	if (refused) {
		print refused
		exit 1
	}
	for (channel in used)
		print channel
}
