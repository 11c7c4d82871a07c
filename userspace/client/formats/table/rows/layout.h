/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Where the graph is in a table: its first row, its columns and its format. */
#ifndef CLIENT_LAYOUT_H
#define CLIENT_LAYOUT_H

#include "formats/table/rows/sample.h"

struct layout {
	struct dialect dialect;
	enum rows format;
	uint64_t first_line; /* of the data */
	uint64_t commented_header; /* its line, or 0 */
	char *header; /* the header row's text, for the caller to free, or NULL */
	uint32_t columns[2];
	uint32_t type_column; /* says of each edge whether it is directed */
	uint32_t width; /* the most cells that a row should have, or 0 */
	bool named; /* headings or the user chose the columns */
	bool floats[2]; /* the column spells the node 7 as 7.0 */
	bool settled; /* a header or the user says that rows are edges */
	bool pairs; /* most rows have two fields, so a third is suspect */
	bool warned; /* about fields after the second */
	bool lists; /* all cells of a row are names, or the user may be told so */
	bool listed; /* the user has been warned of a list in a cell */
	bool flawed; /* it failed its check, and so would another --format */
	bool edgeless; /* no row of the sample has two names */
	bool declaring; /* the sample may be a list of nodes with their labels */
};

#endif /* CLIENT_LAYOUT_H */
