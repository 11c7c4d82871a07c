// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Usage: inplace-bench LAYOUT SHAPE SIZE ROUNDS MARKER...
 *
 * Marks a heap of SIZE objects with each marker in turn, for some rounds, and
 * prints the best time of each in nanoseconds. All must leave the same bytes.
 * The shape "data-N" has about SIZE words, in arrays of N that hold no pointer.
 */
#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../shapes.h"
#include "../../tests/support/util.h"
#include "markers.h"

#define MAX_MARKERS 8
#define FRAME_BYTES 256 /* more than recursion needs for an object */

struct contest {
	struct heap heap;
	uintptr_t root;
	struct room ample;
	uint32_t rounds;
	uint32_t count;
	const struct marker *markers[MAX_MARKERS];
	uint64_t best_ns[MAX_MARKERS];
};

static void reserve(struct graph *g, uint32_t nodes)
{
	*g = (struct graph){
		.nodes = nodes,
		.nr_roots = 1,
		.roots = touched(1, sizeof(*g->roots)),
		.offsets = touched(nodes + 1, sizeof(*g->offsets)),
		.slots = resize(NULL, 2 * nodes, sizeof(*g->slots)),
	};
}

/*
 * A list with payloads whose head is its newest object, as cons makes it. The
 * odd nodes lead to those at these distances before them.
 */
static void build_list(struct graph *g, uint32_t nodes, uint32_t first,
		       uint32_t second)
{
	reserve(g, nodes);
	g->roots[0] = nodes - 1;
	for (uint32_t node = 0; node < nodes; node++) {
		if (node % 2) {
			g->slots[g->edges++] = node - first;
			g->slots[g->edges++] = node - second;
		}
		g->offsets[node + 1] = g->edges;
	}
}

/* The shape of a search tree with random keys, in preorder. */
static void build_uneven_tree(struct graph *g, uint32_t nodes)
{
	uint32_t *sizes = resize(NULL, nodes, sizeof(*sizes));

	reserve(g, nodes);
	sizes[0] = nodes;
	for (uint32_t node = 0; node < nodes; node++) {
		uint32_t left = random() % sizes[node], next = node + 1;
		uint32_t sides[] = { left, sizes[node] - 1 - left };

		for (int side = 0; side < 2; next += sides[side++]) {
			g->slots[g->edges++] = sides[side] ? next : nodes;
			if (sides[side])
				sizes[next] = sides[side];
		}
		g->offsets[node + 1] = g->edges;
	}
	free(sizes);
}

/* Node 0 leads to all the others. Each of them has @width slots that lead back. */
static void build_hub(struct graph *g, uint32_t nodes, uint32_t width)
{
	reserve(g, nodes);
	g->slots = resize(g->slots, (size_t)nodes * (width + 1),
			  sizeof(*g->slots));
	for (uint32_t node = 0; node < nodes; node++) {
		for (uint32_t i = 0; i < (node ? width : nodes - 1); i++)
			g->slots[g->edges++] = node ? 0 : i + 1;
		g->offsets[node + 1] = g->edges;
	}
}

/* Overwrites all objects but the first with numbers. */
static void fill_with_data(struct heap *h)
{
	uintptr_t *end = (uintptr_t *)(h->blocks.base + h->blocks.bytes);

	if (h->layout != BLOCKS)
		die("only blocks can hold data");
	for (uintptr_t *word = (uintptr_t *)h->refs[1]; word < end; word++)
		*word = random();
}

static void build(struct graph *g, const char *name, uint32_t nodes)
{
	const struct shape *shape = shapes;

	while (shape->name && strcmp(shape->name, name))
		shape++;
	if (!strcmp(name, "tree-uneven"))
		build_uneven_tree(g, nodes);
	else if (!strcmp(name, "payload-first"))
		build_list(g, nodes, 1, 2);
	else if (!strcmp(name, "link-first"))
		build_list(g, nodes, 2, 1);
	else if (!strcmp(name, "hub"))
		build_hub(g, nodes, 1);
	else if (shape->name)
		shape_build(g, shape, nodes, 1);
	else
		die("unknown shape '%s'", name);
}

static enum layout find_layout(const char *name)
{
	for (enum layout layout = 0; layout < LAYOUTS; layout++)
		if (!strcmp(layout_names[layout], name))
			return layout;
	die("unknown layout '%s'", name);
}

static const struct marker *find_marker(const char *name, enum layout layout)
{
	for (const struct marker *m = markers; m->name; m++)
		if (!strcmp(m->name, name) && m->mark[layout])
			return m;
	die("no marker '%s' for %s", name, layout_names[layout]);
}

static void *compete(void *contest)
{
	struct contest *c = contest;
	struct heap *h = &c->heap;
	char *before = memcpy(resize(NULL, h->bytes, 1), h->memory, h->bytes);
	char *after = resize(NULL, h->bytes, 1);

	for (uint32_t turn = 0; turn < c->rounds * c->count; turn++) {
		const struct marker *m = c->markers[turn % c->count];
		uint64_t *best = &c->best_ns[turn % c->count], ns;
		struct room room = c->ample;

		if (m->entries < room.entries)
			room.entries = m->entries;
		memcpy(h->memory, before, h->bytes);
		ns = now_ns();
		m->mark[h->layout](h, c->root, room);
		ns = now_ns() - ns;
		if (!*best || ns < *best)
			*best = ns;
		if (!turn)
			memcpy(after, h->memory, h->bytes);
		else if (turn < c->count && memcmp(after, h->memory, h->bytes))
			die("%s and %s differ", m->name, c->markers[0]->name);
	}
	free(before);
	free(after);
	return NULL;
}

int main(int argc, char **argv)
{
	static struct contest c;
	pthread_attr_t large_stack;
	enum layout layout;
	pthread_t thread;
	struct graph g;
	int size, width = 0;

	if (argc < 6 || argc > 5 + MAX_MARKERS)
		die("usage: inplace-bench LAYOUT SHAPE SIZE ROUNDS MARKER...");
	layout = find_layout(argv[1]);
	size = atoi(argv[3]);
	if (size < 1 << MIN_SCALE || size > 1 << MAX_SCALE || atoi(argv[4]) < 1)
		die("the size is 2^%d to 2^%d, and the rounds at least 1",
		    MIN_SCALE, MAX_SCALE);
	c.rounds = atoi(argv[4]);
	for (int i = 5; i < argc; i++)
		c.markers[c.count++] = find_marker(argv[i], layout);
	if (sscanf(argv[2], "data-%d", &width) == 1 && width > 0)
		build_hub(&g, size / width + 2, width);
	else
		build(&g, argv[2], size);
	heap_build(&c.heap, &g, layout);
	if (width)
		fill_with_data(&c.heap);
	c.root = c.heap.refs[g.roots[0]];
	c.ample =
		(struct room){ resize(NULL, g.nodes, sizeof(struct cell_place)),
			       g.nodes };

	pthread_attr_init(&large_stack);
	pthread_attr_setstacksize(&large_stack,
				  (size_t)FRAME_BYTES * (g.nodes + 4096));
	if (pthread_create(&thread, &large_stack, compete, &c))
		die("no memory for a stack that is large enough");
	pthread_join(thread, NULL);

	for (uint32_t i = 0; i < c.count; i++)
		printf("%s %" PRIu64 "\n", c.markers[i]->name, c.best_ns[i]);
	free(c.ample.stack);
	heap_free(&c.heap);
	graph_free(&g);
	return 0;
}
