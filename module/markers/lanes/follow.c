// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The plain depth-first search of lanes, for where no sweep is under way and a
 * batch would gain nothing: too few nodes wait to overlap their misses, or each
 * lies so near the one before that it has none.
 */
#include "parts.h"

/* How far a node may be from the one before, and likely be in the cache. */
#define NEAR 64

/* What a far node costs: its offset, its slot and a mark may each be a miss. */
#define FAR_STEPS 4

/*
 * Scans @node, and replaces it with the next one: its last target if that is
 * new, or else the top of the stack. Returns false if there is none, or if it
 * has parked a slot.
 */
static __always_inline bool descend(struct swm_lanes_state *l,
				    struct scanner *s, const u32 *offsets,
				    u32 *node)
{
	u32 at = offsets[*node], word;

	if (!(at & BARREN)) {
		word = scan_to_last(l, s, at, 0, true);
		if (!word)
			return false;
		*node = word & SWM_INDEX;
		if (claim(s, *node))
			return true;
	}
	if (!s->top)
		return false;
	*node = l->stack[--s->top];
	return true;
}

/* The stack holds at least one node, and no more than high_water(). */
s32 swm_lanes_follow(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	struct scanner s = scan_begin(w, fuel, high_water(w));
	const u32 near = is_tiny(w) ? w->nodes : NEAR;
	const u32 *offsets = w->offsets;
	u32 node = l->stack[--s.top], last;

	w->op = SWM_OP_RESUME;
	l->local = true;
	do {
		last = node;
		if (!descend(l, &s, offsets, &node))
			return scan_end(w, &s) - 1;
		if (unlikely(node + near - last > 2 * near)) {
			/*
			 * Guess where the slots are while the offset is on its
			 * way. That is right if nodes have much the same size.
			 */
			__builtin_prefetch(&s.slots[node * w->stride >> 32]);
			s.fuel -= FAR_STEPS * l->tuning.grain;
			if (s.top + 1 >= FEW) {
				l->local = false;
				break;
			}
		}
	} while (likely(--s.fuel > 0));
	l->stack[s.top++] = node;
	return scan_end(w, &s);
}
