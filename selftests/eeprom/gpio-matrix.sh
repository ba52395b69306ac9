#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The GPIO front end: the bus rules with the kernel's i2c-gpio as the host, and the rules of
# single edges with a host that waits for each interrupt.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

try() {
	trap unplug_all EXIT
	eeprom "$1" gpio
	"$here/bus-rules"
}

edge_by_edge() {
	trap unplug_all EXIT
	[ "$1" = 24lc41-mcu ] || dt_gpio ddc vclk "$VCLK"
	eeprom "$1" gpio
	"$here/wire-rules"
}

ktap_print_header
ktap_set_plan $(($(echo "$PARTS" | wc -w) + 6))
for part in 24lc21 24lcs21a 24lc41-ddc 24lc41a-ddc 24lc41-mcu eddc; do
	nested "$part edge by edge" edge_by_edge $part
done
for part in $PARTS; do
	nested "$part on GPIOs" try "$part"
done
ktap_finished
