// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A graph from its creation to its end. swmark_kernel.h documents the exports. */
#include "graph.h"
#include "memory.h"
#include "registry.h"

_Static_assert(sizeof(struct swmark_graph) <= SWM_HEAD_BYTES, "head too large");

size_t swmark_graph_bytes(u32 nodes, u32 edges)
{
	return swm_memory_size(nodes, edges, swm_graph_bytes(nodes, edges));
}
EXPORT_SYMBOL_GPL(swmark_graph_bytes);

struct swmark_graph *swmark_graph_init(void *memory, size_t bytes, u32 nodes,
				       u32 edges)
{
	int err = swm_memory_check(memory, bytes,
				   swmark_graph_bytes(nodes, edges));
	struct swmark_graph *graph = memory;

	if (err)
		return ERR_PTR(err);
	memset(graph, 0, sizeof(*graph));
	swm_block_init(&graph->work, graph, nodes, edges);
	graph->stage = SWM_BUILDING;
	graph->number = swm_note_create();
	return graph;
}
EXPORT_SYMBOL_GPL(swmark_graph_init);

struct swmark_graph *swmark_graph_create(u32 nodes, u32 edges,
					 struct swmark_fault *fault)
{
	u64 bytes = swm_graph_bytes(nodes, edges);
	struct swmark_graph *graph =
		swm_memory_take(nodes, edges, bytes, fault);

	if (IS_ERR(graph))
		return graph;
	swmark_graph_init(graph, bytes, nodes, edges);
	graph->pool_bytes = bytes;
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

/* Are the rows committed, and none of their slots reversed? */
int swm_graph_check_at_rest(const struct swmark_graph *graph)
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
	int err = swm_graph_check_at_rest(graph);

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

/* Gives back what a marker has borrowed, if anything. No mark is under way. */
void swm_graph_drop_state(struct swmark_graph *graph)
{
	struct swm_work *w = &graph->work;

	if (graph->state_bits)
		swm_pool_give(w->counters,
			      swm_state_bytes(w->nodes, graph->state_bits));
	swm_block_lend(w, NULL);
	graph->state_bits = 0;
}

int swmark_graph_reserve(struct swmark_graph *graph, u32 id)
{
	const struct swm_marker *marker = swm_marker_find(id);
	struct swm_work *w = &graph->work;
	void *state;
	u64 bytes;
	int err;

	might_sleep();
	err = swm_graph_check_marker(graph, marker);
	if (err || marker->state_bits == graph->state_bits)
		return err;
	swm_graph_drop_state(graph);
	if (!marker->state_bits)
		return 0;

	bytes = swm_state_bytes(w->nodes, marker->state_bits);
	state = swm_pool_take(bytes, &graph->fault);
	if (!state)
		return -ENOSPC;
	swm_fault_in(state, bytes);
	swm_block_lend(w, state);
	graph->state_bits = marker->state_bits;
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_graph_reserve);

const struct swmark_fault *swmark_graph_fault(const struct swmark_graph *graph)
{
	return &graph->fault;
}
EXPORT_SYMBOL_GPL(swmark_graph_fault);

void swm_graph_end_mark(struct swmark_graph *graph, int err)
{
	graph->stage = err ? SWM_READY : SWM_MARKED;
	graph->result.marked = err ? 0 : graph->work.marked;
	graph->result.mark_ns = swm_ns_since(graph->start_ns);
	swm_note_end(graph->number, &graph->result, err);
}

void swmark_graph_destroy(struct swmark_graph *graph)
{
	if (IS_ERR_OR_NULL(graph))
		return;
	/* Nobody will read it again, so there is no need to unwind. */
	if (graph->stage == SWM_MARKING)
		swm_graph_end_mark(graph, -ECANCELED);
	swm_graph_drop_state(graph);
	if (graph->pool_bytes)
		swm_pool_give(graph, graph->pool_bytes);
	swm_note_destroy();
}
EXPORT_SYMBOL_GPL(swmark_graph_destroy);
