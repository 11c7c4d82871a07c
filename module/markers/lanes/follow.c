// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The plain depth-first search of lanes, for where no lap is under way and a
 * batch would gain nothing: too few nodes wait to overlap their misses, or each
 * lies so near the one before that it has none.
 */
#include "scan.h"

/* How far a node may be from the one before, and likely be in the cache. */
#define NEAR 64

/* What a far node costs: its offset, its slot and a mark may each be a miss. */
#define FAR_STEPS 4

/* A node too far below @last makes the difference wrap. */
static __always_inline bool is_far(u32 node, u32 last, u32 near)
{
	return node + near - last > 2 * near;
}

/*
 * Fetches the slots of a node while its offset is on its way. The guess is
 * right if nodes have much the same size.
 */
static __always_inline void guess_slots(const struct swm_work *w,
					const u32 *slots, u32 node)
{
	__builtin_prefetch(&slots[node * w->mean_degree >> 32]);
}

/*
 * Scans @node, and replaces it with the next one: its last target if that is
 * new, or else the top of the stack. Returns false if there is none, or if it
 * has parked a slot.
 */
static __always_inline bool descend(struct swm_work *w, struct scanner *s,
				    const u32 *offsets, u32 *node)
{
	u32 at = offsets[*node], word;

	/*@ ghost TAKE_UP(s->top, HAND, at); */
	if (!is_barren(at)) {
		word = scan_to_last(w, s, at, 0, true);
		if (!word)
			return false;
		*node = swm_index(word);
		/*@ ghost take_edge(HAND, *node, s->top); */
		/*@ ghost release(HAND); */
		if (claim(s, *node))
			return true;
	}
	if (!s->top)
		return false;
	*node = swm_lanes_state(w)->stack[--s->top];
	return true;
}

/* The stack holds at least one node, and no more than high_water(). */
s32 swm_lanes_follow(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	const u32 near = is_tiny(w) ? w->nodes : NEAR;
	const u32 *offsets = w->offsets;
	struct scanner s;
	u32 node, last;

	scan_begin(w, &s, fuel, high_water(w));
	node = l->stack[--s.top];
	w->op = SWM_OP_RESUME;
	l->local = true;
	/*@ FOLLOW_LOOP */
	do {
		last = node;
		if (!descend(w, &s, offsets, &node))
			return scan_end(w, &s) - 1;
		if (unlikely(is_far(node, last, near))) {
			guess_slots(w, s.slots, node);
			s.fuel -= FAR_STEPS * (s32)l->tuning.grain;
			if (s.top + 1 >= FEW) {
				l->local = false;
				break;
			}
		}
	} while (likely(--s.fuel > 0));
	l->stack[s.top++] = node;
	return scan_end(w, &s);
}
