# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154,SC2034
# Assembles the guest in $tmp and boots it, according to the options of run.

# add_overlay FILE
add_overlay() {
	need dtc:device-tree-compiler cpp:cpp
	overlay=$tmp/overlays/$(find "$tmp/overlays" | wc -l).dtbo
	case $1 in
	*.dtbo) cp -- "$1" "$overlay" ;;
	*) cpp -nostdinc -undef -x assembler-with-cpp -I "$top/selftests/sim" "$1" |
		dtc -q -@ -I dts -O dtb -o "$overlay" ;;
	esac || die "cannot use the overlay $1"
}

# add_capture FILE
add_capture() {
	[ -r "$1" ] || die "cannot read the capture $1"
	if [ "$(head -c 2 <"$1")" = PK ]; then
		need sigrok-cli:sigrok-cli
		sigrok-cli -i "$1" -O vcd
	else
		cat <"$1"
	fi >"$tmp/root/capture.vcd" || die "cannot read the capture $1"
}

make_initramfs() {
	need cpio:cpio depmod:kmod
	programs=$("$top/tools/vm/fetch" "programs-$arch")
	root=$tmp/root
	mkdir -p "$root/usr/local/bin" "$root/usr/local/lib" "$root/usr/bin"
	cp -r "$kernel_dir/lib" "$root/usr"
	release=$(ls "$root/usr/lib/modules")
	find "$modules" -name '*.ko' -exec cp -t "$root/usr/lib/modules/$release/kernel" {} +

	if [ "$machine" = virt ]; then
		cp "$("$top/tools/vm/build" "$kernel")"/selftests/*/*.ko \
			"$root/usr/lib/modules/$release/kernel"
	fi
	if [ -n "$designware" ]; then
		real_driver=$("$top/tools/vm/build-designware" "$kernel")
		cp "$real_driver" "$root/usr/lib/modules/$release/kernel"
	fi
	if [ "$arch" = arm64 ]; then
		make_for_guest guest-tools
		cp "$top"/build/guest/bin/* "$root/usr/local/bin"
	fi
	quietly depmod -b "$root/usr" "$release"
	ln -s busybox "$root/usr/bin/sh"
	cp "$top/tools/vm/init" "$root"
	cp "$top/selftests/sim/boards.sh" "$root/usr/local/lib"
	{
		echo "machine=$machine eeprom=$eeprom hv5812=$hv5812 vcd=${vcd:+1} save=${save:+1}"
		echo "date -s @$(date +%s) >/dev/null"
		echo "export ICOUNT=$icount BOARD=$board"
		[ -z "$board$capture" ] || echo "export WATCH=always"
		echo "set --"
		for word; do
			# The dot keeps a final newline from being stripped.
			printf "word='%s'\n" "$(printf '%s.' "$word" | sed "s/'/'\\\\''/g")"
			# shellcheck disable=SC2016
			echo 'set -- "$@" "${word%.}"'
		done
	} >"$root/options"

	for part in "$programs" "$root"; do
		(cd "$part" && find . | cpio --quiet -o -H newc -R 0:0)
	done >"$tmp/initramfs"
}

# boot NUMBER-OF-WORDS-IN-COMMAND: leaves $tmp/console, $tmp/files and $qemu_status.
boot() {
	words=$1 cpus=${DDC_VFD_CPUS:-2} accel=tcg console=ttyAMA0
	qemu=qemu-system-aarch64 serial=virtio-serial-device
	# kmemleak's scans take longer with more memory.
	case $kernel:$machine in debug:virt) megabytes=512 ;; *) megabytes=1024 ;; esac
	set -- -m $megabytes -nodefaults -nic none -display none -no-reboot
	if [ -n "$icount" ]; then
		cpus=1
		set -- "$@" -icount shift=0,sleep=off -rtc clock=vm
	fi
	case $machine in
	pc)
		need qemu-system-x86_64:qemu-system-x86
		qemu=qemu-system-x86_64 console=ttyS0 serial=virtio-serial-pci
		set -- "$@" -smp "$cpus"
		;;
	raspi3b)
		need $qemu:qemu-system-arm
		accel=tcg,thread=single
		set -- "$@" -M raspi3b -dtb "$dtb"
		;;
	virt)
		need $qemu:qemu-system-arm
		set -- "$@" -M virt -cpu cortex-a72 -smp "$cpus"
		quietly $qemu "$@" -M dumpdtb="$tmp/virt.dtb"
		mkdir "$tmp/own" && find "$tmp/overlays" -type f -exec mv -t "$tmp/own" {} +
		add_overlay "$top/selftests/sim/boards.dtso"
		# shellcheck disable=SC2046
		quietly fdtoverlay -i "$tmp/virt.dtb" -o "$tmp/board.dtb" "$overlay" \
			$(find "$tmp/own" -type f | sort -V)
		set -- "$@" -dtb "$tmp/board.dtb"
		;;
	esac
	# With random addresses, QEMU would translate every program afresh each time that it runs.
	quick='norandmaps nokaslr kpti=0 cryptomgr.notests rcupdate.rcu_expedited=1'
	set -- "$qemu" "$@" -accel $accel -kernel "$kernel_dir/image" -initrd "$tmp/initramfs" \
		-append "console=$console loglevel=5 panic=-1 $quick ${DDC_VFD_APPEND:-}"

	touch "$tmp/console"
	[ "$machine" = raspi3b ] || set -- "$@" -device $serial \
		-chardev "file,id=files,path=$tmp/files" -device virtserialport,chardev=files,name=files
	qemu_status=0
	if [ "$words" = 0 ]; then
		"$@" -chardev "stdio,id=console,signal=off,logfile=$tmp/console" -serial chardev:console ||
			qemu_status=$?
		return
	fi

	if [ "$machine" != raspi3b ]; then
		for stream in stdout stderr; do
			mkfifo "$tmp/$stream"
			set -- "$@" -chardev "file,id=$stream,path=$tmp/$stream" \
				-device "virtserialport,chardev=$stream,name=$stream"
		done
		cat "$tmp/stdout" &
		cat "$tmp/stderr" >&2 &
		# So that those two end even if QEMU never starts.
		exec 7>"$tmp/stdout" 8>"$tmp/stderr"
	fi
	timeout --foreground "$limit" "$@" -serial "file:$tmp/console" </dev/null 2>"$tmp/qemu" &
	qemu_pid=$!
	# That machine cannot switch itself off.
	while [ "$machine" = raspi3b ] && kill -0 $qemu_pid 2>/dev/null; do
		! grep -q guest-status: "$tmp/console" || kill $qemu_pid
		sleep 0.2
	done
	wait $qemu_pid || qemu_status=$?
	qemu_pid=
	exec 7>&- 8>&-
	wait
	cat "$tmp/qemu" >>"$tmp/console"
}
