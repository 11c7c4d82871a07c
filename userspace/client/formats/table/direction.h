/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What a table says about the way in which its edges run. */
#ifndef CLIENT_DIRECTION_H
#define CLIENT_DIRECTION_H

#include "formats/table/rows/layout.h"
#include "graph/graph.h"

/* Heeds the comments with which KONECT and SNAP open a file. */
int heed_opening(struct text *t, const struct source *source, struct graph *g);

/* Whether l->type_column, as Gephi writes it, says that its edge runs both ways. */
bool runs_both_ways(const struct layout *l, struct span row);

#endif /* CLIENT_DIRECTION_H */
