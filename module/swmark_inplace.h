/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Marks a collector's own objects in place, in constant space. It uses a fixed
 * stack while that lasts, and reverses slots beyond it (Schorr and Waite; Ward,
 * section 9). This header stands alone. Its manual is docs/inplace.md.
 *
 * While a mark is under way, some slots hold wrong values. Every other thread,
 * interrupt handler, RCU reader and device that uses the objects must be stopped.
 *
 * A ref is what a slot holds. A place names one slot of an object, and the first
 * place is 0. A layout describes the objects with six functions, shown here with
 * the prefix gc. Marking takes linear time if they take constant time.
 *
 *   bool gc_claim(heap, ref)          if ref is an unmarked object, mark it
 *   bool gc_has_slot(heap, obj, at)   is there such a slot? Those before it exist
 *   ref gc_get(heap, obj, at)         read the slot
 *   void gc_set(heap, obj, at, ref)   write the slot, which held an object
 *   ref gc_save(heap, obj, at)        remember at, and return a link: often obj
 *   place gc_restore(heap, link)      undo that, and return at
 *
 * Define these macros and include the header, once for each instance. It
 * undefines them. Only the first two are required.
 *
 *   SWMARK_INPLACE_NAME       the prefix gc, which gives gc_mark() and the rest
 *   SWMARK_INPLACE_REF        the type of a ref: an integer or a pointer
 *   SWMARK_INPLACE_FALLBACK   a name under which to define void f(heap, ref),
 *                             which marks from one ref with no stack
 *   SWMARK_INPLACE_HEAP       the type of heap; void * by default
 *   SWMARK_INPLACE_PLACE      the type of a place; size_t by default. It is
 *                             unsigned, or with NEXT it may be a pointer. The
 *                             value with all bits set is reserved
 *   SWMARK_INPLACE_LAYOUT     the prefix of the six functions, if it is another
 *   SWMARK_INPLACE_NEXT       place f(heap, obj, at): the next place that is
 *                             worth a look, or 0 if there is none. Without it,
 *                             the places are 0, 1, 2 and so on
 *   SWMARK_INPLACE_REWIND     ref f(heap, link), if links point into objects:
 *                             one nearer to the start, or link if that is it
 *   SWMARK_INPLACE_PREFETCH   void f(heap, ref), to overlap cache misses
 *
 * SWMARK_INPLACE_SMALL is 1 for the least code, or 0 for the most speed. It stays
 * defined, so it can be a compiler flag. Without it, -Os chooses the least code.
 */
#ifndef SWMARK_INPLACE_H
#define SWMARK_INPLACE_H

#ifdef __KERNEL__
#include <linux/types.h>
#else
#include <stdbool.h>
#include <stddef.h>
#endif

/* Names with SWMI or swmi in them are no part of the interface. */

#define SWMI_PASTE(prefix, suffix) prefix##suffix
#define SWMI_JOIN(prefix, suffix) SWMI_PASTE(prefix, suffix)
#define SWMI_LAYOUT(suffix) SWMI_JOIN(SWMARK_INPLACE_LAYOUT, suffix)
#define SWMI_NAME(suffix) SWMI_JOIN(SWMARK_INPLACE_NAME, suffix)

/* The caller's types and layout. */
#define SWMI_HEAP SWMI_NAME(_swmi_heap)
#define SWMI_REF SWMI_NAME(_swmi_ref)
#define SWMI_AT SWMI_NAME(_swmi_at)
#define swmi_claim SWMI_LAYOUT(_claim)
#define swmi_has_slot SWMI_LAYOUT(_has_slot)
#define swmi_get SWMI_LAYOUT(_get)
#define swmi_set SWMI_LAYOUT(_set)
#define swmi_save SWMI_LAYOUT(_save)
#define swmi_restore SWMI_LAYOUT(_restore)

/* What the caller gets. */
#define swmi_place SWMI_NAME(_place)
#define swmi_marker SWMI_NAME(_marker)
#define swmi_mark SWMI_NAME(_mark)
#define swmi_start SWMI_NAME(_start)
#define swmi_feed SWMI_NAME(_feed)
#define swmi_run SWMI_NAME(_run)
#define swmi_done SWMI_NAME(_done)
#define swmi_abandon SWMI_NAME(_abandon)

/* What each instance has for itself. */
#define swmi_walk SWMI_NAME(_swmi_walk)
#define swmi_needs_visit SWMI_NAME(_swmi_needs_visit)
#define swmi_next SWMI_NAME(_swmi_next)
#define swmi_exists SWMI_NAME(_swmi_exists)
#define swmi_rewind SWMI_NAME(_swmi_rewind)
#define swmi_prefetch SWMI_NAME(_swmi_prefetch)
#define swmi_move SWMI_NAME(_swmi_move)
#define swmi_push SWMI_NAME(_swmi_push)
#define swmi_pop SWMI_NAME(_swmi_pop)
#define swmi_defer SWMI_NAME(_swmi_defer)
#define swmi_descend SWMI_NAME(_swmi_descend)
#define swmi_leave SWMI_NAME(_swmi_leave)
#define swmi_look SWMI_NAME(_swmi_look)
#define swmi_step SWMI_NAME(_swmi_step)
#define swmi_idle SWMI_NAME(_swmi_idle)
#define swmi_take_root SWMI_NAME(_swmi_take_root)
#define swmi_copy SWMI_NAME(_swmi_copy)
#define swmi_steps SWMI_NAME(_swmi_steps)

#define SWMI_FIRST ((SWMI_AT)0)
#define SWMI_END ((SWMI_AT)~0ULL)
#define SWMI_FEW 7 /* slots; the rest of a 64-byte line */

#ifdef __GNUC__
#define SWMI_ATTRIBUTE(...) __attribute__((__VA_ARGS__))
#define SWMI_RESTRICT __restrict
#else
#define SWMI_ATTRIBUTE(...)
#define SWMI_RESTRICT
#endif
#define SWMI_MUST_CHECK SWMI_ATTRIBUTE(__warn_unused_result__)
#define SWMI_OUT_OF_LINE SWMI_ATTRIBUTE(__noinline__, __unused__)

/* SDCC would inline every call, and take minutes to compile the result. */
#ifdef __SDCC
#define SWMI_INLINE
#else
#define SWMI_INLINE inline
#endif

#endif /* SWMARK_INPLACE_H */

/* The caller's own names may be those of variables here. */
#ifdef __GNUC__
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wshadow"
#endif

#if defined(SWMARK_INPLACE_NAME) != defined(SWMARK_INPLACE_REF)
#error "an instance needs both SWMARK_INPLACE_NAME and SWMARK_INPLACE_REF"
#elif defined(SWMARK_INPLACE_NAME)

#ifndef SWMARK_INPLACE_HEAP
#define SWMARK_INPLACE_HEAP void *
#endif
#ifndef SWMARK_INPLACE_PLACE
#define SWMARK_INPLACE_PLACE size_t
#endif
#ifndef SWMARK_INPLACE_LAYOUT
#define SWMARK_INPLACE_LAYOUT SWMARK_INPLACE_NAME
#endif

#ifdef SWMARK_INPLACE_SMALL
#define SWMI_SMALL (SWMARK_INPLACE_SMALL)
#elif defined(__OPTIMIZE_SIZE__)
#define SWMI_SMALL 1
#else
#define SWMI_SMALL 0
#endif
#if SWMI_SMALL
#define SWMI_HOT
#else
#define SWMI_HOT SWMI_ATTRIBUTE(__always_inline__)
#endif
#ifdef SWMARK_INPLACE_PREFETCH
#define SWMI_WALKS 16
#define SWMI_LAZY 0
#else
#define SWMI_WALKS 1
#define SWMI_LAZY (!SWMI_SMALL) /* see swmi_defer() */
#endif
#ifdef SWMARK_INPLACE_NEXT
#define SWMI_NUMBERED 0
#else
#define SWMI_NUMBERED 1
#endif

/*
 * The caller's types and optional functions are named only here, where no
 * variable can hide them.
 */

typedef SWMARK_INPLACE_HEAP SWMI_HEAP;
typedef SWMARK_INPLACE_REF SWMI_REF;
typedef SWMARK_INPLACE_PLACE SWMI_AT;

static SWMI_INLINE SWMI_HOT SWMI_AT swmi_next(SWMI_HEAP swmi_heap,
					      SWMI_REF swmi_obj,
					      SWMI_AT swmi_at)
{
#ifdef SWMARK_INPLACE_NEXT
	return SWMARK_INPLACE_NEXT(swmi_heap, swmi_obj, swmi_at);
#else
	(void)swmi_heap;
	(void)swmi_obj;
	return (SWMI_AT)(swmi_at + 1);
#endif
}

static SWMI_INLINE SWMI_HOT SWMI_REF swmi_rewind(SWMI_HEAP swmi_heap,
						 SWMI_REF swmi_link)
{
#ifdef SWMARK_INPLACE_REWIND
	return SWMARK_INPLACE_REWIND(swmi_heap, swmi_link);
#else
	(void)swmi_heap;
	return swmi_link;
#endif
}

#ifdef SWMARK_INPLACE_PREFETCH
static SWMI_INLINE SWMI_HOT void swmi_prefetch(SWMI_HEAP swmi_heap,
					       SWMI_REF swmi_ref)
{
	SWMARK_INPLACE_PREFETCH(swmi_heap, swmi_ref);
}
#endif

/*
 * The marker's state
 *
 * A walk is a depth-first search. The object that it is looking at is its tip.
 * When the stack is full, the objects that it must return to form a path of
 * walk.depth objects behind the tip, and walk.link names the nearest. Each of
 * them has its place saved. The slot there belongs to the next object towards
 * the tip, but holds the link to the one before, if there is one:
 *
 *	a --> b <-- c <-- link    tip
 *	'--- the path ---'
 *
 * Invariant. An object that this mark has claimed either leads to no unmarked
 * object, or has a place in exactly one of the stack, a tip and a path. The slots
 * before that place lead to no unmarked object. For a last slot, the stack may
 * hold just its ref. Off the paths, all slots are intact and no place is saved.
 *
 * There is one walk, or several if the layout can prefetch. They never meet,
 * since each enters only what it has claimed or taken off the stack. After a
 * mark is abandoned, objects may lack a place, but the rest still holds.
 */

/* An entry of the stack, which the caller allocates and does not look into. */
struct swmi_place {
	SWMI_REF obj;
	SWMI_AT at; /* SWMI_END if obj is only a ref, which is yet to be claimed */
};

struct swmi_walk {
	SWMI_REF obj; /* the tip; after a climb, perhaps a link into it */
	SWMI_AT at; /* its slot to look at next, or SWMI_END */
	SWMI_REF ref; /* what that slot holds */
	SWMI_REF link;
	size_t depth;
};

/* A mark that runs in slices. Its fields are private. */
struct swmi_marker {
	bool abandoned;
	unsigned char last; /* the walks after this one are not in use */
	unsigned char turn;
	SWMI_HEAP heap;
	struct swmi_place *stack, *top, *half, *end;
	SWMI_REF const *roots;
	size_t nr_roots;
	struct swmi_walk walks[SWMI_WALKS];
};

/* Comments that open with @ belong to the proof; see docs/proof.md. */
#ifdef SWMI_PROOF
#include SWMI_PROOF
#endif

/*
 * One step of a walk
 */

/* Whether what swmi_next() gave is a place. */
static SWMI_INLINE SWMI_HOT bool swmi_exists(SWMI_HEAP heap, SWMI_REF obj,
					     SWMI_AT next)
{
	return SWMI_NUMBERED ? swmi_has_slot(heap, obj, next) != 0 :
			       next != SWMI_FIRST;
}

/* Marks an object if it is new. One without slots needs no visit after that. */
static SWMI_INLINE SWMI_HOT bool swmi_needs_visit(SWMI_HEAP heap, SWMI_REF ref)
{
	return swmi_claim(heap, ref) && swmi_has_slot(heap, ref, SWMI_FIRST);
}

static SWMI_INLINE SWMI_HOT void
swmi_move(struct swmi_marker *m, struct swmi_walk *w, SWMI_REF obj, SWMI_AT at)
{
	w->obj = obj;
	w->at = at;
	w->ref = swmi_get(m->heap, obj, at);
}

static SWMI_INLINE SWMI_HOT void swmi_push(struct swmi_marker *m, SWMI_REF obj,
					   SWMI_AT at)
/*@ ghost (SWMI_REF whose) */
{
	/*@ ghost sit(whose, true); */
	m->top->obj = obj;
	m->top->at = at;
	m->top++;
}

static SWMI_INLINE SWMI_HOT void swmi_pop(struct swmi_marker *m,
					  struct swmi_walk *w)
{
	m->top--;
	/*@ ghost POPPED; */
	if (!SWMI_LAZY || m->top->at != SWMI_END)
		swmi_move(m, w, m->top->obj, m->top->at);
	else if (swmi_needs_visit(m->heap, m->top->obj))
		swmi_move(m, w, m->top->obj, SWMI_FIRST);
}

#ifndef SWMARK_INPLACE_NEXT
/*
 * Puts the rest of an object on the stack, which has room for one place. If the
 * slots are few, the new objects in them go there instead. Often there are
 * none, so a list takes no stack; otherwise their cache misses overlap.
 *
 * But while there is room to spare, a last slot waits for its turn, as it would
 * in a recursion. A tree that was built in that order is then read in order.
 */
static SWMI_INLINE SWMI_HOT void swmi_defer(struct swmi_marker *m, SWMI_REF obj,
					    SWMI_AT at)
{
	size_t rest;

	if (SWMI_LAZY && m->top < m->half &&
	    !swmi_has_slot(m->heap, obj, (SWMI_AT)(at + 1))) {
		swmi_push(m, swmi_get(m->heap, obj, at),
			  SWMI_END) /*@ ghost (obj) */;
		return;
	}
	/*@ COUNT_LOOP */
	for (rest = 1; swmi_has_slot(m->heap, obj, (SWMI_AT)(at + rest));
	     rest++) {
		if (rest == SWMI_FEW || m->top + rest == m->end) {
			swmi_push(m, obj, at) /*@ ghost (obj) */;
			return;
		}
	}
	/*@ DEFER_LOOP */
	do {
		SWMI_REF ref = swmi_get(m->heap, obj, (SWMI_AT)(at + --rest));

		/*@ ghost pass_slot(m, obj, at + rest, ref, false); */
		if (swmi_needs_visit(m->heap, ref))
			swmi_push(m, ref, SWMI_FIRST) /*@ ghost (ref) */;
	} while (rest);
}

/*
 * Enters the object that the tip's slot leads to. Off a path, the tip is
 * forgotten if that slot is its last, and deferred if the stack has room.
 * Otherwise it joins the path:
 *
 *	.. <-- link    tip --> child	  =>	  .. <-- link    tip
 */
static SWMI_INLINE SWMI_HOT void swmi_descend(struct swmi_marker *m,
					      struct swmi_walk *w)
{
	SWMI_REF obj = w->obj;
	SWMI_AT at = w->at;

	swmi_move(m, w, w->ref, SWMI_FIRST);
	if (w->depth)
		swmi_set(m->heap, obj, at, w->link);
	else if (!swmi_has_slot(m->heap, obj, (SWMI_AT)(at + 1)))
		return;

	if (w->depth || m->top == m->end) {
		/*@ ghost sit(obj, false); */
		w->link = swmi_save(m->heap, obj, at);
		w->depth++;
	} else {
		swmi_defer(m, obj, (SWMI_AT)(at + 1));
	}
}
#else
/*
 * The same two functions for a layout that finds its own places. That may be
 * costly and works only forwards, so they look just one place ahead.
 */
static SWMI_INLINE SWMI_HOT void swmi_defer(struct swmi_marker *m, SWMI_REF obj,
					    SWMI_AT at)
{
	SWMI_REF ref = swmi_get(m->heap, obj, at);

	if (swmi_next(m->heap, obj, at))
		swmi_push(m, obj, at);
	else if (SWMI_LAZY && m->top < m->half)
		swmi_push(m, ref, SWMI_END);
	else if (swmi_needs_visit(m->heap, ref))
		swmi_push(m, ref, SWMI_FIRST);
}

static SWMI_INLINE SWMI_HOT void swmi_descend(struct swmi_marker *m,
					      struct swmi_walk *w)
{
	SWMI_REF obj = w->obj;
	SWMI_AT at = w->at;

	swmi_move(m, w, w->ref, SWMI_FIRST);
	if (w->depth) {
		swmi_set(m->heap, obj, at, w->link);
	} else {
		SWMI_AT next = swmi_next(m->heap, obj, at);

		if (!next)
			return;
		if (m->top != m->end) {
			swmi_defer(m, obj, next);
			return;
		}
	}
	w->link = swmi_save(m->heap, obj, at);
	w->depth++;
}
#endif

/*
 * Leaves the tip for a place from the stack, if there is no path. Otherwise it
 * climbs the path, as soon as the tip is known by its start again:
 *
 *	.. <-- link    tip	  =>	  link    tip --> child
 */
static SWMI_INLINE SWMI_HOT void swmi_leave(struct swmi_marker *m,
					    struct swmi_walk *w)
{
	SWMI_REF child = w->obj;
	SWMI_REF obj = w->link;
	SWMI_AT at;

	w->at = SWMI_END;
	if (!w->depth) {
		if (m->top != m->stack)
			swmi_pop(m, w);
		return;
	}
	w->obj = swmi_rewind(m->heap, child);
	if (w->obj != child)
		return;

	/*@ ghost rise(); */
	at = swmi_restore(m->heap, obj);
	w->link = swmi_get(m->heap, obj, at);
	swmi_set(m->heap, obj, at, child);
	w->obj = obj;
	w->depth--;
	if (m->abandoned)
		return;
#ifdef SWMARK_INPLACE_NEXT
	at = swmi_next(m->heap, obj, at);
	if (at)
		swmi_move(m, w, obj, at);
#else
	/* A second look at a last slot costs less than a branch does here. */
	swmi_move(m, w, obj,
		  (SWMI_AT)(at +
			    !!swmi_has_slot(m->heap, obj, (SWMI_AT)(at + 1))));
#endif
}

/* Deals with one slot. Returns true if it has only moved on to the next. */
static SWMI_INLINE SWMI_HOT bool swmi_look(struct swmi_marker *m,
					   struct swmi_walk *w)
{
	if (w->at != SWMI_END) {
		SWMI_AT next;

		/*@ ghost pass_slot(m, w->obj, w->at, w->ref, true); */
		if (swmi_needs_visit(m->heap, w->ref)) {
			swmi_descend(m, w);
			return false;
		}
		next = swmi_next(m->heap, w->obj, w->at);
		if (swmi_exists(m->heap, w->obj, next)) {
			swmi_move(m, w, w->obj, next);
			return true;
		}
	}
	swmi_leave(m, w);
	return false;
}

static SWMI_INLINE SWMI_HOT void swmi_step(struct swmi_marker *m,
					   struct swmi_walk *w)
{
	if (swmi_look(m, w) && !SWMI_SMALL)
		swmi_look(m, w);
}

/*
 * Slices
 *
 * swmi_steps() subtracts @cost from @steps for each step, and returns what is
 * left. With a cost of 0 it runs to the end, and the compiler drops the counting.
 */

static SWMI_INLINE SWMI_HOT bool swmi_idle(const struct swmi_marker *m,
					   const struct swmi_walk *w)
{
	return w->at == SWMI_END && !w->depth && m->top == m->stack;
}

/* No slot is reversed when a root is read, so roots may lie in the heap. */
static SWMI_INLINE SWMI_HOT void swmi_take_root(struct swmi_marker *m,
						struct swmi_walk *w)
{
	SWMI_REF root = *m->roots++;

	/*@ ghost see_root(root); */
	m->nr_roots--;
	if (swmi_needs_visit(m->heap, root))
		swmi_move(m, w, root, SWMI_FIRST);
}

/* An assignment of the whole struct may become a call of memcpy(). */
static SWMI_INLINE SWMI_HOT void swmi_copy(struct swmi_walk *to,
					   const struct swmi_walk *from)
{
	to->obj = from->obj;
	to->at = from->at;
	to->ref = from->ref;
	to->link = from->link;
	to->depth = from->depth;
}

#ifdef SWMARK_INPLACE_PREFETCH
/*
 * The walks take a step each in turn, and prefetch what their next step needs.
 * A walk is added each round while the stack has a place for it to start from.
 */
static SWMI_INLINE SWMI_HOT size_t
swmi_steps(struct swmi_marker *SWMI_RESTRICT m, size_t steps, size_t cost)
{
	for (; steps; steps -= cost) {
		struct swmi_walk *w = &m->walks[m->turn];

		if (!swmi_idle(m, w))
			swmi_step(m, w);
		else if (m->last)
			swmi_copy(w, &m->walks[m->last--]);
		else if (m->nr_roots)
			swmi_take_root(m, w);
		else
			break;

		if (w->depth)
			swmi_prefetch(m->heap, w->link);
		if (w->at != SWMI_END) {
			SWMI_AT next = swmi_next(m->heap, w->obj, w->at);

			swmi_prefetch(m->heap, w->ref);
			if (swmi_exists(m->heap, w->obj, next))
				swmi_prefetch(m->heap,
					      swmi_get(m->heap, w->obj, next));
		}

		if (m->turn < m->last) {
			m->turn++;
		} else if (m->last < SWMI_WALKS - 1 && m->top != m->stack) {
			m->turn = ++m->last;
			swmi_copy(&m->walks[m->turn], w);
			m->walks[m->turn].at = SWMI_END;
			m->walks[m->turn].depth = 0;
		} else {
			m->turn = 0;
		}
	}
	return steps;
}
#else
static SWMI_INLINE SWMI_HOT size_t
swmi_steps(struct swmi_marker *SWMI_RESTRICT m, size_t steps, size_t cost)
{
	struct swmi_walk in_registers;
	struct swmi_walk *w = SWMI_SMALL ? m->walks : &in_registers;

	/*@ assert heap_key(0); */
	swmi_copy(w, m->walks);
	/*@ ghost check_walking(m, w); */
	/*@ STEPS_LOOP */
	while (steps) {
		if (!swmi_idle(m, w))
			swmi_step(m, w);
		else if (m->nr_roots)
			swmi_take_root(m, w);
		else
			break;
		steps -= cost;
		if (SWMI_SMALL)
			continue;

		/* The same steps, which the compiler fits to each case. */
		/*@ STEPS_LOOP */
		for (; steps && w->depth; steps -= cost)
			swmi_step(m, w);
		/*@ STEPS_LOOP */
		for (; steps && !w->depth && !w->at; steps -= cost)
			swmi_step(m, w);
	}
	swmi_copy(m->walks, w);
	return steps;
}
#endif

/*
 * The interface
 */

/**
 * swmi_start() - NAME_start(): prepare a mark that runs in slices
 * @m: the marker; not one with a mark that is not done
 * @heap: passed to the layout's functions
 * @roots: any refs, objects or not; read one by one as the mark runs
 * @count: how many there are
 * @stack: the fixed stack, which may be NULL if @size is 0
 * @size: its number of entries
 */
static inline void swmi_start(struct swmi_marker *m, SWMI_HEAP heap,
			      SWMI_REF const *roots, size_t count,
			      struct swmi_place *stack, size_t size)
{
	/*@ ghost search_open(); */
	m->abandoned = false;
	m->last = 0;
	m->turn = 0;
	m->heap = heap;
	m->stack = stack;
	m->top = stack;
	m->half = size ? stack + size / 2 : stack;
	m->end = size ? stack + size : stack;
	m->roots = roots;
	m->nr_roots = count;
	m->walks[0].obj = 0;
	m->walks[0].at = SWMI_END;
	m->walks[0].ref = 0;
	m->walks[0].link = 0;
	m->walks[0].depth = 0;
}

/**
 * swmi_feed() - NAME_feed(): give a mark more roots, between slices
 * @m: the marker, done or not
 * @roots: as for NAME_start()
 * @count: how many there are
 *
 * Return: false, and the roots are not taken, if some earlier ones are still
 * unread or the mark is abandoned.
 */
static inline SWMI_MUST_CHECK bool
swmi_feed(struct swmi_marker *m, SWMI_REF const *roots, size_t count)
{
	if (m->nr_roots || m->abandoned)
		return false;
	m->roots = roots;
	m->nr_roots = count;
	return true;
}

/**
 * swmi_run() - NAME_run(): mark for one slice, or unwind an abandoned mark
 * @m: the marker
 * @steps: the most to take
 *
 * A step claims nine refs at most, and calls the layout's NEXT four times at most.
 *
 * Return: the steps taken, which are fewer only if the mark is done.
 */
static inline size_t swmi_run(struct swmi_marker *m, size_t steps)
{
	return steps - swmi_steps(m, steps, 1);
}

/**
 * swmi_done() - NAME_done(): whether a mark has nothing left to do
 * @m: the marker
 *
 * Return: true if so. Only then may anything else use the objects.
 */
static inline bool swmi_done(const struct swmi_marker *m)
{
	return swmi_idle(m, m->walks) && !m->last && !m->nr_roots;
}

/**
 * swmi_abandon() - NAME_abandon(): give up a mark
 * @m: the marker
 *
 * Go on calling NAME_run() until NAME_done(). That puts the slots back and
 * marks nothing more. The marks made so far stay, for the caller to clear.
 */
static inline void swmi_abandon(struct swmi_marker *m)
{
	unsigned int i;

	/*@ ghost gave_up = 1; */
	m->abandoned = true;
	m->top = m->stack;
	m->nr_roots = 0;
	/*@ ABANDON_LOOP */
	for (i = 0; i < SWMI_WALKS; i++)
		m->walks[i].at = SWMI_END;
}

/**
 * swmi_mark() - NAME_mark(): mark all that some roots lead to, in one call
 * @heap: passed to the layout's functions
 * @roots: any refs, objects or not
 * @count: how many there are
 * @stack: the fixed stack, which may be NULL if @size is 0
 * @size: its number of entries
 */
static inline void swmi_mark(SWMI_HEAP heap, SWMI_REF const *roots,
			     size_t count, struct swmi_place *stack,
			     size_t size)
{
	struct swmi_marker m;

	/*@ assert heap_key(0); */
	swmi_start(&m, heap, roots, count, stack, size);
	swmi_steps(&m, 1, 0);
	/*@ ghost conclude(&m); */
}

#ifdef SWMARK_INPLACE_FALLBACK
/*
 * The fallback, for a runtime's own marker to call where it would recurse too
 * deeply. The ref must not be marked yet. Objects that are marked already are not
 * entered, so the caller still has to finish those that it has begun.
 *
 * If this were inlined, each frame of that recursion would hold a marker.
 */
static SWMI_OUT_OF_LINE void SWMARK_INPLACE_FALLBACK(SWMI_HEAP heap,
						     SWMI_REF ref)
{
	/*@ assert heap_key(0); */
	/*@ assert off_heap(&ref); */
	/*@ ghost ROOTS = &ref; */
	swmi_mark(heap, &ref, 1, NULL, 0);
}
#endif

#endif /* SWMARK_INPLACE_NAME */

/*
 * Checking a layout
 *
 * The rest of this file is NAME_check(), which is for tests. A mark uses none of
 * it. Each swmi_try function returns what is wrong, or NULL. They call the layout
 * as a walk does, but only the last one follows a link.
 *
 * SDCC does without the check. It would spend minutes on it even if it is unused.
 */
#if !defined(SWMI_PROOF) && !defined(__SDCC)
#ifndef SWMI_CHECK_H
#define SWMI_CHECK_H

/**
 * struct swmark_inplace_span - some memory
 * @start: its first byte
 * @bytes: its size
 */
struct swmark_inplace_span {
	void *start;
	size_t bytes;
};

/**
 * struct swmark_inplace_sample - a small heap on which to check a layout
 * @spans: all memory that the layout writes: the objects, and any tables
 * @nr_spans: how many there are
 * @scratch: room for a copy of the spans
 * @scratch_bytes: its size
 * @nr_slots: how many slots the objects have in all, or 0 if that is not known.
 *	A layout with SWMARK_INPLACE_NEXT may stop at fewer.
 * @object: set to the index of the object at which the check failed
 * @slot: set to the number of that object's places that came before the failure
 */
struct swmark_inplace_sample {
	const struct swmark_inplace_span *spans;
	size_t nr_spans;
	void *scratch;
	size_t scratch_bytes;
	size_t nr_slots;
	size_t object;
	size_t slot;
};

#define swmi_check SWMI_NAME(_check)
#define swmi_checker SWMI_NAME(_swmi_checker)
#define swmi_first SWMI_NAME(_swmi_first)
#define swmi_later SWMI_NAME(_swmi_later)
#define swmi_count SWMI_NAME(_swmi_count)
#define swmi_listed SWMI_NAME(_swmi_listed)
#define swmi_digest SWMI_NAME(_swmi_digest)
#define swmi_digest_others SWMI_NAME(_swmi_digest_others)
#define swmi_claim_all SWMI_NAME(_swmi_claim_all)
#define swmi_claim_only SWMI_NAME(_swmi_claim_only)
#define swmi_try_counts SWMI_NAME(_swmi_try_counts)
#define swmi_try_claims SWMI_NAME(_swmi_try_claims)
#define swmi_try_climb SWMI_NAME(_swmi_try_climb)
#define swmi_try_onwards SWMI_NAME(_swmi_try_onwards)
#define swmi_try_others SWMI_NAME(_swmi_try_others)
#define swmi_try_save SWMI_NAME(_swmi_try_save)
#define swmi_try_link SWMI_NAME(_swmi_try_link)
#define swmi_try_links SWMI_NAME(_swmi_try_links)
#define swmi_try_set SWMI_NAME(_swmi_try_set)
#define swmi_try_slots SWMI_NAME(_swmi_try_slots)
#define swmi_try_mark SWMI_NAME(_swmi_try_mark)

/*
 * Every slot is tried. The tries that read a whole object or all spans are made
 * only at this many slots of an object and at its last, or a wide object would
 * take quadratic time.
 */
#define SWMI_THOROUGH 32

/* One round of the FNV-1a hash. */
static inline unsigned long swmi_hash(unsigned long sum, size_t value)
{
	return (sum ^ (unsigned long)value) * 16777619UL;
}

enum swmi_pass { SWMI_KEEP, SWMI_RESET, SWMI_SUM };

/* Copies the spans to the scratch area, or back, or gives their hash. */
static inline unsigned long swmi_spans(const struct swmark_inplace_sample *s,
				       enum swmi_pass pass)
{
	unsigned char *copy = (unsigned char *)s->scratch;
	unsigned long sum = 0;
	size_t n, i;

	for (n = 0; n < s->nr_spans; n++) {
		unsigned char *byte = (unsigned char *)s->spans[n].start;

		for (i = 0; i < s->spans[n].bytes; i++) {
			if (pass == SWMI_KEEP)
				*copy++ = byte[i];
			else if (pass == SWMI_RESET)
				byte[i] = *copy++;
			else
				sum = swmi_hash(sum, byte[i]);
		}
	}
	return sum;
}

#endif /* SWMI_CHECK_H */

#if defined(SWMARK_INPLACE_NAME) && defined(SWMARK_INPLACE_REF)

struct swmi_checker {
	SWMI_HEAP heap;
	SWMI_REF const *objects;
	size_t nr_objects;
	struct swmark_inplace_sample *s;
	size_t bytes; /* of the spans */
	unsigned long sum; /* their hash between one slot's tries and the next */
	bool thorough; /* at this slot */
};

/* These two give SWMI_END if there is no such place. */
static inline SWMI_AT swmi_first(const struct swmi_checker *c, SWMI_REF obj)
{
	return swmi_has_slot(c->heap, obj, SWMI_FIRST) ? SWMI_FIRST : SWMI_END;
}

static inline SWMI_AT swmi_later(const struct swmi_checker *c, SWMI_REF obj,
				 SWMI_AT at)
{
	at = swmi_next(c->heap, obj, at);
	return swmi_exists(c->heap, obj, at) ? at : SWMI_END;
}

/* Counts an object's places, and finds the last. It gives up on an endless one. */
static inline size_t swmi_count(const struct swmi_checker *c, SWMI_REF obj,
				SWMI_AT *last)
{
	SWMI_AT at = swmi_first(c, obj);
	size_t n;

	for (n = 0; n <= c->bytes && at != SWMI_END; n++) {
		*last = at;
		at = swmi_later(c, obj, at);
	}
	return n;
}

static inline bool swmi_listed(const struct swmi_checker *c, SWMI_REF ref)
{
	size_t n;

	for (n = 0; n < c->nr_objects; n++)
		if (c->objects[n] == ref)
			return true;
	return false;
}

/*
 * A hash of all of an object's slots but one. Where NEXT stops may depend on
 * marks and links, so unless @all is set, the slots that it may skip do not count.
 */
static inline unsigned long swmi_digest(const struct swmi_checker *c,
					SWMI_REF obj, SWMI_AT but, bool all)
{
	SWMI_AT at = swmi_first(c, obj);
	unsigned long sum = 1;
	size_t n;

	for (n = 0; n <= c->bytes && at != SWMI_END; n++) {
		SWMI_REF ref = swmi_get(c->heap, obj, at);

		if (at != but &&
		    (all || !n || (ref != obj && swmi_listed(c, ref))))
			sum = swmi_hash(sum, (size_t)ref);
		at = swmi_later(c, obj, at);
	}
	return sum;
}

static inline unsigned long swmi_digest_others(const struct swmi_checker *c,
					       SWMI_REF obj)
{
	unsigned long sum = 0;
	size_t n;

	for (n = 0; n < c->nr_objects; n++)
		if (c->objects[n] != obj)
			sum += swmi_digest(c, c->objects[n], SWMI_END, true);
	return sum;
}

/* Marks the objects from the last to the first, and counts the unmarked ones. */
static inline size_t swmi_claim_all(const struct swmi_checker *c)
{
	size_t claimed = 0, n = c->nr_objects;

	while (n--)
		if (swmi_claim(c->heap, c->objects[n]))
			claimed++;
	return claimed;
}

/* Puts the spans back and marks one object. Returns false if that fails. */
static inline bool swmi_claim_only(const struct swmi_checker *c, SWMI_REF obj)
{
	swmi_spans(c->s, SWMI_RESET);
	return swmi_claim(c->heap, obj);
}

static inline const char *swmi_try_counts(const struct swmi_checker *c)
{
	struct swmark_inplace_sample *s = c->s;
	size_t slots = 0, n;

	for (n = 0; n < c->nr_objects; n++) {
		SWMI_REF obj = c->objects[n];
		SWMI_AT last = SWMI_FIRST;
		size_t count = swmi_count(c, obj, &last);

		slots += count;
		if (slots > c->bytes)
			return "has_slot() or next() finds more slots than the spans have bytes";
		if (count &&
		    swmi_exists(c->heap, obj, swmi_next(c->heap, obj, last))) {
			s->object = n;
			s->slot = count;
			return "a place has all its bits set: is SWMARK_INPLACE_PLACE too narrow?";
		}
	}
	if (s->nr_slots && slots > s->nr_slots)
		return "has_slot() or next() finds more slots than nr_slots";
	if (SWMI_NUMBERED && slots < s->nr_slots)
		return "has_slot() finds fewer slots than nr_slots";
	return NULL;
}

static inline const char *swmi_try_claims(const struct swmi_checker *c)
{
	struct swmark_inplace_sample *s = c->s;

	for (s->object = 0; s->object < c->nr_objects; s->object++) {
		SWMI_REF obj = c->objects[s->object];
		unsigned long digest =
			swmi_digest(c, obj, SWMI_END, SWMI_NUMBERED);

		if (!swmi_claim(c->heap, obj))
			return "claim() refuses an object: is it marked, or listed twice?";
		if (swmi_claim(c->heap, obj))
			return "claim() accepts an object twice: it must set the mark";
		if (swmi_digest(c, obj, SWMI_END, SWMI_NUMBERED) != digest)
			return "get(), has_slot() or next() shows the mark: it must mask it";
	}
	for (s->object = 0; s->object < c->nr_objects; s->object++) {
		if (!swmi_claim_only(c, c->objects[s->object]))
			return "a mark lies outside the spans, so it is still set";
		if (swmi_claim_all(c) != c->nr_objects - 1 || swmi_claim_all(c))
			return "claim() changes the mark of another object, or one lies outside the spans";
	}
	for (s->object = 0; s->object < c->nr_objects; s->object++) {
		SWMI_REF obj = c->objects[s->object];
		SWMI_AT at = swmi_first(c, obj);

		for (s->slot = 0; at != SWMI_END; s->slot++) {
			if (swmi_claim(c->heap, swmi_get(c->heap, obj, at)))
				return "claim() accepts what a slot holds, and it is not among the objects: list it, or mark it before the check";
			at = swmi_later(c, obj, at);
		}
	}
	return NULL;
}

/*
 * Saves and restores @p, which stands for place @at of @obj. That changes it to
 * the link and the place from which a walk goes on, which must do the same.
 */
static inline const char *swmi_try_climb(const struct swmi_checker *c,
					 SWMI_REF obj, SWMI_AT at,
					 struct swmi_place *p)
{
	SWMI_REF start = swmi_save(c->heap, p->obj, p->at);
	SWMI_AT same;
	size_t n;

	p->obj = start;
	if (swmi_claim(c->heap, obj))
		return "save() clears a mark";
	for (n = 0; c->thorough && n <= c->bytes && start != obj; n++)
		start = swmi_rewind(c->heap, start);
	if (c->thorough && (start != obj || swmi_rewind(c->heap, obj) != obj))
		return "save() must return its object, or a link that SWMARK_INPLACE_REWIND takes back to it and no further";

	p->at = swmi_restore(c->heap, p->obj);
	if (p->obj == obj && p->at != at)
		return "restore() returns another index than save() was given: is there room for it?";

	same = !SWMI_NUMBERED || swmi_has_slot(c->heap, p->obj, p->at) ?
		       p->at :
		       SWMI_END;
	while (at != SWMI_END && same != SWMI_END &&
	       swmi_get(c->heap, p->obj, same) == swmi_get(c->heap, obj, at)) {
		if (!c->thorough)
			return NULL;
		at = swmi_later(c, obj, at);
		same = swmi_later(c, p->obj, same);
	}
	if (at != SWMI_END || same != SWMI_END)
		return "a link and its index from restore() do not find the slots of the object";
	return NULL;
}

/* After a climb, a walk writes and saves the later places through the link. */
static inline const char *swmi_try_onwards(const struct swmi_checker *c,
					   SWMI_REF obj, SWMI_AT at,
					   const struct swmi_place *from)
{
	SWMI_AT same = from->at;
	size_t n;

	for (n = 0; n < SWMI_THOROUGH; n++) {
		struct swmi_place p;

		at = swmi_later(c, obj, at);
		if (at == SWMI_END)
			break;
		same = swmi_later(c, from->obj, same);
		p.obj = from->obj;
		p.at = same;
		if (swmi_try_climb(c, obj, at, &p))
			return "save() goes wrong when it is given a link in place of the object";
		if (swmi_listed(c, swmi_get(c->heap, obj, at)))
			swmi_set(c->heap, from->obj, same,
				 swmi_get(c->heap, obj, at));
	}
	if (swmi_spans(c->s, SWMI_SUM) != c->sum)
		return "set() or save() writes elsewhere when it is given a link in place of the object";
	return NULL;
}

/* While a place is saved, a walk claims and reads the other objects. */
static inline const char *swmi_try_others(const struct swmi_checker *c,
					  SWMI_REF obj, SWMI_AT at,
					  SWMI_AT restored)
{
	unsigned long digest = swmi_digest_others(c, obj);
	SWMI_REF link = swmi_save(c->heap, obj, at);

	if (swmi_digest_others(c, obj) != digest)
		return "save() changes the slots of another object";
	if (swmi_claim_all(c) != c->nr_objects - 1)
		return "save() marks another object";
	if (swmi_restore(c->heap, link) != restored)
		return "claim() of another object changes the place that is saved";

	link = swmi_save(c->heap, obj, at);
	if (swmi_claim_all(c))
		return "save() or restore() clears the mark of another object";
	swmi_restore(c->heap, link);
	if (swmi_claim_only(c, link) && link != obj)
		return "claim() accepts a pointer into an object, which would not be put back";
	swmi_claim_only(c, obj);
	return NULL;
}

/* Only @obj is marked. */
static inline const char *swmi_try_save(const struct swmi_checker *c,
					SWMI_REF obj, SWMI_AT at, bool compare)
{
	struct swmi_place p = { obj, at };
	const char *wrong = swmi_try_climb(c, obj, at, &p);

	if (!wrong && compare && swmi_spans(c->s, SWMI_SUM) != c->sum)
		return "restore() does not put back every bit that save() changed";
	if (!wrong && c->thorough && p.obj != obj)
		wrong = swmi_try_onwards(c, obj, at, &p);
	if (!wrong && c->thorough)
		wrong = swmi_try_others(c, obj, at, p.at);
	return wrong;
}

/* Reverses a slot with the link to a place of another object, and turns it back. */
static inline const char *swmi_try_link(const struct swmi_checker *c,
					SWMI_REF obj, SWMI_AT at,
					SWMI_REF other, SWMI_AT other_at,
					bool compare)
{
	unsigned long digest =
		compare ? swmi_digest(c, obj, at, SWMI_NUMBERED) : 0;
	SWMI_REF child = swmi_get(c->heap, obj, at);
	SWMI_AT here = swmi_restore(c->heap, swmi_save(c->heap, obj, at));
	SWMI_REF back = swmi_save(c->heap, other, other_at);
	SWMI_AT there = swmi_restore(c->heap, back);
	SWMI_REF link;

	/* A link to obj itself stands for one to another object of its type. */
	if (other != obj)
		swmi_save(c->heap, other, other_at);
	swmi_set(c->heap, obj, at, back);
	if (swmi_claim(c->heap, obj))
		return "set() clears the mark";
	if (swmi_get(c->heap, obj, at) != back)
		return "get() does not return the link that set() wrote: are they at the same slot, and do all its bits fit?";
	if (compare && swmi_digest(c, obj, at, SWMI_NUMBERED) != digest)
		return "set() changes another slot, or the number of slots";

	/* With several walks, places are restored in any order. */
	link = swmi_save(c->heap, obj, at);
	if (swmi_claim(c->heap, obj))
		return "save() clears a mark";
	if (other != obj && swmi_restore(c->heap, back) == there)
		swmi_save(c->heap, other, other_at);
	else if (other != obj)
		return "save() must keep an index for each object, not one for several";
	if (swmi_restore(c->heap, link) != here ||
	    swmi_get(c->heap, link, here) != back)
		return "save() must keep an index for each object, and leave its reversed slot alone";
	swmi_set(c->heap, link, here, child);
	if (other != obj && swmi_restore(c->heap, back) != there)
		return "save() must keep an index for each object, not one for several";
	return NULL;
}

/* Tries a slot with the links to the first places of an object and to its last. */
static inline const char *swmi_try_links(const struct swmi_checker *c,
					 SWMI_REF obj, SWMI_AT at,
					 SWMI_REF other, bool compare)
{
	SWMI_AT other_at = swmi_first(c, other);
	const char *wrong = NULL;
	size_t n;

	for (n = 0; !wrong && other_at != SWMI_END; n++) {
		SWMI_AT next = c->thorough ? swmi_later(c, other, other_at) :
					     SWMI_END;

		if (n < SWMI_THOROUGH || next == SWMI_END)
			wrong = swmi_try_link(c, obj, at, other, other_at,
					      compare && !n);
		other_at = next;
	}
	return wrong;
}

/* All objects are marked. A walk writes only slots that hold one, as this does. */
static inline const char *swmi_try_set(const struct swmi_checker *c,
				       SWMI_REF obj, SWMI_AT at, bool compare)
{
	SWMI_REF child = swmi_get(c->heap, obj, at);
	bool followed = swmi_listed(c, child);
	const char *wrong = NULL;
	size_t n;

	/* The slot may name an object by another ref, say with another tag. */
	if (!followed && c->thorough) {
		struct swmi_place p = { child, SWMI_FIRST };

		swmi_claim_only(c, obj);
		followed = swmi_claim(c->heap, child);
		swmi_claim_all(c);
		if (followed && swmi_first(c, child) != SWMI_END) {
			if (swmi_try_climb(c, child, SWMI_FIRST, &p))
				return "save() goes wrong on the ref that this slot holds: does it drop a tag?";
			wrong = swmi_try_links(c, obj, at, child, false);
		}
	}
	for (n = 0; followed && !wrong && n < c->nr_objects; n++)
		wrong = swmi_try_links(c, obj, at, c->objects[n],
				       c->thorough && n < SWMI_THOROUGH);
	if (!wrong && compare && swmi_spans(c->s, SWMI_SUM) != c->sum)
		return "set() does not put back every bit that was there: does get() drop a tag?";
	return wrong;
}

/* Tries to save each place of each object, or to set each slot. */
static inline const char *swmi_try_slots(struct swmi_checker *c, bool set)
{
	struct swmark_inplace_sample *s = c->s;

	for (s->object = 0; s->object < c->nr_objects; s->object++) {
		SWMI_REF obj = c->objects[s->object];
		SWMI_AT at = SWMI_FIRST;
		bool skips; /* NEXT passes over marked objects */
		size_t count;

		swmi_claim_only(c, obj);
		count = swmi_count(c, obj, &at);
		if (set)
			swmi_claim_all(c);
		skips = swmi_count(c, obj, &at) != count;
		c->sum = swmi_spans(s, SWMI_SUM);

		at = SWMI_FIRST;
		for (s->slot = 0; s->slot < count; s->slot++) {
			const char *wrong;
			bool compare;

			/* Look for damage before a thorough try resets the spans. */
			c->thorough = skips || s->slot < SWMI_THOROUGH ||
				      s->slot + 1 == count;
			compare = c->thorough || s->slot + 2 == count;
			wrong = set ? swmi_try_set(c, obj, at, compare) :
				      swmi_try_save(c, obj, at, compare);
			if (wrong)
				return wrong;
			if (skips)
				swmi_claim_only(c, obj);
			at = swmi_later(c, obj, at);
			if (skips)
				swmi_claim_all(c);
		}
	}
	s->slot = 0;
	return NULL;
}

/* Only a layout that has passed the rest is trusted with a real mark. */
static inline const char *swmi_try_mark(const struct swmi_checker *c)
{
	struct swmark_inplace_sample *s = c->s;

	swmi_spans(s, SWMI_RESET);
	swmi_mark(c->heap, c->objects, 1, NULL, 0);
	for (s->object = 0; s->object < c->nr_objects; s->object++)
		if (swmi_claim(c->heap, c->objects[s->object]))
			return "the first object does not lead to this one: does the layout leave out a slot?";
	s->object = 0;
	if (swmi_spans(s, SWMI_SUM) != c->sum)
		return "a mark does not put back every bit";
	return NULL;
}

/**
 * swmi_check() - NAME_check(): try a layout on a small heap
 * @heap: passed to the layout's functions
 * @objects: the objects of that heap, unmarked; the first leads to the others
 * @count: how many there are
 * @sample: their memory, and where the check says what it failed at
 *
 * Any other object that they lead to must be marked, and is then left alone.
 * The time grows with the square of the sample's size. Whether the check passes
 * or not, it leaves the spans as they were.
 *
 * Return: NULL, or a sentence that says what is wrong.
 */
static inline const char *swmi_check(SWMI_HEAP heap, SWMI_REF const *objects,
				     size_t count,
				     struct swmark_inplace_sample *sample)
{
	struct swmi_checker c = { heap, objects, count, sample, 0, 0, false };
	const char *wrong;
	size_t n;

	sample->object = 0;
	sample->slot = 0;
	for (n = 0; n < sample->nr_spans; n++)
		c.bytes += sample->spans[n].bytes;
	if (!count || !c.bytes)
		return "the sample needs objects and spans";
	if (sample->scratch_bytes < c.bytes)
		return "the scratch area is smaller than the spans";

	swmi_spans(sample, SWMI_KEEP);
	wrong = swmi_try_counts(&c);
	wrong = wrong ? wrong : swmi_try_claims(&c);
	wrong = wrong ? wrong : swmi_try_slots(&c, false);
	wrong = wrong ? wrong : swmi_try_slots(&c, true);
	wrong = wrong ? wrong : swmi_try_mark(&c);
	swmi_spans(sample, SWMI_RESET);
	return wrong;
}

#endif /* SWMARK_INPLACE_NAME */
#endif /* !SWMI_PROOF && !__SDCC */

#ifdef __GNUC__
#pragma GCC diagnostic pop
#endif

#ifdef SWMARK_INPLACE_NAME
#undef SWMI_SMALL
#undef SWMI_HOT
#undef SWMI_WALKS
#undef SWMI_LAZY
#undef SWMI_NUMBERED
#undef SWMARK_INPLACE_NAME
#undef SWMARK_INPLACE_REF
#undef SWMARK_INPLACE_FALLBACK
#undef SWMARK_INPLACE_HEAP
#undef SWMARK_INPLACE_PLACE
#undef SWMARK_INPLACE_LAYOUT
#undef SWMARK_INPLACE_NEXT
#undef SWMARK_INPLACE_REWIND
#undef SWMARK_INPLACE_PREFETCH
#endif
