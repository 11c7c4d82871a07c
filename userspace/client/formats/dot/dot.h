/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* DOT, the language of Graphviz. */
#ifndef CLIENT_DOT_H
#define CLIENT_DOT_H

#include "graph/graph.h"
#include "input/source.h"
#include "input/text.h"

bool is_dot(struct span start, bool named);
int read_dot(struct text *t, const struct source *source, struct graph *g);

#endif /* CLIENT_DOT_H */
