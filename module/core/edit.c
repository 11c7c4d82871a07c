// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Reading and changing a graph between its marks. swmark_kernel.h documents the
 * exports.
 */
#include "graph.h"

int swmark_graph_update(struct swmark_graph *graph,
			const struct swmark_edit *edits, u32 nr_edits)
{
	int err;

	might_sleep();
	if (graph->stage == SWM_SWEEPING)
		return -EBUSY;
	err = swm_graph_check_at_rest(graph);
	if (err || !nr_edits)
		return err;
	err = swm_rows_update(&graph->work, edits, nr_edits, &graph->fault);
	if (!err)
		swm_graph_forget_marks(graph);
	return err;
}
EXPORT_SYMBOL_GPL(swmark_graph_update);

int swmark_node_degree(const struct swmark_graph *graph, u32 node)
{
	return swm_graph_check_at_rest(graph) ?:
		       swm_rows_degree(&graph->work, node);
}
EXPORT_SYMBOL_GPL(swmark_node_degree);

static int find_slot(const struct swmark_graph *graph, u32 node, u32 index)
{
	return swm_graph_check_at_rest(graph) ?:
		       swm_rows_find(&graph->work, node, index);
}

int swmark_slot_get(const struct swmark_graph *graph, u32 node, u32 index,
		    u32 *target)
{
	int slot = find_slot(graph, node, index);

	if (slot < 0)
		return slot;
	*target = swm_rows_get(&graph->work, slot);
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_slot_get);

/* Has a sweep that is under way yet to free this node? */
static bool condemned(const struct swmark_graph *graph, u32 node)
{
	const struct swm_work *w = &graph->work;

	return graph->stage == SWM_SWEEPING && node >= graph->sweep.node &&
	       node < w->nodes &&
	       !swm_test_bit(w->marks, array_index_nospec(node, w->nodes));
}

int swmark_slot_set(struct swmark_graph *graph, u32 node, u32 index, u32 target)
{
	int slot = find_slot(graph, node, index);
	int err;

	if (slot < 0)
		return slot;
	if (condemned(graph, node) || condemned(graph, target))
		return -ESTALE;
	err = swm_rows_set(&graph->work, slot, target);
	if (!err)
		swm_graph_forget_marks(graph);
	return err;
}
EXPORT_SYMBOL_GPL(swmark_slot_set);

int swmark_sweep_run(struct swmark_graph *graph, u32 max_steps, u32 *freed,
		     u32 room, u32 *nr_freed)
{
	*nr_freed = 0;
	if (freed && !room)
		return -EINVAL;
	if (graph->stage == SWM_MARKED) {
		graph->stage = SWM_SWEEPING;
		graph->sweep = (struct swm_sweep){};
	}
	if (graph->stage != SWM_SWEEPING)
		return -ESTALE;

	*nr_freed = swm_rows_sweep(&graph->work, &graph->sweep, max_steps,
				   freed, freed ? room : max_steps);
	if (graph->sweep.node < graph->work.nodes)
		return SWMARK_MORE;
	graph->stage = SWM_READY;
	return SWMARK_DONE;
}
EXPORT_SYMBOL_GPL(swmark_sweep_run);

int swmark_graph_sweep(struct swmark_graph *graph)
{
	u32 nr_freed;
	int ret;

	might_sleep();
	if (graph->stage != SWM_MARKED)
		return -ESTALE;
	do {
		ret = swmark_sweep_run(graph, SWM_PAUSE_WORDS, NULL, 0,
				       &nr_freed);
		swm_pause();
	} while (ret == SWMARK_MORE);
	return ret;
}
EXPORT_SYMBOL_GPL(swmark_graph_sweep);
