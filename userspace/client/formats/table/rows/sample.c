// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The cells of a sample. */
#include <stdlib.h>
#include <strings.h>

#include "base/memory.h"
#include "formats/table/rows/sample.h"

void sample_split(struct sample *s, struct row *row)
{
	struct cursor c = fields_of(&s->dialect, row->text);
	struct field field;

	row->first = s->nr_cells;
	row->fields = 0;
	row->width = 0;
	while (row->fields < SAMPLE_COLUMNS && next_field(&c, &field)) {
		s->cells = xgrow(s->cells, &s->cells_room, s->nr_cells + 1,
				 sizeof(field));
		s->cells[s->nr_cells++] = field;
		row->fields++;
		if (field.text.len)
			row->width = row->fields;
	}
}

void sample_free(struct sample *s)
{
	uint32_t i;

	for (i = 0; i < INDEXED_COLUMNS; i++)
		dictionary_free(&s->columns[i]);
	free(s->rows);
	free(s->cells);
}

void sample_index(struct sample *s)
{
	const struct row *row;
	uint32_t i;

	for (i = 0; i < INDEXED_COLUMNS; i++) {
		dictionary_init(&s->columns[i], 0);
		for_each_row(row, s->data, s)
			if (i < row->width)
				dictionary_add(&s->columns[i], cell(s, row, i),
					       NULL);
		dictionary_flush(&s->columns[i]);
	}
}

bool in_column(const struct sample *s, uint32_t column, struct span name)
{
	return column < INDEXED_COLUMNS &&
	       dictionary_has(&s->columns[column], name);
}

uint32_t count_like(const struct sample *s, uint32_t column,
		    const char *pattern)
{
	const struct row *row;
	uint32_t count = 0;

	for_each_row(row, s->data, s)
		count += span_like(cell(s, row, column), pattern);
	return count;
}

uint32_t count_shared(const struct sample *s, uint32_t a, uint32_t b)
{
	uint32_t count = 0, i;

	for (i = 0; i < s->columns[a].count; i++)
		count += in_column(s, b, dictionary_get(&s->columns[a], i));
	return count;
}

uint32_t column_named(const struct sample *s, const struct row *row,
		      struct span heading)
{
	uint32_t i;

	for (i = 0; row && i < row->width; i++)
		if (cell(s, row, i).len == heading.len &&
		    !strncasecmp(cell(s, row, i).at, heading.at, heading.len))
			return i;
	return NO_COLUMN;
}

bool find_named(const struct sample *s, const struct row *row,
		uint32_t columns[2])
{
	uint64_t number;
	uint32_t end;

	for (end = 0; end < 2; end++) {
		if (span_number(s->source->columns[end], &number))
			columns[end] = number < NO_COLUMN ? number - 1 :
							    NO_COLUMN - 1;
		else
			columns[end] =
				column_named(s, row, s->source->columns[end]);
	}
	return columns[0] != NO_COLUMN && columns[1] != NO_COLUMN;
}
