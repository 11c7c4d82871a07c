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
#define MANY_NODES 40
#define WIDE 300
#define MIDDLE 100

static enum mistake {
	NONE_IN_CELLS,
	NONE_IN_OBJECTS,
	NONE_IN_BLOCKS,
	NONE_IN_LISTS,
	NONE_SKIPPING_OBJECTS,
	NONE_SKIPPING_BLOCKS,
	NONE_WITH_TWO_TAGS,
	NONE_WITH_THE_REST_MARKED,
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
	MARKS_A_NEIGHBOUR,
	CLEARS_A_NEIGHBOUR,
	CLAIM_CLEARS_A_COUNTER,
	SAVE_MARKS_A_NEIGHBOUR,
	SAVE_UNMARKS_A_NEIGHBOUR,
	SAVE_SHRINKS_A_NEIGHBOUR,
	SAVE_DROPS_TAG,
	SAVE_USES_THE_SLOT,
	SAVE_ON_A_LINK,
	SET_ON_A_LINK,
	SET_READS_A_SAVED_OBJECT,
	LINK_LOSES_LOW_BITS,
	LATE_LINK_DOES_NOT_FIT,
	NARROW_SLOT_IN_THE_MIDDLE,
	STRAY_BIT_IN_THE_MIDDLE,
	LAST_LINK_DOES_NOT_FIT,
	OTHER_TAG_DOES_NOT_FIT,
	LINK_PAST_THE_END,
	GET_ON_A_LINK,
	SAVE_UNMARKS_IF_REVERSED,
	LAST_SAVE_UNMARKS_ANOTHER,
	COUNTERS_ON_A_STACK,
	PLACE_TOO_NARROW,
	NEXT_IN_A_CIRCLE,
	NEXT_SKIPS_AN_OBJECT,
	NEXT_SHOWS_MARK,
	NARROW_SLOT_AFTER_A_SKIP,
} mistake;

#define FIRST_MISTAKE MARK_NOT_SET

/* Where the check must find each mistake, and some of its words. */
static const struct trial {
	enum layout layout;
	size_t object, slot;
	const char *words;
} trials[] = {
	[NONE_IN_CELLS] = { CELLS, 0, 0, NULL },
	[NONE_IN_OBJECTS] = { OBJECTS, 0, 0, NULL },
	[NONE_IN_BLOCKS] = { BLOCKS, 0, 0, NULL },
	[NONE_IN_LISTS] = { LISTS, 0, 0, NULL },
	[NONE_SKIPPING_OBJECTS] = { OBJECTS, 0, 0, NULL },
	[NONE_SKIPPING_BLOCKS] = { BLOCKS, 0, 0, NULL },
	[NONE_WITH_TWO_TAGS] = { CELLS, 0, 0, NULL },
	[NONE_WITH_THE_REST_MARKED] = { OBJECTS, 0, 0, NULL },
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
	[COUNTER_OF_8_BITS] = { OBJECTS, 4, 256, "is there room" },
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
	[TABLE_NOT_IN_SPANS] = { BLOCKS, 0, 0, "so it is still set" },
	[OBJECT_NOT_LISTED] = { OBJECTS, 4, WIDE - 2, "not among the objects" },
	[OBJECT_MARKED] = { OBJECTS, 3, 0, "is it marked" },
	[SCRATCH_TOO_SMALL] = { BLOCKS, 0, 0, "scratch area is smaller" },
	[NO_OBJECTS] = { OBJECTS, 0, 0, "needs objects and spans" },
	[NO_SPANS] = { OBJECTS, 0, 0, "needs objects and spans" },
	[MARKS_A_NEIGHBOUR] = { OBJECTS, 0, 0, "changes the mark of another" },
	[CLEARS_A_NEIGHBOUR] = { OBJECTS, 1, 0, "changes the mark of another" },
	[CLAIM_CLEARS_A_COUNTER] = { OBJECTS, 0, 1, "place that is saved" },
	[SAVE_MARKS_A_NEIGHBOUR] = { OBJECTS, 0, 1, "save() marks another" },
	[SAVE_UNMARKS_A_NEIGHBOUR] = { OBJECTS, 0, 1,
				       "clears the mark of another" },
	[SAVE_SHRINKS_A_NEIGHBOUR] = { OBJECTS, 0, 1,
				       "slots of another object" },
	[SAVE_DROPS_TAG] = { CELLS, 0, 1, "ref that this slot holds" },
	[SAVE_USES_THE_SLOT] = { OBJECTS, 0, 0, "its reversed slot alone" },
	[SAVE_ON_A_LINK] = { BLOCKS, 0, 1,
			     "save() goes wrong when it is given a link" },
	[SET_ON_A_LINK] = { BLOCKS, 4, 1, "writes elsewhere" },
	[SET_READS_A_SAVED_OBJECT] = { OBJECTS, 0, 0, "do all its bits fit" },
	[LATE_LINK_DOES_NOT_FIT] = { OBJECTS, 0, 0, "do all its bits fit" },
	[LINK_LOSES_LOW_BITS] = { BLOCKS, 0, 0, "do all its bits fit" },
	[NARROW_SLOT_IN_THE_MIDDLE] = { OBJECTS, 4, MIDDLE,
					"do all its bits fit" },
	[STRAY_BIT_IN_THE_MIDDLE] = { OBJECTS, 4, WIDE - 2,
				      "every bit that save() changed" },
	[LAST_LINK_DOES_NOT_FIT] = { BLOCKS, 0, 0, "do all its bits fit" },
	[OTHER_TAG_DOES_NOT_FIT] = { CELLS, 0, 1, "do all its bits fit" },
	[LINK_PAST_THE_END] = { BLOCKS, 0, 1, "do not find the slots" },
	[GET_ON_A_LINK] = { BLOCKS, 0, 1, "do not find the slots" },
	[SAVE_UNMARKS_IF_REVERSED] = { OBJECTS, 0, 0, "save() clears a mark" },
	[LAST_SAVE_UNMARKS_ANOTHER] = { OBJECTS, 4, WIDE - 1,
					"clears the mark of another" },
	[COUNTERS_ON_A_STACK] = { OBJECTS, 0, 0, "for each object" },
	[PLACE_TOO_NARROW] = { OBJECTS, 4, 255, "too narrow" },
	[NEXT_IN_A_CIRCLE] = { LISTS, 0, 0, "than the spans have bytes" },
	[NEXT_SKIPS_AN_OBJECT] = { OBJECTS, 5, 0, "leave out a slot" },
	[NEXT_SHOWS_MARK] = { OBJECTS, 0, 0, "shows the mark" },
	[NARROW_SLOT_AFTER_A_SKIP] = { OBJECTS, 4, MIDDLE,
				       "do all its bits fit" },
};

static size_t global_counter;
static size_t counters[NODES];

static struct object *object(uintptr_t ref)
{
	return (struct object *)ref;
}

/* The object whose header shares a word with that of object 0, as it were. */
static struct object *neighbour(struct heap *h)
{
	return object(h->refs[1]);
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
	if (!metered_claim(h, ref))
		return false;
	if (mistake == MARKS_A_NEIGHBOUR && ref == h->refs[2])
		neighbour(h)->marked = 1;
	if (mistake == CLEARS_A_NEIGHBOUR && ref == h->refs[0])
		neighbour(h)->marked = 0;
	if (mistake == CLAIM_CLEARS_A_COUNTER && ref == h->refs[1])
		object(h->refs[0])->counter = 0;
	return true;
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

	if (mistake == GET_ON_A_LINK && obj % BLOCK_BYTES)
		return 0;
	if (mistake == GET_SHOWS_MARK)
		return cell_of(obj)->word[i];
	/* A tag that only the second slots use, say for weak references. */
	return mistake == GET_DROPS_TAG && i && ref == (h->refs[2] | CELL_TAG) ?
		       h->refs[2] :
		       ref;
}

static void flawed_set(struct heap *h, uintptr_t obj, size_t i, uintptr_t to)
{
	if ((mistake == NONE_IN_OBJECTS || mistake == NONE_IN_BLOCKS) &&
	    !metered_get(h, obj, i))
		errx(1, "a slot that holds no object is written");
	if (mistake == LAST_LINK_DOES_NOT_FIT && to == h->refs[5] - sizeof(to))
		to = 0;
	if (mistake == SET_DROPS_TAG ||
	    (mistake == OTHER_TAG_DOES_NOT_FIT && (to & CELL_TAG) == CELL_TAG))
		to = (to & ~CELL_TAG) | CELL_PAIR;
	if (mistake == SLOTS_OF_32_BITS ||
	    (i == MIDDLE && (mistake == NARROW_SLOT_IN_THE_MIDDLE ||
			     mistake == NARROW_SLOT_AFTER_A_SKIP)))
		to &= UINTPTR_MAX >> sizeof(to) * 4;
	if (mistake == SET_READS_A_SAVED_OBJECT && object(to)->counter)
		to = 0;
	if (mistake == LATE_LINK_DOES_NOT_FIT && !i &&
	    to == h->refs[MANY_NODES - 2])
		to = 0;
	if (mistake == LINK_LOSES_LOW_BITS && to % BLOCK_BYTES == sizeof(to))
		to -= sizeof(to);
	if (mistake == SET_ON_A_LINK && i >= BLOCK_WORDS)
		i += obj % BLOCK_BYTES / sizeof(obj);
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
	if (mistake == LAST_SAVE_UNMARKS_ANOTHER && i == WIDE - 1)
		neighbour(h)->marked = 0;
	if (mistake == SAVE_CLEARS_MARK ||
	    (mistake == SAVE_UNMARKS_IF_REVERSED &&
	     metered_get(h, obj, i) == obj))
		object(obj)->marked = 0;
	if (mistake == SAVE_RETURNS_INDEX)
		return i;
	/* Only a deep path shows this one. */
	if (mistake == STRAY_WRITE && meter.saved == 2)
		object(h->refs[NODES - 1])->counter = 1;
	if (mistake == SAVE_MARKS_A_NEIGHBOUR && obj == h->refs[0] && i)
		neighbour(h)->marked = 1;
	if (mistake == SAVE_UNMARKS_A_NEIGHBOUR && obj == h->refs[0] && i)
		neighbour(h)->marked = 0;
	if (mistake == SAVE_SHRINKS_A_NEIGHBOUR && obj == h->refs[0])
		neighbour(h)->size -= i;
	if (mistake == SAVE_DROPS_TAG && (obj & CELL_TAG) == CELL_TAG)
		obj ^= CELL_CLOSURE;
	if (mistake == SAVE_USES_THE_SLOT && metered_get(h, obj, i) == obj)
		object(obj)->slots[i] = NULL;
	if (mistake == SAVE_ON_A_LINK)
		return metered_save(h, obj, i) + obj % BLOCK_BYTES;
	if (mistake == STRAY_BIT_IN_THE_MIDDLE && i == MIDDLE)
		neighbour(h)->counter = 1;
	if (mistake == COUNTERS_ON_A_STACK)
		counters[meter.saved] = i;
	global_counter = i;
	return metered_save(h, obj, i);
}

static size_t flawed_restore(struct heap *h, uintptr_t link)
{
	size_t i = metered_restore(h, link);

	if (mistake == INDEX_NOT_CLEARED)
		cell_of(link)->word[1] |= i;
	if (mistake == SAVE_MARKS_A_NEIGHBOUR && link == h->refs[0] && i)
		neighbour(h)->marked = 0;
	if (mistake == SAVE_SHRINKS_A_NEIGHBOUR && link == h->refs[0])
		neighbour(h)->size += i;
	if (mistake == COUNTERS_ON_A_STACK)
		return counters[meter.saved];
	if (mistake == LINK_PAST_THE_END && i)
		return BLOCK_WORDS;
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

static size_t flawed_next(struct heap *h, uintptr_t obj, size_t i)
{
	size_t next = metered_next(h, obj, i);

	if (mistake == NEXT_IN_A_CIRCLE)
		return next ?: i;
	if (mistake == NEXT_SKIPS_AN_OBJECT && next == WIDE - 2)
		return 0;
	return mistake == NEXT_SHOWS_MARK && object(obj)->marked ? 0 : next;
}

#define SWMARK_INPLACE_NAME flawed
#define SWMARK_INPLACE_REF uintptr_t
#define SWMARK_INPLACE_HEAP struct heap *
#define SWMARK_INPLACE_REWIND flawed_rewind
#include <swmark_inplace.h>

#define SWMARK_INPLACE_NAME stepping
#define SWMARK_INPLACE_LAYOUT flawed
#define SWMARK_INPLACE_REF uintptr_t
#define SWMARK_INPLACE_HEAP struct heap *
#define SWMARK_INPLACE_NEXT flawed_next
#define SWMARK_INPLACE_REWIND flawed_rewind
#include <swmark_inplace.h>

#define SWMARK_INPLACE_NAME narrow
#define SWMARK_INPLACE_LAYOUT metered
#define SWMARK_INPLACE_REF uintptr_t
#define SWMARK_INPLACE_HEAP struct heap *
#define SWMARK_INPLACE_PLACE uint8_t
#include <swmark_inplace.h>

static const char *check(struct heap *h, size_t count,
			 struct swmark_inplace_sample *s)
{
	if (mistake == PLACE_TOO_NARROW)
		return narrow_check(h, h->refs, count, s);
	if (h->layout == LISTS || mistake == NONE_SKIPPING_OBJECTS ||
	    mistake == NONE_SKIPPING_BLOCKS || mistake >= NEXT_IN_A_CIRCLE)
		return stepping_check(h, h->refs, count, s);
	return flawed_check(h, h->refs, count, s);
}

/*
 * Node 4 is wide, and a slot near its end is the only way to node 5. Any further
 * nodes follow that in a chain. Returns the number of slots.
 */
static size_t build(struct heap *h, enum layout kind, u32 nodes)
{
	u32 offsets[MANY_NODES + 1] = { 0, 2, 4, 6, 8, 8 + WIDE };
	u32 slots[8 + WIDE + MANY_NODES] = { 1, 2, 3, nodes, nodes, 4, 0, 2 };
	struct graph g = { .nodes = nodes, .offsets = offsets, .slots = slots };

	slots[8 + (kind == CELLS ? 1 : WIDE - 2)] = 5;
	for (u32 node = 5; node < nodes; node++) {
		slots[offsets[node]] = node + 1;
		offsets[node + 1] = offsets[node] + (node + 1 < nodes);
	}
	heap_build(h, &g, kind);
	if (kind == CELLS)
		return 2 * NODES;
	return kind == BLOCKS ? (NODES - 1) * BLOCK_WORDS + WIDE :
				offsets[nodes];
}

static void spoil(struct heap *h, struct swmark_inplace_sample *s,
		  size_t *count)
{
	if (mistake == GET_DROPS_TAG || mistake == SAVE_DROPS_TAG ||
	    mistake == NONE_WITH_TWO_TAGS || mistake == OTHER_TAG_DOES_NOT_FIT)
		cell_of(h->refs[0])->word[1] |= CELL_TAG;
	if (mistake == NONE_SKIPPING_OBJECTS)
		neighbour(h)->slots[1] = neighbour(h);
	/* The wide object holds data around one pointer, and another follows it. */
	if (mistake == NONE_SKIPPING_BLOCKS) {
		memset((void *)h->refs[4], 0, WIDE * sizeof(uintptr_t));
		((uintptr_t *)h->refs[4])[WIDE - 6] = h->refs[5];
		((uintptr_t *)h->refs[5])[0] = h->refs[0];
	}
	if (mistake == FIELD_FORGOTTEN)
		s->nr_slots = 0;
	if (mistake == TABLE_NOT_IN_SPANS)
		s->nr_spans = 1;
	if (mistake == OBJECT_NOT_LISTED ||
	    mistake == NONE_WITH_THE_REST_MARKED)
		--*count;
	if (mistake == NONE_WITH_THE_REST_MARKED)
		object(h->refs[NODES - 1])->marked = 1;
	if (mistake == SET_ON_A_LINK)
		((uintptr_t *)h->refs[4])[BLOCK_WORDS + 1] = h->refs[1];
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
	size_t count = t == &trials[LATE_LINK_DOES_NOT_FIT] ? MANY_NODES :
							      NODES;
	const char *said;
	struct heap h;
	char *before;
	bool right;

	s.nr_slots = build(&h, t->layout, count);
	spans[0] = (struct swmark_inplace_span){ h.memory, h.blocks.bytes };
	spans[1] = (struct swmark_inplace_span){ h.blocks.table,
						 h.bytes - h.blocks.bytes };
	s.scratch = allocate(h.bytes);
	s.scratch_bytes = h.bytes;
	mistake = t - trials;
	meter = (struct meter){};
	spoil(&h, &s, &count);
	before = duplicate(h.memory, h.bytes);

	said = check(&h, count, &s);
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
	size_t count = argc > 1 ? FIRST_MISTAKE : ARRAY_SIZE(trials),
	       failed = 0;

	for (size_t i = 0; i < count; i++)
		failed += !passes(&trials[i]);
	printf("%zu\n", count - FIRST_MISTAKE);
	return !!failed;
}
