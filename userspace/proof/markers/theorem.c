// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What WP is run on: a marker and the engine as they ship, under a caller that
 * makes every choice that a caller has. No compiler sees this file.
 */
#include "markers/all.h"
#include "marker.acsl"
#ifdef WITH_WORDS
#include "words.acsl"
#endif
#include "bits.acsl"
#include MARKER_PROOF
#include MARKER_SOURCE
#ifdef SWM_LANES_PARTS_H
#include "markers/lanes/batch.c"
#include "markers/lanes/follow.c"
#include "markers/lanes/finger.c"
#include "markers/lanes/walk.c"
#endif
#include "engine.acsl"
#include "markers/engine.c"
#include "theorem.acsl"

/* Any number from 1 to @most. It has no body. */
/*@ requires most > 0; assigns \nothing; ensures 1 <= \result <= most; */
u32 choose(u32 most);

static void begin(struct swm_work *w, const u32 *roots, u32 nr_roots,
		  const u32 *stops, u32 nr_stops)
{
	const u32 *first_roots = choose(2) == 1 ? roots : NULL;
	const u32 *first_stops = choose(2) == 1 ? stops : NULL;

	swm_start(w, &MARKER, first_roots, nr_roots, first_stops, nr_stops);
}

/* The next two take the lists only so that their contracts can name them. */
static void maybe_abandon(struct swm_work *w, const u32 *roots,
			  const u32 *stops, bool impatient)
{
	if (impatient && choose(2) == 1)
		swm_abandon(w);
}

static u32 run_some(struct swm_work *w, const u32 *roots, const u32 *stops)
{
	return swm_slice(w, choose(UINT32_MAX));
}

static void feed_some(struct swm_work *w, const u32 *roots, u32 nr_roots,
		      const u32 *stops, u32 nr_stops)
{
	u32 most = swm_wanted(w);

	if (!most)
		return;
	if (w->phase == SWM_WALK)
		swm_feed(w, roots + (nr_roots - most), choose(most));
	else
		swm_feed(w, stops + (nr_stops - most), choose(most));
}

/* The theorem is its contract. It returns the number of steps taken. */
u64 whole_mark(struct swm_work *w, const u32 *roots, u32 nr_roots,
	       const u32 *stops, u32 nr_stops, bool impatient)
{
	u64 steps = 0;

	begin(w, roots, nr_roots, stops, nr_stops);
	/*@ WHOLE_MARK_LOOP */
	while (w->phase != SWM_DONE) {
		maybe_abandon(w, roots, stops, impatient);
		steps += run_some(w, roots, stops);
		feed_some(w, roots, nr_roots, stops, nr_stops);
	}
	/*@ ghost read_off(w); */
	return steps;
}
