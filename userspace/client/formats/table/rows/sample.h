/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The first rows of a table, from which its layout is worked out. */
#ifndef CLIENT_SAMPLE_H
#define CLIENT_SAMPLE_H

#include "formats/table/rows/fields.h"
#include "input/source.h"
#include "input/text.h"

/* How many rows may stand above the data. */
#define MAX_TITLE_ROWS 20

/* What a row stands for: an edge, or a node and its successors. */
enum rows { ROWS_UNKNOWN, ROWS_EDGES, ROWS_ADJACENCY };

struct row {
	struct span text;
	uint64_t line;
	size_t first; /* of its cells */
	uint32_t fields; /* with the empty ones at its end */
	uint32_t width; /* without them */
};

struct sample {
	const char *file;
	enum rows given; /* by the user, or by the file's name */
	struct dialect dialect;
	struct row *rows; /* neither comments nor empty */
	uint32_t count;
	bool partial; /* the file has more rows */
	struct row comment; /* the last one above the rows */
	struct field *cells;
	size_t nr_cells, cells_room;
};

/* Fills in the cells of a row that has only its text. */
void sample_split(struct sample *s, struct row *row);

static inline const struct row *last_row(const struct sample *s)
{
	return &s->rows[s->count - 1];
}

/* A cell's text, which is empty past the end of the row. */
static inline struct span cell(const struct sample *s, const struct row *row,
			       uint32_t column)
{
	return column < row->width ? s->cells[row->first + column].text :
				     (struct span){ "", 0 };
}

#endif /* CLIENT_SAMPLE_H */
