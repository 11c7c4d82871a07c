// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Ward derives his programs by transformation and states no loop invariants.
 * These are the ones that open tagged.c, acyclic.c and hybrid.c.
 */
#include "invariants.h"

static void expect_op(const struct ghost *g)
{
	const struct swm_work *w = g->w;

	if (g->was_cur == g->nil)
		expect(w->op == SWM_OP_ROOT);
	else if (w->cur == g->was_cur)
		expect(w->op == SWM_OP_NEXT || w->op == SWM_OP_REWIND);
	else if (w->prev == g->was_cur)
		expect(w->op == SWM_OP_PUSH);
	else if (w->cur == g->was_prev)
		expect(w->op == SWM_OP_POP);
	else if (stack_height(w) > g->was_top)
		expect(w->op == SWM_OP_SAVE);
	else
		expect(w->op == SWM_OP_RESUME);
}

void ward_tagged_step(struct ghost *g)
{
	u64 path = 0;

	expect_op(g);
	if (g->w->cur != g->nil)
		expect(climb(g, g->w->cur, g->w->prev, &path) == g->root);
	expect_closed(g, path);
}

void ward_hybrid_step(struct ghost *g)
{
	const struct swm_hybrid_state *h = swm_hybrid_state(g->w);
	const struct swm_work *w = g->w;
	u32 node = g->root;
	u64 path = 0;
	u32 level, i;

	expect_op(g);
	expect(h->top <= w->tuning->depth);
	expect(h->top == w->tuning->depth || w->prev == g->nil);
	for (level = 0; level < h->top; level++) {
		i = place(g, node, h->stack[level]);
		expect(field(g, node, i) == child(g, node, i));
		expect(!(children(g, node, 0, i) & ~marked(g)));
		path |= only(node);
		node = child(g, node, i);
	}
	if (w->cur != g->nil)
		expect(climb(g, w->cur, w->prev, &path) == node);
	expect_closed(g, path);
}

/* The mark alone says by which slot the path has left a node. */
static u32 way_down(const struct ghost *g, u32 node, u32 back)
{
	bool right = marked(g) & only(node);
	u32 last = degree(g, node) - 1;

	expect(right || last == 1);
	expect(field(g, node, right ? 0 : 1) == back);
	if (last == 1)
		expect(field(g, node, right) == child(g, node, !right));
	return child(g, node, right ? last : 0);
}

static bool is_entered(const struct ghost *g, u32 node)
{
	return !(g->w->slots[g->sample->offsets[node + 1] - 1] & SWM_LAST);
}

void ward_acyclic_step(struct ghost *g)
{
	const struct swm_work *w = g->w;
	u32 back = g->nil, node = g->root, next;
	u64 path = 0;

	if (g->was_cur != g->nil)
		expect(w->op == (w->cur == g->was_cur ? SWM_OP_ROTATE3 :
							SWM_OP_ROTATE4));
	while (w->cur != g->nil && node != w->cur) {
		expect(!(path & only(node)) && is_entered(g, node));
		path |= only(node);
		next = way_down(g, node, back);
		back = node;
		node = next;
	}
	if (w->cur != g->nil && is_entered(g, node)) {
		expect(w->prev == way_down(g, node, back));
		path |= only(node);
	} else if (w->cur != g->nil) {
		expect(w->prev == back);
	}
	expect_closed(g, path);
}
