/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The state of lanes, which traces and tests look at too. */
#ifndef SWM_LANES_STATE_H
#define SWM_LANES_STATE_H

#include "../tuning.h"

/* What a walk does at its next turn. */
enum { SWM_ENTER, SWM_SCAN, SWM_REWIND, SWM_CLIMB, SWM_RESTORE };

/* One of the interleaved walks. */
struct swm_walk {
	u32 cur;
	u32 prev;
	u32 at;
	u32 mode;
};

struct swm_lanes_state {
	struct swm_tuning tuning; /* with a depth of at least 1 */
	u32 finger; /* it stands between this node and the one before */
	u32 down; /* it goes towards node 0 */
	u32 laps; /* how many have begun */

	u32 top; /* nodes on the stack */
	u32 limit; /* the height of the stack at which a scan stops */
	u32 local; /* the plain search has met no far node with others waiting */
	u32 nr_called;
	u32 next; /* the batch is from here to nr_batch */
	u32 nr_batch;
	u32 nr_parked;
	u32 busy; /* walks under way, which are the first ones */
	u32 turn; /* the walk that moved last */

	u32 called[SWM_BATCH_NODES]; /* nodes whose offsets are on their way */
	u32 batch[SWM_BATCH_NODES]; /* slots, on their way, from which to scan */
	u32 parked[SWM_BATCH_NODES / 2]; /* slots at which scans have stopped */
	struct swm_walk walks[SWM_WALKS];
	u32 stack[SWM_STACK];
};

SWM_OWN_FITS(struct swm_lanes_state);

static __always_inline struct swm_lanes_state *
swm_lanes_state(const struct swm_work *w)
{
	return (struct swm_lanes_state *)&w->own;
}

#endif /* SWM_LANES_STATE_H */
