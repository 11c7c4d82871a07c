// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The right answer, from a recursive search of the graph in its public form. */
#include <stdlib.h>
#include <string.h>

#include "sample.h"

enum colour { UNSEEN, OPEN, CLOSED, STOPPED };

struct search {
	const struct sample *sample;
	struct answer *answer;
	unsigned char *colours;
};

static void search_from(const struct search *search, u32 node)
{
	const struct sample *sample = search->sample;
	struct answer *answer = search->answer;
	u32 i;

	if (search->colours[node] == OPEN && !answer->cycle.kind)
		answer->cycle =
			(struct swmark_fault){ SWMARK_FAULT_CYCLE, node, 0 };
	if (search->colours[node] != UNSEEN)
		return;
	search->colours[node] = OPEN;
	answer->marks[node / 64] |= 1ULL << node % 64;
	answer->marked++;
	for (i = sample->offsets[node]; i < sample->offsets[node + 1]; i++)
		if (sample->slots[i] != SWMARK_NIL)
			search_from(search, sample->slots[i]);
	search->colours[node] = CLOSED;
}

static bool is_node(const struct search *search, const u32 *list, u32 i,
		    u32 kind)
{
	struct swmark_fault *bad = &search->answer->bad_entry;

	if (!bad->kind && list[i] >= search->sample->nodes)
		*bad = (struct swmark_fault){ kind, i, list[i] };
	return !bad->kind;
}

/* The caller frees answer->marks. */
void answer_find(struct answer *answer, const struct sample *sample)
{
	size_t bytes = (sample->nodes / 64 + 1) * sizeof(u64);
	struct search search = { sample, answer, allocate(sample->nodes) };
	u32 i, degree;

	*answer = (struct answer){ .marks = memset(allocate(bytes), 0, bytes) };
	for (i = 0; i < sample->nodes; i++) {
		search.colours[i] = UNSEEN;
		degree = sample->offsets[i + 1] - sample->offsets[i];
		if (degree > answer->max_degree)
			answer->max_degree = degree;
	}
	for (i = 0; i < sample->nr_stops; i++)
		if (is_node(&search, sample->stops, i, SWMARK_FAULT_STOP))
			search.colours[sample->stops[i]] = STOPPED;
	for (i = 0; i < sample->nr_roots; i++)
		if (is_node(&search, sample->roots, i, SWMARK_FAULT_ROOT))
			search_from(&search, sample->roots[i]);
	free(search.colours);
}
