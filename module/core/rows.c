// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A graph is one block:
 *
 *	| head, 4 KiB | marks | offsets | slots |
 *
 * The functions that pass over a whole graph may sleep.
 */
#include <linux/errno.h>
#ifdef __KERNEL__
#include <linux/math64.h>
#include <linux/nospec.h>
#include <linux/sched/signal.h>
#endif

#include "rows.h"

/* Words that a long pass handles before it lets other tasks run. */
#define STRIDE 16384

/*
 * Called with a count of the words of a long pass. Returns whether the task
 * has been killed, for the passes that can stop half-way.
 */
static bool breathe(u32 i)
{
#ifdef __KERNEL__
	if (unlikely(i % STRIDE == STRIDE - 1)) {
		cond_resched();
		return fatal_signal_pending(current);
	}
#endif
	return false;
}

static u64 aligned(u64 bytes)
{
	return (bytes + SWM_ALIGN - 1) & ~(u64)(SWM_ALIGN - 1);
}

/* Nil has a mark too. */
static u32 mark_words(u32 nodes)
{
	return nodes / 64 + 1;
}

u64 swm_graph_bytes(u32 nodes, u32 edges)
{
	return aligned(SWM_HEAD_BYTES + mark_words(nodes) * sizeof(u64) +
		       ((u64)nodes + 1 + edges) * sizeof(u32));
}

/* What a marker borrows. Nil has its share, so that it is no special case. */
u64 swm_state_bytes(u32 nodes, u32 state_bits)
{
	return aligned((((u64)nodes + 1) * state_bits + 7) / 8);
}

/* Lays out a block of swm_graph_bytes(). The caller then fills in the rows. */
void swm_rows_init(struct swm_work *w, void *block, u32 nodes, u32 edges)
{
	w->marks = (u64 *)block + SWM_HEAD_BYTES / sizeof(u64);
	w->offsets = (u32 *)(w->marks + mark_words(nodes));
	w->slots = w->offsets + nodes + 1;
	w->nodes = nodes;
	w->edges = edges;
	w->stride = div_u64((u64)edges << 32, nodes ?: 1);
	w->tuning = NULL;
	w->phase = SWM_DONE;
	swm_rows_lend(w, NULL);
}

/* Lends swm_state_bytes() to the next marks. */
void swm_rows_lend(struct swm_work *w, void *state)
{
	w->counters = state;
	w->flags = state;
}

static bool is_target(const struct swm_work *w, u32 target)
{
	return target < w->nodes || target == SWMARK_NIL;
}

static u32 stored_target(const struct swm_work *w, u32 target)
{
	return target == SWMARK_NIL ? w->nodes : target;
}

static int check_offsets(const struct swm_work *w, struct swmark_fault *fault)
{
	u32 low = 0, high = 0;
	u32 n, offset;

	for (n = 0; n <= w->nodes; n++) {
		offset = w->offsets[n];
		if (offset < low || offset > high ||
		    (n == w->nodes && offset != w->edges))
			return swm_refuse(fault, -EBADMSG, SWMARK_FAULT_OFFSET,
					  n, offset);
		low = offset;
		high = w->edges;
		if (breathe(n))
			return -EINTR;
	}
	return 0;
}

static int store_slots(struct swm_work *w, struct swmark_fault *fault)
{
	u32 i;

	for (i = 0; i < w->edges; i++) {
		if (!is_target(w, w->slots[i]))
			return swm_refuse(fault, -EBADMSG, SWMARK_FAULT_TARGET,
					  i, w->slots[i]);
		w->slots[i] = stored_target(w, w->slots[i]);
		if (breathe(i))
			return -EINTR;
	}
	return 0;
}

static int add_tags(struct swm_work *w, struct swmark_fault *wide)
{
	u32 n, degree;

	*wide = (struct swmark_fault){ .kind = SWMARK_FAULT_NONE };
	for (n = 0; n < w->nodes; n++) {
		degree = w->offsets[n + 1] - w->offsets[n];
		if (degree > 2 && !wide->kind)
			swm_refuse(wide, 0, SWMARK_FAULT_WIDE, n, degree);
		if (degree)
			w->slots[w->offsets[n + 1] - 1] |= SWM_LAST;
		else
			w->offsets[n] |= SWM_LEAF;
		/* So that no slice is the first to touch a page of marks. */
		if (n % 64 == 0)
			w->marks[n / 64] = 0;
		if (breathe(n))
			return -EINTR;
	}
	w->offsets[w->nodes] |= SWM_LEAF;
	return 0;
}

/*
 * Validates rows in the public form and tags them in place. @wide receives the
 * fault that a binary marker would find, if any. After an error the rows are
 * good for nothing.
 */
int swm_rows_seal(struct swm_work *w, struct swmark_fault *wide,
		  struct swmark_fault *fault)
{
	int err;

	err = check_offsets(w, fault);
	if (!err)
		err = store_slots(w, fault);
	return err ? err : add_tags(w, wide);
}

void swm_rows_read_offsets(const struct swm_work *w, u32 *to, u32 first,
			   u32 count)
{
	u32 i;

	for (i = 0; i < count; i++)
		to[i] = swm_first_slot(w, first + i);
}

void swm_rows_read_slots(const struct swm_work *w, u32 *to, u32 first,
			 u32 count)
{
	u32 i, target;

	for (i = 0; i < count; i++) {
		target = swm_target(w, first + i);
		to[i] = target == w->nodes ? SWMARK_NIL : target;
	}
}

/* Applies all edits or none. Nobody may change @edits meanwhile. */
int swm_rows_update(struct swm_work *w, const struct swmark_edit *edits,
		    u32 count, struct swmark_fault *fault)
{
	u32 i;

	for (i = 0; i < count; i++) {
		if (edits[i].slot >= w->edges)
			return swm_refuse(fault, -ERANGE, SWMARK_FAULT_SLOT, i,
					  edits[i].slot);
		if (!is_target(w, edits[i].target))
			return swm_refuse(fault, -EBADMSG, SWMARK_FAULT_TARGET,
					  i, edits[i].target);
		if (breathe(i))
			return -EINTR;
	}
	for (i = 0; i < count; i++) {
		swm_point(w, array_index_nospec(edits[i].slot, w->edges),
			  stored_target(w, edits[i].target));
		breathe(i);
	}
	return 0;
}

/*
 * Lists at most @room unmarked nodes from *@node on, moves *@node past them and
 * returns how many they are.
 */
u32 swm_rows_unmarked(const struct swm_work *w, u32 *node, u32 *to, u32 room)
{
	u32 count = 0;
	u32 n;

	for (n = *node; n < w->nodes && count < room; n++) {
		if (!swm_test_bit(w->marks, n))
			to[count++] = n;
		breathe(n);
	}
	*node = n;
	return count;
}

/* Sets the slots of all unmarked nodes to nil. */
void swm_rows_sweep(struct swm_work *w)
{
	u32 n, i, end, words = 0;

	for (n = 0; n < w->nodes; n++) {
		breathe(words++);
		if (swm_test_bit(w->marks, n))
			continue;
		end = swm_first_slot(w, n + 1);
		for (i = swm_first_slot(w, n); i < end; i++) {
			swm_point(w, i, w->nodes);
			breathe(words++);
		}
	}
}

/* Refuses, with a fault of this @kind, a list that holds anything but nodes. */
int swm_check_nodes(const struct swm_work *w, const u32 *nodes, u32 count,
		    u32 kind, struct swmark_fault *fault)
{
	u32 i;

	for (i = 0; i < count; i++)
		if (nodes[i] >= w->nodes)
			return swm_refuse(fault, -ERANGE, kind, i, nodes[i]);
	return 0;
}

static u32 taken(const struct swm_list *list, u32 length)
{
	return length - list->left - list->later;
}

/* How a mark with lists of these lengths has ended, in public terms. */
int swm_outcome(const struct swm_work *w, u32 nr_roots, u32 nr_stops,
		struct swmark_fault *fault)
{
	switch (w->fault) {
	case SWM_OK:
		return 0;
	case SWM_BAD_ROOT:
		return swm_refuse(fault, -ERANGE, SWMARK_FAULT_ROOT,
				  taken(&w->roots, nr_roots), w->culprit);
	case SWM_BAD_STOP:
		return swm_refuse(fault, -ERANGE, SWMARK_FAULT_STOP,
				  taken(&w->stops, nr_stops), w->culprit);
	case SWM_CYCLE:
		return swm_refuse(fault, -ELOOP, SWMARK_FAULT_CYCLE, w->culprit,
				  0);
	default:
		return -ECANCELED;
	}
}
