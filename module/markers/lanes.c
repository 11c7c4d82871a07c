// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * lanes: any out-degree, with the mark bit alone, and many cache misses in
 * flight at once. This file chooses among the activities in lanes/.
 *
 * A node is marked when it is found, and waits to be scanned in the cheapest
 * place that will have it:
 *
 * - Ahead of the finger, a cursor that moves over the marks in address order.
 *   There a node needs no memory but its mark, so this gains what a bitmap of
 *   grey nodes would. One trip of the finger from end to end is called a lap.
 * - On a fixed stack. Nodes leave it in batches, so that their misses overlap,
 *   or one by one where that would gain nothing.
 * - If that is full, at the tip of a walk that reverses slots as tagged does.
 *
 * Invariant. A node is in at most one of these places: ahead of the finger, on
 * the stack, among the called, in the batch or parked as a slot from which to
 * go on, or on the path of one walk. In all but the first it is marked. A
 * marked node that is in none is a stop node, or leads only to marked nodes.
 * Off the paths all offsets and slots are intact, and while there is a path
 * only the walks run.
 *
 * Much of the work is far cheaper than a step, so it is counted in smaller
 * units, called fuel. A step is tuning.grain units, rounded down to a power of
 * two. Reading the word next to the previous one costs one unit, a node in a
 * batch costs half a step, and a far node on its own costs four steps.
 *
 * Comments that open with @ belong to the proof; see docs/proof.md.
 */
#include "all.h"
#include "lanes/parts.h"

/* A lap over so many nodes takes no time, however few of them are marked. */
#define SMALL 65536

/* Puts the finger where a lap ends, so that every node is behind it. */
static __always_inline void rest_finger(struct swm_work *w, bool down)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	l->down = down;
	l->finger = lap_end(w, down);
}

static __always_inline void forget_waiting(struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	l->top = 0;
	l->nr_called = 0;
	l->next = 0;
	l->nr_batch = 0;
	l->nr_parked = 0;
}

/*
 * Turns the finger round, so that every node is ahead of it. It will meet the
 * waiting nodes by their marks, so they can be forgotten. Laps alternate in
 * direction, because one gains little where most edges point back against it.
 */
static __always_inline void begin_lap(struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	/*@ ghost restart(); */
	l->finger = lap_end(w, l->down);
	l->down = !l->down;
	l->laps++;
	forget_waiting(w);
}

/*
 * A lap reads every word of the marks, which would dominate a small query on a
 * large graph. So the first lap waits until one node in 256 is marked. That is
 * one for every four words, so reading them adds four units for each node that
 * is marked already, which is half of what the node has cost in a batch.
 *
 * If the stack fills, the lap ran against the edges, or was over before the
 * graph grew wide. Another lap scans the marked nodes again, but that is much
 * cheaper than leaving the rest to the walks.
 */
static __always_inline bool wants_lap(const struct swm_work *w)
{
	const struct swm_lanes_state *l = swm_lanes_state(w);

	if (l->top == l->tuning.depth)
		return true;
	if (l->laps || is_tiny(w))
		return false;
	return w->marked > (w->nodes > SMALL ? w->nodes / 256 : 0);
}

static __always_inline void consider_lap(struct swm_work *w)
{
	const struct swm_lanes_state *l = swm_lanes_state(w);

	if (!l->busy && l->laps < l->tuning.laps && wants_lap(w))
		begin_lap(w);
}

/*
 * The first lap will start at the end that is nearer to the latest root, since
 * the edges are likely to lead from there towards the other end.
 */
static __always_inline void take_root(struct swm_work *w)
{
	u32 root = swm_take_root(w);

	/*@ ghost meet_root(root, OWN->top); */
	if (swm_test_bit(w->marks, root))
		return;
	if (!swm_lanes_state(w)->laps)
		rest_finger(w, root <= w->nodes / 2);
	hand_over(w, root);
}

static noinline_for_stack s32 take_roots(struct swm_work *w, s32 fuel)
{
	const struct swm_lanes_state *l = swm_lanes_state(w);

	/*@ TAKE_ROOTS_LOOP */
	do {
		take_root(w);
		fuel--;
	} while (fuel > 0 && swm_has_root(w) && l->top < l->tuning.depth);
	return fuel;
}

static __always_inline s32 move_finger(struct swm_work *w, s32 fuel)
{
	const struct swm_lanes_state *l = swm_lanes_state(w);

	if (!swm_test_bit(w->marks, l->finger - l->down))
		return swm_lanes_collect(w, fuel);
	return l->down ? swm_lanes_scan_down(w, fuel) :
			 swm_lanes_scan_up(w, fuel);
}

/*
 * Empties the stack when no lap is under way. l->local outlasts a slice, so
 * that a plain search that is doing well is not cut short by the slice's end.
 */
static __always_inline s32 search(struct swm_work *w, s32 fuel)
{
	const struct swm_lanes_state *l = swm_lanes_state(w);
	u32 waiting = l->top + l->nr_called;

	if (!waiting)
		return fuel;
	if (waiting > high_water(w) || (waiting >= FEW && !l->local))
		return swm_lanes_gather(w, fuel, l->tuning.batch);
	if (l->nr_called)
		return swm_lanes_gather(w, fuel, 0);
	return swm_lanes_follow(w, fuel);
}

/*
 * Runs one activity and returns the fuel that is left, which is all of it if
 * there is nothing to do. The first three tests restore what the later
 * activities require. The next two bring in the roots. The rest hold the stack
 * at about one batch: enough to overlap misses, and far from overflowing.
 */
static __always_inline s32 work(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 batch = l->tuning.batch;

	consider_lap(w);
	/* All but the walks need room on the stack, and no slot reversed. */
	if (l->busy || l->top == l->tuning.depth)
		return swm_lanes_walk(w, fuel);
	/*@ ghost settle(); */
	/* A scan may have to park a slot, so there must be room for one. */
	if (2 * l->nr_parked >= batch)
		return swm_lanes_resume(w, fuel);
	/* The batch is in the cache now, and the next would overwrite it. */
	if (l->next < l->nr_batch)
		return swm_lanes_drain(w, fuel);

	/* Until the finger moves, a lap takes roots without using the stack. */
	if (w->roots.left)
		return take_roots(w, fuel);
	/* For the same reason, wait for the roots that have yet to be fed. */
	if (w->roots.later)
		return fuel;

	/* Refill a short stack from a parked slot first, to free its place. */
	if (l->nr_parked && l->top < batch)
		return swm_lanes_resume(w, fuel);
	/* Outside a lap, the mark ends when the stack has been emptied. */
	if (!in_lap(w))
		return search(w, fuel);
	/* In a lap, the finger refills a short stack. */
	if (l->top < batch)
		return move_finger(w, fuel);
	/* The stack holds a whole batch, so take one off it. */
	return swm_lanes_gather(w, fuel, batch);
}

/* Shifts stand in for a division, which some processors lack. */
static __always_inline s32 fuel_for(u32 steps, u32 shift)
{
	return steps << shift;
}

static __always_inline u32 steps_in(s32 fuel, u32 shift)
{
	return fuel > 0 ? (u32)fuel >> shift : 0;
}

static u32 lanes_run(struct swm_work *w, u32 budget)
{
	u32 shift = fls64(swm_lanes_state(w)->tuning.grain) - 1;
	u32 left = budget, steps;
	s32 fuel, rest;

	/*@ LANES_RUN_LOOP */
	while (left && w->fault == SWM_OK) {
		steps = lesser(left, MAX_STEPS);
		fuel = fuel_for(steps, shift);
		rest = work(w, fuel);
		if (rest == fuel)
			break;
		left -= steps - steps_in(rest, shift);
	}
	return budget - left;
}

static void lanes_start(struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	l->tuning = swm_tuning_of(w);
	if (!l->tuning.depth)
		l->tuning.depth = 1;
	rest_finger(w, true);
	forget_waiting(w);
	l->local = true;
	l->laps = 0;
	l->busy = 0;
	l->turn = 0;
}

const struct swm_marker swm_lanes = {
	.name = "lanes",
	.start = lanes_start,
	.run = lanes_run,
	.unwind = swm_lanes_unwind,
};
