/* SPDX-License-Identifier: GPL-2.0 */
/* As much of the kernel as the GPIO front end uses. cpu.c gives it a board's costs. */
#ifndef BOARD_KERNEL_H
#define BOARD_KERNEL_H

#include <errno.h>
#include <linux/compiler.h>
#include <linux/io.h>
#include <linux/minmax.h>
#include <stdint.h>
#include <string.h>

#define DDC_VFD_COMPAT_H
#define ktime_t int64_t
#define ssize_t long
#define loff_t long
#define irqreturn_t int
#define raw_spinlock_t int
#define likely(x) (x)
#define ARRAY_SIZE(a) (sizeof(a) / sizeof(*(a)))
#define container_of(ptr, type, member) ((type *)((void *)(ptr) - offsetof(type, member)))
#define fls(x) (32 - __builtin_clz(x))
#define smp_store_mb WRITE_ONCE
#define module_param(...)
#define MODULE_PARM_DESC(...)
#define DEFINE_MUTEX(name) int name
#define DEFINE_RAW_SPINLOCK(name) int name

/* What has no effect on this board */
#define IS_ERR(...) 0
#define PTR_ERR_OR_ZERO(...) 0
#define dev_err_probe(...) 1
#define dev_warn(...) abort()
#define devm_add_action_or_reset(...) 0
#define devm_request_irq(...) 0
#define gpiod_cansleep(...) 0
#define gpiod_is_active_low(...) 0
#define kthread_should_stop() 0
#define kthread_run(...) NULL
#define need_resched() 0
#define cpu_active(...) 1
#define cpumask_last(...) 3
#define cpumask_test_cpu(...) 1
#define num_online_cpus() 4
#define nr_cpu_ids 4
#define __set_current_state(...)
#define set_current_state(...)
#define fwnode_handle_put(...)
#define iounmap(...)
#define irq_set_status_flags(...)
#define kthread_stop(...)
#define set_cpus_allowed_ptr(...) ((void)0)
#define timer_setup(...)
#define timer_delete_sync(...)
#define raw_spin_lock(...)
#define raw_spin_unlock(lock) (*(lock) = 0)
#define IRQ_HANDLED 1

struct mutex { };
struct work_struct { };
struct delayed_work { };
struct timer_list { };
struct device { int port; };
struct fwnode_reference_args { struct fwnode_handle *fwnode; int nargs; u64 args[1]; };
struct list_head { struct list_head *next; };
static struct task_struct { int nr_cpus_allowed; bool real_time; } current[1];

/* A list with one link will do, as ports come and never go. */
#define LIST_HEAD(name) struct list_head name
#define list_del(...)
#define list_add_tail(node, head) ({ struct list_head *h = head; (h->next ?: h)->next = (node); })
#define list_for_each_entry(entry, head, member) \
	for (struct list_head *n = (head)->next; \
	     n && (entry = container_of(n, struct ddc_gpio, member)); n = n->next)

/* Only the lock that the handler and the thread share can be contended. */
#define guard(kind) guard_##kind
#define scoped_guard(...)
#define guard_mutex(...)
#define guard_raw_spinlock(...)
#define guard_irqsave()
#define guard_preempt()
#define guard_raw_spinlock_irq(lock) \
	__attribute__((cleanup(cpu_unlock_irq))) int *held = cpu_lock_irq(lock)
#define raw_spin_trylock(lock) (!__sync_lock_test_and_set(lock, 1))
#define cpu_relax() cpu_execute(100)

#define ktime_get_ns() board.now
#define udelay(us) cpu_pass((us) * DDC_US)
#define jiffies (board.now / PROFILE_TICK_NS)
#define nsecs_to_jiffies(ns) ((ns) / PROFILE_TICK_NS)
#define time_before(a, b) ((a) < (b))
#define mod_timer(timer, when) ((void)(timer), cpu_set_timer((when) * PROFILE_TICK_NS))
#define rt_task(task) ((task)->real_time)
#define sched_set_fifo_low(task) cpu_set_policy(&(task)->real_time, true)
#define sched_set_normal(task, ...) cpu_set_policy(&(task)->real_time, false)
#define wake_up_process(...) cpu_wake_thread()
#define schedule_hrtimeout(timeout, ...) cpu_sleep(timeout)

/* A line's descriptor and its interrupt are both its net, plus 1. */
#define gpiod_to_irq(gpio) ((long)(gpio))
#define devm_gpiod_get(dev, name, ...) board_gpio((dev)->port, name)
#define dev_fwnode(dev) (dev)
#define fwnode_iomap(...) ((void *)0x10000)

#endif
