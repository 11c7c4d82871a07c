// SPDX-License-Identifier: GPL-2.0 OR MIT
/* From a sample to a layout: the header, the columns, and a check of both. */
#include "base/memory.h"
#include "formats/table/guess/check.h"
#include "formats/table/guess/header.h"
#include "formats/table/guess/heading_words.h"
#include "formats/table/guess/layout.h"
#include "formats/table/guess/shape.h"

/* The first two columns, after any that are empty or hold row numbers. */
static void take_first_columns(const struct sample *s, struct layout *l,
			       const struct row *header)
{
	uint32_t from = 0;

	while (from + 2 < s->end[-1].width && !count_like(s, from, ANYTHING))
		from++;
	if (header && header->width > from + 2 &&
	    span_like(cell(s, header, from), INDEX_HEADING))
		from++;
	l->columns[0] = from;
	l->columns[1] = from + 1;
	if (header && header->width > from + 2 &&
	    !span_like(cell(s, header, from + 2), ATTRIBUTE_HEADING))
		warn_at(s->file, header->line,
			"edges are read from '%s' to '%s'; choose other columns with --columns",
			SHORT(cell(s, header, from)),
			SHORT(cell(s, header, from + 1)));
}

static bool all_like(const struct sample *s, uint32_t column,
		     const char *pattern)
{
	uint32_t count = count_like(s, column, pattern);

	return count && count == count_like(s, column, ANYTHING);
}

/* The number of fields that most rows have, or 0. */
static uint32_t usual_fields(const struct sample *s)
{
	const struct row *row, *other;
	ptrdiff_t alike;

	for_each_row(row, s->data, s) {
		alike = 0;
		for_each_row(other, row, s)
			alike += other->fields == row->fields;
		if (2 * alike > s->end - s->data)
			return row->fields < SAMPLE_COLUMNS ? row->fields : 0;
	}
	return 0;
}

static void find_columns(const struct sample *s, struct layout *l,
			 const struct row *header)
{
	const struct row *row;
	ptrdiff_t pairs = 0;
	uint32_t end;

	if (!l->named)
		take_first_columns(s, l, header);
	l->type_column = column_named(s, header, span_of("type"));
	if (header)
		l->width = header->fields < SAMPLE_COLUMNS ? header->fields : 0;
	else if (!s->source->format && !s->source->columns[0].len)
		l->width = usual_fields(s);
	/* R's write.table() puts quoted row names in front, without a heading. */
	if (header && s->data < s->end &&
	    header->fields + 1 == s->end[-1].fields &&
	    s->cells[s->data->first].quoted &&
	    is_integer(cell(s, s->data, 0))) {
		for (end = 0; end < 2; end++)
			l->columns[end] += !is_integer(s->source->columns[0]);
		l->type_column += l->type_column != NO_COLUMN;
		l->width++;
	}
	l->settled = l->format || header || l->named;
	for_each_row(row, s->data, s)
		pairs += row->width == 2;
	l->pairs = 2 * pairs > s->end - s->data && !s->source->columns[0].len &&
		   (!header || header->width == 2);
	/* One gap in a column of integers makes pandas write them all as floats. */
	for (end = 0; end < 2; end++)
		l->floats[end] =
			all_like(s, l->columns[end], "^[-+]?[0-9]+\\.0$") &&
			all_like(s, l->columns[!end], INTEGER);
}

int find_layout(struct sample *s, struct layout *l)
{
	const struct row *header = NULL;

	*l = (struct layout){
		.dialect = s->dialect,
		.format = s->dialect.colon ? ROWS_ADJACENCY : s->given,
		.columns = { 0, 1 },
		.type_column = NO_COLUMN,
	};
	if (s->end == s->rows)
		return 0;
	if ((!l->format && !s->source->columns[0].len && refuse_matrix(s)) ||
	    find_header(s, l, &header))
		return -1;
	if (s->data > s->rows)
		l->first_line = s->data < s->end ? s->data->line :
						   s->end[-1].line + 1;
	l->header = header ? xstrndup(header->text) : NULL;
	sample_index(s);
	l->lists = l->format == ROWS_ADJACENCY;
	if (!l->lists)
		find_columns(s, l, header);
	if (!l->lists && !header && !l->named && !l->columns[0])
		return judge_shape(s, l);
	check_layout(s, l);
	return 0;
}
