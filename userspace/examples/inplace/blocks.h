/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A layout for swmark_inplace.h: runs of blocks in an allocation table, scanned
 * conservatively, with no spare bit in the table or the objects.
 *
 * Every word is a slot, and is followed if it is exactly the address of an
 * object. An integer that looks like one is put back like one. The link back to
 * an object is the address of its reversed slot, so nothing needs saving. The
 * table says where the object ends and, a block a step, where it began.
 *
 * The marker may write to any word that it follows, in any object that it enters.
 * So it must not enter a DMA buffer, or the stack of a thread, least of all its
 * own. Call block_claim() on such an object before the mark, and pass its words
 * as roots if they can hold pointers. Roots are only read.
 */
#ifndef BLOCKS_H
#define BLOCKS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define BLOCK_WORDS 4
#define BLOCK_BYTES (BLOCK_WORDS * sizeof(uintptr_t))
#define BLOCK_SKIP 256 /* about the most words that block_next() reads */

/* An object is a head, marked or not, and any number of tails. */
enum { BLOCK_FREE, BLOCK_HEAD, BLOCK_TAIL, BLOCK_MARKED };

struct blocks {
	uintptr_t base; /* of the first block; a multiple of BLOCK_BYTES */
	size_t bytes;
	uint8_t *table; /* two bits a block, and a free block after the last */
};

static inline unsigned int block_kind(const struct blocks *h, uintptr_t at)
{
	size_t n = (at - h->base) / BLOCK_BYTES;

	return h->table[n / 4] >> n % 4 * 2 & 3;
}

static inline void block_change(struct blocks *h, uintptr_t at,
				unsigned int from, unsigned int to)
{
	size_t n = (at - h->base) / BLOCK_BYTES;

	h->table[n / 4] ^= (from ^ to) << n % 4 * 2;
}

/* Slots are counted from the start of the block that a link points into. */
static inline uintptr_t *block_of(uintptr_t link)
{
	return (uintptr_t *)(link - link % BLOCK_BYTES);
}

static inline bool block_claim(struct blocks *h, uintptr_t word)
{
	if (word - h->base >= h->bytes || word % BLOCK_BYTES ||
	    block_kind(h, word) != BLOCK_HEAD)
		return false;
	block_change(h, word, BLOCK_HEAD, BLOCK_MARKED);
	return true;
}

static inline bool block_has_slot(struct blocks *h, uintptr_t link, size_t i)
{
	return !i || i % BLOCK_WORDS ||
	       block_kind(h, link + i * sizeof(uintptr_t)) == BLOCK_TAIL;
}

/* Skips words that point outside the heap. The limit keeps a step short. */
static inline size_t block_next(struct blocks *h, uintptr_t link, size_t i)
{
	const uintptr_t *words = block_of(link);
	size_t limit = i + BLOCK_SKIP;

	while (++i % BLOCK_WORDS)
		if (words[i] - h->base < h->bytes)
			return i;
	for (; block_kind(h, (uintptr_t)&words[i]) == BLOCK_TAIL;
	     i += BLOCK_WORDS) {
		if (i > limit)
			return i;
#pragma GCC unroll 4
		for (size_t n = 0; n < BLOCK_WORDS; n++)
			if (words[i + n] - h->base < h->bytes)
				return i + n;
	}
	return 0;
}

static inline uintptr_t block_get(struct blocks *h, uintptr_t link, size_t i)
{
	return block_of(link)[i];
}

static inline void block_set(struct blocks *h, uintptr_t link, size_t i,
			     uintptr_t to)
{
	block_of(link)[i] = to;
}

static inline uintptr_t block_save(struct blocks *h, uintptr_t link, size_t i)
{
	return (uintptr_t)&block_of(link)[i];
}

static inline size_t block_restore(struct blocks *h, uintptr_t link)
{
	return link % BLOCK_BYTES / sizeof(uintptr_t);
}

static inline uintptr_t block_rewind(struct blocks *h, uintptr_t link)
{
	uintptr_t start = (uintptr_t)block_of(link);

	return block_kind(h, start) == BLOCK_TAIL ? start - BLOCK_BYTES : start;
}

#define SWMARK_INPLACE_NAME block
#define SWMARK_INPLACE_REF uintptr_t
#define SWMARK_INPLACE_HEAP struct blocks *
#define SWMARK_INPLACE_NEXT block_next
#define SWMARK_INPLACE_REWIND block_rewind
#include <swmark_inplace.h>

#endif /* BLOCKS_H */
