// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The last resort of lanes, which needs no room: walks that reverse slots as
 * tagged does. Each prefetches what it needs next and yields to the next walk.
 *
 * Invariant. Each path keeps the invariant of tagged, with the tip's place in
 * at. A walk enters only nodes that it has marked or taken from the stack, so
 * no two paths meet.
 */
#include "parts.h"

/* What a walk does at its next turn. */
enum { ENTER, SCAN, REWIND, CLIMB, RESTORE };

static __always_inline void enter(struct swm_work *w, struct swm_walk *k,
				  u32 prev, u32 node)
{
	k->prev = prev;
	k->cur = node;
	k->mode = ENTER;
	__builtin_prefetch(&w->offsets[node]);
}

/* The tip is done. A walk that ends gives its place to the last one. */
static __always_inline void leave(struct swm_work *w, struct swm_walk *k)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	if (k->prev == w->nodes) {
		*k = l->walks[--l->busy];
		return;
	}
	k->mode = CLIMB;
	__builtin_prefetch(&w->offsets[k->prev]);
}

/*
 *	prev    cur --> child	  =>	  .. <-- prev    cur
 */
static __always_inline void push(struct swm_work *w, struct swm_walk *k, u32 at,
				 u32 child)
{
	w->offsets[k->cur] = at;
	swm_point(w, at, k->prev);
	enter(w, k, k->cur, child);
	w->op = SWM_OP_PUSH;
}

/*
 *	.. <-- prev    cur	  =>	  prev    cur --> child
 */
static __always_inline void pop(struct swm_work *w, struct swm_walk *k)
{
	u32 child = k->cur;

	k->cur = k->prev;
	k->prev = swm_target(w, k->at);
	swm_point(w, k->at, child);
	k->mode = SCAN;
	w->op = SWM_OP_POP;
}

/* Brings the tip's offset home from the slot that was reversed last. */
static __always_inline void retreat(struct swm_work *w, struct swm_walk *k)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 at = w->offsets[k->cur];
	u32 left = l->tuning.grain;

	k->mode = REWIND;
	w->op = SWM_OP_REWIND;
	while (at && !swm_is_last(w, at - 1)) {
		w->offsets[k->cur] = --at;
		if (!--left)
			return;
	}
	leave(w, k);
}

static __always_inline void advance(struct swm_work *w, struct swm_walk *k)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 left = l->tuning.grain;
	u32 at = k->at, word, child;

	w->op = SWM_OP_NEXT;
	do {
		word = w->slots[at];
		child = word & SWM_INDEX;
		if (!swm_test_bit(w->marks, child) && !hand_over(w, child)) {
			push(w, k, at, child);
			return;
		}
		if (word & SWM_LAST) {
			retreat(w, k);
			return;
		}
		at++;
	} while (--left);
	k->at = at;
}

/* Gives the next walk its turn, which ends where it would wait for memory. */
static __always_inline void take_turn(struct swm_work *w, bool unwinding)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	struct swm_walk *k;

	if (++l->turn >= l->busy)
		l->turn = 0;
	k = &l->walks[l->turn];

	if (k->mode == ENTER) {
		k->at = w->offsets[k->cur];
		k->mode = SCAN;
		if (k->at & BARREN)
			leave(w, k);
		else
			__builtin_prefetch(&w->slots[k->at]);
	} else if (k->mode == CLIMB) {
		k->at = w->offsets[k->prev];
		k->mode = RESTORE;
		__builtin_prefetch(&w->slots[k->at]);
	} else if (k->mode == RESTORE) {
		pop(w, k);
	} else if (k->mode == SCAN && !unwinding) {
		advance(w, k);
	} else {
		retreat(w, k);
	}
}

/* Walks off the top eighth of a full stack, which makes room for batches. */
s32 swm_lanes_walk(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 kept = l->tuning.depth - 1 - l->tuning.depth / 8;

	do {
		if (l->busy < l->tuning.walks && l->top > kept) {
			enter(w, &l->walks[l->busy++], w->nodes,
			      l->stack[--l->top]);
			w->op = SWM_OP_RESUME;
		} else if (l->busy) {
			take_turn(w, false);
		} else {
			break;
		}
		fuel -= l->tuning.grain;
	} while (fuel > 0);
	return fuel;
}

/* Only the walks have changed the graph. */
u32 swm_lanes_unwind(struct swm_work *w, u32 budget)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 steps;

	for (steps = 0; steps < budget && l->busy; steps++)
		take_turn(w, true);
	return steps;
}
