// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Every sequence of calls and single steps on a few nodes, breadth first, until
 * no new state appears. A state is the bytes of the graph and of the model. This
 * looks inside the graph only to overwrite what is rubbish there, which merges
 * equal states and shows that nothing depends on it.
 */
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "dynamic/graph.h"
#include "model.h"

#define MAX_NODES 3
#define RUBBISH 0xa5

static struct model *m;
static u32 nr_ids, ids[MAX_NODES];
static bool with_searches;

/* The hashes of the states so far, in an open table. */
static u64 *hashes;
static size_t nr_hashes, table_size;

/* The states of the next level. */
static char *found;
static size_t nr_found, found_room;

static bool insert(u64 hash)
{
	size_t i = hash & (table_size - 1);

	while (hashes[i] && hashes[i] != hash)
		i = (i + 1) & (table_size - 1);
	if (hashes[i])
		return false;
	hashes[i] = hash;
	nr_hashes++;
	return true;
}

static void grow_table(void)
{
	size_t old_size = table_size;
	u64 *old = hashes;

	table_size = old_size ? 2 * old_size : 1024;
	hashes = memset(allocate(table_size * sizeof(*hashes)), 0,
			table_size * sizeof(*hashes));
	nr_hashes = 0;
	while (old_size--)
		if (old[old_size])
			insert(old[old_size]);
	free(old);
}

#define scrub(field) memset(&(field), RUBBISH, sizeof(field))

static void scrub_graph(struct swmark_dyn *g)
{
	u32 groups = (m->nr_nodes + 63) / 64;

	g->nr_dead = 0;
	g->first_step = 0;
	g->steps = 0;
	g->collections = 0;
	for (u32 i = g->nr_lanes; i < SWM_LANES; i++)
		scrub(g->lanes[i]);
	if (g->phase == SWM_IDLE || g->phase == SWM_TRACING)
		scrub(g->unvisited);
	if (g->first_grey == SWM_END)
		scrub(g->last_grey);
	for (u32 i = 0; i < groups; i++) {
		if (!g->groups[i].grey)
			scrub(g->next_grey[i]);
		if (i >= g->nr_occupied)
			scrub(g->occupied[i]);
	}
	for (u32 i = 0; i < nr_ids; i++) {
		if (!m->nodes[ids[i]].live) {
			scrub(g->pins[ids[i]]);
			scrub(g->cookies[ids[i]]);
		}
	}
	for (u32 e = 0; e < m->nr_edges; e++)
		if (g->edges[e].prev == SWM_FREE)
			scrub(g->edges[e].to);
	if (g->search.phase == SWM_NO_SEARCH) {
		scrub(g->search);
		g->search.phase = SWM_NO_SEARCH;
	} else {
		expect(g->search.depth <= nr_ids);
	}
}

/* Files the state that a call has led to, and goes back to the one @before. */
static void arrive(const char *before)
{
	scrub_graph(m->graph);
	model_reaches(m, 0);
	if (2 * nr_hashes >= table_size)
		grow_table();
	if (insert(XXH3_64bits(m, m->bytes) ?: 1)) {
		if (nr_found == found_room) {
			found_room = 2 * found_room + 64;
			found = realloc(found, found_room * m->bytes);
			expect(found);
		}
		memcpy(found + nr_found++ * m->bytes, m, m->bytes);
	}
	memcpy(m, before, m->bytes);
}

/* A refused call leads nowhere new, but it must not have changed the graph. */
static void after(int ret, const char *before)
{
	size_t start = (char *)m->graph - (char *)m;

	if (ret >= 0) {
		arrive(before);
		return;
	}
	expect(!memcmp(m->graph, before + start, m->bytes - start));
	memcpy(m, before, start);
}

static void try_calls_on(u32 node, const char *state)
{
	model_check_edges(m, node);
	after(-1, state);
	/* A second pin would only be counted. */
	if (!m->nodes[node].pins)
		after(model_pin(m, node), state);
	after(model_unpin(m, node), state);
	after(model_forget(m, node), state);
	after(model_remove(m, node), state);
	for (u32 i = 0; i < nr_ids; i++) {
		after(model_link(m, node, ids[i]), state);
		if (with_searches)
			after(model_search_start(m, node, ids[i]), state);
	}
}

static void try_calls(const char *state)
{
	const struct swmark_dyn *g = m->graph;

	memcpy(m, state, m->bytes);
	/* The cookie depends on nothing but the id, or states would never repeat. */
	if (g->node_ids.used < nr_ids || nr_ids == m->nr_nodes)
		after(model_add(m, ~(u64)g->node_ids.free), state);
	for (u32 i = 0; i < nr_ids; i++)
		try_calls_on(ids[i], state);
	for (u32 e = 0; e <= m->nr_edges; e++)
		after(model_unlink(m, e), state);
	/* The only lane goes straight on to a node only if it has a step left. */
	for (u32 steps = 0; steps <= 2; steps++)
		after(model_collect(m, steps, 1), state);
	if (with_searches) {
		after(model_search_run(m, 1, 1), state);
		after(model_search_abandon(m, 0), state);
	}
}

/* The nodes have ids that are @spread apart. Freed ids are the first to be used. */
u64 try_every_state(u32 nodes, u32 edges, u32 spread, bool searches)
{
	char *level;

	expect(nodes <= MAX_NODES);
	m = model_new((nodes - 1) * spread + 1, edges);
	with_searches = searches;
	for (u32 n = 0; n < m->nr_nodes; n++)
		model_add(m, 0);
	for (u32 n = 0; n < m->nr_nodes; n++)
		if (n % spread)
			model_remove(m, n);
	for (nr_ids = 0; nr_ids < nodes; nr_ids++) {
		ids[nr_ids] = nr_ids * spread;
		model_remove(m, ids[nr_ids]);
	}
	level = duplicate(m, m->bytes);
	for (size_t count = 1; count; count = nr_found) {
		found = NULL;
		nr_found = 0;
		found_room = 0;
		for (size_t i = 0; i < count; i++)
			try_calls(level + i * m->bytes);
		free(level);
		level = found;
	}
	free(hashes);
	model_free(m);
	return nr_hashes;
}
