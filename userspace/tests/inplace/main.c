// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Usage: inplace-check every NODES DEGREE | queries NODES | random NODES COUNT |
 *                      shapes NODES | wide SLOTS | ordinary | overlap
 *
 * Tries the example layouts on some graphs, and prints how many each took.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "trials.h"

#define ORDINARY_NODES 4096

#ifdef __OPTIMIZE_SIZE__
#define SMALL true
#else
#define SMALL false
#endif

static u32 passed[LAYOUTS];

static void take(const struct sample *sample)
{
	for (enum layout layout = 0; layout < LAYOUTS; layout++)
		passed[layout] += try_sample(sample, layout);
}

/* Stops mean nothing here, and each list of roots comes once without them. */
static void take_roots(const struct sample *sample)
{
	if (!sample->nr_stops)
		take(sample);
}

/* Node 0 leads to a hub, and each slot of that to a node that leads back. */
static void wide(u32 slots)
{
	u32 root = 0;
	struct sample s = {
		.nodes = slots + 2,
		.offsets = allocate((slots + 3) * sizeof(u32)),
		.slots = allocate((2 * slots + 2) * sizeof(u32)),
		.roots = &root,
		.nr_roots = 1,
	};

	for (u32 node = 0; node < s.nodes; node++) {
		s.offsets[node] = s.edges;
		for (u32 i = 0; node == 1 && i < slots; i++)
			s.slots[s.edges++] = i + 2;
		for (u32 i = 0; node != 1 && i < (node ? 1 : 2); i++)
			s.slots[s.edges++] = 1;
	}
	s.offsets[s.nodes] = s.edges;
	take(&s);
	free(s.offsets);
	free(s.slots);
}

/* Each node leads to a * node + b and a * node + c, or one in @every does. */
static const struct {
	const char *name;
	u32 a, b, c, every;
	size_t stack;
} ordinary_heaps[] = {
	{ "a list", 1, ORDINARY_NODES, 1, 1, 3 },
	{ "a nest", 1, 1, ORDINARY_NODES, 1, 3 },
	{ "a list with payloads", 1, 1, 2, 2, 3 },
	{ "a tree", 2, 1, 2, 1, 14 },
};

/* These take so little stack that nothing is written but the marks. */
static void ordinary(enum layout layout, bool skip, u32 which)
{
	static u32 offsets[ORDINARY_NODES + 1], slots[2 * ORDINARY_NODES];
	struct graph g = { .nodes = ORDINARY_NODES,
			   .offsets = offsets,
			   .slots = slots };
	typeof(*ordinary_heaps) *o = &ordinary_heaps[which];
	struct solo_place stack[14];
	struct heap h;

	for (u32 node = 0; node < g.nodes; node++) {
		if (!(node % o->every)) {
			slots[g.edges++] = o->a * node + o->b;
			slots[g.edges++] = o->a * node + o->c;
		}
		offsets[node + 1] = g.edges;
	}
	heap_build(&h, &g, layout);
	meter = (struct meter){};
	if (skip)
		skipper_mark(&h, h.refs, 1, (void *)stack, o->stack);
	else
		solo_mark(&h, h.refs, 1, stack, o->stack);
	if (meter.writes || metered_claim(&h, h.refs[g.nodes - 1]))
		errx(1, "%s of %s is written to, or unmarked", o->name,
		     layout_names[layout]);
	heap_free(&h);
	passed[layout] += skip;
}

static void all_ordinary(enum layout layout, bool skip)
{
	for (u32 which = 0; which < ARRAY_SIZE(ordinary_heaps); which++)
		ordinary(layout, skip, which);
}

/* With a prefetch function, nearly every object is fetched ahead of its use. */
static void overlap(enum layout layout, bool skip)
{
	static u32 offsets[ORDINARY_NODES + 1], slots[2 * ORDINARY_NODES];
	struct graph g = { .nodes = ORDINARY_NODES,
			   .offsets = offsets,
			   .slots = slots };
	struct crowd_place stack[64];
	struct heap h;

	while (g.edges < ARRAY_SIZE(slots))
		slots[g.edges++] = random_below(g.nodes);
	for (u32 node = 0; node <= g.nodes; node++)
		offsets[node] = 2 * node;
	heap_build(&h, &g, layout);
	meter = (struct meter){};
	if (skip)
		skippers_mark(&h, h.refs, 1, (void *)stack, ARRAY_SIZE(stack));
	else
		crowd_mark(&h, h.refs, 1, stack, ARRAY_SIZE(stack));
	if (!meter.writes || meter.prefetched < meter.touched * 9 / 10)
		errx(1, "of %zu %s, only %zu were prefetched", meter.touched,
		     layout_names[layout], meter.prefetched);
	heap_free(&h);
	passed[layout] += skip;
}

/* Marks pairs that lie in the order of a recursion. Does it depart from that? */
static bool turns_back(bool skip, size_t size)
{
	u32 offsets[] = { 0, 2, 4, 5, 5, 5, 5 }, slots[] = { 1, 5, 2, 4, 3 };
	struct graph g = { .nodes = 6, .offsets = offsets, .slots = slots };
	struct solo_place stack[4];
	struct heap h;

	heap_build(&h, &g, CELLS);
	meter = (struct meter){};
	if (skip)
		skipper_mark(&h, h.refs, 1, (void *)stack, size);
	else
		solo_mark(&h, h.refs, 1, stack, size);
	heap_free(&h);
	return meter.turns;
}

/* Calls a test for each layout, with its next() and, if it can, without. */
static void each_layout(void (*test)(enum layout layout, bool skip))
{
	for (enum layout layout = 0; layout < LAYOUTS; layout++) {
		test(layout, true);
		if (layout != LISTS)
			test(layout, false);
	}
}

/* An array without pointers is skipped many words at a time, but not all at once. */
static void skip_data(void)
{
	static u32 offsets[] = { 0, ORDINARY_NODES }, slots[ORDINARY_NODES];
	struct graph g = { .nodes = 1, .offsets = offsets, .slots = slots };
	const size_t skips = ORDINARY_NODES / BLOCK_SKIP;
	struct heap h;

	heap_build(&h, &g, BLOCKS);
	for (size_t i = 0; i < ORDINARY_NODES; i++)
		((uintptr_t *)h.refs[0])[i] =
			i % 2 ? i : h.blocks.base + h.blocks.bytes;
	meter = (struct meter){};
	skipper_fallback(&h, h.refs[0]);
	if (meter.nexts != skips)
		errx(1, "data takes %zu skips, not %zu", meter.nexts, skips);
	heap_free(&h);
}

int main(int argc, char **argv)
{
	const char *mode = argc > 1 ? argv[1] : "";
	struct scope scope = {
		.nodes = argc > 2 ? atoi(argv[2]) : 0,
		.degree = argc > 3 ? atoi(argv[3]) : 2,
		.count = argc > 3 ? atoi(argv[3]) : 0,
		.queries = !strcmp(mode, "queries"),
		.take = strcmp(mode, "queries") ? take : take_roots,
	};

	random_seed(scope.nodes);
	if (!strcmp(mode, "every") || scope.queries) {
		every_graph(&scope);
	} else if (!strcmp(mode, "random")) {
		random_graphs(&scope);
	} else if (!strcmp(mode, "shapes")) {
		hard_shapes(&scope);
	} else if (!strcmp(mode, "wide")) {
		wide(scope.nodes);
	} else if (!strcmp(mode, "ordinary")) {
		each_layout(all_ordinary);
		skip_data();
		for (int skip = 0; !SMALL && skip < 2; skip++)
			if (turns_back(skip, 4) || !turns_back(skip, 2))
				errx(1,
				     "not just half of the stack keeps the order");
	} else if (!strcmp(mode, "overlap")) {
		each_layout(overlap);
	} else {
		errx(2, "unknown mode '%s'", mode);
	}
	for (enum layout layout = 0; layout < LAYOUTS; layout++)
		printf("%s %u\n", layout_names[layout], passed[layout]);
	return 0;
}
