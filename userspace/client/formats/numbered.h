/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What Matrix Market and DIMACS share: a header's sizes, and nodes from 1. */
#ifndef CLIENT_NUMBERED_H
#define CLIENT_NUMBERED_H

#include "graph/graph.h"
#include "input/text.h"

struct numbered {
	struct text *text;
	struct graph *graph;
	uint64_t line; /* of the header */
	uint64_t rows, columns; /* the highest source and the highest target */
	uint64_t entries, seen;
	bool warned; /* of a line with too many numbers */
};

/* Checks the sizes just read. Nothing is allocated on their word. */
int numbered_begin(struct numbered *n);

/* Counts an entry, and refuses one too many. */
int numbered_count(struct numbered *n);

/* Takes an entry, which is two numbers, off @rest and adds its edge. */
int numbered_edge(struct numbered *n, struct span *rest);

/* Counts the words of @rest, up to a comment. */
uint64_t numbered_values(struct span rest);

/* Warns, once, that this @line has more numbers than an entry takes. */
void numbered_surplus(struct numbered *n, uint64_t line);

/* Checks that the file held what the header said, and adds the nodes. */
int numbered_end(struct numbered *n);

#endif /* CLIENT_NUMBERED_H */
