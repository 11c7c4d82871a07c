// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A mark, slice by slice. Nothing here allocates or takes a lock, and only
 * swm_run_slices() sleeps. swmark_kernel.h documents the exports.
 */
#include "graph.h"
#include "markers/engine.h"
#include "registry.h"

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
	graph->start_ns = swm_now_ns();
	swm_start(&graph->work, marker, roots, nr_roots, stops, nr_stops);
	swm_note_start(graph->number, graph->result.marker, &graph->work);
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_mark_start);

static void count_slice(struct swmark_result *result, u32 steps, u64 ns)
{
	result->steps += steps;
	result->slices++;
	result->atomic_ns += ns;
	if (ns > result->longest_slice_ns)
		result->longest_slice_ns = ns;
}

int swmark_mark_run(struct swmark_graph *graph, u32 max_steps)
{
	struct swm_work *w = &graph->work;
	unsigned long flags;
	u64 start, ns;
	u32 steps;
	int err;

	if (graph->stage != SWM_MARKING)
		return -EINVAL;

	local_irq_save(flags);
	start = swm_now_ns();
	steps = swm_slice(w, max_steps);
	ns = swm_ns_since(start);
	local_irq_restore(flags);

	count_slice(&graph->result, steps, ns);
	swm_note_slice(graph->number, steps, ns);
	if (w->phase != SWM_DONE)
		return swm_wanted(w) ? SWMARK_FEED : SWMARK_MORE;
	err = swm_outcome(w, graph->nr_roots, graph->nr_stops, &graph->fault);
	swm_graph_end_mark(graph, err);
	return err;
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

/*
 * Takes a mark that has started to its end, and lets other tasks run between
 * the slices. *@max_steps may change meanwhile. @after must answer SWMARK_FEED.
 * If that fails or the task is killed, the mark is left where it stands.
 */
int swm_run_slices(struct swmark_graph *graph, const u32 *max_steps,
		   swm_slice_fn *after, void *context)
{
	const struct swmark_result *result = &graph->result;
	int progress, err;
	u64 ns;

	do {
		ns = result->atomic_ns;
		progress = swmark_mark_run(graph, READ_ONCE(*max_steps));
		if (progress < 0)
			return progress;
		ns = result->atomic_ns - ns;
		err = after(context, progress, result->slices - 1,
			    ns > ~0U ? ~0U : ns);
		if (err || progress == SWMARK_DONE)
			return err;
	} while (!swm_pause());
	return -EINTR;
}
