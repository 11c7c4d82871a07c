// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The finger of lanes, which passes over the marks in address order. It scans
 * a run of marked nodes where they lie, and stacks those that are scattered.
 * It starts on a stack that holds less than a batch, and stops at two.
 */
#include "parts.h"

/* Is @node marked, or else the one after it? A little garbage ends no run. */
static __always_inline bool run_goes_on(struct scanner *s, long *node, long way)
{
	if (likely(swm_test_bit(s->marks, *node)))
		return true;
	*node += way;
	return --s->fuel > 0 && swm_test_bit(s->marks, *node);
}

/*
 * Scans nodes for as long as the next one is marked, which the first one is.
 * The processor predicts that, so it need not wait for one node's slots to
 * start on the next node.
 */
static __always_inline s32 sweep(struct swm_work *w, s32 fuel, bool down)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	/* Each node burns a unit, so the fuel ends before the nodes do. */
	s32 most = lesser(fuel, down ? l->finger : w->nodes - l->finger);
	struct scanner s = scan_begin(w, most, 2 * l->tuning.batch);
	const u32 *offsets = w->offsets;
	const long way = down ? -1 : 1;
	long node = (long)l->finger - down;
	u32 at;

	do {
		at = offsets[node];
		node += way;
		if (!(at & BARREN) && !scan(l, &s, at, node + down, down)) {
			s.fuel--;
			break;
		}
	} while (likely(--s.fuel > 0) && likely(run_goes_on(&s, &node, way)));
	l->finger = node + down;
	w->op = SWM_OP_SWEEP;
	return fuel - most + scan_end(w, &s);
}

s32 swm_lanes_sweep_up(struct swm_work *w, s32 fuel)
{
	return sweep(w, fuel, false);
}

s32 swm_lanes_sweep_down(struct swm_work *w, s32 fuel)
{
	return sweep(w, fuel, true);
}

/* Moves the finger over at most @most empty words, and returns how many. */
static __always_inline u32 skip_words(struct swm_work *w, u32 most)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 first = (l->finger - l->down) / 64, count = 0;

	if (l->down) {
		most = lesser(most, first);
		while (count < most && !w->marks[first - count])
			count++;
	} else {
		most = lesser(most, (w->nodes - 1) / 64 - first);
		while (count < most && !w->marks[first + count])
			count++;
	}
	if (count)
		l->finger = 64 * (l->down ? first - count + 1 : first + count);
	return count;
}

/* Moves the finger within one word, and stacks the marked nodes there. */
static __always_inline void stack_word(struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 top = l->top, span = l->tuning.depth - top, first;
	u64 bits;

	if (l->down) {
		span = lesser(span, (l->finger - 1) % 64 + 1);
		l->finger -= span;
		first = l->finger;
	} else {
		first = l->finger;
		span = lesser(span, lesser(64 - first % 64, w->nodes - first));
		l->finger += span;
	}
	bits = w->marks[first / 64] >> first % 64 & ~(u64)0 >> (64 - span);
	for (; bits; bits &= bits - 1)
		l->stack[top++] = first + __ffs64(bits);
	l->top = top;
}

/* Leaves scattered nodes to the batches, where no branch asks which is next. */
s32 swm_lanes_collect(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 height = lesser(2 * l->tuning.batch, l->tuning.depth);

	do {
		fuel -= skip_words(w, fuel) + 2;
		stack_word(w);
	} while (fuel > 0 && l->top < height && sweeping(w));
	w->op = SWM_OP_SWEEP;
	return fuel;
}
