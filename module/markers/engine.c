// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The part of a mark that is the same for every marker.
 *
 *	CLEAR -> SET_STOPS -> WALK -> (UNWIND) -> LIFT_STOPS -> DONE
 *
 * Stop nodes and nil are marked beforehand, so that the marker passes them by,
 * and unmarked afterwards. A tag in its offset remembers each stop node, so the
 * list is read just once and a mark can be abandoned without it. To find the
 * tags again, the engine reads the offsets of the marked nodes that lie between
 * the lowest and the highest stop node.
 *
 * Each phase takes at most its budget of steps and returns how many it took.
 *
 * Comments that open with @ belong to the proof; see docs/proof.md.
 */
#include "engine.h"

static void list_init(struct swm_list *list, const u32 *nodes, u32 count)
{
	list->next = nodes;
	list->left = nodes ? count : 0;
	list->later = count - list->left;
}

/*
 * Starts a mark in constant time. A list that is given as NULL with a length
 * arrives later, through swm_feed().
 */
void swm_start(struct swm_work *w, const struct swm_marker *marker,
	       const u32 *roots, u32 nr_roots, const u32 *stops, u32 nr_stops)
{
	/*@ ghost search_start(w->nodes); */
	list_init(&w->roots, roots, nr_roots);
	list_init(&w->stops, stops, nr_stops);
	w->marker = marker;
	w->phase = SWM_CLEAR;
	w->cleared = 0;
	w->stop_lo = w->nodes;
	w->stop_hi = 0;
	w->fault = SWM_OK;
	w->marked = 0;
	w->op = SWM_OP_NONE;
	w->cur = w->nodes;
	w->prev = w->nodes;
	if (marker->start)
		/*@ calls MARKER_START; */
		marker->start(w);
}

static noinline_for_stack u32 clear_marks(struct swm_work *w, u32 budget)
{
	u32 words = w->nodes / 64 + 1;
	u32 steps = (words - w->cleared + SWM_STEP_WORDS - 1) / SWM_STEP_WORDS;
	u32 end = words;
	u32 i;

	if (steps > budget) {
		steps = budget;
		end = w->cleared + steps * SWM_STEP_WORDS;
	}
	/*@ CLEAR_LOOP */
	for (i = w->cleared; i < end; i++)
		w->marks[i] = 0;
	w->cleared = end;
	if (end == words) {
		swm_set_bit(w->marks, w->nodes);
		w->phase = SWM_SET_STOPS;
	}
	return steps;
}

static __always_inline void set_stop(struct swm_work *w, u32 node)
{
	swm_set_bit(w->marks, node);
	w->offsets[node] |= SWM_STOP;
	if (node < w->stop_lo)
		w->stop_lo = node;
	if (node >= w->stop_hi)
		w->stop_hi = node + 1;
}

/* Returns false if the next entry is no node. */
static __always_inline bool take_stop(struct swm_work *w)
{
	u32 node = swm_take(w, &w->stops, SWM_BAD_STOP);

	if (w->fault != SWM_OK)
		return false;
	/*@ ghost search_bar(node); */
	set_stop(w, node);
	return true;
}

static noinline_for_stack u32 set_stops(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ SET_STOPS_LOOP */
	for (steps = 0; steps < budget && w->stops.left; steps++) {
		if (!take_stop(w)) {
			w->phase = SWM_LIFT_STOPS;
			return steps;
		}
	}
	if (!w->stops.left && !w->stops.later)
		w->phase = SWM_WALK;
	return steps;
}

static u32 walk(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ calls MARKER_RUN; */
	steps = w->marker->run(w, budget);
	if (w->fault != SWM_OK)
		w->phase = SWM_UNWIND;
	else if (steps < budget && !w->roots.later)
		w->phase = SWM_LIFT_STOPS;
	return steps;
}

static u32 unwind(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ ghost search_give_up(); */
	/*@ calls MARKER_UNWIND; */
	steps = w->marker->unwind(w, budget);
	if (steps < budget)
		w->phase = SWM_LIFT_STOPS;
	return steps;
}

/* Counts the unmarked nodes from @node on, up to the end of its word. */
static __always_inline u32 gap_at(const u64 *marks, u32 node)
{
	u64 bits = marks[node / 64] >> node % 64;

	return bits ? __ffs64(bits) : 64 - node % 64;
}

/*
 * A stop node is marked, so the search for tags can skip unmarked nodes as fast
 * as their marks were cleared. Returns true if it has come to a marked node.
 */
static __always_inline bool skip_unmarked(struct swm_work *w)
{
	u32 node = w->stop_lo, left = SWM_STEP_WORDS, gap;

	/*@ SKIP_UNMARKED_LOOP */
	do {
		gap = gap_at(w->marks, node);
		node += gap;
	} while (gap && node < w->stop_hi && --left);
	w->stop_lo = node < w->stop_hi ? node : w->stop_hi;
	return !gap;
}

static __always_inline void lift_stop(struct swm_work *w, u32 node)
{
	if (w->offsets[node] & SWM_STOP) {
		w->offsets[node] &= ~SWM_STOP;
		swm_clear_bit(w->marks, node);
	}
}

static __always_inline void lift_some(struct swm_work *w)
{
	u32 node = w->stop_lo;

	/*@ LIFT_SOME_LOOP */
	do {
		lift_stop(w, node);
		node++;
	} while (node < w->stop_hi && node % SWM_STEP_OFFSETS);
	w->stop_lo = node;
}

static noinline_for_stack u32 lift_stops(struct swm_work *w, u32 budget)
{
	u32 steps;

	/*@ LIFT_STOPS_LOOP */
	for (steps = 0; steps < budget && w->stop_lo < w->stop_hi; steps++) {
		if (skip_unmarked(w))
			lift_some(w);
	}
	if (w->stop_lo >= w->stop_hi) {
		swm_clear_bit(w->marks, w->nodes);
		w->phase = SWM_DONE;
	}
	return steps;
}

static u32 run_phase(struct swm_work *w, u32 budget)
{
	u32 steps;

	switch (w->phase) {
	case SWM_CLEAR:
		steps = clear_marks(w, budget);
		break;
	case SWM_SET_STOPS:
		steps = set_stops(w, budget);
		break;
	case SWM_WALK:
		steps = walk(w, budget);
		break;
	case SWM_UNWIND:
		steps = unwind(w, budget);
		break;
	default:
		steps = lift_stops(w, budget);
		break;
	}
	return steps;
}

/*
 * Takes at most @budget steps and returns how many. They are fewer only if the
 * mark has reached SWM_DONE or waits for swm_feed().
 */
u32 swm_slice(struct swm_work *w, u32 budget)
{
	u32 steps = 0;
	u32 phase;

	/*@ SLICE_LOOP */
	while (steps < budget && w->phase != SWM_DONE) {
		phase = w->phase;
		steps += run_phase(w, budget - steps);
		if (w->phase == phase)
			break;
	}
	return steps;
}

/* The most entries that swm_feed() takes now: stop nodes first, then roots. */
u32 swm_wanted(const struct swm_work *w)
{
	if (w->phase == SWM_SET_STOPS && !w->stops.left)
		return w->stops.later;
	if (w->phase == SWM_WALK && !w->roots.left)
		return w->roots.later;
	return 0;
}

/* Hands over the next 1 to swm_wanted() entries. */
void swm_feed(struct swm_work *w, const u32 *nodes, u32 count)
{
	struct swm_list *list = w->phase == SWM_WALK ? &w->roots : &w->stops;

	list->next = nodes;
	list->left = count;
	list->later -= count;
}

/* From here on, slices put the graph back instead of marking it. */
void swm_abandon(struct swm_work *w)
{
	if (w->phase == SWM_DONE || w->fault != SWM_OK)
		return;
	w->fault = SWM_ABANDONED;
	w->phase = w->phase == SWM_WALK ? SWM_UNWIND : SWM_LIFT_STOPS;
}
