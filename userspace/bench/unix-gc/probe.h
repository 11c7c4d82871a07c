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

/* The clock of User-Mode Linux ticks this often. */
#define PROBE_TICK_NS 256

static unsigned long long probe_runs, probe_hold_ns, probe_p99_ns, probe_cpu_ns;
module_param(probe_runs, ullong, 0644);
module_param(probe_hold_ns, ullong, 0644); /* the longest */
module_param(probe_p99_ns, ullong, 0444); /* of the last run's holds */
module_param(probe_cpu_ns, ullong, 0644);

static struct task_struct *probe_collector;
static u64 probe_locked_at;
static u32 probe_holds[256]; /* by ticks; the last counts all longer ones too */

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
	if (probe_times(name)) {
		u64 ns = ktime_get_ns() - probe_locked_at;

		probe_hold_ns = max(probe_hold_ns, ns);
		probe_holds[min_t(u64, ns / PROBE_TICK_NS,
				  ARRAY_SIZE(probe_holds) - 1)]++;
	}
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

static u64 probe_p99(void)
{
	u32 last = ARRAY_SIZE(probe_holds) - 1, ticks = last, all = 0,
	    longer = 0;

	for (int i = 0; i <= last; i++)
		all += probe_holds[i];
	while (ticks && (longer += probe_holds[ticks]) <= all / 100)
		ticks--;
	return ticks == last ? probe_hold_ns : ticks * PROBE_TICK_NS;
}

static void probe_run(work_func_t collect, struct work_struct *work)
{
	memset(probe_holds, 0, sizeof(probe_holds));
	probe_collector = current;
	probe_cpu_ns -= ktime_get_ns();
	collect(work);
	probe_cpu_ns += ktime_get_ns();
	probe_collector = NULL;
	probe_p99_ns = probe_p99();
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
