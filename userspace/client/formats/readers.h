/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The detectors and readers of the formats that need no folder. */
#ifndef CLIENT_READERS_H
#define CLIENT_READERS_H

#include "graph/graph.h"
#include "input/source.h"
#include "input/text.h"

bool is_mtx(struct span start, bool named);
int read_mtx(struct text *t, const struct source *source, struct graph *g);

bool is_dimacs(struct span start, bool named);
int read_dimacs(struct text *t, const struct source *source, struct graph *g);

bool is_graphml(struct span start, bool named);
int read_graphml(struct text *t, const struct source *source, struct graph *g);

#endif /* CLIENT_READERS_H */
