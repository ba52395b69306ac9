# SPDX-License-Identifier: GPL-2.0
# Counts the innermost cases of one suite's KTAP, and shows what failed.

{ recent[NR] = $0 }

/^ *(not )?ok [0-9]/ {
	nested = /^ /
	bad = /^ *not ok/
	if (nested || !inner || (bad && !inner_failed)) {
		failed += bad
		skipped += !bad && /# SKIP/
		passed += !bad && !/# SKIP/
	}
	if (bad)
		for (i = since + 1; i <= NR; i++)
			report = report "    " recent[i] "\n"
	inner_failed = nested && (inner_failed || bad)
	inner = nested
	since = NR
}

END {
	# A crash, a time-out or a report from the kernel, which no case could count.
	if (!failed && (status || !(passed + skipped)))
		failed = 1
	if (status > 1 || (failed && report == ""))
		for (i = since + 1; i <= NR; i++)
			report = report "    " recent[i] "\n"
	printf "%-4s %-32s %4d cases, %3d skipped, %3d s\n%s", failed ? "FAIL" : "ok", name,
		passed + failed + skipped, skipped, seconds, report
	print passed + 0, failed + 0, skipped + 0 >>tally
}
