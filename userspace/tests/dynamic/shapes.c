// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Graphs and owners that are hard on a collector, each of about @size nodes. */
#include <errno.h>

#include "dynamic/graph.h"
#include "model.h"

static struct model *m;

/* Adds nodes, of which only node 0 stays pinned. */
static void add_nodes(u32 count)
{
	for (u32 n = 0; n < count; n++) {
		expect(model_add(m, n) == (int)n);
		if (n)
			model_unpin(m, n);
	}
}

static void add_chain(u32 nodes)
{
	add_nodes(nodes);
	for (u32 n = 1; n < nodes; n++)
		model_link(m, n - 1, n);
}

/* Finishes a collection in single steps, and returns how many it has taken. */
static u64 collect(void)
{
	u64 before = m->graph->steps;

	while (model_collect(m, 1, 1) == SWMARK_MORE)
		continue;
	return m->graph->steps - before;
}

static u64 search(u32 from, u32 to)
{
	u64 steps = 1;

	expect(!model_search_start(m, from, to));
	while (model_search_run(m, 1, 1) == SWMARK_MORE)
		steps++;
	return steps;
}

static u32 live_nodes(void)
{
	return swmark_dyn_usage(m->graph).nodes;
}

static void a_deep_chain(u32 size)
{
	add_chain(size);
	collect();
	expect(live_nodes() == size);
	expect(search(0, size - 1) <= 2 * size);
	expect(search(1, 0) <= 3 * size);
	expect(search(size / 2, size / 2 + 15) <= 32);
	model_unlink(m, 0);
	collect();
	expect(live_nodes() == 1);
}

/* However the slices fall, each node and each edge costs one step. */
static void a_chain_in_long_slices(u32 size)
{
	add_chain(size);
	while (model_collect(m, 101, 1) == SWMARK_MORE)
		continue;
	expect(m->graph->steps == 2 * ((size + 63) / 64) + 2 * size - 1);
}

/* The depth tells a request where each piece of a path belongs. */
static void a_search_abandoned_far_down(u32 size)
{
	u32 slices = 0;

	add_chain(size);
	model_search_start(m, 0, size - 1);
	model_search_run(m, size, 1);
	expect(m->last == size - 1 && m->graph->search.depth == size - 1);
	while (model_search_abandon(m, 10) == SWMARK_MORE)
		expect(++slices <= size / 10);
}

static void a_wide_node(u32 size)
{
	add_nodes(size);
	for (u32 n = 1; n < size; n++)
		model_link(m, 0, n);
	collect();
	expect(live_nodes() == size);
	expect(search(0, 1) <= size + 2);
	/* The newest edge comes first, and the search never sees the others. */
	expect(search(0, size - 1) <= 4);
	model_unpin(m, 0);
	collect();
	expect(!live_nodes() && !swmark_dyn_usage(m->graph).edges);
}

/* Twenty wide nodes are more than there are lanes. */
static void edges_removed_under_the_lanes(u32 size)
{
	u32 removed = 0;

	add_nodes(size);
	for (u32 n = 1; n < size; n++)
		model_link(m, n <= 20 ? 0 : 1 + n % 20, n);
	while (model_collect(m, 23, 8) == SWMARK_MORE) {
		const struct swmark_dyn *g = m->graph;
		u32 edge = g->nr_lanes ? g->lanes[random_below(g->nr_lanes)] :
					 0;

		if (m->edges[edge].from)
			removed += !model_unlink(m, edge);
	}
	collect();
	expect(removed > size / 50 && live_nodes() == size - removed);
}

/* Its one edge always moves from the end of the chain to the beginning. */
static void a_node_kept_by_a_moving_edge(u32 size)
{
	u32 last = size - 1, edge = last - 1;

	add_chain(size);
	for (u32 turn = 0; model_collect(m, 1 + size / 100, 1); turn++) {
		u32 from = turn % 2 ? 0 : last - 1;
		int moved = model_link(m, from, last);

		expect(moved >= 0 && !model_unlink(m, edge));
		edge = moved;
	}
	expect(live_nodes() == size);
}

/* It makes ten changes for each step, and the collection must still end. */
static void an_owner_that_outruns_the_collector(u32 size)
{
	u32 steps = 0;
	int node, edge;

	add_chain(size / 2);
	model_unlink(m, size / 4);
	while (model_collect(m, 1, 1) == SWMARK_MORE) {
		for (int i = 0; i < 2; i++) {
			node = model_add(m, 0);
			edge = model_link(m, 0, node);
			expect(!model_unpin(m, node) && !model_unlink(m, edge));
			expect(!model_remove(m, node));
		}
		expect(++steps <= size + size / 32 + 8);
	}
	expect(live_nodes() == size / 4 + 1);
}

/* What a collection costs follows the nodes in use, wherever their ids lie. */
static void a_graph_that_was_once_full(u32 size)
{
	add_nodes(size);
	model_link(m, 0, size - 1);
	collect();
	expect(collect() == 2 + 3 + 2);
}

/* Returns whether a half-live graph takes ten times its size in new garbage. */
static bool keeps_up(u32 size, u32 steps)
{
	for (u32 i = 0; i < 10 * size; i++) {
		int node = model_add(m, 0);

		if (node < 0)
			return false;
		model_unpin(m, node);
		model_collect(m, steps, steps);
	}
	return true;
}

/* docs/dynamic.md promises this for ten steps. */
static void an_owner_that_pays_as_it_goes(u32 size)
{
	add_chain(size / 2);
	expect(keeps_up(size, 10));
	expect(!keeps_up(size, 3));
}

static void a_node_with_all_the_pins(u32 size)
{
	add_nodes(1);
	m->graph->pins[0] = UINT32_MAX - 1;
	allow_steps(2);
	expect(!swmark_dyn_pin(m->graph, 0));
	expect(swmark_dyn_pin(m->graph, 0) == -EOVERFLOW);
	collect();
	expect(live_nodes() == 1);
}

u64 try_shapes(u32 size)
{
	/* Some stay small, since the model searches anew after their changes. */
	static const struct {
		void (*try)(u32 size);
		u32 most_nodes;
	} shapes[] = {
		{ a_deep_chain, UINT32_MAX },
		{ a_chain_in_long_slices, UINT32_MAX },
		{ a_search_abandoned_far_down, UINT32_MAX },
		{ a_wide_node, UINT32_MAX },
		{ edges_removed_under_the_lanes, 2000 },
		{ a_node_kept_by_a_moving_edge, UINT32_MAX },
		{ an_owner_that_outruns_the_collector, 2000 },
		{ an_owner_that_pays_as_it_goes, 500 },
		{ a_graph_that_was_once_full, UINT32_MAX },
		{ a_node_with_all_the_pins, 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++) {
		u32 nodes = smaller(size, shapes[i].most_nodes);

		m = model_new(nodes, nodes);
		shapes[i].try(nodes);
		model_free(m);
	}
	return ARRAY_SIZE(shapes);
}
