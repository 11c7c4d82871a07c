// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Depth-first search with a stack that cannot overflow: the yardstick. A node
 * is marked when it is found, so it is stacked at most once, and the node found
 * last stays in a register.
 */
#include <string.h>

#include "../contender.h"
#include "../../tests/support/util.h"

static bool prepare(struct trial *t)
{
	t->work_bytes = (t->g->nodes + UINT64_C(1)) * sizeof(uint32_t);
	t->work = touched(t->work_bytes, 1);
	return true;
}

static void search(const struct graph *g, uint64_t *marks, uint32_t *stack,
		   uint32_t node)
{
	const uint32_t *offsets = g->offsets, *slots = g->slots;
	uint32_t *top = stack;

	marks[node / 64] |= node_bit(node);
	*top++ = SWMARK_NIL;
	do {
		uint32_t slot = offsets[node], end = offsets[node + 1];

		for (node = SWMARK_NIL; slot < end; slot++) {
			uint32_t next = slots[slot];

			if (marks[next / 64] & node_bit(next))
				continue;
			marks[next / 64] |= node_bit(next);
			if (node != SWMARK_NIL)
				*top++ = node;
			node = next;
		}
		if (node == SWMARK_NIL)
			node = *--top;
	} while (node != SWMARK_NIL);
}

static uint64_t mark(struct trial *t)
{
	const struct graph *g = t->g;
	uint64_t start = now_ns();

	memset(t->marks, 0, graph_words(g) * sizeof(*t->marks));
	for (uint32_t i = 0; i < g->nr_roots; i++)
		if (!(t->marks[g->roots[i] / 64] & node_bit(g->roots[i])))
			search(g, t->marks, t->work, g->roots[i]);
	return now_ns() - start;
}

const struct contender peer_stack = {
	.name = "stack",
	.prepare = prepare,
	.mark = mark,
};
