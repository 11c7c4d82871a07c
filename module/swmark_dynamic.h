/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Dynamic graphs for other kernel code. Nodes and edges come and go, and a
 * collector that runs in slices between the changes reports the nodes that no
 * pinned node leads to. docs/dynamic.md explains how to use them.
 *
 * These functions take no lock. The owner of a graph must see to it that only
 * one of them runs on the graph at a time, usually with the lock that protects
 * its objects. Unless its comment says otherwise, a function takes constant
 * time, leaves interrupts as they are, and may be called in any context, as
 * swmark_kernel.h defines that.
 *
 * A pinned node is a root. Garbage is any node that no pinned node leads to, and
 * a node is dead once a collection has found it to be garbage.
 *
 * A node's id and the handles of the edges that leave it are valid until the
 * node is reported dead, forgotten or removed. After that they may be given out
 * again. A call with a stale or invented id fails or acts on some valid node or
 * edge. It never damages the graph.
 *
 * These errors mean the same everywhere, and a call that fails changes nothing:
 *
 * -ENOENT	There is no such node or edge.
 * -ESTALE	The node is dead, and the collection under way will report it.
 * -EBUSY	A path search is under way. Finish it or abandon it first.
 */
#ifndef _SWMARK_DYNAMIC_H
#define _SWMARK_DYNAMIC_H

#include "swmark_kernel.h"

struct swmark_dyn;

/**
 * swmark_dyn_create() - make an empty graph in the pool
 * @nodes: the most nodes that it can hold
 * @edges: the most edges that it can hold, in any arrangement
 * @fault: receives the cause of -ENOSPC, or NULL
 *
 * Context: May sleep.
 * Return: the graph, ERR_PTR(-EFBIG) or ERR_PTR(-ENOSPC).
 */
struct swmark_dyn *swmark_dyn_create(u32 nodes, u32 edges,
				     struct swmark_fault *fault);

/**
 * swmark_dyn_bytes() - how much memory swmark_dyn_init() needs
 * @nodes: the most nodes that the graph can hold
 * @edges: the most edges that it can hold
 *
 * Return: the size, or SIZE_MAX if no graph can be that large.
 */
size_t swmark_dyn_bytes(u32 nodes, u32 edges);

/**
 * swmark_dyn_init() - make an empty graph in the caller's memory
 * @memory: aligned to 8 bytes, with any contents
 * @bytes: its size
 * @nodes: the most nodes that the graph can hold
 * @edges: the most edges that it can hold, in any arrangement
 *
 * Such a graph never uses the pool, so built-in code may make one before swmark
 * itself has been initialised.
 *
 * Return: the graph; ERR_PTR(-EFBIG); ERR_PTR(-EINVAL) if @memory is NULL, is
 * misaligned or is smaller than swmark_dyn_bytes().
 */
struct swmark_dyn *swmark_dyn_init(void *memory, size_t bytes, u32 nodes,
				   u32 edges);

/**
 * swmark_dyn_destroy() - destroy a graph, even during a collection or a search
 * @graph: the graph, NULL or an error pointer
 *
 * The remaining nodes are not reported. Memory that was given to
 * swmark_dyn_init() may be reused afterwards.
 *
 * Context: May sleep if the graph is in the pool.
 */
void swmark_dyn_destroy(struct swmark_dyn *graph);

/**
 * swmark_dyn_usage() - count the nodes and edges in use
 * @graph: the graph
 *
 * Return: the counts. They include garbage and forgotten nodes, with their edges,
 * until a collection has freed them.
 */
struct swmark_usage swmark_dyn_usage(const struct swmark_dyn *graph);

/**
 * swmark_dyn_add() - add a node, pinned once
 * @graph: the graph
 * @cookie: any value, which is handed back whenever the node is reported
 *
 * Return: the node's id, which is below the capacity, or -ENOSPC.
 */
int swmark_dyn_add(struct swmark_dyn *graph, u64 cookie);

/**
 * swmark_dyn_pin() - keep a node alive, and all that it leads to
 * @graph: the graph
 * @node: the node
 *
 * Pins are counted, so each call needs a swmark_dyn_unpin() to undo it.
 *
 * Return: 0, -ENOENT, -ESTALE, or -EOVERFLOW if it has U32_MAX pins already.
 */
int swmark_dyn_pin(struct swmark_dyn *graph, u32 node);

/**
 * swmark_dyn_unpin() - take one pin off a node
 * @graph: the graph
 * @node: the node
 *
 * Return: 0, -ENOENT, -ESTALE, or -ERANGE if it has no pin.
 */
int swmark_dyn_unpin(struct swmark_dyn *graph, u32 node);

/**
 * swmark_dyn_forget() - drop a node whose object the owner is freeing itself
 * @graph: the graph
 * @node: the node, which may be pinned, or dead and not yet reported
 *
 * The node will not be reported as dead, and no path leads through it. A later
 * collection frees the node and the edges that leave it, once no live node has an
 * edge to it. The owner still has to remove those incoming edges.
 *
 * Return: 0, -ENOENT or -EBUSY.
 */
int swmark_dyn_forget(struct swmark_dyn *graph, u32 node);

/**
 * swmark_dyn_remove() - free a node that has no edges left, at once
 * @graph: the graph
 * @node: the node, which may be pinned, or dead and not yet reported
 *
 * Use this if you know, for example from a reference count, that no live node has
 * an edge to @node. Its room is then free without a collection. If such an edge
 * does remain, it leads nowhere at first, and then to whichever node reuses the
 * id.
 *
 * Return: 0, -ENOENT, -EBUSY, or -ENOTEMPTY if edges leave the node.
 */
int swmark_dyn_remove(struct swmark_dyn *graph, u32 node);

/**
 * swmark_dyn_link() - add an edge
 * @graph: the graph
 * @from: the node that it leaves
 * @to: the node that it leads to, which may be @from
 *
 * Two nodes may have any number of edges between them.
 *
 * Return: the edge's handle, which is below the capacity; -ENOSPC, -ENOENT,
 * -ESTALE or -EBUSY.
 */
int swmark_dyn_link(struct swmark_dyn *graph, u32 from, u32 to);

/**
 * swmark_dyn_unlink() - remove an edge
 * @graph: the graph
 * @edge: its handle
 *
 * Return: 0, -ENOENT or -EBUSY.
 */
int swmark_dyn_unlink(struct swmark_dyn *graph, u32 edge);

/**
 * swmark_dyn_next_edge() - go through the edges that leave a node
 * @graph: the graph
 * @node: the node
 * @after: the edge that the last call gave, or %SWMARK_NIL to get the first
 * @next: receives the next edge and the node that it leads to
 *
 * The newest edge comes first. The graph may change between two calls, as long
 * as @after is not removed. An edge to a forgotten node leads to %SWMARK_NIL.
 *
 * Return: 1 for an edge, 0 if there are no more; -ENOENT, -ESTALE or -EBUSY.
 */
int swmark_dyn_next_edge(const struct swmark_dyn *graph, u32 node, u32 after,
			 struct swmark_node *next);

/**
 * swmark_dyn_collect() - run one slice of a collection
 * @graph: the graph
 * @max_steps: the most steps to take, each of constant time
 * @dead: receives the dead nodes that this slice has found
 * @room: the length of @dead; the slice ends when that is full
 * @nr_dead: receives the number of nodes that were written to @dead
 *
 * This begins a collection if none is under way. A collection never reports a
 * node that a pinned one leads to. By its end it has reported every node that
 * was garbage when it began, unless the owner has revived that node meanwhile by
 * a pin or by an edge from outside that garbage. Each node is reported once. The
 * node and the edges that leave it have been freed by the end of the collection,
 * which takes O(nodes + edges) steps in all.
 *
 * Return: %SWMARK_DONE if the collection has ended and %SWMARK_MORE if not, and
 * in both cases @dead may hold nodes; -EBUSY; -EINVAL if @room is 0.
 */
int swmark_dyn_collect(struct swmark_dyn *graph, u32 max_steps,
		       struct swmark_node *dead, u32 room, u32 *nr_dead);

/**
 * swmark_dyn_search_start() - begin to search for a path
 * @graph: the graph, on which a collection may be under way
 * @from: the node at which the path begins
 * @to: the node at which it ends
 *
 * The search reverses edges as it goes. Until it is over, nodes can be added,
 * pinned and unpinned, but other changes, reading edges and collecting all fail
 * with -EBUSY.
 *
 * Return: 0, -ENOENT, -EBUSY, or -ESTALE if @from is dead.
 */
int swmark_dyn_search_start(struct swmark_dyn *graph, u32 from, u32 to);

/**
 * swmark_dyn_search_run() - run one slice of the search
 * @graph: the graph
 * @max_steps: the most steps to take, each of constant time
 * @path: receives the next nodes of the path
 * @room: the length of @path; the slice ends when that is full
 * @nr_path: receives how many nodes this slice has given
 *
 * The path is reported backwards, from its last node to its first, and may be
 * spread over several slices. Each node but the last comes with the edge by which
 * the path leaves it. The path has no cycle, but need not be the shortest. If the
 * search ends without having reported a node, there is no path. A search takes
 * steps in proportion to the edges that it looks at.
 *
 * Return: %SWMARK_DONE if the search is over and %SWMARK_MORE if not, and in both
 * cases @path may hold nodes; -EINVAL if no search is under way or @room is 0.
 */
int swmark_dyn_search_run(struct swmark_dyn *graph, u32 max_steps,
			  struct swmark_node *path, u32 room, u32 *nr_path);

/**
 * swmark_dyn_search_abandon() - give up the search, and restore edges in slices
 * @graph: the graph
 * @max_steps: the most steps to take, each of constant time
 *
 * Return: %SWMARK_MORE if it has to be called again; %SWMARK_DONE if the edges
 * have been restored, or if no search is under way.
 */
int swmark_dyn_search_abandon(struct swmark_dyn *graph, u32 max_steps);

#endif /* _SWMARK_DYNAMIC_H */
