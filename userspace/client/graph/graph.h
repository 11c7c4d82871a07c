/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A graph with names: first a list of edges, then compressed rows. */
#ifndef CLIENT_GRAPH_H
#define CLIENT_GRAPH_H

#include "graph/labels.h"
#include "graph/names.h"

#define MAX_NODES 1000000000U
#define MAX_EDGES 1000000000U

struct graph {
	struct names names;
	struct labels labels;
	bool undirected; /* each edge but a self-loop gives two slots */
	bool reversed;
	bool two_way; /* graph_add_both() was called */

	/* Until graph_seal(): pairs of keys, in chunks that never move. */
	uint32_t **chunks;
	size_t chunks_room;
	uint32_t pairs;

	/* After it: the arguments of swmark_load(), in the file's order. */
	uint32_t nodes, edges;
	uint32_t *offsets, *slots;
};

void graph_init(struct graph *g);
void graph_free(struct graph *g);

/* Takes all nodes and edges out of a graph that is not yet sealed. */
void graph_clear(struct graph *g);

/* The nodes so far. */
uint32_t graph_count_nodes(struct graph *g);

/* These return NULL, or the limit that has been passed in words. */
const char *graph_add_node(struct graph *g, struct span name);
const char *graph_add_edge(struct graph *g, struct span from, struct span to);
const char *graph_add_both(struct graph *g, struct span a, struct span b);
const char *graph_seal(struct graph *g);

/* An empty label is none, and so is one that is too long for a name. */
void graph_add_label(struct graph *g, struct span name, struct span label);

/* As graph_add_edge(), for a graph whose names will come from names_set_range(). */
const char *graph_add_numbered(struct graph *g, uint32_t from, uint32_t to);

#endif /* CLIENT_GRAPH_H */
