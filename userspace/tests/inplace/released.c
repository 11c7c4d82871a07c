// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A program written for swmark_inplace.h of release 1.1, which uses all of its
 * interface. It must keep compiling and working as it is, so do not edit it.
 */
#include <assert.h>
#include <string.h>

/* Without an instance, the header gives the types of the check. */
#include <swmark_inplace.h>

#define COUNT 40
#define SLOTS 4

/* A ref is the index of an object's first word, and a link that of any word. */
struct words {
	unsigned int word[(COUNT + 1) * SLOTS];
	bool marked[COUNT + 1];
};

static struct words all, before, scratch;
static const struct swmark_inplace_span span = { &all, sizeof(all) };

/* Release 1.1 left every name free that its manual does not list. */
int gc_at, gc_fallback, gc_first, gc_heap, gc_mark_from, gc_next, gc_ref;

static bool gc_claim(struct words *h, unsigned int ref)
{
	if (!ref || ref % SLOTS || h->marked[ref / SLOTS])
		return false;
	h->marked[ref / SLOTS] = true;
	return true;
}

static bool gc_has_slot(struct words *h, unsigned int link, size_t i)
{
	return link % SLOTS + i < SLOTS;
}

static unsigned int gc_get(struct words *h, unsigned int link, size_t i)
{
	return h->word[link + i];
}

static void gc_set(struct words *h, unsigned int link, size_t i,
		   unsigned int to)
{
	h->word[link + i] = to;
}

static unsigned int gc_save(struct words *h, unsigned int link, size_t i)
{
	return link + (unsigned int)i;
}

static size_t gc_restore(struct words *h, unsigned int link)
{
	return 0;
}

static unsigned int gc_rewind(struct words *h, unsigned int link)
{
	return link % SLOTS ? link - 1 : link;
}

static void gc_prefetch(struct words *h, unsigned int ref)
{
	__builtin_prefetch(&h->word[ref]);
}

#define SWMARK_INPLACE_NAME gc
#define SWMARK_INPLACE_REF unsigned int
#define SWMARK_INPLACE_HEAP struct words *
#define SWMARK_INPLACE_REWIND gc_rewind
#include <swmark_inplace.h>

#define SWMARK_INPLACE_NAME far
#define SWMARK_INPLACE_LAYOUT gc
#define SWMARK_INPLACE_REF unsigned int
#define SWMARK_INPLACE_HEAP struct words *
#define SWMARK_INPLACE_REWIND gc_rewind
#define SWMARK_INPLACE_PREFETCH gc_prefetch
#include <swmark_inplace.h>

static const struct {
	void (*mark)(struct words *h, const unsigned int *roots, size_t count,
		     struct gc_place *stack, size_t size);
	void (*start)(struct gc_marker *m, struct words *h,
		      const unsigned int *roots, size_t count,
		      struct gc_place *stack, size_t size);
	bool (*feed)(struct gc_marker *m, const unsigned int *roots,
		     size_t count);
	size_t (*run)(struct gc_marker *m, size_t steps);
	bool (*done)(const struct gc_marker *m);
	void (*abandon)(struct gc_marker *m);
	const char *(*check)(struct words *h, const unsigned int *objects,
			     size_t count, struct swmark_inplace_sample *s);
} gc = { gc_mark, gc_start, gc_feed, gc_run, gc_done, gc_abandon, gc_check };

/* Counts and clears the marks, and sees that nothing else has changed. */
static size_t sweep(void)
{
	size_t live = 0;

	for (size_t n = 0; n <= COUNT; n++) {
		live += all.marked[n];
		all.marked[n] = false;
	}
	assert(!memcmp(&all, &before, sizeof(all)));
	return live;
}

int main(void)
{
	struct swmark_inplace_sample sample = {
		&span, 1, &scratch, sizeof(scratch), COUNT * SLOTS, 0, 0,
	};
	unsigned int objects[COUNT];
	struct far_place far_stack[3];
	struct gc_place stack[3];
	struct gc_marker m;

	assert(sizeof(*stack) == 2 * sizeof(size_t));
	for (unsigned int n = 0; n < COUNT; n++)
		objects[n] = (n + 1) * SLOTS;
	for (unsigned int n = 0; n + 2 < COUNT; n++) {
		all.word[objects[n] + n % 2] = objects[n + 1];
		all.word[objects[n] + 2] = objects[n + 2];
	}
	before = all;

	assert(!gc.check(&all, objects, COUNT, &sample));
	assert(!far_check(&all, objects, COUNT, &sample));
	assert(sweep() == 0);

	gc.mark(&all, &objects[10], 1, stack, 3);
	assert(sweep() == COUNT - 10);
	far_mark(&all, &objects[20], 1, far_stack, 3);
	assert(sweep() == COUNT - 20);

	gc.start(&m, &all, NULL, 0, NULL, 0);
	assert(gc.feed(&m, objects, 1));
	assert(gc.run(&m, 10) == 10);
	gc.abandon(&m);
	while (!gc.done(&m))
		gc.run(&m, 1);
	assert(sweep() < COUNT);
	return 0;
}
