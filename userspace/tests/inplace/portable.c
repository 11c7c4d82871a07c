// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Two more layouts in one file, with refs that are narrower and wider than a
 * pointer. It is C and C++ at once, and needs no library.
 */
#include <stdint.h>

#include <swmark_inplace.h>

#define COUNT 200

/* Handles of one byte, 0 for none. The marks and places are in tables. */
struct table {
	uint8_t slots[COUNT + 1][3];
	uint8_t marks[COUNT + 1];
	uint8_t places[COUNT + 1];
};

static bool tiny_claim(struct table *t, uint8_t ref)
{
	if (!ref || t->marks[ref])
		return false;
	t->marks[ref] = 1;
	return true;
}

/* Any true value will do. */
static size_t tiny_has_slot(struct table *t, uint8_t obj, size_t i)
{
	return sizeof(t->slots[obj]) - i;
}

static uint8_t tiny_get(struct table *t, uint8_t obj, size_t i)
{
	return t->slots[obj][i];
}

static void tiny_set(struct table *t, uint8_t obj, size_t i, uint8_t to)
{
	t->slots[obj][i] = to;
}

static uint8_t tiny_save(struct table *t, uint8_t obj, size_t i)
{
	t->places[obj] = (uint8_t)i;
	return obj;
}

static size_t tiny_restore(struct table *t, uint8_t obj)
{
	size_t i = t->places[obj];

	t->places[obj] = 0;
	return i;
}

#define SWMARK_INPLACE_NAME tiny
#define SWMARK_INPLACE_REF uint8_t
#define SWMARK_INPLACE_HEAP struct table *
#include <swmark_inplace.h>

/* Handles boxed in the payload of a NaN, among doubles. */
#define BOX UINT64_C(0xfffc000000000000)

struct box {
	uint64_t slots[2];
	bool marked;
	bool second;
};

static bool boxed_claim(struct box *all, uint64_t ref)
{
	if (ref < BOX || all[ref - BOX].marked)
		return false;
	all[ref - BOX].marked = true;
	return true;
}

static bool boxed_has_slot(struct box *all, uint64_t obj, size_t i)
{
	return i < 2;
}

static uint64_t boxed_get(struct box *all, uint64_t obj, size_t i)
{
	return all[obj - BOX].slots[i];
}

static void boxed_set(struct box *all, uint64_t obj, size_t i, uint64_t to)
{
	all[obj - BOX].slots[i] = to;
}

static uint64_t boxed_save(struct box *all, uint64_t obj, size_t i)
{
	all[obj - BOX].second = i;
	return obj;
}

static size_t boxed_restore(struct box *all, uint64_t obj)
{
	size_t i = all[obj - BOX].second;

	all[obj - BOX].second = false;
	return i;
}

static void boxed_prefetch(struct box *all, uint64_t ref)
{
	if (ref >= BOX)
		__builtin_prefetch(&all[ref - BOX]);
}

#define SWMARK_INPLACE_NAME boxed
#define SWMARK_INPLACE_REF uint64_t
#define SWMARK_INPLACE_HEAP struct box *
#define SWMARK_INPLACE_PREFETCH boxed_prefetch
#include <swmark_inplace.h>

static struct table table;
static uint8_t handles[COUNT];
static struct box boxes[COUNT];
static uint64_t values[COUNT];
static char scratch[sizeof(boxes)];
static struct swmark_inplace_span span;
static struct swmark_inplace_sample sample;

static struct swmark_inplace_sample *sample_of(void *memory, size_t bytes)
{
	span.start = memory;
	span.bytes = bytes;
	sample.spans = &span;
	sample.nr_spans = 1;
	sample.scratch = scratch;
	sample.scratch_bytes = sizeof(scratch);
	return &sample;
}

/* Each object leads to the next, so the second half leads only to itself. */
int main(void)
{
	struct boxed_place stack[2];
	struct boxed_marker m;
	size_t n;

	for (n = 0; n < COUNT; n++) {
		handles[n] = (uint8_t)(n + 1);
		values[n] = BOX + n;
	}
	for (n = 0; n + 1 < COUNT; n++) {
		table.slots[n + 1][n & 1] = handles[n + 1];
		boxes[n].slots[n & 1] = values[n + 1];
	}
	if (tiny_check(&table, handles, COUNT,
		       sample_of(&table, sizeof(table))) ||
	    boxed_check(boxes, values, COUNT, sample_of(boxes, sizeof(boxes))))
		return 1;

	tiny_mark(&table, &handles[COUNT / 2], 1, NULL, 0);
	boxed_start(&m, boxes, NULL, 0, stack, 2);
	if (!boxed_feed(&m, &values[COUNT / 2], 1))
		return 2;
	while (!boxed_done(&m))
		boxed_run(&m, 7);
	for (n = 0; n < COUNT; n++)
		if (table.marks[n + 1] != (n >= COUNT / 2) ||
		    boxes[n].marked != (n >= COUNT / 2))
			return 3;
	return 0;
}
