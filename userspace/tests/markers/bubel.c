// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The loop invariant of Bubel's section 15.2, figure 15.5, for counter. */
#include "invariants.h"

/*
 * Bubel's nextChild, of a node that has been entered. He counts a slot when he
 * descends through it, and counter when it comes back.
 */
static u32 next_child(const struct ghost *g, u32 node, bool reversed)
{
	u32 next = g->w->counters[node] - g->sample->offsets[node];

	/* Lines 8 to 10. */
	expect(next <= degree(g, node));
	expect(next + reversed <= degree(g, node));
	return next + reversed;
}

/* Lines 11 to 19, and more: only the reversed slot has changed. */
static void expect_row(const struct ghost *g, u32 node, u32 reversed)
{
	u32 i;

	for (i = 0; i < degree(g, node); i++)
		if (i != reversed)
			expect(field(g, node, i) == child(g, node, i));
}

static u32 due_op(const struct ghost *g)
{
	if (g->was_cur == g->nil)
		return SWM_OP_ROOT;
	if (g->w->cur == g->was_cur)
		return SWM_OP_NEXT;
	return g->w->cur == g->was_prev ? SWM_OP_POP : SWM_OP_PUSH;
}

/* Follows onPath from current to the start node, and returns the path. */
static u64 expect_path(const struct ghost *g)
{
	u32 below = g->w->cur, node = g->w->prev;
	u32 next = next_child(g, below, false);
	u64 passed = children(g, below, 0, next);
	u64 ahead = children(g, below, next, degree(g, below));
	u64 path = only(below);

	expect_row(g, below, SWMARK_NIL);
	while (node != g->nil) {
		expect(!(path & only(node)));
		next = next_child(g, node, true);
		expect(child(g, node, next - 1) == below);
		expect_row(g, node, next - 1);
		passed |= children(g, node, 0, next - 1);
		ahead |= children(g, node, next, degree(g, node));
		path |= only(node);
		below = node;
		node = field(g, node, next - 1);
	}
	/* Lines 1 to 7. */
	expect(below == g->root);
	expect(!(path & ~marked(g)));
	/* Lines 20 to 40: what a passed slot leads to is marked or yet to come. */
	expect(!(reach(g, passed, g->stops) & ~marked(g) &
		 ~reach(g, ahead, g->stops)));
	return path;
}

void bubel_step(struct ghost *g)
{
	expect(g->w->op == due_op(g));
	expect_closed(g, g->w->cur == g->nil ? 0 : expect_path(g));
}
