#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# report.sh BUS-RULES [METER.KO]: tests and measures a board that is its own host, over two jumpers.
set -eu
rules=$1
drivers=/sys/bus/platform/drivers

die() {
	echo "hardware-test: $*" >&2
	exit 1
}

# only DRIVER: the directory of its one device.
only() {
	set -- "$drivers/$1"/*/driver
	[ $# = 1 ] && [ -e "$1" ] && readlink -f "${1%/driver}"
}

# give DEVICE DRIVER
give() {
	[ ! -e "$1/driver" ] || echo "${1##*/}" >"$1/driver/unbind"
	case $2 in ddc-meter) echo "$2" ;; *) echo ;; esac >"$1/driver_override"
	echo "${1##*/}" >"$drivers/$2/bind"
}

# shellcheck disable=SC2317
put_back() {
	set +e
	give "$CHIP" ddc-eeprom-gpio
	give "$host" i2c-gpio
	rmmod ddc_meter
	ddc-eeprom restore --device "$CHIP" "$tmp/state" >/dev/null && rm -r "$tmp"
	echo "$watch" >"$CHIP/watch"
	echo "$read_only" >"$CHIP/read_only"
	[ -z "$service" ] || systemctl start ddc-eeprom
}

[ "$(id -u)" = 0 ] || die "this needs root"
host=$(only i2c-gpio) || die "this needs exactly one i2c-gpio bus, as the host: see the manual"
delay=$host/of_node/i2c-gpio,delay-us
[ ! -e "$delay" ] || [ "$(od -An -tu1 "$delay" | awk '{ print $4 }')" -ge 5 ] ||
	die "the host's clock can pass 100 kHz: add i2c_gpio_delay_us=5 to its overlay"
modprobe i2c-dev
BUS=$(echo "$host"/i2c-[0-9]*) BUS=${BUS##*-} status=0
ddc-eeprom selftest "$BUS" || status=$?
# The rest is for a chip on GPIOs that answers, whatever the verdict was.
case $status in 0 | 7) CHIP=$(only ddc-eeprom-gpio) || exit $status ;; *) exit $status ;; esac

tmp=$(mktemp -d) watch=$(cat "$CHIP/watch") read_only=$(cat "$CHIP/read_only") service=
ddc-eeprom save --device "$CHIP" "$tmp/state" >/dev/null
if [ $# = 2 ]; then insmod "$2"; else modprobe ddc-meter; fi
trap put_back EXIT
trap 'exit 130' INT TERM HUP
# Or it would save the tests' patterns.
if systemctl -q is-active ddc-eeprom 2>/dev/null; then
	service=1
	systemctl stop ddc-eeprom 'ddc-eeprom@*'
fi

echo '```'
BUS=$BUS CHIP=$CHIP "$rules" >"$tmp/rules" 2>&1 || status=1
echo "Bus rules: $(sed -n 's/^# Totals: //p' "$tmp/rules")"
grep '^not ok' "$tmp/rules" || :

echo
echo "Reads of 128 bytes, each tried once"
echo "watch  half period, us   kHz  right failed  wrong"
for offset in $(seq 0 127); do
	printf '%b' "\\0$(printf %o $((offset * 7 % 256)))"
done >"$tmp/pattern"
cat "$tmp/pattern" >"$CHIP/eeprom"
give "$host" ddc-meter
echo "${READS:-100}" >/sys/module/ddc_meter/parameters/reads
for mode in always never; do
	# On one CPU the watcher and the host could only take turns.
	[ $mode = never ] || [ "$(nproc)" != 1 ] || continue
	echo $mode >"$CHIP/watch"
	for half in 50 10 5 3 2 1; do
		echo $half >/sys/module/ddc_meter/parameters/half_period_us
		read -r khz right failed wrong <"$host/sweep"
		printf '%-6s %15s %5s %6s %6s %6s\n' $mode $half "$khz" "$right" "$failed" "$wrong"
		[ "$wrong" = 0 ] || status=1
	done
done
echo "Missed starts $(cat "$CHIP/missed_starts"), lost transfers $(cat "$CHIP/lost_transfers")"

echo
give "$CHIP" ddc-meter
sleep 1
echo "Through gpiolib, after a rest: $(cat "$CHIP/pins")"
for _ in $(seq 50); do
	read -r busy <"$CHIP/pins"
done
echo "Through gpiolib, when busy: $busy"
echo "From a release to its interrupt: $(cat "$CHIP/interrupts")"
echo '```'
exit $status
