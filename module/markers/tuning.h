/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Limits that tests and traces lower, so that tiny graphs reach every path. */
#ifndef SWM_TUNING_H
#define SWM_TUNING_H

#include "marker.h"

/*
 * The stack gets what is left of a graph's 4 KiB. The other fields of lanes
 * take 193 of the SWM_OWN_WORDS, and the remaining 751 hold 23 whole batches.
 */
#define SWM_STACK 736

/*
 * Each walk has one cache miss in flight, so this is about as many misses as a
 * large core can overlap. Each further walk would take four words of the stack.
 */
#define SWM_WALKS 24

/*
 * The nodes of a batch are prefetched together, so there have to be enough to
 * hide the latency of memory. Many more gain nothing: a burst of 64 prefetches
 * stalls while the processor walks the page tables.
 */
#define SWM_BATCH_NODES 32

/* A step handles as many consecutive words as fill a cache line. */
#define SWM_GRAIN 16

/*
 * Each lap may scan the marked nodes again, so a fixed number of them keeps the
 * time linear. The second helps a graph that grows wide late, and the third a
 * large heap such as V8's. The walks finish whatever the laps do not.
 */
#define SWM_LAPS 3

struct swm_tuning {
	u32 depth; /* usable words of the stack, 0 to SWM_STACK */
	u32 walks; /* walks of lanes, 1 to SWM_WALKS */
	u32 batch; /* nodes in a batch of lanes, 1 to SWM_BATCH_NODES */
	u32 grain; /* words that lanes handles in a step, 1 to SWM_GRAIN */
	u32 laps; /* the most that lanes makes, 0 to SWM_LAPS */
};

static __always_inline struct swm_tuning swm_default_tuning(void)
{
	return (struct swm_tuning){
		.depth = SWM_STACK,
		.walks = SWM_WALKS,
		.batch = SWM_BATCH_NODES,
		.grain = SWM_GRAIN,
		.laps = SWM_LAPS,
	};
}

static __always_inline struct swm_tuning swm_tuning_of(const struct swm_work *w)
{
	return w->tuning ? *w->tuning : swm_default_tuning();
}

#endif /* SWM_TUNING_H */
