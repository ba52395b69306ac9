# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# For suites in shell that run on the build machine, and boot guests of their own.

top=$(cd "$(dirname "$0")/../.." && pwd)
. "$top/tools/vm/lib.sh"
. "$top/selftests/lib.sh"

vm() {
	"$top/tools/vm/run" "$@"
}

# sample NAME: as raw bytes, made without the command under test.
sample() {
	grep -v '^#' "$top/samples/$1-1080p.txt" | xxd -r -p >"$1.bin"
}
