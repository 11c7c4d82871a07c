// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The in-kernel API, linked into this process, in turns with its peer. */
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/registry.h"
#include "parts.h"
#include "peer.h"
#include "swmark_dynamic.h"

#define ROUNDS 7
#define CHANGES 200000
#define KEPT 1024 /* edges that exist at a time while they change */
#define VISITED 16

/* One graph, twice. */
struct pair {
	uint32_t nodes;
	uint32_t root;
	void *memory;
	struct swmark_dyn *dyn;
	struct object **objects;
};

struct arrow {
	uint32_t from, to;
};

static int must(int ret)
{
	if (ret < 0)
		die("a call on a dynamic graph failed with %d", ret);
	return ret;
}

static void pair_init(struct pair *p, uint32_t nodes, uint32_t edges)
{
	size_t bytes = swmark_dyn_bytes(nodes, edges);

	p->nodes = nodes;
	p->memory = touched(bytes, 1);
	p->dyn = swmark_dyn_init(p->memory, bytes, nodes, edges);
	p->objects = resize(NULL, nodes, sizeof(*p->objects));
	for (uint32_t node = 0; node < nodes; node++) {
		must(swmark_dyn_add(p->dyn, node));
		p->objects[node] = peer_add(node);
	}
}

static void pair_free(struct pair *p)
{
	for (uint32_t node = 0; node < p->nodes; node++)
		peer_free(p->objects[node]);
	free(p->objects);
	swmark_dyn_destroy(p->dyn);
	free(p->memory);
	/* This merges the free chunks, so that the next heap is laid out afresh. */
	malloc_trim(0);
}

/* An aged graph has got its edges in random order, and not node by node. */
static void pair_build(struct pair *p, const char *shape, uint32_t scale,
		       bool aged)
{
	struct arrow *arrows;
	struct graph g;

	build_shape(&g, shape, scale);
	arrows = resize(NULL, g.edges, sizeof(*arrows));
	for (uint32_t node = 0, i = 0; node < g.nodes; node++) {
		for (; i < g.offsets[node + 1]; i++) {
			uint32_t place = aged ? random() % (i + 1) : i;

			arrows[i] = arrows[place];
			arrows[place] = (struct arrow){ node, g.slots[i] };
		}
	}
	pair_init(p, g.nodes, g.edges);
	for (struct arrow *a = arrows; a < arrows + g.edges; a++) {
		must(swmark_dyn_link(p->dyn, a->from, a->to));
		peer_link(p->objects[a->from], p->objects[a->to]);
	}
	p->root = g.roots[0];
	for (uint32_t node = 0; node < g.nodes; node++)
		if (node != p->root)
			must(swmark_dyn_unpin(p->dyn, node));
	free(arrows);
	graph_free(&g);
}

static int slice(struct swmark_dyn *dyn, uint32_t steps)
{
	struct swmark_node dead[32];
	uint32_t nr_dead;

	return must(swmark_dyn_collect(dyn, steps, dead, ARRAY_SIZE(dead),
				       &nr_dead));
}

static void collect(struct swmark_dyn *dyn)
{
	while (slice(dyn, SWM_DEFAULT_SLICE) == SWMARK_MORE)
		continue;
}

/* Prints the time a node of both, and returns the speed over the peer's. */
static double compare_marking(const char *shape, uint32_t scale, bool aged)
{
	uint32_t repeats = scale < 16 ? 1U << (16 - scale) : 1, marked = 0;
	double ours[ROUNDS], theirs[ROUNDS], our_ns, their_ns;
	struct pair p;

	pair_build(&p, shape, scale, aged);
	collect(p.dyn);
	for (uint32_t round = 0; round < ROUNDS; round++) {
		uint64_t start = now_ns();

		for (uint32_t i = 0; i < repeats; i++)
			collect(p.dyn);
		ours[round] = now_ns() - start;
		start = now_ns();
		for (uint32_t i = 0; i < repeats; i++)
			marked = peer_mark(p.objects[p.root]);
		theirs[round] = now_ns() - start;
	}
	if (marked != swmark_dyn_usage(p.dyn).nodes)
		die("on %s, the peer finds %u live nodes and swmark %u", shape,
		    marked, swmark_dyn_usage(p.dyn).nodes);
	our_ns = percentile(ours, ROUNDS, 50) / repeats / p.nodes;
	their_ns = percentile(theirs, ROUNDS, 50) / repeats / p.nodes;
	printf(" %.1f (%.1f ns) |", their_ns / our_ns, our_ns);
	pair_free(&p);
	return their_ns / our_ns;
}

void measure_marking(const struct settings *settings)
{
	static const char *const names[] = { "random3", "tree-shuffled",
					     "tree",	"list-shuffled",
					     "list",	"star" };
	uint32_t large = 20 - settings->shrink;
	double products[3] = { 1, 1, 1 };

	printf("| speed over the peer (time a node) | 2^10 nodes | 2^%u | 2^%u, aged |\n",
	       large, large);
	puts("|---|--:|--:|--:|");
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		printf("| %s |", names[i]);
		for (int k = 0; k < 3; k++)
			products[k] *= compare_marking(names[i], k ? large : 10,
						       k == 2);
		putchar('\n');
	}
	printf("| geometric mean |");
	for (int k = 0; k < 3; k++)
		printf(" %.2f |", pow(products[k], 1.0 / ARRAY_SIZE(names)));
	putchar('\n');
}

/* Each change replaces the oldest of KEPT edges by one between random nodes. */
static void compare_changes(uint32_t scale, bool collecting)
{
	uint32_t *ends = resize(NULL, CHANGES + 1, sizeof(*ends));
	struct object **objects = resize(NULL, CHANGES + 1, sizeof(*objects));
	double ours[ROUNDS], theirs[ROUNDS], our_ns, their_ns;
	struct reference *references[KEPT];
	uint32_t edges[KEPT];
	struct pair p;

	pair_init(&p, 1U << scale, KEPT);
	for (uint32_t i = 0; i <= CHANGES; i++) {
		ends[i] = random() % p.nodes;
		objects[i] = p.objects[ends[i]];
	}
	for (uint32_t i = 0; i < KEPT; i++) {
		edges[i] = must(swmark_dyn_link(p.dyn, i % p.nodes, 0));
		references[i] = peer_link(p.objects[i % p.nodes], p.objects[0]);
	}
	for (uint32_t round = 0; round < ROUNDS; round++) {
		uint64_t start;

		/* This stops it after the roots, with lanes under way. */
		if (collecting) {
			collect(p.dyn);
			slice(p.dyn, p.nodes / 64 + 16);
		}
		start = now_ns();
		for (uint32_t i = 0; i < CHANGES; i++) {
			must(swmark_dyn_unlink(p.dyn, edges[i % KEPT]));
			edges[i % KEPT] =
				swmark_dyn_link(p.dyn, ends[i], ends[i + 1]);
		}
		ours[round] = now_ns() - start;
		start = now_ns();
		for (uint32_t i = 0; i < CHANGES; i++) {
			peer_unlink(references[i % KEPT]);
			references[i % KEPT] =
				peer_link(objects[i], objects[i + 1]);
		}
		theirs[round] = now_ns() - start;
	}
	our_ns = percentile(ours, ROUNDS, 50) / CHANGES;
	their_ns = percentile(theirs, ROUNDS, 50) / CHANGES;
	printf("| 2^%u nodes%s | %.1f | %.1f | %.2f |\n", scale,
	       collecting ? ", during a collection" : "", our_ns, their_ns,
	       our_ns / their_ns);
	pair_free(&p);
	free(objects);
	free(ends);
}

void measure_changes(const struct settings *settings)
{
	puts("| adding and removing an edge | ns | the peer's ns | time over the peer's |");
	puts("|---|--:|--:|--:|");
	for (int k = 0; k < 4; k++)
		compare_changes(k < 2 ? 10 : 20 - settings->shrink, k % 2);
}

/* Returns the time of a search along VISITED nodes of a shuffled list. */
static double search(const struct pair *p)
{
	struct swmark_node path[VISITED], next = { .node = p->root };
	uint32_t length = 0;
	uint64_t start;

	for (uint32_t i = 1; i < VISITED; i++)
		must(swmark_dyn_next_edge(p->dyn, next.node, SWMARK_NIL,
					  &next));
	start = now_ns();
	for (uint32_t i = 0; i < CHANGES / VISITED; i++) {
		must(swmark_dyn_search_start(p->dyn, p->root, next.node));
		if (swmark_dyn_search_run(p->dyn, SWM_DEFAULT_SLICE, path,
					  VISITED, &length) ||
		    length != VISITED)
			die("the path was not found");
	}
	return (double)(now_ns() - start) / (CHANGES / VISITED);
}

void measure_search(const struct settings *settings)
{
	double times[2][ROUNDS], small, large;
	uint32_t scale = 22 - settings->shrink;
	struct pair pairs[2];

	for (int k = 0; k < 2; k++)
		pair_build(&pairs[k], "list-shuffled", k ? scale : 10, false);
	for (uint32_t round = 0; round < ROUNDS; round++)
		for (int k = 0; k < 2; k++)
			times[k][round] = search(&pairs[k]);
	for (int k = 0; k < 2; k++)
		pair_free(&pairs[k]);
	small = percentile(times[0], ROUNDS, 50);
	large = percentile(times[1], ROUNDS, 50);
	printf("| | 2^10 nodes | 2^%u | ratio |\n|---|--:|--:|--:|\n", scale);
	printf("| a search that visits %d nodes, ns | %.0f | %.0f | %.2f |\n",
	       VISITED, small, large, large / small);
}

void measure_memory(const struct settings *settings)
{
	double empty = swmark_dyn_bytes(0, 0);
	uint32_t count = 1U << 20;

	puts("| | a graph | a node | an edge |\n|---|--:|--:|--:|");
	printf("| bytes | %.0f | %.2f | %.2f |\n", empty,
	       (swmark_dyn_bytes(count, 0) - empty) / count,
	       (swmark_dyn_bytes(0, count) - empty) / count);
}
