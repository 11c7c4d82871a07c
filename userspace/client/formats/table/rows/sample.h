/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The first rows of a table, from which its layout is worked out. */
#ifndef CLIENT_SAMPLE_H
#define CLIENT_SAMPLE_H

#include "base/pattern.h"
#include "formats/table/rows/fields.h"
#include "graph/dictionary.h"
#include "input/source.h"
#include "input/text.h"

/* How many rows may stand above the data. */
#define MAX_TITLE_ROWS 20

#define SAMPLE_COLUMNS 4096
#define NO_COLUMN UINT32_MAX
#define INDEXED_COLUMNS 3

/* Patterns for cells. */
#define ANYTHING "."
#define INTEGER "^[-+]?[0-9]+$"
#define FRACTION "^[-+]?([0-9]*[.,][0-9]+|[0-9][0-9.,]*e[-+]?[0-9]+)$"
#define NUMBER INTEGER "|" FRACTION
#define LETTER "[a-z\x80-\xff]"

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
	const struct source *source;
	enum rows given; /* by the user, or by the file's name */
	struct dialect dialect;
	struct row *rows, *end; /* neither comments nor empty */
	const struct row
		*data; /* the first not known to be a title or a header */
	bool partial; /* the file has more rows */
	struct row comment; /* the last one above the rows */
	struct field *cells;
	size_t nr_cells, cells_room;
	struct dictionary columns[INDEXED_COLUMNS]; /* the names in the data */
};

#define for_each_row(row, from, s) for (row = (from); row < (s)->end; row++)

void sample_free(struct sample *s);

/* Fills in the cells of a row that has only its text. */
void sample_split(struct sample *s, struct row *row);

/* Fills in the dictionaries, once it is known where the data starts. */
void sample_index(struct sample *s);

/* Whether one of the indexed columns holds @name. */
bool in_column(const struct sample *s, uint32_t column, struct span name);

/* Counts the data's cells in a column that are like @pattern. */
uint32_t count_like(const struct sample *s, uint32_t column,
		    const char *pattern);

/* Counts the names of the indexed column @a that stand in @b too. */
uint32_t count_shared(const struct sample *s, uint32_t a, uint32_t b);

/* The first column of @row with this heading, in any letter case, or NO_COLUMN. */
uint32_t column_named(const struct sample *s, const struct row *row,
		      struct span heading);

/* Finds the columns of --columns in @row, which numbers do not need. */
bool find_named(const struct sample *s, const struct row *row,
		uint32_t columns[2]);

/* A cell's text, which is empty past the end of the row. */
static inline struct span cell(const struct sample *s, const struct row *row,
			       uint32_t column)
{
	return column < row->width ? s->cells[row->first + column].text :
				     (struct span){ "", 0 };
}

#endif /* CLIENT_SAMPLE_H */
