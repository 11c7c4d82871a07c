/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Objects from kmalloc(), described to swmark_inplace.h. */
#ifndef SWM_INPLACE_H
#define SWM_INPLACE_H

#include <linux/types.h>

struct item {
	u16 size;
	u16 place;
	bool marked;
	struct item *slots[];
};

static inline bool item_claim(void *heap, struct item *item)
{
	if (!item || item->marked)
		return false;
	item->marked = true;
	return true;
}

static inline bool item_has_slot(void *heap, struct item *item, size_t i)
{
	return i < item->size;
}

static inline struct item *item_get(void *heap, struct item *item, size_t i)
{
	return item->slots[i];
}

static inline void item_set(void *heap, struct item *item, size_t i,
			    struct item *to)
{
	item->slots[i] = to;
}

static inline struct item *item_save(void *heap, struct item *item, size_t i)
{
	item->place = i;
	return item;
}

static inline size_t item_restore(void *heap, struct item *item)
{
	size_t i = item->place;

	item->place = 0;
	return i;
}

#define SWMARK_INPLACE_NAME item
#define SWMARK_INPLACE_REF struct item *
#include "swmark_inplace.h"

/* This is a link to the example of children on a list_head. */
#define SWMARK_INPLACE_FALLBACK vertex_fallback
#include "inplace_lists.h"

size_t item_slice(struct item_marker *m, size_t steps);
size_t vertex_slice(struct vertex_marker *m, size_t steps);

#endif /* SWM_INPLACE_H */
