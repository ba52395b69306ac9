#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Each libFuzzer target for $FUZZ_SECONDS, from the same seed.
# shellcheck source=../host.sh
. "$(dirname "$0")/../host.sh"
# shellcheck source=forms.sh
. "$here/forms.sh"

need clang:clang
need "$(clang -print-resource-dir)/lib/linux/libclang_rt.fuzzer-$(uname -m).a:libclang-rt-dev"
quietly make -C "$top" -f selftests/Makefile O=build/fuzz CC=clang fuzzers

test_fuzzing_finds_no_fault_in_the() { # each
	mkdir seeds
	sample hdmi
	[ "$1" != reader ] || for form in $forms; do
		"form_$form" hdmi.bin >"seeds/$form"
	done
	"$top/build/fuzz/fuzz-$1" -seed=1 -timeout=10 -max_total_time="${FUZZ_SECONDS:-8}" \
		-artifact_prefix="$top/build/fuzz/" seeds 2>said || fail "$(tail -n 30 said)"
	has "$(cat said)" '^Done [0-9]{3,} runs'
}

run_tests model wire reader
