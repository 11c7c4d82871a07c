/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Times a collector of AF_UNIX sockets without a change to its source. The
 * User-Mode Linux kernels include this ahead of the stock collector and of ours.
 * The results are in /sys/module/unix/parameters, where they can be reset too.
 */
#include <linux/moduleparam.h>
#include <linux/netdevice.h>
#include <linux/timekeeping.h>
#include <linux/workqueue.h>
#include <net/af_unix.h>
#include <net/scm.h>

static unsigned long long probe_runs, probe_hold_ns, probe_cpu_ns;
module_param(probe_runs, ullong, 0644);
module_param(probe_hold_ns, ullong, 0644); /* the longest */
module_param(probe_cpu_ns, ullong, 0644);

static struct task_struct *probe_collector;
static u64 probe_locked_at;

/* Senders do not pay for reading the clock. */
static __always_inline bool probe_times(const char *lock)
{
	return !__builtin_strcmp(lock, "&unix_gc_lock") &&
	       current == probe_collector;
}

static __always_inline void probe_lock(spinlock_t *lock, const char *name)
{
	spin_lock(lock);
	if (probe_times(name))
		probe_locked_at = ktime_get_ns();
}

static __always_inline void probe_unlock(spinlock_t *lock, const char *name)
{
	if (probe_times(name))
		probe_hold_ns =
			max(probe_hold_ns, ktime_get_ns() - probe_locked_at);
	spin_unlock(lock);
}

/* Nothing else preempts the collector, so the rest of the time is its own. */
static inline void probe_resched(void)
{
	if (!need_resched())
		return;
	probe_cpu_ns += ktime_get_ns();
	cond_resched();
	probe_cpu_ns -= ktime_get_ns();
}

static void probe_run(work_func_t collect, struct work_struct *work)
{
	probe_collector = current;
	probe_cpu_ns -= ktime_get_ns();
	collect(work);
	probe_cpu_ns += ktime_get_ns();
	probe_collector = NULL;
	probe_runs++;
}

#undef cond_resched
#undef DECLARE_WORK
#define spin_lock(lock) probe_lock(lock, #lock)
#define spin_unlock(lock) probe_unlock(lock, #lock)
#define cond_resched() probe_resched()
#define DECLARE_WORK(name, collect)               \
	void probe_work(struct work_struct *work) \
	{                                         \
		probe_run(collect, work);         \
	}                                         \
	static struct work_struct name = __WORK_INITIALIZER(name, probe_work)
