/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Telling an edge list from an adjacency list. */
#ifndef CLIENT_SHAPE_H
#define CLIENT_SHAPE_H

#include "formats/table/rows/layout.h"

/* For rows without a header: sets l->format, checks it, and tells of doubts. */
int judge_shape(const struct sample *s, struct layout *l);

/* Refuses a square of zeros and ones, with or without labels. */
int refuse_matrix(const struct sample *s);

#endif /* CLIENT_SHAPE_H */
