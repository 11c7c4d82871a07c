// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * rotate: binary graphs, with a count of visits a node (Gries; Ward, section
 * 6.4).
 *
 * Invariant. The path runs from a root to cur. Its nodes have been visited once
 * or twice, cur perhaps not yet, and all other nodes never or three times. The
 * path leaves a node by its left child L after one visit, and by its right
 * child R after two. With B for the node's parent, or nil at the root:
 *
 *	visits	left	right	prev, if the node is cur
 *	0	L	R	B
 *	1	R	B	L
 *	2	B	L	R
 *	3	L	R
 *
 * Each reachable node that has not been visited can be reached, through such
 * nodes alone, from cur, or from the R of a path node with one visit.
 *
 * The first visit sets the mark and clears the flag, and the second sets the
 * flag. Nothing needs to tell two visits from three, since a node with three is
 * never cur again.
 *
 * Nil is a node like any other, visited three times, whose children are itself.
 * It is also the child that a node with fewer than two slots lacks.
 *
 * Comments that open with @ belong to the proof; see docs/proof.md.
 */
#include "all.h"
#include "rotate.h"

enum { IDLE, WALKING };

/*
 * A lone slot is the left field of a node at rest, and the right field of one
 * on the path, where it has to keep B while L is marked.
 */
static __always_inline struct swm_fields fields_of(struct swm_work *w, u32 node,
						   bool on_path)
{
	struct swm_rotate_state *r = swm_rotate_state(w);
	u32 *missing = &r->missing_left;
	u32 *slot;

	if (node == w->nodes)
		return (struct swm_fields){ &r->nil_left, &r->nil_right };
	if (swm_is_leaf(w, node))
		return (struct swm_fields){ missing, &r->missing_right };
	slot = &w->slots[w->offsets[node]];
	if (!swm_is_last(w, w->offsets[node]))
		return (struct swm_fields){ slot, slot + 1 };
	if (on_path)
		return (struct swm_fields){ missing, slot };
	return (struct swm_fields){ slot, missing };
}

static __always_inline bool visited(const struct swm_work *w, u32 node)
{
	if (node == w->nodes)
		return swm_rotate_state(w)->nil_visits;
	return swm_test_bit(w->marks, node);
}

/* Counts a visit, and returns which one it is. */
static __always_inline u32 count_visit(struct swm_work *w, u32 node)
{
	if (node == w->nodes)
		return ++swm_rotate_state(w)->nil_visits;
	if (!swm_test_bit(w->marks, node)) {
		swm_claim(w, node);
		swm_clear_bit(w->flags, node);
		return 1;
	}
	if (swm_test_bit(w->flags, node))
		return 3;
	swm_set_bit(w->flags, node);
	return 2;
}

/* A field keeps its tag. */
static __always_inline void put(u32 *field, u32 node)
{
	*field = (*field & SWM_LAST) | node;
}

/* Moves prev to the right and the right to the left. Returns the old left. */
static __always_inline u32 shift(struct swm_work *w, u32 node, u32 visits)
{
	struct swm_fields f = fields_of(w, node, visits != 1);
	u32 left = swm_index(*f.left);
	u32 right = swm_index(*f.right);

	f = fields_of(w, node, visits != 3);
	put(f.left, right);
	put(f.right, w->prev);
	return left;
}

/*
 * To move, four values rotate; to stay, three.
 *
 *	cur <-- left <-- right <-- prev		left <-- right <-- prev
 *	 |                          ^		 |                  ^
 *	 '--------------------------'		 '------------------'
 */
static __always_inline void go_on(struct swm_work *w, u32 left, u32 visits,
				  bool may_descend)
{
	if (visits == 3 || (may_descend && !visited(w, left))) {
		w->prev = w->cur;
		w->cur = left;
		w->op = SWM_OP_ROTATE4;
	} else {
		w->prev = left;
		w->op = SWM_OP_ROTATE3;
	}
	/* Nil is nobody's parent, so as a B it can stand for "no parent". */
	if (visits == 3 && left == w->nodes)
		w->mode = IDLE;
}

static __always_inline void visit(struct swm_work *w, bool may_descend)
{
	/*@ ghost dfs_visit(w); */
	u32 visits = count_visit(w, w->cur);
	/*@ assert VISITS_COUNTED; */
	u32 left = shift(w, w->cur, visits);

	/*@ ghost check_links(w); */
	go_on(w, left, visits, may_descend);
}

static __always_inline void take_root(struct swm_work *w)
{
	u32 root = swm_take_root(w);

	/*@ ghost dfs_take(root); */
	if (swm_test_bit(w->marks, root))
		return;
	w->cur = root;
	w->prev = w->nodes;
	w->mode = WALKING;
}

static void rotate_start(struct swm_work *w)
{
	struct swm_rotate_state *r = swm_rotate_state(w);

	w->mode = IDLE;
	r->nil_visits = 0;
	r->nil_left = w->nodes;
	r->nil_right = w->nodes;
	r->missing_left = w->nodes;
	r->missing_right = w->nodes;
}

static u32 rotate_run(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ RUN_LOOP */
	for (steps = 0; steps < budget; steps++) {
		if (w->mode == WALKING)
			visit(w, true);
		else if (swm_has_root(w))
			take_root(w);
		else
			break;
	}
	return steps;
}

static u32 rotate_unwind(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ UNWIND_LOOP */
	for (steps = 0; steps < budget && w->mode == WALKING; steps++)
		visit(w, false);
	return steps;
}

const struct swm_marker swm_rotate = {
	.name = "rotate",
	.binary = true,
	.state_bits = 1,
	.start = rotate_start,
	.run = rotate_run,
	.unwind = rotate_unwind,
};
