// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A mark, slice by slice. Nothing here sleeps, allocates or takes a lock, and
 * the clock is one that any context may read. swmark_kernel.h documents the
 * exports.
 */
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/irqflags.h>
#include <linux/ktime.h>
#include <linux/minmax.h>

#include "graph.h"
#include "markers/engine.h"
#include "registry.h"
#include "stats.h"

#define CREATE_TRACE_POINTS
#include "events.h"

/* The clock can step back a little while another CPU adjusts it. */
static u64 ns_since(u64 start)
{
	return max_t(s64, ktime_get_mono_fast_ns() - start, 0);
}

int swmark_mark_start(struct swmark_graph *graph, u32 id, const u32 *roots,
		      u32 nr_roots, const u32 *stops, u32 nr_stops)
{
	const struct swm_marker *marker = swm_marker_find(id);
	int err;

	err = swm_graph_check_marker(graph, marker);
	if (err)
		return err;
	if (marker->state_bits > graph->state_bits)
		return -ENOBUFS;

	graph->stage = SWM_MARKING;
	graph->nr_roots = nr_roots;
	graph->nr_stops = nr_stops;
	graph->result = (struct swmark_result){ .marker = swm_marker_id(id) };
	trace_swmark_start(graph);
	graph->start_ns = ktime_get_mono_fast_ns();
	swm_start(&graph->work, marker, roots, nr_roots, stops, nr_stops);
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_mark_start);

static int finish(struct swmark_graph *graph, int err)
{
	graph->stage = err ? SWM_READY : SWM_MARKED;
	graph->result.marked = err ? 0 : graph->work.marked;
	graph->result.mark_ns = ns_since(graph->start_ns);
	swm_stats_mark(&graph->result, err);
	trace_swmark_end(graph, err);
	return err;
}

int swmark_mark_run(struct swmark_graph *graph, u32 max_steps)
{
	struct swm_work *w = &graph->work;
	unsigned long flags;
	u64 start, ns;
	u32 steps;

	if (graph->stage != SWM_MARKING)
		return -EINVAL;

	local_irq_save(flags);
	start = ktime_get_mono_fast_ns();
	steps = swm_slice(w, max_steps);
	ns = ns_since(start);
	local_irq_restore(flags);

	swm_count_slice(&graph->result, steps, ns);
	trace_swmark_slice(graph, steps, ns);
	if (w->phase == SWM_DONE)
		return finish(graph,
			      swm_outcome(w, graph->nr_roots, graph->nr_stops,
					  &graph->fault));
	return swm_wanted(w) ? SWMARK_FEED : SWMARK_MORE;
}
EXPORT_SYMBOL_GPL(swmark_mark_run);

int swmark_mark_feed(struct swmark_graph *graph, const u32 *nodes, u32 count)
{
	if (!count || count > swm_wanted(&graph->work))
		return -EINVAL;
	swm_feed(&graph->work, nodes, count);
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_mark_feed);

int swmark_mark_abandon(struct swmark_graph *graph, u32 max_steps)
{
	swm_abandon(&graph->work);
	return swmark_mark_run(graph, max_steps) > 0 ? SWMARK_MORE :
						       SWMARK_DONE;
}
EXPORT_SYMBOL_GPL(swmark_mark_abandon);

/* Ends the mark, if there is one, of a graph that nobody will read again. */
void swm_mark_drop(struct swmark_graph *graph)
{
	if (graph->stage == SWM_MARKING)
		finish(graph, -ECANCELED);
}

/* Makes it as if the latest mark had not been complete. */
void swm_mark_forget(struct swmark_graph *graph)
{
	if (graph->stage == SWM_MARKED)
		graph->stage = SWM_READY;
}

const struct swmark_result *swmark_mark_result(const struct swmark_graph *graph)
{
	return &graph->result;
}
EXPORT_SYMBOL_GPL(swmark_mark_result);

const u64 *swmark_marks(const struct swmark_graph *graph)
{
	return graph->stage == SWM_MARKED ? graph->work.marks : NULL;
}
EXPORT_SYMBOL_GPL(swmark_marks);
