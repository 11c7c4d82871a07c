// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A layout whose refs and places are bytes, and whose objects share their slots.
 * It is C and C++ at once, and small enough for an 8-bit processor.
 */
#include <stdint.h>

#define COUNT 6
#define WIDEST 255 /* its last place is the one before the reserved value */

/* Each object is a window on one array of slots. The ref 0 is nil. */
static const uint8_t starts[COUNT + 1] = { 0, 0, 0, 1, 3, 3, 250 };
static const uint8_t sizes[COUNT + 1] = { 0, 2, 3, 3, 1, WIDEST, 8 };
static struct {
	uint8_t slots[3 + WIDEST];
	uint8_t marks[COUNT + 1];
	uint8_t places[COUNT + 1];
} heap;

static uint8_t byte_claim(void *unused, uint8_t ref)
{
	if (!ref || heap.marks[ref])
		return 0;
	heap.marks[ref] = 1;
	return 1;
}

static uint8_t byte_has_slot(void *unused, uint8_t obj, uint8_t at)
{
	return at < sizes[obj];
}

static uint8_t byte_get(void *unused, uint8_t obj, uint8_t at)
{
	return heap.slots[starts[obj] + at];
}

static void byte_set(void *unused, uint8_t obj, uint8_t at, uint8_t to)
{
	heap.slots[starts[obj] + at] = to;
}

static uint8_t byte_save(void *unused, uint8_t obj, uint8_t at)
{
	heap.places[obj] = at;
	return obj;
}

static uint8_t byte_restore(void *unused, uint8_t obj)
{
	uint8_t at = heap.places[obj];

	heap.places[obj] = 0;
	return at;
}

#define SWMARK_INPLACE_NAME byte
#define SWMARK_INPLACE_REF uint8_t
#define SWMARK_INPLACE_PLACE uint8_t
#define SWMARK_INPLACE_FALLBACK mark_from
#include <swmark_inplace.h>

static const uint8_t objects[COUNT] = { 1, 2, 3, 4, 5, 6 };
static struct byte_place stack[3];

/* Each of the first slots leads to the next object, and so does the last. */
static uint8_t target(size_t i)
{
	if (i < 4)
		return (uint8_t)(i + 2);
	return i == sizeof(heap.slots) - 1 ? COUNT : 0;
}

/* Clears the marks. Returns whether they were all set, and all else is intact. */
static bool sweep(void)
{
	bool right = true;
	size_t i;

	for (i = 0; i < sizeof(heap.slots); i++)
		right = right && heap.slots[i] == target(i);
	for (i = 1; i <= COUNT; i++) {
		right = right && heap.marks[i] && !heap.places[i];
		heap.marks[i] = 0;
	}
	return right;
}

/* With SDCC, the header has no check. */
static bool passes_the_check(void)
{
#ifdef __SDCC
	return true;
#else
	static char scratch[sizeof(heap)];
	static const struct swmark_inplace_span span = { &heap, sizeof(heap) };
	static struct swmark_inplace_sample sample = {
		&span, 1, scratch, sizeof(scratch), 0, 0, 0,
	};

	return !byte_check(NULL, objects, COUNT, &sample);
#endif
}

int main(void)
{
	size_t i;

	for (i = 0; i < sizeof(heap.slots); i++)
		heap.slots[i] = target(i);
	if (sizeof(*stack) != 2 || !passes_the_check())
		return 1;
	for (i = 0; i <= 3; i++) {
		byte_mark(NULL, objects, 1, stack, i);
		if (!sweep())
			return 2;
	}
	mark_from(NULL, 1);
	return sweep() ? 0 : 3;
}
