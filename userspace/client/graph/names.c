// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Names as bits of a bitmap, or as entries of a dictionary. */
#include <stdlib.h>

#include "base/memory.h"
#include "graph/names.h"

/* The bitmap and its ranks then take at most 24 MiB. */
#define SMALL_NUMBERS (1U << 27)

void names_init(struct names *n)
{
	*n = (struct names){ .limit = SMALL_NUMBERS };
	dictionary_init(&n->others, KEY_OTHER);
}

void names_free(struct names *n)
{
	free(n->bits);
	free(n->ranks);
	dictionary_free(&n->others);
}

static bool is_small_number(const struct names *n, struct span name,
			    uint32_t *number)
{
	uint64_t value = 0;
	size_t i;

	if (!name.len || name.len > 10 || (name.at[0] == '0' && name.len > 1))
		return false;
	for (i = 0; i < name.len; i++) {
		if (!is_digit(name.at[i]))
			return false;
		value = value * 10 + (name.at[i] - '0');
	}
	*number = value;
	return value < n->limit;
}

static void grow_bitmap(struct names *n, uint32_t number)
{
	size_t words = n->words ?: 1;

	while (words <= number / 64)
		words *= 2;
	n->bits = xrealloc(n->bits, words, sizeof(*n->bits));
	memset(n->bits + n->words, 0, (words - n->words) * sizeof(*n->bits));
	n->words = words;
}

static void add_number(struct names *n, uint32_t number)
{
	if (number / 64 >= n->words)
		grow_bitmap(n, number);
	if (n->bits[number / 64] >> number % 64 & 1)
		return;
	n->bits[number / 64] |= 1ULL << number % 64;
	n->nr_numbers++;
}

void names_add(struct names *n, struct span name, uint32_t *key)
{
	uint32_t number;

	if (!is_small_number(n, name, &number)) {
		dictionary_add(&n->others, name, key);
		return;
	}
	add_number(n, number);
	if (key)
		*key = number;
}

void names_set_range(struct names *n, uint32_t last)
{
	n->limit = last + 1;
	for (; last; last--)
		add_number(n, last);
}

/* As __builtin_popcountll(), which is a library call on baseline x86. */
static uint32_t count_bits(uint64_t word)
{
	word -= word >> 1 & 0x5555555555555555;
	word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
	word = (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f;
	return word * 0x0101010101010101 >> 56;
}

void names_seal(struct names *n)
{
	size_t i;

	dictionary_flush(&n->others);
	free(n->ranks);
	n->ranks = xcalloc(n->words, sizeof(*n->ranks));
	for (i = 1; i < n->words; i++)
		n->ranks[i] = n->ranks[i - 1] + count_bits(n->bits[i - 1]);
}

static uint32_t node_of(const struct names *n, uint32_t key)
{
	if (key & KEY_OTHER)
		return n->nr_numbers + (key & ~KEY_OTHER);
	return n->ranks[key / 64] +
	       count_bits(n->bits[key / 64] & ((1ULL << key % 64) - 1));
}

void names_keys_to_nodes(const struct names *n, uint32_t *keys, size_t count)
{
	size_t i;

	for (i = 0; i < count; i++)
		keys[i] = node_of(n, keys[i]);
}

bool names_key(const struct names *n, struct span name, uint32_t *key)
{
	if (is_small_number(n, name, key))
		return *key / 64 < n->words &&
		       n->bits[*key / 64] >> *key % 64 & 1;
	if (!dictionary_find(&n->others, name, key))
		return false;
	*key |= KEY_OTHER;
	return true;
}

bool names_find(const struct names *n, struct span name, uint32_t *node)
{
	uint32_t key;

	if (!names_key(n, name, &key))
		return false;
	*node = node_of(n, key);
	return true;
}

static uint32_t number_of(const struct names *n, uint32_t node)
{
	size_t low = 0, step;
	uint64_t word;
	uint32_t skip;

	/* The last word whose rank is not past the node; words is 2^k. */
	for (step = n->words / 2; step; step /= 2)
		if (n->ranks[low + step] <= node)
			low += step;
	word = n->bits[low];
	for (skip = node - n->ranks[low]; skip; skip--)
		word &= word - 1;
	return low * 64 + __builtin_ctzll(word);
}

struct span names_get(const struct names *n, uint32_t node,
		      struct name_buffer *buffer)
{
	char *end = buffer->digits + sizeof(buffer->digits), *at = end;
	uint32_t number;

	if (node >= n->nr_numbers)
		return dictionary_get(&n->others, node - n->nr_numbers);
	number = number_of(n, node);
	do {
		*--at = '0' + number % 10;
		number /= 10;
	} while (number);
	return (struct span){ at, end - at };
}
