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
#include "scan.h"

/* The most slots that one drain scans. A node that outlasts them is wide. */
#define MAX_DRAIN 128

static __always_inline void fetch_slots(struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	const u32 *offsets = w->offsets, *slots = w->slots;
	size_t count = l->nr_called, kept = 0, i;
	u32 at;

	/*@ FETCH_SLOTS_LOOP */
	for (i = 0; i < count; i++) {
		/*@ ghost look_at(CALLED + i); */
		at = offsets[l->called[i]];
		/*@ ghost TAKE_UP(CALLED + i, BATCH + kept, at); */
		__builtin_prefetch(&slots[swm_index(at)]);
		l->batch[kept] = at;
		kept += !is_barren(at);
	}
	l->next = 0;
	l->nr_batch = kept;
}

/*
 * A burst of prefetches stalls the processor. So scan_batch() issues one for
 * each node that it scans, and only the rest are issued here.
 */
static __always_inline void fetch_offsets(struct swm_work *w, size_t count)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	const u32 *offsets = w->offsets;
	size_t top = l->top - count, i;

	/*@ ghost call_up(top, count); */
	/*@ CALL_LOOP */
	for (i = 0; i < count; i++)
		l->called[i] = l->stack[top + i];
	/*@ PREFETCH_LOOP */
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

/* Sets a mark with no branch, and returns whether it was clear. */
static __always_inline bool set_mark(u64 *marks, u32 node)
{
	u64 word = marks[node / 64], bit = (u64)1 << node % 64;

	marks[node / 64] = word | bit;
	return !(word & bit);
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
	u32 word, node;
	bool fresh;

	/*@ ghost begin_catch(top); */
	/*@ BATCH_LOOP */
	do {
		at = l->batch[next];
		if (next < l->nr_called)
			__builtin_prefetch(&w->offsets[l->called[next]]);
		/*@ ghost look_at(BATCH + next); */
		/*@ BATCH_NODE_LOOP */
		do {
			word = slots[at++];
			node = swm_index(word);
			/*@ ghost catch(BATCH + next, node, l->top, top); */
			fresh = set_mark(marks, node);
			l->stack[top] = node;
			top += fresh;
		} while (likely(--left) && !is_last(word));
		/*@ ghost RELEASE_AFTER(word, BATCH + next); */
	} while (likely(is_last(word)) && ++next != end && likely(left));

	if (!is_last(word))
		l->batch[next] = at;
	w->marked += top - l->top;
	l->next = next;
	l->top = top;
	return left;
}

/* Takes the nodes that the finger will meet off the stack above @height. */
static __always_inline void leave_to_finger(struct swm_work *w, size_t height)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 finger = l->finger, down = l->down, node;
	size_t top = l->top, i;

	/*@ LEAVE_TO_FINGER_LOOP */
	for (i = height; i < top; i++) {
		node = l->stack[i];
		l->stack[height] = node;
		height += (node < finger) != down;
	}
	l->top = height;
}

/* A wide node is parked, or its targets would fill the stack. */
static __always_inline void park(struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	/*@ ghost move(BATCH + l->next, HAND); */
	l->parked[l->nr_parked++] = l->batch[l->next++];
}

s32 swm_lanes_drain(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 height = l->top, first = l->next;
	u32 most = lesser(lesser(fuel, MAX_DRAIN), l->tuning.depth - height);

	fuel -= (s32)(most - scan_batch(w, most));
	if (in_lap(w))
		leave_to_finger(w, height);
	if (l->next == first)
		park(w);
	w->op = SWM_OP_NEXT;
	return fuel;
}

/* Goes on from the slot that was parked last, for two batches of nodes. */
s32 swm_lanes_resume(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 at = l->parked[--l->nr_parked];
	struct scanner s;

	scan_begin(w, &s, fuel, l->top + 2 * l->tuning.batch);
	if (l->down)
		scan(w, &s, at, l->finger, true);
	else
		scan(w, &s, at, l->finger, false);
	w->op = SWM_OP_NEXT;
	return scan_end(w, &s) - 1;
}
