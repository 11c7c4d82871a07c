/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* JSON: nodes and links, or an object of lists. */
#ifndef CLIENT_JSON_H
#define CLIENT_JSON_H

#include "graph/graph.h"
#include "input/source.h"
#include "input/text.h"

bool is_json(struct span start, bool named);
int read_json(struct text *t, const struct source *source, struct graph *g);

#endif /* CLIENT_JSON_H */
