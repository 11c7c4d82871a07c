/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The names of the nodes.
 *
 * While a file is read, each name has a key. A small number, spelt without a
 * sign or a leading zero, is its own key and sets a bit in a bitmap; any other
 * name goes into a dictionary. names_seal() then numbers the nodes without
 * gaps: first the numbers, rising, then the rest in the order of the file.
 */
#ifndef CLIENT_NAMES_H
#define CLIENT_NAMES_H

#include "graph/dictionary.h"

#define MAX_NAME_BYTES 65536

/* The key of a name in the dictionary is its number there, plus this. */
#define KEY_OTHER (1U << 31)

struct names {
	uint32_t limit; /* numbers below this are in the bitmap */
	uint32_t nr_numbers;
	uint64_t *bits;
	size_t words;
	uint32_t *ranks; /* for each word, the bits set before it */
	struct dictionary others;
};

/* Holds a name that is stored as a number. */
struct name_buffer {
	char digits[10];
};

void names_init(struct names *n);
void names_free(struct names *n);

/* *@key, which may be NULL, is set by the time that names_seal() returns. */
void names_add(struct names *n, struct span name, uint32_t *key);

/* Makes the numbers from 1 to @last the only names, each its own key. */
void names_set_range(struct names *n, uint32_t last);

/* Exact once the names are sealed, and at most a batch too low before. */
static inline uint32_t names_count(const struct names *n)
{
	return n->nr_numbers + n->others.count;
}

static inline bool names_are_numbers(const struct names *n)
{
	return !n->others.count && !n->others.nr_pending;
}

/* Finds the key of a name. The dictionary must have been flushed. */
bool names_key(const struct names *n, struct span name, uint32_t *key);

/* Ends the adding, and may be repeated. The functions below need it first. */
void names_seal(struct names *n);
void names_keys_to_nodes(const struct names *n, uint32_t *keys, size_t count);
bool names_find(const struct names *n, struct span name, uint32_t *node);
struct span names_get(const struct names *n, uint32_t node,
		      struct name_buffer *buffer);

#endif /* CLIENT_NAMES_H */
