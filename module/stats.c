// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <linux/minmax.h>

#include "stats.h"

struct swm_stats swm_stats;

static atomic_t last_number;

/* Counts a graph and returns a number for it. */
u32 swm_note_create(void)
{
	atomic_long_inc(&swm_stats.graphs);
	return atomic_inc_return(&last_number);
}

void swm_note_destroy(void)
{
	atomic_long_dec(&swm_stats.graphs);
}

void swm_stats_mark(const struct swmark_result *result, int err)
{
	long ns = min_t(u64, result->longest_slice_ns, LONG_MAX);
	long longest = atomic_long_read(&swm_stats.longest_slice_ns);

	atomic_long_inc(err ? &swm_stats.failed_marks : &swm_stats.marks);
	atomic_long_add(result->steps, &swm_stats.steps);
	atomic_long_add(result->slices, &swm_stats.slices);
	while (longest < ns)
		if (atomic_long_try_cmpxchg(&swm_stats.longest_slice_ns,
					    &longest, ns))
			break;
}

void swm_stats_collection(u64 nr_steps, u32 nr_dead)
{
	atomic_long_inc(&swm_stats.collections);
	atomic_long_add(nr_steps, &swm_stats.collection_steps);
	atomic_long_add(nr_dead, &swm_stats.dead_nodes);
}
