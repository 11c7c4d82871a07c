// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The part of a mark that is the same for every marker.
 *
 *	CLEAR -> SET_STOPS -> WALK -> (UNWIND) -> LIFT_STOPS -> DONE
 *
 * Stop nodes and nil are marked beforehand, so that the marker passes them by,
 * and unmarked afterwards. A tag in its offset remembers each stop node, so the
 * list is read just once and a mark can be abandoned without it.
 *
 * Each phase takes at most its budget of steps and returns how many it took.
 */
#include "engine.h"

/* Words that one step clears, and offsets that one step searches for tags. */
#define CLEAR_WORDS 16
#define LIFT_NODES 16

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
		marker->start(w);
}

static noinline_for_stack u32 clear_marks(struct swm_work *w, u32 budget)
{
	u32 words = w->nodes / 64 + 1;
	u32 steps = (words - w->cleared + CLEAR_WORDS - 1) / CLEAR_WORDS;
	u32 end = words;
	u32 i;

	if (steps > budget) {
		steps = budget;
		end = w->cleared + steps * CLEAR_WORDS;
	}
	for (i = w->cleared; i < end; i++)
		w->marks[i] = 0;
	w->cleared = end;
	if (end == words) {
		swm_set_bit(w->marks, w->nodes);
		w->phase = SWM_SET_STOPS;
	}
	return steps;
}

static noinline_for_stack u32 set_stops(struct swm_work *w, u32 budget)
{
	u32 steps, node;

	for (steps = 0; steps < budget && w->stops.left; steps++) {
		node = swm_take(w, &w->stops, SWM_BAD_STOP);
		if (w->fault != SWM_OK) {
			w->phase = SWM_LIFT_STOPS;
			return steps;
		}
		swm_set_bit(w->marks, node);
		w->offsets[node] |= SWM_STOP;
		if (node < w->stop_lo)
			w->stop_lo = node;
		if (node >= w->stop_hi)
			w->stop_hi = node + 1;
	}
	if (!w->stops.left && !w->stops.later)
		w->phase = SWM_WALK;
	return steps;
}

static u32 walk(struct swm_work *w, u32 budget)
{
	u32 steps = w->marker->run(w, budget);

	if (w->fault != SWM_OK)
		w->phase = SWM_UNWIND;
	else if (steps < budget && !w->roots.later)
		w->phase = SWM_LIFT_STOPS;
	return steps;
}

static u32 unwind(struct swm_work *w, u32 budget)
{
	u32 steps = w->marker->unwind(w, budget);

	if (steps < budget)
		w->phase = SWM_LIFT_STOPS;
	return steps;
}

static noinline_for_stack u32 lift_stops(struct swm_work *w, u32 budget)
{
	u32 steps, node;

	for (steps = 0; steps < budget && w->stop_lo < w->stop_hi; steps++) {
		node = w->stop_lo;
		do {
			if (w->offsets[node] & SWM_STOP) {
				w->offsets[node] &= ~SWM_STOP;
				swm_clear_bit(w->marks, node);
			}
			node++;
		} while (node < w->stop_hi && node % LIFT_NODES);
		w->stop_lo = node;
	}
	if (w->stop_lo >= w->stop_hi) {
		swm_clear_bit(w->marks, w->nodes);
		w->phase = SWM_DONE;
	}
	return steps;
}

static u32 run_phase(struct swm_work *w, u32 budget)
{
	switch (w->phase) {
	case SWM_CLEAR:
		return clear_marks(w, budget);
	case SWM_SET_STOPS:
		return set_stops(w, budget);
	case SWM_WALK:
		return walk(w, budget);
	case SWM_UNWIND:
		return unwind(w, budget);
	default:
		return lift_stops(w, budget);
	}
}

/*
 * Takes at most @budget steps and returns how many. They are fewer only if the
 * mark has reached SWM_DONE or waits for swm_feed().
 */
u32 swm_slice(struct swm_work *w, u32 budget)
{
	u32 steps = 0;
	u32 phase;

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
