// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Makes one mistake at a time in an example layout or in its sample, and sees
 * that the check names it and leaves the heap as it was. Prints their number.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../markers/sample.h"
#include "metered.h"

#define NODES 6
#define WIDE 300

static enum mistake {
	NONE_IN_CELLS,
	NONE_IN_OBJECTS,
	NONE_IN_BLOCKS,
	MARK_NOT_SET,
	TAG_FORGOTTEN,
	GET_SHOWS_MARK,
	GET_DROPS_TAG,
	SET_CLEARS_MARK,
	SET_DROPS_TAG,
	SET_IGNORES_INDEX,
	ONE_FIELD_TWICE,
	INDEX_NOT_CLEARED,
	SLOT_TOO_MANY,
	SLOT_TOO_FEW,
	FIELD_FORGOTTEN,
	SLOTS_WITHOUT_END,
	COUNTER_OF_8_BITS,
	COUNTER_AHEAD,
	COUNTER_GLOBAL,
	NEIGHBOUR_CLEARED,
	SAVE_CLEARS_MARK,
	SAVE_RETURNS_INDEX,
	SLOTS_OF_32_BITS,
	STRAY_WRITE,
	INTERIOR_POINTERS,
	TAIL_IS_OBJECT,
	NO_REWIND,
	REWIND_PAST_HEAD,
	LINK_LOSES_INDEX,
	LINK_ENDS_EARLY,
	TABLE_NOT_IN_SPANS,
	OBJECT_NOT_LISTED,
	OBJECT_MARKED,
	SCRATCH_TOO_SMALL,
	NO_OBJECTS,
	NO_SPANS,
} mistake;

/* Where the check must find each mistake, and some of its words. */
static const struct trial {
	enum layout layout;
	size_t object, slot;
	const char *words;
} trials[] = {
	[NONE_IN_CELLS] = { CELLS, 0, 0, NULL },
	[NONE_IN_OBJECTS] = { OBJECTS, 0, 0, NULL },
	[NONE_IN_BLOCKS] = { BLOCKS, 0, 0, NULL },
	[MARK_NOT_SET] = { CELLS, 0, 0, "accepts an object twice" },
	[TAG_FORGOTTEN] = { CELLS, 1, 0, "refuses an object" },
	[GET_SHOWS_MARK] = { CELLS, 0, 0, "shows the mark" },
	[GET_DROPS_TAG] = { CELLS, 0, 1, "drop a tag" },
	[SET_CLEARS_MARK] = { CELLS, 0, 0, "set() clears the mark" },
	[SET_DROPS_TAG] = { CELLS, 0, 0, "do all its bits fit" },
	[SET_IGNORES_INDEX] = { CELLS, 0, 1, "at the same slot" },
	[ONE_FIELD_TWICE] = { CELLS, 0, 0, "changes another slot" },
	[INDEX_NOT_CLEARED] = { CELLS, 0, 1, "every bit that save() changed" },
	[SLOT_TOO_MANY] = { CELLS, 0, 0, "more slots than nr_slots" },
	[SLOT_TOO_FEW] = { OBJECTS, 0, 0, "fewer slots than nr_slots" },
	[FIELD_FORGOTTEN] = { CELLS, 2, 0, "leave out a slot" },
	[SLOTS_WITHOUT_END] = { OBJECTS, 0, 0, "than the spans have bytes" },
	[COUNTER_OF_8_BITS] = { OBJECTS, 4, WIDE - 1, "is there room" },
	[COUNTER_AHEAD] = { OBJECTS, 0, 0, "another index" },
	[COUNTER_GLOBAL] = { OBJECTS, 0, 0, "for each object" },
	[NEIGHBOUR_CLEARED] = { OBJECTS, 0, 1, "for each object" },
	[SAVE_CLEARS_MARK] = { OBJECTS, 0, 0, "save() clears a mark" },
	[SAVE_RETURNS_INDEX] = { OBJECTS, 0, 0, "must return its object" },
	[SLOTS_OF_32_BITS] = { OBJECTS, 0, 0, "do all its bits fit" },
	[STRAY_WRITE] = { OBJECTS, 0, 0, "a mark does not put back" },
	[INTERIOR_POINTERS] = { BLOCKS, 0, 1, "pointer into an object" },
	[TAIL_IS_OBJECT] = { BLOCKS, 4, 4, "pointer into an object" },
	[NO_REWIND] = { BLOCKS, 0, 1, "SWMARK_INPLACE_REWIND" },
	[REWIND_PAST_HEAD] = { BLOCKS, 0, 0, "no further" },
	[LINK_LOSES_INDEX] = { BLOCKS, 0, 1, "do not find the slots" },
	[LINK_ENDS_EARLY] = { BLOCKS, 4, 1, "do not find the slots" },
	[TABLE_NOT_IN_SPANS] = { BLOCKS, 0, 0, "outside the spans" },
	[OBJECT_NOT_LISTED] = { OBJECTS, 4, WIDE - 2, "not among the objects" },
	[OBJECT_MARKED] = { OBJECTS, 3, 0, "is it marked" },
	[SCRATCH_TOO_SMALL] = { BLOCKS, 0, 0, "scratch area is smaller" },
	[NO_OBJECTS] = { OBJECTS, 0, 0, "needs objects and spans" },
	[NO_SPANS] = { OBJECTS, 0, 0, "needs objects and spans" },
};

static size_t global_counter;

static struct object *object(uintptr_t ref)
{
	return (struct object *)ref;
}

static bool flawed_claim(struct heap *h, uintptr_t ref)
{
	if (mistake == MARK_NOT_SET)
		return ref & CELL_TAG;
	if (mistake == TAG_FORGOTTEN && (ref & CELL_TAG) == CELL_CLOSURE)
		return false;
	if (mistake == INTERIOR_POINTERS)
		ref -= ref % BLOCK_BYTES;
	if (mistake == TAIL_IS_OBJECT && ref == h->refs[4] + BLOCK_BYTES)
		return true;
	return metered_claim(h, ref);
}

static bool flawed_has_slot(struct heap *h, uintptr_t obj, size_t i)
{
	if (mistake == SLOT_TOO_MANY)
		return i <= 2;
	if (mistake == SLOT_TOO_FEW)
		return i + 1 < object(obj)->size;
	if (mistake == FIELD_FORGOTTEN)
		return i < 1;
	if (mistake == LINK_ENDS_EARLY && obj % BLOCK_BYTES)
		return i < BLOCK_WORDS;
	return mistake == SLOTS_WITHOUT_END || metered_has_slot(h, obj, i);
}

static uintptr_t flawed_get(struct heap *h, uintptr_t obj, size_t i)
{
	uintptr_t ref = metered_get(h, obj, mistake == ONE_FIELD_TWICE ? 0 : i);

	if (mistake == GET_SHOWS_MARK)
		return cell_of(obj)->word[i];
	/* A tag that only the second slots use, say for weak references. */
	return mistake == GET_DROPS_TAG && i && ref == (h->refs[2] | CELL_TAG) ?
		       h->refs[2] :
		       ref;
}

static void flawed_set(struct heap *h, uintptr_t obj, size_t i, uintptr_t to)
{
	if (mistake == NONE_IN_OBJECTS && !metered_get(h, obj, i))
		errx(1, "a slot that holds no object is written");
	if (mistake == SET_DROPS_TAG)
		to = (to & ~CELL_TAG) | CELL_PAIR;
	if (mistake == SLOTS_OF_32_BITS)
		to &= UINTPTR_MAX >> sizeof(to) * 4;
	if (mistake == SET_IGNORES_INDEX || mistake == ONE_FIELD_TWICE)
		i = 0;
	metered_set(h, obj, i, to);
	if (mistake == SET_CLEARS_MARK)
		cell_of(obj)->word[i] = to;
}

static uintptr_t flawed_save(struct heap *h, uintptr_t obj, size_t i)
{
	if (mistake == COUNTER_OF_8_BITS)
		i = (uint8_t)i;
	if (mistake == SAVE_CLEARS_MARK)
		object(obj)->marked = 0;
	if (mistake == SAVE_RETURNS_INDEX)
		return i;
	/* Only a deep path shows this one. */
	if (mistake == STRAY_WRITE && meter.saved == 2)
		object(h->refs[NODES - 1])->counter = 1;
	global_counter = i;
	return metered_save(h, obj, i);
}

static size_t flawed_restore(struct heap *h, uintptr_t link)
{
	size_t i = metered_restore(h, link);

	if (mistake == INDEX_NOT_CLEARED)
		cell_of(link)->word[1] |= i;
	if (mistake == COUNTER_GLOBAL)
		return global_counter;
	/* As if each restore() cleared the counter of a neighbour too. */
	if (mistake == NEIGHBOUR_CLEARED && i == 1 && link == h->refs[0])
		object(h->refs[1])->counter = 0;
	return mistake == LINK_LOSES_INDEX ? 0 : i + (mistake == COUNTER_AHEAD);
}

static uintptr_t flawed_rewind(struct heap *h, uintptr_t link)
{
	if (mistake == REWIND_PAST_HEAD)
		return link - BLOCK_BYTES;
	return mistake == NO_REWIND ? link : metered_rewind(h, link);
}

#define SWMARK_INPLACE_NAME flawed
#define SWMARK_INPLACE_REF uintptr_t
#define SWMARK_INPLACE_HEAP struct heap *
#define SWMARK_INPLACE_REWIND flawed_rewind
#include <swmark_inplace.h>

/* Node 4 is wide, and a slot near its end is the only way to node 5. */
static size_t build(struct heap *h, enum layout layout)
{
	u32 offsets[] = { 0, 2, 4, 6, 8, 8 + WIDE, 8 + WIDE };
	u32 slots[8 + WIDE] = { 1, 2, 3, NODES, NODES, 4, 0, 2 };
	struct graph g = { .nodes = NODES, .offsets = offsets, .slots = slots };

	slots[8 + (layout == CELLS ? 1 : WIDE - 2)] = 5;
	heap_build(h, &g, layout);
	if (layout == CELLS)
		return 2 * NODES;
	return layout == OBJECTS ? 8 + WIDE : (NODES - 1) * BLOCK_WORDS + WIDE;
}

static void spoil(struct heap *h, struct swmark_inplace_sample *s,
		  size_t *count)
{
	if (mistake == GET_DROPS_TAG)
		cell_of(h->refs[0])->word[1] |= CELL_TAG;
	if (mistake == FIELD_FORGOTTEN)
		s->nr_slots = 0;
	if (mistake == TABLE_NOT_IN_SPANS)
		s->nr_spans = 1;
	if (mistake == OBJECT_NOT_LISTED)
		--*count;
	if (mistake == OBJECT_MARKED)
		object(h->refs[3])->marked = 1;
	if (mistake == SCRATCH_TOO_SMALL)
		s->scratch_bytes--;
	if (mistake == NO_OBJECTS)
		*count = 0;
	if (mistake == NO_SPANS)
		s->nr_spans = 0;
}

static bool passes(const struct trial *t)
{
	struct swmark_inplace_span spans[2];
	struct swmark_inplace_sample s = { spans, 2, .object = 9, .slot = 9 };
	size_t count = NODES;
	const char *said;
	struct heap h;
	char *before;
	bool right;

	s.nr_slots = build(&h, t->layout);
	spans[0] = (struct swmark_inplace_span){ h.memory, h.blocks.bytes };
	spans[1] = (struct swmark_inplace_span){ h.blocks.table,
						 h.bytes - h.blocks.bytes };
	s.scratch = allocate(h.bytes);
	s.scratch_bytes = h.bytes;
	mistake = t - trials;
	meter = (struct meter){};
	spoil(&h, &s, &count);
	before = duplicate(h.memory, h.bytes);

	said = flawed_check(&h, h.refs, count, &s);
	right = t->words ? said && strstr(said, t->words) : !said;
	right &= s.object == t->object && s.slot == t->slot;
	right &= !memcmp(before, h.memory,
			 s.nr_spans == 1 ? spans[0].bytes : h.bytes);
	if (!right)
		warnx("mistake %d: object %zu, slot %zu: %s", mistake, s.object,
		      s.slot, said ?: "passes");
	free(before);
	free(s.scratch);
	heap_free(&h);
	return right;
}

/* With an argument, only the examples as they are. */
int main(int argc, char **argv)
{
	size_t count = argc > 1 ? LAYOUTS : ARRAY_SIZE(trials), failed = 0;

	for (size_t i = 0; i < count; i++)
		failed += !passes(&trials[i]);
	printf("%zu\n", count - LAYOUTS);
	return !!failed;
}
