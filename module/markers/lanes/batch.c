// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The batches of lanes, in which nodes leave the stack so that their misses
 * overlap:
 *
 *	stack --> called --> batch --> scanned
 *	   prefetch    prefetch
 *	  the offset   the slots
 *
 * While one batch is scanned, the offsets of the next are on their way. No
 * branch depends on an offset or a mark, since none could be predicted.
 */
#include "parts.h"

/* The most slots that one drain scans. A node that outlasts them is wide. */
#define MAX_DRAIN 128

static __always_inline void fetch_slots(struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	const u32 *offsets = w->offsets, *slots = w->slots;
	size_t count = l->nr_called, kept = 0, i;
	u32 at;

	for (i = 0; i < count; i++) {
		at = offsets[l->called[i]];
		__builtin_prefetch(&slots[at & SWM_INDEX]);
		l->batch[kept] = at;
		kept += at < SWM_STOP;
	}
	l->next = 0;
	l->nr_batch = kept;
}

/* A burst of prefetches stalls, so scan_batch() makes as many as it can. */
static __always_inline void fetch_offsets(struct swm_work *w, size_t count)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	const u32 *offsets = w->offsets;
	size_t top = l->top - count, i;

	for (i = 0; i < count; i++)
		l->called[i] = l->stack[top + i];
	for (i = l->nr_batch; i < count; i++)
		__builtin_prefetch(&offsets[l->called[i]]);
	l->nr_called = count;
	l->top = top;
}

/* Makes a batch of the called nodes, and calls at most @most others. */
s32 swm_lanes_gather(struct swm_work *w, s32 fuel, u32 most)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	fetch_slots(w);
	fetch_offsets(w, lesser(most, l->top));
	w->op = SWM_OP_RESUME;
	return fuel - (s32)(l->nr_called * l->tuning.grain / 2 + 1);
}

/*
 * Scans at most @left slots of the batch, and stacks all that they mark.
 * Returns how many more it might have scanned.
 */
static __always_inline u32 scan_batch(struct swm_work *w, u32 left)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	size_t next = l->next, end = l->nr_batch, top = l->top, at;
	const u32 *slots = w->slots;
	u64 *marks = w->marks;
	u64 before, after;
	u32 word, node;

	do {
		at = l->batch[next];
		if (next < l->nr_called)
			__builtin_prefetch(&w->offsets[l->called[next]]);
		do {
			word = slots[at++];
			node = word & SWM_INDEX;
			before = marks[node / 64];
			after = before | (u64)1 << node % 64;
			marks[node / 64] = after;
			l->stack[top] = node;
			top += before < after;
		} while (likely(--left) && !(word & SWM_LAST));
	} while (likely(word & SWM_LAST) && ++next != end && likely(left));

	if (!(word & SWM_LAST))
		l->batch[next] = at;
	w->marked += top - l->top;
	l->next = next;
	l->top = top;
	return left;
}

/* Takes the nodes that the finger will meet off the stack above @height. */
static __always_inline void leave_to_finger(struct swm_lanes_state *l,
					    size_t height)
{
	u32 finger = l->finger, down = l->down, node;
	size_t top = l->top, i;

	for (i = height; i < top; i++) {
		node = l->stack[i];
		l->stack[height] = node;
		height += (node < finger) ^ down;
	}
	l->top = height;
}

/* A wide node is parked, or its targets would fill the stack. */
s32 swm_lanes_drain(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 height = l->top, first = l->next;
	u32 most = lesser(lesser(fuel, MAX_DRAIN), l->tuning.depth - height);

	fuel -= most - scan_batch(w, most);
	if (l->next == first)
		l->parked[l->nr_parked++] = l->batch[l->next++];
	if (sweeping(w))
		leave_to_finger(l, height);
	w->op = SWM_OP_NEXT;
	return fuel;
}

/* Goes on from the slot that was parked last, for two batches of nodes. */
s32 swm_lanes_resume(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	struct scanner s = scan_begin(w, fuel, l->top + 2 * l->tuning.batch);
	u32 at = l->parked[--l->nr_parked];

	if (l->down)
		scan(l, &s, at, l->finger, true);
	else
		scan(l, &s, at, l->finger, false);
	w->op = SWM_OP_NEXT;
	return scan_end(w, &s) - 1;
}
