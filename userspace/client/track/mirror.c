// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "base/memory.h"
#include "libswmark.h"
#include "track/mirror.h"

static struct span name_of(const void *node)
{
	return span_of(((const struct node *)node)->name);
}

static struct span ends_of(const void *edge)
{
	const struct edge *e = edge;

	return (struct span){ (const char *)e->ends, sizeof(e->ends) };
}

void mirror_init(struct mirror *m)
{
	table_init(&m->nodes, name_of);
	table_init(&m->edges, ends_of);
	m->last_serial = 0;
}

void mirror_free(struct mirror *m)
{
	table_free(&m->nodes);
	table_free(&m->edges);
}

struct node *mirror_add_node(struct mirror *m, struct span name)
{
	struct node *node = xcalloc(1, sizeof(*node) + name.len + 1);

	node->entry.id = SWMARK_NIL;
	node->serial = ++m->last_serial;
	memcpy(node->name, name.at, name.len);
	table_add(&m->nodes, &node->entry);
	return node;
}

struct edge *mirror_add_edge(struct mirror *m, struct node *from,
			     const struct node *to)
{
	struct edge *edge = xcalloc(1, sizeof(*edge));

	edge->entry.id = SWMARK_NIL;
	edge->ends[0] = from->serial;
	edge->ends[1] = to->serial;
	LIST_INSERT_HEAD(&from->edges, edge, siblings);
	table_add(&m->edges, &edge->entry);
	return edge;
}

struct node *mirror_find_node(const struct mirror *m, struct span name)
{
	return table_find(&m->nodes, name);
}

struct edge *mirror_find_edge(const struct mirror *m, const struct node *from,
			      const struct node *to)
{
	struct edge wanted = { .ends = { from->serial, to->serial } };

	return table_find(&m->edges, ends_of(&wanted));
}

void mirror_drop_node(struct mirror *m, struct node *node)
{
	while (!LIST_EMPTY(&node->edges))
		mirror_drop_edge(m, LIST_FIRST(&node->edges));
	table_remove(&m->nodes, &node->entry);
}

void mirror_drop_edge(struct mirror *m, struct edge *edge)
{
	LIST_REMOVE(edge, siblings);
	table_remove(&m->edges, &edge->entry);
}
