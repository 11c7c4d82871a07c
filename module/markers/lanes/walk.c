// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The last resort of lanes, which needs no room: walks that reverse slots as
 * tagged does. Each prefetches what it needs next and yields to the next walk.
 * Walks alone would be a simpler marker, but a node costs four cache misses in
 * a walk and only two on the stack.
 *
 * Invariant. Each path keeps the invariant of tagged, with the tip's place in
 * at. A walk enters only nodes that it has marked or taken from the stack, so
 * no two paths meet.
 */
#include "parts.h"

static __always_inline void enter(struct swm_work *w, struct swm_walk *k,
				  u32 prev, u32 node)
{
	k->prev = prev;
	k->cur = node;
	k->mode = SWM_ENTER;
	__builtin_prefetch(&w->offsets[node]);
}

/* The tip is done. A walk that ends gives its place to the last one. */
static __always_inline void leave(struct swm_work *w, struct swm_walk *k)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	if (k->prev == w->nodes) {
		/*@ ghost end_walk(TURN, WALKS + l->busy - 1); */
		*k = l->walks[--l->busy];
		return;
	}
	/*@ ghost next_stage(TURN, SWM_CLIMB); */
	k->mode = SWM_CLIMB;
	__builtin_prefetch(&w->offsets[k->prev]);
}

/*
 *	prev    cur --> child	  =>	  .. <-- prev    cur
 */
static __always_inline void push(struct swm_work *w, struct swm_walk *k, u32 at,
				 u32 child)
{
	/*@ ghost look_at_walk(TURN); go_down(TURN, at, child); */
	swm_claim(w, child);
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

	/*@ ghost look_at_walk(TURN); go_up(TURN, k->at); */
	k->cur = k->prev;
	k->prev = swm_target(w, k->at);
	swm_point(w, k->at, child);
	k->mode = SWM_SCAN;
	w->op = SWM_OP_POP;
}

/* Brings the tip's offset home from the slot that was reversed last. */
static __always_inline void retreat(struct swm_work *w, struct swm_walk *k)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 at = w->offsets[k->cur];
	u32 left = l->tuning.grain;

	/*@ ghost BEGIN_REWIND(TURN); */
	k->mode = SWM_REWIND;
	w->op = SWM_OP_REWIND;
	/*@ RETREAT_LOOP */
	while (at && !swm_is_last(w, at - 1)) {
		/*@ ghost rewind(TURN); */
		w->offsets[k->cur] = --at;
		if (!--left)
			return;
	}
	/*@ ghost check_turn(w, k); */
	leave(w, k);
}

/*
 * Hands a new child to the finger or the stack, which are much faster than a
 * walk. Returns false if neither has room, so that the walk has to descend.
 */
static __always_inline bool pass(struct swm_work *w, u32 child)
{
	bool fresh = !swm_test_bit(w->marks, child);

	if (fresh && !has_room(w, child))
		return false;
	/*@ ghost take_edge(TURN, child, FREE_SEAT); */
	if (fresh)
		hand_over(w, child);
	return true;
}

static __always_inline void advance(struct swm_work *w, struct swm_walk *k)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 left = l->tuning.grain;
	u32 at = k->at, word, child;

	w->op = SWM_OP_NEXT;
	/*@ ghost look_at_walk(TURN); */
	/*@ ADVANCE_LOOP */
	do {
		word = w->slots[at];
		child = swm_index(word);
		if (!pass(w, child)) {
			/*@ ghost check_turn(w, k); */
			push(w, k, at, child);
			return;
		}
		if (is_last(word)) {
			/*@ ghost check_turn(w, k); */
			retreat(w, k);
			return;
		}
		at++;
	} while (--left);
	k->at = at;
	/*@ ghost check_walking(w); */
}

static __always_inline void arrive(struct swm_work *w, struct swm_walk *k)
{
	/*@ ghost look_at_walk(TURN); */
	k->at = w->offsets[k->cur];
	if (is_barren(k->at)) {
		leave(w, k);
		return;
	}
	/*@ ghost next_stage(TURN, SWM_SCAN); */
	k->mode = SWM_SCAN;
	__builtin_prefetch(&w->slots[k->at]);
}

static __always_inline void climb(struct swm_work *w, struct swm_walk *k)
{
	/*@ ghost look_at_walk(TURN); next_stage(TURN, SWM_RESTORE); */
	k->at = w->offsets[k->prev];
	k->mode = SWM_RESTORE;
	__builtin_prefetch(&w->slots[k->at]);
}

static __always_inline struct swm_walk *next_walk(struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	if (++l->turn >= l->busy)
		l->turn = 0;
	return &l->walks[l->turn];
}

/* Gives the next walk its turn, which ends where it would wait for memory. */
static __always_inline void take_turn(struct swm_work *w, bool unwinding)
{
	struct swm_walk *k = next_walk(w);

	if (k->mode == SWM_ENTER)
		arrive(w, k);
	else if (k->mode == SWM_CLIMB)
		climb(w, k);
	else if (k->mode == SWM_RESTORE)
		pop(w, k);
	else if (k->mode == SWM_SCAN && !unwinding)
		advance(w, k);
	else
		retreat(w, k);
}

static __always_inline void set_out(struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	/*@ ghost begin_walk(l->top - 1, WALKS + l->busy); */
	enter(w, &l->walks[l->busy++], w->nodes, l->stack[--l->top]);
	w->op = SWM_OP_RESUME;
}

/*
 * Starts walks from the top eighth of a full stack, which makes room for the
 * batches. Taking more would send whole subtrees down this slowest path.
 */
s32 swm_lanes_walk(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 kept = l->tuning.depth - 1 - l->tuning.depth / 8;

	/*@ WALKS_LOOP */
	do {
		if (l->busy < l->tuning.walks && l->top > kept)
			set_out(w);
		else if (l->busy)
			take_turn(w, false);
		else
			break;
		fuel -= (s32)l->tuning.grain;
	} while (fuel > 0);
	return fuel;
}

/* Only the walks have changed the graph. */
u32 swm_lanes_unwind(struct swm_work *w, u32 budget)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 steps;

	/*@ UNWIND_LOOP */
	for (steps = 0; steps < budget && l->busy; steps++)
		take_turn(w, true);
	/*@ ghost SETTLE_IF_IDLE; */
	return steps;
}
