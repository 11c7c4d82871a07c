// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The finger of lanes, which moves over the marks in address order. It scans a
 * run of marked nodes in place, and puts scattered ones on the stack. It starts
 * when the stack holds less than one batch, and stops when it holds two.
 */
#include "scan.h"

/*
 * Returns whether @node or the one after it is marked. Stepping over a single
 * unmarked node keeps a little garbage from breaking a run into pieces.
 */
static __always_inline bool run_goes_on(struct scanner *s, long *node, long way)
{
	if (likely(swm_test_bit(s->marks, *node)))
		return true;
	/*@ ghost overlook(*node, *node + 1); */
	*node += way;
	return --s->fuel > 0 && swm_test_bit(s->marks, *node);
}

/*
 * Scans nodes for as long as the next one is marked, which the first one is.
 * The processor predicts that, so it need not wait for one node's slots to
 * start on the next node.
 */
static __always_inline s32 scan_run(struct swm_work *w, s32 fuel, bool down)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	/* Each node burns a unit, so the fuel ends before the nodes do. */
	s32 most = lesser(fuel, down ? l->finger : w->nodes - l->finger);
	const u32 *offsets = w->offsets;
	const long way = down ? -1 : 1;
	long node = (long)l->finger - down;
	struct scanner s;
	u32 at;

	fuel -= most;
	scan_begin(w, &s, most, 2 * l->tuning.batch);
	/*@ SCAN_RUN_LOOP */
	do {
		at = offsets[node];
		/*@ ghost STEP_OVER(node, at); */
		node += way;
		if (!is_barren(at) && !scan(w, &s, at, node + down, down)) {
			s.fuel--;
			break;
		}
	} while (likely(--s.fuel > 0) && likely(run_goes_on(&s, &node, way)));
	l->finger = node + down;
	w->op = SWM_OP_FINGER;
	return fuel + scan_end(w, &s);
}

s32 swm_lanes_scan_up(struct swm_work *w, s32 fuel)
{
	return scan_run(w, fuel, false);
}

s32 swm_lanes_scan_down(struct swm_work *w, s32 fuel)
{
	return scan_run(w, fuel, true);
}

/* Moves the finger over words in which nothing is marked. */
static __always_inline void jump(struct swm_work *w, u32 finger)
{
	/*@ ghost overlook_words(w, OWN->finger, finger); */
	swm_lanes_state(w)->finger = finger;
}

/*
 * Moves the finger over at most @most empty words, and returns how many. Where
 * few nodes are marked, most of a lap is spent in these two loops.
 */
static __always_inline u32 skip_words(struct swm_work *w, u32 most)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 first = (l->finger - l->down) / 64, count = 0;

	if (l->down) {
		most = lesser(most, first);
		/*@ SKIP_DOWN_LOOP */
		while (count < most && !w->marks[first - count])
			count++;
	} else {
		most = lesser(most, (w->nodes - 1) / 64 - first);
		/*@ SKIP_UP_LOOP */
		while (count < most && !w->marks[first + count])
			count++;
	}
	if (count)
		jump(w, 64 * (l->down ? first - count + 1 : first + count));
	return count;
}

/* The marks of 1 to 64 nodes that lie in one word. */
static __always_inline u64 marks_from(const u64 *marks, u32 first, u32 span)
{
	return marks[first / 64] >> first % 64 & ~(u64)0 >> (64 - span);
}

static __always_inline u32 take_lowest(u64 *bits)
{
	u32 bit = __ffs64(*bits);

	/*@ ghost borrow(*bits, bit); */
	*bits &= *bits - 1;
	return bit;
}

/* Stacks the marked nodes among some that the finger has just passed. */
static __always_inline void stack_marked(struct swm_work *w, u32 first,
					 u32 span)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u64 bits = marks_from(w->marks, first, span);
	u32 top = l->top, bit;

	/*@ ghost u32 from = first; */
	/*@ STACK_MARKED_LOOP */
	while (bits) {
		bit = take_lowest(&bits);
		/*@ ghost overlook(from, first + bit); from = first + bit; */
		/*@ ghost overtake(from++, top); */
		l->stack[top++] = first + bit;
	}
	/*@ ghost look_at_zero(); overlook(from, first + span); */
	l->top = top;
}

/* Moves the finger within one word, and stacks the marked nodes there. */
static __always_inline void stack_word(struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 span = l->tuning.depth - l->top, first;

	if (l->down) {
		span = lesser(span, (l->finger - 1) % 64 + 1);
		l->finger -= span;
		first = l->finger;
	} else {
		first = l->finger;
		span = lesser(span, lesser(64 - first % 64, w->nodes - first));
		l->finger += span;
	}
	stack_marked(w, first, span);
}

/*
 * Puts scattered nodes on the stack, for the batches to scan. Testing the marks
 * one by one would cost a mispredicted branch for most of them.
 */
s32 swm_lanes_collect(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 height = lesser(2 * l->tuning.batch, l->tuning.depth);

	/*@ COLLECT_LOOP */
	do {
		fuel -= (s32)skip_words(w, fuel) + 2;
		stack_word(w);
	} while (fuel > 0 && l->top < height && in_lap(w));
	w->op = SWM_OP_FINGER;
	return fuel;
}
