/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * libswmark: mark graphs through /dev/swmark, or in the calling process.
 *
 * Functions return 0 or a negative errno, as the ioctls of the same name do.
 * After a failure, swmark_error() says in words what went wrong. A handle is
 * for one thread at a time. A struct that may grow at its end is passed with the
 * caller's sizeof. struct swmark_fault, swmark_edit and swmark_result never grow.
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
 * @stops: the nodes to neither enter nor report
 * @bitmap: receives the marks
 * @slice_ns: receives the times of the first slices
 * @nr_roots: the length of @roots
 * @nr_stops: the length of @stops
 * @bitmap_words: the length of @bitmap: SWMARK_BITMAP_WORDS() or more, or 0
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
 * Return: a string such as "1.1.0".
 */
const char *swmark_version(void);

/**
 * swmark_open() - connect to a backend
 * @sw: receives the handle, or NULL
 * @backend: which one
 *
 * Return: 0, or an error for swmark_open_error() to explain.
 */
int swmark_open(struct swmark **sw, enum swmark_backend backend);

/**
 * swmark_open_error() - explain why swmark_open() failed
 * @err: what it returned
 *
 * Return: the cause and what to do about it.
 */
const char *swmark_open_error(int err);

/**
 * swmark_close() - give back a handle and its graph
 * @sw: the handle, or NULL
 */
void swmark_close(struct swmark *sw);

/**
 * swmark_error() - explain the failure of the latest call
 * @sw: the handle
 *
 * Return: the cause and, where there is one, the remedy. It lasts until the
 * next call on @sw.
 */
const char *swmark_error(const struct swmark *sw);

/**
 * swmark_last_fault() - find what the latest call refused
 * @sw: the handle
 *
 * Return: the fault, of kind %SWMARK_FAULT_NONE if there is none. It lasts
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
 * swmark_get_marker() - describe a marker by its place in the list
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
 * This changes one thing: if swmark_load() finds the pool too small, the insmod
 * line in swmark_error() leaves room for that marker's state as well.
 */
void swmark_expect_marker(struct swmark *sw, uint32_t marker);

/**
 * swmark_load() - copy a graph to the backend
 * @sw: a handle that holds no graph
 * @nodes: the number of nodes
 * @edges: the number of slots
 * @offsets: @nodes + 1 offsets, rising from 0 to @edges
 * @slots: @edges targets, each a node or %SWMARK_NIL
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
 * Return: 0 or a negative errno.
 */
int swmark_mark(struct swmark *sw, const struct swmark_query *query,
		size_t query_size, struct swmark_result *result,
		size_t result_size);

/**
 * swmark_read() - copy the graph back
 * @sw: a handle that holds a graph
 * @nodes: in: @offsets has room for this many and one more; out: the nodes
 * @edges: in: @slots has room for this many; out: the number of slots
 * @offsets: receives the offsets, or NULL
 * @slots: receives the slots, or NULL
 *
 * Return: 0 or a negative errno. -EOVERFLOW sets the sizes too.
 */
int swmark_read(struct swmark *sw, uint32_t *nodes, uint32_t *edges,
		uint32_t *offsets, uint32_t *slots);

/**
 * swmark_update() - rewrite slots, all of them or none
 * @sw: a handle that holds a graph
 * @edits: the changes, applied in order
 * @nr_edits: how many
 *
 * Return: 0 or a negative errno.
 */
int swmark_update(struct swmark *sw, const struct swmark_edit *edits,
		  uint32_t nr_edits);

/**
 * swmark_sweep() - list the unmarked nodes and set their slots to nil
 * @sw: a handle whose graph has not changed since a complete mark
 * @freed: receives the nodes in rising order, or NULL to sweep without a list
 * @nr_freed: in: the length of @freed; out: the number of unmarked nodes
 *
 * The stop nodes of the mark are unmarked, and are swept too.
 *
 * Return: 0 or a negative errno. -EOVERFLOW sets *@nr_freed and sweeps nothing.
 */
int swmark_sweep(struct swmark *sw, uint32_t *freed, uint32_t *nr_freed);

/**
 * swmark_unload() - give back the graph and keep the handle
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
 * A node with more than two slots keeps its first and hands the others to a
 * chain of helper nodes. Helpers are numbered after the old nodes, which keep
 * their numbers and reach each other as before. Only its own node leads to a
 * chain, so a cycle is always entered, and reported, at an old node.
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
