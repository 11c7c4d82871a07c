// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A look-up misses the cache twice: in the table, and in the record. Strings
 * wait in a batch, so that the misses of a whole batch overlap.
 */
#include <stdlib.h>
#include <sys/auxv.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "base/memory.h"
#include "graph/dictionary.h"

#define FIRST_SIZE (4 * DICTIONARY_BATCH)

enum { RECORD_NUMBER, RECORD_LEN, RECORD_TEXT };

void dictionary_init(struct dictionary *d, uint32_t tag)
{
	const void *random = (const void *)getauxval(AT_RANDOM);

	/* No record is at place 0, so no entry of the table is 0. */
	*d = (struct dictionary){ .tag = tag,
				  .mask = FIRST_SIZE - 1,
				  .used = 1 };
	d->table = xcalloc(FIRST_SIZE, sizeof(*d->table));
	/* With a secret seed, no file can be made of names that collide. */
	if (random)
		d->seed = XXH3_64bits(random, 16);
}

void dictionary_free(struct dictionary *d)
{
	free(d->table);
	free(d->records);
	free(d->places);
	free(d->pending_text);
}

static uint32_t hash_of(const struct dictionary *d, struct span s)
{
	return XXH3_64bits_withSeed(s.at, s.len, d->seed);
}

static struct span text_at(const struct dictionary *d, uint32_t place)
{
	const uint32_t *record = d->records + place;

	return (struct span){ (const char *)(record + RECORD_TEXT),
			      record[RECORD_LEN] };
}

/* The first entry from @i on that is empty or has this hash. */
static size_t probe(const struct dictionary *d, size_t i, uint32_t hash)
{
	for (i &= d->mask; d->table[i] && d->table[i] >> 32 != hash;)
		i = (i + 1) & d->mask;
	return i;
}

/* The entry of @s, or the empty one where it belongs. */
static uint64_t *entry_of(const struct dictionary *d, struct span s,
			  uint32_t hash)
{
	size_t i = probe(d, hash, hash);

	while (d->table[i] && !span_equal(text_at(d, d->table[i]), s))
		i = probe(d, i + 1, hash);
	return &d->table[i];
}

static void double_table(struct dictionary *d)
{
	size_t size = d->mask + 1, i, to;
	uint64_t *old = d->table;

	d->table = xcalloc_huge(size, 2 * sizeof(*old));
	d->mask = 2 * size - 1;
	for (i = 0; i < size; i++) {
		if (!old[i])
			continue;
		for (to = old[i] >> 32 & d->mask; d->table[to];)
			to = (to + 1) & d->mask;
		d->table[to] = old[i];
	}
	free(old);
}

static uint32_t add_record(struct dictionary *d, struct span s)
{
	size_t place = d->used, words = RECORD_TEXT + (s.len + 3) / 4;

	/* Places have 32 bits, which is 16 GiB of records. */
	if (words > UINT32_MAX - place)
		out_of_memory();
	d->used += words;
	d->records = xgrow(d->records, &d->room, d->used, sizeof(uint32_t));
	d->records[place + RECORD_NUMBER] = d->count;
	d->records[place + RECORD_LEN] = s.len;
	memcpy(d->records + place + RECORD_TEXT, s.at, s.len);

	d->places = xgrow(d->places, &d->places_room, d->count + 1,
			  sizeof(uint32_t));
	d->places[d->count++] = place;
	return place;
}

void dictionary_flush(struct dictionary *d)
{
	struct pending *p, *end = d->pending + d->nr_pending;
	uint64_t *entry;
	uint32_t place;
	struct span s;

	if (d->count + DICTIONARY_BATCH > d->mask / 4 * 3)
		double_table(d);
	for (p = d->pending; p < end; p++) {
		place = d->table[probe(d, p->hash, p->hash)];
		if (!place)
			continue;
		s.at = (const char *)(d->records + place);
		__builtin_prefetch(s.at);
		__builtin_prefetch(s.at + RECORD_TEXT * 4 + p->len - 1);
	}
	for (p = d->pending; p < end; p++) {
		s = (struct span){ d->pending_text + p->start, p->len };
		entry = entry_of(d, s, p->hash);
		if (!*entry)
			*entry = (uint64_t)p->hash << 32 | add_record(d, s);
		place = *entry;
		if (p->number)
			*p->number = d->tag | d->records[place + RECORD_NUMBER];
	}
	d->nr_pending = 0;
	d->pending_used = 0;
}

void dictionary_add(struct dictionary *d, struct span s, uint32_t *number)
{
	struct pending *p = &d->pending[d->nr_pending++];

	*p = (struct pending){ hash_of(d, s), s.len, d->pending_used, number };
	__builtin_prefetch(&d->table[p->hash & d->mask]);
	d->pending_used += s.len;
	d->pending_text =
		xgrow(d->pending_text, &d->pending_room, d->pending_used, 1);
	memcpy(d->pending_text + p->start, s.at, s.len);
	if (d->nr_pending == DICTIONARY_BATCH)
		dictionary_flush(d);
}

uint32_t dictionary_intern(struct dictionary *d, struct span s)
{
	uint32_t number;

	dictionary_add(d, s, &number);
	dictionary_flush(d);
	return number;
}

bool dictionary_insert(struct dictionary *d, struct span s)
{
	uint32_t known = d->count;

	return dictionary_intern(d, s) == known;
}

bool dictionary_has(const struct dictionary *d, struct span s)
{
	return *entry_of(d, s, hash_of(d, s));
}

bool dictionary_find(const struct dictionary *d, struct span s,
		     uint32_t *number)
{
	uint32_t place = *entry_of(d, s, hash_of(d, s));

	if (place)
		*number = d->records[place + RECORD_NUMBER];
	return place;
}

struct span dictionary_get(const struct dictionary *d, uint32_t number)
{
	return text_at(d, d->places[number]);
}
