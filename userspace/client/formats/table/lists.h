/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Noticing that an end of an edge is a list of names, such as "{lib,log}". */
#ifndef CLIENT_LISTS_H
#define CLIENT_LISTS_H

#include "graph/graph.h"
#include "input/text.h"

/* For each end, the first of the cells that have a list's signs. */
struct lists {
	struct list_column {
		struct dictionary cells;
		uint64_t *lines; /* by the cell's number */
		size_t lines_room;
		bool plain; /* some cell has no such sign */
	} columns[2];
	bool plus; /* the last row ended with one */
	uint64_t wrapped_line; /* of a cell that psql goes on with below, or 0 */
};

void lists_init(struct lists *l);
void lists_free(struct lists *l);
void lists_row(struct lists *l, const struct span ends[2], uint64_t line);

/* Warns, once the graph has all its nodes. */
void lists_check(struct lists *l, const struct text *t, struct graph *g);

#endif /* CLIENT_LISTS_H */
