/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A whole mark, with any marker, in slices of bounded length. */
#ifndef SWM_ENGINE_H
#define SWM_ENGINE_H

#include "marker.h"

/* Words of the marks that one step clears, or searches for stop nodes. */
#define SWM_STEP_WORDS 16

/* Offsets that one step searches for tags. They fill a cache line. */
#define SWM_STEP_OFFSETS 16

void swm_start(struct swm_work *w, const struct swm_marker *marker,
	       const u32 *roots, u32 nr_roots, const u32 *stops, u32 nr_stops);
u32 swm_slice(struct swm_work *w, u32 budget);
u32 swm_wanted(const struct swm_work *w);
void swm_feed(struct swm_work *w, const u32 *nodes, u32 count);
void swm_abandon(struct swm_work *w);

#endif /* SWM_ENGINE_H */
