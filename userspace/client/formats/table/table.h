/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Edge lists and adjacency lists. */
#ifndef CLIENT_TABLE_H
#define CLIENT_TABLE_H

#include "formats/table/rows/sample.h"
#include "graph/graph.h"

/* Sets *@rows, if that is unknown, from the shape of the rows. */
int read_table(struct text *t, const struct source *source, struct graph *g,
	       enum rows *rows);

int read_edges(struct text *t, const struct source *source, struct graph *g);
int read_adjacency(struct text *t, const struct source *source,
		   struct graph *g);

#endif /* CLIENT_TABLE_H */
