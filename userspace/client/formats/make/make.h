/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Make's rules, as compilers and people write them. */
#ifndef CLIENT_MAKE_H
#define CLIENT_MAKE_H

#include "formats/make/detect.h"
#include "graph/graph.h"
#include "input/source.h"
#include "input/text.h"

int read_make(struct text *t, const struct source *source, struct graph *g);

#endif /* CLIENT_MAKE_H */
