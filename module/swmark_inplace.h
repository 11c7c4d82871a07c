/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Marks a collector's own objects in place, in constant space: with a fixed
 * stack while that lasts, and by reversing slots beyond it (Schorr and Waite;
 * Ward, section 9). This header stands alone. Its manual is docs/inplace.md.
 *
 * Invariant. A place is an object and one of its slots, or its end. The slots
 * before a place lead to no unmarked object. A marked object either leads to no
 * unmarked object at all, or has a place in exactly one of these:
 *
 * - the stack, which for a last slot may just hold its ref, with no place;
 * - the tip of a walk;
 * - the path behind that tip, which has walk.depth objects. walk.link names the
 *   nearest. Each has its place saved. The slot there belongs to the next
 *   object towards the tip, but holds the link to the one before, if any.
 *
 *	a --> b <-- c <-- link    tip
 *	'--- the path ---'
 *
 * All other slots are intact, and no other place is saved. There is one walk,
 * or several if the layout can prefetch. They never meet, since each enters
 * only what it has claimed or taken off the stack. After a mark is abandoned,
 * objects may lack a place; the rest holds.
 *
 * A layout is six functions, here with the prefix gc. A ref is what a slot
 * holds, and the slots of an object are numbered from 0.
 *
 *   bool gc_claim(heap, ref)         if ref is an unmarked object, mark it
 *   bool gc_has_slot(heap, obj, i)   is there a slot i? Those before it exist
 *   ref gc_get(heap, obj, i)         read slot i
 *   void gc_set(heap, obj, i, ref)   write slot i, which held an object
 *   ref gc_save(heap, obj, i)        remember i, and return a link: often obj
 *   size_t gc_restore(heap, link)    undo that, and return i
 *
 * Define these and include the header, once for each instance. It undefines
 * them. Only the first two are needed.
 *
 *   SWMARK_INPLACE_NAME       the prefix gc, which gives gc_mark() and the rest
 *   SWMARK_INPLACE_REF        the type of a ref: an integer or a pointer
 *   SWMARK_INPLACE_HEAP       the type of heap; void * by default
 *   SWMARK_INPLACE_LAYOUT     the prefix of the six functions, if it is another
 *   SWMARK_INPLACE_REWIND     ref f(heap, link), if links point into objects:
 *                             one nearer to the start, or link if that is it
 *   SWMARK_INPLACE_PREFETCH   void f(heap, ref), to overlap cache misses
 */
#ifndef SWMARK_INPLACE_H
#define SWMARK_INPLACE_H

#ifdef __KERNEL__
#include <linux/types.h>
#else
#include <stdbool.h>
#include <stddef.h>
#endif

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
 * @nr_slots: how many slots the objects have in all, or 0 if that is not known
 * @object: set to the index of the object at which the check failed
 * @slot: set to the slot at which it failed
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

/* Names with SWMI or swmi in them are no part of the interface. */

#define SWMI_PASTE(prefix, suffix) prefix##suffix
#define SWMI_JOIN(prefix, suffix) SWMI_PASTE(prefix, suffix)
#define SWMI_LAYOUT(suffix) SWMI_JOIN(SWMARK_INPLACE_LAYOUT, suffix)
#define SWMI_NAME(suffix) SWMI_JOIN(SWMARK_INPLACE_NAME, suffix)

/* What the caller gives. */
#define SWMI_HEAP SWMARK_INPLACE_HEAP
#define SWMI_REF SWMARK_INPLACE_REF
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
#define swmi_check SWMI_NAME(_check)

/* What each instance has for itself. */
#define swmi_walk SWMI_NAME(_swmi_walk)
#define swmi_needs_visit SWMI_NAME(_swmi_needs_visit)
#define swmi_rewind SWMI_NAME(_swmi_rewind)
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
#define swmi_checker SWMI_NAME(_swmi_checker)
#define swmi_count SWMI_NAME(_swmi_count)
#define swmi_digest SWMI_NAME(_swmi_digest)
#define swmi_claim_all SWMI_NAME(_swmi_claim_all)
#define swmi_try_counts SWMI_NAME(_swmi_try_counts)
#define swmi_try_claims SWMI_NAME(_swmi_try_claims)
#define swmi_try_save SWMI_NAME(_swmi_try_save)
#define swmi_try_link SWMI_NAME(_swmi_try_link)
#define swmi_try_set SWMI_NAME(_swmi_try_set)
#define swmi_try_slots SWMI_NAME(_swmi_try_slots)
#define swmi_try_mark SWMI_NAME(_swmi_try_mark)

#define SWMI_END (~(size_t)0)
#define SWMI_FEW 7 /* slots; the rest of a 64-byte line */

#ifdef __GNUC__
#define SWMI_ATTRIBUTE(...) __attribute__((__VA_ARGS__))
#else
#define SWMI_ATTRIBUTE(...)
#endif
#define SWMI_MUST_CHECK SWMI_ATTRIBUTE(__warn_unused_result__)
#ifdef __OPTIMIZE_SIZE__
#define SWMI_SMALL 1
#define SWMI_HOT
#else
#define SWMI_SMALL 0
#define SWMI_HOT SWMI_ATTRIBUTE(__always_inline__)
#endif

/* The check tries this many slots of an object, and its last. */
#define SWMI_TRIED 32

static inline size_t swmi_next_tried(size_t i, size_t count)
{
	return i + 1 < SWMI_TRIED || i + 1 >= count ? i + 1 : count - 1;
}

enum swmi_pass { SWMI_KEEP, SWMI_RESET, SWMI_SUM };

/* Copies the spans to the scratch area, or back, or gives their FNV-1a hash. */
static inline size_t swmi_spans(const struct swmark_inplace_sample *s,
				enum swmi_pass pass)
{
	unsigned char *copy = (unsigned char *)s->scratch;
	size_t sum = 0, n, i;

	for (n = 0; n < s->nr_spans; n++) {
		unsigned char *byte = (unsigned char *)s->spans[n].start;

		for (i = 0; i < s->spans[n].bytes; i++) {
			if (pass == SWMI_KEEP)
				*copy++ = byte[i];
			else if (pass == SWMI_RESET)
				byte[i] = *copy++;
			else
				sum = (sum ^ byte[i]) * 16777619;
		}
	}
	return sum;
}

#endif /* SWMARK_INPLACE_H */

#if defined(SWMARK_INPLACE_NAME) != defined(SWMARK_INPLACE_REF)
#error "an instance needs both SWMARK_INPLACE_NAME and SWMARK_INPLACE_REF"
#elif defined(SWMARK_INPLACE_NAME)

#ifndef SWMARK_INPLACE_HEAP
#define SWMARK_INPLACE_HEAP void *
#endif
#ifndef SWMARK_INPLACE_LAYOUT
#define SWMARK_INPLACE_LAYOUT SWMARK_INPLACE_NAME
#endif
#ifdef SWMARK_INPLACE_PREFETCH
#define SWMI_WALKS 16
#define SWMI_LAZY 0
#else
#define SWMI_WALKS 1
#define SWMI_LAZY (!SWMI_SMALL) /* see swmi_defer() */
#endif

/* An entry of the stack, which the caller allocates and does not look into. */
struct swmi_place {
	SWMI_REF obj;
	size_t at; /* SWMI_END if obj is only a ref, which is yet to be claimed */
};

struct swmi_walk {
	SWMI_REF obj; /* the tip; after a climb, perhaps a link into it */
	size_t at; /* its slot to look at next, or SWMI_END */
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

/* Marks an object if it is new. One without slots needs no visit after that. */
static inline SWMI_HOT bool swmi_needs_visit(SWMI_HEAP heap, SWMI_REF ref)
{
	return swmi_claim(heap, ref) && swmi_has_slot(heap, ref, 0);
}

static inline SWMI_HOT SWMI_REF swmi_rewind(SWMI_HEAP heap, SWMI_REF link)
{
#ifdef SWMARK_INPLACE_REWIND
	return SWMARK_INPLACE_REWIND(heap, link);
#else
	(void)heap;
	return link;
#endif
}

static inline SWMI_HOT void
swmi_move(struct swmi_marker *m, struct swmi_walk *w, SWMI_REF obj, size_t at)
{
	w->obj = obj;
	w->at = at;
	w->ref = swmi_get(m->heap, obj, at);
}

static inline SWMI_HOT void swmi_push(struct swmi_marker *m, SWMI_REF obj,
				      size_t at)
/*@ ghost (SWMI_REF whose) */
{
	/*@ ghost sit(whose, true); */
	m->top->obj = obj;
	m->top->at = at;
	m->top++;
}

static inline SWMI_HOT void swmi_pop(struct swmi_marker *m, struct swmi_walk *w)
{
	m->top--;
	/*@ ghost POPPED; */
	if (!SWMI_LAZY || m->top->at != SWMI_END)
		swmi_move(m, w, m->top->obj, m->top->at);
	else if (swmi_needs_visit(m->heap, m->top->obj))
		swmi_move(m, w, m->top->obj, 0);
}

/*
 * Puts the rest of an object on the stack, which has room for one place. If the
 * slots are few, the new objects in them go there instead. Often there are
 * none, so a list takes no stack; otherwise their cache misses overlap.
 *
 * But while there is room to spare, a last slot waits for its turn, as it would
 * in a recursion. A tree that was built in that order is then read in order.
 */
static inline SWMI_HOT void swmi_defer(struct swmi_marker *m, SWMI_REF obj,
				       size_t at)
{
	size_t rest;

	if (SWMI_LAZY && m->top < m->half &&
	    !swmi_has_slot(m->heap, obj, at + 1)) {
		swmi_push(m, swmi_get(m->heap, obj, at),
			  SWMI_END) /*@ ghost (obj) */;
		return;
	}
	/*@ COUNT_LOOP */
	for (rest = 1; swmi_has_slot(m->heap, obj, at + rest); rest++) {
		if (rest == SWMI_FEW || m->top + rest == m->end) {
			swmi_push(m, obj, at) /*@ ghost (obj) */;
			return;
		}
	}
	/*@ DEFER_LOOP */
	do {
		SWMI_REF ref = swmi_get(m->heap, obj, at + --rest);

		/*@ ghost pass_slot(m, obj, at + rest, ref, false); */
		if (swmi_needs_visit(m->heap, ref))
			swmi_push(m, ref, 0) /*@ ghost (ref) */;
	} while (rest);
}

/*
 * Enters the object that the tip's slot leads to. Off a path, the tip is
 * forgotten if that slot is its last, and deferred if the stack has room.
 * Otherwise it joins the path:
 *
 *	.. <-- link    tip --> child	  =>	  .. <-- link    tip
 */
static inline SWMI_HOT void swmi_descend(struct swmi_marker *m,
					 struct swmi_walk *w)
{
	SWMI_REF obj = w->obj;
	size_t at = w->at;

	swmi_move(m, w, w->ref, 0);
	if (w->depth)
		swmi_set(m->heap, obj, at, w->link);
	else if (!swmi_has_slot(m->heap, obj, at + 1))
		return;

	if (w->depth || m->top == m->end) {
		/*@ ghost sit(obj, false); */
		w->link = swmi_save(m->heap, obj, at);
		w->depth++;
	} else {
		swmi_defer(m, obj, at + 1);
	}
}

/*
 * Leaves the tip for a place from the stack, if there is no path. Otherwise it
 * climbs the path, as soon as the tip is known by its start again:
 *
 *	.. <-- link    tip	  =>	  link    tip --> child
 */
static inline SWMI_HOT void swmi_leave(struct swmi_marker *m,
				       struct swmi_walk *w)
{
	SWMI_REF child = w->obj;
	SWMI_REF obj = w->link;
	size_t at;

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
	/* A second look at a last slot costs less than a branch does here. */
	if (!m->abandoned)
		swmi_move(m, w, obj,
			  at + !!swmi_has_slot(m->heap, obj, at + 1));
}

/* Deals with one slot. Returns true if it has only moved on to the next. */
static inline SWMI_HOT bool swmi_look(struct swmi_marker *m,
				      struct swmi_walk *w)
{
	if (w->at != SWMI_END) {
		/*@ ghost pass_slot(m, w->obj, w->at, w->ref, true); */
		if (swmi_needs_visit(m->heap, w->ref)) {
			swmi_descend(m, w);
			return false;
		}
		if (swmi_has_slot(m->heap, w->obj, w->at + 1)) {
			swmi_move(m, w, w->obj, w->at + 1);
			return true;
		}
	}
	swmi_leave(m, w);
	return false;
}

static inline SWMI_HOT void swmi_step(struct swmi_marker *m,
				      struct swmi_walk *w)
{
	if (swmi_look(m, w) && !SWMI_SMALL)
		swmi_look(m, w);
}

/*
 * Slices. swmi_steps() pays @cost out of @steps for each step, and returns what
 * is left. At no cost it runs to the end, and the counting compiles to nothing.
 */

static inline SWMI_HOT bool swmi_idle(const struct swmi_marker *m,
				      const struct swmi_walk *w)
{
	return w->at == SWMI_END && !w->depth && m->top == m->stack;
}

/* No slot is reversed when a root is read, so roots may lie in the heap. */
static inline SWMI_HOT void swmi_take_root(struct swmi_marker *m,
					   struct swmi_walk *w)
{
	SWMI_REF root = *m->roots++;

	/*@ ghost see_root(root); */
	m->nr_roots--;
	if (swmi_needs_visit(m->heap, root))
		swmi_move(m, w, root, 0);
}

/* An assignment of the whole struct may become a call of memcpy(). */
static inline SWMI_HOT void swmi_copy(struct swmi_walk *to,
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
static inline SWMI_HOT size_t swmi_steps(struct swmi_marker *__restrict m,
					 size_t steps, size_t cost)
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
			SWMARK_INPLACE_PREFETCH(m->heap, w->link);
		if (w->at != SWMI_END) {
			SWMARK_INPLACE_PREFETCH(m->heap, w->ref);
			if (swmi_has_slot(m->heap, w->obj, w->at + 1))
				SWMARK_INPLACE_PREFETCH(
					m->heap,
					swmi_get(m->heap, w->obj, w->at + 1));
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
static inline SWMI_HOT size_t swmi_steps(struct swmi_marker *__restrict m,
					 size_t steps, size_t cost)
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
 * @steps: the most to take; each deals with nine slots at most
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

/*
 * Checking a layout. Each swmi_try function returns what is wrong, or NULL.
 * Until the last, they use the six functions as a walk does but follow no link.
 */

struct swmi_checker {
	SWMI_HEAP heap;
	SWMI_REF const *objects;
	size_t nr_objects;
	struct swmark_inplace_sample *s;
	size_t bytes; /* of the spans */
};

static inline size_t swmi_count(const struct swmi_checker *c, SWMI_REF obj)
{
	size_t n = 0;

	while (n <= c->bytes && swmi_has_slot(c->heap, obj, n))
		n++;
	return n;
}

/* A hash of an object's size and of the slots that are tried, but for one. */
static inline size_t swmi_digest(const struct swmi_checker *c, SWMI_REF obj,
				 size_t but)
{
	size_t count = swmi_count(c, obj), sum = count, i;

	for (i = 0; i < count; i = swmi_next_tried(i, count))
		if (i != but)
			sum = sum * 16777619 +
			      (size_t)swmi_get(c->heap, obj, i);
	return sum;
}

/* Returns the index of the first object that was unmarked, or SWMI_END. */
static inline size_t swmi_claim_all(const struct swmi_checker *c)
{
	size_t first = SWMI_END, n = c->nr_objects;

	while (n--)
		if (swmi_claim(c->heap, c->objects[n]))
			first = n;
	return first;
}

static inline const char *swmi_try_counts(const struct swmi_checker *c)
{
	struct swmark_inplace_sample *s = c->s;
	size_t slots = 0, n;

	for (n = 0; n < c->nr_objects; n++)
		slots += swmi_count(c, c->objects[n]);
	if (slots > c->bytes)
		return "has_slot() finds more slots than the spans have bytes";
	if (s->nr_slots && slots > s->nr_slots)
		return "has_slot() finds more slots than nr_slots";
	if (slots < s->nr_slots)
		return "has_slot() finds fewer slots than nr_slots";
	return NULL;
}

/* From here on, all objects are marked between one try and the next. */
static inline const char *swmi_try_claims(const struct swmi_checker *c)
{
	struct swmark_inplace_sample *s = c->s;

	for (s->object = 0; s->object < c->nr_objects; s->object++) {
		SWMI_REF obj = c->objects[s->object];
		size_t digest = swmi_digest(c, obj, SWMI_END);

		if (!swmi_claim(c->heap, obj))
			return "claim() refuses an object: is it marked, or listed twice?";
		if (swmi_claim(c->heap, obj))
			return "claim() accepts an object twice: it must set the mark";
		if (swmi_digest(c, obj, SWMI_END) != digest)
			return "get() or has_slot() shows the mark: it must mask it";
	}
	swmi_spans(s, SWMI_RESET);
	for (s->object = 0; s->object < c->nr_objects; s->object++)
		if (!swmi_claim(c->heap, c->objects[s->object]))
			return "a mark lies outside the spans, so it is still set";

	for (s->object = 0; s->object < c->nr_objects; s->object++) {
		SWMI_REF obj = c->objects[s->object];
		size_t i;

		for (i = 0; swmi_has_slot(c->heap, obj, i); i++) {
			if (swmi_claim(c->heap, swmi_get(c->heap, obj, i))) {
				s->slot = i;
				return "claim() accepts what a slot holds, and it is not among the objects";
			}
		}
	}
	return NULL;
}

/* Saves and restores a place, and sees that its link finds the same slots. */
static inline const char *swmi_try_save(const struct swmi_checker *c,
					SWMI_REF obj, size_t i)
{
	size_t sum = swmi_spans(c->s, SWMI_SUM), at, n;
	SWMI_REF link = swmi_save(c->heap, obj, i);
	SWMI_REF start = link;

	if (swmi_claim_all(c) != SWMI_END)
		return "save() clears a mark";
	for (n = 0; n <= c->bytes && start != obj; n++)
		start = swmi_rewind(c->heap, start);
	if (start != obj || swmi_rewind(c->heap, obj) != obj)
		return "save() must return its object, or a link that SWMARK_INPLACE_REWIND takes back to it and no further";

	at = swmi_restore(c->heap, link);
	if (link == obj && at != i)
		return "restore() returns another index than save() was given: is there room for it?";
	if (swmi_spans(c->s, SWMI_SUM) != sum)
		return "restore() does not put back every bit that save() changed";
	for (n = 0; swmi_has_slot(c->heap, obj, i + n); n++)
		if (!swmi_has_slot(c->heap, link, at + n) ||
		    swmi_get(c->heap, link, at + n) !=
			    swmi_get(c->heap, obj, i + n))
			break;
	if (swmi_has_slot(c->heap, obj, i + n) ||
	    swmi_has_slot(c->heap, link, at + n))
		return "a link and its index from restore() do not find the slots of the object";

	swmi_spans(c->s, SWMI_RESET);
	if (link != obj && swmi_claim(c->heap, link))
		return "claim() accepts a pointer into an object, which would not be put back";
	swmi_claim_all(c);
	return NULL;
}

/* Reverses a slot with the link to another object, which is saved meanwhile. */
static inline const char *swmi_try_link(const struct swmi_checker *c,
					SWMI_REF obj, size_t i, SWMI_REF other)
{
	size_t last = swmi_count(c, other) - 1, digest = swmi_digest(c, obj, i);
	SWMI_REF child = swmi_get(c->heap, obj, i);
	SWMI_REF back = swmi_save(c->heap, other, last);
	size_t back_at = swmi_restore(c->heap, back), at;
	SWMI_REF link;

	swmi_set(c->heap, obj, i, back);
	if (swmi_claim(c->heap, obj))
		return "set() clears the mark";
	if (swmi_get(c->heap, obj, i) != back)
		return "get() does not return the link that set() wrote: are they at the same slot, and do all its bits fit?";
	if (swmi_digest(c, obj, i) != digest)
		return "set() changes another slot, or the number of slots";

	link = swmi_save(c->heap, obj, i);
	if (other != obj)
		swmi_save(c->heap, other, last);
	at = swmi_restore(c->heap, link);
	if ((link == obj && at != i) ||
	    (other != obj && swmi_restore(c->heap, back) != back_at))
		return "save() must keep an index for each object, not one for several";
	swmi_set(c->heap, link, at, child);
	return NULL;
}

/* A walk writes only slots that hold an object, and so does this. */
static inline const char *swmi_try_set(const struct swmi_checker *c,
				       SWMI_REF obj, size_t i)
{
	const char *wrong = NULL;
	size_t sum, n;
	bool followed;

	swmi_spans(c->s, SWMI_RESET);
	followed = swmi_claim(c->heap, swmi_get(c->heap, obj, i));
	swmi_claim_all(c);
	if (!followed)
		return NULL;

	sum = swmi_spans(c->s, SWMI_SUM);
	for (n = 0; !wrong && n < c->nr_objects && n < SWMI_TRIED; n++)
		if (swmi_has_slot(c->heap, c->objects[n], 0))
			wrong = swmi_try_link(c, obj, i, c->objects[n]);
	if (!wrong && swmi_spans(c->s, SWMI_SUM) != sum)
		return "set() does not put back every bit that was there: does get() drop a tag?";
	return wrong;
}

static inline const char *swmi_try_slots(const struct swmi_checker *c, bool set)
{
	struct swmark_inplace_sample *s = c->s;

	for (s->object = 0; s->object < c->nr_objects; s->object++) {
		SWMI_REF obj = c->objects[s->object];
		size_t count = swmi_count(c, obj), i;

		for (i = 0; i < count; i = swmi_next_tried(i, count)) {
			const char *wrong = set ? swmi_try_set(c, obj, i) :
						  swmi_try_save(c, obj, i);

			if (wrong) {
				s->slot = i;
				return wrong;
			}
		}
	}
	return NULL;
}

/* Only a layout that has passed the rest is trusted with a real mark. */
static inline const char *swmi_try_mark(const struct swmi_checker *c)
{
	struct swmark_inplace_sample *s = c->s;
	size_t sum = swmi_spans(s, SWMI_SUM);

	swmi_spans(s, SWMI_RESET);
	swmi_mark(c->heap, c->objects, 1, NULL, 0);
	s->object = swmi_claim_all(c);
	if (s->object != SWMI_END)
		return "the first object does not lead to this one: does the layout leave out a slot?";
	s->object = 0;
	if (swmi_spans(s, SWMI_SUM) != sum)
		return "a mark does not put back every bit";
	return NULL;
}

/**
 * swmi_check() - NAME_check(): try a layout on a small heap
 * @heap: passed to the layout's functions
 * @objects: all objects of that heap, unmarked; the first leads to the others
 * @count: how many there are
 * @sample: their memory, and where the check says what it failed at
 *
 * Takes time in proportion to the objects times the bytes of the spans. Whether
 * it passes or not, it leaves the spans as they were.
 *
 * Return: NULL, or a sentence that says what is wrong.
 */
static inline const char *swmi_check(SWMI_HEAP heap, SWMI_REF const *objects,
				     size_t count,
				     struct swmark_inplace_sample *sample)
{
	struct swmi_checker c = { heap, objects, count, sample, 0 };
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

#undef SWMI_WALKS
#undef SWMI_LAZY
#undef SWMARK_INPLACE_NAME
#undef SWMARK_INPLACE_REF
#undef SWMARK_INPLACE_HEAP
#undef SWMARK_INPLACE_LAYOUT
#undef SWMARK_INPLACE_REWIND
#undef SWMARK_INPLACE_PREFETCH

#endif /* SWMARK_INPLACE_NAME */
