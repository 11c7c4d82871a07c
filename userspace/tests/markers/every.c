// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Every graph up to a size, with each slot holding any node or nil. The root is
 * node 0, since any other root is node 0 of another graph in the list.
 */
#include <err.h>

#include "sample.h"

#define MAX_NODES 8
#define MAX_DEGREE 4

static u32 list_set(u32 *list, u32 set)
{
	u32 count = 0;
	u32 node;

	for (node = 0; node < MAX_NODES; node++)
		if (set >> node & 1)
			list[count++] = node;
	return count;
}

static void ask(const struct scope *scope, struct sample *sample)
{
	u32 sets = 1U << sample->nodes;
	u32 roots, stops;

	if (!scope->queries) {
		sample->nr_roots = list_set(sample->roots, 1);
		scope->take(sample);
		return;
	}
	for (roots = 0; roots < sets; roots++) {
		sample->nr_roots = list_set(sample->roots, roots);
		for (stops = 0; stops < sets; stops++) {
			sample->nr_stops = list_set(sample->stops, stops);
			scope->take(sample);
		}
	}
}

/* With @node's row filled up to @slot, either ends the row or extends it. */
static void fill(const struct scope *scope, struct sample *sample, u32 node,
		 u32 slot)
{
	u32 target;

	if (node == sample->nodes) {
		sample->edges = slot;
		ask(scope, sample);
		return;
	}
	sample->offsets[node + 1] = slot;
	fill(scope, sample, node + 1, slot);
	if (slot - sample->offsets[node] == scope->degree)
		return;
	for (target = 0; target <= sample->nodes; target++) {
		sample->slots[slot] = target < sample->nodes ? target :
							       SWMARK_NIL;
		fill(scope, sample, node, slot + 1);
	}
}

void every_graph(const struct scope *scope)
{
	u32 offsets[MAX_NODES + 1] = { 0 }, slots[MAX_NODES * MAX_DEGREE];
	u32 roots[MAX_NODES], stops[MAX_NODES];
	struct sample sample = {
		.offsets = offsets,
		.slots = slots,
		.roots = roots,
		.stops = stops,
	};

	if (scope->nodes > MAX_NODES || scope->degree > MAX_DEGREE)
		errx(2, "cannot list graphs beyond %u nodes and degree %u",
		     MAX_NODES, MAX_DEGREE);
	for (sample.nodes = 1; sample.nodes <= scope->nodes; sample.nodes++)
		fill(scope, &sample, 0, 0);
}
