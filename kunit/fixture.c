// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <linux/module.h>
#include <linux/slab.h>

#include "fixture.h"

#define NARROW(d, k, s)                            \
	(&(const struct swm_tuning){ .depth = (d), \
				     .walks = (k), \
				     .batch = 2,   \
				     .grain = 2,   \
				     .laps = (s) })

static const struct variant variants[] = {
	{ "tagged", SWMARK_MARKER_TAGGED, 5 },
	{ "counter", SWMARK_MARKER_COUNTER, 5 },
	{ "rotate", SWMARK_MARKER_ROTATE, 2 },
	{ "classic", SWMARK_MARKER_CLASSIC, 2 },
	{ "acyclic", SWMARK_MARKER_ACYCLIC, 2, true },
	{ "hybrid", SWMARK_MARKER_HYBRID, 5 },
	{ "hybrid, depth 0", SWMARK_MARKER_HYBRID, 5, false, NARROW(0, 1, 0) },
	{ "hybrid, depth 1", SWMARK_MARKER_HYBRID, 5, false, NARROW(1, 1, 0) },
	{ "hybrid, depth 2", SWMARK_MARKER_HYBRID, 5, false, NARROW(2, 1, 0) },
	{ "lanes", SWMARK_MARKER_LANES, 5 },
	{ "lanes, 1 walk", SWMARK_MARKER_LANES, 5, false, NARROW(0, 1, 0) },
	{ "lanes, 2 walks", SWMARK_MARKER_LANES, 5, false, NARROW(2, 2, 1) },
	{ "lanes, 3 walks", SWMARK_MARKER_LANES, 5, false, NARROW(6, 3, 3) },
};

const void *variant_after(const void *prev, char *desc)
{
	const struct variant *v = prev;

	v = v ? v + 1 : variants;
	if (v == variants + ARRAY_SIZE(variants))
		return NULL;
	strscpy(desc, v->name, KUNIT_PARAM_DESC_SIZE);
	return v;
}

int fixture_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	if (!f)
		return -ENOMEM;
	f->test = test;
	test->priv = f;
	return 0;
}

static void unload(struct fixture *f)
{
	swmark_graph_destroy(f->graph);
	kvfree(f->words);
	kvfree(f->reachable);
	f->graph = NULL;
	f->words = NULL;
	f->reachable = NULL;
}

void fixture_exit(struct kunit *test)
{
	if (test->priv)
		unload(test->priv);
}

static void *zeroed(struct fixture *f, size_t count, size_t size)
{
	void *memory = kvcalloc(count, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(f->test, memory);
	return memory;
}

static size_t row_bytes(const struct swm_work *w)
{
	return (w->nodes + 1 + w->edges) * sizeof(u32);
}

static void create(struct fixture *f, u32 nodes, u32 edges)
{
	struct swmark_graph *graph;

	unload(f);
	graph = swmark_graph_create(nodes, edges, NULL);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(f->test, graph);
	f->graph = graph;
	f->roots[0] = 0;
	f->nr_roots = 1;
	f->nr_stops = 0;
}

static void reach(struct fixture *f, u32 *queue, u32 node)
{
	u32 i;

	if (node == SWMARK_NIL || f->reachable[node / 64] & BIT_ULL(node % 64))
		return;
	for (i = 0; i < f->nr_stops; i++)
		if (node == f->stops[i])
			return;
	f->reachable[node / 64] |= BIT_ULL(node % 64);
	queue[f->nr_reachable++] = node;
}

/* Finds the answer breadth first, in the public rows, and commits them. */
static void commit(struct fixture *f)
{
	const u32 *offsets = swmark_graph_offsets(f->graph);
	const u32 *slots = swmark_graph_slots(f->graph);
	const struct swm_work *w = &f->graph->work;
	u32 *queue;
	u32 i, at;

	f->reachable = zeroed(f, SWMARK_BITMAP_WORDS(w->nodes), sizeof(u64));
	f->words = zeroed(f, row_bytes(w), 1);
	f->nr_reachable = 0;
	queue = f->words;
	for (i = 0; i < f->nr_roots; i++)
		reach(f, queue, f->roots[i]);
	for (i = 0; i < f->nr_reachable; i++)
		for (at = offsets[queue[i]]; at < offsets[queue[i] + 1]; at++)
			reach(f, queue, slots[at]);

	KUNIT_ASSERT_EQ(f->test, swmark_graph_commit(f->graph), 0);
	memcpy(f->words, w->offsets, row_bytes(w));
}

/* The root is node 0. */
void fixture_load(struct fixture *f, u32 nodes, const u32 *offsets,
		  const u32 *slots)
{
	create(f, nodes, offsets[nodes]);
	memcpy(swmark_graph_offsets(f->graph), offsets,
	       (nodes + 1) * sizeof(u32));
	memcpy(swmark_graph_slots(f->graph), slots,
	       offsets[nodes] * sizeof(u32));
	commit(f);
}

/* Each node leads to the next, and the last one to nil. */
void fixture_load_chain(struct fixture *f, u32 nodes)
{
	u32 *offsets, *slots;
	u32 n;

	create(f, nodes, nodes);
	offsets = swmark_graph_offsets(f->graph);
	slots = swmark_graph_slots(f->graph);
	for (n = 0; n < nodes; n++) {
		offsets[n] = n;
		slots[n] = n + 1 < nodes ? n + 1 : SWMARK_NIL;
	}
	offsets[nodes] = nodes;
	commit(f);
}

static u32 below(struct fixture *f, u32 limit)
{
	return prandom_u32_state(&f->random) % limit;
}

/* Mostly the highest, so that the roots reach far. */
static u32 random_degree(struct fixture *f, const struct variant *v)
{
	return min(below(f, v->degree + 3), v->degree);
}

static u32 random_target(struct fixture *f, u32 node, u32 nodes, bool acyclic)
{
	u32 choices = acyclic ? node : nodes;

	return choices && below(f, 8) ? below(f, choices) : SWMARK_NIL;
}

/* Has leaves, nils, self-loops and repeated edges, and random roots and stops. */
void fixture_load_random(struct fixture *f, const struct variant *v, u32 nodes,
			 u32 seed)
{
	u32 n, at, edges = 0;
	u32 *offsets, *slots;

	f->seed = seed;
	prandom_seed_state(&f->random, seed);
	for (n = 0; n < nodes; n++)
		edges += random_degree(f, v);
	create(f, nodes, edges);
	offsets = swmark_graph_offsets(f->graph);
	slots = swmark_graph_slots(f->graph);

	/* The same degrees once more. */
	prandom_seed_state(&f->random, seed);
	offsets[0] = 0;
	for (n = 0; n < nodes; n++)
		offsets[n + 1] = offsets[n] + random_degree(f, v);
	for (n = 0; n < nodes; n++)
		for (at = offsets[n]; at < offsets[n + 1]; at++)
			slots[at] = random_target(f, n, nodes, v->acyclic);

	f->nr_roots = 1 + below(f, MAX_LIST);
	f->nr_stops = below(f, 2) * below(f, MAX_LIST);
	for (n = 0; n < MAX_LIST; n++) {
		f->roots[n] = below(f, nodes);
		f->stops[n] = below(f, nodes);
	}
	commit(f);
	fixture_tune(f, v);
}

/* Readies the graph for a variant. */
void fixture_tune(struct fixture *f, const struct variant *v)
{
	KUNIT_ASSERT_EQ(f->test, swmark_graph_reserve(f->graph, v->marker), 0);
	f->graph->work.tuning = v->tuning;
}

int fixture_start(struct fixture *f, u32 marker)
{
	return swmark_mark_start(f->graph, marker, f->roots, f->nr_roots,
				 f->stops, f->nr_stops);
}

/* Runs the mark until it ends or waits, in any context. */
int fixture_finish(struct fixture *f, u32 slice)
{
	int ret;

	do {
		ret = swmark_mark_run(f->graph, slice);
	} while (ret == SWMARK_MORE);
	return ret;
}

/* Compares the pool's own words, tags and all. */
bool fixture_intact(const struct fixture *f)
{
	const struct swm_work *w = &f->graph->work;

	return !memcmp(f->words, w->offsets, row_bytes(w));
}

void fixture_assert_exact(struct fixture *f)
{
	size_t words = SWMARK_BITMAP_WORDS(f->graph->work.nodes);
	const u64 *marks = swmark_marks(f->graph);

	KUNIT_ASSERT_NOT_NULL(f->test, marks);
	KUNIT_ASSERT_EQ_MSG(f->test,
			    memcmp(marks, f->reachable, words * sizeof(u64)), 0,
			    "seed %u", f->seed);
	KUNIT_ASSERT_EQ_MSG(f->test, swmark_mark_result(f->graph)->marked,
			    f->nr_reachable, "seed %u", f->seed);
	KUNIT_ASSERT_TRUE_MSG(f->test, fixture_intact(f), "seed %u", f->seed);
}

MODULE_DESCRIPTION("KUnit tests for swmark");
MODULE_LICENSE("Dual MIT/GPL");
