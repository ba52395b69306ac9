# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034
# For suites in shell. Each test_ function is a case, and stops at the first command that fails.

here=$(cd "$(dirname "$0")" && pwd)
guest_board=${BOARD:-}
# shellcheck disable=SC1090
. "${KTAP_HELPERS:-$here/../ktap_helpers.sh}"
if [ -d /sys/kernel/debug/sim ]; then
	# shellcheck source=selftests/sim/boards.sh
	. /usr/local/lib/boards.sh
	VGA=/tmp/vga.bin HDMI=/tmp/hdmi.bin
	ddc-eeprom convert "$here/../vga-1080p.txt" >$VGA
	ddc-eeprom convert "$here/../hdmi-1080p.txt" >$HDMI
fi

# One part of each kind, and the parts that this run tries.
KINDS='24lcs21a 24lc41-mcu eddc'
PARTS="24lc21 24lc41-ddc 24lc41a-ddc 24lc41a-mcu $KINDS"
[ -z "${BRIEF:-}" ] || PARTS=$KINDS

fail() {
	echo "$*" >&2
	exit 1
}

# The kernel's status for a skip, 4, is also that of an input that ddc-eeprom refuses.
SKIPPED=77

skip() {
	echo "$*"
	exit $SKIPPED
}

need_corpus() {
	[ -d "${CORPUS:-/nowhere}/edid" ] || skip "needs CORPUS"
}

need_icount() {
	[ -n "$ICOUNT" ] || skip "needs --icount"
}

# is ACTUAL EXPECTED
is() {
	[ "$1" = "$2" ] || fail "got '$1', expected '$2'"
}

# holds FILE EXPECTED
holds() {
	held=$(cat "$1")
	[ "$held" = "$2" ] || fail "$1 holds '$held', expected '$2'"
}

# has TEXT PATTERN
has() {
	printf '%s\n' "$1" | grep -qE -e "$2" || fail "no '$2' in: $1"
}

lacks() {
	! printf '%s\n' "$1" | grep -qE -e "$2" || fail "'$2' in: $1"
}

# between VALUE LEAST MOST
between() {
	if [ "$1" -lt "$2" ] || [ "$1" -gt "$3" ]; then
		fail "$1 is outside $2 to $3"
	fi
}

absent() {
	[ ! -e "$1" ] || fail "$1 exists"
}

present() {
	[ -e "$1" ] || fail "no $1"
}

# put FILE VALUE
put() {
	echo "$2" >"$1"
}

# refused PATTERN COMMAND...: it must fail, and say so. Leaves its status in $status.
refused() {
	pattern=$1 status=0
	shift
	said=$("$@" 2>&1 >/dev/null) || status=$?
	[ $status != 0 ] || fail "succeeded: $*"
	has "$said" "$pattern"
}

# logged PATTERN: by the kernel, during this case.
logged() {
	has "$(dmesg)" "$1"
}

# soon COMMAND...: it must come true within some seconds.
soon() {
	for _ in $(seq 200); do
		! ("$@") >/dev/null 2>&1 || return 0
		sleep 0.05
	done
	"$@"
}

# One CPU, because a bit-banging host and a chip on GPIOs must take turns.
one_cpu() {
	read -r pid _ </proc/self/stat
	taskset -p 1 "$pid" >/dev/null
}

# watcher_is R|I: watching, or idle. One that gives way to this shell still wakes often.
watcher_is() {
	watcher_status=/proc/$(pidof ddc-watch)/status
	seen=$(grep -E '^State|ctxt' "$watcher_status")
	sleep 0.02
	case $seen in
	*running*) is R "$1" ;;
	"$(grep -E '^State|ctxt' "$watcher_status")") is I "$1" ;;
	*) is R "$1" ;;
	esac
}

# eeprom PART slave|gpio|designware|rp1|bsc
eeprom() {
	[ "$2" != designware ] || modprobe -q sim-designware || skip "needs --designware and 6.12"
	[ "$2" = slave ] || one_cpu
	"$2_eeprom" "$1"
}

# host_reads LENGTH: as raw bytes, from offset 0.
host_reads() {
	i2ctransfer -y "$BUS" w1@0x50 0 "r$1" | sed 's/0x//g' | xxd -r -p
}

# kernel_reads drm|fb
kernel_reads() {
	modprobe sim-readers
	put /sys/module/sim_readers/parameters/bus "$BUS"
	cat "/sys/kernel/debug/sim-readers/$1"
}

# rebind DEVICE-DIRECTORY
rebind() {
	driver=$(readlink -f "$1/driver")
	put "$driver/unbind" "${1##*/}"
	put "$driver/bind" "${1##*/}"
}

# The kernel suspends the devices, and resumes them at once.
suspend_and_resume() {
	put /sys/module/suspend/parameters/pm_test_delay 0
	put /sys/power/pm_test devices
	put /sys/power/state freeze
}

# suspend_for SECONDS: to idle, until the RTC's alarm. The alarm may come up to a second early.
suspend_for() {
	put /sys/power/pm_test none
	put /sys/class/rtc/rtc0/wakealarm "+$1"
	put /sys/power/state freeze
}

clean_up() {
	jobs -p >jobs.list
	xargs -r kill -9 <jobs.list 2>/dev/null
	wait
	[ -n "$SIM" ] || return 0
	put "$SIM/fail_nth" 0
	put "$SIM/spi_broken" 0
	put "$SIM/fast_pins" 0
	put "$SIM/irq_delay_ns" 0
	put "$SIM/conditions" 0
	put "$SIM/profile" "$guest_board"
	unplug_all
}

# run_case FUNCTION [ARG]...
run_case() {
	scratch=$(mktemp -d)
	[ -z "$SIM" ] || dmesg -c >/dev/null
	(
		cd "$scratch" || exit
		trap 'status=$?; set +e; clean_up; exit $status' EXIT
		set -e
		"$@"
	) >"$scratch.log" 2>&1 </dev/null
	result=$?
	name=$(echo "$*" | sed 's/^test_//; s/_/ /g')
	if [ $result = 0 ]; then
		ktap_test_pass "$name"
	elif [ $result = $SKIPPED ]; then
		KTAP_CNT_SKIP=$((KTAP_CNT_SKIP + 1))
		echo "ok $KTAP_TESTNO $name # SKIP $(tail -n 1 "$scratch.log")"
		KTAP_TESTNO=$((KTAP_TESTNO + 1))
	else
		{ tail -n 30 "$scratch.log" && [ -n "$SIM" ] && dmesg | tail -n 5; } | sed 's/^/# /'
		ktap_test_fail "$name"
	fi
	rm -rf "$scratch" "$scratch.log"
}

# run_tests [VARIANT]...: a case that says "# each" after its brace runs once for each variant.
# $ONLY, a pattern, picks cases.
run_tests() {
	cases=$(sed -n 's/^\(test_[a-z0-9_]*\)() {\( # each\)\{0,1\}$/\1\2/p' "$here/${0##*/}" |
		awk -v all="$*" 'NF == 1; NF > 1 { for (i = 1; i <= split(all, v); i++) print $1 ":" v[i] }' |
		grep -e "${ONLY:-.}")
	ktap_print_header
	ktap_set_plan "$(echo "$cases" | wc -w)"
	for one in $cases; do
		# shellcheck disable=SC2046
		run_case $(echo "$one" | tr : ' ')
	done
	ktap_finished
}

# nested NAME COMMAND...: a suite of its own, as a subtest.
nested() {
	name=$1
	shift
	("$@") >/tmp/nested.log 2>&1
	result=$?
	sed '/^# *\(RUN\|OK\) /d; s/^/  /' /tmp/nested.log
	if [ $result = 0 ]; then
		ktap_test_pass "$name"
	else
		ktap_test_fail "$name"
	fi
}
