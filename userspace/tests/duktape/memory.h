/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The linker gives Duktape's heap an allocator that lists its blocks. Tests can
 * then see all of its memory without relying on the layout that they test.
 */
#ifndef DUKTAPE_MEMORY_H
#define DUKTAPE_MEMORY_H

#include <stddef.h>
#include <stdint.h>

struct block {
	struct block *older, *newer;
	size_t size;
	uint64_t serial;
	uint64_t data[];
};

/* The head of a ring of blocks. Its serial is that of the latest allocation. */
extern struct block blocks;

uint64_t hash_of_memory(void);

#endif /* DUKTAPE_MEMORY_H */
