/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Telling an edge list from an adjacency list. */
#ifndef CLIENT_GUESS_SHAPE_H
#define CLIENT_GUESS_SHAPE_H

#include "formats/table/rows/layout.h"

/*
 * For the rows from @first on, which have no header: sets l->format, if that
 * is unknown, and refuses or warns where there is reason for doubt.
 */
int judge_shape(const struct sample *s, uint32_t first, struct layout *l);

/* Refuses a square of zeros and ones, with or without labels. */
int refuse_matrix(const struct sample *s);

#endif /* CLIENT_GUESS_SHAPE_H */
