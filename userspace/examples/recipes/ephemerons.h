/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Ephemerons, in linear time. An ephemeron keeps its value alive only while
 * something other than that value keeps its key alive.
 *
 * A marked ephemeron whose key is unmarked waits in a list that starts at the
 * key. The marker does not use an object's place before it claims the object,
 * so until then that field can hold 1 + the index of the first waiter.
 */
#ifndef EPHEMERONS_H
#define EPHEMERONS_H

#include "object.h"

static inline struct object *take_waiters(struct heap *heap, struct object *key)
{
	size_t first = key->place;

	key->place = 0;
	return first ? &heap->objects[first - 1] : NULL;
}

/* claim() calls this for each ephemeron that it marks. */
static inline void found_ephemeron(struct heap *heap, struct object *e)
{
	if (!e->key)
		return;
	if (e->key->marked) {
		push(&heap->ready, e);
	} else {
		e->next = take_waiters(heap, e->key);
		e->key->place = e - heap->objects + 1;
	}
}

/* claim() calls this for each object that it marks. */
static inline void wake_ephemerons(struct heap *heap, struct object *key)
{
	struct object *waiters = take_waiters(heap, key), *e;

	while ((e = pop(&waiters)))
		push(&heap->ready, e);
}

/* The sweep calls this for each object that it frees. */
static inline void break_ephemerons(struct heap *heap, struct object *key)
{
	struct object *waiters = take_waiters(heap, key), *e;

	while ((e = pop(&waiters)))
		e->key = e->value = NULL;
}

#endif /* EPHEMERONS_H */
