// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What WP is run on: module/dynamic/ as it ships, under an owner that makes every
 * choice that an owner has. The theorems are the contracts of these functions, in
 * theorem.acsl. No compiler sees this file.
 */
#include <linux/errno.h>

#include "markers/userspace.h"

#include "words.acsl"
#include "order.acsl"
#include "model.acsl"
#include "lists.acsl"
#include "moves.acsl"

#include "dynamic/graph.h"
#include "picture.acsl"
#include "graph.acsl"
#include "trail.acsl"

#include "change.acsl"
#include "trace.acsl"
#include "collect.acsl"
#include "search.acsl"
#include "theorem.acsl"

#include "dynamic/change.c"
#include "dynamic/trace.c"
#include "dynamic/collect.c"
#include "dynamic/search.c"

/* These are the changes that a search allows. */
void any_node_call(struct swmark_dyn *g)
{
	if (choose())
		swmark_dyn_add(g, choose() * 0x100000000ULL + choose());
	else if (choose())
		swmark_dyn_pin(g, choose());
	else
		swmark_dyn_unpin(g, choose());
}

void any_call(struct swmark_dyn *g, struct swmark_node *out, u32 room,
	      u32 *count)
{
	u32 a = choose(), b = choose();

	switch (choose()) {
	case 0:
		swmark_dyn_forget(g, a);
		break;
	case 1:
		swmark_dyn_remove(g, a);
		break;
	case 2:
		swmark_dyn_link(g, a, b);
		break;
	case 3:
		swmark_dyn_unlink(g, a);
		break;
	case 4:
		swmark_dyn_next_edge(g, a, b, out);
		break;
	case 5:
		swmark_dyn_search_start(g, a, b);
		break;
	case 6:
		swmark_dyn_search_run(g, a, out, room, count);
		break;
	case 7:
		swmark_dyn_search_abandon(g, a);
		break;
	default:
		any_node_call(g);
	}
}

/* Runs a slice as swmark_dyn_collect() does, and returns its steps. */
u32 any_slice(struct swmark_dyn *g, struct swmark_node *out, u32 room,
	      u32 *count)
{
	*count = 0;
	if (g->search.phase != SWM_NO_SEARCH)
		return 0;
	if (g->phase == SWM_IDLE)
		swm_collect_start(g);
	return swm_collect_run(g, choose(), out, room, count);
}

void whole_life(struct swmark_dyn *g, u32 nodes, u32 edges,
		struct swmark_node *out, u32 room, u32 *count, u64 turns)
{
	swm_dyn_empty(g, nodes, edges);
	/*@ LIFE_LOOP */
	for (; turns; turns--) {
		if (choose())
			any_call(g, out, room, count);
		else
			any_slice(g, out, room, count);
	}
}

/*
 * Runs a collection until it ends or @turns are over, with at most @calls other
 * calls between its slices. Returns its steps.
 */
u64 whole_collection(struct swmark_dyn *g, struct swmark_node *out, u32 room,
		     u32 *count, u64 turns, u32 calls)
{
	u64 steps = 0;

	swm_collect_start(g);
	/*@ ghost watch(); */
	/*@ COLLECTION_LOOP */
	for (; turns && g->phase != SWM_IDLE; turns--) {
		if (calls && choose()) {
			calls--;
			any_call(g, out, room, count);
		} else {
			steps += any_slice(g, out, room, count);
		}
	}
	return steps;
}

void whole_search(struct swmark_dyn *g, struct swmark_node *out, u32 room,
		  u32 *count)
{
	u32 from = choose();

	swmark_dyn_search_start(g, from, choose());
	/*@ WHOLE_SEARCH_LOOP */
	while (g->search.phase != SWM_NO_SEARCH) {
		u32 steps = choose() ?: 1;

		if (choose())
			any_node_call(g);
		if (choose())
			swmark_dyn_search_run(g, steps, out, room, count);
		else
			swmark_dyn_search_abandon(g, steps);
	}
}
