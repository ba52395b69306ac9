# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034
# What the simulated chip has to say, for the HV5812's suites.

HV=$SIM/hv5812

# shows HEX: the outputs, now or very soon.
shows() {
	soon holds "$HV/outputs" "$1"
}

kept_the_rules() {
	holds "$HV/broken" ''
}

# led NAME VALUE
led() {
	put "/sys/class/leds/${HV5812##*/}::$1/brightness" "$2"
}

say() {
	printf '%s\n' "$1" >"$LINEDISP/message"
}

# cells EXPECTED [SEGMENTS GRIDS]
cells() {
	expected=$1
	shift
	is "$(tube cells "$([ -n "$ICOUNT" ] && echo 50 || echo 400)" "$@")" "$expected"
}

stays_dark() {
	put "$HV/restart_log" ''
	sleep 0.05
	is "$(cut -d' ' -f2 "$HV/log" | tr -d '0\n')" ''
}

# display spi|gpio SEGMENTS POINTS GRIDS: before vfd_plug; - leaves a property out.
display() {
	vfd_on "$1"
	vfd_display "$2" "$3" "$4"
}

# with_supplies: before vfd_plug, which should then say "unpowered".
with_supplies() {
	plug vdd vpp
	dt "$VFD" vdd-supply '&vdd'
	dt "$VFD" vpp-supply '&vpp'
}
