// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A graph's life outside its marks. swmark_kernel.h documents the exports. */
#include <linux/err.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "graph.h"
#include "pool.h"
#include "registry.h"
#include "stats.h"

static_assert(sizeof(struct swmark_graph) <= SWM_HEAD_BYTES);

struct swmark_graph *swmark_graph_create(u32 nodes, u32 edges,
					 struct swmark_fault *fault)
{
	struct swmark_fault unwanted;
	struct swmark_graph *graph;

	if (nodes > SWM_MAX_NODES || edges > SWM_MAX_EDGES)
		return ERR_PTR(-EFBIG);
	graph = swm_pool_take(swm_graph_bytes(nodes, edges),
			      fault ?: &unwanted);
	if (!graph)
		return ERR_PTR(-ENOSPC);

	memset(graph, 0, sizeof(*graph));
	swm_rows_init(&graph->work, graph, nodes, edges);
	graph->stage = SWM_BUILDING;
	graph->number = swm_stats_new_graph();
	return graph;
}
EXPORT_SYMBOL_GPL(swmark_graph_create);

u32 *swmark_graph_offsets(struct swmark_graph *graph)
{
	return graph->stage == SWM_BUILDING ? graph->work.offsets : NULL;
}
EXPORT_SYMBOL_GPL(swmark_graph_offsets);

u32 *swmark_graph_slots(struct swmark_graph *graph)
{
	return graph->stage == SWM_BUILDING ? graph->work.slots : NULL;
}
EXPORT_SYMBOL_GPL(swmark_graph_slots);

int swmark_graph_commit(struct swmark_graph *graph)
{
	int err;

	might_sleep();
	if (graph->stage != SWM_BUILDING)
		return -EINVAL;
	err = swm_rows_seal(&graph->work, &graph->wide, &graph->fault);
	graph->stage = err ? SWM_REFUSED : SWM_READY;
	return err;
}
EXPORT_SYMBOL_GPL(swmark_graph_commit);

static int check_at_rest(const struct swmark_graph *graph)
{
	if (graph->stage == SWM_MARKING)
		return -EBUSY;
	if (graph->stage == SWM_BUILDING || graph->stage == SWM_REFUSED)
		return -EINVAL;
	return 0;
}

/* May @marker, which is NULL if unknown, start on @graph, given its state? */
int swm_graph_check_marker(struct swmark_graph *graph,
			   const struct swm_marker *marker)
{
	int err = check_at_rest(graph);

	if (err)
		return err;
	if (!marker)
		return -EOPNOTSUPP;
	if (marker->binary && graph->wide.kind) {
		graph->fault = graph->wide;
		return -EMLINK;
	}
	return 0;
}

static void give_state_back(struct swmark_graph *graph)
{
	struct swm_work *w = &graph->work;

	if (graph->state_bits)
		swm_pool_give(w->counters,
			      swm_state_bytes(w->nodes, graph->state_bits));
	swm_rows_lend(w, NULL);
	graph->state_bits = 0;
}

int swmark_graph_reserve(struct swmark_graph *graph, u32 id)
{
	const struct swm_marker *marker = swm_marker_find(id);
	struct swm_work *w = &graph->work;
	void *state;
	int err;

	might_sleep();
	err = swm_graph_check_marker(graph, marker);
	if (err || marker->state_bits == graph->state_bits)
		return err;
	give_state_back(graph);
	if (!marker->state_bits)
		return 0;

	state = swm_pool_take(swm_state_bytes(w->nodes, marker->state_bits),
			      &graph->fault);
	if (!state)
		return -ENOSPC;
	swm_rows_lend(w, state);
	graph->state_bits = marker->state_bits;
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_graph_reserve);

int swmark_graph_update(struct swmark_graph *graph,
			const struct swmark_edit *edits, u32 nr_edits)
{
	int err;

	might_sleep();
	err = check_at_rest(graph);
	if (err || !nr_edits)
		return err;
	err = swm_rows_update(&graph->work, edits, nr_edits, &graph->fault);
	if (!err)
		graph->stage = SWM_READY;
	return err;
}
EXPORT_SYMBOL_GPL(swmark_graph_update);

int swmark_graph_sweep(struct swmark_graph *graph)
{
	might_sleep();
	if (graph->stage != SWM_MARKED)
		return -ESTALE;
	swm_rows_sweep(&graph->work);
	graph->stage = SWM_READY;
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_graph_sweep);

const struct swmark_fault *swmark_graph_fault(const struct swmark_graph *graph)
{
	return &graph->fault;
}
EXPORT_SYMBOL_GPL(swmark_graph_fault);

void swmark_graph_destroy(struct swmark_graph *graph)
{
	if (!graph)
		return;
	swm_mark_drop(graph);
	give_state_back(graph);
	swm_pool_give(graph,
		      swm_graph_bytes(graph->work.nodes, graph->work.edges));
	swm_stats_end_graph();
}
EXPORT_SYMBOL_GPL(swmark_graph_destroy);
