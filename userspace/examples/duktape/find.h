/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Steps through the slots of a Duktape object, to the next whose ref lacks some
 * flags. Each function searches one part of the object, and then calls the one
 * for the next part. It returns the place that was found, or 0.
 */
#ifndef FIND_H
#define FIND_H

#include "slots.h"

static inline JS_INLINE bool js_lacks(js_ref ref, uint32_t flags)
{
	return ref && !(ref->h_flags & flags);
}

static uintptr_t js_find_in_frames(duk_activation *frame, enum js_part part,
				   uint32_t flags)
{
	for (; frame; frame = frame->parent, part = JS_FRAME_FUNCTION) {
		DUK_ASSERT(JS_FRAME((uintptr_t)frame) == frame);
		for (; part <= JS_FRAME_SCOPE; part++)
			if (js_lacks(*js_frame_slot(frame, part), flags))
				return (uintptr_t)frame | part;
	}
	return 0;
}

static uintptr_t js_find_field(duk_heap *heap, duk_hobject *obj, size_t n,
			       uint32_t flags)
{
	js_slot *slot;

	for (; (slot = js_special_slot(heap, obj, n - 1)); n++)
		if (js_lacks(*slot, flags))
			return JS_PLACE(n, JS_FIELD);
	if (!DUK_HOBJECT_IS_THREAD(obj))
		return 0;
	return js_find_in_frames(((duk_hthread *)obj)->callstack_curr,
				 JS_FRAME_FUNCTION, flags);
}

static inline JS_INLINE uintptr_t js_find_element(duk_heap *heap,
						  duk_hobject *obj, size_t n,
						  uint32_t flags)
{
	for (; n < obj->a_size; n++) {
		duk_tval *value = DUK_HOBJECT_A_GET_VALUE_PTR(heap, obj, n);

		if (js_lacks(*js_value_slot(value), flags))
			return JS_PLACE(n, JS_ELEMENT);
	}
	if (DUK_HOBJECT_HAS_FASTREFS(obj)) /* it is of no special kind */
		return 0;
	return js_find_field(heap, obj, 1, flags);
}

static inline JS_INLINE uintptr_t js_find_property(duk_heap *heap,
						   duk_hobject *obj,
						   uintptr_t after,
						   uint32_t flags)
{
	for (size_t n = JS_INDEX(after); n < obj->e_next; n++) {
		if (!*js_property_slot(heap, obj, n, JS_KEY))
			continue; /* it was deleted */
#pragma GCC unroll 3
		for (enum js_part part = JS_KEY; part <= JS_SETTER; part++) {
			js_slot *slot = js_property_slot(heap, obj, n, part);

			if (JS_PLACE(n, part) > after && js_lacks(*slot, flags))
				return JS_PLACE(n, part);
		}
	}
	return js_find_element(heap, obj, 0, flags);
}

/* The first place after @at whose ref lacks @flags, or 0. */
static inline JS_INLINE uintptr_t js_find(duk_heap *heap, duk_hobject *obj,
					  uintptr_t at, uint32_t flags)
{
	if (at && JS_PART(at) == JS_FIELD)
		return js_find_field(heap, obj, JS_INDEX(at) + 1, flags);
	if (JS_PART(at) < JS_ELEMENT)
		return js_find_property(heap, obj, at, flags);
	if (JS_PART(at) == JS_ELEMENT)
		return js_find_element(heap, obj, JS_INDEX(at) + 1, flags);
	return js_find_in_frames(JS_FRAME(at), JS_PART(at) + 1, flags);
}

#endif /* FIND_H */
