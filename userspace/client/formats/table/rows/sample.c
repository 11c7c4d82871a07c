// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The cells of a sample. */
#include "base/memory.h"
#include "formats/table/rows/sample.h"

#define SAMPLE_COLUMNS 4096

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
