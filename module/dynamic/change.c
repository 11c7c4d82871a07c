// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What the owner does to a graph. Each change keeps the invariant of graph.h,
 * and checks all that it is given first. swmark_dynamic.h documents the exports.
 */
#include "graph.h"

static void no_ids(struct swm_ids *ids, u32 capacity)
{
	ids->capacity = capacity;
	ids->fresh = 0;
	ids->free = SWM_END;
	ids->used = 0;
}

/* Makes an empty graph. Its arrays are only set up as they come into use. */
void swm_dyn_empty(struct swmark_dyn *g, u32 nodes, u32 edges)
{
	/*@ ghost model_empty(); */
	no_ids(&g->node_ids, nodes);
	no_ids(&g->edge_ids, edges);
	g->nr_occupied = 0;
	g->phase = SWM_IDLE;
	g->black = 0;
	g->first_grey = SWM_END;
	g->nr_lanes = 0;
	g->search.phase = SWM_NO_SEARCH;
}

static u32 fresh_node(struct swmark_dyn *g)
{
	u32 node = g->node_ids.fresh++;

	if (node % 64 == 0) {
		struct swm_group *group = &g->groups[node / 64];

		group->used = 0;
		group->pinned = 0;
		group->colour = 0;
		group->grey = 0;
		g->is_occupied[node / 64] = false;
	}
	return node;
}

int swmark_dyn_add(struct swmark_dyn *g, u64 cookie)
{
	u32 node = g->node_ids.free;
	struct swm_group *group;

	if (node != SWM_END)
		g->node_ids.free = g->heads[node] & SWM_END;
	else if (g->node_ids.fresh < g->node_ids.capacity)
		node = fresh_node(g);
	else
		return -ENOSPC;
	/*@ ghost model_add(node); */
	g->node_ids.used++;
	g->cookies[node] = cookie;
	g->heads[node] = SWM_END;
	g->pins[node] = 1;

	if (!g->is_occupied[node / 64]) {
		g->is_occupied[node / 64] = true;
		g->occupied[g->nr_occupied++] = node / 64;
	}
	group = &g->groups[node / 64];
	group->used |= swm_bit(node);
	group->pinned |= swm_bit(node);
	/* It has no edges, so it can be black at once. */
	group->colour ^= swm_whites(g, node / 64) & swm_bit(node);
	return node;
}
EXPORT_SYMBOL_GPL(swmark_dyn_add);

int swmark_dyn_pin(struct swmark_dyn *g, u32 node)
{
	int err = swm_check_node(g, &node);

	if (err)
		return err;
	if (g->pins[node] == ~0U)
		return -EOVERFLOW;
	g->pins[node]++;
	g->groups[node / 64].pinned |= swm_bit(node);
	/* The pass over the roots may have gone by already. */
	/*@ ghost model_revive(node, true); */
	swm_shade(g, node);
	/*@ ghost model_pin(node, pin_count[node] + 1); */
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_dyn_pin);

int swmark_dyn_unpin(struct swmark_dyn *g, u32 node)
{
	int err = swm_check_node(g, &node);

	if (err)
		return err;
	if (!g->pins[node])
		return -ERANGE;
	/*@ ghost model_pin(node, pin_count[node] - 1); */
	if (!--g->pins[node])
		g->groups[node / 64].pinned &= ~swm_bit(node);
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_dyn_unpin);

int swmark_dyn_forget(struct swmark_dyn *g, u32 node)
{
	if (g->search.phase != SWM_NO_SEARCH)
		return -EBUSY;
	if (swm_check_node(g, &node) == -ENOENT)
		return -ENOENT;
	/*@ ghost model_forget(node); */
	g->heads[node] |= SWM_FORGOTTEN;
	g->groups[node / 64].pinned &= ~swm_bit(node);
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_dyn_forget);

int swmark_dyn_remove(struct swmark_dyn *g, u32 node)
{
	if (g->search.phase != SWM_NO_SEARCH)
		return -EBUSY;
	if (swm_check_node(g, &node) == -ENOENT)
		return -ENOENT;
	if (swm_is_edge(g->heads[node]))
		return -ENOTEMPTY;
	g->groups[node / 64].pinned &= ~swm_bit(node);
	swm_free_node(g, node);
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_dyn_remove);

int swmark_dyn_link(struct swmark_dyn *g, u32 from, u32 to)
{
	u32 id = g->edge_ids.free, next;
	int err;

	if (g->search.phase != SWM_NO_SEARCH)
		return -EBUSY;
	err = swm_check_node(g, &from);
	if (!err)
		err = swm_check_node(g, &to);
	if (err)
		return err;
	if (id != SWM_END)
		g->edge_ids.free = g->edges[id].next;
	else if (g->edge_ids.fresh < g->edge_ids.capacity)
		id = g->edge_ids.fresh++;
	else
		return -ENOSPC;
	g->edge_ids.used++;

	next = g->heads[from];
	g->edges[id].to = to;
	g->edges[id].next = next;
	g->edges[id].prev = from | SWM_FIRST;
	if (swm_is_edge(next))
		g->edges[next].prev = id;
	g->heads[from] = id;

	/*
	 * This is the write barrier. The new edge lies before any lane, so the
	 * collector sees it only if it has yet to come to @from.
	 */
	/*@ ghost model_revive(to, !suspect[from]); */
	if (!swm_is_white(g, from))
		swm_shade(g, to);
	/*@ ghost model_link(id, from, to); */
	return id;
}
EXPORT_SYMBOL_GPL(swmark_dyn_link);

static __always_inline int check_edge(const struct swmark_dyn *g, u32 *id)
{
	if (*id >= g->edge_ids.fresh)
		return -ENOENT;
	*id = array_index_nospec(*id, g->edge_ids.fresh);
	return g->edges[*id].prev == SWM_FREE ? -ENOENT : 0;
}

int swmark_dyn_unlink(struct swmark_dyn *g, u32 edge)
{
	u32 i;

	if (g->search.phase != SWM_NO_SEARCH)
		return -EBUSY;
	if (check_edge(g, &edge))
		return -ENOENT;
	/* No two lanes are in one list, so at most one stands on this edge. */
	/*@ UNLINK_LOOP */
	for (i = 0; i < g->nr_lanes; i++) {
		if (g->lanes[i] != edge)
			continue;
		g->lanes[i] = g->edges[edge].next;
		if (!swm_is_edge(g->lanes[i]))
			g->lanes[i] = g->lanes[--g->nr_lanes];
		/*@ ghost lane_number[g->lanes[i]] = i; */
		break;
	}
	swm_remove_edge(g, edge);
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_dyn_unlink);

int swmark_dyn_next_edge(const struct swmark_dyn *g, u32 node, u32 after,
			 struct swmark_node *next)
{
	u32 edge, to;
	int err;

	if (g->search.phase != SWM_NO_SEARCH)
		return -EBUSY;
	err = swm_check_node(g, &node);
	if (!err && after != SWMARK_NIL)
		err = check_edge(g, &after);
	if (err)
		return err;
	edge = after == SWMARK_NIL ? g->heads[node] : g->edges[after].next;
	if (!swm_is_edge(edge))
		return 0;

	to = g->edges[edge].to;
	err = swm_check_node(g, &to);
	next->cookie = err ? 0 : g->cookies[to];
	next->node = err ? SWMARK_NIL : to;
	next->edge = edge;
	return 1;
}
EXPORT_SYMBOL_GPL(swmark_dyn_next_edge);
