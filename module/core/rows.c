// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Comments that open with @ belong to the proof; see docs/proof.md. */
#include "rows.h"

/*
 * Called with a count of the words of a long pass, which may therefore sleep.
 * Returns whether the task has been killed, for those that can stop half-way.
 */
static bool breathe(u32 i)
{
	return unlikely(i % SWM_PAUSE_WORDS == SWM_PAUSE_WORDS - 1) &&
	       swm_pause();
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

	/*@ CHECK_OFFSETS_LOOP */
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

	/*@ STORE_SLOTS_LOOP */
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

static u32 with_tag(u32 index, u32 tag)
{
	return tag | index;
}

/* Returns the node's degree. */
static u32 tag_row(struct swm_work *w, u32 n)
{
	u32 start = w->offsets[n], end = w->offsets[n + 1];

	if (start == end)
		w->offsets[n] = with_tag(start, SWM_LEAF);
	else
		w->slots[end - 1] = with_tag(w->slots[end - 1], SWM_LAST);
	return end - start;
}

static int add_tags(struct swm_work *w, struct swmark_fault *wide)
{
	u32 n, degree;

	/*@ ghost find_owners(w->nodes); */
	swm_refuse(wide, 0, SWMARK_FAULT_NONE, 0, 0);
	/*@ ADD_TAGS_LOOP */
	for (n = 0; n < w->nodes; n++) {
		degree = tag_row(w, n);
		if (degree > 2 && !wide->kind)
			swm_refuse(wide, 0, SWMARK_FAULT_WIDE, n, degree);
		/* So that no slice is the first to touch a page of marks. */
		if (n % 64 == 0)
			w->marks[n / 64] = 0;
		if (breathe(n))
			return -EINTR;
	}
	w->offsets[w->nodes] = with_tag(w->edges, SWM_LEAF);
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

/* Returns the number of a node's slots, or -ERANGE. */
int swm_rows_degree(const struct swm_work *w, u32 node)
{
	if (node >= w->nodes)
		return -ERANGE;
	node = array_index_nospec(node, w->nodes);
	return swm_first_slot(w, node + 1) - swm_first_slot(w, node);
}

/* Returns the place of a node's slot among all slots, or -ERANGE. */
int swm_rows_find(const struct swm_work *w, u32 node, u32 index)
{
	int degree = swm_rows_degree(w, node);

	if (degree < 0 || index >= (u32)degree)
		return -ERANGE;
	return swm_first_slot(w, array_index_nospec(node, w->nodes)) +
	       array_index_nospec(index, degree);
}

u32 swm_rows_get(const struct swm_work *w, u32 slot)
{
	u32 target = swm_target(w, slot);

	return target == w->nodes ? SWMARK_NIL : target;
}

int swm_rows_set(struct swm_work *w, u32 slot, u32 target)
{
	if (!is_target(w, target))
		return -EBADMSG;
	swm_point(w, slot, stored_target(w, target));
	return 0;
}

void swm_rows_read_offsets(const struct swm_work *w, u32 *to, u32 from,
			   u32 count)
{
	u32 i;

	/*@ READ_LOOP(OFFSETS_READ) */
	for (i = 0; i < count; i++)
		to[i] = swm_first_slot(w, from + i);
}

void swm_rows_read_slots(const struct swm_work *w, u32 *to, u32 from, u32 count)
{
	u32 i;

	/*@ READ_LOOP(SLOTS_READ) */
	for (i = 0; i < count; i++)
		to[i] = swm_rows_get(w, from + i);
}

static int check_edits(const struct swm_work *w,
		       const struct swmark_edit *edits, u32 count,
		       struct swmark_fault *fault)
{
	u32 i;

	/*@ CHECK_EDITS_LOOP */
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
	return 0;
}

/* Applies all edits or none. Nobody may change @edits meanwhile. */
int swm_rows_update(struct swm_work *w, const struct swmark_edit *edits,
		    u32 count, struct swmark_fault *fault)
{
	int err = check_edits(w, edits, count, fault);
	u32 i;

	if (err)
		return err;
	/*@ UPDATE_LOOP */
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

	/*@ UNMARKED_LOOP */
	for (n = *node; n < w->nodes && count < room; n++) {
		if (!swm_test_bit(w->marks, n))
			to[count++] = n;
		breathe(n);
	}
	*node = n;
	return count;
}

/*
 * Goes on setting the slots of unmarked nodes to nil, for at most @steps slots
 * and nodes. Returns how many nodes it has freed, at most @room, and lists them
 * in @freed unless that is NULL.
 */
u32 swm_rows_sweep(struct swm_work *w, struct swm_sweep *at, u32 steps,
		   u32 *freed, u32 room)
{
	u32 node = at->node, slot = at->slot;
	u32 count = 0, end;

	/*@ SWEEP_LOOP */
	for (; steps && node < w->nodes && count < room; steps--) {
		end = swm_first_slot(w, node + 1);
		if (!swm_test_bit(w->marks, node)) {
			if (slot < end) {
				swm_point(w, slot++, w->nodes);
				continue;
			}
			if (freed)
				freed[count] = node;
			count++;
		}
		node++;
		slot = end;
	}
	at->node = node;
	at->slot = slot;
	return count;
}
