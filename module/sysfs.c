// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <linux/device.h>

#include "pool.h"
#include "stats.h"
#include "sysfs.h"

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
SWM_ATTR(graphs, count(&swm_stats.graphs));
SWM_ATTR(marks, count(&swm_stats.marks));
SWM_ATTR(failed_marks, count(&swm_stats.failed_marks));
SWM_ATTR(steps, count(&swm_stats.steps));
SWM_ATTR(slices, count(&swm_stats.slices));
SWM_ATTR(longest_slice_ns, count(&swm_stats.longest_slice_ns));
SWM_ATTR(collections, count(&swm_stats.collections));
SWM_ATTR(collection_steps, count(&swm_stats.collection_steps));
SWM_ATTR(dead_nodes, count(&swm_stats.dead_nodes));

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
	&dev_attr_collections.attr,
	&dev_attr_collection_steps.attr,
	&dev_attr_dead_nodes.attr,
	NULL,
};

static const struct attribute_group group = { .attrs = attrs };

const struct attribute_group *swm_sysfs_groups[] = { &group, NULL };
