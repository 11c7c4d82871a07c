/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A layout for swmark_inplace.h: Duktape's heap. Strings and buffers have no
 * slots, and slots.h finds those of an object.
 *
 * An object has no free field, so save() makes room for the place. A coroutine
 * keeps it in its pointer to the heap, which restore() can write again.
 *
 * In any other object a place has up to 33 bits, and goes among the four 32-bit
 * sizes. Three of those are below 2^30, so they have six spare bits. The fourth
 * is the size of the hash table, which is 0 or one of 2, 4, 8 and so on. Its
 * logarithm moves to five of the spare bits. The place takes the sixth, and the
 * whole of the fourth size.
 */
#ifndef LAYOUT_H
#define LAYOUT_H

#include "find.h"

#if defined(DUK_USE_OBJSIZES16) || !defined(DUK_USE_HOBJECT_HASH_PART)
#error "layout.h needs the four 32-bit sizes of an object"
#endif

#define JS_SIZE_BITS 30
#define JS_SIZE_MASK (((uint32_t)1 << JS_SIZE_BITS) - 1)
_Static_assert(DUK_HOBJECT_MAX_PROPERTIES <= JS_SIZE_MASK,
	       "a size has no spare bits");

static inline bool js_claim(duk_heap *heap, js_ref ref)
{
	if (!js_lacks(ref, DUK_HEAPHDR_FLAG_REACHABLE))
		return false;
	ref->h_flags |= DUK_HEAPHDR_FLAG_REACHABLE;
#ifdef JS_UNCOUNTED /* see marker.h */
	if (DUK_HEAPHDR_IS_OBJECT(ref))
		ref->h_flags |= JS_UNCOUNTED;
#endif
	return true;
}

/* The marker asks only about place 0, the prototype, which every object has. */
static inline bool js_has_slot(duk_heap *heap, js_ref ref, uintptr_t at)
{
	return DUK_HEAPHDR_IS_OBJECT(ref);
}

static inline uintptr_t js_next(duk_heap *heap, js_ref ref, uintptr_t at)
{
	return js_find(heap, (duk_hobject *)ref, at,
		       DUK_HEAPHDR_FLAG_REACHABLE);
}

static inline js_ref js_get(duk_heap *heap, js_ref ref, uintptr_t at)
{
	return *js_slot_at(heap, (duk_hobject *)ref, at);
}

static inline void js_set(duk_heap *heap, js_ref ref, uintptr_t at, js_ref to)
{
	*js_slot_at(heap, (duk_hobject *)ref, at) = to;
}

static inline js_ref js_save(duk_heap *heap, js_ref ref, uintptr_t at)
{
	duk_hobject *obj = (duk_hobject *)ref;
	uint32_t order = obj->h_size ? __builtin_ctz(obj->h_size) : 0;
	uint32_t bits = order << 1 | (at & 1);

	if (DUK_HOBJECT_IS_THREAD(obj)) {
		((duk_hthread *)obj)->heap = (duk_heap *)at;
		return ref;
	}
	obj->e_size |= bits << JS_SIZE_BITS;
	obj->e_next |= bits >> 2 << JS_SIZE_BITS;
	obj->a_size |= bits >> 4 << JS_SIZE_BITS;
	obj->h_size = at >> 1;
	return ref;
}

static inline uint32_t js_take_top_bits(duk_uint32_t *size)
{
	uint32_t bits = *size >> JS_SIZE_BITS;

	*size &= JS_SIZE_MASK;
	return bits;
}

static inline uintptr_t js_restore(duk_heap *heap, js_ref ref)
{
	duk_hobject *obj = (duk_hobject *)ref;
	uint32_t bits;
	uintptr_t at;

	if (DUK_HOBJECT_IS_THREAD(obj)) {
		at = (uintptr_t)((duk_hthread *)obj)->heap;
		((duk_hthread *)obj)->heap = heap;
		return at;
	}
	bits = js_take_top_bits(&obj->e_size) |
	       js_take_top_bits(&obj->e_next) << 2 |
	       js_take_top_bits(&obj->a_size) << 4;
	at = (uintptr_t)obj->h_size << 1 | (bits & 1);
	obj->h_size = bits >> 1 ? (uint32_t)1 << (bits >> 1) : 0;
	return at;
}

#define SWMARK_INPLACE_NAME js
#define SWMARK_INPLACE_REF js_ref
#define SWMARK_INPLACE_HEAP duk_heap *
#define SWMARK_INPLACE_PLACE uintptr_t
#define SWMARK_INPLACE_NEXT js_next
#define SWMARK_INPLACE_FALLBACK js_mark_from
#include <swmark_inplace.h>

#endif /* LAYOUT_H */
