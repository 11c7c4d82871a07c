// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * acyclic: binary graphs without a reachable cycle, with the mark bit alone
 * (Ward, section 8).
 *
 * Invariant. The path runs from a root to cur. A node is marked just before the
 * path takes its last slot, so the mark is also the direction. With L and R for
 * a node's children and B for its parent, or nil at the root:
 *
 *	the node is	marked	two slots  one slot	prev, if it is cur
 *	not entered	no	L R	   R		B
 *	left by L	no	R B			L
 *	left by R	yes	B L	   B		R
 *	finished	yes	L R	   R
 *
 * A finished node, unless it is a stop node, leads only to finished nodes.
 *
 * A cycle would enter a node twice and wreck it. So a node goes without its
 * SWM_LAST tag from when it is entered until it is finished, and an edge to a
 * node without the tag ends the mark.
 *
 * Comments that open with @ belong to the proof; see docs/proof.md.
 */
#include "all.h"

static __always_inline u32 last_slot(const struct swm_work *w, u32 node)
{
	/*@ ghost look_at(node); */
	return swm_first_slot(w, node + 1) - 1;
}

static __always_inline bool entered(const struct swm_work *w, u32 node)
{
	/*@ assert rows_key(0); */
	return !swm_is_leaf(w, node) && !swm_is_last(w, last_slot(w, node));
}

/* Does the path go on to this node? A leaf is marked from where we stand. */
static __always_inline bool approach(struct swm_work *w, u32 node)
{
	if (entered(w, node)) {
		/*@ ghost find_cycle(node); */
		w->fault = SWM_CYCLE;
		w->culprit = node;
		return false;
	}
	if (swm_test_bit(w->marks, node))
		return false;
	if (!swm_is_leaf(w, node))
		return true;
	/*@ ghost look_along(); dfs_leaf(node); */
	swm_claim(w, node);
	return false;
}

/*
 * Rotates the slots of cur through prev, and returns what leaves the first.
 *
 *	first <-- last <-- prev
 */
static __always_inline u32 rotate(struct swm_work *w, bool finished)
{
	u32 node = w->cur;
	u32 first = w->offsets[node];
	u32 last = last_slot(w, node);
	u32 next = swm_target(w, first);

	/*@ ghost look_at(node); dfs_visit(w); */
	if (!finished && (first == last || !swm_is_last(w, last)))
		swm_claim(w, node);
	w->slots[first] = swm_target(w, last);
	w->slots[last] = finished ? w->prev + SWM_LAST : w->prev;
	return next;
}

/* Goes on to the node that comes out, or stays and keeps it in prev. */
static __always_inline void visit(struct swm_work *w, bool may_descend)
{
	bool finished = swm_test_bit(w->marks, w->cur);
	u32 next = rotate(w, finished);

	if (finished || (may_descend && approach(w, next))) {
		w->prev = w->cur;
		w->cur = next;
		w->op = SWM_OP_ROTATE4;
	} else {
		w->prev = next;
		w->op = SWM_OP_ROTATE3;
	}
}

static __always_inline void take_root(struct swm_work *w)
{
	u32 root = swm_take_root(w);

	/*@ ghost dfs_take(root); */
	if (!approach(w, root))
		return;
	w->cur = root;
	w->prev = w->nodes;
}

static u32 acyclic_run(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ RUN_LOOP */
	for (steps = 0; steps < budget && w->fault == SWM_OK; steps++) {
		if (w->cur != w->nodes)
			visit(w, true);
		else if (swm_has_root(w))
			take_root(w);
		else
			break;
	}
	return steps;
}

static u32 acyclic_unwind(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ UNWIND_LOOP */
	for (steps = 0; steps < budget && w->cur != w->nodes; steps++)
		visit(w, false);
	return steps;
}

const struct swm_marker swm_acyclic = {
	.name = "acyclic",
	.binary = true,
	.acyclic = true,
	.run = acyclic_run,
	.unwind = acyclic_unwind,
};
