/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The generated graphs. */
#ifndef BENCH_SHAPES_H
#define BENCH_SHAPES_H

#include "../tests/support/graph.h"

/* A graph of scale s has 2^s nodes. */
#define MIN_SCALE 2
#define MAX_SCALE 25

struct builder;

struct shape {
	const char *name;
	const char *group; /* "core" or "extra" */
	const char *about;
	void (*row)(struct builder *b, uint32_t node);
	uint32_t root_every; /* nodes this far apart are roots; 0 for one root */
	bool shuffled; /* numbered at random afterwards */
	bool jumbled; /* the same, but only among a few neighbours */
	bool from_last; /* the root is the last node, not the first */
	bool acyclic;
};

/* Ends with an entry that has no name. */
extern const struct shape shapes[];

bool shape_needs_power_of_two(const struct shape *shape);
void shape_build(struct graph *g, const struct shape *shape, uint32_t nodes,
		 uint64_t seed);

#endif /* BENCH_SHAPES_H */
