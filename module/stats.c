// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The counters are longs, since atomic64_t takes a lock on some 32-bit machines
 * and a mark may end in any context. A mark adds to them once, at its end.
 */
#include <linux/atomic.h>
#include <linux/device.h>

#include "pool.h"
#include "stats.h"

static atomic_t last_number;
static atomic_long_t graphs, marks, failed_marks, steps, slices;
static atomic_long_t longest_slice_ns;

/* Counts a graph and returns a number for it. */
u32 swm_note_create(void)
{
	atomic_long_inc(&graphs);
	return atomic_inc_return(&last_number);
}

void swm_note_destroy(void)
{
	atomic_long_dec(&graphs);
}

void swm_stats_mark(const struct swmark_result *result, int err)
{
	long ns = min_t(u64, result->longest_slice_ns, LONG_MAX);
	long longest = atomic_long_read(&longest_slice_ns);

	atomic_long_inc(err ? &failed_marks : &marks);
	atomic_long_add(result->steps, &steps);
	atomic_long_add(result->slices, &slices);
	while (longest < ns)
		if (atomic_long_try_cmpxchg(&longest_slice_ns, &longest, ns))
			break;
}

#define SWM_ATTR(name, value)                                                \
	static ssize_t name##_show(struct device *dev,                       \
				   struct device_attribute *attr, char *buf) \
	{                                                                    \
		return sysfs_emit(buf, "%llu\n", (u64)(value));              \
	}                                                                    \
	static DEVICE_ATTR_RO(name)

static unsigned long count(const atomic_long_t *counter)
{
	return atomic_long_read(counter);
}

SWM_ATTR(pool_bytes, swm_pool_usage().bytes);
SWM_ATTR(free_bytes, swm_pool_usage().free_bytes);
SWM_ATTR(largest_free_bytes, swm_pool_usage().largest_free_bytes);
SWM_ATTR(graphs, count(&graphs));
SWM_ATTR(marks, count(&marks));
SWM_ATTR(failed_marks, count(&failed_marks));
SWM_ATTR(steps, count(&steps));
SWM_ATTR(slices, count(&slices));
SWM_ATTR(longest_slice_ns, count(&longest_slice_ns));

static struct attribute *attrs[] = {
	&dev_attr_pool_bytes.attr,
	&dev_attr_free_bytes.attr,
	&dev_attr_largest_free_bytes.attr,
	&dev_attr_graphs.attr,
	&dev_attr_marks.attr,
	&dev_attr_failed_marks.attr,
	&dev_attr_steps.attr,
	&dev_attr_slices.attr,
	&dev_attr_longest_slice_ns.attr,
	NULL,
};

static const struct attribute_group group = { .attrs = attrs };

const struct attribute_group *swm_stats_groups[] = { &group, NULL };
