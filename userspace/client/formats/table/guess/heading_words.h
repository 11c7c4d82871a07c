/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What people call the two ends of an edge. */
#ifndef CLIENT_HEADING_WORDS_H
#define CLIENT_HEADING_WORDS_H

#include "formats/table/rows/sample.h"

enum match {
	MATCH_NONE,
	MATCH_LIKELY, /* such as "caller, callee": the left one is the source */
	MATCH_CERTAIN, /* such as "Target, Source" */
};

/* Looks for the two among the cells of @row, and sets @columns if they are. */
enum match match_headings(const struct sample *s, const struct row *row,
			  uint32_t columns[2]);

/* Whether this heads the column of row numbers that pandas and R write. */
bool is_index_heading(struct span heading);

/* Whether this heads a column that plainly holds no nodes. */
bool is_attribute_heading(struct span heading);

#endif /* CLIENT_HEADING_WORDS_H */
