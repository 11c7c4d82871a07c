/* SPDX-License-Identifier: (GPL-2.0 WITH Linux-syscall-note) OR MIT */
/*
 * The ioctl interface of /dev/swmark.
 *
 * Each open file holds at most one graph. A loaded graph has a fixed shape: each
 * node has a fixed number of slots, and a slot holds one edge or SWMARK_NIL. In a
 * dynamic graph, nodes and edges come and go. The module works in slices, each a
 * bounded number of constant-time steps with interrupts off.
 *
 * Every struct has the same layout in 32-bit and 64-bit programs. An ioctl's
 * argument and struct swmark_marker_info may gain fields at their ends. The caller
 * passes their sizes, so an old program runs on a new module, and a new program
 * runs on an old module if it leaves the new fields zero. All other structs are
 * embedded in those or form arrays, and never change.
 *
 * Zero a struct before filling it in. No flag is defined yet.
 *
 * docs/ioctl.md lists the errors of each call.
 */
#ifndef _UAPI_SWMARK_H
#define _UAPI_SWMARK_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* This is raised when something is added. Nothing is ever taken away. */
#define SWMARK_ABI_VERSION 2

/* Stands for no node or no edge. A slot that points nowhere holds it. */
#define SWMARK_NIL 0xffffffffU

/* The size of a bitmap. Node n is bit n % 64 of the __u64 at index n / 64. */
#define SWMARK_BITMAP_WORDS(nodes) (((__u64)(nodes) + 63) / 64)

/* An update of at most this many edits needs no room in the pool. */
#define SWMARK_SMALL_UPDATE 512

#define SWMARK_MARKER_DEFAULT 0
#define SWMARK_MARKER_TAGGED 1
#define SWMARK_MARKER_COUNTER 2
#define SWMARK_MARKER_ROTATE 3
#define SWMARK_MARKER_CLASSIC 4
#define SWMARK_MARKER_ACYCLIC 5
#define SWMARK_MARKER_HYBRID 6
#define SWMARK_MARKER_LANES 7

/* The marker refuses a graph in which a node has more than two slots. */
#define SWMARK_NEEDS_BINARY (1U << 0)
/* The marker refuses a graph in which the roots lead to a cycle. */
#define SWMARK_NEEDS_ACYCLIC (1U << 1)

/**
 * enum swmark_fault_kind - what a refused call found wrong
 * @SWMARK_FAULT_NONE: there are no details beyond the errno
 * @SWMARK_FAULT_OFFSET: EBADMSG; offsets[index] is wrong, and value is what it
 *	holds. Offsets must start at 0, never decrease, and end at the number of
 *	slots
 * @SWMARK_FAULT_TARGET: EBADMSG; slots[index] or edits[index] has a target that
 *	is neither a node nor %SWMARK_NIL, and value is that target
 * @SWMARK_FAULT_SLOT: ERANGE; edits[index] names a slot that does not exist, and
 *	value is that slot
 * @SWMARK_FAULT_ROOT: ERANGE; roots[index] is not a node, and value is what it
 *	holds
 * @SWMARK_FAULT_STOP: ERANGE; stops[index] is not a node, and value is what it
 *	holds
 * @SWMARK_FAULT_WIDE: EMLINK; index is a node with more than two slots, and value
 *	is how many it has
 * @SWMARK_FAULT_CYCLE: ELOOP; index is a node on a cycle
 * @SWMARK_FAULT_FULL: ENOSPC; the pool has too few free bytes, and value is how
 *	many were needed
 * @SWMARK_FAULT_FRAGMENTED: ENOSPC; the pool has enough free bytes but not in one
 *	piece, and value is how many were needed
 */
enum swmark_fault_kind {
	SWMARK_FAULT_NONE = 0,
	SWMARK_FAULT_OFFSET = 1,
	SWMARK_FAULT_TARGET = 2,
	SWMARK_FAULT_SLOT = 3,
	SWMARK_FAULT_ROOT = 4,
	SWMARK_FAULT_STOP = 5,
	SWMARK_FAULT_WIDE = 6,
	SWMARK_FAULT_CYCLE = 7,
	SWMARK_FAULT_FULL = 8,
	SWMARK_FAULT_FRAGMENTED = 9,
};

/**
 * struct swmark_fault - the cause of a refusal
 * @kind: an &enum swmark_fault_kind, which says what @index and @value mean
 * @index: where the fault is
 * @value: what was found there
 */
struct swmark_fault {
	__u32 kind;
	__u32 index;
	__aligned_u64 value;
};

/**
 * struct swmark_marker_info - one marker
 * @name: its name, NUL-terminated
 * @id: its SWMARK_MARKER_* number
 * @needs: SWMARK_NEEDS_* bits
 * @state_bits: how many bits for each node it borrows from the pool during a mark
 * @reserved: zero
 */
struct swmark_marker_info {
	char name[16];
	__u32 id;
	__u32 needs;
	__u32 state_bits;
	__u32 reserved;
};

/**
 * struct swmark_ioc_info - argument of %SWMARK_IOC_INFO
 * @flags: in: zero
 * @marker_size: in: the size of one element of @markers, 32 to 4096
 * @markers: in: address of an array of &struct swmark_marker_info to fill
 * @nr_markers: in: the length of @markers, or 0; out: how many markers exist
 * @default_marker: out: the marker that %SWMARK_MARKER_DEFAULT stands for
 * @abi_version: out: the module's %SWMARK_ABI_VERSION
 * @slice_steps: out: the most steps that a slice takes
 * @max_nodes: out: the limit on a graph's nodes, however large the pool is
 * @max_edges: out: the limit on a graph's edges, however large the pool is
 * @pool_nodes: out: the nodes parameter of the module
 * @pool_edges: out: the edges parameter of the module
 * @pool_bytes: out: the size of the pool
 * @free_bytes: out: how much of it is free
 * @largest_free_bytes: out: the largest free piece; a graph needs one piece
 */
struct swmark_ioc_info {
	__u32 flags;
	__u32 marker_size;
	__aligned_u64 markers;
	__u32 nr_markers;
	__u32 default_marker;
	__u32 abi_version;
	__u32 slice_steps;
	__u32 max_nodes;
	__u32 max_edges;
	__u32 pool_nodes;
	__u32 pool_edges;
	__aligned_u64 pool_bytes;
	__aligned_u64 free_bytes;
	__aligned_u64 largest_free_bytes;
};

/**
 * struct swmark_ioc_load - argument of %SWMARK_IOC_LOAD
 * @flags: in: zero
 * @reserved: in: zero
 * @nodes: in: the number of nodes
 * @edges: in: the number of slots
 * @offsets: in: address of @nodes + 1 __u32s; node n owns the slots from
 *	offsets[n] up to, but not including, offsets[n + 1]
 * @slots: in: address of @edges __u32s, each a node or %SWMARK_NIL
 * @fault: out: the cause of a refusal; not written otherwise
 */
struct swmark_ioc_load {
	__u32 flags;
	__u32 reserved;
	__u32 nodes;
	__u32 edges;
	__aligned_u64 offsets;
	__aligned_u64 slots;
	struct swmark_fault fault;
};

/**
 * struct swmark_result - what a mark did
 * @marked: the number of marked nodes
 * @marker: the marker that ran
 * @steps: steps taken
 * @slices: slices taken
 * @mark_ns: time from the start to the end, with the pauses between slices
 * @atomic_ns: the sum of the slices' times
 * @longest_slice_ns: the time of the longest slice
 */
struct swmark_result {
	__u32 marked;
	__u32 marker;
	__aligned_u64 steps;
	__aligned_u64 slices;
	__aligned_u64 mark_ns;
	__aligned_u64 atomic_ns;
	__aligned_u64 longest_slice_ns;
};

/**
 * struct swmark_ioc_mark - argument of %SWMARK_IOC_MARK
 * @flags: in: zero
 * @marker: in: a SWMARK_MARKER_* number
 * @nr_roots: in: the length of @roots
 * @nr_stops: in: the length of @stops
 * @roots: in: address of the __u32 nodes to start from
 * @stops: in: address of the __u32 stop nodes, which the mark neither enters nor
 *	reports
 * @bitmap: in: address of __u64s that receive the marks
 * @slice_ns: in: address of __u32s that receive the time of each slice, until
 *	they are full
 * @bitmap_words: in: the length of @bitmap; 0 if only the count is wanted
 * @nr_slice_ns: in: the length of @slice_ns, usually 0
 * @fault: out: the cause of a refusal
 * @result: out: counts and times
 * @serial: out: a nonzero number that identifies this mark among those on this
 *	file; since ABI version 2
 */
struct swmark_ioc_mark {
	__u32 flags;
	__u32 marker;
	__u32 nr_roots;
	__u32 nr_stops;
	__aligned_u64 roots;
	__aligned_u64 stops;
	__aligned_u64 bitmap;
	__aligned_u64 slice_ns;
	__u32 bitmap_words;
	__u32 nr_slice_ns;
	struct swmark_fault fault;
	struct swmark_result result;
	__aligned_u64 serial;
};

/**
 * struct swmark_ioc_read - argument of %SWMARK_IOC_READ
 * @flags: in: zero
 * @reserved: in: zero
 * @nodes: in: the length of @offsets, minus 1; out: the number of nodes
 * @edges: in: the length of @slots; out: the number of slots
 * @offsets: in: address of __u32s that receive the offsets, or 0 for none
 * @slots: in: address of __u32s that receive the slots, or 0 for none
 */
struct swmark_ioc_read {
	__u32 flags;
	__u32 reserved;
	__u32 nodes;
	__u32 edges;
	__aligned_u64 offsets;
	__aligned_u64 slots;
};

/**
 * struct swmark_ioc_unload - argument of %SWMARK_IOC_UNLOAD
 * @flags: in: zero
 * @reserved: in: zero
 */
struct swmark_ioc_unload {
	__u32 flags;
	__u32 reserved;
};

/**
 * struct swmark_edit - one change to a graph
 * @slot: the slot to rewrite; slot k of node n is offsets[n] + k
 * @target: a node or %SWMARK_NIL
 */
struct swmark_edit {
	__u32 slot;
	__u32 target;
};

/**
 * struct swmark_ioc_update - argument of %SWMARK_IOC_UPDATE
 * @flags: in: zero
 * @nr_edits: in: the length of @edits
 * @edits: in: address of the &struct swmark_edit array to apply, in order
 * @fault: out: the cause of a refusal; not written otherwise
 */
struct swmark_ioc_update {
	__u32 flags;
	__u32 nr_edits;
	__aligned_u64 edits;
	struct swmark_fault fault;
};

/**
 * struct swmark_ioc_sweep - argument of %SWMARK_IOC_SWEEP
 * @flags: in: zero
 * @nr_freed: in: the length of @freed; out: the number of unmarked nodes
 * @freed: in: address of __u32s that receive the unmarked nodes in ascending
 *	order, or 0 to sweep without a list
 * @serial: in: the serial number of the mark whose result to use, or 0 for the
 *	latest mark; since ABI version 2
 *
 * If others share the file, give @serial. If one of them has marked since, the
 * sweep then fails with ESTALE, and does not free what their roots left unmarked.
 *
 * A sweep cannot be repeated, so @freed needs room for every unmarked node. If it
 * is too short, the call fails with EOVERFLOW, sets @nr_freed to the length that
 * it needs, and sweeps nothing. Stop nodes are unmarked, and are swept too.
 */
struct swmark_ioc_sweep {
	__u32 flags;
	__u32 nr_freed;
	__aligned_u64 freed;
	__aligned_u64 serial;
};

/* The rest is for dynamic graphs, which came with ABI version 2. */

/**
 * struct swmark_node - a node of a dynamic graph, as it is reported
 * @cookie: the value that was given when the node was added
 * @node: its id
 * @edge: on a path, the edge to the next node; in a list of edges, the edge that
 *	leads to this node; otherwise %SWMARK_NIL
 */
struct swmark_node {
	__aligned_u64 cookie;
	__u32 node;
	__u32 edge;
};

/**
 * struct swmark_usage - how much of a dynamic graph's capacity is taken
 * @nodes: the number of nodes, including garbage that has not been freed yet
 * @edges: the number of edges, including those that leave such garbage
 */
struct swmark_usage {
	__u32 nodes;
	__u32 edges;
};

/**
 * struct swmark_ioc_create - argument of %SWMARK_IOC_CREATE
 * @flags: in: zero
 * @reserved: in: zero
 * @nodes: in: the most nodes that the graph can hold
 * @edges: in: the most edges that it can hold, in any arrangement
 * @fault: out: the cause of a refusal; not written otherwise
 */
struct swmark_ioc_create {
	__u32 flags;
	__u32 reserved;
	__u32 nodes;
	__u32 edges;
	struct swmark_fault fault;
};

/**
 * enum swmark_op - what a &struct swmark_change does
 * @SWMARK_ADD: adds a node with the cookie, pinned once, and fills in node
 * @SWMARK_PIN: pins the node once more
 * @SWMARK_UNPIN: takes one pin off the node
 * @SWMARK_FORGET: drops the node; a later collection frees it without a report
 * @SWMARK_REMOVE: frees the node at once; no edge may leave it, and none should
 *	lead to it from a live node
 * @SWMARK_LINK: adds an edge from the node to the target, and fills in edge
 * @SWMARK_UNLINK: removes the edge
 */
enum swmark_op {
	SWMARK_ADD = 1,
	SWMARK_PIN = 2,
	SWMARK_UNPIN = 3,
	SWMARK_FORGET = 4,
	SWMARK_REMOVE = 5,
	SWMARK_LINK = 6,
	SWMARK_UNLINK = 7,
};

/**
 * struct swmark_change - one change to a dynamic graph
 * @op: an &enum swmark_op, which says what other fields it uses
 * @node: a node's id
 * @target: the id of the node that a new edge leads to
 * @edge: an edge's handle
 * @cookie: any value, which is handed back whenever a new node is reported
 */
struct swmark_change {
	__u32 op;
	__u32 node;
	__u32 target;
	__u32 edge;
	__aligned_u64 cookie;
};

/**
 * struct swmark_ioc_apply - argument of %SWMARK_IOC_APPLY
 * @flags: in: zero
 * @nr_changes: in: the length of @changes; out: how many have been made
 * @changes: in: address of the &struct swmark_change array to apply, in order
 * @usage: out: how much of the graph is taken afterwards; zeros if the call
 *	failed before it looked at the graph
 *
 * The call stops at the first change that is refused, and fails with its error.
 * The earlier changes stay in effect. The id of a new node is only known after the
 * call, so add nodes in one call and link them in the next.
 */
struct swmark_ioc_apply {
	__u32 flags;
	__u32 nr_changes;
	__aligned_u64 changes;
	struct swmark_usage usage;
};

/**
 * struct swmark_ioc_edges - argument of %SWMARK_IOC_EDGES
 * @flags: in: zero
 * @node: in: the node whose edges to list, newest first
 * @after: in: the last edge of the previous call, or %SWMARK_NIL to begin
 * @nr_edges: in: the length of @edges; out: how many were listed. The array is
 *	filled unless the node has no more edges
 * @edges: in: address of the &struct swmark_node array that receives each edge
 *	and its target. A target that has been forgotten is given as %SWMARK_NIL
 */
struct swmark_ioc_edges {
	__u32 flags;
	__u32 node;
	__u32 after;
	__u32 nr_edges;
	__aligned_u64 edges;
};

/**
 * struct swmark_collected - the progress that one call made in a collection
 * @nr_dead: the number of dead nodes that it has reported
 * @done: 1 if the collection has ended, and otherwise 0
 * @steps: steps taken
 * @slices: slices taken
 * @longest_slice_ns: the time of the longest slice
 */
struct swmark_collected {
	__u32 nr_dead;
	__u32 done;
	__aligned_u64 steps;
	__aligned_u64 slices;
	__aligned_u64 longest_slice_ns;
};

/**
 * struct swmark_ioc_collect - argument of %SWMARK_IOC_COLLECT
 * @flags: in: zero
 * @room: in: the length of @dead, at least 1
 * @dead: in: address of the &struct swmark_node array that receives dead nodes
 * @max_steps: in: the most steps to take
 * @result: out: counts and times
 *
 * The call begins a collection if none is under way. It returns when that has
 * ended, when @dead is full, or after @max_steps.
 */
struct swmark_ioc_collect {
	__u32 flags;
	__u32 room;
	__aligned_u64 dead;
	__aligned_u64 max_steps;
	struct swmark_collected result;
};

/**
 * struct swmark_ioc_path - argument of %SWMARK_IOC_PATH
 * @flags: in: zero
 * @from: in: the node at which the path begins
 * @to: in: the node at which it ends
 * @length: in: the length of @path, which may be 0; out: the number of nodes on
 *	the path, or 0 if there is no path
 * @path: in: address of the &struct swmark_node array that receives the path, or
 *	as much of its beginning as fits
 * @max_steps: in: fail with ETIME if there is no answer after this many steps; 0
 *	means no limit
 */
struct swmark_ioc_path {
	__u32 flags;
	__u32 from;
	__u32 to;
	__u32 length;
	__aligned_u64 path;
	__aligned_u64 max_steps;
};

#define SWMARK_IOC_TYPE 0xD7

#define SWMARK_IOC_INFO _IOWR(SWMARK_IOC_TYPE, 0, struct swmark_ioc_info)
#define SWMARK_IOC_LOAD _IOWR(SWMARK_IOC_TYPE, 1, struct swmark_ioc_load)
#define SWMARK_IOC_MARK _IOWR(SWMARK_IOC_TYPE, 2, struct swmark_ioc_mark)
#define SWMARK_IOC_READ _IOWR(SWMARK_IOC_TYPE, 3, struct swmark_ioc_read)
#define SWMARK_IOC_UNLOAD _IOW(SWMARK_IOC_TYPE, 4, struct swmark_ioc_unload)
#define SWMARK_IOC_UPDATE _IOWR(SWMARK_IOC_TYPE, 5, struct swmark_ioc_update)
#define SWMARK_IOC_SWEEP _IOWR(SWMARK_IOC_TYPE, 6, struct swmark_ioc_sweep)
#define SWMARK_IOC_CREATE _IOWR(SWMARK_IOC_TYPE, 7, struct swmark_ioc_create)
#define SWMARK_IOC_APPLY _IOWR(SWMARK_IOC_TYPE, 8, struct swmark_ioc_apply)
#define SWMARK_IOC_EDGES _IOWR(SWMARK_IOC_TYPE, 9, struct swmark_ioc_edges)
#define SWMARK_IOC_COLLECT _IOWR(SWMARK_IOC_TYPE, 10, struct swmark_ioc_collect)
#define SWMARK_IOC_PATH _IOWR(SWMARK_IOC_TYPE, 11, struct swmark_ioc_path)

#endif /* _UAPI_SWMARK_H */
