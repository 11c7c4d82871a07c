/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Duktape's marker with and without the fallback, for tests and the benchmark. */
#ifndef DUKTAPE_MARKERS_H
#define DUKTAPE_MARKERS_H

#include <stdbool.h>

#include "duk_internal.h"

#define MARKS (DUK_HEAPHDR_FLAG_REACHABLE | DUK_HEAPHDR_FLAG_FINALIZABLE)

/* Each marks from the roots, and then perhaps from objects with finalisers. */
void mark_own(duk_heap *heap, bool finalisers);
void mark_inplace(duk_heap *heap, bool finalisers);

/* The recursion limit of mark_inplace(), if it is built with VARIABLE_LIMIT. */
extern unsigned int recursion_limit;

/* The linker makes Duktape's shell call this as it sets up print(). */
void __wrap_duk_print_alert_init(duk_context *ctx, duk_uint_t flags);
void __real_duk_print_alert_init(duk_context *ctx, duk_uint_t flags);

static inline void define(duk_context *ctx, const char *name, duk_c_function f)
{
	duk_push_c_function(ctx, f, 1);
	duk_put_global_string(ctx, name);
}

typedef void (*visitor)(struct duk_heaphdr *o);

/* Visits every object, buffer and string, always in the same order. */
static inline void visit_all(duk_heap *heap, visitor visit)
{
	for (struct duk_heaphdr *o = heap->heap_allocated; o; o = o->h_next)
		visit(o);
	for (struct duk_heaphdr *o = heap->finalize_list; o; o = o->h_next)
		visit(o);
	for (size_t i = 0; i < heap->st_size; i++)
		for (struct duk_hstring *s = heap->strtable[i]; s;
		     s = s->hdr.h_next)
			visit((duk_heaphdr *)s);
}

static inline void unmark(struct duk_heaphdr *o)
{
	o->h_flags &= ~(DUK_HEAPHDR_FLAG_REACHABLE | DUK_HEAPHDR_FLAG_TEMPROOT);
}

#endif /* DUKTAPE_MARKERS_H */
