// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The Boehm-Demers-Weiser collector. Each node is an object that holds its
 * edges as pointers, allocated in the order of the nodes' numbers. Only the
 * mark phase is timed, on one thread. docs/performance.md explains the choice
 * between the three settings.
 */
#include <string.h>

#define GC_THREADS
#include <gc/gc.h>
#include <gc/gc_mark.h>

#include "../contender.h"
#include "../../tests/support/util.h"

/* The collector's mark stack starts with this many entries of two words. */
#define FIRST_STACK 4096
#define ENTRY_BYTES (2 * sizeof(GC_word))

/* The collector's callbacks take no argument of ours. */
static struct {
	struct trial *trial; /* while a collection is measured */
	void ***objects; /* by node; the collector does not see this */
	void *root; /* an object that holds the graph's roots */
	void *bait; /* see grow_mark_stack() */
	uint64_t start_ns;
	uint64_t mark_ns;
} heap;

/* An object that an earlier collection found dead may have lost its block. */
static void read_marks(struct trial *t)
{
	memset(t->marks, 0, graph_words(t->g) * sizeof(*t->marks));
	for (uint32_t node = 0; node < t->g->nodes; node++)
		if (GC_base(heap.objects[node]) &&
		    GC_is_marked(heap.objects[node]))
			t->marks[node / 64] |= node_bit(node);
}

/* The collector takes any word in its own frames for a root. */
static __attribute__((noinline)) void scrub_stack(void)
{
	char junk[16384];

	explicit_bzero(junk, sizeof(junk));
}

static void on_event(GC_EventType event)
{
	if (event == GC_EVENT_MARK_START) {
		scrub_stack();
		heap.start_ns = now_ns();
	}
	if (event == GC_EVENT_MARK_END && heap.trial) {
		heap.mark_ns = now_ns() - heap.start_ns;
		read_marks(heap.trial);
	}
}

/* In place of the C stack, where a stale pointer would spoil the answer. */
static void push_root(void)
{
	GC_push_all_eager(&heap.root, &heap.root + 1);
}

static void start_collector(bool interior_pointers)
{
	GC_set_all_interior_pointers(interior_pointers);
	GC_set_markers_count(1);
	GC_set_no_dls(1);
	GC_INIT();
	GC_clear_roots();
	GC_set_push_other_roots(push_root);
	GC_set_on_collection_event(on_event);
}

/* A mark procedure that pushes the bait on a full stack: a decoy of ours. */
static struct GC_ms_entry *overflow(GC_word *object, struct GC_ms_entry *top,
				    struct GC_ms_entry *limit, GC_word env)
{
	static GC_word decoy[FIRST_STACK + 1][2];
	struct GC_ms_entry *full = (void *)decoy[FIRST_STACK];

	if (heap.bait)
		GC_mark_and_push(heap.bait, full, full, &heap.bait);
	return top;
}

/*
 * The collector doubles its mark stack after an overflow, and has no setting
 * for its size. Overflows in a heap of two objects take no time, and leave it
 * with what a long-running program would have: room enough.
 */
static uint64_t grow_mark_stack(uint32_t entries)
{
	GC_word descriptor = GC_MAKE_PROC(GC_new_proc(overflow), 0);
	uint64_t size;

	heap.root = GC_generic_malloc(
		ENTRY_BYTES, GC_new_kind(GC_new_free_list(), descriptor, 0, 1));
	heap.bait = GC_malloc(ENTRY_BYTES);
	for (size = FIRST_STACK; size < entries; size *= 2)
		GC_gcollect();
	heap.bait = NULL;
	return size * ENTRY_BYTES;
}

static void build_heap(const struct graph *g)
{
	void ***objects = resize(NULL, g->nodes, sizeof(*objects));
	void **roots;

	GC_disable();
	roots = GC_malloc(g->nr_roots * sizeof(*roots));
	if (!roots)
		die("bdwgc is out of memory on %s", g->name);
	for (uint32_t node = 0; node < g->nodes; node++) {
		size_t degree = g->offsets[node + 1] - g->offsets[node];

		/* The collector does not scan an "atomic" object. */
		objects[node] = degree ? GC_malloc(degree * sizeof(void *)) :
					 GC_malloc_atomic(1);
		if (!objects[node])
			die("bdwgc is out of memory on %s", g->name);
	}
	for (uint32_t node = 0; node < g->nodes; node++) {
		uint32_t first = g->offsets[node], end = g->offsets[node + 1];

		for (uint32_t slot = first; slot < end; slot++)
			objects[node][slot - first] = objects[g->slots[slot]];
	}
	for (uint32_t i = 0; i < g->nr_roots; i++)
		roots[i] = objects[g->roots[i]];
	heap.objects = objects;
	heap.root = roots;
	GC_enable();
}

static bool prepare_best(struct trial *t)
{
	start_collector(false);
	t->work_bytes = grow_mark_stack(t->g->nodes);
	build_heap(t->g);
	GC_gcollect(); /* touches the stack */
	return true;
}

static bool prepare_first(struct trial *t)
{
	start_collector(false);
	build_heap(t->g);
	return true;
}

static bool prepare_default(struct trial *t)
{
	start_collector(true);
	build_heap(t->g);
	return true;
}

static uint64_t mark(struct trial *t)
{
	heap.trial = t;
	GC_gcollect();
	return heap.mark_ns;
}

const struct contender peer_bdwgc = {
	.name = "bdwgc",
	.prepare = prepare_best,
	.mark = mark,
};

const struct contender peer_bdwgc_first = {
	.name = "bdwgc-first",
	.prepare = prepare_first,
	.mark = mark,
	.once = true,
};

const struct contender peer_bdwgc_default = {
	.name = "bdwgc-default",
	.prepare = prepare_default,
	.mark = mark,
	.once = true,
	/* It takes any stale word that points into an object for a root. */
	.may_keep = 64,
};
