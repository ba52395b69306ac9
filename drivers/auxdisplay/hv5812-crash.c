// SPDX-License-Identifier: GPL-2.0
/* Going dark when the kernel dies. */
#include <linux/kexec.h>
#include <linux/panic_notifier.h>
#include <linux/printk.h>
#include <linux/string.h>
#include <linux/tracepoint.h>

#include "hv5812.h"

static int hv5812_panic_notify(struct notifier_block *nb, unsigned long event, void *message)
{
	hv5812_panic(container_of(nb, struct hv5812, panic_notifier));
	return NOTIFY_DONE;
}

/* Whether a crash kernel may start at any moment. */
bool hv5812_crashing(void)
{
	return READ_ONCE(oops_in_progress) && kexec_crash_loaded();
}

/*
 * A crash kernel starts before any notifier is called, and the last words in
 * the log are the only notice. Other CPUs may still scan, so each line counts.
 */
static void hv5812_log_line(void *data, const char *text, size_t len)
{
	struct hv5812 *hv = data;

	if (!hv5812_crashing() || atomic_xchg(&hv->in_last_words, 1))
		return;
	hv5812_panic(hv);
	atomic_set(&hv->in_last_words, 0);
}

/* Older kernels do not export this tracepoint. */
static void hv5812_find_log(struct tracepoint *tp, void *data)
{
	struct hv5812 *hv = data;

	if (!strcmp(tp->name, "console"))
		hv->log = tp;
}

static void hv5812_crash_release(void *data)
{
	struct hv5812 *hv = data;

	atomic_notifier_chain_unregister(&panic_notifier_list, &hv->panic_notifier);
	if (IS_ENABLED(CONFIG_TRACEPOINTS) && hv->log) {
		tracepoint_probe_unregister(hv->log, hv5812_log_line, hv);
		tracepoint_synchronize_unregister();
	}
}

int devm_hv5812_watch_crashes(struct hv5812 *hv)
{
	if (IS_ENABLED(CONFIG_TRACEPOINTS) && IS_ENABLED(CONFIG_KEXEC_CORE)) {
		for_each_kernel_tracepoint(hv5812_find_log, hv);
		if (hv->log && tracepoint_probe_register(hv->log, hv5812_log_line, hv))
			return -ENOMEM;
	}
	hv->panic_notifier.notifier_call = hv5812_panic_notify;
	atomic_notifier_chain_register(&panic_notifier_list, &hv->panic_notifier);
	return devm_add_action_or_reset(hv->dev, hv5812_crash_release, hv);
}
