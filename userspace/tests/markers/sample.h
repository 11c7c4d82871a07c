/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The questions that the markers are asked, and where they come from. */
#ifndef SAMPLE_H
#define SAMPLE_H

#include "core/rows.h"

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))

/* A graph in the public form, with roots and stops that may be no nodes. */
struct sample {
	u32 nodes;
	u32 edges;
	u32 nr_roots;
	u32 nr_stops;
	u32 *offsets;
	u32 *slots;
	u32 *roots;
	u32 *stops;
};

/* Which samples a source makes. */
struct scope {
	u32 nodes; /* at most */
	u32 degree; /* at most; for every_graph() */
	bool queries; /* all sets of roots and stops; for every_graph() */
	u32 count; /* for random_graphs() */
	void (*take)(const struct sample *sample);
};

void every_graph(const struct scope *scope);
void random_graphs(const struct scope *scope);
void hard_shapes(const struct scope *scope);

/* What a search that shares nothing with the markers finds. */
struct answer {
	u64 *marks; /* nodes / 64 + 1 words */
	u32 marked;
	u32 max_degree;
	struct swmark_fault bad_entry; /* the first bad stop, or else root */
	struct swmark_fault cycle; /* the first that is met before that */
};

void answer_find(struct answer *answer, const struct sample *sample);

/* Exactly this many bytes, so that ASan sees the first one too many. */
void *allocate(size_t bytes);
void *duplicate(const void *from, size_t bytes);

void random_seed(u64 seed);
u32 random_below(u32 limit);

static inline u32 smaller(u32 a, u32 b)
{
	return a < b ? a : b;
}

#endif /* SAMPLE_H */
