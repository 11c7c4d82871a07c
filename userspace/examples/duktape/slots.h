/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Finds the slots of a Duktape object in constant time each.
 *
 * The low three bits of a place say which part of the object it is in, and the
 * others are an index. The prototype comes first, then the properties, the array
 * part, and the fields of a function, environment or other special kind. Last
 * come a coroutine's call frames. They are a linked list, so their places hold
 * the frame's address and not an index. The allocator must align it to 8 bytes.
 */
#ifndef SLOTS_H
#define SLOTS_H

#include <stdbool.h>
#include <stdint.h>

#include "duk_internal.h"

#if defined(DUK_USE_HEAPPTR16) || defined(DUK_USE_NONSTD_FUNC_CALLER_PROPERTY)
#error "slots.h knows neither compressed pointers nor the caller property"
#endif

#define JS_INLINE __attribute__((always_inline))

enum js_part {
	JS_FIELD, /* field 0 is the prototype */
	JS_KEY,
	JS_VALUE, /* or getter */
	JS_SETTER,
	JS_ELEMENT,
	JS_FRAME_FUNCTION,
	JS_FRAME_VARIABLES,
	JS_FRAME_SCOPE,
};

#define JS_PLACE(index, part) ((uintptr_t)(index) << 3 | (part))
#define JS_INDEX(at) ((at) >> 3)
#define JS_PART(at) ((at)&7)
#define JS_FRAME(at) ((duk_activation *)((at) & ~(uintptr_t)7))

/* Duktape declares its slots as pointers to several types. */
typedef struct duk_heaphdr *js_ref;
typedef js_ref __attribute__((may_alias)) js_slot;
#define JS_SLOT(field) ((js_slot *)&(field))

/* This stands for each slot that holds no pointer, so it is never written. */
static js_slot js_empty;

static inline JS_INLINE js_slot *js_value_slot(duk_tval *value)
{
	if (!DUK_TVAL_IS_HEAP_ALLOCATED(value))
		return &js_empty;
#ifdef DUK_USE_PACKED_TVAL
	return JS_SLOT(value->vp[DUK_DBL_IDX_VP1]);
#else
	return JS_SLOT(value->v.heaphdr);
#endif
}

static inline JS_INLINE js_slot *
js_property_slot(duk_heap *heap, duk_hobject *obj, size_t n, enum js_part part)
{
	duk_propvalue *value = DUK_HOBJECT_E_GET_VALUE_PTR(heap, obj, n);

	if (part == JS_KEY)
		return JS_SLOT(DUK_HOBJECT_E_GET_KEY(heap, obj, n));
	if (DUK_HOBJECT_E_SLOT_IS_ACCESSOR(heap, obj, n))
		return part == JS_VALUE ? JS_SLOT(value->a.get) :
					  JS_SLOT(value->a.set);
	return part == JS_VALUE ? js_value_slot(&value->v) : &js_empty;
}

static inline js_slot *js_frame_slot(duk_activation *frame, enum js_part part)
{
	if (part == JS_FRAME_FUNCTION)
		return JS_SLOT(frame->func);
	if (part == JS_FRAME_VARIABLES)
		return JS_SLOT(frame->var_env);
	return JS_SLOT(frame->lex_env);
}

/*
 * The fields of the special kinds. Each function returns field @n, or NULL if
 * there are no more.
 */

/* Whether field @n is among the next @count. If not, they are taken off @n. */
static inline bool js_among(size_t *n, size_t count)
{
	if (*n < count)
		return true;
	*n -= count;
	return false;
}

static js_slot *js_either(size_t n, js_slot *first, js_slot *second)
{
	return n == 0 ? first : n == 1 ? second : NULL;
}

/* All closures of a function share its constants and its inner functions. */
static js_slot *js_function_slot(duk_heap *heap, duk_hcompfunc *f, size_t n)
{
	duk_tval *constants;

	if (js_among(&n, 2))
		return js_either(n, JS_SLOT(f->lex_env), JS_SLOT(f->var_env));
	if (!f->data)
		return NULL;
	if (js_among(&n, 1))
		return JS_SLOT(f->data);
	constants = DUK_HCOMPFUNC_GET_CONSTS_BASE(heap, f);
	if (js_among(&n, DUK_HCOMPFUNC_GET_CONSTS_COUNT(heap, f)))
		return js_value_slot(&constants[n]);
	if (js_among(&n, DUK_HCOMPFUNC_GET_FUNCS_COUNT(heap, f)))
		return JS_SLOT(f->funcs[n]);
	return NULL;
}

static js_slot *js_bound_slot(duk_hboundfunc *f, size_t n)
{
	if (js_among(&n, 2))
		return js_value_slot(n ? &f->this_binding : &f->target);
	return js_among(&n, f->nargs) ? js_value_slot(&f->args[n]) : NULL;
}

static js_slot *js_thread_slot(duk_hthread *thread, size_t n)
{
	if (js_among(&n, DUK_NUM_BUILTINS))
		return JS_SLOT(thread->builtins[n]);
	if (js_among(&n, thread->valstack_top - thread->valstack))
		return js_value_slot(&thread->valstack[n]);
	return n ? NULL : JS_SLOT(thread->resumer);
}

static js_slot *js_special_slot(duk_heap *heap, duk_hobject *obj, size_t n)
{
	duk_hdecenv *d = (duk_hdecenv *)obj;
	duk_hobjenv *o = (duk_hobjenv *)obj;
	duk_hbufobj *b = (duk_hbufobj *)obj;
	duk_hproxy *p = (duk_hproxy *)obj;

	if (DUK_HOBJECT_IS_COMPFUNC(obj))
		return js_function_slot(heap, (duk_hcompfunc *)obj, n);
	if (DUK_HOBJECT_IS_DECENV(obj))
		return js_either(n, JS_SLOT(d->thread), JS_SLOT(d->varmap));
	if (DUK_HOBJECT_IS_OBJENV(obj))
		return js_either(n, JS_SLOT(o->target), NULL);
	if (DUK_HOBJECT_IS_BUFOBJ(obj))
		return js_either(n, JS_SLOT(b->buf), JS_SLOT(b->buf_prop));
	if (DUK_HOBJECT_IS_BOUNDFUNC(obj))
		return js_bound_slot((duk_hboundfunc *)obj, n);
	if (DUK_HOBJECT_IS_PROXY(obj))
		return js_either(n, JS_SLOT(p->target), JS_SLOT(p->handler));
	if (DUK_HOBJECT_IS_THREAD(obj))
		return js_thread_slot((duk_hthread *)obj, n);
	return NULL;
}

/* The slot at any place. */
static inline JS_INLINE js_slot *js_slot_at(duk_heap *heap, duk_hobject *obj,
					    uintptr_t at)
{
	size_t n = JS_INDEX(at);

	if (!at)
		return JS_SLOT(obj->prototype);
	if (JS_PART(at) == JS_FIELD)
		return js_special_slot(heap, obj, n - 1);
	if (JS_PART(at) < JS_ELEMENT)
		return js_property_slot(heap, obj, n, JS_PART(at));
	if (JS_PART(at) == JS_ELEMENT)
		return js_value_slot(DUK_HOBJECT_A_GET_BASE(heap, obj) + n);
	return js_frame_slot(JS_FRAME(at), JS_PART(at));
}

#endif /* SLOTS_H */
