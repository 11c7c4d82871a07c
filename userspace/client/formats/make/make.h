/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Make's rules, as compilers and people write them. */
#ifndef CLIENT_MAKE_H
#define CLIENT_MAKE_H

#include "graph/graph.h"
#include "input/source.h"
#include "input/text.h"

bool is_make(struct span start, bool named);
int read_make(struct text *t, const struct source *source, struct graph *g);

#endif /* CLIENT_MAKE_H */
