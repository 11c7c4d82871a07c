/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What a marker works on, and what it must offer.
 *
 * A graph in the pool is compressed rows with tags in the top bits:
 *
 *	offsets[n]	LEAF | STOP | the index of node n's first slot
 *	slots[i]	LAST |  0   | the target
 *
 * Nil is stored as the number of nodes. That node has no slots, and its mark
 * is set for as long as a marker runs, as are the marks of the stop nodes. So
 * one test, "is it marked?", turns a marker away from nil, from a stop node and
 * from a node that it has seen.
 *
 * Everything in this directory is freestanding C. It allocates nothing, takes
 * no lock, does not recurse and calls nothing outside; the build checks that.
 */
#ifndef SWM_MARKER_H
#define SWM_MARKER_H

#ifdef __KERNEL__
#include <linux/bitops.h>
#include <linux/compiler.h>
#include <linux/stddef.h>
#include <linux/types.h>
#else
#include "userspace.h"
#endif

#define SWM_INDEX 0x3fffffffU /* the part of a word that is not a tag */
#define SWM_STOP 0x40000000U /* offset: a stop node of the running mark */
#define SWM_LEAF 0x80000000U /* offset: the node has no slots */
#define SWM_LAST 0x80000000U /* slot: the last one of its node */

/* What is left of a graph's 4 KiB for the state of one marker. */
#define SWM_OWN_WORDS 944

/* Where a mark stands. The engine goes through these in order. */
enum swm_phase {
	SWM_CLEAR,
	SWM_SET_STOPS,
	SWM_WALK,
	SWM_UNWIND,
	SWM_LIFT_STOPS,
	SWM_DONE,
};

/* Why a mark gave up. */
enum swm_fault {
	SWM_OK,
	SWM_ABANDONED,
	SWM_BAD_ROOT,
	SWM_BAD_STOP,
	SWM_CYCLE,
};

/* What the latest step did, for traces and tests. No marker reads it. */
enum swm_op {
	SWM_OP_NONE,
	SWM_OP_ROOT, /* took a root */
	SWM_OP_NEXT, /* passed a slot that needs no descent */
	SWM_OP_PUSH, /* descended, reversing a slot */
	SWM_OP_SWING, /* went from the left child to the right one */
	SWM_OP_POP, /* ascended, restoring a slot */
	SWM_OP_REWIND, /* moved a cursor back */
	SWM_OP_ROTATE3, /* rotated a node's links and stayed */
	SWM_OP_ROTATE4, /* rotated a node's links and moved */
	SWM_OP_SAVE, /* put a node on the stack */
	SWM_OP_RESUME, /* took a node from the stack */
	SWM_OP_FINGER, /* found a node by address */
};

/* Roots or stop nodes. They may arrive in batches. */
struct swm_list {
	const u32 *next; /* the rest of the batch at hand */
	u32 left; /* its length */
	u32 later; /* how many will come in later batches */
};

/* The work area of a graph: all the memory that a mark has besides it. */
struct swm_work {
	/* The graph. */
	u32 *offsets; /* nodes + 1 of them */
	u32 *slots;
	u64 *marks; /* nodes + 1 bits */
	u32 nodes; /* also the name of nil */
	u32 edges;
	u64 mean_degree; /* edges a node, times 2^32 */

	/* State that a marker borrows. It holds rubbish at the start. */
	u32 *counters; /* a word a node, if state_bits is 32 */
	u64 *flags; /* a bit a node, if state_bits is 1 */

	const struct swm_tuning *tuning; /* see tuning.h; NULL for the default */

	/* The mark, kept by the engine. */
	const struct swm_marker *marker;
	struct swm_list roots;
	struct swm_list stops;
	u32 phase; /* an enum swm_phase */
	u32 cleared; /* words of the marks that are clear */
	u32 stop_lo; /* all SWM_STOP tags are in [stop_lo, stop_hi) */
	u32 stop_hi;
	u32 fault; /* an enum swm_fault */
	u32 culprit; /* the node at fault */
	u32 marked; /* nodes claimed so far */

	/* The marker's. The engine starts cur and prev at nil. */
	u32 op; /* an enum swm_op */
	u32 cur; /* the node at the tip of the path */
	u32 prev; /* the node before it */
	u32 mode; /* what comes next at the tip, in the marker's own terms */
	u32 own[SWM_OWN_WORDS]; /* for a marker that needs more */
};

/*
 * A marker's own state is a struct of u32s, declared in its header, which lies
 * over w->own. It holds rubbish until the marker's start().
 */
#define SWM_OWN_FITS(type) \
	_Static_assert(sizeof(type) <= SWM_OWN_WORDS * sizeof(u32), #type)

/**
 * struct swm_marker - one marking algorithm
 * @name: what users call it
 * @binary: it takes no node with more than two slots
 * @acyclic: it gives up, with %SWM_CYCLE, if it meets a cycle
 * @state_bits: what it needs for each node besides the mark: 0, 1 or 32
 * @start: sets up the marker's own fields in constant time; may be NULL
 * @run: marks all that the roots at hand lead to through unmarked nodes. It
 *	returns the number of steps taken, which is below the budget only if it
 *	has given up, or has used up the roots and put every word back.
 * @unwind: puts every word back, from wherever @run stopped. It returns the
 *	number of steps taken, which is below the budget only if it is done.
 *
 * A step takes constant time, whatever the graph.
 */
struct swm_marker {
	const char *name;
	bool binary;
	bool acyclic;
	u32 state_bits;
	void (*start)(struct swm_work *w);
	u32 (*run)(struct swm_work *w, u32 budget);
	u32 (*unwind)(struct swm_work *w, u32 budget);
};

static __always_inline bool swm_test_bit(const u64 *map, u32 n)
{
	return map[n / 64] >> (n % 64) & 1;
}

static __always_inline void swm_set_bit(u64 *map, u32 n)
{
	map[n / 64] |= (u64)1 << (n % 64);
}

static __always_inline void swm_clear_bit(u64 *map, u32 n)
{
	map[n / 64] &= ~((u64)1 << (n % 64));
}

/* An offset or a slot without its tags. */
static __always_inline u32 swm_index(u32 word)
{
	return word & SWM_INDEX;
}

static __always_inline u32 swm_first_slot(const struct swm_work *w, u32 node)
{
	return swm_index(w->offsets[node]);
}

static __always_inline bool swm_is_leaf(const struct swm_work *w, u32 node)
{
	return w->offsets[node] & SWM_LEAF;
}

static __always_inline u32 swm_target(const struct swm_work *w, u32 slot)
{
	return swm_index(w->slots[slot]);
}

static __always_inline bool swm_is_last(const struct swm_work *w, u32 slot)
{
	return w->slots[slot] & SWM_LAST;
}

/* Marks and counts a node that is not marked yet. */
static __always_inline void swm_claim(struct swm_work *w, u32 node)
{
	swm_set_bit(w->marks, node);
	w->marked++;
}

/* Points a slot at another node and keeps its tag. */
static __always_inline void swm_point(struct swm_work *w, u32 slot, u32 node)
{
	w->slots[slot] = (w->slots[slot] & SWM_LAST) | node;
}

/*
 * Takes the next entry of a list that has one. If that is no node, the mark
 * gives up, the entry stays in the list and the result is nil.
 */
static __always_inline u32 swm_take(struct swm_work *w, struct swm_list *list,
				    enum swm_fault fault)
{
	u32 node = *list->next;

	if (node >= w->nodes) {
		w->fault = fault;
		w->culprit = node;
		return w->nodes;
	}
	list->next++;
	list->left--;
	return node;
}

/* Is there a root to take? */
static __always_inline bool swm_has_root(const struct swm_work *w)
{
	return w->roots.left && w->fault == SWM_OK;
}

/* Returns the next root, which may be marked already, and may be nil. */
static __always_inline u32 swm_take_root(struct swm_work *w)
{
	w->op = SWM_OP_ROOT;
	return swm_take(w, &w->roots, SWM_BAD_ROOT);
}

#endif /* SWM_MARKER_H */
