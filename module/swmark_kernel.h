/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Loaded graphs for other kernel code. swmark_dynamic.h has the other kind.
 *
 * A graph belongs to whoever created it. These functions take no lock on it, so
 * the owner must see to it that only one of them runs on a graph at a time.
 * Building a graph may sleep. A collector's whole cycle, which is reading and
 * setting slots, marking and sweeping, is legal in any context.
 *
 * "Any context" is a task, a softirq or a hard interrupt, under any lock and
 * with interrupts on or off. It is not an NMI, nor code in which tracepoints
 * must not fire: noinstr code, the idle loop's deep part, an offline CPU.
 */
#ifndef _SWMARK_KERNEL_H
#define _SWMARK_KERNEL_H

#include <linux/types.h>

#include "uapi/swmark.h"

/*
 * Rises when this header or swmark_dynamic.h gains something. Version 1 did not
 * define it.
 */
#define SWMARK_KERNEL_API_VERSION 3

struct swmark_graph;

/**
 * enum swmark_progress - where a piece of work stands after a slice
 * @SWMARK_DONE: it is over; after a mark, the graph is as it was
 * @SWMARK_MORE: it needs more steps
 * @SWMARK_FEED: it needs swmark_mark_feed(), and then more steps
 */
enum swmark_progress {
	SWMARK_DONE = 0,
	SWMARK_MORE = 1,
	SWMARK_FEED = 2,
};

/**
 * swmark_graph_create() - take room for a graph from the pool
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
 * Go on as after swmark_graph_create(). Such a graph uses the pool only for what
 * swmark_graph_reserve() holds, and the default marker needs none of that. The
 * memory is the caller's again after swmark_graph_destroy().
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
 * Return: room for nodes + 1 offsets until the commit, and NULL after it.
 */
u32 *swmark_graph_offsets(struct swmark_graph *graph);

/**
 * swmark_graph_slots() - where to write the slots of a new graph
 * @graph: the graph
 *
 * Context: Any.
 * Return: room for the slots until the commit, and NULL after it.
 */
u32 *swmark_graph_slots(struct swmark_graph *graph);

/**
 * swmark_graph_commit() - validate a new graph and make it ready for marks
 * @graph: the graph, with its rows as &struct swmark_ioc_load describes them
 *
 * Context: May sleep.
 * Return: 0; -EBADMSG, or -EINTR after a fatal signal, and then the graph can
 * only be destroyed; -EINVAL for a second commit.
 */
int swmark_graph_commit(struct swmark_graph *graph);

/**
 * swmark_graph_reserve() - hold the state that one marker needs, and no more
 * @graph: the graph
 * @marker: a SWMARK_MARKER_* number
 *
 * Only a marker whose state_bits is not 0 needs this. Naming any other, such as
 * %SWMARK_MARKER_TAGGED, gives the state back.
 *
 * Context: May sleep.
 * Return: 0; -ENOSPC, and then no state is held; -EOPNOTSUPP for an unknown
 * marker; -EMLINK if the marker does not take this graph; -EBUSY during a mark;
 * -EINVAL before the commit.
 */
int swmark_graph_reserve(struct swmark_graph *graph, u32 marker);

/**
 * swmark_graph_update() - rewrite slots, all of them or none
 * @graph: the graph
 * @edits: the changes, applied in order
 * @nr_edits: how many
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
 * This counts as a change, so read swmark_marks() first.
 *
 * Stop nodes are unmarked, so they are swept too, although live nodes may still
 * point to them. Mark without stop nodes in order to collect garbage.
 *
 * Context: May sleep.
 * Return: 0, or -ESTALE if swmark_marks() is NULL.
 */
int swmark_graph_sweep(struct swmark_graph *graph);

/**
 * swmark_graph_fault() - the cause of the latest refusal
 * @graph: the graph
 *
 * Context: Any.
 * Return: what the latest -EBADMSG, -ERANGE, -EMLINK, -ELOOP or -ENOSPC from a
 * swmark_graph_ or swmark_mark_ function on @graph was about.
 */
const struct swmark_fault *swmark_graph_fault(const struct swmark_graph *graph);

/**
 * swmark_graph_destroy() - end a graph, even during a mark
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
 * @nr_roots: how many
 * @stops: the nodes to neither enter nor report
 * @nr_stops: how many
 *
 * The mark reads the two lists as it goes, so they must last until it is over
 * or abandoned. A list that is NULL with a length is asked for in batches.
 *
 * This ends a sweep that is under way. The next one frees what it has left.
 *
 * Context: Any.
 * Return: 0; -EOPNOTSUPP for an unknown marker; -EMLINK if the marker does not
 * take this graph; -ENOBUFS if it needs swmark_graph_reserve(); -EBUSY during
 * a mark; -EINVAL before the commit.
 */
int swmark_mark_start(struct swmark_graph *graph, u32 marker, const u32 *roots,
		      u32 nr_roots, const u32 *stops, u32 nr_stops);

/**
 * swmark_mark_run() - run one slice of the mark, with interrupts off
 * @graph: the graph
 * @max_steps: the most steps to take
 *
 * Nothing but @max_steps bounds the time with interrupts off: the module's
 * slice_steps applies to the ioctls alone.
 *
 * Context: Any.
 * Return: an &enum swmark_progress. A mark that fails is first unwound, and then
 * ends with -ERANGE for a bad root or stop node, -ELOOP for a cycle or
 * -ECANCELED if it was abandoned. -EINVAL if no mark is under way.
 */
int swmark_mark_run(struct swmark_graph *graph, u32 max_steps);

/**
 * swmark_mark_feed() - hand over the batch that %SWMARK_FEED asked for
 * @graph: the graph
 * @nodes: the next stop nodes while any are owed, and then the next roots
 * @count: how many, from 1 to what that list still owes
 *
 * @nodes must last until the next %SWMARK_FEED, or the end of the mark.
 *
 * Context: Any.
 * Return: 0, or -EINVAL if no such batch is wanted.
 */
int swmark_mark_feed(struct swmark_graph *graph, const u32 *nodes, u32 count);

/**
 * swmark_mark_abandon() - give the mark up, and run one slice of the unwinding
 * @graph: the graph
 * @max_steps: the most steps to take with interrupts off
 *
 * Context: Any.
 * Return: %SWMARK_MORE until the graph is as it was, then %SWMARK_DONE, which is
 * also the answer if no mark is under way.
 */
int swmark_mark_abandon(struct swmark_graph *graph, u32 max_steps);

/**
 * swmark_mark_result() - the counts and times of the latest mark
 * @graph: the graph
 *
 * Context: Any.
 * Return: the figures so far; marked and mark_ns are set at the end.
 */
const struct swmark_result *
swmark_mark_result(const struct swmark_graph *graph);

/**
 * swmark_marks() - read the marks
 * @graph: the graph
 *
 * Context: Any.
 * Return: SWMARK_BITMAP_WORDS() words that last until the next mark or change,
 * or NULL unless the latest mark was complete and nothing has changed since.
 */
const u64 *swmark_marks(const struct swmark_graph *graph);

/**
 * swmark_node_degree() - count the slots of a node
 * @graph: the graph
 * @node: the node
 *
 * Context: Any.
 * Return: how many; -ERANGE for a bad node; -EBUSY during a mark; -EINVAL before
 * the commit.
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
 * This is a change, so a sweep that has not begun needs a new mark. One that has
 * begun goes on, and the nodes that it has handed back may be used at once.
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
 * @max_steps: the most nodes and slots to pass; 0 only begins the sweep
 * @freed: receives the freed nodes, or NULL
 * @room: the length of @freed; the slice ends when that is full
 * @nr_freed: receives how many nodes this slice has freed
 *
 * The first call after a complete mark begins the sweep, and swmark_marks() is
 * NULL from then on. Every unmarked node is handed back once, in ascending order
 * and with all its slots nil. That includes those which were free before.
 * Interrupts stay as they are.
 *
 * The stop nodes of the mark are handed back too, although live nodes may still
 * point to them. Mark without stop nodes in order to collect garbage.
 *
 * Context: Any.
 * Return: %SWMARK_MORE or %SWMARK_DONE, either of which may come with nodes;
 * -ESTALE if no sweep is under way and swmark_marks() is NULL; -EINVAL if @freed
 * has no room.
 */
int swmark_sweep_run(struct swmark_graph *graph, u32 max_steps, u32 *freed,
		     u32 room, u32 *nr_freed);

#endif /* _SWMARK_KERNEL_H */
