// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Passes on to the tracepoints and the counters what the core has done. */
#include "stats.h"

#define CREATE_TRACE_POINTS
#include "events.h"

void swm_note_start(u32 graph, u32 marker, const struct swm_work *w)
{
	trace_swmark_start(graph, marker, w);
}

void swm_note_slice(u32 graph, u32 steps, u64 ns)
{
	trace_swmark_slice(graph, steps, ns);
}

void swm_note_end(u32 graph, const struct swmark_result *result, int err)
{
	swm_stats_mark(result, err);
	trace_swmark_end(graph, result, err);
}

void swm_note_collect_start(u32 graph, struct swmark_usage usage)
{
	trace_swmark_collect_start(graph, usage.nodes, usage.edges);
}

void swm_note_collect_slice(u32 graph, u32 steps, u32 nr_dead)
{
	trace_swmark_collect_slice(graph, steps, nr_dead);
}

void swm_note_collect_end(u32 graph, u64 steps, u32 nr_dead)
{
	swm_stats_collection(steps, nr_dead);
	trace_swmark_collect_end(graph, steps, nr_dead);
}
