/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * libswmark: mark and collect graphs through /dev/swmark, or in the calling
 * process.
 *
 * A handle holds one graph. swmark_load() gives it a loaded graph, whose shape is
 * fixed, and swmark_create() gives it a dynamic graph, whose nodes and edges come
 * and go. docs/library.md has an example of each.
 *
 * Functions return 0 or a negative errno, as the ioctls of the same name do.
 * After a failure, swmark_error() says in words what went wrong. A handle is for
 * one thread at a time, and swmark_dup() makes one for another thread.
 *
 * Some structs may gain fields in later versions. A function that takes one of
 * those also takes its size, for which you pass sizeof. Other structs never
 * change.
 */
#ifndef LIBSWMARK_H
#define LIBSWMARK_H

#include <stddef.h>
#include <stdint.h>

#include "uapi/swmark.h"

#ifdef __cplusplus
extern "C" {
#endif

#define SWMARK_DEVICE "/dev/swmark"

/* A connection to a backend. It holds at most one graph. */
struct swmark;

/**
 * enum swmark_backend - where marks run
 * @SWMARK_KERNEL: in the module, through %SWMARK_DEVICE
 * @SWMARK_LOCAL: in this process, from the same marker sources, without a pool
 */
enum swmark_backend {
	SWMARK_KERNEL = 0,
	SWMARK_LOCAL = 1,
};

/**
 * struct swmark_query - what to mark; zero the fields that are not needed
 * @roots: the nodes to start from
 * @stops: the stop nodes, which the mark neither enters nor reports
 * @bitmap: receives the marks
 * @slice_ns: receives the time of each slice, until it is full
 * @nr_roots: the length of @roots
 * @nr_stops: the length of @stops
 * @bitmap_words: the length of @bitmap, which is at least SWMARK_BITMAP_WORDS();
 *	or 0 if only the count is wanted
 * @nr_slice_ns: the length of @slice_ns
 * @marker: a SWMARK_MARKER_* number
 * @flags: zero
 */
struct swmark_query {
	const uint32_t *roots;
	const uint32_t *stops;
	uint64_t *bitmap;
	uint32_t *slice_ns;
	uint32_t nr_roots;
	uint32_t nr_stops;
	uint32_t bitmap_words;
	uint32_t nr_slice_ns;
	uint32_t marker;
	uint32_t flags;
};

/**
 * swmark_version() - the version of the library
 *
 * Return: a string such as "1.2.0".
 */
const char *swmark_version(void);

/**
 * swmark_open() - connect to a backend
 * @sw: receives the handle, or is set to NULL on failure
 * @backend: which one
 *
 * Return: 0, or an error for swmark_open_error() to explain.
 */
int swmark_open(struct swmark **sw, enum swmark_backend backend);

/**
 * swmark_dup() - make another handle for the same graph
 * @sw: receives the new handle, or is set to NULL on failure
 * @original: the handle to copy
 *
 * Both handles refer to the same graph, even one that is loaded or created later.
 * Different threads may use them at the same time. Each handle keeps its own
 * swmark_error().
 *
 * Return: 0 or a negative errno.
 */
int swmark_dup(struct swmark **sw, const struct swmark *original);

/**
 * swmark_open_error() - explain why swmark_open() failed
 * @err: what it returned
 *
 * Return: the cause and what to do about it.
 */
const char *swmark_open_error(int err);

/**
 * swmark_close() - close a handle, and free its graph if no other handle shares it
 * @sw: the handle, or NULL
 */
void swmark_close(struct swmark *sw);

/**
 * swmark_error() - explain the failure of the latest call
 * @sw: the handle
 *
 * Return: the cause and, where there is one, the remedy. The string is valid until
 * the next call on @sw.
 */
const char *swmark_error(const struct swmark *sw);

/**
 * swmark_last_fault() - get the details of the latest call's error
 * @sw: the handle
 *
 * Return: the fault, of kind %SWMARK_FAULT_NONE if there is none. It is valid
 * until the next call on @sw.
 */
const struct swmark_fault *swmark_last_fault(const struct swmark *sw);

/**
 * swmark_info() - ask for the limits and the state of the pool
 * @sw: the handle
 * @info: receives the answer; the local backend gives 0 for the pool's fields
 * @size: sizeof(*@info)
 *
 * Return: 0 or a negative errno.
 */
int swmark_info(struct swmark *sw, struct swmark_ioc_info *info, size_t size);

/**
 * swmark_get_marker() - describe a marker by its index in the list
 * @sw: the handle
 * @index: from 0 to one less than the nr_markers of swmark_info()
 * @info: receives the answer
 * @size: sizeof(*@info)
 *
 * Return: 0, or -ENOENT past the end of the list.
 */
int swmark_get_marker(struct swmark *sw, uint32_t index,
		      struct swmark_marker_info *info, size_t size);

/**
 * swmark_find_marker() - describe a marker by its name
 * @sw: the handle
 * @name: the name, or NULL for the default marker
 * @info: receives the answer
 * @size: sizeof(*@info)
 *
 * Return: 0, or -ENOENT if there is no such marker.
 */
int swmark_find_marker(struct swmark *sw, const char *name,
		       struct swmark_marker_info *info, size_t size);

/**
 * swmark_expect_marker() - say which marker the next graph is meant for
 * @sw: the handle
 * @marker: a SWMARK_MARKER_* number
 *
 * This only affects an error message. If swmark_load() finds the pool too small,
 * swmark_error() suggests an insmod command, and the pool that it suggests then
 * has room for that marker's state too.
 */
void swmark_expect_marker(struct swmark *sw, uint32_t marker);

/**
 * swmark_load() - copy a graph to the backend
 * @sw: a handle that holds no graph
 * @nodes: the number of nodes
 * @edges: the number of slots
 * @offsets: @nodes + 1 offsets, from 0 up to @edges; node n owns the slots from
 *	offsets[n] up to, but not including, offsets[n + 1]
 * @slots: @edges targets, each a node or %SWMARK_NIL
 *
 * This takes time in proportion to the size of the graph.
 *
 * Return: 0 or a negative errno.
 */
int swmark_load(struct swmark *sw, uint32_t nodes, uint32_t edges,
		const uint32_t *offsets, const uint32_t *slots);

/**
 * swmark_mark() - mark the nodes that the roots lead to
 * @sw: a handle that holds a graph
 * @query: what to mark, and where the marks go
 * @query_size: sizeof(*@query)
 * @result: receives counts and times, or NULL
 * @result_size: sizeof(*@result)
 *
 * This takes O(nodes + edges) time, whatever the shape of the graph.
 *
 * Return: 0 or a negative errno.
 */
int swmark_mark(struct swmark *sw, const struct swmark_query *query,
		size_t query_size, struct swmark_result *result,
		size_t result_size);

/**
 * swmark_last_serial() - the serial number of this handle's latest mark
 * @sw: the handle
 *
 * Return: a number that no other mark of the graph has; or 0 if the latest call
 * of swmark_mark() failed, if there was none, or if the module is older than 1.2.
 */
uint64_t swmark_last_serial(const struct swmark *sw);

/**
 * swmark_read() - copy the graph back
 * @sw: a handle that holds a graph
 * @nodes: in: the length of @offsets, minus 1; out: the number of nodes
 * @edges: in: the length of @slots; out: the number of slots
 * @offsets: receives the offsets, or NULL
 * @slots: receives the slots, or NULL
 *
 * Return: 0 or a negative errno. -EOVERFLOW means that an array is too short, and
 * *@nodes and *@edges then give the size of the graph.
 */
int swmark_read(struct swmark *sw, uint32_t *nodes, uint32_t *edges,
		uint32_t *offsets, uint32_t *slots);

/**
 * swmark_update() - rewrite slots, all of them or none
 * @sw: a handle that holds a graph
 * @edits: the changes, applied in order
 * @nr_edits: the length of @edits
 *
 * Return: 0 or a negative errno.
 */
int swmark_update(struct swmark *sw, const struct swmark_edit *edits,
		  uint32_t nr_edits);

/**
 * swmark_sweep() - list the unmarked nodes and set their slots to nil
 * @sw: a handle whose graph has not changed since a complete mark
 * @freed: receives the nodes in ascending order, or NULL if no list is wanted
 * @nr_freed: in: the length of @freed; out: the number of unmarked nodes
 *
 * The stop nodes of the mark are unmarked, and are swept too.
 *
 * Return: 0 or a negative errno. -EOVERFLOW means that @freed is too short.
 * Nothing is swept then, and *@nr_freed gives the length that is needed.
 */
int swmark_sweep(struct swmark *sw, uint32_t *freed, uint32_t *nr_freed);

/**
 * swmark_sweep_serial() - sweep, provided that a given mark is still the latest
 * @sw: a handle whose graph has not changed since that mark
 * @serial: what swmark_last_serial() gave after that mark
 * @freed: as for swmark_sweep()
 * @nr_freed: as for swmark_sweep()
 *
 * Use this when other threads or processes mark the same graph, since
 * swmark_sweep() uses the result of the latest mark, whoever made it.
 *
 * Return: as swmark_sweep(), and -ESTALE unless @serial names the latest mark.
 */
int swmark_sweep_serial(struct swmark *sw, uint64_t serial, uint32_t *freed,
			uint32_t *nr_freed);

/**
 * swmark_create() - make an empty dynamic graph
 * @sw: a handle that holds no graph
 * @nodes: the most nodes that it can hold
 * @edges: the most edges that it can hold, in any arrangement
 *
 * Return: 0 or a negative errno.
 */
int swmark_create(struct swmark *sw, uint32_t nodes, uint32_t edges);

/**
 * swmark_apply() - change a dynamic graph, in constant time for each change
 * @sw: a handle that holds a dynamic graph
 * @changes: the changes to make, in order; the id of each new node or edge is
 *	written back to its entry
 * @nr_changes: in: the length of @changes, or 0; out: how many were made
 * @usage: receives how much of the graph is taken afterwards, or NULL
 *
 * This stops at the first change that is refused, and the earlier changes stay in
 * effect. If another thread is collecting, each group of 16 changes waits for at
 * most one slice of that collection.
 *
 * The id of a new node is only known after the call, so add nodes in one call and
 * link them in the next.
 *
 * Return: 0; -ENOSPC if the graph is full; -ENOENT for a bad id; -ESTALE for a
 * node that is dead and has yet to be reported; -ERANGE for a missing pin;
 * or another negative errno.
 */
int swmark_apply(struct swmark *sw, struct swmark_change *changes,
		 uint32_t *nr_changes, struct swmark_usage *usage);

/**
 * swmark_edges() - list the edges that leave a node, newest first
 * @sw: a handle that holds a dynamic graph
 * @node: the node
 * @after: the last edge of the previous call, or %SWMARK_NIL to begin
 * @edges: receives each edge and the node that it leads to
 * @nr_edges: in: the length of @edges; out: how many were listed. The array is
 *	filled unless the node has no more edges
 *
 * Return: 0 or a negative errno.
 */
int swmark_edges(struct swmark *sw, uint32_t node, uint32_t after,
		 struct swmark_node *edges, uint32_t *nr_edges);

/**
 * swmark_collect() - run part of a collection, and hand back the dead nodes
 * @sw: a handle that holds a dynamic graph
 * @max_steps: the most steps to take
 * @dead: receives the dead nodes, whose ids may then be given out again
 * @room: the length of @dead, at least 1
 * @result: receives the number of dead nodes and whether the collection has
 *	ended; it is valid even if the call fails
 *
 * This begins a collection if none is under way. It returns when that has ended,
 * when @dead is full, or after @max_steps. By its end a collection has reported
 * and freed every node that was garbage when it began, unless a pin or an edge has
 * revived that node meanwhile.
 *
 * Return: 0 or a negative errno.
 */
int swmark_collect(struct swmark *sw, uint64_t max_steps,
		   struct swmark_node *dead, uint32_t room,
		   struct swmark_collected *result);

/**
 * swmark_path() - find a path from one node to another
 * @sw: a handle that holds a dynamic graph
 * @from: the node at which the path begins
 * @to: the node at which it ends
 * @max_steps: the steps after which to give up, or 0 for no limit
 * @path: receives the path, or as much of its beginning as fits; may be NULL
 * @length: in: the length of @path; out: the number of nodes on the path, or 0
 *	if there is none
 *
 * The path has no cycle, but need not be the shortest. The search takes time in
 * proportion to the edges that it looks at. Other threads' collections and changes
 * of edges wait until it is over.
 *
 * Return: 0, -ETIME after @max_steps, or another negative errno.
 */
int swmark_path(struct swmark *sw, uint32_t from, uint32_t to,
		uint64_t max_steps, struct swmark_node *path, uint32_t *length);

/**
 * swmark_unload() - free the graph, of either kind, and keep the handle open
 * @sw: a handle that holds a graph
 *
 * Return: 0 or a negative errno.
 */
int swmark_unload(struct swmark *sw);

/**
 * swmark_split() - rewrite a graph so that the binary markers take it
 * @nodes: in: the number of nodes; out: that number with the helper nodes
 * @edges: in: the number of slots; out: the new number
 * @offsets: the offsets, as for swmark_load()
 * @slots: the slots, as for swmark_load()
 * @new_offsets: receives the new offsets, for the caller to free()
 * @new_slots: receives the new slots, for the caller to free()
 *
 * A node with more than two slots keeps its first slot, and the others move to a
 * chain of helper nodes. The helpers are numbered after the original nodes, which
 * keep their numbers and reach each other as before. A chain can only be entered
 * from its own node, so the acyclic marker never reports a cycle at a helper.
 *
 * Return: 0, -EBADMSG for a malformed graph, -EFBIG or -ENOMEM.
 */
int swmark_split(uint32_t *nodes, uint32_t *edges, const uint32_t *offsets,
		 const uint32_t *slots, uint32_t **new_offsets,
		 uint32_t **new_slots);

/**
 * swmark_is_marked() - test a node in a bitmap from swmark_mark()
 * @bitmap: the bitmap
 * @node: the node
 *
 * Return: 1 if the node is marked, else 0.
 */
static inline int swmark_is_marked(const uint64_t *bitmap, uint32_t node)
{
	return bitmap[node / 64] >> (node % 64) & 1;
}

#ifdef __cplusplus
}
#endif

#endif /* LIBSWMARK_H */
