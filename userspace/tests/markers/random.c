// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Random graphs, each from a random recipe, with random roots and stops. */
#include <stdlib.h>

#include "sample.h"

struct recipe {
	u32 low_degree;
	u32 high_degree;
	u32 hubs; /* nodes that may have as many slots as there are nodes */
	u32 near; /* sixteenths of the slots that lead to a neighbour */
	u32 nil; /* sixteenths of the slots that are nil */
	bool downhill; /* slots lead only to later nodes, so no cycle forms */
	bool mirrored; /* ... or only to earlier ones */
};

static u32 between(u32 low, u32 high)
{
	return low + random_below(high - low + 1);
}

static struct recipe random_recipe(void)
{
	static const u32 near[] = { 0, 0, 8, 15, 16 };
	static const u32 nil[] = { 0, 0, 1, 4 };
	bool binary = random_below(2);
	struct recipe recipe;

	recipe.high_degree = binary ? 2 : between(2, 9);
	recipe.low_degree = random_below(3);
	recipe.hubs = binary ? 0 : random_below(4);
	recipe.near = near[random_below(ARRAY_SIZE(near))];
	recipe.nil = nil[random_below(ARRAY_SIZE(nil))];
	recipe.downhill = !random_below(binary ? 2 : 8);
	recipe.mirrored = random_below(2);
	return recipe;
}

static u32 random_target(const struct recipe *recipe, u32 nodes, u32 node)
{
	bool near = random_below(16) < recipe->near;
	u32 room, hop;

	if (random_below(16) < recipe->nil)
		return SWMARK_NIL;
	if (!recipe->downhill)
		return near ? (node + 3 * nodes + between(0, 8) - 3) % nodes :
			      random_below(nodes);
	room = recipe->mirrored ? node : nodes - 1 - node;
	if (!room)
		return SWMARK_NIL;
	hop = between(1, near ? smaller(room, 4) : room);
	return recipe->mirrored ? node - hop : node + hop;
}

static void random_rows(struct sample *sample)
{
	struct recipe recipe = random_recipe();
	u32 nodes = sample->nodes;
	u32 node, i;

	sample->offsets = allocate((nodes + 1) * sizeof(u32));
	for (node = 0; node < nodes; node++) {
		sample->offsets[node] = sample->edges;
		sample->edges += between(recipe.low_degree, recipe.high_degree);
		if (random_below(nodes) < recipe.hubs)
			sample->edges += random_below(nodes);
	}
	sample->offsets[nodes] = sample->edges;
	sample->slots = allocate(sample->edges * sizeof(u32));
	for (node = 0, i = 0; node < nodes; node++)
		for (; i < sample->offsets[node + 1]; i++)
			sample->slots[i] = random_target(&recipe, nodes, node);
}

/* Nodes may repeat. One list in 16 has an entry that is no node. */
static u32 *random_list(u32 nodes, u32 count)
{
	const u32 bad[] = { nodes, nodes + 1, SWM_STOP, SWM_LAST, SWMARK_NIL };
	u32 *list = allocate(count * sizeof(u32));
	u32 i;

	for (i = 0; i < count; i++)
		list[i] = random_below(nodes);
	if (count && !random_below(16)) {
		i = random_below(count);
		list[i] = bad[random_below(ARRAY_SIZE(bad))];
	}
	return list;
}

void random_graphs(const struct scope *scope)
{
	struct sample sample;
	u32 i, nodes;

	for (i = 0; i < scope->count; i++) {
		nodes = between(scope->nodes / 8 + 1, scope->nodes);
		sample = (struct sample){ .nodes = nodes };
		random_rows(&sample);
		sample.nr_roots = between(1, random_below(4) ? 3 : nodes);
		sample.roots = random_list(nodes, sample.nr_roots);
		if (random_below(2))
			sample.nr_stops = between(1, nodes / 8 + 2);
		sample.stops = random_list(nodes, sample.nr_stops);
		scope->take(&sample);
		free(sample.offsets);
		free(sample.slots);
		free(sample.roots);
		free(sample.stops);
	}
}
