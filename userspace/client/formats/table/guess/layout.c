// SPDX-License-Identifier: GPL-2.0 OR MIT
/* From a sample to a layout: the header, then the columns. */
#include "base/memory.h"
#include "formats/table/guess/header.h"
#include "formats/table/guess/layout.h"
#include "formats/table/guess/shape.h"
#include "formats/table/guess/heading_words.h"
#include "formats/table/guess/check.h"

static bool is_empty_column(const struct search *f, uint32_t column)
{
	uint32_t i;

	for (i = f->first; i < f->s->count; i++)
		if (cell(f->s, &f->s->rows[i], column).len)
			return false;
	return column + 2 < last_row(f->s)->width;
}

/* The first two columns, after any that are empty or hold row numbers. */
static void take_first_columns(struct search *f)
{
	const struct sample *s = f->s;
	const struct row *header = f->header;
	uint32_t from = 0;

	while (is_empty_column(f, from))
		from++;
	if (header && header->width > from + 2 &&
	    is_index_heading(cell(s, header, from)))
		from++;
	f->l->columns[0] = from;
	f->l->columns[1] = from + 1;
	if (header && header->width > from + 2 &&
	    !is_attribute_heading(cell(s, header, from + 2)))
		warn_at(s->file, header->line,
			"edges are read from '%s' to '%s'; choose other columns with --columns",
			SHORT(cell(s, header, from)),
			SHORT(cell(s, header, from + 1)));
}

/* R's write.table() puts quoted row names in front, without a heading. */
static bool has_row_names(const struct search *f)
{
	const struct sample *s = f->s;

	return f->header && f->header != last_row(s) &&
	       f->header->fields + 1 == last_row(s)->fields &&
	       s->cells[f->header[1].first].quoted &&
	       is_integer(cell(s, f->header + 1, 0));
}

/* Counts the cells of a column that are integers followed by @suffix. */
static uint32_t count_integers(const struct search *f, uint32_t column,
			       const char *suffix, uint32_t *others)
{
	size_t len = strlen(suffix);
	uint32_t count = 0, i;
	struct span text;

	for (i = f->first; i < f->s->count; i++) {
		text = cell(f->s, &f->s->rows[i], column);
		if (text.len > len &&
		    span_is(span_from(text, text.len - len), suffix) &&
		    is_integer((struct span){ text.at, text.len - len }))
			count++;
		else
			*others += text.len > 0;
	}
	return count;
}

/* One gap in a column of integers makes pandas write them all as floats. */
static void find_floats(struct search *f)
{
	struct layout *l = f->l;
	uint32_t others, end;

	for (end = 0; end < 2; end++) {
		others = 0;
		l->floats[end] =
			count_integers(f, l->columns[end], ".0", &others) &&
			count_integers(f, l->columns[!end], "", &others) &&
			!others;
	}
}

static int find_columns(struct search *f)
{
	const struct sample *s = f->s;
	struct layout *l = f->l;
	uint32_t pairs = 0, i;

	if (!f->have_columns)
		take_first_columns(f);
	if (has_row_names(f) && !is_integer(f->source->columns[0])) {
		l->columns[0]++;
		l->columns[1]++;
	}
	l->settled = l->format || f->header || f->have_columns;
	if (!f->header && !f->have_columns && !l->columns[0] &&
	    judge_shape(s, f->first, l))
		return -1;
	l->format = l->format ?: ROWS_EDGES;
	for (i = f->first; i < s->count; i++)
		pairs += s->rows[i].width == 2;
	l->pairs = 2 * pairs > s->count - f->first &&
		   !f->source->columns[0].len &&
		   (!f->header || f->header->width == 2);
	find_floats(f);
	return 0;
}

int find_layout(struct sample *s, const struct source *source, struct layout *l)
{
	struct search f = { .s = s, .source = source, .l = l };

	*l = (struct layout){
		.dialect = s->dialect,
		.format = s->dialect.colon ? ROWS_ADJACENCY : s->given,
		.columns = { 0, 1 },
	};
	if (!s->count) {
		l->format = l->format ?: ROWS_EDGES;
		return 0;
	}
	if (!l->format && !source->columns[0].len && refuse_matrix(s))
		return -1;
	if (find_header(&f))
		return -1;
	if (f.first)
		l->first_line = f.first < s->count ? s->rows[f.first].line :
						     last_row(s)->line + 1;
	if (f.header) {
		l->header = strndup(f.header->text.at, f.header->text.len);
		if (!l->header)
			out_of_memory();
	}
	if (l->format != ROWS_ADJACENCY && find_columns(&f))
		return -1;
	warn_of_odd_names(s, f.first, l);
	return 0;
}
