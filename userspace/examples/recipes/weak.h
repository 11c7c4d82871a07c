/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Weak references, which become NULL when nothing else leads to their target. */
#ifndef WEAK_H
#define WEAK_H

#include "object.h"

/* claim() calls this for each weak reference that it marks. */
static inline void found_weak(struct heap *heap, struct object *weak)
{
	push(&heap->weak, weak);
}

/* Call this when a mark is done. */
static inline void clear_weak(struct heap *heap)
{
	struct object *weak;

	while ((weak = pop(&heap->weak)))
		if (weak->key && !weak->key->marked)
			weak->key = NULL;
}

#endif /* WEAK_H */
