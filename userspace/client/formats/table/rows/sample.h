/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The first rows of a table, from which its layout is worked out. */
#ifndef CLIENT_SAMPLE_H
#define CLIENT_SAMPLE_H

#include "formats/formats.h"
#include "formats/table/rows/fields.h"

/* How many rows may stand above the data. */
#define MAX_TITLE_ROWS 20

struct row {
	struct span text;
	uint64_t line;
	size_t first; /* of its cells */
	uint32_t fields; /* with the empty ones at its end */
	uint32_t width; /* without them */
};

struct sample {
	const char *file;
	struct dialect dialect;
	struct row *rows; /* neither comments nor empty */
	uint32_t count;
	bool partial; /* the file has more rows */
	struct row comment; /* the last one above the rows */
	struct field *cells;
	size_t nr_cells, cells_room;
};

/* The sample lasts until @t is read. Free it after a failure too. */
int sample_take(struct sample *s, struct text *t, const struct source *source);
void sample_free(struct sample *s);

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

/* Sets the separator and the colon of a dialect, from the rows' text. */
int guess_separator(struct sample *s, const struct source *source);

#endif /* CLIENT_SAMPLE_H */
