// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The path search: depth first, with the path kept in the edges themselves.
 *
 * Each node on the path but the tip is left by one edge, which is reversed. It
 * names the node's parent instead of its child, and SWM_END at the beginning:
 *
 *	push:	A <- B    C -> D	=>	A <- B <- C    D
 *		     |    |				  |    |
 *		parent    tip			     parent    tip
 *
 * A pop is the same from right to left. When the tip is the goal, the reversed
 * edges are the answer, and popping them reports it.
 *
 * The search also needs a word for each node that it enters, and borrows the prev
 * of the node's first edge, which it can put back without having saved it:
 *
 *	n | SWM_FIRST	The search has not entered node n.
 *	an edge		n is on the path, which leaves it by that edge.
 *	a node		n led nowhere. This is the next node that did, or SWM_END.
 *
 * A node without edges is never entered. The list of the nodes that led nowhere
 * lets the search tidy up in time that follows what it has visited. It uses none
 * of the collector's state, so it can run in the middle of a collection.
 */
#include "graph.h"

static __always_inline u32 *borrowed(const struct swmark_dyn *g, u32 node)
{
	return &g->edges[g->heads[node]].prev;
}

static __always_inline void give_back(struct swmark_dyn *g, u32 node)
{
	*borrowed(g, node) = node | SWM_FIRST;
}

/* Makes @node the tip. It is the goal, or has edges and has not been entered. */
static __always_inline void arrive(struct swmark_dyn *g, u32 node)
{
	struct swm_search *s = &g->search;

	s->tip = node;
	s->depth++;
	if (node == s->goal) {
		s->edge = SWMARK_NIL;
		s->phase = SWM_REPORTING;
	} else {
		s->edge = g->heads[node];
		*borrowed(g, node) = s->edge;
	}
}

static __always_inline void push(struct swmark_dyn *g)
{
	struct swm_search *s = &g->search;
	u32 child = g->edges[s->edge].to;

	/*@ ghost untried = with(untried, s->edge, false); */
	*borrowed(g, s->tip) = s->edge;
	g->edges[s->edge].to = s->parent;
	s->parent = s->tip;
	arrive(g, child);
	/*@ ghost ENTERED; */
}

/* Returns false if the tip was the only node on the path. */
static __always_inline bool pop(struct swmark_dyn *g)
{
	struct swm_search *s = &g->search;
	u32 child = s->tip;

	s->depth--;
	if (s->parent == SWM_END) {
		s->phase = SWM_TIDYING;
		return false;
	}
	s->tip = s->parent;
	s->edge = *borrowed(g, s->tip);
	s->parent = g->edges[s->edge].to;
	g->edges[s->edge].to = child;
	return true;
}

static __always_inline bool worth_entering(const struct swmark_dyn *g, u32 node)
{
	return node == g->search.goal ||
	       (swm_is_edge(g->heads[node]) && *borrowed(g, node) & SWM_FIRST);
}

static __always_inline void seek(struct swmark_dyn *g)
{
	struct swm_search *s = &g->search;

	if (!swm_is_edge(s->edge)) {
		/*@ ghost EXHAUSTING; */
		*borrowed(g, s->tip) = s->exhausted;
		s->exhausted = s->tip;
		if (!pop(g))
			return;
	} else if (worth_entering(g, g->edges[s->edge].to)) {
		push(g);
		return;
	}
	/*@ ghost PASSING; */
	s->edge = g->edges[s->edge].next;
}

/* While the search backs out, the tip's word has been given back already. */
static __always_inline void back_out(struct swmark_dyn *g)
{
	/*@ ghost BACKING_OUT; */
	if (pop(g))
		give_back(g, g->search.tip);
}

static __always_inline void tidy(struct swmark_dyn *g)
{
	struct swm_search *s = &g->search;
	u32 node = s->exhausted;

	if (node == SWM_END) {
		s->phase = SWM_NO_SEARCH;
		return;
	}
	/*@ ghost exhausted = with(exhausted, node, false); */
	s->exhausted = *borrowed(g, node);
	give_back(g, node);
}

/* Takes a step of a search that is under way, and reports nothing. */
static __always_inline void step(struct swmark_dyn *g)
{
	if (g->search.phase == SWM_SEEKING)
		seek(g);
	else if (g->search.phase == SWM_TIDYING)
		tidy(g);
	else
		back_out(g);
}

int swmark_dyn_search_start(struct swmark_dyn *g, u32 from, u32 to)
{
	struct swm_search *s = &g->search;
	int err;

	if (s->phase != SWM_NO_SEARCH)
		return -EBUSY;
	err = swm_check_node(g, &from);
	if (err)
		return err;
	if (swm_check_node(g, &to) == -ENOENT)
		return -ENOENT;

	/*@ ghost search_open(from, to); */
	s->phase = SWM_SEEKING;
	s->goal = to;
	s->parent = SWM_END;
	s->depth = 0;
	s->exhausted = SWM_END;
	if (worth_entering(g, from))
		arrive(g, from);
	else
		s->phase = SWM_TIDYING;
	/*@ ghost STARTED; */
	return 0;
}
EXPORT_SYMBOL_GPL(swmark_dyn_search_start);

int swmark_dyn_search_run(struct swmark_dyn *g, u32 max_steps,
			  struct swmark_node *path, u32 room, u32 *nr_path)
{
	struct swm_search *s = &g->search;
	u32 count = 0;

	*nr_path = 0;
	if (s->phase == SWM_NO_SEARCH || !room)
		return -EINVAL;
	/*@ RUN_LOOP */
	for (; max_steps && s->phase != SWM_NO_SEARCH; max_steps--) {
		if (s->phase == SWM_REPORTING) {
			if (count == room)
				break;
			swm_describe(g, &path[count++], s->tip, s->edge);
		}
		step(g);
	}
	*nr_path = count;
	return s->phase == SWM_NO_SEARCH ? SWMARK_DONE : SWMARK_MORE;
}
EXPORT_SYMBOL_GPL(swmark_dyn_search_run);

int swmark_dyn_search_abandon(struct swmark_dyn *g, u32 max_steps)
{
	struct swm_search *s = &g->search;

	/*@ ghost gave_up = 1; */
	if (s->phase == SWM_SEEKING)
		give_back(g, s->tip);
	if (s->phase == SWM_SEEKING || s->phase == SWM_REPORTING)
		s->phase = SWM_RETREATING;
	/*@ ABANDON_LOOP */
	for (; max_steps && s->phase != SWM_NO_SEARCH; max_steps--)
		step(g);
	return s->phase == SWM_NO_SEARCH ? SWMARK_DONE : SWMARK_MORE;
}
EXPORT_SYMBOL_GPL(swmark_dyn_search_abandon);
