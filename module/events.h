/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Tracepoints. A graph is known by its number, which gives no address away. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM swmark

#if !defined(SWM_EVENTS_H) || defined(TRACE_HEADER_MULTI_READ)
#define SWM_EVENTS_H

#include <linux/tracepoint.h>

#include "core/env.h"

/* clang-format off */
TRACE_EVENT(swmark_start,
	TP_PROTO(u32 graph, u32 marker, const struct swm_work *w),
	TP_ARGS(graph, marker, w),
	TP_STRUCT__entry(
		__field(u32, graph)
		__field(u32, marker)
		__field(u32, nodes)
		__field(u32, edges)
		__field(u32, roots)
		__field(u32, stops)
	),
	TP_fast_assign(
		__entry->graph = graph;
		__entry->marker = marker;
		__entry->nodes = w->nodes;
		__entry->edges = w->edges;
		__entry->roots = w->roots.left + w->roots.later;
		__entry->stops = w->stops.left + w->stops.later;
	),
	TP_printk("graph=%u marker=%u nodes=%u edges=%u roots=%u stops=%u",
		  __entry->graph, __entry->marker, __entry->nodes,
		  __entry->edges, __entry->roots, __entry->stops)
);

TRACE_EVENT(swmark_slice,
	TP_PROTO(u32 graph, u32 steps, u64 ns),
	TP_ARGS(graph, steps, ns),
	TP_STRUCT__entry(
		__field(u32, graph)
		__field(u32, steps)
		__field(u64, ns)
	),
	TP_fast_assign(
		__entry->graph = graph;
		__entry->steps = steps;
		__entry->ns = ns;
	),
	TP_printk("graph=%u steps=%u ns=%llu",
		  __entry->graph, __entry->steps, __entry->ns)
);

TRACE_EVENT(swmark_end,
	TP_PROTO(u32 graph, const struct swmark_result *result, int err),
	TP_ARGS(graph, result, err),
	TP_STRUCT__entry(
		__field(u32, graph)
		__field(int, err)
		__field(u32, marked)
		__field(u64, steps)
		__field(u64, slices)
		__field(u64, ns)
	),
	TP_fast_assign(
		__entry->graph = graph;
		__entry->err = err;
		__entry->marked = result->marked;
		__entry->steps = result->steps;
		__entry->slices = result->slices;
		__entry->ns = result->mark_ns;
	),
	TP_printk("graph=%u err=%d marked=%u steps=%llu slices=%llu ns=%llu",
		  __entry->graph, __entry->err, __entry->marked, __entry->steps,
		  __entry->slices, __entry->ns)
);

TRACE_EVENT(swmark_collect_start,
	TP_PROTO(u32 graph, u32 nodes, u32 edges),
	TP_ARGS(graph, nodes, edges),
	TP_STRUCT__entry(
		__field(u32, graph)
		__field(u32, nodes)
		__field(u32, edges)
	),
	TP_fast_assign(
		__entry->graph = graph;
		__entry->nodes = nodes;
		__entry->edges = edges;
	),
	TP_printk("graph=%u nodes=%u edges=%u",
		  __entry->graph, __entry->nodes, __entry->edges)
);

DECLARE_EVENT_CLASS(swmark_collected,
	TP_PROTO(u32 graph, u64 steps, u32 dead),
	TP_ARGS(graph, steps, dead),
	TP_STRUCT__entry(
		__field(u32, graph)
		__field(u32, dead)
		__field(u64, steps)
	),
	TP_fast_assign(
		__entry->graph = graph;
		__entry->dead = dead;
		__entry->steps = steps;
	),
	TP_printk("graph=%u steps=%llu dead=%u",
		  __entry->graph, __entry->steps, __entry->dead)
);

DEFINE_EVENT(swmark_collected, swmark_collect_slice,
	TP_PROTO(u32 graph, u64 steps, u32 dead),
	TP_ARGS(graph, steps, dead)
);

DEFINE_EVENT(swmark_collected, swmark_collect_end,
	TP_PROTO(u32 graph, u64 steps, u32 dead),
	TP_ARGS(graph, steps, dead)
);
/* clang-format on */

#endif /* SWM_EVENTS_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE events
#include <trace/define_trace.h>
