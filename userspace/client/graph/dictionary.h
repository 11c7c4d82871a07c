/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A set of strings, numbered in the order in which they first came. */
#ifndef CLIENT_DICTIONARY_H
#define CLIENT_DICTIONARY_H

#include "base/span.h"

#define DICTIONARY_BATCH 128

struct dictionary {
	uint32_t count;
	uint32_t tag; /* set in each number that dictionary_add() stores */
	uint64_t seed;
	uint64_t *table; /* 0, or a hash above the place of a record */
	size_t mask;
	uint32_t *records; /* each a number, a length and the padded string */
	size_t used, room;
	uint32_t *places; /* of the records, by number */
	size_t places_room;

	struct pending {
		uint32_t hash, len;
		size_t start;
		uint32_t *number;
	} pending[DICTIONARY_BATCH];
	uint32_t nr_pending;
	char *pending_text;
	size_t pending_used, pending_room;
};

void dictionary_init(struct dictionary *d, uint32_t tag);
void dictionary_free(struct dictionary *d);

/*
 * Adds a string, and stores its number in *@number, unless that is NULL. Both
 * may be put off until dictionary_flush(), which the others need first.
 */
void dictionary_add(struct dictionary *d, struct span s, uint32_t *number);
void dictionary_flush(struct dictionary *d);

/* Adds a string at once, if it is new, and returns its number. */
uint32_t dictionary_intern(struct dictionary *d, struct span s);

/* Likewise, but returns whether it was new. */
bool dictionary_insert(struct dictionary *d, struct span s);

bool dictionary_has(const struct dictionary *d, struct span s);
bool dictionary_find(const struct dictionary *d, struct span s,
		     uint32_t *number);
struct span dictionary_get(const struct dictionary *d, uint32_t number);

#endif /* CLIENT_DICTIONARY_H */
