// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A collection, which keeps the invariant of graph.h:
 *
 *	IDLE -> SHADING_ROOTS -> TRACING -> FREEING -> IDLE
 *
 * Each phase takes at most its budget of steps and returns how many it took.
 *
 * The first and the last phase go through the occupied groups from the end of
 * their array. A group that the owner occupies meanwhile joins at that end. It
 * holds only black nodes, so the pass need not visit it and never grows.
 */
#include "graph.h"

/* All nodes are black, so changing what black means makes them all white. */
void swm_collect_start(struct swmark_dyn *g)
{
	/*@ ghost model_start(); */
	g->black = ~g->black;
	g->unvisited = g->nr_occupied;
	g->phase = SWM_SHADING_ROOTS;
}

static noinline_for_stack u32 shade_roots(struct swmark_dyn *g, u32 budget)
{
	u32 steps, index;

	/*@ SHADE_ROOTS_LOOP */
	for (steps = 0; steps < budget && g->unvisited; steps++) {
		index = g->occupied[--g->unvisited];
		swm_shade_group(g, index, g->groups[index].pinned);
		/*@ ghost to_visit--; */
	}
	if (!g->unvisited)
		g->phase = SWM_TRACING;
	/*@ ghost stage = g->phase; */
	return steps;
}

static u32 trace(struct swmark_dyn *g, u32 budget)
{
	u32 steps = swm_trace(g, budget);

	if (swm_is_traced(g)) {
		g->unvisited = g->nr_occupied;
		g->phase = SWM_FREEING;
		/*@ ghost stage = FREEING; to_visit = busy_groups.count; */
	}
	return steps;
}

/* Takes a step towards freeing a dead node that the owner has been told of. */
static __always_inline void dismantle(struct swmark_dyn *g, u32 node)
{
	u32 edge = g->heads[node] & SWM_END;

	if (swm_is_edge(edge))
		swm_remove_edge(g, edge);
	else
		swm_free_node(g, node);
}

/* The last group in the array needs no visit, so it can fill a gap. */
static __always_inline void leave_group(struct swmark_dyn *g, u32 index)
{
	/*@ ghost LEAVING; */
	g->unvisited--;
	if (g->groups[index].used)
		return;
	g->is_occupied[index] = false;
	g->occupied[g->unvisited] = g->occupied[--g->nr_occupied];
}

/*
 * A node is reported before its edges are freed, so that the owner has heard of
 * it by the time that their handles are given out again.
 */
static noinline_for_stack u32 sweep(struct swmark_dyn *g, u32 budget,
				    struct swmark_node *dead, u32 room,
				    u32 *nr_dead)
{
	u32 steps, index, node;
	u64 whites;

	/*@ ghost reported = ids_below(0); */
	/*@ SWEEP_LOOP */
	for (steps = 0; steps < budget && g->unvisited; steps++) {
		index = g->occupied[g->unvisited - 1];
		whites = g->groups[index].used & swm_whites(g, index);
		if (whites) {
			node = index * 64 + __ffs64(whites);
			/*@ assert has_node(node) && white(node); */
			if (!(g->heads[node] & SWM_FORGOTTEN)) {
				if (*nr_dead == room)
					break;
				swm_describe(g, &dead[(*nr_dead)++], node,
					     SWMARK_NIL);
				/*@ ghost REPORTING; */
				g->heads[node] |= SWM_FORGOTTEN;
			}
			dismantle(g, node);
		}
		/*@ ghost SHOW_A_BIT(g->groups[index].used & whites); */
		if (!(g->groups[index].used & whites))
			leave_group(g, index);
	}
	if (!g->unvisited)
		g->phase = SWM_IDLE;
	/*@ ghost stage = g->phase; */
	return steps;
}

/*
 * Takes at most @budget steps and returns how many. They are fewer only if the
 * collection has ended or *@nr_dead has reached @room.
 */
u32 swm_collect_run(struct swmark_dyn *g, u32 budget, struct swmark_node *dead,
		    u32 room, u32 *nr_dead)
{
	u32 steps = 0;

	if (g->phase == SWM_SHADING_ROOTS)
		steps += shade_roots(g, budget);
	if (g->phase == SWM_TRACING)
		steps += trace(g, budget - steps);
	/*@ ghost whites_are_dead(); */
	if (g->phase == SWM_FREEING)
		steps += sweep(g, budget - steps, dead, room, nr_dead);
	return steps;
}
