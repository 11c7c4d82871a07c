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
 */
#include "marker.h"

enum { SCAN, REWIND };

static __always_inline void take_root(struct swm_work *w)
{
	u32 root = swm_take_root(w);

	if (swm_test_bit(w->marks, root))
		return;
	swm_claim(w, root);
	if (w->offsets[root] & SWM_LEAF)
		return;
	w->cur = root;
	w->mode = SCAN;
}

/*
 *	prev    cur --> child	  =>	  .. <-- prev    cur
 */
static __always_inline void push(struct swm_work *w, u32 slot, u32 child)
{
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

	w->op = SWM_OP_POP;
	w->cur = w->prev;
	if (w->cur == w->nodes)
		return;
	slot = w->offsets[w->cur];
	w->prev = w->slots[slot] & SWM_INDEX;
	swm_point(w, slot, child);
	w->mode = SCAN;
}

static __always_inline void scan(struct swm_work *w)
{
	u32 slot = w->offsets[w->cur];
	u32 child = w->slots[slot] & SWM_INDEX;

	if (!swm_test_bit(w->marks, child)) {
		swm_claim(w, child);
		/* A leaf has no slot to hold the path, and needs no visit. */
		if (!(w->offsets[child] & SWM_LEAF)) {
			push(w, slot, child);
			return;
		}
	}
	if (w->slots[slot] & SWM_LAST)
		w->mode = REWIND;
	else
		w->offsets[w->cur] = slot + 1;
	w->op = SWM_OP_NEXT;
}

/* Moves the cursor one slot back, or leaves the node if the cursor is home. */
static __always_inline void retreat(struct swm_work *w)
{
	u32 slot = w->offsets[w->cur];

	if (!slot || w->slots[slot - 1] & SWM_LAST) {
		pop(w);
		return;
	}
	w->offsets[w->cur] = slot - 1;
	w->op = SWM_OP_REWIND;
}

static u32 tagged_run(struct swm_work *w, u32 budget)
{
	u32 steps;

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

	for (steps = 0; steps < budget && w->cur != w->nodes; steps++)
		retreat(w);
	return steps;
}

const struct swm_marker swm_tagged = {
	.name = "tagged",
	.run = tagged_run,
	.unwind = tagged_unwind,
};
