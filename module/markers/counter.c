// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * counter: any out-degree, with a counter a node (Dershowitz, section 3; Bubel,
 * figure 15.3; Ward, section 7).
 *
 * Invariant. The path runs from a root through prev to cur, and its nodes are
 * marked. The counter of a path node names one of the node's slots, or for cur
 * perhaps their end, and the slots before that one lead to marked nodes. For
 * every path node but cur, that slot holds the node's parent, or nil at the
 * root, in place of its child. All other slots are intact. A marked node off
 * the path, unless it is a stop node, leads only to marked nodes.
 *
 * Comments that open with @ belong to the proof; see docs/proof.md.
 */
#include "all.h"

static __always_inline void enter(struct swm_work *w, u32 node)
{
	swm_claim(w, node);
	w->counters[node] = swm_first_slot(w, node);
	w->cur = node;
}

static __always_inline void take_root(struct swm_work *w)
{
	u32 root = swm_take_root(w);

	/*@ ghost dfs_root(root); */
	if (!swm_test_bit(w->marks, root))
		enter(w, root);
}

/*
 *	prev    cur --> child	  =>	  .. <-- prev    cur
 */
static __always_inline void push(struct swm_work *w, u32 slot, u32 child)
{
	/*@ ghost dfs_enter(child); */
	swm_point(w, slot, w->prev);
	w->prev = w->cur;
	enter(w, child);
	w->op = SWM_OP_PUSH;
}

/*
 *	.. <-- prev    cur	  =>	  prev    cur --> child
 */
static __always_inline void pop(struct swm_work *w)
{
	u32 child = w->cur;
	u32 slot;

	/*@ ghost dfs_leave(); */
	w->op = SWM_OP_POP;
	w->cur = w->prev;
	if (w->cur == w->nodes)
		return;
	slot = w->counters[w->cur];
	w->prev = swm_target(w, slot);
	swm_point(w, slot, child);
	/*@ ghost dfs_pass(); */
	w->counters[w->cur] = slot + 1;
}

static __always_inline void pass(struct swm_work *w, u32 slot)
{
	/*@ ghost dfs_pass(); */
	w->counters[w->cur] = slot + 1;
	w->op = SWM_OP_NEXT;
}

static __always_inline void visit(struct swm_work *w)
{
	u32 slot = w->counters[w->cur];
	u32 child;

	if (slot == swm_first_slot(w, w->cur + 1)) {
		pop(w);
		return;
	}
	child = swm_target(w, slot);
	if (!swm_test_bit(w->marks, child))
		push(w, slot, child);
	else
		pass(w, slot);
}

static u32 counter_run(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ RUN_LOOP */
	for (steps = 0; steps < budget; steps++) {
		if (w->cur != w->nodes)
			visit(w);
		else if (swm_has_root(w))
			take_root(w);
		else
			break;
	}
	return steps;
}

static u32 counter_unwind(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ UNWIND_LOOP */
	for (steps = 0; steps < budget && w->cur != w->nodes; steps++)
		pop(w);
	return steps;
}

const struct swm_marker swm_counter = {
	.name = "counter",
	.state_bits = 32,
	.run = counter_run,
	.unwind = counter_unwind,
};
