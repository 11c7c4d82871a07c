/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Tables that are drawn with rules, as SQL shells and Markdown print them. */
#ifndef CLIENT_BOX_H
#define CLIENT_BOX_H

#include "base/span.h"

#define BOX_COLUMNS 64

/* The values of @bar that are no sign of ASCII. */
#define BOX_DRAWN '\1' /* any of Unicode's characters for drawing boxes */
#define BOX_ALIGNED '\2' /* none: the gaps in the rule part the columns */

struct box {
	char bar; /* between the cells, or 0 if the rows are in no box */
	bool outer; /* and before the first */
	bool topped; /* a rule stands above the first row */
	bool grid; /* rules may part any rows, so the first need not be a header */
	uint32_t columns;
	uint32_t widths[BOX_COLUMNS]; /* if aligned: in characters, with the gap */
	uint64_t header, rule; /* their lines, or 0 */
};

/* Looks for a box at the start of @text, which has @line lines above it. */
void box_find(struct box *b, struct span text, uint64_t line);

/* Whether a line could be the rule below a header. */
bool is_underline(struct span line);

/* Whether a trimmed line is a rule, or the count of rows below a table. */
bool is_trimming(const struct box *b, struct span line);

/* Takes a cell, with its padding, off @rest. Sets *@last if none follows. */
struct span box_cell(const struct box *b, struct span *rest, uint32_t column,
		     bool *last);

/* Whether a row has the columns of the box. */
bool box_fits(const struct box *b, struct span row);

#endif /* CLIENT_BOX_H */
