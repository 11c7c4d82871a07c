// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdlib.h>
#include <sys/auxv.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "base/memory.h"
#include "track/table.h"

void table_init(struct table *t, struct span (*key_of)(const void *object))
{
	const void *secret = (const void *)getauxval(AT_RANDOM);

	*t = (struct table){
		.chains = xcalloc(1, sizeof(*t->chains)),
		.size = 1,
		/* With a secret seed, no input can be made of keys that collide. */
		.seed = secret ? XXH3_64bits(secret, 16) : 0,
		.key_of = key_of,
	};
}

void table_free(struct table *t)
{
	struct entry *e, *next;
	size_t i;

	for (i = 0; i < t->size; i++) {
		for (e = LIST_FIRST(&t->chains[i]); e; e = next) {
			next = LIST_NEXT(e, chain);
			free(e);
		}
	}
	free(t->chains);
}

static uint32_t hash_of(const struct table *t, struct span key)
{
	return XXH3_64bits_withSeed(key.at, key.len, t->seed);
}

static struct chain *chain_of(const struct table *t, uint32_t hash)
{
	return &t->chains[hash & (t->size - 1)];
}

/* Each chain splits into two, which keep its order. */
static void double_size(struct table *t)
{
	struct chain *old = t->chains;
	size_t half = t->size, i;
	struct entry *e, *next;

	t->size *= 2;
	t->chains = xcalloc_huge(t->size, sizeof(*old));
	for (i = 0; i < half; i++) {
		struct entry *tails[2] = {}, **tail;

		for (e = LIST_FIRST(&old[i]); e; e = next) {
			next = LIST_NEXT(e, chain);
			tail = &tails[!!(e->hash & half)];
			if (*tail)
				LIST_INSERT_AFTER(*tail, e, chain);
			else
				LIST_INSERT_HEAD(chain_of(t, e->hash), e,
						 chain);
			*tail = e;
		}
	}
	free(old);
}

void table_add(struct table *t, struct entry *e)
{
	if (t->count++ == t->size)
		double_size(t);
	e->hash = hash_of(t, t->key_of(e));
	LIST_INSERT_HEAD(chain_of(t, e->hash), e, chain);
}

void *table_find(const struct table *t, struct span key)
{
	uint32_t hash = hash_of(t, key);
	struct entry *e = LIST_FIRST(chain_of(t, hash));

	while (e && (e->hash != hash || !span_equal(t->key_of(e), key)))
		e = LIST_NEXT(e, chain);
	return e;
}

void table_remove(struct table *t, struct entry *e)
{
	LIST_REMOVE(e, chain);
	t->count--;
	free(e);
}
