// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * tagged: any out-degree, with the mark bit alone (Ward, section 7.1).
 *
 * Invariant. The path runs from a root through prev to cur, and its nodes are
 * marked. The offset of a path node is its cursor: it names one of the node's
 * slots, and the slots before that one lead to marked nodes. For every path
 * node but cur, that slot holds the node's parent, or nil at the root, in place
 * of its child. All other offsets and slots are intact. A marked node off the
 * path, unless it is a stop node, leads only to marked nodes.
 *
 * SWM_LAST ends each node's slots, so a cursor finds its way home by stepping
 * back until it meets the end of the node before.
 *
 * Comments that open with @ belong to the proof; see docs/proof.md.
 */
#include "all.h"

enum { SCAN, REWIND };

static __always_inline void take_root(struct swm_work *w)
{
	u32 root = swm_take_root(w);

	/*@ ghost dfs_root(root); */
	if (swm_test_bit(w->marks, root))
		return;
	swm_claim(w, root);
	if (swm_is_leaf(w, root)) {
		/*@ ghost dfs_leave(); */
		return;
	}
	w->cur = root;
	w->mode = SCAN;
}

/*
 *	prev    cur --> child	  =>	  .. <-- prev    cur
 */
static __always_inline void push(struct swm_work *w, u32 slot, u32 child)
{
	/*@ ghost dfs_enter(child); */
	swm_claim(w, child);
	swm_point(w, slot, w->prev);
	w->prev = w->cur;
	w->cur = child;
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
	slot = w->offsets[w->cur];
	w->prev = swm_target(w, slot);
	swm_point(w, slot, child);
	w->mode = SCAN;
}

/* A leaf has no slot to hold the path, and needs no visit. */
static __always_inline void claim_leaf(struct swm_work *w, u32 child)
{
	/*@ ghost dfs_leaf(child); */
	swm_claim(w, child);
}

static __always_inline void pass(struct swm_work *w, u32 slot)
{
	/*@ ghost dfs_pass(); */
	if (swm_is_last(w, slot))
		w->mode = REWIND;
	else
		w->offsets[w->cur] = slot + 1;
	w->op = SWM_OP_NEXT;
}

static __always_inline void scan(struct swm_work *w)
{
	u32 slot = w->offsets[w->cur];
	u32 child = swm_target(w, slot);

	if (!swm_test_bit(w->marks, child)) {
		if (!swm_is_leaf(w, child)) {
			push(w, slot, child);
			return;
		}
		claim_leaf(w, child);
	}
	pass(w, slot);
}

static __always_inline void step_back(struct swm_work *w, u32 slot)
{
	w->offsets[w->cur] = slot - 1;
	w->op = SWM_OP_REWIND;
}

/* Moves the cursor one slot back, or leaves the node if the cursor is home. */
static __always_inline void retreat(struct swm_work *w)
{
	u32 slot = w->offsets[w->cur];

	/*@ ghost look_at(tip); */
	if (!slot || swm_is_last(w, slot - 1))
		pop(w);
	else
		step_back(w, slot);
}

static u32 tagged_run(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ RUN_LOOP */
	for (steps = 0; steps < budget; steps++) {
		if (w->cur == w->nodes) {
			if (!swm_has_root(w))
				break;
			take_root(w);
		} else if (w->mode == SCAN) {
			scan(w);
		} else {
			retreat(w);
		}
	}
	return steps;
}

static u32 tagged_unwind(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ UNWIND_LOOP */
	for (steps = 0; steps < budget && w->cur != w->nodes; steps++)
		retreat(w);
	return steps;
}

const struct swm_marker swm_tagged = {
	.name = "tagged",
	.run = tagged_run,
	.unwind = tagged_unwind,
};
