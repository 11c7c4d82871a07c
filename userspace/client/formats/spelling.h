/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* One file under two names, such as inc/a.h and src/../inc/a.h. */
#ifndef CLIENT_SPELLING_H
#define CLIENT_SPELLING_H

#include "graph/graph.h"
#include "input/text.h"

/* Warns of the first such pair. Relative names start from the working directory. */
void check_spellings(const struct text *t, struct graph *g);

#endif /* CLIENT_SPELLING_H */
