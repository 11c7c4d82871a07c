/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A layout for swmark_inplace.h: objects of any size, with room in the header
 * for a counter (Dershowitz, section 3).
 *
 * The counter says which slot is reversed, and is 0 at all other times. The
 * link back to an object is its address.
 */
#ifndef OBJECTS_H
#define OBJECTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct object {
	uint32_t size; /* in slots; at most 2^31, for the counter's sake */
	uint32_t marked : 1;
	uint32_t counter : 31;
	struct object *slots[]; /* each may be NULL */
};

static inline bool object_claim(void *heap, struct object *o)
{
	if (!o || o->marked)
		return false;
	o->marked = 1;
	return true;
}

static inline bool object_has_slot(void *heap, struct object *o, size_t i)
{
	return i < o->size;
}

static inline struct object *object_get(void *heap, struct object *o, size_t i)
{
	return o->slots[i];
}

static inline void object_set(void *heap, struct object *o, size_t i,
			      struct object *to)
{
	o->slots[i] = to;
}

static inline struct object *object_save(void *heap, struct object *o, size_t i)
{
	o->counter = i;
	return o;
}

static inline size_t object_restore(void *heap, struct object *o)
{
	size_t i = o->counter;

	o->counter = 0;
	return i;
}

#define SWMARK_INPLACE_NAME object
#define SWMARK_INPLACE_REF struct object *
#include <swmark_inplace.h>

#endif /* OBJECTS_H */
