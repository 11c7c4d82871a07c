/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A graph to be measured: plain compressed rows without nil, and roots. */
#ifndef SUPPORT_GRAPH_H
#define SUPPORT_GRAPH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct graph {
	const char *name;
	uint32_t nodes;
	uint32_t edges;
	uint32_t nr_roots; /* at least one */
	bool acyclic; /* known to have no cycle */
	uint32_t *offsets;
	uint32_t *slots;
	uint32_t *roots;
};

void graph_read(struct graph *g, const char *path);
void graph_write(const struct graph *g, const char *path);
void graph_free(struct graph *g);

/* The length of a bitmap of the nodes. */
static inline size_t graph_words(const struct graph *g)
{
	return ((size_t)g->nodes + 63) / 64;
}

static inline uint64_t node_bit(uint32_t node)
{
	return UINT64_C(1) << node % 64;
}

#endif /* SUPPORT_GRAPH_H */
