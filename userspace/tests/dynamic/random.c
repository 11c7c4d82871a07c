// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Seeded calls that keep a graph at its capacity, with bad ids among them. */
#include <stdlib.h>
#include <string.h>

#include "dynamic/graph.h"
#include "model.h"

static struct model *m;

/* What is left of the bound on the steps of the collection under way. */
static long long steps_left;

static u32 any_id(u32 capacity)
{
	static const u32 invented[] = { SWM_END, SWM_FIRST, SWM_FREE,
					SWMARK_NIL };

	if (random_below(64))
		return random_below(capacity);
	return random_below(2) ? capacity + random_below(2) :
				 invented[random_below(4)];
}

/* Mostly a node that is alive, since otherwise few would stay so. */
static u32 any_node(void)
{
	u32 node = any_id(m->nr_nodes);

	for (int i = 0; i < 3 && node < m->nr_nodes && !m->nodes[node].reached;
	     i++)
		node = any_id(m->nr_nodes);
	return node;
}

static u32 any_steps(void)
{
	return random_below(1 << random_below(8));
}

/*
 * Each pass visits each group, and each node and edge is traced or freed. An edge
 * that was left pointing to a removed node costs a step more.
 */
static long long steps_of_a_collection(void)
{
	struct swmark_usage usage = swmark_dyn_usage(m->graph);
	long long steps =
		2LL * m->graph->nr_occupied + usage.nodes + usage.edges;

	for (u32 e = 0; e < m->nr_edges; e++)
		steps += m->edges[e].valid && !m->nodes[m->edges[e].to].live;
	return steps;
}

static void collect(void)
{
	u64 before = m->graph->steps;
	u32 steps = any_steps();

	if (!m->collecting)
		steps_left = steps_of_a_collection();
	model_collect(m, steps, random_below(5));
	expect(m->graph->steps - before <= steps);
	steps_left -= m->graph->steps - before;
	expect(steps_left >= 0);
}

/* Whether it ends or is abandoned, a search leaves each edge bit for bit. */
static void search(void)
{
	size_t bytes = m->nr_edges * sizeof(struct swm_edge);
	void *edges = duplicate(m->graph->edges, bytes);

	model_search_start(m, any_node(), any_node());
	while (m->searching) {
		if (random_below(100))
			model_search_run(m, any_steps(), random_below(5));
		else
			model_search_abandon(m, any_steps());
	}
	expect(!memcmp(edges, m->graph->edges, bytes));
	free(edges);
}

/* A new node hangs on an old one, and mostly loses its pin at once. */
static void add(u64 cookie)
{
	int node = model_add(m, cookie);

	if (node < 0)
		return;
	model_link(m, any_node(), node);
	if (random_below(16))
		model_unpin(m, node);
	/* The last pass may visit the node's group, and the trace its edge. */
	steps_left += 2;
}

static void call(u64 number)
{
	u32 choice = random_below(100);
	struct swmark_node next;

	if (choice < 20)
		add(number << 32 | number);
	else if (choice < 50)
		steps_left += model_link(m, any_node(), any_node()) >= 0;
	else if (choice < 68)
		model_unlink(m, any_id(m->nr_edges));
	else if (choice < 70)
		model_pin(m, any_id(m->nr_nodes));
	else if (choice < 78)
		model_unpin(m, any_node());
	else if (choice < 79)
		model_forget(m, any_id(m->nr_nodes));
	else if (choice < 81)
		model_remove(m, any_id(m->nr_nodes));
	else if (choice < 85)
		model_check_edges(m, any_node());
	else if (choice < 86)
		search();
	else
		collect();
	allow_steps(1);
	expect(swmark_dyn_next_edge(m->graph, 0, m->nr_edges, &next) < 0);
}

/* Returns how many of the calls found the graph full of nodes or of edges. */
u64 try_at_random(u32 nodes, u32 edges, u64 calls)
{
	struct swmark_usage usage;
	u64 full = 0;

	m = model_new(nodes, edges);
	for (u64 i = 0; i < calls; i++) {
		call(i);
		usage = swmark_dyn_usage(m->graph);
		full += usage.nodes == nodes || usage.edges == edges;
	}
	model_free(m);
	return full;
}
