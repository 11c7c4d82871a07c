/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A graph with names: first a list of edges, then compressed rows. */
#ifndef CLIENT_GRAPH_H
#define CLIENT_GRAPH_H

#include "graph/labels.h"
#include "graph/paths.h"
#include "graph/names.h"

#define MAX_NODES 1000000000U
#define MAX_EDGES 1000000000U
#define MAX_IMPLIED_EDGES 10000000U
#define MAX_COPIED_BYTES (32U << 20)
#define SHORT_LABEL_BYTES 64

/* A node with a longer name needs a key, or each edge would hash that name. */
#define SHORT_NAME_BYTES 128

struct graph {
	struct names names;
	struct labels labels;
	struct paths paths;
	bool undirected; /* each edge but a self-loop gives two slots */
	bool reversed;
	bool two_way; /* graph_add_both() was called */
	uint64_t implied; /* the sum of graph_imply() */

	/* Names whose edges the file may not list in full, and a warning's text. */
	struct buffer unsure;
	const char *why_unsure;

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

/* Whether a graph that is not yet sealed has this node so far. */
bool graph_has_node(struct graph *g, struct span name);

/* Finds a node of a sealed graph by any spelling of its name. */
bool graph_find(const struct graph *g, struct span name, uint32_t *node);

/* Makes one node of "./a.o" and "a.o". Call it after the last edge is added. */
void graph_merge_paths(struct graph *g);

/* These return NULL, or the limit that has been passed in words. */
const char *graph_add_node(struct graph *g, struct span name);
const char *graph_add_edge(struct graph *g, struct span from, struct span to);
const char *graph_add_both(struct graph *g, struct span a, struct span b);
const char *graph_seal(struct graph *g);

/*
 * A list of m names that leads to a list of n implies m * n edges, so a small
 * file can ask for any amount of memory. Call this before adding such edges,
 * with their number and that of the names which the file spells out for them.
 */
const char *graph_imply(struct graph *g, uint64_t edges, uint64_t names);

/* An empty label is none, and so is one that is too long for a name. */
void graph_add_label(struct graph *g, struct span name, struct span label);

/*
 * Likewise, a default label is written once and copied for any number of nodes.
 * Call this for each copy. Its first SHORT_LABEL_BYTES do not count.
 */
const char *graph_copy_label(struct graph *g, size_t bytes);

/* As graph_add_node(), and sets *@key, which stands for the name from then on. */
const char *graph_add_key(struct graph *g, struct span name, uint32_t *key);

/*
 * As graph_add_edge(), for keys from graph_add_key(), or for numbers that
 * names_set_range() will make names.
 */
const char *graph_add_numbered(struct graph *g, uint32_t from, uint32_t to);
const char *graph_add_numbered_both(struct graph *g, uint32_t a, uint32_t b);

/* As graph_add_edge(), from a key of graph_add_key() to a name. */
const char *graph_add_successor(struct graph *g, uint32_t from, struct span to);

#endif /* CLIENT_GRAPH_H */
