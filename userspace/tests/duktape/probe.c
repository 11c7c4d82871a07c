// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Linked into Duktape's shell, this runs both markers before each collection.
 * They must set the same marks, and the fallback must change no other bit. The
 * variable DUK_LIMIT sets the recursion limit at which the fallback takes over.
 */
#include "markers.h"

#include "../support/util.h"
#include "../support/work.h"
#include "layout.h"
#include "memory.h"

#define MAX_SAMPLE 1000

unsigned int recursion_limit = DUK_USE_MARK_AND_SWEEP_RECLIMIT;
static unsigned int comparisons;

struct flags {
	uint32_t before, own;
};

/* Those of each thing on the heap, in the order of visit_all(). */
static struct flags *flags;
static size_t room, seen;

static void put_back(duk_heaphdr *o)
{
	o->h_flags = flags[seen++].before;
#ifdef DUK_USE_ASSERTIONS
	o->h_assert_refcount = 0;
#endif
}

static void note_before(duk_heaphdr *o)
{
	if (seen == room) {
		room = 2 * room + 1;
		flags = resize(flags, room, sizeof(*flags));
	}
	flags[seen].before = o->h_flags;
	put_back(o);
}

static void note_own(duk_heaphdr *o)
{
	flags[seen].own = flags[seen].before | (o->h_flags & MARKS);
	put_back(o);
}

static void compare(duk_heaphdr *o)
{
	if (o->h_flags != flags[seen].own)
		die("collection %u: flags are %#x, not %#x", comparisons,
		    o->h_flags, flags[seen].own);
	put_back(o);
}

static void pass(duk_heap *heap, visitor visit)
{
	seen = 0;
	visit_all(heap, visit);
}

__typeof__(duk_heap_mark_and_sweep) __wrap_duk_heap_mark_and_sweep,
	__real_duk_heap_mark_and_sweep;

void __wrap_duk_heap_mark_and_sweep(duk_heap *heap, duk_small_uint_t how)
{
	uint64_t hash;

	if (heap->ms_prevent_count)
		return;
	comparisons++;
	pass(heap, note_before);
	hash = hash_of_memory();
	mark_own(heap, true);
	pass(heap, note_own);
	mark_inplace(heap, true);
	pass(heap, compare);
	if (hash_of_memory() != hash)
		die("collection %u: the mark changed the heap", comparisons);
	__real_duk_heap_mark_and_sweep(heap, how);
}

/*
 * Functions for scripts
 */

/* comparisons() returns the number of collections so far. */
static duk_ret_t count_comparisons(duk_context *ctx)
{
	duk_push_uint(ctx, comparisons);
	return 1;
}

/* markWork() marks with the fallback, and returns the basic blocks that it ran. */
static duk_ret_t mark_work(duk_context *ctx)
{
	uint64_t start = blocks_run;

	mark_inplace(ctx->heap, false);
	visit_all(ctx->heap, unmark);
	duk_push_number(ctx, blocks_run - start);
	return 1;
}

static duk_heaphdr *objects[MAX_SAMPLE];
static size_t nr_objects;

static void add_if_unmarked(duk_heaphdr *o)
{
	if (DUK_HEAPHDR_HAS_REACHABLE(o) || o == objects[0])
		return;
	if (!DUK_HEAPHDR_IS_OBJECT(o))
		DUK_HEAPHDR_SET_REACHABLE(o);
	else if (nr_objects < MAX_SAMPLE)
		objects[nr_objects++] = o;
	else
		die("the sample has too many objects");
}

/*
 * checkLayout(make) runs js_check() on the objects that only make()'s result
 * leads to, with all else marked. It returns how many they are.
 */
static duk_ret_t check_layout(duk_context *ctx)
{
	static struct swmark_inplace_span spans[MAX_SAMPLE];
	struct swmark_inplace_sample sample = { .spans = spans };
	uint64_t start = blocks.serial;
	const char *wrong;

	duk_dup(ctx, 0); /* or a traceback could bring make() into the sample */
	duk_call(ctx, 0);
	duk_gc(ctx, 0);
	objects[0] = duk_require_heapptr(ctx, -1);
	nr_objects = 1;
	ctx->valstack_top--;
	mark_own(ctx->heap, false);
	ctx->valstack_top++;
	visit_all(ctx->heap, add_if_unmarked);

	for (struct block *b = blocks.older; b != &blocks && b->serial > start;
	     b = b->older) {
		if (sample.nr_spans == MAX_SAMPLE)
			die("the sample has too many blocks");
		spans[sample.nr_spans++] =
			(struct swmark_inplace_span){ b->data, b->size };
		sample.scratch_bytes += b->size;
	}
	sample.scratch = resize(NULL, sample.scratch_bytes, 1);
	wrong = js_check(ctx->heap, objects, nr_objects, &sample);
	if (wrong)
		die("object %zu, slot %zu: %s", sample.object, sample.slot,
		    wrong);
	free(sample.scratch);
	visit_all(ctx->heap, unmark);
	duk_push_uint(ctx, nr_objects);
	return 1;
}

void __wrap_duk_print_alert_init(duk_context *ctx, duk_uint_t how)
{
	__real_duk_print_alert_init(ctx, how);
	define(ctx, "comparisons", count_comparisons);
	define(ctx, "markWork", mark_work);
	define(ctx, "checkLayout", check_layout);
}

static void __attribute__((constructor)) read_limit(void)
{
	const char *limit = getenv("DUK_LIMIT");

	if (limit)
		recursion_limit = atoi(limit);
}
