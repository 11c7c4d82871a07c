/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A layout for swmark_inplace.h: vertices whose edges hang on a list_head, in the
 * kernel or outside it. A place is the address of an edge's entry in that list, so
 * the next one is found in constant time. NULL stands for the first entry.
 *
 * Saving a place takes no spare bit. The entry after it points back to it, and
 * that pointer trades places with the one from the head to the last entry:
 *
 *	head.prev = last, after.prev = entry  <=>  head.prev = entry, after.prev = last
 *
 * The edges are written during a mark, so RCU readers must be stopped too.
 */
#ifndef LISTS_H
#define LISTS_H

#ifdef __KERNEL__
#include <linux/list.h>
#else
#include <stdbool.h>
#include <stddef.h>

struct list_head {
	struct list_head *next, *prev;
};
#endif

struct vertex {
	struct list_head edges;
	bool marked;
};

struct edge {
	struct vertex *to; /* may be NULL */
	struct list_head entry;
};

static inline struct list_head *vertex_entry(struct vertex *v,
					     struct list_head *at)
{
	return at ? at : v->edges.next;
}

static inline struct edge *vertex_edge(struct vertex *v, struct list_head *at)
{
	return (struct edge *)((char *)vertex_entry(v, at) -
			       offsetof(struct edge, entry));
}

static inline void vertex_trade(struct vertex *v, struct list_head *entry)
{
	struct list_head *prev = v->edges.prev;

	v->edges.prev = entry->next->prev;
	entry->next->prev = prev;
}

static inline bool vertex_claim(void *heap, struct vertex *v)
{
	if (!v || v->marked)
		return false;
	v->marked = true;
	return true;
}

/* With a function for the next place, this is asked only about the first. */
static inline bool vertex_has_slot(void *heap, struct vertex *v,
				   struct list_head *at)
{
	return v->edges.next != &v->edges;
}

static inline struct list_head *vertex_next(void *heap, struct vertex *v,
					    struct list_head *at)
{
	struct list_head *next = vertex_entry(v, at)->next;

	return next == &v->edges ? NULL : next;
}

static inline struct vertex *vertex_get(void *heap, struct vertex *v,
					struct list_head *at)
{
	return vertex_edge(v, at)->to;
}

static inline void vertex_set(void *heap, struct vertex *v,
			      struct list_head *at, struct vertex *to)
{
	vertex_edge(v, at)->to = to;
}

static inline struct vertex *vertex_save(void *heap, struct vertex *v,
					 struct list_head *at)
{
	vertex_trade(v, vertex_entry(v, at));
	return v;
}

static inline struct list_head *vertex_restore(void *heap, struct vertex *v)
{
	struct list_head *entry = v->edges.prev;

	vertex_trade(v, entry);
	return entry == v->edges.next ? NULL : entry;
}

#define SWMARK_INPLACE_NAME vertex
#define SWMARK_INPLACE_REF struct vertex *
#define SWMARK_INPLACE_PLACE struct list_head *
#define SWMARK_INPLACE_NEXT vertex_next
#include <swmark_inplace.h>

#endif /* LISTS_H */
