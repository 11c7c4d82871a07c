// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Depth-first search with a small, fixed stack. A node that does not fit stays
 * marked and unscanned, and all marked nodes are scanned again to find it. Only
 * the range that holds such nodes is rescanned, and a pass picks up those that
 * it drops ahead of itself. The worst case is still quadratic.
 */
#include <string.h>

#include "../contender.h"
#include "../../tests/support/util.h"

#define DEPTH 64

/* Nodes from @first to @last; none if @first is the greater. */
struct range {
	uint32_t first;
	uint32_t last;
};

static const struct range no_nodes = { UINT32_MAX, 0 };

struct rescan {
	uint32_t stack[DEPTH];
	struct range ahead; /* what is left of this pass */
	struct range again; /* for the next pass */
};

static bool prepare(struct trial *t)
{
	t->work_bytes = sizeof(struct rescan);
	t->work = touched(t->work_bytes, 1);
	return true;
}

static void drop(struct rescan *r, uint32_t node)
{
	struct range *range = node >= r->ahead.first ? &r->ahead : &r->again;

	if (node < range->first)
		range->first = node;
	if (node > range->last)
		range->last = node;
}

static inline void descend(const struct graph *g, uint64_t *marks,
			   struct rescan *r, uint32_t node)
{
	const uint32_t *offsets = g->offsets, *slots = g->slots;
	uint32_t depth = 0;

	for (;;) {
		uint32_t slot = offsets[node], end = offsets[node + 1];

		for (node = SWMARK_NIL; slot < end; slot++) {
			uint32_t next = slots[slot];

			if (marks[next / 64] & node_bit(next))
				continue;
			marks[next / 64] |= node_bit(next);
			if (node != SWMARK_NIL && depth < DEPTH)
				r->stack[depth++] = node;
			else if (node != SWMARK_NIL)
				drop(r, node);
			node = next;
		}
		if (node != SWMARK_NIL)
			continue;
		if (!depth)
			return;
		node = r->stack[--depth];
	}
}

static void pass(const struct graph *g, uint64_t *marks, struct rescan *r)
{
	while (r->ahead.first <= r->ahead.last) {
		uint32_t node = r->ahead.first;
		uint64_t bits = marks[node / 64] >> node % 64;

		if (!bits) {
			r->ahead.first = (node | 63) + 1;
			continue;
		}
		node += __builtin_ctzll(bits);
		r->ahead.first = node + 1;
		descend(g, marks, r, node);
	}
}

static uint64_t mark(struct trial *t)
{
	uint64_t start = now_ns();
	const uint32_t *roots = t->g->roots;
	struct rescan *r = t->work;

	memset(t->marks, 0, graph_words(t->g) * sizeof(*t->marks));
	r->ahead = no_nodes;
	r->again = no_nodes;
	for (uint32_t i = 0; i < t->g->nr_roots; i++) {
		t->marks[roots[i] / 64] |= node_bit(roots[i]);
		drop(r, roots[i]);
	}
	while (r->again.first <= r->again.last) {
		r->ahead = r->again;
		r->again = no_nodes;
		pass(t->g, t->marks, r);
	}
	return now_ns() - start;
}

const struct contender peer_rescan = {
	.name = "rescan",
	.prepare = prepare,
	.mark = mark,
};
