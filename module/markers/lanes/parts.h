/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The activities of lanes, and the scan that they share.
 *
 * An activity takes fuel, burns at least one unit and returns the rest, which
 * may be overdrawn by a bounded amount. All but the walks start with room on
 * the stack, and all but the walks and resume with room to park a slot.
 */
#ifndef SWM_LANES_PARTS_H
#define SWM_LANES_PARTS_H

#include "state.h"

/* An offset with either tag has nothing to scan. A sweep stacks such nodes. */
#define BARREN (SWM_LEAF | SWM_STOP)

/* With fewer nodes than this waiting, a batch is not worth making. */
#define FEW 4

s32 swm_lanes_sweep_up(struct swm_work *w, s32 fuel);
s32 swm_lanes_sweep_down(struct swm_work *w, s32 fuel);
s32 swm_lanes_collect(struct swm_work *w, s32 fuel);
s32 swm_lanes_gather(struct swm_work *w, s32 fuel, u32 most);
s32 swm_lanes_drain(struct swm_work *w, s32 fuel);
s32 swm_lanes_resume(struct swm_work *w, s32 fuel);
s32 swm_lanes_follow(struct swm_work *w, s32 fuel);
s32 swm_lanes_walk(struct swm_work *w, s32 fuel);
u32 swm_lanes_unwind(struct swm_work *w, u32 budget);

/* What a scan keeps in registers, where no store to the graph can alias it. */
struct scanner {
	u64 *marks;
	const u32 *slots;
	size_t top;
	u32 marked;
	s32 fuel;
};

static __always_inline u32 lesser(u32 a, u32 b)
{
	return a < b ? a : b;
}

static __always_inline bool behind(u32 node, u32 finger, bool down)
{
	return down ? node >= finger : node < finger;
}

static __always_inline u32 sweep_end(const struct swm_work *w, bool down)
{
	return down ? 0 : w->nodes;
}

static __always_inline bool sweeping(const struct swm_work *w)
{
	const struct swm_lanes_state *l = swm_lanes_state(w);

	return l->finger != sweep_end(w, l->down);
}

/* So few nodes that the stack is likely to hold a plain search of them all. */
static __always_inline bool is_tiny(const struct swm_work *w)
{
	return w->nodes <= 2 * swm_lanes_state(w)->tuning.depth;
}

/* The height at which a plain search leaves the stack to the batches. */
static __always_inline u32 high_water(const struct swm_work *w)
{
	u32 depth = swm_lanes_state(w)->tuning.depth;

	return is_tiny(w) ? depth : depth - depth / 2;
}

/* Marks a node and leaves it to the finger or the stack, if either has room. */
static __always_inline bool hand_over(struct swm_work *w, u32 node)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	swm_claim(w, node);
	if (!behind(node, l->finger, l->down))
		return true;
	if (l->top == l->tuning.depth)
		return false;
	l->stack[l->top++] = node;
	return true;
}

/* Scans will stop when the stack is @height high, or full. */
static __always_inline struct scanner scan_begin(struct swm_work *w, s32 fuel,
						 u32 height)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	l->limit = lesser(height, l->tuning.depth);
	return (struct scanner){ w->marks, w->slots, l->top, w->marked, fuel };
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
	u64 before = s->marks[node / 64];
	u64 after = before | (u64)1 << node % 64;

	if (likely(before == after))
		return false;
	s->marks[node / 64] = after;
	s->marked++;
	return true;
}

/* Marks a target, and returns false if that takes the stack to its limit. */
static __always_inline bool reach(struct swm_lanes_state *l, struct scanner *s,
				  u32 node, u32 finger, bool down)
{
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
static __always_inline u32 scan_to_last(struct swm_lanes_state *l,
					struct scanner *s, size_t at,
					u32 finger, bool down)
{
	u32 word;

	while (!((word = s->slots[at++]) & SWM_LAST)) {
		if (!reach(l, s, word, finger, down) ||
		    unlikely(--s->fuel <= 0)) {
			l->parked[l->nr_parked++] = at;
			return 0;
		}
	}
	return word;
}

/* Returns false if it has parked a slot, or the stack is at its limit. */
static __always_inline bool scan(struct swm_lanes_state *l, struct scanner *s,
				 size_t at, u32 finger, bool down)
{
	u32 word = scan_to_last(l, s, at, finger, down);

	return word && reach(l, s, word & SWM_INDEX, finger, down);
}

#endif /* SWM_LANES_PARTS_H */
