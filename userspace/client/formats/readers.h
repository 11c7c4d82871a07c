/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The detector and the reader of each format; see struct format. */
#ifndef CLIENT_READERS_H
#define CLIENT_READERS_H

#include "graph/graph.h"
#include "input/source.h"
#include "input/text.h"

bool is_mtx(struct span start);
int read_mtx(struct text *t, const struct source *source, struct graph *g);

bool is_dimacs(struct span start);
int read_dimacs(struct text *t, const struct source *source, struct graph *g);

bool is_dot(struct span start);
int read_dot(struct text *t, const struct source *source, struct graph *g);

#endif /* CLIENT_READERS_H */
