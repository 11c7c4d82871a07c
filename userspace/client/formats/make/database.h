/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The database that "make -p" prints. */
#ifndef CLIENT_DATABASE_H
#define CLIENT_DATABASE_H

#include "graph/graph.h"
#include "input/text.h"

#define MAKE_COMMAND "'LC_ALL=C make -kqp all'"

/* Whether one begins within @text, in any language. */
bool has_database(struct span text);

/* Reads the rest of @t, and passes over whatever else make has printed. */
int read_database(struct text *t, struct graph *g);

#endif /* CLIENT_DATABASE_H */
