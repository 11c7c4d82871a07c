// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A breadth-first search: the markers find what is alive, but no short way there. */
#include <stdlib.h>

#include "base/memory.h"
#include "question/why.h"

enum { CLOSED = 1, GOAL = 2 };

struct search {
	uint8_t *flags;
	uint32_t *parents;
	struct node_list queue;
};

static void reach(struct search *s, uint32_t node, uint32_t parent)
{
	if (s->flags[node] & CLOSED)
		return;
	s->flags[node] |= CLOSED;
	s->parents[node] = parent;
	node_list_add(&s->queue, node);
}

static uint32_t nearest_goal(struct search *s, const struct question *q)
{
	const struct graph *g = &q->graph;
	uint32_t node, slot;
	size_t i;

	for (i = 0; i < q->stops.count; i++)
		s->flags[q->stops.at[i]] |= CLOSED;
	for (i = 0; i < q->goals.count; i++)
		s->flags[q->goals.at[i]] |= GOAL;
	for (i = 0; i < q->roots.count; i++)
		reach(s, q->roots.at[i], NO_NODE);
	for (i = 0; i < s->queue.count; i++) {
		node = s->queue.at[i];
		if (s->flags[node] & GOAL)
			return node;
		for (slot = g->offsets[node]; slot < g->offsets[node + 1];
		     slot++)
			reach(s, g->slots[slot], node);
	}
	return NO_NODE;
}

struct node_list shortest_path(const struct question *q)
{
	struct search s = {
		.flags = xcalloc(q->graph.nodes, sizeof(*s.flags)),
		.parents = xcalloc(q->graph.nodes, sizeof(*s.parents)),
	};
	uint32_t goal = nearest_goal(&s, q), node;
	struct node_list path = s.queue;
	size_t i;

	/* The queue has held each node of the path, so it has room for them. */
	path.count = 0;
	for (node = goal; node != NO_NODE; node = s.parents[node])
		path.count++;
	for (node = goal, i = path.count; i--; node = s.parents[node])
		path.at[i] = node;
	free(s.flags);
	free(s.parents);
	return path;
}
