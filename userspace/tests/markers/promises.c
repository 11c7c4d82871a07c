// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What every marker promises: the exact set and the same bits back, however the
 * mark is sliced and fed, and the same bits back wherever it is abandoned. Most
 * marks here start on what the one before has left behind.
 */
#include <stdlib.h>
#include <string.h>

#include "rig.h"

#define UNLIMITED 0xffffffffU

/* A longer mark is abandoned at a few random steps instead of at each. */
#define SHORT_MARK 100
#define ABANDONS 6

/* What a step may change: a run of words in each of two arrays, and a few. */
#define STEP_WORDS (2 * SWM_GRAIN + 4)

/* In a larger graph, only the clearing of the marks has anything new to show. */
#define WATCHED_WHOLE 1024

static void mark(struct rig *rig, const char *doing, u32 budget, u32 batch)
{
	rig_start(rig, doing, batch);
	while (rig->w->phase != SWM_DONE)
		rig_slice(rig, budget);
	rig_expect_answer(rig);
}

/*
 * Lifting the stop nodes goes over the marks as fast as clearing them does. It
 * slows down only for a group of 16 nodes in which one is a stop or is marked.
 */
static u32 lift_limit(const struct rig *rig)
{
	const struct swm_work *w = rig->w;
	u32 groups = 0, node;

	if (!rig->sample->nr_stops)
		return 0;
	for (node = 0; node < w->nodes; node += 16)
		groups += !!(uint16_t)(w->marks[node / 64] >> node % 64);
	return w->nodes / 1024 + 1 + groups + groups / 16;
}

/* The first step of the lifting may share its slice with the end of the walk. */
static void mark_by_steps(struct rig *rig)
{
	u32 limit, from;

	rig_start(rig, "a step at a time", 0);
	while (rig->w->phase < SWM_LIFT_STOPS)
		rig_slice(rig, 1);
	limit = rig->steps + lift_limit(rig);
	while (rig->w->phase != SWM_DONE) {
		from = rig->w->stop_lo;
		rig_slice(rig, 1);
		expect(rig->w->stop_lo - from <= 1024 + 16);
	}
	expect(rig->steps <= limit);
	rig_expect_answer(rig);
}

/* Unwinding retraces what was done. It does not finish the mark instead. */
static u32 unwind_limit(const struct rig *rig)
{
	return 3 * rig->steps + rig->sample->nodes / 16 + 4;
}

static void abandon(struct rig *rig, u32 after, u32 batch)
{
	u32 budget = random_below(2) ? 1 : UNLIMITED;
	struct swm_work *w = rig->w;
	u32 limit;
	bool late;

	rig_start(rig, "abandoned", batch);
	while (rig->steps < after && w->phase != SWM_DONE)
		rig_slice(rig, after - rig->steps);
	late = w->phase == SWM_DONE || w->fault != SWM_OK;
	limit = rig->steps + unwind_limit(rig);
	do {
		/* Saying it again changes nothing. */
		swm_abandon(w);
		rig_slice(rig, budget);
	} while (w->phase != SWM_DONE);
	expect(rig->steps <= limit);
	if (late) {
		rig_expect_answer(rig);
		return;
	}
	expect(w->fault == SWM_ABANDONED);
	rig_expect_intact(rig);
}

void check_promises(struct rig *rig)
{
	const struct sample *sample = rig->sample;
	bool lists = sample->nr_roots + sample->nr_stops > 1;
	u32 batch = lists ? 1 + random_below(3) : 0;
	u32 steps, i;

	mark_by_steps(rig);
	steps = rig->steps;
	if (steps <= SHORT_MARK) {
		for (i = 0; i <= steps; i++)
			abandon(rig, i, 0);
	} else {
		for (i = 0; i < ABANDONS; i++)
			abandon(rig, random_below(steps >> i), 0);
	}
	mark(rig, "in one slice", UNLIMITED, 0);
	if (!batch)
		return;
	rig_soil(rig);
	abandon(rig, random_below(steps), batch);
	mark(rig, "in short slices", 1 + random_below(7), batch);
}

/* Brings @copy up to date and returns how many of its words were not. */
static u32 catch_up(void *copy, const void *now, size_t words, size_t size)
{
	size_t half = words / 2;

	if (!memcmp(copy, now, words * size))
		return 0;
	if (words == 1) {
		memcpy(copy, now, size);
		return 1;
	}
	return catch_up(copy, now, half, size) +
	       catch_up((char *)copy + half * size,
			(const char *)now + half * size, words - half, size);
}

static void watch(struct rig *rig, u32 abandon_at)
{
	struct swm_work *w = rig->w;
	u32 words = w->nodes / 64 + 1;
	u32 *offsets = duplicate(w->offsets, (w->nodes + 1) * sizeof(u32));
	u32 *slots = duplicate(w->slots, w->edges * sizeof(u32));
	u64 *marks = duplicate(w->marks, words * sizeof(u64));
	u32 changed;

	rig_start(rig, "watched", 0);
	while (w->phase != SWM_DONE) {
		if (rig->steps == abandon_at)
			swm_abandon(w);
		if (w->nodes > WATCHED_WHOLE && w->phase != SWM_CLEAR) {
			rig_slice(rig, UNLIMITED);
			break;
		}
		rig_slice(rig, 1);
		changed = catch_up(marks, w->marks, words, sizeof(u64));
		changed += catch_up(slots, w->slots, w->edges, sizeof(u32));
		changed += catch_up(offsets, w->offsets, w->nodes, sizeof(u32));
		expect(changed <= STEP_WORDS);
	}
	rig_expect_intact(rig);
	free(offsets);
	free(slots);
	free(marks);
}

/* Nothing that grows with the graph hides in one step. */
void check_step_size(struct rig *rig)
{
	memset(rig->w->marks, 0xff, (rig->w->nodes / 64 + 1) * sizeof(u64));
	watch(rig, UNLIMITED);
	rig_expect_answer(rig);
	watch(rig, rig->steps / 2);
	if (rig->sample->nr_stops)
		mark_by_steps(rig);
	if (rig->marker == &swm_lanes)
		check_lanes_on_chain(rig);
}
