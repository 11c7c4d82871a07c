/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Where the graph is in a table: its first row, its columns and its format. */
#ifndef CLIENT_LAYOUT_H
#define CLIENT_LAYOUT_H

#include "formats/table/rows/sample.h"

struct layout {
	struct dialect dialect;
	enum format format;
	uint64_t first_line; /* of the data */
	uint64_t commented_header; /* its line, or 0 */
	char *header; /* the header row's text, for the caller to free, or NULL */
	uint32_t columns[2];
	bool floats[2]; /* the column spells the node 7 as 7.0 */
	bool settled; /* a header or the user says that rows are edges */
	bool pairs; /* most rows have two fields, so a third is suspect */
	bool warned; /* about fields after the second */
};

/* Free l->header after a failure too. */
int find_layout(struct sample *s, const struct source *source,
		struct layout *l);

/*
 * For the rows from @first on, which have no header: sets l->format, if that
 * is unknown, and refuses or warns where there is reason for doubt.
 */
int judge_shape(const struct sample *s, uint32_t first, struct layout *l);

/* Warns of cells, from row @first on, that may not be meant as names. */
void warn_of_odd_names(const struct sample *s, uint32_t first,
		       const struct layout *l);

/* Refuses a square of zeros and ones, with or without labels. */
int refuse_matrix(const struct sample *s);

#endif /* CLIENT_LAYOUT_H */
