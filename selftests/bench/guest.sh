#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The guest's part of make bench. Under icount an instruction takes 1 ns.
set -eu
here=$(dirname "$0")
# shellcheck source=../sim/boards.sh
. /usr/local/lib/boards.sh

# call WHAT DEVICE-DIRECTORY: instructions for one.
call() {
	printf '%s %s' "$1" "${2##*/}" >/sys/kernel/debug/sim-bench
	cat /sys/kernel/debug/sim-bench
}

# row WHAT OURS [BESIDE [GOAL]]
row() {
	awk -v what="$1" -v ours="$2" -v peer="${3:-}" -v goal="${4:-}" 'BEGIN {
		printf "%-46s %8s %8s %6s  %s\n", what, ours, peer,
			peer + 0 ? sprintf("%.2f", ours / peer) : "", goal }'
}

percent() {
	awk "BEGIN { printf \"%.1f\", 100 * $1 / $2 }"
}

# memory COMMAND...: the bytes that modules and devres allocate and keep, by the kernel's own tracing.
memory() {
	(
		cd /sys/kernel/tracing
		echo >trace
		echo 8192 >buffer_size_kb
		echo 1 | tee events/kmem/kmalloc/enable events/kmem/kfree/enable >/dev/null
		"$@"
		echo 0 >events/kmem/enable
		awk '{ for (i = 1; i <= NF; i++) if (split($i, f, "=") == 2) v[f[1]] = f[2] }
			/ kfree:/ { delete size[v["ptr"]] }
			/ kmalloc: call_site=([^ ]*dev(m|res)|[^ ]* \[)/ { size[v["ptr"]] = v["bytes_req"] }
			END { for (p in size) sum += size[p]; print sum }' trace
	)
}

# bound DEVICE-DIRECTORY: the memory that binding its driver takes.
bound() {
	driver=$(readlink -f "$1/driver")
	echo "${1##*/}" >"$driver/unbind"
	memory sh -c "echo ${1##*/} >$driver/bind"
}

transfers() {
	designware_eeprom 24lcs21a
	for length in 128 1 0; do "$here/handler" $length; done >ours.txt
	unplug_all
	designware_eeprom 24c02
	echo "Whole transfers in the kernel's DesignWare handler, beside i2c-slave-eeprom"
	for what in '128:128-byte read, instructions' '1:1-byte read' '0:1-byte write'; do
		read -r ours _
		row "  ${what#*:}" "$ours" "$("$here/handler" "${what%%:*}" | cut -d' ' -f1)"
	done <ours.txt
	unplug_all
}

events() {
	controller
	new_device "$TARGET" slave-24lc21 50
	new_device "$TARGET" slave-24c02 60
	peer=/sys/bus/i2c/devices/$TARGET-1060
	echo "The backend alone, beside i2c-slave-eeprom"
	size=$(bound "$CHIP")
	# Or all but the first write would be refused.
	echo 0 >"$CHIP/write_cycle_us"
	one=$(call edid "$CHIP")
	row '  128-byte read, instructions' "$one" "$(call edid "$peer")" 'at most 1'
	row '  1-byte read' "$(call get "$CHIP")" "$(call get "$peer")" 'at most 3'
	row '  1-byte write' "$(call set "$CHIP")" "$(call set "$peer")" 'at most 3'
	row '  page write' "$(call page "$CHIP")" "$(call page "$peer")" 'at most 3'
	row '  bytes for a port, without its array' $((size - 128)) $(($(bound "$peer") - 256)) 'under 2048'

	for address in 51 52 53 54 55 56 57; do
		new_device "$TARGET" slave-24lc21 $address
	done
	plug controller2
	find_bus controller2
	new_device "$found" slave-24lc21 50
	new_device "$found" slave-24lc21 51
	echo "10 ports, beside 1"
	row '  128-byte read, instructions' "$(call edid "$CHIP")" "$one"
	row '  bytes' "$(for chip in /sys/bus/i2c/drivers/ddc-eeprom-slave/*-10*; do bound "$chip"; done |
		awk '{ sum += $1 } END { print sum }')" "$size" 'at most 10'
	unplug_all
}

# The virt machine's own GPIO controller, since the simulated pins cost far more than real ones.
on_real_pins() {
	vfd_on gpio
	pin=0
	for name in clock data strobe blank; do
		dt_gpio vfd $name $pin 0 /pl061@9030000
		pin=$((pin + 1 + (pin == 2)))
	done
}

frames() {
	dt_gpio peer-spi sck 0 0 /pl061@9030000
	dt_gpio peer-spi mosi 1 0 /pl061@9030000
	dt_gpio peer-spi cs 2 1 /pl061@9030000
	plug peer-spi
	peer=$(call 74x164 /sys/bus/spi/devices/spi*.0)
	lines=$(call 74x164-lines /sys/bus/spi/devices/spi*.0)
	unplug_all
	on_real_pins
	vfd_plug
	one=$(call hv5812 "$HV5812") size=$(bound "$HV5812")
	echo "HV5812 on GPIOs, beside gpio-74x164 over spi-gpio"
	row '  frame, ns' "$one" "$peer" 'at most 0.8'
	row "  beside the chip's own minimum times" "$one" 6400
	row '  beside its 24 lines set through gpiolib' "$one" "$lines"
	row '  bytes for a chip with 20 LEDs' "$size"
	unplug_all
	on_real_pins
	dt vfd microchip,chain-length 8
	vfd_plug
	echo "8 chained chips, beside 1"
	row '  frame, ns' "$(call hv5812 "$HV5812")" "$one" 'at most 8'
	row '  bytes' "$(bound "$HV5812")" "$size" 'at most 8'
	unplug_all
}

# cpu_share: of the scan, as what a counting loop loses.
cpu_share() {
	echo >"$LINEDISP/message"
	idle=$("$here/spin")
	echo 8.8.8.8.8.8.8.8. >"$LINEDISP/message"
	percent $((idle - $("$here/spin"))) "$idle"
}

# spread: between the grids' on-times, with CPU hogs running.
spread() {
	echo '1 8.7-8 ' >"$LINEDISP/message"
	for _ in 1 2 3; do
		"$here/spin" >/dev/null &
	done
	tube means 150 | awk '{ low = high = $1
		for (i = 2; i <= NF; i++) { if ($i < low) low = $i; if ($i > high) high = $i }
		printf "%.2f", 100 * (high - low) / low }'
	wait
}

# costs WHERE: at both rates.
costs() {
	row "  CPU $1, %" "$(cpu_share)" '' 'at most 2.5'
	echo 240 >"$LINEDISP/refresh_rate_hz"
	row '    at 240 Hz' "$(cpu_share)"
	echo 120 >"$LINEDISP/refresh_rate_hz"
}

scan() {
	echo "IV-18 at 120 Hz"
	on_real_pins
	hv5812 iv18 gpio
	costs 'on GPIOs'
	row '  bytes with the display' "$(bound "$HV5812")"
	unplug_all
	hv5812 iv18 spi
	row "  SPI frame, ns, beside its time on the wire" "$(call hv5812-spi "$HV5812")" 7200
	costs 'on a polled SPI controller'
	row '  spread of on-times under load, SPI, %' "$(spread)" '' 'at most 2'
	unplug_all
	hv5812 iv18 gpio
	row '  spread of on-times under load, GPIOs, %' "$(spread)" '' 'at most 2'
	unplug_all
}

# The guest has one CPU, so this is what the scan would get on the CPU that serves the bus.
beside_host() {
	hv5812 iv18 gpio
	WATCH=always gpio_eeprom 24lcs21a
	echo 8.8.8.8.8.8.8.8. >"$LINEDISP/message"
	quiet=$(tube longest 200)
	(sleep 0.05 && "$here/sweep" minimum 100000 4 128 0 >/dev/null) &
	echo "IV-18 on the CPU that watches a DDC bus"
	row '  longest on-time in reads of 128 bytes, us' "$(tube longest 400)" "$quiet"
	wait
	unplug_all
}

# on BOARD FRONT-END
on() {
	echo "$1" >$SIM/profile
	BOARD=$1 WATCH=always "$2_eeprom" eddc
}

front_ends() {
	alone=$("$here/spin")
	echo "What a CPU hog loses on an idle bus, and the handlers' share of a read at 100 kHz, in %"
	for set_up in 'pi3 gpio' 'pi3 bsc' 'pi4 bsc' 'pi5 rp1'; do
		on "${set_up% *}" "${set_up#* }"
		row "  $set_up, idle" "$(percent $((alone - $("$here/spin"))) "$alone")" '' 'at most 3'
		# The watcher is no handler. It has its CPU for the whole of a read.
		[ "${set_up#* }" = gpio ] ||
			row '    in a read' "$(percent "$("$here/handler" 128 | cut -d' ' -f2)" 12e6)"
		unplug_all
	done
	echo "Beside a hog, of 200 EDIDs: right at once, in five tries; uncounted; longest hold in us"
	# The clock, the time between two tries in us, and an edid_before
	for host in 'pi4 gpio 100000 20 0' 'pi4 gpio 100000 1300 0' 'pi4 gpio 100000 6000 0' \
		'pi4 gpio 100000 20 3' 'pi4 gpio 40000 1300 0' 'pi3 bsc 100000 0 5' \
		'pi5 rp1 100000 0 5' 'pi5 rp1 400000 0 5'; do
		# shellcheck disable=SC2086
		set -- $host
		on "$1" "$2"
		[ "$2" != rp1 ] || echo 127 >$SIM/conditions
		"$here/spin" forever &
		printf '  %-44s %s\n' "$host" "$("$here/edids" "$3" 200 "$4" "$5")"
		kill $!
		echo 0 >$SIM/conditions
		unplug_all
	done
	echo >$SIM/profile
}

instructions() {
	on pi3 gpio
	echo 1 >$SIM/counting
	"$here/sweep" minimum 50000 4 16 0 >/dev/null
	echo 0 >$SIM/counting
	read -r idle plain fall pull <$SIM/instructions
	echo "GPIO front end: instructions from one read of the pins to the next"
	row '  on an idle bus' "$idle"
	row '  in a transfer' "$plain"
	row '  at a fall of SCL' "$fall"
	row '  at a fall, with a change of SDA' "$pull"
	unplug_all
	echo >$SIM/profile
}

rules() {
	controller
	new_device "$TARGET" "$1" 50
	[ "$1" != slave-24lc21 ] || for address in 51 52 53 54 55 56 57; do
		new_device "$TARGET" slave-ddc-alias $address
	done
	"$here/../eeprom/bus-rules" 2>&1 |
		sed -n 's/^ok.*SKIP.*/skip/p; s/^ok .*/pass/p; s/^not ok .*/FAIL/p' >"$2"
	unplug_all
}

side_by_side() {
	rules slave-24lc21 ours.txt
	rules slave-24c02 peer.txt
	printf '\nBus rules of the 24LC21: this backend, then i2c-slave-eeprom as slave-24c02\n'
	"$here/../eeprom/bus-rules" -l 2>&1 | awk '$NF ~ /_/ { print $NF }' | tr _ ' ' |
		while read -r name && read -r ours <&3 && read -r peer <&4; do
			echo "  $ours  $peer  $name"
		done 3<ours.txt 4<peer.txt
}

modprobe -a sim-bench spi-gpio
insmod peers/i2c-slave-eeprom.ko
insmod peers/gpio-74x164.ko
printf '%-46s %8s %8s %6s  %s\n' "Linux $(uname -r), icount" ours beside ratio goal
[ $# != 0 ] || set -- transfers events front_ends frames scan beside_host instructions side_by_side
for part; do
	grep -qx "$part() {" "$0" || { echo "no benchmark '$part'" >&2 && exit 2; }
	"$part"
done
