// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdlib.h>
#include <string.h>

#include "util.h"
#include "heap.h"

#define CACHE_LINE 64

const char *const layout_names[] = { "cells", "objects", "blocks", "lists" };

static size_t degree(const struct graph *g, uint32_t node)
{
	return g->offsets[node + 1] - g->offsets[node];
}

static size_t bytes_of(enum layout layout, size_t slots)
{
	if (layout == CELLS)
		return sizeof(struct cell);
	if (layout == OBJECTS)
		return sizeof(struct object) + slots * sizeof(struct object *);
	if (layout == LISTS)
		return sizeof(struct vertex) + slots * sizeof(struct edge);
	return ((slots ?: 1) + BLOCK_WORDS - 1) / BLOCK_WORDS * BLOCK_BYTES;
}

/* These come as near to being a reference to @node as the layout allows. */
static uintptr_t no_object(const struct heap *h, uint32_t node, size_t slot)
{
	const uintptr_t near_misses[] = {
		h->refs[node] + sizeof(uintptr_t),
		h->blocks.base + h->blocks.bytes,
		h->blocks.base - BLOCK_BYTES,
		h->refs[node] + 1,
	};

	if (h->layout == CELLS)
		return (h->refs[node] & ~CELL_TAG) | CELL_INTEGER;
	if (h->layout != BLOCKS)
		return 0;
	return near_misses[(node + slot) % ARRAY_SIZE(near_misses)];
}

static uintptr_t value(const struct heap *h, const struct graph *g,
		       uint32_t node, size_t slot)
{
	uint32_t target = slot < degree(g, node) ?
				  g->slots[g->offsets[node] + slot] :
				  g->nodes;

	return target < g->nodes ? h->refs[target] : no_object(h, node, slot);
}

/* The edges lie after their vertex, and their list runs from the last to the first. */
static void fill_vertex(struct heap *h, const struct graph *g, uint32_t node)
{
	struct vertex *v = (struct vertex *)h->refs[node];
	struct edge *edge = (struct edge *)(v + 1) + degree(g, node);
	struct list_head *last = &v->edges;

	for (size_t i = 0; i < degree(g, node); i++) {
		edge--;
		edge->to = (struct vertex *)value(h, g, node, i);
		edge->entry.prev = last;
		last->next = &edge->entry;
		last = last->next;
	}
	last->next = &v->edges;
	v->edges.prev = last;
}

static void fill(struct heap *h, const struct graph *g, uint32_t node)
{
	size_t slots = degree(g, node), bytes = bytes_of(h->layout, slots);
	uintptr_t ref = h->refs[node];

	if (h->layout == CELLS) {
		for (size_t i = 0; i < 2; i++)
			cell_of(ref)->word[i] = value(h, g, node, i);
	} else if (h->layout == OBJECTS) {
		struct object *o = (struct object *)ref;

		o->size = slots;
		for (size_t i = 0; i < slots; i++)
			o->slots[i] = (struct object *)value(h, g, node, i);
	} else if (h->layout == LISTS) {
		fill_vertex(h, g, node);
	} else {
		for (size_t at = 0; at < bytes; at += BLOCK_BYTES)
			block_change(&h->blocks, ref + at, BLOCK_FREE,
				     at ? BLOCK_TAIL : BLOCK_HEAD);
		for (size_t i = 0; i < bytes / sizeof(uintptr_t); i++)
			((uintptr_t *)ref)[i] =
				i < slots ? value(h, g, node, i) : 0;
	}
}

void heap_build(struct heap *h, const struct graph *g, enum layout layout)
{
	size_t bytes = 0, table;
	uintptr_t at;

	for (uint32_t node = 0; node < g->nodes; node++)
		bytes += bytes_of(layout, degree(g, node));
	table = layout == BLOCKS ? bytes / BLOCK_BYTES / 4 + 1 : 0;
	*h = (struct heap){
		.layout = layout,
		.bytes = bytes + table,
		.refs = resize(NULL, g->nodes, sizeof(*h->refs)),
	};
	if (posix_memalign((void **)&h->memory, CACHE_LINE, h->bytes))
		die("out of memory for a heap of %zu bytes", h->bytes);
	memset(h->memory, 0, h->bytes);
	at = (uintptr_t)h->memory;
	h->blocks = (struct blocks){ at, bytes, (uint8_t *)h->memory + bytes };

	for (uint32_t node = 0; node < g->nodes; node++) {
		h->refs[node] = at;
		if (layout == CELLS)
			h->refs[node] |= node % 2 ? CELL_CLOSURE : CELL_PAIR;
		at += bytes_of(layout, degree(g, node));
	}
	for (uint32_t node = 0; node < g->nodes; node++)
		fill(h, g, node);
}

void heap_free(struct heap *h)
{
	free(h->memory);
	free(h->refs);
}
