/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What stands above a table's data: titles, and a header. */
#ifndef CLIENT_GUESS_HEADER_H
#define CLIENT_GUESS_HEADER_H

#include "formats/table/rows/layout.h"

struct search {
	struct sample *s;
	const struct source *source;
	struct layout *l;
	uint32_t first; /* the first row that is not known to be above the data */
	const struct row *header; /* or NULL */
	bool have_columns; /* l->columns is set */
};

/* Fills in the last three fields. The sample has at least one row. */
int find_header(struct search *f);

#endif /* CLIENT_GUESS_HEADER_H */
