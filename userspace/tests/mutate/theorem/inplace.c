// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The clauses of the theorems in userspace/proof/inplace/inplace.acsl. */
#include <stdlib.h>
#include <string.h>

#define SWMARK_INPLACE_FALLBACK object_fallback
#include "../../../examples/inplace/objects.h"
#include "theorem.h"

struct trial {
	const struct sample *sample;
	struct answer answer;
	struct object **objects, **roots;
	struct object_place *stack;
	size_t size;
};

static struct object *object_for(const struct trial *t, u32 node)
{
	return node < t->sample->nodes ? t->objects[node] : NULL;
}

/* The objects that are marked beforehand are the stop nodes. */
static void mark_stops(const struct trial *t)
{
	for (u32 i = 0; i < t->sample->nr_stops; i++)
		t->objects[t->sample->stops[i]]->marked = 1;
}

static void build(struct trial *t)
{
	const struct sample *s = t->sample;
	u32 node, size, i;

	t->objects = allocate(s->nodes * sizeof(*t->objects));
	for (node = 0; node < s->nodes; node++) {
		size = s->offsets[node + 1] - s->offsets[node];
		t->objects[node] =
			allocate(sizeof(struct object) + size * sizeof(void *));
		*t->objects[node] = (struct object){ .size = size };
	}
	for (node = 0, i = 0; node < s->nodes; node++)
		for (; i < s->offsets[node + 1]; i++)
			t->objects[node]->slots[i - s->offsets[node]] =
				object_for(t, s->slots[i]);
	t->roots = allocate(s->nr_roots * sizeof(*t->roots));
	for (i = 0; i < s->nr_roots; i++)
		t->roots[i] = object_for(t, s->roots[i]);
	mark_stops(t);
}

/* Also puts the marks back, for the next mark. */
static void expect_restored(const struct trial *t, bool exact)
{
	const struct sample *s = t->sample;

	for (u32 i = 0; i < s->nr_stops; i++)
		expect(t->objects[s->stops[i]]->marked);
	for (u32 i = 0; i < s->nr_stops; i++)
		t->objects[s->stops[i]]->marked = 0;
	for (u32 node = 0; node < s->nodes; node++) {
		struct object *o = t->objects[node];
		u32 first = s->offsets[node];

		expect(o->size == s->offsets[node + 1] - first && !o->counter);
		for (u32 i = 0; i < o->size; i++)
			expect(o->slots[i] ==
			       object_for(t, s->slots[first + i]));
		expect(!exact ||
		       o->marked == swm_test_bit(t->answer.marks, node));
		o->marked = 0;
	}
	mark_stops(t);
}

/* Abandons the mark once it has taken @patience steps. Returns the steps. */
static u32 sliced_mark(const struct trial *t, u32 patience)
{
	const struct sample *s = t->sample;
	u32 fed = random_below(s->nr_roots + 1), steps = 0, more;
	struct object_marker m;

	memset(&m, random_below(256), sizeof(m));
	object_start(&m, NULL, t->roots, fed, t->stack, t->size);
	while (!object_done(&m) || (fed < s->nr_roots && !m.abandoned)) {
		if (fed < s->nr_roots && !m.abandoned) {
			more = 1 + random_below(s->nr_roots - fed);
			if (object_feed(&m, t->roots + fed, more))
				fed += more;
		}
		steps += object_run(&m, random_budget());
		expect(steps <= 2 * (s->edges + s->nodes + s->nr_roots));
		if (steps >= patience)
			object_abandon(&m);
	}
	expect(!m.abandoned || steps >= patience);
	expect_restored(t, !m.abandoned);
	return steps;
}

void try_in_place(const struct sample *sample)
{
	const size_t sizes[] = { 0, 1, 3, 20, sample->nodes };
	struct trial t = { .sample = sample };

	answer_find(&t.answer, sample);
	/* The header refuses no root. */
	if (!t.answer.bad_entry.kind) {
		build(&t);
		for (u32 i = 0; i < sample->nr_roots; i++)
			object_fallback(NULL, t.roots[i]);
		expect_restored(&t, true);
		for (u32 i = 0; i < ARRAY_SIZE(sizes); i++) {
			t.size = sizes[i];
			t.stack = allocate(t.size * sizeof(*t.stack));
			object_mark(NULL, t.roots, sample->nr_roots, t.stack,
				    t.size);
			expect_restored(&t, true);
			sliced_mark(&t,
				    random_below(sliced_mark(&t, UINT32_MAX)));
			free(t.stack);
		}
		for (u32 node = 0; node < sample->nodes; node++)
			free(t.objects[node]);
		free(t.objects);
		free(t.roots);
	}
	free(t.answer.marks);
}
