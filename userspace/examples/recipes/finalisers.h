/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Finalisers, each of which runs once, after its object has become unreachable. */
#ifndef FINALISERS_H
#define FINALISERS_H

#include "object.h"

/* The program owns this struct, and must keep it until run() is called. */
struct finaliser {
	struct object *object;
	void (*run)(struct heap *heap, struct finaliser *f);
	struct finaliser *next;
};

static inline void watch(struct heap *heap, struct finaliser *f)
{
	f->next = heap->watched;
	heap->watched = f;
}

/* Call this when a mark is done, and then mark from all that are due. */
static inline void find_due(struct heap *heap)
{
	struct finaliser **link = &heap->watched, *f;

	while ((f = *link)) {
		if (f->object->marked) {
			link = &f->next;
		} else {
			*link = f->next;
			f->next = heap->due;
			heap->due = f;
		}
	}
}

/*
 * Call this outside a collection. A finaliser may allocate and collect, but it
 * must first put its object among the roots if it still needs it.
 */
static inline void run_finalisers(struct heap *heap)
{
	struct finaliser *f;

	while ((f = heap->due)) {
		heap->due = f->next;
		f->run(heap, f);
	}
}

#endif /* FINALISERS_H */
