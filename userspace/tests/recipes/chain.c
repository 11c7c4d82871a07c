// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Usage: recipes-chain forwards|backwards|scattered|star COUNT
 * Collects COUNT ephemerons twice, with the first key alive and then without.
 * Each time it prints the ephemerons left whole and the basic blocks run.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../examples/recipes/collector.h"
#include "../support/util.h"
#include "../support/work.h"

/* Where the marker's nth ephemeron stands in the chain. */
static size_t position(const char *order, size_t n, size_t count)
{
	if (!strcmp(order, "backwards"))
		return count - 1 - n;
	return strcmp(order, "scattered") ? n : n * 7919 % count;
}

static void report(struct heap *heap, struct object *root)
{
	uint64_t start = blocks_run, blocks;
	size_t whole = 0;

	collect(heap, root);
	blocks = blocks_run - start;
	for (struct object *o = root->slots[0]; o; o = o->slots[1]) {
		struct object *e = o->slots[0];

		whole += e->key && e->value->kind == RECORD;
	}
	printf("%zu %" PRIu64 "\n", whole, blocks);
}

int main(int argc, char **argv)
{
	struct object *root, *keys, **link;
	struct heap heap = { 0 };
	size_t count;

	if (argc != 3)
		die("usage: recipes-chain ORDER COUNT");
	count = atol(argv[2]);
	heap.size = 3 * count + 2;
	heap.objects = calloc(heap.size, sizeof(*heap.objects));
	collect(&heap, NULL);

	keys = heap.free;
	for (size_t n = 0; n <= count; n++)
		allocate(&heap, RECORD);
	root = allocate(&heap, RECORD);
	link = &root->slots[0];
	for (size_t n = 0; n < count; n++) {
		struct object *e = allocate(&heap, EPHEMERON);
		size_t at = position(argv[1], n, count);

		e->key = strcmp(argv[1], "star") ? &keys[at] : keys;
		e->value = &keys[at + 1];
		*link = allocate(&heap, RECORD);
		(*link)->slots[0] = e;
		link = &(*link)->slots[1];
	}

	/* The marker finds the first key only after all the ephemerons. */
	root->slots[1] = keys;
	report(&heap, root);
	root->slots[1] = NULL;
	report(&heap, root);
	free(heap.objects);
	return 0;
}
