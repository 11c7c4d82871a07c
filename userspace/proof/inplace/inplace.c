// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What WP is run on: swmark_inplace.h and the layout of objects.h as they ship,
 * under a caller that makes every choice that a caller has, and one that calls
 * the fallback. No compiler sees this file.
 */
#include "markers/marker.h"

#define SWMI_PROOF "inplace.acsl"
#define SWMARK_INPLACE_FALLBACK object_fallback
#include "objects.h"

/* A runtime marks an object itself, and leaves one of its slots to the fallback. */
void fall_back(void *heap, struct object *o, size_t at)
{
	object_claim(heap, o);
	object_fallback(heap, object_get(heap, o, at));
}

/* The theorem is its contract. It returns the number of steps taken. */
size_t sliced_mark(struct object_marker *m, void *heap,
		   struct object *const *roots, size_t count,
		   struct object_place *stack, size_t size, bool impatient)
{
	size_t fed = choose(count + 1) - 1;
	size_t steps = 0;

	object_start(m, heap, roots, fed, stack, size);
	/*@ SLICED_MARK_LOOP */
	while (!object_done(m) || (fed < count && !m->abandoned)) {
		if (fed < count && !m->abandoned) {
			size_t more = choose(count - fed);

			if (object_feed(m, roots + fed, more))
				fed += more;
		}
		steps += object_run(m, choose(SIZE_MAX));
		if (impatient && choose(2) == 1)
			object_abandon(m);
	}
	/*@ ghost conclude(m); */
	return steps;
}
