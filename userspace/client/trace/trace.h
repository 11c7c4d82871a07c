/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A mark, recorded step by step. */
#ifndef CLIENT_TRACE_H
#define CLIENT_TRACE_H

#include "question/question.h"
#include "uapi/swmark.h"

/* Every step is kept, printed and drawn whole. */
#define TRACE_MAX_NODES 100
#define TRACE_MAX_EDGES 400
#define TRACE_MAX_ROOTS 400

/* The stack of hybrid and lanes, and the walks of lanes: few enough to fill. */
#define TRACE_ROOM 2

/* The state after a step. A tip is where a walk stands; only lanes has two. */
struct trace_step {
	const char *op;
	uint32_t tips;
	uint32_t cur[TRACE_ROOM], prev[TRACE_ROOM];
	uint32_t *slots;
	bool marked[TRACE_MAX_NODES];
};

/*
 * Slots and their targets are those that the marker sees, so with helper nodes
 * if it is a binary one. trace_owner() hides those.
 */
struct trace {
	const struct question *question;
	uint32_t nodes, edges;
	uint32_t *owners; /* for each node, the file's node that it is part of */
	uint32_t *sources; /* for each slot, its node */
	uint32_t *places; /* ... and its place in the row of that node's owner */
	struct trace_step *steps; /* the first is the state before any step */
	size_t count, room;
	uint32_t marked; /* of the file's nodes, at the end */
	uint32_t cycle; /* the node at which acyclic gave up, or SWMARK_NIL */
};

static inline uint32_t trace_owner(const struct trace *t, uint32_t node)
{
	return node == SWMARK_NIL ? node : t->owners[node];
}

/* Whether a slot is one that leads to the rest of its own split node. */
static inline bool trace_is_link(const struct trace *t, uint32_t slot)
{
	uint32_t target = t->steps[0].slots[slot];

	return trace_owner(t, target) != target;
}

#endif /* CLIENT_TRACE_H */
