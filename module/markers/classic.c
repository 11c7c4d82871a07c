// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * classic: binary graphs, with a mark and a direction a node (Giorgino, section
 * 4.2; the last listing in Gries; Ward, section 6.2).
 *
 * Invariant. The path runs from a root to prev, and its nodes are marked. The
 * direction of a path node names one of its slots, which holds the node's
 * parent, or nil at the root, in place of its child. The child of prev is cur,
 * which may be marked, and may be nil. If the direction is right, the left slot
 * leads to a marked node. All other slots are intact. A marked node off the
 * path, unless it is a stop node, leads only to marked nodes.
 *
 * Every step lowers the number of unmarked nodes, or else that of path nodes
 * that face left, or else the length of the path.
 *
 * Comments that open with @ belong to the proof; see docs/proof.md.
 */
#include "all.h"

/* The slot in which a path node keeps its parent. */
static __always_inline u32 reversed(const struct swm_work *w, u32 node)
{
	return w->offsets[node] + swm_test_bit(w->flags, node);
}

/*
 *	prev				 P
 *					 ^
 *	    cur		  =>		 '- prev
 *	   /   \			        \
 *	  L     R			cur      R
 */
static __always_inline void push(struct swm_work *w)
{
	u32 node = w->cur;
	u32 left = w->offsets[node];

	swm_claim(w, node);
	/* A leaf has no slot to hold the path, and needs no visit. */
	if (swm_is_leaf(w, node)) {
		/*@ ghost dfs_leaf(node); */
		w->op = SWM_OP_NEXT;
		return;
	}
	/*@ ghost dfs_enter(node); */
	swm_clear_bit(w->flags, node);
	w->cur = swm_target(w, left);
	swm_point(w, left, w->prev);
	w->prev = node;
	w->op = SWM_OP_PUSH;
}

/*
 *	 P				          P
 *	 ^				          ^
 *	 '- prev	  =>		    prev -'
 *	        \			   /
 *	cur      R			  L      cur
 */
static __always_inline void swing(struct swm_work *w, u32 left)
{
	u32 parent = w->slots[left];

	/*@ ghost dfs_pass(); */
	w->slots[left] = w->cur;
	w->cur = swm_target(w, left + 1);
	swm_point(w, left + 1, parent);
	swm_set_bit(w->flags, w->prev);
	w->op = SWM_OP_SWING;
}

/*
 *	          P			prev
 *	          ^
 *	    prev -'	  =>		    cur
 *	   /				   /   \
 *	  L      cur			  L     R
 */
static __always_inline void pop(struct swm_work *w, u32 slot)
{
	u32 node = w->prev;

	/*@ ghost dfs_pass(); dfs_leave(); */
	w->prev = swm_target(w, slot);
	swm_point(w, slot, w->cur);
	w->cur = node;
	w->op = SWM_OP_POP;
}

static __always_inline void retreat(struct swm_work *w)
{
	u32 slot = reversed(w, w->prev);

	/* A node with one slot has no right to swing to. */
	if (swm_is_last(w, slot))
		pop(w, slot);
	else
		swing(w, slot);
}

static __always_inline void take_root(struct swm_work *w)
{
	w->cur = swm_take_root(w);
	/*@ ghost dfs_take(w->cur); */
}

static u32 classic_run(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ RUN_LOOP */
	for (steps = 0; steps < budget; steps++) {
		if (!swm_test_bit(w->marks, w->cur))
			push(w);
		else if (w->prev != w->nodes)
			retreat(w);
		else if (swm_has_root(w))
			take_root(w);
		else
			break;
	}
	return steps;
}

static u32 classic_unwind(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ UNWIND_LOOP */
	for (steps = 0; steps < budget && w->prev != w->nodes; steps++)
		pop(w, reversed(w, w->prev));
	return steps;
}

const struct swm_marker swm_classic = {
	.name = "classic",
	.binary = true,
	.state_bits = 1,
	.run = classic_run,
	.unwind = classic_unwind,
};
