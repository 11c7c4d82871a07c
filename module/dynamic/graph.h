/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The inside of a dynamic graph.
 *
 * The edges that leave a node form a doubly linked list, newest first:
 *
 *	heads[n] --next--> edge --next--> edge --next--> SWM_END
 *	  n | SWM_FIRST <--prev--    <--prev--
 *
 * The collector is Dijkstra's. A node is white until the collection has seen it,
 * grey until a lane has taken up its list of edges, and black from then on. A
 * lane is a cursor in such a list. The invariant is:
 *
 *	An edge from a black node to a white one lies at or after a lane.
 *
 * So once the pinned nodes have been shaded, no node is grey and no lane is left,
 * the white nodes are dead. Between collections all nodes are black.
 *
 * A forgotten node keeps its id while live nodes have edges to it, but counts as
 * having no edges of its own. No new lane or search enters its list, so the edges
 * there may name nodes that have been freed. A free node looks like a forgotten
 * one, so an edge that the owner has left pointing to it does no harm.
 *
 * Everything in this directory is freestanding C. It allocates nothing, takes
 * no lock, does not recurse and calls nothing outside; the build checks that.
 * Comments that open with @ belong to the proof; see docs/proof.md.
 */
#ifndef SWM_DYNAMIC_GRAPH_H
#define SWM_DYNAMIC_GRAPH_H

#include <linux/errno.h>

#ifdef __KERNEL__
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/nospec.h>
#else
#include "markers/userspace.h"
#define EXPORT_SYMBOL_GPL(name) _Static_assert(true, #name)
#endif

#include "swmark_dynamic.h"

/* Ids are below SWM_END, which ends every list. The bits above it are tags. */
#define SWM_END 0x3fffffffU
#define SWM_FORGOTTEN 0x40000000U /* in the head of a forgotten or free node */
#define SWM_FIRST 0x40000000U /* in an edge's prev, which then names its node */
#define SWM_FREE 0x80000000U /* an edge's prev, while the edge is free */

/* About as many cache misses as a processor can wait for at once. */
#define SWM_LANES 16

struct swm_edge {
	u32 to;
	u32 next;
	u32 prev;
};

/* A bit for each of 64 neighbouring nodes. Node n is in group n / 64. */
struct swm_group {
	u64 used;
	u64 pinned;
	u64 colour; /* differs from the graph's @black where a node is white */
	u64 grey;
};

/* Hands out ids: first those that were freed, and then those never used. */
struct swm_ids {
	u32 capacity;
	u32 fresh; /* the memory of the ids from here on holds rubbish */
	u32 free; /* the first of a list through the heads, or the edges' next */
	u32 used;
};

enum swm_collecting {
	SWM_IDLE,
	SWM_SHADING_ROOTS,
	SWM_TRACING,
	SWM_FREEING,
};

enum swm_searching {
	SWM_NO_SEARCH,
	SWM_SEEKING,
	SWM_REPORTING, /* backing out along the path that it has found */
	SWM_RETREATING, /* backing out after it was abandoned */
	SWM_TIDYING, /* restoring the nodes that led nowhere */
};

/* See search.c. */
struct swm_search {
	u32 phase; /* an enum swm_searching */
	u32 goal;
	u32 tip; /* the last node on the path */
	u32 parent; /* the one before it, or SWM_END */
	u32 edge; /* the next edge of the tip to try, or that of the path */
	u32 depth; /* the number of nodes on the path */
	u32 exhausted; /* the first of the nodes that led nowhere */
};

/* The head of the graph's memory. The arrays follow it. */
struct swmark_dyn {
	u64 *cookies;
	u32 *heads;
	u32 *pins;
	struct swm_edge *edges;
	struct swm_group *groups;
	struct swm_ids node_ids;
	struct swm_ids edge_ids;

	/*
	 * The groups that have had a node in use since the last collection, so
	 * that no pass visits the others.
	 */
	u32 *occupied;
	bool *is_occupied;
	u32 nr_occupied;

	/* The collection. */
	u32 phase; /* an enum swm_collecting */
	u64 black; /* all zeros or all ones */
	u32 unvisited; /* how many of @occupied a pass has yet to visit */
	u32 *next_grey; /* for each group, links a queue of those with grey nodes */
	u32 first_grey;
	u32 last_grey;
	u32 nr_lanes;
	u32 lanes[SWM_LANES];

	struct swm_search search;

	/* Kept by core/dynamic.c. */
	u64 pool_bytes; /* 0 if the memory is the caller's */
	u32 number; /* names the graph in traces */
	u32 nr_dead; /* of the collection under way */
	u64 first_step; /* what @steps was when it began */
	u64 steps; /* of all collections */
	u64 collections; /* that have ended */
};

void swm_dyn_empty(struct swmark_dyn *g, u32 nodes, u32 edges);
u32 swm_trace(struct swmark_dyn *g, u32 budget);
void swm_collect_start(struct swmark_dyn *g);
u32 swm_collect_run(struct swmark_dyn *g, u32 budget, struct swmark_node *dead,
		    u32 room, u32 *nr_dead);

static __always_inline u64 swm_bit(u32 node)
{
	return (u64)1 << (node % 64);
}

/* Is a head or a next an edge? That of a forgotten node never is. */
static __always_inline bool swm_is_edge(u32 word)
{
	return word < SWM_END;
}

static __always_inline u64 swm_whites(const struct swmark_dyn *g, u32 group)
{
	return g->groups[group].colour ^ g->black;
}

static __always_inline bool swm_is_white(const struct swmark_dyn *g, u32 node)
{
	return swm_whites(g, node / 64) & swm_bit(node);
}

static __always_inline bool swm_is_traced(const struct swmark_dyn *g)
{
	return g->first_grey == SWM_END && !g->nr_lanes;
}

/* Turns those of a group's @nodes grey that are white. */
static __always_inline void swm_shade_group(struct swmark_dyn *g, u32 index,
					    u64 nodes)
{
	struct swm_group *group = &g->groups[index];

	nodes &= swm_whites(g, index);
	if (!nodes)
		return;
	/*@ ghost model_shade(index, nodes); */
	if (!group->grey) {
		g->next_grey[index] = SWM_END;
		if (g->first_grey == SWM_END)
			g->first_grey = index;
		else
			g->next_grey[g->last_grey] = index;
		g->last_grey = index;
	}
	group->colour ^= nodes;
	group->grey |= nodes;
}

static __always_inline void swm_shade(struct swmark_dyn *g, u32 node)
{
	swm_shade_group(g, node / 64, swm_bit(node));
}

/*
 * Returns 0 for a node that the owner may use, and otherwise -ENOENT or -ESTALE.
 * Ids come from userspace, so this also keeps speculation within the arrays.
 */
static __always_inline int swm_check_node(const struct swmark_dyn *g, u32 *id)
{
	u32 node = *id;

	if (node >= g->node_ids.fresh)
		return -ENOENT;
	node = array_index_nospec(node, g->node_ids.fresh);
	*id = node;
	if (g->heads[node] & SWM_FORGOTTEN)
		return -ENOENT;
	return g->phase == SWM_FREEING && swm_is_white(g, node) ? -ESTALE : 0;
}

/* Takes an edge that is in use off its list, and frees it. */
static __always_inline void swm_remove_edge(struct swmark_dyn *g, u32 id)
{
	struct swm_edge *edge = &g->edges[id];
	u32 next = edge->next, prev = edge->prev;

	/*@ ghost model_unlink(id, g->edge_ids.free); */
	if (prev & SWM_FIRST) {
		u32 *head = &g->heads[prev & SWM_END];

		*head = (*head & SWM_FORGOTTEN) | next;
	} else {
		g->edges[prev].next = next;
	}
	if (swm_is_edge(next))
		g->edges[next].prev = prev;
	edge->prev = SWM_FREE;
	edge->next = g->edge_ids.free;
	g->edge_ids.free = id;
	g->edge_ids.used--;
}

/* Frees a node that has no edges and is not among the pinned ones. */
static __always_inline void swm_free_node(struct swmark_dyn *g, u32 node)
{
	/*@ ghost model_free(node, g->node_ids.free); */
	g->groups[node / 64].used &= ~swm_bit(node);
	g->heads[node] = g->node_ids.free | SWM_FORGOTTEN;
	g->node_ids.free = node;
	g->node_ids.used--;
}

static __always_inline void swm_describe(const struct swmark_dyn *g,
					 struct swmark_node *entry, u32 node,
					 u32 edge)
{
	entry->cookie = g->cookies[node];
	entry->node = node;
	entry->edge = edge;
}

#endif /* SWM_DYNAMIC_GRAPH_H */
