// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The phase of a collection that follows edges, until no node is grey and no lane
 * is left. A step takes up one grey node, or passes one edge.
 *
 * A list of edges is a chain of cache misses, so the lanes take turns, and each
 * prefetches its next edge while the others move. Grey nodes are taken a group
 * at a time, which reads neighbouring heads, and often neighbouring edges too.
 */
#include "graph.h"

/*
 * Makes @edge lane number *@count, unless it ends its list. There is no branch
 * here, since the processor could not predict it.
 */
static __always_inline void add_lane(struct swmark_dyn *g, u32 *count, u32 edge)
{
	/*@ ghost lane_number[edge] = *count; */
	g->lanes[*count] = edge;
	*count += swm_is_edge(edge);
	__builtin_prefetch(&g->edges[swm_is_edge(edge) ? edge : 0]);
}

/* Gives free lanes to grey nodes of the first group in the queue. */
static __always_inline u32 take_greys(struct swmark_dyn *g, u32 budget)
{
	u32 index = g->first_grey, count = g->nr_lanes, steps = 0;
	u64 grey = g->groups[index].grey;

	/*@ TAKE_GREYS_LOOP */
	do {
		/*@ ghost model_blacken(index * 64 + lowest_bit(grey)); */
		add_lane(g, &count, g->heads[index * 64 + __ffs64(grey)]);
		grey &= grey - 1;
	} while (++steps < budget && grey && count < SWM_LANES);
	g->groups[index].grey = grey;
	/*@ ghost grey_groups = with(grey_groups, index, grey != 0); */
	if (!grey)
		g->first_grey = g->next_grey[index];
	g->nr_lanes = count;
	return steps;
}

/* Moves each lane past one edge, or as many lanes as the budget allows. */
static noinline_for_stack u32 move_lanes(struct swmark_dyn *g, u32 budget)
{
	u32 end = g->nr_lanes, steps = end < budget ? end : budget;
	u32 count = end - steps, i;

	/*@ MOVE_LANES_LOOP */
	for (i = count; i < end; i++) {
		const struct swm_edge *edge = &g->edges[g->lanes[i]];

		/*@ ghost u32 lane = g->lanes[i]; */
		add_lane(g, &count, edge->next);
		swm_shade(g, edge->to);
		/*@ ghost model_pass(lane); */
	}
	g->nr_lanes = count;
	return steps;
}

/*
 * Moves the only lane, which has nobody to take turns with. From the last edge of
 * a list it goes straight on to a white target, so a chain of nodes never passes
 * through the queue. That makes chains four times as fast.
 */
static noinline_for_stack u32 move_alone(struct swmark_dyn *g, u32 budget)
{
	u32 edge = g->lanes[0], steps = 0, to;

	/*@ MOVE_ALONE_LOOP */
	do {
		/*@ ghost u32 lane = edge; */
		to = g->edges[edge].to;
		edge = g->edges[edge].next;
		if (++steps == budget || swm_is_edge(edge)) {
			swm_shade(g, to);
		} else if (swm_is_white(g, to)) {
			/*@ ghost model_blacken(to); */
			g->groups[to / 64].colour ^= swm_bit(to);
			edge = g->heads[to];
			steps++;
		}
		/*@ ghost model_pass(lane); */
	} while (steps < budget && swm_is_edge(edge));
	/*@ ghost lane_number[edge] = 0; */
	g->lanes[0] = edge;
	g->nr_lanes = swm_is_edge(edge);
	return steps;
}

/* Takes at most @budget steps and returns how many. */
u32 swm_trace(struct swmark_dyn *g, u32 budget)
{
	u32 steps = 0;

	/*@ TRACE_LOOP */
	while (steps < budget && !swm_is_traced(g)) {
		if (g->first_grey != SWM_END && g->nr_lanes <= SWM_LANES / 2)
			steps += take_greys(g, budget - steps);
		else if (g->nr_lanes == 1)
			steps += move_alone(g, budget - steps);
		else
			steps += move_lanes(g, budget - steps);
	}
	return steps;
}
