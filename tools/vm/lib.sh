# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154
# Messages, the cache and host packages. The caller sets $top to the checkout.

cache=${DDC_VFD_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ddc-vfd}
jobs=$(nproc)
PATH=$PATH:/usr/sbin:/sbin
# A calling make's variables are meant for the user's kernel, not the guest's.
unset MAKEFLAGS MFLAGS MAKELEVEL KDIR

say() {
	printf '%s: %s\n' "${0##*/}" "$*" >&2
}

# 125, as in timeout(1) and env(1), keeps our failures apart from COMMAND's.
die() {
	say "$@"
	exit 125
}

# quietly COMMAND...: show the output only if COMMAND fails.
quietly() {
	quiet_output=$("$@" 2>&1 </dev/null) && return
	printf '%s\n' "$quiet_output" | tail -n 60 >&2
	die "failed: $*"
}

# need COMMAND-OR-FILE:PACKAGE...: install the packages of those that are absent.
need() {
	missing=
	# What another of our scripts is still installing looks present too early.
	[ ! -e "$cache/host.lock" ] || flock -s "$cache/host.lock" true
	for want; do
		case $want in
		/*) [ -e "${want%%:*}" ] ;;
		*) command -v "${want%%:*}" >/dev/null ;;
		esac || missing="$missing ${want#*:}"
	done
	[ -n "$missing" ] || return 0
	command -v apt-get >/dev/null ||
		die "install the equivalents of these Debian packages:$missing"
	sudo=
	[ "$(id -u)" = 0 ] || sudo=sudo
	say "installing host packages${sudo:+ with sudo}:$missing"
	mkdir -p "$cache"
	flock "$cache/host.lock" $sudo apt-get -qq update >&2 ||
		say "apt-get update failed; trying the old lists"
	# shellcheck disable=SC2086
	quietly flock "$cache/host.lock" $sudo env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y -o DPkg::Lock::Timeout=300 --no-install-recommends $missing
}

# cached DIR FUNCTION: have FUNCTION fill DIR, once. An interrupted try is redone.
cached() {
	[ ! -e "$1/.done" ] || return 0
	mkdir -p "${1%/*}"
	(
		flock 9
		[ ! -e "$1/.done" ] || exit 0
		rm -rf "$1"
		mkdir "$1"
		cd "$1" || exit
		"$2" >&2
		touch .done
	) 9>"$1.lock"
}

# stamp FILE...: a short name for the contents, so that a changed recipe is rerun.
stamp() {
	cat "$@" | cksum | cut -d' ' -f1
}

# triplet DEBIAN-ARCH
triplet() {
	case $1 in
	arm64) echo aarch64-linux-gnu ;;
	armhf) echo arm-linux-gnueabihf ;;
	amd64) echo x86_64-linux-gnu ;;
	esac
}

# need_compiler DEBIAN-ARCH
need_compiler() {
	need make:make gcc:gcc "$(triplet "$1")-gcc:gcc-$(triplet "$1" | tr _ -)"
}

# need_libc DEBIAN-ARCH: and the compiler.
need_libc() {
	need_compiler "$1"
	need /usr/include/stdio.h:libc6-dev
	[ "$(dpkg --print-architecture)" = "$1" ] ||
		need "/usr/$(triplet "$1")/lib/libc.a:libc6-dev-$1-cross"
}

# make_for_guest TARGET [VARIABLE=VALUE]...: static arm64 programs, in build/guest.
make_for_guest() {
	need_libc arm64
	need dtc:device-tree-compiler
	mkdir -p "$top/build/guest"
	quietly flock "$top/build/guest.lock" make -C "$top" -f selftests/Makefile -j"$jobs" \
		O=build/guest CC=aarch64-linux-gnu-gcc LDFLAGS=-static "$@"
}

# new_tally: sets $tally, a file for lines of three counts: passed, failed and skipped.
new_tally() {
	tally=$(mktemp)
	trap 'rm "$tally"' EXIT
}

# sum_up: total $tally, and add it to a caller's $TALLY. Fails if anything did.
sum_up() {
	[ -z "${TALLY:-}" ] || cat "$tally" >>"$TALLY"
	awk '{ passed += $1; failed += $2; skipped += $3 }
		END { printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped
			exit failed > 0 }' "$tally"
}
