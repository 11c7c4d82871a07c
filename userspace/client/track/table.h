/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A hash table of the caller's objects, from which they can be removed again. */
#ifndef CLIENT_TRACK_TABLE_H
#define CLIENT_TRACK_TABLE_H

#include <sys/queue.h>

#include "base/span.h"

/* The first member of an object, which comes from malloc(). */
struct entry {
	LIST_ENTRY(entry) chain;
	uint32_t hash;
	uint32_t id; /* for the caller's use */
};

LIST_HEAD(chain, entry);

struct table {
	struct chain *chains;
	size_t size, count;
	uint64_t seed;
	struct span (*key_of)(const void *object);
};

void table_init(struct table *t, struct span (*key_of)(const void *object));

/* Frees the objects too. */
void table_free(struct table *t);

/* Keys may repeat. table_find() then gives the newest object. */
void table_add(struct table *t, struct entry *e);
void *table_find(const struct table *t, struct span key);

/* Frees the object too. */
void table_remove(struct table *t, struct entry *e);

#endif /* CLIENT_TRACK_TABLE_H */
