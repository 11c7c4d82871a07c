// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdlib.h>
#include <string.h>

#include "../support/util.h"
#include "duktape.h"
#include "memory.h"

#define WORDS(size) (((size) + 7) / 8)

struct block blocks = { .older = &blocks, .newer = &blocks };

static void *allocate(void *unused, size_t size)
{
	struct block *b = calloc(1, sizeof(*b) + 8 * WORDS(size));

	if (!b)
		die("out of memory");
	*b = (struct block){ blocks.older, &blocks, size, ++blocks.serial };
	b->older->newer = b;
	blocks.older = b;
	return b->data;
}

static void release(void *unused, void *data)
{
	struct block *b;

	if (!data)
		return;
	b = (struct block *)data - 1;
	b->older->newer = b->newer;
	b->newer->older = b->older;
	explicit_bzero(data, b->size);
	free(b);
}

static void *reallocate(void *unused, void *old, size_t size)
{
	size_t had = old ? ((struct block *)old - 1)->size : 0;
	void *data = allocate(unused, size);

	if (old)
		memcpy(data, old, had < size ? had : size);
	release(unused, old);
	return data;
}

uint64_t hash_of_memory(void)
{
	uint64_t hash = 0;

	for (struct block *b = blocks.older; b != &blocks; b = b->older)
		for (size_t i = 0; i < WORDS(b->size); i++)
			hash = (hash ^ hash >> 32 ^ b->data[i]) * 0x100000001b3;
	return hash;
}

__typeof__(duk_create_heap) __wrap_duk_create_heap, __real_duk_create_heap;

duk_context *__wrap_duk_create_heap(duk_alloc_function a,
				    duk_realloc_function r, duk_free_function f,
				    void *data, duk_fatal_function fatal)
{
	return __real_duk_create_heap(allocate, reallocate, release, data,
				      fatal);
}
