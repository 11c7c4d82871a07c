// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A second bitmap holds the nodes that are marked but not yet scanned, and is
 * swept in address order, round and round. Two levels of summary bits say which
 * words are not empty, or a shuffled list would cost a whole pass for each node.
 */
#include <string.h>

#include "../contender.h"
#include "../../tests/support/util.h"

#define LEVELS 3

struct grey {
	uint64_t *level[LEVELS];
	uint32_t words[LEVELS];
};

/* A search leaves all levels empty, so they are cleared only here. */
static bool prepare(struct trial *t)
{
	struct grey *grey = touched(1, sizeof(*grey));
	uint32_t bits = t->g->nodes;

	for (uint32_t i = 0; i < LEVELS; i++) {
		bits = bits / 64 + 1;
		grey->words[i] = bits;
		grey->level[i] = touched(bits, sizeof(uint64_t));
		t->work_bytes += bits * sizeof(uint64_t);
	}
	t->work = grey;
	return true;
}

static inline void shade(const struct grey *grey, uint32_t node)
{
	grey->level[0][node / 64] |= node_bit(node);
	grey->level[1][node / 64 / 64] |= node_bit(node / 64);
	grey->level[2][node / 64 / 64 / 64] |= node_bit(node / 64 / 64);
}

static inline uint64_t take(uint64_t *word)
{
	uint64_t bits = *word;

	*word = 0;
	return bits;
}

/* Scans the grey nodes of a word, and those that this adds to the word. */
static inline void scan_word(const struct graph *g, uint64_t *marks,
			     const struct grey *grey, uint32_t word)
{
	const uint32_t *offsets = g->offsets, *slots = g->slots;
	uint64_t bits = take(&grey->level[0][word]);

	while (bits) {
		uint32_t node = word * 64 + __builtin_ctzll(bits);
		uint32_t slot = offsets[node], end = offsets[node + 1];

		for (bits &= bits - 1; slot < end; slot++) {
			uint32_t next = slots[slot];

			if (marks[next / 64] & node_bit(next))
				continue;
			marks[next / 64] |= node_bit(next);
			if (next / 64 == word)
				bits |= node_bit(next);
			else
				shade(grey, next);
		}
	}
}

/* Scans the 64 words under one word of summary, until they are empty. */
static inline void scan_block(const struct graph *g, uint64_t *marks,
			      const struct grey *grey, uint32_t block)
{
	uint64_t bits;

	while ((bits = take(&grey->level[1][block])))
		for (; bits; bits &= bits - 1)
			scan_word(g, marks, grey,
				  block * 64 + __builtin_ctzll(bits));
}

static void search(const struct graph *g, uint64_t *marks, struct grey grey)
{
	uint32_t empty = 0, top = 0;

	for (uint32_t i = 0; i < g->nr_roots; i++) {
		marks[g->roots[i] / 64] |= node_bit(g->roots[i]);
		shade(&grey, g->roots[i]);
	}
	while (empty < grey.words[2]) {
		uint64_t bits = take(&grey.level[2][top]);

		empty = bits ? 0 : empty + 1;
		for (; bits; bits &= bits - 1)
			scan_block(g, marks, &grey,
				   top * 64 + __builtin_ctzll(bits));
		if (++top == grey.words[2])
			top = 0;
	}
}

static uint64_t mark(struct trial *t)
{
	uint64_t start = now_ns();
	struct grey *grey = t->work;

	memset(t->marks, 0, graph_words(t->g) * sizeof(*t->marks));
	search(t->g, t->marks, *grey);
	return now_ns() - start;
}

const struct contender peer_grey = {
	.name = "grey",
	.prepare = prepare,
	.mark = mark,
};
