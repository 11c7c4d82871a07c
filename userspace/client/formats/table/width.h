/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Rows of an edge list that have too few fields, or too many. */
#ifndef CLIENT_WIDTH_H
#define CLIENT_WIDTH_H

#include "formats/table/rows/layout.h"
#include "input/text.h"

/* Reports that the @row has only this many @fields, and returns -1. */
int refuse_short_row(const struct text *t, const struct layout *l,
		     struct span row, uint32_t fields);

/* Warns of a @row that is too wide, or refuses it. @c stands behind its @ends. */
int check_width(const struct text *t, struct layout *l, struct cursor *c,
		struct span row, const struct span ends[2]);

#endif /* CLIENT_WIDTH_H */
