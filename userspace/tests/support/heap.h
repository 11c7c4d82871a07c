/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A graph as a heap in each of the example layouts, to be timed or tested. */
#ifndef SUPPORT_HEAP_H
#define SUPPORT_HEAP_H

#include "../../examples/inplace/blocks.h"
#include "../../examples/inplace/cells.h"
#include "../../examples/inplace/lists.h"
#include "../../examples/inplace/objects.h"
#include "graph.h"

enum layout { CELLS, OBJECTS, BLOCKS, LISTS, LAYOUTS };

extern const char *const layout_names[LAYOUTS];

struct heap {
	enum layout layout;
	char *memory; /* the objects in the order of the nodes, and their marks */
	size_t bytes;
	uintptr_t *refs; /* of each node */
	struct blocks blocks;
};

/*
 * A slot that names no node holds something that is no object. A cell has room
 * for the first two slots of its node.
 */
void heap_build(struct heap *h, const struct graph *g, enum layout layout);
void heap_free(struct heap *h);

#endif /* SUPPORT_HEAP_H */
