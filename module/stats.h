/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Counters of what the module has done. */
#ifndef SWM_STATS_H
#define SWM_STATS_H

#include <linux/atomic.h>

#include "core/env.h"

/*
 * These are longs, since atomic64_t takes a lock on some 32-bit machines and a
 * mark or a collection may end in any context. Each adds to them once, at its end.
 */
struct swm_stats {
	atomic_long_t graphs;
	atomic_long_t marks;
	atomic_long_t failed_marks;
	atomic_long_t steps;
	atomic_long_t slices;
	atomic_long_t longest_slice_ns;
	atomic_long_t collections;
	atomic_long_t collection_steps;
	atomic_long_t dead_nodes;
};

extern struct swm_stats swm_stats;

void swm_stats_mark(const struct swmark_result *result, int err);
void swm_stats_collection(u64 nr_steps, u32 nr_dead);

#endif /* SWM_STATS_H */
