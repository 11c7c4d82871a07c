/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The objects and the heap of the small runtime that the recipes share. */
#ifndef OBJECT_H
#define OBJECT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NR_SLOTS 3

enum kind { FREE, RECORD, WEAK, EPHEMERON };

/* Only a record has slots, so the marker follows none of the other pointers. */
struct object {
	uint32_t kind : 2;
	uint32_t marked : 1;
	uint32_t place : 29; /* for save(), and for ephemerons.h */
	union {
		struct object *slots[NR_SLOTS];
		struct {
			struct object *key; /* or a weak reference's target */
			struct object *value;
			struct object *next; /* in one of the collector's lists */
		};
	};
};

struct heap {
	struct object *objects;
	size_t size; /* less than 2^29 */
	struct object *free;
	struct object *weak; /* the weak references that this mark has found */
	struct object *ready; /* ephemerons whose values are yet to be marked */
	struct finaliser *watched; /* those of objects that have not died */
	struct finaliser *due; /* those that are yet to run */
};

static inline void push(struct object **list, struct object *o)
{
	o->next = *list;
	*list = o;
}

/* Returns NULL if the list is empty. */
static inline struct object *pop(struct object **list)
{
	struct object *o = *list;

	if (o)
		*list = o->next;
	return o;
}

#endif /* OBJECT_H */
