/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Memory that is there, or ends the program. */
#ifndef CLIENT_MEMORY_H
#define CLIENT_MEMORY_H

#include "base/span.h"

_Noreturn void out_of_memory(void);
void *xcalloc(size_t count, size_t size);
void *xrealloc(void *old, size_t count, size_t size);
char *xstrndup(struct span s);

/* As xcalloc(), for an array that is used in random order. */
void *xcalloc_huge(size_t count, size_t size);

/* Returns @array with room for @need elements, and updates *@room. */
static inline void *xgrow(void *array, size_t *room, size_t need, size_t size)
{
	if (array && need <= *room)
		return array;
	*room = need > *room * 2 ? need : *room * 2;
	return xrealloc(array, *room, size);
}

#endif /* CLIENT_MEMORY_H */
