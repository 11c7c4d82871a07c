/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The activities of lanes, and the helpers that they share.
 *
 * An activity takes fuel, burns at least one unit and returns the rest, which
 * may be overdrawn by a bounded amount. All but the walks start with room on
 * the stack, and all but the walks and resume with room to park a slot.
 */
#ifndef SWM_LANES_PARTS_H
#define SWM_LANES_PARTS_H

#include "state.h"

/* The most steps that are turned into fuel at once, so that it fits an s32. */
#define MAX_STEPS 4096

/* With fewer nodes than this waiting, a batch is not worth making. */
#define FEW 4

/* What a scan keeps in registers, where no store to the graph can alias it. */
struct scanner {
	u64 *marks;
	const u32 *slots;
	size_t top;
	u32 marked;
	s32 fuel;
};

s32 swm_lanes_scan_up(struct swm_work *w, s32 fuel);
s32 swm_lanes_scan_down(struct swm_work *w, s32 fuel);
s32 swm_lanes_collect(struct swm_work *w, s32 fuel);
s32 swm_lanes_gather(struct swm_work *w, s32 fuel, u32 most);
s32 swm_lanes_drain(struct swm_work *w, s32 fuel);
s32 swm_lanes_resume(struct swm_work *w, s32 fuel);
s32 swm_lanes_follow(struct swm_work *w, s32 fuel);
s32 swm_lanes_walk(struct swm_work *w, s32 fuel);
u32 swm_lanes_unwind(struct swm_work *w, u32 budget);

static __always_inline u32 lesser(u32 a, u32 b)
{
	return a < b ? a : b;
}

/* A leaf or a stop node has nothing to scan, but the finger may stack it. */
static __always_inline bool is_barren(u32 offset)
{
	return offset >= SWM_STOP;
}

static __always_inline bool is_last(u32 word)
{
	return word >= SWM_LAST;
}

static __always_inline bool behind(u32 node, u32 finger, bool down)
{
	return down ? node >= finger : node < finger;
}

static __always_inline u32 lap_end(const struct swm_work *w, bool down)
{
	return down ? 0 : w->nodes;
}

static __always_inline bool in_lap(const struct swm_work *w)
{
	const struct swm_lanes_state *l = swm_lanes_state(w);

	return l->finger != lap_end(w, l->down);
}

/*
 * Is the graph so small that the stack is likely to hold a plain search of it?
 * It then fits the cache too, so a batch would have no misses to overlap.
 */
static __always_inline bool is_tiny(const struct swm_work *w)
{
	return w->nodes <= 2 * swm_lanes_state(w)->tuning.depth;
}

/* The height at which a plain search leaves the stack to the batches. */
static __always_inline u32 high_water(const struct swm_work *w)
{
	u32 depth = swm_lanes_state(w)->tuning.depth;

	return is_tiny(w) ? depth : depth - depth / 2;
}

/* Would the finger or the stack take this node? */
static __always_inline bool has_room(const struct swm_work *w, u32 node)
{
	const struct swm_lanes_state *l = swm_lanes_state(w);

	return !behind(node, l->finger, l->down) || l->top != l->tuning.depth;
}

/* Marks a node for which there is room, and leaves it there. */
static __always_inline void hand_over(struct swm_work *w, u32 node)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	swm_claim(w, node);
	if (behind(node, l->finger, l->down))
		l->stack[l->top++] = node;
}

#endif /* SWM_LANES_PARTS_H */
