// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A shape is a function that gives one node's edges, and a shuffle is a cipher
 * on node numbers. So every graph is written from front to back, without a
 * cache miss, in less time than it would take to read it from a disk.
 */
#include <math.h>

#include "shapes.h"
#include "../tests/support/util.h"

#define ROUNDS 6
#define JUMBLED_BITS 3 /* the low bits of a number that jumbling changes */
#define TREE_NODES 8 /* in each tree of the forest */
#define CLUSTERS 16

struct builder {
	struct graph *g;
	uint32_t nodes;
	uint32_t scale;
	size_t room; /* for slots */
	uint32_t shuffled_bits; /* the low ones of a node's number */
	uint64_t keys[ROUNDS];
	uint64_t key; /* for the rows' own hashes */
	uint64_t state;
};

/* SplitMix64. */
static uint64_t draw(struct builder *b)
{
	uint64_t x = b->state += 0x9e3779b97f4a7c15;

	x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
	x = (x ^ x >> 27) * 0x94d049bb133111eb;
	return x ^ x >> 31;
}

static uint32_t draw_below(struct builder *b, uint32_t limit)
{
	return (draw(b) >> 32) * limit >> 32;
}

static double draw_fraction(struct builder *b)
{
	return (draw(b) >> 11) * 0x1p-53;
}

/* A large mean is only rounded at random: its spread would hardly show. */
static uint32_t draw_poisson(struct builder *b, double mean)
{
	uint32_t count = 0;
	double left;

	if (mean > 64)
		return mean + draw_fraction(b);
	for (left = exp(mean) * draw_fraction(b); left > 1; count++)
		left *= draw_fraction(b);
	return count;
}

/* A draw that is the same each time, for what two rows have to agree on. */
static uint32_t hash(uint32_t node, uint64_t key)
{
	uint64_t x = (node ^ key) * 0xbf58476d1ce4e5b9;

	return (x ^ x >> 32) * 0x94d049bb133111eb >> 32;
}

/* A Feistel round, its own inverse: half the bits take a hash of the rest. */
static uint32_t mix(const struct builder *b, uint32_t node, uint32_t round)
{
	uint32_t all = (1U << b->shuffled_bits) - 1;
	uint32_t low = all >> b->shuffled_bits / 2;
	uint32_t half = round % 2 ? low : all ^ low;

	return node ^ (hash(node & ~half, b->keys[round]) & half);
}

static uint32_t shuffle(const struct builder *b, uint32_t node)
{
	for (uint32_t round = 0; b->shuffled_bits && round < ROUNDS; round++)
		node = mix(b, node, round);
	return node;
}

static uint32_t unshuffle(const struct builder *b, uint32_t node)
{
	for (uint32_t round = ROUNDS; b->shuffled_bits && round--;)
		node = mix(b, node, round);
	return node;
}

/* Adds an edge to the row at hand, unless it would leave the graph. */
static void edge(struct builder *b, uint32_t target)
{
	struct graph *g = b->g;

	if (target >= b->nodes)
		return;
	if (g->edges == b->room) {
		b->room = 2 * b->room + b->nodes;
		g->slots = resize(g->slots, b->room, sizeof(*g->slots));
	}
	g->slots[g->edges++] = target;
}

static void list(struct builder *b, uint32_t node)
{
	edge(b, node + 1);
}

static void backward(struct builder *b, uint32_t node)
{
	edge(b, node - 1);
}

static void tree(struct builder *b, uint32_t node)
{
	edge(b, 2 * node + 1);
	edge(b, 2 * node + 2);
}

static void preorder(struct builder *b, uint32_t node)
{
	uint32_t size = b->nodes, top = 0;

	/* Descend to the node to learn the size of its subtree. */
	while (top != node) {
		uint32_t left = size / 2;

		if (node > top + left) {
			top += left + 1;
			size -= left + 1;
		} else {
			top++;
			size = left;
		}
	}
	if (size > 1)
		edge(b, node + 1);
	if (size > 2)
		edge(b, node + 1 + size / 2);
}

static void random_edges(struct builder *b, uint32_t count)
{
	while (count--)
		edge(b, draw_below(b, b->nodes));
}

static void random2(struct builder *b, uint32_t node)
{
	random_edges(b, 2);
}

static void random8(struct builder *b, uint32_t node)
{
	random_edges(b, 8);
}

/*
 * R-MAT with the quadrants 0.57, 0.19, 0.19 and 0.05, a row at a time. A bit
 * of an edge's source is set with the chance 0.24, which gives the degree. The
 * same bit of its target is set with the chance 1/4 if that one is clear, and
 * 1/4 * 13/16 if it is set.
 */
static void rmat(struct builder *b, uint32_t node)
{
	uint32_t ones = __builtin_popcount(node);
	double share = pow(0.24, ones) * pow(0.76, b->scale - ones);

	for (uint32_t n = draw_poisson(b, 16.0 * b->nodes * share); n; n--) {
		uint64_t x = draw(b), y = draw(b), z = draw(b);
		uint32_t quarter = x & (x >> 32);
		uint32_t most = y | (y >> 32) | (z & (z >> 32));

		edge(b, quarter & (~node | most) & (b->nodes - 1));
	}
}

static void grid(struct builder *b, uint32_t node)
{
	uint32_t width = b->nodes >> b->scale / 2;

	edge(b, node - width);
	if (node % width)
		edge(b, node - 1);
	if ((node + 1) % width)
		edge(b, node + 1);
	edge(b, node + width);
}

/* Which of a block of 8 nodes is garbage: any but the first. */
static uint32_t hole(const struct builder *b, uint32_t block)
{
	return 1 + hash(block, b->key) % 7;
}

/* A grid, laid out over the nodes that are not garbage. */
static void holes(struct builder *b, uint32_t node)
{
	struct graph *g = b->g;
	uint32_t first = g->edges, end;

	if (node % 8 == hole(b, node / 8))
		return;
	grid(b, node / 8 * 7 + node % 8 - (node % 8 > hole(b, node / 8)));
	end = g->edges;
	g->edges = first;
	for (uint32_t slot = first; slot < end; slot++) {
		uint32_t block = g->slots[slot] / 7, place = g->slots[slot] % 7;

		edge(b, 8 * block + place + (place >= hole(b, block)));
	}
}

static void comb(struct builder *b, uint32_t node)
{
	if (node % 2)
		return;
	edge(b, node + 1);
	edge(b, node + 2);
}

static void star(struct builder *b, uint32_t node)
{
	for (uint32_t leaf = 1; !node && leaf < b->nodes; leaf++)
		edge(b, leaf);
}

/*
 * As in a heap of immutable objects, edges lead to older nodes, and every
 * order of magnitude of distance is as likely as any other. With targets drawn
 * evenly, the root would reach next to nothing.
 */
static void dag(struct builder *b, uint32_t node)
{
	for (uint32_t n = 0; node && n < 4; n++) {
		uint32_t reach = 2U << draw_below(b, b->scale);

		edge(b, node - 1 - draw_below(b, reach < node ? reach : node));
	}
}

/* A tree with cross links holds one node in 1024. The rest is garbage. */
static void sparse(struct builder *b, uint32_t node)
{
	uint32_t live = b->nodes / 1024 + 2;

	if (node >= live) {
		random2(b, node);
		return;
	}
	for (uint32_t child = 2 * node + 1; child <= 2 * node + 2; child++)
		if (child < live)
			edge(b, child);
	edge(b, draw_below(b, live));
}

static bool heads_chain(const struct builder *b, uint32_t node)
{
	return node == 1 || hash(node, b->key) % 3 == 0;
}

/* Node 0 is the table. A chain has three entries on average. */
static void table(struct builder *b, uint32_t node)
{
	for (uint32_t entry = 1; !node && entry < b->nodes; entry++)
		if (heads_chain(b, entry))
			edge(b, entry);
	if (!heads_chain(b, node + 1))
		edge(b, node + 1);
}

/* A node's parent is any earlier node of its tree. */
static void forest(struct builder *b, uint32_t node)
{
	for (uint32_t child = node + 1; child % TREE_NODES; child++)
		if (hash(child, b->key) % (child % TREE_NODES) ==
		    node % TREE_NODES)
			edge(b, child);
}

/* A cell, its payload, and the payload's name. */
static void payloads(struct builder *b, uint32_t node)
{
	if (node % 3 < 2)
		edge(b, node + 1);
	if (node % 3 == 0)
		edge(b, node + 3);
}

static void both_ways(struct builder *b, uint32_t node)
{
	list(b, node);
	backward(b, node);
}

static void search_tree(struct builder *b, uint32_t node)
{
	if (node)
		edge(b, (node - 1) / 2);
	tree(b, node);
}

static void late_random(struct builder *b, uint32_t node)
{
	uint32_t first = b->nodes / 3;

	if (node < first)
		list(b, node);
	for (uint32_t n = 0; node >= first && n < 3; n++)
		edge(b, first + draw_below(b, b->nodes - first));
}

/*
 * Random graphs, each behind one node of the one before. A search grows wide
 * again and again, and no fixed number of laps gets through them.
 */
static void clusters(struct builder *b, uint32_t node)
{
	uint32_t size = b->nodes / CLUSTERS ?: 1, first = node - node % size;

	edge(b, node + 1);
	edge(b, first + draw_below(b, size));
	edge(b, first + draw_below(b, size));
}

const struct shape shapes[] = {
	{ "list", "core", "list, in order", list, .acyclic = true },
	{ "list-shuffled", "core", "list, shuffled", list, .shuffled = true,
	  .acyclic = true },
	{ "tree", "core", "binary tree, level order", tree, .acyclic = true },
	{ "tree-shuffled", "core", "binary tree, shuffled", tree,
	  .shuffled = true, .acyclic = true },
	{ "random2", "core", "2 random edges a node", .row = random2 },
	{ "random8", "core", "8 random edges a node", .row = random8 },
	{ "rmat", "core", "R-MAT, 16 edges a node, shuffled", rmat,
	  .shuffled = true },
	{ "grid", "core", "square grid, in order", .row = grid },
	{ "comb", "extra", "comb", comb, .acyclic = true },
	{ "star", "extra", "star", star, .acyclic = true },
	{ "backward", "extra", "list, numbered backwards", backward,
	  .from_last = true, .acyclic = true },
	{ "dag", "extra", "random DAG, edges to lower numbers", dag,
	  .from_last = true, .acyclic = true },
	{ "grid-backward", "extra", "square grid, from its last corner", grid,
	  .from_last = true },
	{ "tree-preorder", "extra", "binary tree, preorder", preorder,
	  .acyclic = true },
	{ "sparse", "extra", "one live node in 1024, shuffled", sparse,
	  .shuffled = true },
	{ "hash-table", "extra", "hash table with short chains, shuffled",
	  table, .shuffled = true, .acyclic = true },
	{ "forest", "extra", "trees of 8 nodes, a root each, shuffled", forest,
	  .root_every = TREE_NODES, .shuffled = true, .acyclic = true },
	{ "payloads", "extra", "list with payloads, nearly in order", payloads,
	  .jumbled = true, .acyclic = true },
	{ "both-ways", "extra", "doubly linked list, nearly in order",
	  both_ways, .jumbled = true },
	{ "mesh", "extra", "square grid, shuffled", grid, .shuffled = true },
	{ "holes", "extra", "square grid, in order, one node in 8 garbage",
	  .row = holes },
	{ "search-tree", "extra",
	  "binary tree with parent links, shuffled, from a leaf", search_tree,
	  .shuffled = true, .from_last = true },
	{ "late-random", "extra",
	  "a third is a list, which leads to 3 random edges a node",
	  .row = late_random },
	{ "clusters", "extra", "16 random graphs in a row, shuffled", clusters,
	  .shuffled = true },
	{}
};

bool shape_needs_power_of_two(const struct shape *shape)
{
	return shape->shuffled || shape->jumbled || shape->row == grid ||
	       shape->row == holes;
}

static void add_roots(struct builder *b, const struct shape *shape)
{
	uint32_t first = shape->from_last ? b->nodes - 1 : 0;
	uint32_t step = shape->root_every ?: b->nodes;
	struct graph *g = b->g;

	g->roots = resize(NULL, b->nodes / step + 1, sizeof(*g->roots));
	for (uint32_t node = first; node < b->nodes; node += step)
		g->roots[g->nr_roots++] = shuffle(b, node);
}

void shape_build(struct graph *g, const struct shape *shape, uint32_t nodes,
		 uint64_t seed)
{
	struct builder b = {
		.g = g,
		.nodes = nodes,
		.scale = 32 - __builtin_clz(nodes - 1),
		.state = seed,
	};

	if (shape->shuffled || shape->jumbled)
		b.shuffled_bits = b.scale;
	if (shape->jumbled && b.scale > JUMBLED_BITS)
		b.shuffled_bits = JUMBLED_BITS;
	for (uint32_t round = 0; round < ROUNDS; round++)
		b.keys[round] = draw(&b);
	b.key = ~b.keys[0];
	*g = (struct graph){
		.name = shape->name,
		.nodes = b.nodes,
		.acyclic = shape->acyclic,
		.offsets = resize(NULL, b.nodes + 1, sizeof(*g->offsets)),
	};
	for (uint32_t node = 0; node < g->nodes; node++) {
		g->offsets[node] = g->edges;
		shape->row(&b, unshuffle(&b, node));
	}
	g->offsets[g->nodes] = g->edges;
	for (uint32_t slot = 0; b.shuffled_bits && slot < g->edges; slot++)
		g->slots[slot] = shuffle(&b, g->slots[slot]);
	add_roots(&b, shape);
}
