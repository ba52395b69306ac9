#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The bus rules on the i2c-slave backend: every part on the exact controller,
# and one part of each kind on those whose real handlers controllers/ cannot run.
# shellcheck source=../lib.sh
. "$(dirname "$0")/../lib.sh"

try() {
	trap unplug_all EXIT
	slave_eeprom "$1" "$2"
	# One kernel has one DesignWare driver, and the backend expects that one.
	case $2:$(uname -r) in
	designware-6.1:6.1.*) ;;
	designware-6.1:*) put "$CHIP/dialect" ahead,late-stop ;;
	npcm:*) export PREFETCH=1 ;;
	esac
	"$here/bus-rules"
}

models='designware-6.1 npcm pxa unknown'
[ -z "$BRIEF" ] || KINDS=eddc

ktap_print_header
ktap_set_plan $(($(echo "$PARTS" | wc -w) + $(echo "$models" | wc -w) * $(echo "$KINDS" | wc -w)))
for part in $PARTS; do
	nested "$part on exact" try "$part" exact
done
for model in $models; do
	for part in $KINDS; do
		nested "$part on $model" try "$part" "$model"
	done
done
ktap_finished
