/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Noticing the header of a second table. Its rows would be read by the columns
 * of the first, and its headings as nodes.
 */
#ifndef CLIENT_SECOND_TABLE_H
#define CLIENT_SECOND_TABLE_H

#include "formats/table/rows/layout.h"
#include "graph/graph.h"

/* What stands above a line. A break is anything but a row or one rule. */
enum above { ABOVE_BREAK, ABOVE_ROW, ABOVE_RULE };

/* What must stand directly below a row for it to count as a header. */
enum needs { NEEDS_NOTHING, NEEDS_ROW, NEEDS_NARROW_ROW };

struct second_table {
	struct text *text;
	struct graph *graph;
	const struct layout *layout;
	bool done; /* it has warned, or is not to */

	struct field headings[BOX_COLUMNS];
	uint32_t nr_headings;
	enum above above;
	bool after_empty_line, after_numbers, after_narrow, after_header;

	/* In a drawn table: the row that a rule below would make a header. */
	uint64_t ruled_line;
	uint32_t ruled_rows; /* how many rows may yet come before that rule */
	bool ruled_surely; /* it needs no rows below the rule */

	/* A row whose words are headings, unless they come again as nodes. */
	uint64_t suspect_line;
	struct buffer suspect[2];
	enum needs needs;
};

void second_table_begin(struct second_table *s, struct text *t, struct graph *g,
			const struct layout *l);

/* Whether a row is a copy of the header, or the rule below such a copy. */
bool second_table_repeats(struct second_table *s, struct span row);

/*
 * Call one of these for each line of the data, before its edge is added. A
 * @narrow row stops after its ends, although the header has more columns.
 */
void second_table_gap(struct second_table *s, struct span line);
void second_table_row(struct second_table *s, struct span row,
		      const struct span ends[2], bool narrow);

/* Gives the last warning, if the text is @complete, and frees the memory. */
void second_table_end(struct second_table *s, bool complete);

#endif /* CLIENT_SECOND_TABLE_H */
