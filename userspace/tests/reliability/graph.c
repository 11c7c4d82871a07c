// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Graphs in the public form, and the plain answers to questions about them. */
#include <stdlib.h>
#include <string.h>

#include "trial.h"

struct graph graph_new(uint32_t nodes, uint32_t edges)
{
	return (struct graph){
		.nodes = nodes,
		.edges = edges,
		.offsets = zeroed(nodes + 1, sizeof(uint32_t)),
		.slots = zeroed(edges, sizeof(uint32_t)),
	};
}

struct graph graph_copy(const struct graph *g)
{
	struct graph copy = graph_new(g->nodes, g->edges);

	memcpy(copy.offsets, g->offsets, (g->nodes + 1) * sizeof(uint32_t));
	memcpy(copy.slots, g->slots, g->edges * sizeof(uint32_t));
	return copy;
}

/*
 * A deep graph that every marker takes: node n leads to n + stride and to
 * n + 2 * stride, so node 0 reaches the multiples of @stride.
 */
struct graph graph_ladder(uint32_t nodes, uint32_t stride)
{
	struct graph g = graph_new(nodes, 2 * nodes);
	uint32_t i, target;

	for (i = 0; i <= nodes; i++)
		g.offsets[i] = 2 * i;
	for (i = 0; i < g.edges; i++) {
		target = i / 2 + (i % 2 + 1) * stride;
		g.slots[i] = target < nodes ? target : SWMARK_NIL;
	}
	return g;
}

struct query from_node_zero(uint32_t marker)
{
	static const uint32_t zero;

	return (struct query){ .marker = marker,
			       .nr_roots = 1,
			       .roots = &zero };
}

/* The edits that turn any graph with the same offsets into @g. */
struct swmark_edit *graph_as_edits(const struct graph *g)
{
	struct swmark_edit *edits = zeroed(g->edges, sizeof(*edits));
	uint32_t i;

	for (i = 0; i < g->edges; i++)
		edits[i] = (struct swmark_edit){ i, g->slots[i] };
	return edits;
}

void graph_free(struct graph *g)
{
	free(g->offsets);
	free(g->slots);
	*g = (struct graph){};
}

bool graph_equal(const struct graph *a, const struct graph *b)
{
	return a->nodes == b->nodes && a->edges == b->edges &&
	       !memcmp(a->offsets, b->offsets,
		       (a->nodes + 1) * sizeof(uint32_t)) &&
	       !memcmp(a->slots, b->slots, a->edges * sizeof(uint32_t));
}

static void flip(uint64_t *bitmap, uint32_t node)
{
	bitmap[node / 64] ^= UINT64_C(1) << node % 64;
}

static void set_stops(uint64_t *bitmap, const struct query *q, bool value)
{
	uint32_t i;

	for (i = 0; i < q->nr_stops; i++)
		if (is_set(bitmap, q->stops[i]) != value)
			flip(bitmap, q->stops[i]);
}

static uint32_t enqueue(uint32_t *queue, uint32_t tail, uint64_t *seen,
			const uint32_t *nodes, uint32_t count)
{
	uint32_t i;

	for (i = 0; i < count; i++) {
		if (nodes[i] == SWMARK_NIL || is_set(seen, nodes[i]))
			continue;
		flip(seen, nodes[i]);
		queue[tail++] = nodes[i];
	}
	return tail;
}

static uint32_t degree(const struct graph *g, uint32_t node)
{
	return g->offsets[node + 1] - g->offsets[node];
}

/* Breadth-first search. The caller frees the bitmap; @count may be NULL. */
uint64_t *graph_reach(const struct graph *g, const struct query *q,
		      uint32_t *count)
{
	uint32_t *queue = zeroed(g->nodes, sizeof(*queue));
	uint64_t *seen = zeroed(bitmap_bytes(g), 1);
	uint32_t head, tail;

	set_stops(seen, q, true);
	tail = enqueue(queue, 0, seen, q->roots, q->nr_roots);
	for (head = 0; head < tail; head++)
		tail = enqueue(queue, tail, seen,
			       g->slots + g->offsets[queue[head]],
			       degree(g, queue[head]));
	set_stops(seen, q, false);
	free(queue);
	if (count)
		*count = tail;
	return seen;
}

static bool reaches(const struct graph *g, const struct query *q, uint32_t node)
{
	uint64_t *seen = graph_reach(g, q, NULL);
	bool found = is_set(seen, node);

	free(seen);
	return found;
}

/* Do the roots lead to @node, and does that lead back to itself? */
bool graph_on_cycle(const struct graph *g, const struct query *q, uint32_t node)
{
	struct query onward = *q;

	if (node >= g->nodes)
		return false;
	onward.roots = g->slots + g->offsets[node];
	onward.nr_roots = degree(g, node);
	return reaches(g, q, node) && reaches(g, &onward, node);
}

/* Peels off reached nodes that nothing points at. Only a cycle resists that. */
bool graph_has_cycle(const struct graph *g, const struct query *q)
{
	uint32_t *parents = zeroed(g->nodes, sizeof(*parents));
	uint32_t *queue = zeroed(g->nodes, sizeof(*queue));
	uint32_t count, head, tail = 0, n, i;
	uint64_t *seen = graph_reach(g, q, &count);

	for (n = 0; n < g->nodes; n++)
		for (i = g->offsets[n]; i < g->offsets[n + 1]; i++)
			if (is_set(seen, n) && g->slots[i] != SWMARK_NIL)
				parents[g->slots[i]]++;
	for (n = 0; n < g->nodes; n++)
		if (is_set(seen, n) && !parents[n])
			queue[tail++] = n;
	for (head = 0; head < tail; head++) {
		for (i = 0; i < degree(g, queue[head]); i++) {
			n = g->slots[g->offsets[queue[head]] + i];
			if (n != SWMARK_NIL && is_set(seen, n) && !--parents[n])
				queue[tail++] = n;
		}
	}
	free(parents);
	free(queue);
	free(seen);
	return tail < count;
}

/* Clears the unmarked nodes, lists them unless @freed is NULL, and counts them. */
uint32_t graph_sweep(struct graph *g, const uint64_t *marks, uint32_t *freed)
{
	uint32_t count = 0, n, i;

	for (n = 0; n < g->nodes; n++) {
		if (is_set(marks, n))
			continue;
		for (i = g->offsets[n]; i < g->offsets[n + 1]; i++)
			g->slots[i] = SWMARK_NIL;
		if (freed)
			freed[count] = n;
		count++;
	}
	return count;
}

uint64_t pool_round(uint64_t bytes)
{
	return (bytes + 63) / 64 * 64;
}

/* A work area, a mark for each node and for nil, the offsets and the slots. */
uint64_t graph_pool_bytes(uint32_t nodes, uint32_t edges)
{
	return pool_round(4096 + 8 * SWMARK_BITMAP_WORDS(nodes + UINT64_C(1)) +
			  4 * (nodes + UINT64_C(1) + edges));
}

/* No marker takes more steps than this. */
uint64_t linear_steps(const struct graph *g, const struct query *q)
{
	return 4 *
	       (UINT64_C(16) + g->nodes + g->edges + q->nr_roots + q->nr_stops);
}
