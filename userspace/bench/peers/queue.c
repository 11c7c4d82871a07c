// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Breadth-first search. The queue tells the future, so a node's offset is
 * prefetched 2 * AHEAD nodes before its turn, and its slots AHEAD nodes before.
 */
#include <string.h>

#include "../contender.h"
#include "../../tests/support/util.h"

#define AHEAD 32

static bool prepare(struct trial *t)
{
	t->work_bytes = (t->g->nodes + UINT64_C(1)) * sizeof(uint32_t);
	t->work = touched(t->work_bytes, 1);
	return true;
}

static void search(const struct graph *g, uint64_t *marks, uint32_t *queue)
{
	const uint32_t *offsets = g->offsets, *slots = g->slots;
	uint32_t *head = queue, *tail = queue;

	for (uint32_t i = 0; i < g->nr_roots; i++) {
		uint32_t root = g->roots[i];

		if (marks[root / 64] & node_bit(root))
			continue;
		marks[root / 64] |= node_bit(root);
		*tail++ = root;
	}
	for (; head < tail; head++) {
		uint32_t slot = offsets[*head], end = offsets[*head + 1];

		if (tail - head > 2 * AHEAD) {
			__builtin_prefetch(&offsets[head[2 * AHEAD]]);
			__builtin_prefetch(&slots[offsets[head[AHEAD]]]);
		}
		for (; slot < end; slot++) {
			uint32_t next = slots[slot];

			if (marks[next / 64] & node_bit(next))
				continue;
			marks[next / 64] |= node_bit(next);
			*tail++ = next;
		}
	}
}

static uint64_t mark(struct trial *t)
{
	uint64_t start = now_ns();

	memset(t->marks, 0, graph_words(t->g) * sizeof(*t->marks));
	search(t->g, t->marks, t->work);
	return now_ns() - start;
}

const struct contender peer_queue = {
	.name = "queue",
	.prepare = prepare,
	.mark = mark,
};
