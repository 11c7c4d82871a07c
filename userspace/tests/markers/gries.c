// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Gries's P0 to P4, his table of fields and his counts, for rotate. His m is
 * g->visits, his p and q are cur and prev, and his node 0 is nil.
 */
#include "invariants.h"

/* A stop node counts as done with. */
static u32 m(const struct ghost *g, u32 node)
{
	return g->stops & only(node) ? 3 : g->visits[node];
}

/* P1: the marker's two bits a node agree with the visits that were seen. */
static void expect_p1(const struct ghost *g)
{
	u32 node;

	expect(swm_rotate_state(g->w)->nil_visits == m(g, g->nil));
	for (node = 0; node < g->nil; node++) {
		expect(m(g, node) <= 3);
		expect(!(marked(g) & only(node)) == !m(g, node));
		if (g->visits[node])
			expect(swm_test_bit(g->w->flags, node) ==
			       (m(g, node) > 1));
	}
}

/* Each visit turns (l, r, q) one place on from (L, R, B). */
static void expect_row(const struct ghost *g, u32 node, u32 back)
{
	u32 values[] = { child(g, node, 0), child(g, node, 1), back };
	u32 turns = m(g, node);

	if (degree(g, node) == 2) {
		expect(field(g, node, 0) == values[turns % 3]);
		expect(field(g, node, 1) == values[(turns + 1) % 3]);
	} else if (degree(g, node) == 1) {
		/* The lone slot is l at rest and r on the path. */
		expect(field(g, node, 0) ==
		       values[turns ? (turns + 1) % 3 : 0]);
	}
	if (node == g->w->cur)
		expect(g->w->prev == values[(turns + 2) % 3]);
}

/* P0 and P2: follows the path from vroot, which is stored as nil, to p. */
static u64 expect_p2(const struct ghost *g)
{
	u32 back = g->nil, node = g->root;
	u64 path = 0;

	while (node != g->w->cur) {
		expect(!(path & only(node)));
		expect(m(g, node) == 1 || m(g, node) == 2);
		expect_row(g, node, back);
		path |= only(node);
		back = node;
		node = child(g, node, m(g, node) - 1);
	}
	expect(m(g, node) <= 2);
	expect_row(g, node, back);
	return path | only(node);
}

static void expect_p3(const struct ghost *g, u64 path)
{
	u64 visited = 0, starts = 0;
	u32 node;

	for (node = 0; node <= g->nil; node++) {
		if (m(g, node))
			visited |= only(node);
		if (path & only(node) && m(g, node) == 0)
			starts |= only(node);
		if (path & only(node) && m(g, node) == 1)
			starts |= only(child(g, node, 1));
	}
	expect(!(reach(g, only(g->root), g->stops) & ~visited &
		 ~reach(g, starts, visited)));
}

static void expect_p4(const struct ghost *g, u64 path)
{
	u32 node;

	for (node = 0; node <= g->nil; node++)
		if (!(path & only(node)))
			expect(m(g, node) == 0 || m(g, node) == 3);
	expect_closed(g, path);
}

void gries_step(struct ghost *g)
{
	u64 path = 0;

	if (g->w->op == SWM_OP_ROOT) {
		g->descents += !m(g, g->root);
	} else {
		g->visits[g->was_cur]++;
		expect(g->w->op == (g->w->cur == g->was_cur ? SWM_OP_ROTATE3 :
							      SWM_OP_ROTATE4));
	}
	expect_p1(g);
	/* P0: the loop is back at vroot just when the root is done with. */
	if (m(g, g->root) < 3)
		path = expect_p2(g);
	else
		expect(g->w->cur == g->nil);
	expect_p3(g, path);
	expect_p4(g, path);
}

/*
 * From one root, n nodes take 2n - 1 four-way and n + 1 three-way rotations.
 * Nil is one of the n if it is reached. Nothing descends into a root, so each
 * further root turns another four-way rotation into a three-way one.
 */
void gries_counts(const struct ghost *g)
{
	u64 roots = 0, reached, below = 0;
	u32 i, n;

	for (i = 0; i < g->sample->nr_roots; i++)
		roots |= only(g->sample->roots[i]);
	reached = reach(g, roots, g->stops);
	for (i = 0; i < g->nil; i++)
		if (reached & only(i))
			below |= children(g, i, 0, 2);
	n = __builtin_popcountll(reached | (below & only(g->nil)));
	expect(g->ops[SWM_OP_ROTATE4] == 2 * n - g->descents);
	expect(g->ops[SWM_OP_ROTATE3] == n + g->descents);
}
