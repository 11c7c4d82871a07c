// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Shapes that chance does not make, at sizes on the edges of words and steps. */
#include <stdlib.h>

#include "sample.h"

typedef void add_row_fn(struct sample *s, u32 node);

static void add_slot(struct sample *s, u32 target)
{
	s->slots[s->edges++] = target < s->nodes ? target : SWMARK_NIL;
}

static void dust(struct sample *s, u32 node)
{
}

static void list(struct sample *s, u32 node)
{
	add_slot(s, node + 1);
}

/* Its cycle closes as far from the root as can be. */
static void ring(struct sample *s, u32 node)
{
	add_slot(s, (node + s->nodes - 1) % s->nodes);
}

/* A chain through all nodes, each of which lies far from the one before. */
static void hops(struct sample *s, u32 node)
{
	add_slot(s, (node + 101) % s->nodes);
}

/* Exponentially many paths, and no cycle. */
static void ladder(struct sample *s, u32 node)
{
	add_slot(s, node + 1);
	add_slot(s, node + 2);
}

static void tree(struct sample *s, u32 node)
{
	if (2 * node + 1 >= s->nodes)
		return;
	add_slot(s, 2 * node + 1);
	add_slot(s, 2 * node + 2);
}

/* A hub, to which every other node leads back. */
static void star(struct sample *s, u32 node)
{
	u32 i;

	for (i = 0; i < (node ? 1 : s->nodes); i++)
		add_slot(s, i);
}

/* A hub with nothing new to find, however long it is scanned. */
static void echo(struct sample *s, u32 node)
{
	u32 i;

	for (i = 0; !node && i < 2 * s->nodes; i++)
		add_slot(s, 0);
}

/* A deep path on which every node has work left over, far away. */
static void comb(struct sample *s, u32 node)
{
	add_slot(s, node < s->nodes / 2 ? node + 1 : node);
	if (node < s->nodes / 2)
		add_slot(s, s->nodes - 1 - node);
}

/* A path that runs against any lap, in turn up and down. */
static void zigzag(struct sample *s, u32 node)
{
	u32 mirror = s->nodes - 1 - node;

	add_slot(s, mirror + (node > mirror));
	add_slot(s, mirror + (node > mirror ? 2 : -1));
}

static void ask(const struct scope *scope, struct sample *s, u32 *all)
{
	u32 ends[] = { s->nodes - 1, s->nodes / 2 };

	s->roots = all;
	s->nr_roots = smaller(s->nodes, 1);
	s->stops = ends;
	s->nr_stops = 0;
	scope->take(s);
	s->nr_stops = smaller(s->nodes, ARRAY_SIZE(ends));
	scope->take(s);
	s->nr_roots = s->nodes;
	scope->take(s);
	if (s->edges)
		return;
	s->stops = all;
	s->nr_stops = s->nodes;
	scope->take(s);
}

static void make(const struct scope *scope, u32 nodes, add_row_fn *row)
{
	struct sample s = {
		.nodes = nodes,
		.offsets = allocate((nodes + 1) * sizeof(u32)),
		.slots = allocate(2 * nodes * sizeof(u32)),
	};
	u32 *all = allocate(nodes * sizeof(u32));
	u32 node;

	for (node = 0; node < nodes; node++) {
		all[node] = node;
		s.offsets[node] = s.edges;
		row(&s, node);
	}
	s.offsets[nodes] = s.edges;
	ask(scope, &s, all);
	free(all);
	free(s.offsets);
	free(s.slots);
}

void hard_shapes(const struct scope *scope)
{
	static add_row_fn *const rows[] = {
		dust, list, ring, hops, ladder, tree, star, comb, zigzag, echo,
	};
	static const u32 sizes[] = { 0,	  17,	63,   64,   65,
				     900, 1023, 1024, 3100, 20000 };
	u32 i, j;

	for (i = 0; i < ARRAY_SIZE(sizes) && sizes[i] <= scope->nodes; i++)
		for (j = 0; j < ARRAY_SIZE(rows); j++)
			make(scope, sizes[i], rows[j]);
}
