// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A dynamic graph's memory, and the accounts of its collections. The memory is
 * one block: the head, and then the arrays, with the widest elements first.
 * swmark_dynamic.h documents the exports.
 */
#include "dynamic/graph.h"
#include "memory.h"

/* A whole number of cache lines, so that no group lies across two. */
#define HEAD_BYTES 512

_Static_assert(sizeof(struct swmark_dyn) <= HEAD_BYTES, "head too large");

static u32 groups_for(u32 nodes)
{
	return (nodes + 63) / 64;
}

static u64 block_bytes(u32 nodes, u32 edges)
{
	u64 group = sizeof(struct swm_group) + 2 * sizeof(u32) + sizeof(bool);
	u64 node = sizeof(u64) + 2 * sizeof(u32);
	u64 edge = sizeof(struct swm_edge);

	return HEAD_BYTES + groups_for(nodes) * group + nodes * node +
	       edges * edge;
}

size_t swmark_dyn_bytes(u32 nodes, u32 edges)
{
	return swm_memory_size(nodes, edges, block_bytes(nodes, edges));
}
EXPORT_SYMBOL_GPL(swmark_dyn_bytes);

struct swmark_dyn *swmark_dyn_init(void *memory, size_t bytes, u32 nodes,
				   u32 edges)
{
	int err =
		swm_memory_check(memory, bytes, swmark_dyn_bytes(nodes, edges));
	struct swmark_dyn *g = memory;

	if (err)
		return ERR_PTR(err);
	memset(g, 0, sizeof(*g));
	g->groups = memory + HEAD_BYTES;
	g->cookies = (u64 *)(g->groups + groups_for(nodes));
	g->edges = (struct swm_edge *)(g->cookies + nodes);
	g->heads = (u32 *)(g->edges + edges);
	g->pins = g->heads + nodes;
	g->occupied = g->pins + nodes;
	g->next_grey = g->occupied + groups_for(nodes);
	g->is_occupied = (bool *)(g->next_grey + groups_for(nodes));
	swm_dyn_empty(g, nodes, edges);
	g->number = swm_note_create();
	return g;
}
EXPORT_SYMBOL_GPL(swmark_dyn_init);

struct swmark_dyn *swmark_dyn_create(u32 nodes, u32 edges,
				     struct swmark_fault *fault)
{
	u64 bytes = block_bytes(nodes, edges);
	struct swmark_dyn *g = swm_memory_take(nodes, edges, bytes, fault);

	if (IS_ERR(g))
		return g;
	swmark_dyn_init(g, bytes, nodes, edges);
	g->pool_bytes = bytes;
	return g;
}
EXPORT_SYMBOL_GPL(swmark_dyn_create);

void swmark_dyn_destroy(struct swmark_dyn *g)
{
	if (IS_ERR_OR_NULL(g))
		return;
	if (g->pool_bytes)
		swm_pool_give(g, g->pool_bytes);
	swm_note_destroy();
}
EXPORT_SYMBOL_GPL(swmark_dyn_destroy);

struct swmark_usage swmark_dyn_usage(const struct swmark_dyn *g)
{
	return (struct swmark_usage){ g->node_ids.used, g->edge_ids.used };
}
EXPORT_SYMBOL_GPL(swmark_dyn_usage);

int swmark_dyn_collect(struct swmark_dyn *g, u32 max_steps,
		       struct swmark_node *dead, u32 room, u32 *nr_dead)
{
	u32 steps;

	*nr_dead = 0;
	if (!room)
		return -EINVAL;
	if (g->search.phase != SWM_NO_SEARCH)
		return -EBUSY;
	if (g->phase == SWM_IDLE) {
		swm_collect_start(g);
		g->first_step = g->steps;
		g->nr_dead = 0;
		swm_note_collect_start(g->number, swmark_dyn_usage(g));
	}

	steps = swm_collect_run(g, max_steps, dead, room, nr_dead);
	g->steps += steps;
	g->nr_dead += *nr_dead;
	swm_note_collect_slice(g->number, steps, *nr_dead);
	if (g->phase != SWM_IDLE)
		return SWMARK_MORE;
	g->collections++;
	swm_note_collect_end(g->number, g->steps - g->first_step, g->nr_dead);
	return SWMARK_DONE;
}
EXPORT_SYMBOL_GPL(swmark_dyn_collect);
