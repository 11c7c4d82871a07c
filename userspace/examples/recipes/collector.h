/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A collector with weak references, finalisers and ephemerons: its layout, and
 * the order of its phases. docs/inplace-recipes.md explains it.
 */
#ifndef COLLECTOR_H
#define COLLECTOR_H

#include "ephemerons.h"
#include "finalisers.h"
#include "weak.h"

static inline bool gc_claim(struct heap *heap, struct object *o)
{
	if (!o || o->marked)
		return false;
	o->marked = 1;
	wake_ephemerons(heap, o);
	if (o->kind == WEAK)
		found_weak(heap, o);
	else if (o->kind == EPHEMERON)
		found_ephemeron(heap, o);
	return true;
}

static inline bool gc_has_slot(struct heap *heap, struct object *o, size_t i)
{
	return o->kind == RECORD && i < NR_SLOTS;
}

static inline struct object *gc_get(struct heap *heap, struct object *o,
				    size_t i)
{
	return o->slots[i];
}

static inline void gc_set(struct heap *heap, struct object *o, size_t i,
			  struct object *to)
{
	o->slots[i] = to;
}

static inline struct object *gc_save(struct heap *heap, struct object *o,
				     size_t i)
{
	o->place = i;
	return o;
}

static inline size_t gc_restore(struct heap *heap, struct object *o)
{
	size_t i = o->place;

	o->place = 0;
	return i;
}

#define SWMARK_INPLACE_NAME gc
#define SWMARK_INPLACE_REF struct object *
#define SWMARK_INPLACE_HEAP struct heap *
#define SWMARK_INPLACE_FALLBACK gc_mark_from
#include <swmark_inplace.h>

/* Marks from a root, and from each ephemeron's value that this makes live. */
static inline void mark(struct heap *heap, struct object *root)
{
	struct object *e;

	gc_mark_from(heap, root);
	while ((e = pop(&heap->ready)))
		gc_mark_from(heap, e->value);
}

static inline void mark_due(struct heap *heap)
{
	for (struct finaliser *f = heap->due; f; f = f->next)
		mark(heap, f->object);
}

static inline void sweep(struct heap *heap)
{
	heap->free = NULL;
	for (size_t i = heap->size; i--;) {
		struct object *o = &heap->objects[i];

		if (o->marked) {
			o->marked = 0;
		} else {
			break_ephemerons(heap, o);
			o->kind = FREE;
			push(&heap->free, o);
		}
	}
}

static inline void collect(struct heap *heap, struct object *root)
{
	mark(heap, root);
	clear_weak(heap);
	find_due(heap);
	mark_due(heap);
	clear_weak(heap); /* those that only the due objects lead to */
	sweep(heap);
}

/* Returns an object whose pointers are NULL, or NULL if it is time to collect. */
static inline struct object *allocate(struct heap *heap, enum kind kind)
{
	struct object *o = pop(&heap->free);

	if (o)
		*o = (struct object){ .kind = kind };
	return o;
}

#endif /* COLLECTOR_H */
