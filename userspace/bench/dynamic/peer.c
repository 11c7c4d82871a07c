// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdlib.h>

#include "../../tests/support/util.h"
#include "peer.h"

/* The list is an hlist, the smallest from which an edge can take itself. */
struct reference {
	struct reference *next;
	struct reference **link;
	struct object *to;
};

struct object {
	struct reference *edges;
	struct object *next_to_scan;
	uint64_t cookie;
	uint32_t pins;
	uint32_t seen_by; /* the number of a mark, so that none has to clear it */
};

static void *checked(void *memory)
{
	if (!memory)
		die("out of memory");
	return memory;
}

struct object *peer_add(uint64_t cookie)
{
	struct object *object = checked(malloc(sizeof(*object)));

	*object = (struct object){ .cookie = cookie, .pins = 1 };
	return object;
}

struct reference *peer_link(struct object *from, struct object *to)
{
	struct reference *edge = checked(malloc(sizeof(*edge)));

	*edge = (struct reference){ from->edges, &from->edges, to };
	if (edge->next)
		edge->next->link = &edge->next;
	from->edges = edge;
	return edge;
}

void peer_unlink(struct reference *edge)
{
	*edge->link = edge->next;
	if (edge->next)
		edge->next->link = edge->link;
	free(edge);
}

/* Returns how many objects @root leads to. It is given the root, and frees none. */
uint32_t peer_mark(struct object *root)
{
	uint32_t mark = ++root->seen_by, count = 0;
	struct object *work = root;

	for (root->next_to_scan = NULL; work; count++) {
		struct reference *edge = work->edges;

		for (work = work->next_to_scan; edge; edge = edge->next) {
			if (edge->to->seen_by == mark)
				continue;
			edge->to->seen_by = mark;
			edge->to->next_to_scan = work;
			work = edge->to;
		}
	}
	return count;
}

void peer_free(struct object *object)
{
	while (object->edges)
		peer_unlink(object->edges);
	free(object);
}
