// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <err.h>

#include "../support/util.h"
#include "metered.h"

struct meter meter;

#define VERTEX(ref) ((struct vertex *)(ref))
#define ENTRY(i) ((struct list_head *)(i))

/* Calls a function of the heap's layout. What follows @ref is a place, if any. */
#define CALL(function, h, ref, ...)                                            \
	(meter.calls++,                                                        \
	 (h)->layout == CELLS ?                                                \
		 cell_##function(NULL, ref, ##__VA_ARGS__) :                   \
	 (h)->layout == BLOCKS ?                                               \
		 block_##function(&(h)->blocks, ref, ##__VA_ARGS__) :          \
	 (h)->layout == LISTS ?                                                \
		 (uintptr_t)vertex_##function(                                 \
			 NULL, VERTEX(ref) __VA_OPT__(, ENTRY(__VA_ARGS__))) : \
		 (uintptr_t)object_##function(NULL, (struct object *)(ref),    \
					      ##__VA_ARGS__))

static void need_slot(struct heap *h, uintptr_t obj, size_t i)
{
	if (!CALL(has_slot, h, obj, i))
		errx(1, "slot %zu does not exist", i);
	meter.calls--;
}

/* A prefetch is of use only if other work comes between it and the access. */
static void touch(uintptr_t ref)
{
	const size_t ring = ARRAY_SIZE(meter.fetching);

	meter.touched++;
	for (size_t age = 8; meter.prefetches && age <= ring; age++) {
		if (meter.fetching[(meter.prefetches - age) % ring] == ref) {
			meter.prefetched++;
			break;
		}
	}
}

bool metered_claim(struct heap *h, uintptr_t ref)
{
	meter.claims++;
	if (!CALL(claim, h, ref))
		return false;
	touch(ref);
	meter.turns += ref < meter.last;
	meter.last = ref;
	return true;
}

bool metered_has_slot(struct heap *h, uintptr_t obj, size_t i)
{
	if (i)
		need_slot(h, obj, i - 1);
	return CALL(has_slot, h, obj, i);
}

bool metered_has_any(struct heap *h, uintptr_t obj, size_t i)
{
	if (i)
		errx(1,
		     "has_slot() is asked about place %zu in spite of next()",
		     i);
	return CALL(has_slot, h, obj, i);
}

/* Objects skip all that they may, and cells nothing. */
size_t metered_next(struct heap *h, uintptr_t obj, size_t i)
{
	struct object *o = (struct object *)obj;

	need_slot(h, obj, i);
	meter.calls++;
	meter.nexts++;
	if (h->layout == CELLS)
		return !i;
	if (h->layout == BLOCKS)
		return block_next(&h->blocks, obj, i);
	if (h->layout == LISTS)
		return (size_t)vertex_next(NULL, VERTEX(obj), ENTRY(i));
	if (o->counter)
		errx(1, "next() is called while a place is saved");
	while (++i < o->size)
		if (o->slots[i] && !o->slots[i]->marked)
			return i;
	return 0;
}

uintptr_t metered_get(struct heap *h, uintptr_t obj, size_t i)
{
	need_slot(h, obj, i);
	return CALL(get, h, obj, i);
}

void metered_set(struct heap *h, uintptr_t obj, size_t i, uintptr_t to)
{
	need_slot(h, obj, i);
	meter.calls++;
	meter.writes++;
	if (h->layout == CELLS)
		cell_set(NULL, obj, i, to);
	else if (h->layout == BLOCKS)
		block_set(&h->blocks, obj, i, to);
	else if (h->layout == LISTS)
		vertex_set(NULL, VERTEX(obj), ENTRY(i), VERTEX(to));
	else
		object_set(NULL, (struct object *)obj, i, (struct object *)to);
}

uintptr_t metered_save(struct heap *h, uintptr_t obj, size_t i)
{
	need_slot(h, obj, i);
	meter.writes++;
	meter.saved++;
	return CALL(save, h, obj, i);
}

size_t metered_restore(struct heap *h, uintptr_t link)
{
	if (!meter.saved--)
		errx(1, "no place is saved");
	touch(link);
	return CALL(restore, h, link);
}

uintptr_t metered_rewind(struct heap *h, uintptr_t link)
{
	meter.calls++;
	return h->layout == BLOCKS ? block_rewind(&h->blocks, link) : link;
}

void metered_prefetch(struct heap *h, uintptr_t ref)
{
	meter.fetching[meter.prefetches++ % ARRAY_SIZE(meter.fetching)] = ref;
}
