/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* From a file to a graph. docs/formats.md has the rules. */
#ifndef CLIENT_READ_H
#define CLIENT_READ_H

#include "graph/graph.h"
#include "input/text.h"

enum format {
	FORMAT_UNKNOWN,
	FORMAT_EDGES,
	FORMAT_ADJACENCY,
	FORMAT_MTX,
	FORMAT_DIMACS,
	FORMAT_DOT,
};

enum header { HEADER_UNKNOWN, HEADER_PRESENT, HEADER_ABSENT };

/* What the user says about a file. Zero leaves a matter to the content. */
struct source {
	const char *path;
	enum format format;
	enum header header;
	char separator; /* as in struct dialect */
	const char *comment;
	struct span columns[2]; /* each a heading, or a number from 1 */
	uint64_t skip;
	bool undirected, reverse;
};

/* Whether the user has said something that only fits rows and columns. */
static inline bool source_is_table(const struct source *source)
{
	return source->header || source->separator || source->comment ||
	       source->columns[0].len;
}

/* Fills @g, which is from graph_init(), and says which format it found. */
int read_graph(const struct source *source, struct graph *g,
	       enum format *format);

/* The readers behind it. read_table() may be left to choose *@format. */
int read_table(struct text *t, const struct source *source, struct graph *g,
	       enum format *format);
int read_mtx(struct text *t, struct graph *g);
int read_dimacs(struct text *t, struct graph *g);
int read_dot(struct text *t, struct graph *g);

/* Reports what a graph_add_*() returned, if anything. */
static inline int check_limit(const struct text *t, const char *passed)
{
	return passed ? text_fail(t, "%s", passed) : 0;
}

#endif /* CLIENT_READ_H */
