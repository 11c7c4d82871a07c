// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * hybrid: any out-degree, with a fixed stack for the start of the path and
 * reversal for the rest (Ward, section 9).
 *
 * Invariant. The path runs from a root to cur, and its nodes are marked. The
 * stack lists its first slots, which are intact. Only if the stack is full does
 * the path go on, through prev: the offset of each further node but cur names
 * the slot that the path takes, and that slot holds the node's parent, or nil
 * in the first such node. h->at names a slot of cur. The slots before all these
 * lead to marked nodes. The offset of cur may name any of its slots; all other
 * offsets and slots are intact. A marked node off the path, unless it is a stop
 * node, leads only to marked nodes.
 *
 *	root --> a --> b    nil <-- c <-- prev    cur
 *	'-- on the stack --'    '---- reversed ----'
 *
 * Comments that open with @ belong to the proof; see docs/proof.md.
 */
#include "all.h"
#include "hybrid.h"

enum { SCAN, LEAVE };

static __always_inline void enter(struct swm_work *w, u32 node)
{
	struct swm_hybrid_state *h = swm_hybrid_state(w);

	w->cur = node;
	h->at = w->offsets[node];
	w->mode = SCAN;
}

/* Marks a node if it is new. A leaf needs no visit after that. */
static __always_inline bool needs_visit(struct swm_work *w, u32 node)
{
	if (swm_test_bit(w->marks, node))
		return false;
	/*@ ghost dfs_enter(node); */
	swm_claim(w, node);
	/*@ ghost if (w->offsets[node] >= SWM_LEAF) dfs_leave(); */
	return !swm_is_leaf(w, node);
}

/* Goes on behind a slot of cur that is done with. */
static __always_inline void pass(struct swm_work *w, u32 slot)
{
	struct swm_hybrid_state *h = swm_hybrid_state(w);

	if (swm_is_last(w, slot)) {
		w->mode = LEAVE;
		return;
	}
	h->at = slot + 1;
	w->mode = SCAN;
}

static __always_inline void scan(struct swm_work *w)
{
	struct swm_hybrid_state *h = swm_hybrid_state(w);
	u32 slot = h->at;
	u32 child = swm_target(w, slot);

	/*@ ghost look_along(); */
	if (!needs_visit(w, child)) {
		/*@ ghost dfs_pass(); */
		pass(w, slot);
		w->op = SWM_OP_NEXT;
		return;
	}
	if (h->top < h->depth) {
		h->stack[h->top++] = slot;
		w->op = SWM_OP_SAVE;
	} else {
		w->offsets[w->cur] = slot;
		swm_point(w, slot, w->prev);
		w->prev = w->cur;
		w->op = SWM_OP_PUSH;
	}
	enter(w, child);
}

/*
 *	.. <-- prev    cur	  =>	  prev    cur --> child
 */
static __always_inline void pop(struct swm_work *w)
{
	u32 node = w->prev;
	u32 slot = w->offsets[node];

	/*@ ghost look_along(); dfs_leave(); dfs_pass(); */
	w->prev = swm_target(w, slot);
	swm_point(w, slot, w->cur);
	w->cur = node;
	pass(w, slot);
	w->op = SWM_OP_POP;
}

/* The node that owns a stacked slot is the target of the slot below it. */
static __always_inline void resume(struct swm_work *w)
{
	struct swm_hybrid_state *h = swm_hybrid_state(w);
	/*@ ghost look_along(); look_back(); */
	u32 top = --h->top;

	/*@ ghost dfs_leave(); dfs_pass(); */
	w->cur = top ? swm_target(w, h->stack[top - 1]) : h->root;
	pass(w, h->stack[top]);
	w->op = SWM_OP_RESUME;
}

/* An offset is home when it follows the last slot of the node before. */
static __always_inline bool is_home(const struct swm_work *w, u32 offset)
{
	return !offset || swm_is_last(w, offset - 1);
}

static __always_inline void step_back(struct swm_work *w)
{
	w->offsets[w->cur]--;
	w->op = SWM_OP_REWIND;
}

static __always_inline void leave_root(struct swm_work *w)
{
	/*@ ghost look_along(); dfs_leave(); */
	w->cur = w->nodes;
	w->op = SWM_OP_POP;
}

static __always_inline void leave(struct swm_work *w)
{
	struct swm_hybrid_state *h = swm_hybrid_state(w);

	/*@ ghost look_at(tip); */
	if (h->top == h->depth && !is_home(w, w->offsets[w->cur]))
		step_back(w);
	else if (w->prev != w->nodes)
		pop(w);
	else if (h->top)
		resume(w);
	else
		leave_root(w);
}

static __always_inline void take_root(struct swm_work *w)
{
	struct swm_hybrid_state *h = swm_hybrid_state(w);
	u32 root = swm_take_root(w);

	/*@ ghost look_along(); dfs_take(root); */
	if (!needs_visit(w, root))
		return;
	h->root = root;
	enter(w, root);
}

static void hybrid_start(struct swm_work *w)
{
	struct swm_hybrid_state *h = swm_hybrid_state(w);

	h->depth = swm_tuning_of(w).depth;
	h->top = 0;
}

static u32 hybrid_run(struct swm_work *w, u32 budget)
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
			leave(w);
		}
	}
	return steps;
}

static u32 hybrid_unwind(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ UNWIND_LOOP */
	for (steps = 0; steps < budget && w->cur != w->nodes; steps++)
		leave(w);
	return steps;
}

const struct swm_marker swm_hybrid = {
	.name = "hybrid",
	.start = hybrid_start,
	.run = hybrid_run,
	.unwind = hybrid_unwind,
};
