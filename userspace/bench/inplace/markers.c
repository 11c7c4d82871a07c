// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "markers.h"

/* Plain recursion, which loops on the last slot where it knows which that is. */

static void recurse_cell(uintptr_t value)
{
	while (cell_claim(NULL, value)) {
		recurse_cell(cell_get(NULL, value, 0));
		value = cell_of(value)->word[1];
	}
}

static void recurse_object(struct object *o)
{
	while (object_claim(NULL, o) && o->size) {
		size_t last = o->size - 1;

		for (size_t i = 0; i < last; i++)
			recurse_object(o->slots[i]);
		o = o->slots[last];
	}
}

static void recurse_block(struct blocks *h, uintptr_t at)
{
	do {
		for (size_t i = 0; i < BLOCK_WORDS; i++)
			if (block_claim(h, ((uintptr_t *)at)[i]))
				recurse_block(h, ((uintptr_t *)at)[i]);
		at += BLOCK_BYTES;
	} while (block_kind(h, at) == BLOCK_TAIL);
}

static void recurse_vertex(struct vertex *v)
{
	if (!vertex_claim(NULL, v))
		return;
	for (struct list_head *at = v->edges.next; at != &v->edges;
	     at = at->next)
		recurse_vertex(vertex_get(NULL, v, at));
}

static void recurse(struct heap *h, uintptr_t root, struct room room)
{
	if (h->layout == CELLS)
		recurse_cell(root);
	else if (h->layout == OBJECTS)
		recurse_object((struct object *)root);
	else if (h->layout == LISTS)
		recurse_vertex((struct vertex *)root);
	else if (block_claim(&h->blocks, root))
		recurse_block(&h->blocks, root);
}

/* A fixed stack, and a pass over all marked objects after it has overflowed. */

static bool descend(struct blocks *h, uintptr_t at, struct room room)
{
	uintptr_t *stack = room.stack;
	bool overflowed = false;
	size_t top = 0;

	for (;; at = stack[--top]) {
		for (size_t i = 0; block_has_slot(h, at, i); i++) {
			uintptr_t word = block_get(h, at, i);

			if (!block_claim(h, word))
				continue;
			if (top < room.entries)
				stack[top++] = word;
			else
				overflowed = true;
		}
		if (!top)
			return overflowed;
	}
}

static void rescan(struct heap *heap, uintptr_t root, struct room room)
{
	struct blocks *h = &heap->blocks;
	bool again = block_claim(h, root) && descend(h, root, room);

	while (again) {
		again = false;
		for (size_t at = 0; at < h->bytes; at += BLOCK_BYTES)
			if (block_kind(h, h->base + at) == BLOCK_MARKED)
				again |= descend(h, h->base + at, room);
	}
}

/* The examples' own instances, and a second of each that prefetches. */

static inline void prefetch_cell(void *heap, uintptr_t value)
{
	if (value & CELL_TAG)
		__builtin_prefetch(cell_of(value));
}

#define SWMARK_INPLACE_NAME far_cell
#define SWMARK_INPLACE_LAYOUT cell
#define SWMARK_INPLACE_REF uintptr_t
#define SWMARK_INPLACE_PREFETCH prefetch_cell
#include <swmark_inplace.h>

static inline void prefetch_object(void *heap, struct object *o)
{
	if (o)
		__builtin_prefetch(o);
}

#define SWMARK_INPLACE_NAME far_object
#define SWMARK_INPLACE_LAYOUT object
#define SWMARK_INPLACE_REF struct object *
#define SWMARK_INPLACE_PREFETCH prefetch_object
#include <swmark_inplace.h>

static inline void prefetch_block(struct blocks *h, uintptr_t word)
{
	if (word - h->base >= h->bytes)
		return;
	__builtin_prefetch(&h->table[(word - h->base) / BLOCK_BYTES / 4]);
	__builtin_prefetch((void *)word);
}

#define SWMARK_INPLACE_NAME far_block
#define SWMARK_INPLACE_LAYOUT block
#define SWMARK_INPLACE_REF uintptr_t
#define SWMARK_INPLACE_HEAP struct blocks *
#define SWMARK_INPLACE_NEXT block_next
#define SWMARK_INPLACE_REWIND block_rewind
#define SWMARK_INPLACE_PREFETCH prefetch_block
#include <swmark_inplace.h>

#define IN_PLACE(name, type)                                                \
	static void mark_##name(struct heap *h, uintptr_t root,             \
				struct room room)                           \
	{                                                                   \
		type ref = (type)root;                                      \
		name##_mark(&h->blocks, &ref, 1, room.stack, room.entries); \
	}

IN_PLACE(cell, uintptr_t)
IN_PLACE(object, struct object *)
IN_PLACE(block, uintptr_t)
IN_PLACE(vertex, struct vertex *)
IN_PLACE(far_cell, uintptr_t)
IN_PLACE(far_object, struct object *)
IN_PLACE(far_block, uintptr_t)

#define IN_PLACE_MARKERS                                        \
	{                                                       \
		mark_cell, mark_object, mark_block, mark_vertex \
	}

const struct marker markers[] = {
	{ "recursion", { recurse, recurse, recurse, recurse }, 0 },
	{ "rescan", { [BLOCKS] = rescan }, 64 },
	{ "stack", IN_PLACE_MARKERS, 256 },
	{ "ample", IN_PLACE_MARKERS, SIZE_MAX },
	{ "no-stack", IN_PLACE_MARKERS, 0 },
	{ "prefetch", { mark_far_cell, mark_far_object, mark_far_block }, 256 },
	{}
};
