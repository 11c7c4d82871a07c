// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "trials.h"

#define CALLS_A_STEP 40
#define CLAIMS_A_STEP 9
#define NEXTS_A_STEP 4
#define FALLBACK_CALLS 8 /* on average, for each step that a mark may take */
#define EACH_STEP_UP_TO 100
#define FEWER_TRIALS_FROM 100000

struct trial {
	const struct sample *sample;
	struct heap heap;
	struct answer answer;
	uintptr_t *roots;
	u32 nr_roots;
	char *before; /* the heap's bytes */
	char *after; /* the same with the right marks */
	size_t most_steps;

	bool prefetch;
	bool skip;
	void *stack;
	size_t size;
	union {
		struct solo_marker solo;
		struct crowd_marker crowd;
		struct skipper_marker skipper;
		struct skippers_marker skippers;
	} m;
};

/* These call the instance that is on trial, without its marker and with it. */
#define INSTANCE(t, function, ...)                                          \
	((t)->skip     ? (t)->prefetch ? skippers_##function(__VA_ARGS__) : \
					 skipper_##function(__VA_ARGS__) :  \
	 (t)->prefetch ? crowd_##function(__VA_ARGS__) :                    \
			 solo_##function(__VA_ARGS__))
#define MARKER(t, function, ...) \
	INSTANCE(t, function, (void *)&(t)->m, ##__VA_ARGS__)

#define EXPECT(t, condition) expect(t, condition, #condition, __func__)

static void expect(const struct trial *t, bool holds, const char *what,
		   const char *where)
{
	if (!holds)
		errx(1, "%s: not %s (%s, %u nodes, %u edges, stack %zu%s%s)",
		     where, what, layout_names[t->heap.layout],
		     t->sample->nodes, t->sample->edges, t->size,
		     t->prefetch ? ", prefetch" : "", t->skip ? ", next" : "");
}

static void claim_reachable(struct trial *t)
{
	for (u32 node = 0; node < t->sample->nodes; node++)
		if (t->answer.marks[node / 64] & node_bit(node))
			metered_claim(&t->heap, t->heap.refs[node]);
}

/* The marks are right and every other bit is as it was. */
static bool exact(const struct trial *t)
{
	return !memcmp(t->heap.memory, t->after, t->heap.bytes);
}

static void reset(struct trial *t)
{
	memcpy(t->heap.memory, t->before, t->heap.bytes);
	meter = (struct meter){};
}

static void start(struct trial *t, u32 nr_roots)
{
	reset(t);
	memset(&t->m, 0xa5, sizeof(t->m));
	MARKER(t, start, &t->heap, nr_roots ? t->roots : NULL, nr_roots,
	       t->stack, t->size);
}

static size_t slice(struct trial *t, size_t steps)
{
	struct meter before = meter;
	bool was_done = MARKER(t, done);
	size_t taken = MARKER(t, run, steps);

	EXPECT(t, taken <= steps);
	EXPECT(t, taken == steps || MARKER(t, done));
	EXPECT(t, !taken == (was_done || !steps));
	EXPECT(t, meter.calls - before.calls <= CALLS_A_STEP * taken);
	EXPECT(t, meter.claims - before.claims <= CLAIMS_A_STEP * taken);
	EXPECT(t, meter.nexts - before.nexts <= NEXTS_A_STEP * taken);
	return taken;
}

static size_t finish(struct trial *t, size_t steps_a_slice)
{
	size_t steps = 0;

	while (!MARKER(t, done)) {
		steps += slice(t, steps_a_slice);
		EXPECT(t, steps <= t->most_steps);
	}
	EXPECT(t, !slice(t, 1));
	return steps;
}

static size_t step_by_step(struct trial *t)
{
	size_t steps;

	start(t, t->nr_roots);
	steps = finish(t, 1);
	EXPECT(t, exact(t));
	EXPECT(t, t->size < t->sample->nodes || !meter.writes);

	/* Where the slices end makes no difference. */
	start(t, t->nr_roots);
	EXPECT(t, finish(t, 2 + random_below(steps + 1)) == steps);
	EXPECT(t, exact(t));
	return steps;
}

static void in_one_call(struct trial *t)
{
	reset(t);
	INSTANCE(t, mark, &t->heap, t->roots, t->nr_roots, t->stack, t->size);
	EXPECT(t, exact(t));
}

/* A runtime's own marker, which falls back when it may go no deeper. */
static void recurse(struct trial *t, uintptr_t ref, u32 levels)
{
	struct heap *h = &t->heap;
	size_t i = 0;

	if (!levels) {
		INSTANCE(t, fallback, h, ref);
	} else if (metered_claim(h, ref) && metered_has_slot(h, ref, 0)) {
		do {
			recurse(t, metered_get(h, ref, i), levels - 1);
			i = metered_next(h, ref, i);
		} while (i);
	}
}

/* However often it is called, all the calls together take linear time. */
static void as_a_fallback(struct trial *t)
{
	for (u32 levels = 0; levels < 3; levels++) {
		reset(t);
		for (u32 i = 0; i < t->nr_roots; i++)
			recurse(t, t->roots[i], levels * levels);
		EXPECT(t, exact(t));
		EXPECT(t, meter.calls <= FALLBACK_CALLS * t->most_steps);
	}
}

static void by_the_example(struct trial *t)
{
	void *roots = t->roots;

	reset(t);
	if (t->heap.layout == CELLS)
		cell_mark(NULL, roots, t->nr_roots, t->stack, t->size);
	else if (t->heap.layout == OBJECTS)
		object_mark(NULL, roots, t->nr_roots, t->stack, t->size);
	else if (t->heap.layout == LISTS)
		vertex_mark(NULL, roots, t->nr_roots, t->stack, t->size);
	else
		block_mark(&t->heap.blocks, roots, t->nr_roots, t->stack,
			   t->size);
	EXPECT(t, exact(t));
}

/* Roots come a few at a time and from the back, whatever the marker is doing. */
static void fed(struct trial *t)
{
	u32 left = t->nr_roots;

	start(t, 0);
	EXPECT(t, MARKER(t, done));
	for (size_t tries = 0; left; tries++) {
		u32 count = smaller(1 + random_below(3), left);

		if (MARKER(t, feed, t->roots + left - count, count))
			left -= count;
		else
			EXPECT(t, !MARKER(t, done));
		slice(t, random_below(4));
		EXPECT(t, tries < 8 * t->most_steps);
	}
	finish(t, 64);
	EXPECT(t, exact(t));
}

static void abandoned(struct trial *t, size_t step)
{
	start(t, t->nr_roots);
	slice(t, step);
	meter.claims = 0;
	MARKER(t, abandon);
	slice(t, 1);
	EXPECT(t, !MARKER(t, feed, t->roots, t->nr_roots));
	if (step % 2)
		MARKER(t, abandon);
	finish(t, 1 + step % 3);
	EXPECT(t, !meter.claims);
	claim_reachable(t);
	EXPECT(t, exact(t));
}

static void try_marker(struct trial *t)
{
	size_t steps = step_by_step(t);

	in_one_call(t);
	if (!t->size)
		as_a_fallback(t);
	fed(t);
	if (steps <= EACH_STEP_UP_TO)
		for (size_t step = 0; step <= steps; step++)
			abandoned(t, step);
	else
		for (u32 n = 0; n < 3; n++)
			abandoned(t, random_below(steps));
}

static void try_stacks(struct trial *t)
{
	const size_t sizes[] = { 0, 1, 3, 20, t->sample->nodes };
	const bool large = t->sample->nodes > FEWER_TRIALS_FROM;
	/* Of the four instances, lists need the last two. A large graph gets fewer. */
	const u32 first = t->heap.layout == LISTS ? 2 : 0;
	const u32 end = large ? 2 + first / 2 : 4;

	for (u32 i = 0; i < ARRAY_SIZE(sizes); i++) {
		if (i + 1 < ARRAY_SIZE(sizes) && sizes[i] >= t->sample->nodes)
			continue;
		if (large && i % 3)
			continue;
		t->size = sizes[i];
		t->stack =
			t->size ?
				allocate(t->size * sizeof(struct solo_place)) :
				NULL;
		by_the_example(t);
		for (u32 n = first; n < end; n++) {
			t->prefetch = n % 2;
			t->skip = n / 2;
			try_marker(t);
		}
		free(t->stack);
	}
}

/* A root that is no node becomes 0, which is no object in any layout. */
static void find_answer(struct trial *t)
{
	struct sample s = *t->sample;

	s.roots = allocate(s.nr_roots * sizeof(*s.roots));
	s.nr_roots = 0;
	s.nr_stops = 0;
	t->nr_roots = t->sample->nr_roots;
	t->roots = allocate(t->nr_roots * sizeof(*t->roots));
	for (u32 i = 0; i < t->nr_roots; i++) {
		u32 root = t->sample->roots[i];

		t->roots[i] = root < s.nodes ? t->heap.refs[root] : 0;
		if (root < s.nodes)
			s.roots[s.nr_roots++] = root;
	}
	answer_find(&t->answer, &s);
	free(s.roots);
}

bool try_sample(const struct sample *sample, enum layout layout)
{
	struct graph g = {
		.nodes = sample->nodes,
		.offsets = sample->offsets,
		.slots = sample->slots,
	};
	struct trial t = { .sample = sample };

	for (u32 node = 0; layout == CELLS && node < g.nodes; node++)
		if (g.offsets[node + 1] - g.offsets[node] > 2)
			return false;
	heap_build(&t.heap, &g, layout);
	find_answer(&t);
	t.before = duplicate(t.heap.memory, t.heap.bytes);
	claim_reachable(&t);
	t.after = duplicate(t.heap.memory, t.heap.bytes);
	t.most_steps =
		t.nr_roots + 2 * t.heap.bytes / sizeof(uintptr_t) + 2 * g.nodes;

	try_stacks(&t);

	free(t.before);
	free(t.after);
	free(t.roots);
	free(t.answer.marks);
	heap_free(&t.heap);
	return true;
}
