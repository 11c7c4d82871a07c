/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A layout for swmark_inplace.h: cells of two words, as in a Lisp.
 *
 * Bits 1 and 2 of a value are its tag, and the rest is an integer or the
 * address of a cell. Bit 0 of a word belongs to the cell that holds it. In the
 * first word it is the mark. In the second it is spare, so it can say which of
 * the two is reversed. The link back to a cell is its value, tag and all.
 */
#ifndef CELLS_H
#define CELLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CELL_BIT ((uintptr_t)1)
#define CELL_TAG ((uintptr_t)6)

enum { CELL_INTEGER = 0, CELL_PAIR = 2, CELL_CLOSURE = 4 };

struct cell {
	uintptr_t word[2];
} __attribute__((aligned(8)));

static inline struct cell *cell_of(uintptr_t value)
{
	return (struct cell *)(value & ~CELL_TAG);
}

static inline bool cell_claim(void *heap, uintptr_t value)
{
	if ((value & CELL_TAG) == CELL_INTEGER ||
	    cell_of(value)->word[0] & CELL_BIT)
		return false;
	cell_of(value)->word[0] |= CELL_BIT;
	return true;
}

static inline bool cell_has_slot(void *heap, uintptr_t cell, size_t i)
{
	return i < 2;
}

static inline uintptr_t cell_get(void *heap, uintptr_t cell, size_t i)
{
	return cell_of(cell)->word[i] & ~CELL_BIT;
}

static inline void cell_set(void *heap, uintptr_t cell, size_t i, uintptr_t to)
{
	cell_of(cell)->word[i] = to | (cell_of(cell)->word[i] & CELL_BIT);
}

static inline uintptr_t cell_save(void *heap, uintptr_t cell, size_t i)
{
	cell_of(cell)->word[1] |= i;
	return cell;
}

static inline size_t cell_restore(void *heap, uintptr_t cell)
{
	size_t i = cell_of(cell)->word[1] & CELL_BIT;

	cell_of(cell)->word[1] ^= i;
	return i;
}

#define SWMARK_INPLACE_NAME cell
#define SWMARK_INPLACE_REF uintptr_t
#include <swmark_inplace.h>

#endif /* CELLS_H */
