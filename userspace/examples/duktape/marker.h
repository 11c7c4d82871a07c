/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The two functions that the script "swap" makes Duktape's collector call. */
#ifndef MARKER_H
#define MARKER_H

#include "duk_internal.h"

/*
 * With assertions on, Duktape's marker counts the references to each object, to
 * check its reference count. The fallback skips slots, so it cannot count as it
 * goes. It sets this flag, which only the rescans used, on what it enters.
 */
#if defined DUK_USE_ASSERTIONS && defined DUK_USE_REFERENCE_COUNTING
#define JS_UNCOUNTED DUK_HEAPHDR_FLAG_TEMPROOT
#endif

#include "layout.h"

/* Called at the recursion limit, when Duktape has just marked @ref. */
static void js_fall_back(duk_heap *heap, js_ref ref)
{
	ref->h_flags &= ~DUK_HEAPHDR_FLAG_REACHABLE;
	js_mark_from(heap, ref);
}

#ifdef JS_UNCOUNTED
static void js_count_list(duk_heap *heap, duk_heaphdr *list)
{
	for (; list; list = list->h_next) {
		uintptr_t at = 0;

		if (!(list->h_flags & JS_UNCOUNTED))
			continue;
		list->h_flags &= ~JS_UNCOUNTED;
		do {
			js_ref ref = js_get(heap, list, at);

			if (js_lacks(ref, DUK_HEAPHDR_FLAG_READONLY))
				ref->h_assert_refcount++;
			at = js_find(heap, (duk_hobject *)list, at, 0);
		} while (at);
	}
}
#endif

/* Called in place of the rescans. Without assertions it does nothing. */
static void js_count_references(duk_heap *heap)
{
#ifdef JS_UNCOUNTED
	js_count_list(heap, heap->heap_allocated);
#ifdef DUK_USE_FINALIZER_SUPPORT
	js_count_list(heap, heap->finalize_list);
#endif
#endif
}

#endif /* MARKER_H */
