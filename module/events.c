// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Passes on to the tracepoints and the counters what the core says of a mark. */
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
