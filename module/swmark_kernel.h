/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Loaded graphs for other kernel code. A loaded graph has a fixed shape: each
 * node has a fixed number of slots, and a slot holds one edge or SWMARK_NIL. For
 * a graph whose nodes come and go, see swmark_dynamic.h.
 *
 * Create a graph, fill in its offsets and slots, and commit it. Then start a
 * mark, and run it in slices until it is done. A slice is a bounded number of
 * steps, and the time of a step does not grow with the graph. A whole mark takes
 * O(nodes + edges) steps. docs/kernel-api.md has examples.
 *
 * These functions take no lock on a graph, so its owner must make sure that only
 * one of them runs on the graph at a time. Building a graph may sleep. Reading
 * and setting slots, marking and sweeping can all be done in any context.
 *
 * "Any context" is a task, a softirq or a hard interrupt, under any lock and
 * with interrupts on or off. It excludes NMIs and code in which tracepoints must
 * not fire, such as noinstr code, the deep part of the idle loop or an offline
 * CPU.
 */
#ifndef _SWMARK_KERNEL_H
#define _SWMARK_KERNEL_H

#include <linux/types.h>

#include "uapi/swmark.h"

/*
 * This is raised when something is added to this header or to swmark_dynamic.h.
 * Version 1 did not define the macro.
 */
#define SWMARK_KERNEL_API_VERSION 3

struct swmark_graph;

/**
 * enum swmark_progress - the state of a job, such as a mark, after a slice
 * @SWMARK_DONE: it has finished; after a mark, every slot has been restored
 * @SWMARK_MORE: it needs more steps
 * @SWMARK_FEED: it needs swmark_mark_feed(), and then more steps
 */
enum swmark_progress {
	SWMARK_DONE = 0,
	SWMARK_MORE = 1,
	SWMARK_FEED = 2,
};

/**
 * swmark_graph_create() - allocate a graph from the pool
 * @nodes: the number of nodes
 * @edges: the number of slots
 * @fault: receives the cause of -ENOSPC, or NULL
 *
 * Fill in all of swmark_graph_offsets() and swmark_graph_slots(), then call
 * swmark_graph_commit().
 *
 * Context: May sleep.
 * Return: the graph, ERR_PTR(-EFBIG) or ERR_PTR(-ENOSPC).
 */
struct swmark_graph *swmark_graph_create(u32 nodes, u32 edges,
					 struct swmark_fault *fault);

/**
 * swmark_graph_bytes() - how much memory swmark_graph_init() needs
 * @nodes: the number of nodes
 * @edges: the number of slots
 *
 * Context: Any.
 * Return: the size, or SIZE_MAX if no graph can be that large.
 */
size_t swmark_graph_bytes(u32 nodes, u32 edges);

/**
 * swmark_graph_init() - make a graph in the caller's memory
 * @memory: aligned to 8 bytes, with any contents
 * @bytes: its size
 * @nodes: the number of nodes
 * @edges: the number of slots
 *
 * Fill in and commit the graph as after swmark_graph_create(). It uses the pool
 * only if you call swmark_graph_reserve(), which the default marker does not
 * need. You may reuse @memory after swmark_graph_destroy().
 *
 * Context: Any.
 * Return: the graph; ERR_PTR(-EFBIG); ERR_PTR(-EINVAL) if @memory is NULL, is
 * misaligned or is smaller than swmark_graph_bytes().
 */
struct swmark_graph *swmark_graph_init(void *memory, size_t bytes, u32 nodes,
				       u32 edges);

/**
 * swmark_graph_offsets() - where to write the offsets of a new graph
 * @graph: the graph
 *
 * Context: Any.
 * Return: an array of nodes + 1 offsets, or NULL after swmark_graph_commit().
 */
u32 *swmark_graph_offsets(struct swmark_graph *graph);

/**
 * swmark_graph_slots() - where to write the slots of a new graph
 * @graph: the graph
 *
 * Context: Any.
 * Return: the array of slots, or NULL after swmark_graph_commit().
 */
u32 *swmark_graph_slots(struct swmark_graph *graph);

/**
 * swmark_graph_commit() - validate a new graph and make it ready for marks
 * @graph: the graph, with offsets and slots as in &struct swmark_ioc_load
 *
 * This takes time in proportion to the size of the graph.
 *
 * Context: May sleep.
 * Return: 0; -EBADMSG for a malformed graph; -EINTR after a fatal signal;
 * -EINVAL for a second commit. After -EBADMSG or -EINTR, the graph can only be
 * destroyed.
 */
int swmark_graph_commit(struct swmark_graph *graph);

/**
 * swmark_graph_reserve() - allocate the extra memory that a marker needs
 * @graph: the graph
 * @marker: a SWMARK_MARKER_* number
 *
 * The markers counter, rotate and classic keep some state for each node, and need
 * this call before their first mark. The memory comes from the pool, and replaces
 * any that was reserved before. To free it, name a marker that needs none, such
 * as %SWMARK_MARKER_TAGGED.
 *
 * Context: May sleep.
 * Return: 0; -ENOSPC, after which nothing is reserved; -EOPNOTSUPP for an unknown
 * marker; -EMLINK if the marker needs a binary graph and a node has more than two
 * slots; -EBUSY during a mark; -EINVAL before the commit.
 */
int swmark_graph_reserve(struct swmark_graph *graph, u32 marker);

/**
 * swmark_graph_update() - rewrite slots, all of them or none
 * @graph: the graph
 * @edits: the changes, applied in order
 * @nr_edits: the length of @edits
 *
 * Context: May sleep.
 * Return: 0; -ERANGE for a bad slot; -EBADMSG for a bad target; -EINTR after a
 * fatal signal; -EBUSY during a mark or a sweep; -EINVAL before the commit.
 */
int swmark_graph_update(struct swmark_graph *graph,
			const struct swmark_edit *edits, u32 nr_edits);

/**
 * swmark_graph_sweep() - set the slots of all unmarked nodes to nil
 * @graph: the graph
 *
 * This needs a complete mark, and takes time in proportion to the size of the
 * graph. It discards the marks, so read swmark_marks() first.
 *
 * Stop nodes are unmarked, so they are swept too, although live nodes may still
 * point to them. Mark without stop nodes in order to collect garbage.
 *
 * Context: May sleep.
 * Return: 0, or -ESTALE if swmark_marks() is NULL.
 */
int swmark_graph_sweep(struct swmark_graph *graph);

/**
 * swmark_graph_fault() - get the details of the latest error
 * @graph: the graph
 *
 * Context: Any.
 * Return: the details of the latest -EBADMSG, -ERANGE, -EMLINK, -ELOOP or -ENOSPC
 * that a swmark_graph_*() or swmark_mark_*() function returned for @graph.
 */
const struct swmark_fault *swmark_graph_fault(const struct swmark_graph *graph);

/**
 * swmark_graph_destroy() - destroy a graph, even during a mark
 * @graph: the graph, NULL or an error pointer
 *
 * Context: May sleep.
 */
void swmark_graph_destroy(struct swmark_graph *graph);

/**
 * swmark_mark_start() - begin a mark, in constant time
 * @graph: the graph
 * @marker: a SWMARK_MARKER_* number
 * @roots: the nodes to start from
 * @nr_roots: the number of roots
 * @stops: the stop nodes, which the mark neither enters nor reports
 * @nr_stops: the number of stop nodes
 *
 * The mark reads the two lists as it goes, so they must stay valid until it has
 * finished or been abandoned. To supply a list in batches instead, pass NULL with
 * its full length. swmark_mark_run() then returns %SWMARK_FEED whenever it needs
 * the next batch.
 *
 * If a sweep is under way, this ends it. The next sweep frees the remainder.
 *
 * Context: Any.
 * Return: 0; -EOPNOTSUPP for an unknown marker; -EMLINK if the marker needs a
 * binary graph and a node has more than two slots; -ENOBUFS if it needs
 * swmark_graph_reserve(); -EBUSY during a mark; -EINVAL before the commit.
 */
int swmark_mark_start(struct swmark_graph *graph, u32 marker, const u32 *roots,
		      u32 nr_roots, const u32 *stops, u32 nr_stops);

/**
 * swmark_mark_run() - run one slice of the mark, with interrupts off
 * @graph: the graph
 * @max_steps: the most steps to take
 *
 * Only @max_steps limits the time with interrupts off. The module parameter
 * slice_steps does not apply here.
 *
 * Context: Any.
 * Return: an &enum swmark_progress, or -EINVAL if no mark is under way. A mark
 * that fails returns %SWMARK_MORE until it has restored the graph. It then
 * returns -ERANGE for a bad root or stop node, -ELOOP if the acyclic marker has
 * met a cycle, or -ECANCELED if it was abandoned.
 */
int swmark_mark_run(struct swmark_graph *graph, u32 max_steps);

/**
 * swmark_mark_feed() - hand over the batch that %SWMARK_FEED asked for
 * @graph: the graph
 * @nodes: the next stop nodes or, once those have all been given, the next roots
 * @count: the length of @nodes, from 1 to the number that remain of that list
 *
 * @nodes must stay valid until the next %SWMARK_FEED, or the end of the mark.
 *
 * Context: Any.
 * Return: 0, or -EINVAL if no such batch is wanted.
 */
int swmark_mark_feed(struct swmark_graph *graph, const u32 *nodes, u32 count);

/**
 * swmark_mark_abandon() - give up the mark, and restore the graph in slices
 * @graph: the graph
 * @max_steps: the most steps to take with interrupts off
 *
 * Context: Any.
 * Return: %SWMARK_MORE if it has to be called again; %SWMARK_DONE if the graph has
 * been restored, or if no mark is under way.
 */
int swmark_mark_abandon(struct swmark_graph *graph, u32 max_steps);

/**
 * swmark_mark_result() - the counts and times of the latest mark
 * @graph: the graph
 *
 * Context: Any.
 * Return: the figures so far. The fields marked and mark_ns are only set when the
 * mark ends.
 */
const struct swmark_result *
swmark_mark_result(const struct swmark_graph *graph);

/**
 * swmark_marks() - read the marks
 * @graph: the graph
 *
 * Context: Any.
 * Return: a bitmap of SWMARK_BITMAP_WORDS() words, which is valid until the next
 * mark, change or sweep. NULL if the latest mark did not complete, or if the
 * graph has been changed or swept since.
 */
const u64 *swmark_marks(const struct swmark_graph *graph);

/**
 * swmark_node_degree() - count the slots of a node
 * @graph: the graph
 * @node: the node
 *
 * Context: Any.
 * Return: the number of slots; -ERANGE for a bad node; -EBUSY during a mark;
 * -EINVAL before the commit.
 */
int swmark_node_degree(const struct swmark_graph *graph, u32 node);

/**
 * swmark_slot_get() - read one slot, in constant time
 * @graph: the graph
 * @node: the node
 * @index: which of its slots, from 0
 * @target: receives a node or %SWMARK_NIL
 *
 * Context: Any.
 * Return: 0; -ERANGE for a bad node or index; -EBUSY during a mark; -EINVAL
 * before the commit.
 */
int swmark_slot_get(const struct swmark_graph *graph, u32 node, u32 index,
		    u32 *target);

/**
 * swmark_slot_set() - rewrite one slot, in constant time
 * @graph: the graph
 * @node: the node
 * @index: which of its slots, from 0
 * @target: a node or %SWMARK_NIL
 *
 * This discards the marks, so a sweep cannot begin until after the next mark. A
 * sweep that has already begun goes on, and the nodes that it has handed back may
 * be used at once.
 *
 * Context: Any.
 * Return: 0; -ERANGE for a bad node or index; -EBADMSG for a bad target; -ESTALE
 * if a sweep under way has yet to free @node or @target; -EBUSY during a mark;
 * -EINVAL before the commit.
 */
int swmark_slot_set(struct swmark_graph *graph, u32 node, u32 index,
		    u32 target);

/**
 * swmark_sweep_run() - run one slice of a sweep, and hand back what it frees
 * @graph: the graph
 * @max_steps: the most nodes and slots to visit; 0 only begins the sweep
 * @freed: receives the freed nodes, or NULL
 * @room: the length of @freed; the slice ends when that is full
 * @nr_freed: receives how many nodes this slice has freed
 *
 * The first call after a complete mark begins the sweep, and swmark_marks() is
 * NULL from then on. Every unmarked node is handed back once, in ascending order
 * and with all its slots nil. That includes nodes that an earlier sweep freed.
 * This function does not turn interrupts off.
 *
 * The stop nodes of the mark are handed back too, although live nodes may still
 * point to them. Mark without stop nodes in order to collect garbage.
 *
 * Context: Any.
 * Return: %SWMARK_MORE or %SWMARK_DONE, and in both cases @freed may hold nodes;
 * -ESTALE if no sweep is under way and swmark_marks() is NULL; -EINVAL if @freed
 * is given and @room is 0.
 */
int swmark_sweep_run(struct swmark_graph *graph, u32 max_steps, u32 *freed,
		     u32 room, u32 *nr_freed);

#endif /* _SWMARK_KERNEL_H */
