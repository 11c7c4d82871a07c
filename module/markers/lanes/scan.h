/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The scan of one node's slots, which several activities of lanes share. */
#ifndef SWM_LANES_SCAN_H
#define SWM_LANES_SCAN_H

#include "parts.h"

/* Scans will stop when the stack is @height high, or full. */
static __always_inline void scan_begin(struct swm_work *w, struct scanner *s,
				       s32 fuel, u32 height)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	l->limit = lesser(height, l->tuning.depth);
	s->marks = w->marks;
	s->slots = w->slots;
	s->top = l->top;
	s->marked = w->marked;
	s->fuel = fuel;
}

static __always_inline s32 scan_end(struct swm_work *w, const struct scanner *s)
{
	swm_lanes_state(w)->top = s->top;
	w->marked = s->marked;
	return s->fuel;
}

/* Marks and counts a node, unless it is marked already. */
static __always_inline bool claim(struct scanner *s, u32 node)
{
	u64 word = s->marks[node / 64], bit = (u64)1 << node % 64;

	if (likely(word & bit))
		return false;
	s->marks[node / 64] = word | bit;
	s->marked++;
	return true;
}

/* Marks a target, and returns false if that takes the stack to its limit. */
static __always_inline bool reach(struct swm_work *w, struct scanner *s,
				  u32 node, u32 finger, bool down)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	/*@ ghost take_edge(HAND, node, s->top); */
	if (!claim(s, node) || likely(!behind(node, finger, down)))
		return true;
	l->stack[s->top++] = node;
	return likely(s->top != l->limit);
}

/*
 * Reaches the targets from slot @at on but the last, which needs no test for
 * fuel, and returns the last slot's word. If it has to stop before that, it
 * parks what is left and returns 0.
 */
static __always_inline u32 scan_to_last(struct swm_work *w, struct scanner *s,
					size_t at, u32 finger, bool down)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 word;

	/*@ ghost look_at(HAND); */
	/*@ SCAN_TO_LAST_LOOP */
	while (!is_last(word = s->slots[at++])) {
		if (!reach(w, s, word, finger, down) ||
		    unlikely(--s->fuel <= 0)) {
			l->parked[l->nr_parked++] = at;
			return 0;
		}
	}
	return word;
}

/* Returns false if it has parked a slot, or the stack is at its limit. */
static __always_inline bool scan(struct swm_work *w, struct scanner *s,
				 size_t at, u32 finger, bool down)
{
	u32 word = scan_to_last(w, s, at, finger, down);
	bool room;

	if (!word)
		return false;
	room = reach(w, s, swm_index(word), finger, down);
	/*@ ghost release(HAND); */
	return room;
}

#endif /* SWM_LANES_SCAN_H */
