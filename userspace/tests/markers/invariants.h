/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the checks of the papers' invariants share. A set of nodes is a u64. */
#ifndef INVARIANTS_H
#define INVARIANTS_H

#include "rig.h"

/* With nil, so many nodes fill a set. */
#define MAX_WATCHED 63

/* The state around one step, and what a check remembers from step to step. */
struct ghost {
	const struct swm_work *w;
	const struct sample *sample;
	u32 nil;
	u64 stops;
	u32 root; /* the latest one that was taken, or nil */
	bool took_root; /* in this step */
	u32 was_cur; /* before the step */
	u32 was_prev;
	u32 was_top;
	u64 was_marked; /* likewise; stop nodes and nil included */
	u32 ops[SWM_OP_FINGER + 1]; /* how many steps of each kind so far */

	/* Gries */
	u32 visits[MAX_WATCHED + 1];
	u32 descents; /* roots that were new when they were taken */

	/* Giorgino */
	u32 measure[3];

	/* Lanes */
	u32 finger;
	u32 down;
	u32 laps;
	u32 busy;
	u32 turn;
	u32 front; /* one more than the slot that the batch scans next, or 0 */
	u32 on_paths; /* how many nodes */
	u32 offset_sum;
};

static inline u64 only(u32 node)
{
	return 1ULL << node;
}

static inline u64 marked(const struct ghost *g)
{
	return g->w->marks[0];
}

static inline u32 stack_height(const struct swm_work *w)
{
	if (w->marker == &swm_lanes)
		return swm_lanes_state(w)->top;
	return w->marker == &swm_hybrid ? swm_hybrid_state(w)->top : 0;
}

u32 degree(const struct ghost *g, u32 node);
u32 child(const struct ghost *g, u32 node, u32 i);
u32 field(const struct ghost *g, u32 node, u32 i);
u64 children(const struct ghost *g, u32 node, u32 from, u32 to);
u64 reach(const struct ghost *g, u64 from, u64 barred);
u32 place(const struct ghost *g, u32 node, u32 slot);
u32 climb(const struct ghost *g, u32 cur, u32 prev, u64 *path);
void expect_closed(const struct ghost *g, u64 path);

void gries_step(struct ghost *g);
void gries_counts(const struct ghost *g);
void bubel_step(struct ghost *g);
void giorgino_step(struct ghost *g);
void ward_tagged_step(struct ghost *g);
void ward_acyclic_step(struct ghost *g);
void ward_hybrid_step(struct ghost *g);
void lanes_step(struct ghost *g);

#endif /* INVARIANTS_H */
