#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The bus rules on the i2c-slave backend: every part on the exact controller,
# and one part of each kind on every other.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

try() {
	trap unplug_all EXIT
	slave_eeprom "$1" "$2"
	# One kernel has one DesignWare driver, and the backend expects that one.
	case $2:$(uname -r) in
	designware-6.1:6.1.*) ;;
	designware-6.1:*) put "$CHIP/dialect" ahead,late-stop ;;
	designware*:6.1.*) put "$CHIP/dialect" exact,late-stop ;;
	npcm:*) export PREFETCH=1 ;;
	esac
	"$here/bus-rules"
}

ktap_print_header
ktap_set_plan 37
for part in 24lc21 24lcs21a 24lc41-ddc 24lc41a-ddc 24lc41-mcu 24lc41a-mcu eddc; do
	nested "$part on exact" try $part exact
done
for model in aspeed designware designware-plain designware-6.1 imx npcm pxa rcar stm32f7 unknown; do
	for part in 24lcs21a 24lc41-mcu eddc; do
		nested "$part on $model" try $part $model
	done
done
ktap_finished
