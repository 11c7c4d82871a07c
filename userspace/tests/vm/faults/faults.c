// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Real faults, to show that the VM runner notices them. For guests only:
 *
 *	echo warning >/sys/module/faults/parameters/fault
 */
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/panic.h>
#include <linux/slab.h>
#include <linux/string.h>

static void bug(void)
{
	BUG();
}

static void warning(void)
{
	WARN_ON(1);
}

static void kasan(void)
{
	char *p = kzalloc(8, GFP_KERNEL);

	OPTIMIZER_HIDE_VAR(p);
	if (p)
		pr_info("past the end: %d\n", READ_ONCE(p[8]));
	kfree(p);
}

static void ubsan(void)
{
	unsigned int shift = 40;

	OPTIMIZER_HIDE_VAR(shift);
	pr_info("shifted: %u\n", 1U << shift);
}

static void lock_both(struct mutex *first, struct mutex *second)
{
	mutex_lock(first);
	mutex_lock(second);
	mutex_unlock(second);
	mutex_unlock(first);
}

static void lockdep(void)
{
	static DEFINE_MUTEX(a);
	static DEFINE_MUTEX(b);

	lock_both(&a, &b);
	lock_both(&b, &a);
}

static void atomic_sleep(void)
{
	preempt_disable();
	might_sleep();
	preempt_enable();
}

/*
 * Hold the CPU until the soft-lockup detector has reported it, since the time
 * that takes varies. The limit is for a kernel whose detector is off.
 */
static void stall(void)
{
	unsigned long end = jiffies + 20 * HZ;

	preempt_disable();
	while (!test_taint(TAINT_SOFTLOCKUP) && time_before(jiffies, end))
		cpu_relax();
	preempt_enable();
}

static void hang(void)
{
	pr_info("hanging\n");
	local_irq_disable();
	for (;;)
		cpu_relax();
}

static const struct {
	const char *name;
	void (*cause)(void);
} faults[] = {
	{ "bug", bug },		{ "warning", warning },
	{ "kasan", kasan },	{ "ubsan", ubsan },
	{ "lockdep", lockdep }, { "atomic-sleep", atomic_sleep },
	{ "stall", stall },	{ "hang", hang },
};

static int fault_set(const char *name, const struct kernel_param *param)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(faults); i++) {
		if (sysfs_streq(name, faults[i].name)) {
			faults[i].cause();
			return 0;
		}
	}
	return -EINVAL;
}

static const struct kernel_param_ops fault_ops = { .set = fault_set };
module_param_cb(fault, &fault_ops, NULL, 0200);

MODULE_DESCRIPTION("Deliberate faults for the tests of swmark's VM runner");
MODULE_LICENSE("Dual MIT/GPL");
