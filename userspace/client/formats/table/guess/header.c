// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The chief witness is that the words of a title or a header do not come again
 * further down, and nodes mostly do.
 */
#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

#include "formats/table/guess/header.h"
#include "formats/table/guess/heading_words.h"

/* How many cells of a row are searched for further down. */
#define TELLING_CELLS 8

/* How many rows of a title may look like edges. */
#define MAX_EDGELIKE_TITLES 3

/* Copies of the row do not count: files that are joined repeat their header. */
static bool recurs(const struct sample *s, const struct row *row,
		   uint32_t column)
{
	struct span name = cell(s, row, column);
	const struct row *other;
	uint32_t i;

	for (other = row + 1; name.len && other <= last_row(s); other++)
		for (i = 0; i < other->width; i++)
			if (span_equal(cell(s, other, i), name) &&
			    !span_equal(other->text, row->text))
				return true;
	return false;
}

static bool is_foreign(const struct sample *s, const struct row *row)
{
	uint32_t known = 0, i;

	for (i = 0; i < row->width && i < TELLING_CELLS; i++)
		known += recurs(s, row, i);
	return 2 * known < i && !recurs(s, row, 0);
}

static bool has_letter(struct span text)
{
	size_t i;

	for (i = 0; i < text.len; i++)
		if (isalpha((uint8_t)text.at[i]) || text.at[i] & 0x80)
			return true;
	return false;
}

/* Whether the rows from @first on, of which there is one, have numbers here. */
static bool is_number_column(const struct sample *s, uint32_t first,
			     uint32_t column)
{
	uint32_t numbers = 0, i;
	struct span text;

	for (i = first; i < s->count; i++) {
		text = cell(s, &s->rows[i], column);
		if (is_numeric(text))
			numbers++;
		else if (text.len &&
			 !span_equal(s->rows[i].text, s->rows[first - 1].text))
			return false;
	}
	return numbers;
}

/* The width that all rows of the sample's second half have, or 0. */
static uint32_t common_width(const struct sample *s)
{
	uint32_t i;

	for (i = s->count / 2; i < s->count; i++)
		if (s->rows[i].width != last_row(s)->width)
			return 0;
	return last_row(s)->width;
}

/* Whether words stand where, a few rows on, there are only numbers. */
static bool is_above_numbers(const struct sample *s, uint32_t index)
{
	uint32_t numbers = s->count / 2 < MAX_TITLE_ROWS ? s->count / 2 :
							   MAX_TITLE_ROWS;

	return index < numbers && !is_numeric(cell(s, &s->rows[index], 0)) &&
	       !is_numeric(cell(s, &s->rows[index], 1)) &&
	       is_number_column(s, numbers, 0) &&
	       is_number_column(s, numbers, 1);
}

/* Whether an empty line sets the row apart from a block of rows. */
static bool stands_apart(const struct sample *s, const struct row *row)
{
	return row + 2 <= last_row(s) && row[1].line > row->line + 1 &&
	       row[2].line == row[1].line + 1;
}

static bool is_title(const struct search *f, uint32_t index)
{
	const struct sample *s = f->s;
	const struct row *row = &s->rows[index];
	uint32_t width = common_width(s);

	if (index + 1 >= s->count || index >= MAX_TITLE_ROWS ||
	    !has_letter(row->text) || !is_foreign(s, row))
		return false;
	if (s->dialect.colon)
		return !colon_head(row->text) && row->width > 1;
	if (span_starts(row->text, "sep="))
		return true;
	if (s->given == ROWS_ADJACENCY)
		return !f->source->header && is_above_numbers(s, index);
	if (is_above_numbers(s, index) && is_above_numbers(s, index + 1))
		return true;
	if (s->dialect.separator != BLANKS)
		return row->width == 1 &&
		       (row->fields == 1 ||
			memchr(row->text.at, ' ', row->text.len));
	if (is_above_numbers(s, index))
		return row->width != width;
	/* One or two more words are more likely successors, or a label. */
	return width && index + 2 < s->count &&
	       row->width > width + !stands_apart(s, row) &&
	       !is_numeric(cell(s, row, 2));
}

/* Finds the columns that --columns names; numbers need no header. */
static bool find_named(const struct search *f, const struct row *row)
{
	uint32_t *columns = f->l->columns, end, i;
	const struct span *names = f->source->columns;
	struct span text;
	uint64_t number;

	for (end = 0; end < 2; end++) {
		if (span_number(names[end], &number)) {
			columns[end] = number > UINT32_MAX ? UINT32_MAX :
							     number - 1;
			continue;
		}
		for (i = 0; row && i < row->width; i++) {
			text = cell(f->s, row, i);
			if (text.len == names[end].len &&
			    !strncasecmp(text.at, names[end].at, text.len))
				break;
		}
		if (!row || i == row->width)
			return false;
		columns[end] = i;
	}
	return true;
}

/* "node1" is no heading above "node7". */
static bool is_like_next(const struct sample *s, const struct row *row,
			 uint32_t column)
{
	struct span name = cell(s, row, column), next;

	if (row == last_row(s) || name.len < 3)
		return false;
	next = cell(s, row + 1, column);
	return next.len >= name.len - 1 &&
	       !memcmp(name.at, next.at, name.len - 1);
}

/* @edges_above: the rows above it could be edges, and would then be lost. */
static bool has_headings(struct search *f, const struct row *row,
			 bool edges_above)
{
	const struct sample *s = f->s;
	bool blanks = s->dialect.separator == BLANKS;
	uint32_t columns[2], recurring;
	enum match match;

	match = match_headings(s, row, columns);
	if (!match ||
	    (match == MATCH_LIKELY && is_like_next(s, row, columns[0])))
		return false;
	if (edges_above && (match == MATCH_LIKELY || row == last_row(s) ||
			    (blanks && columns[0] > columns[1])))
		return false;
	/* Between blanks, a title that says "from x to y" is no header. */
	if (blanks && row->width > 2 && row->width > last_row(s)->width)
		return false;
	/* In a CSV file, one node may well be called "source". */
	recurring = recurs(s, row, columns[0]) + recurs(s, row, columns[1]);
	if (!f->source->header &&
	    recurring > (match == MATCH_CERTAIN && !blanks))
		return false;

	if (match == MATCH_LIKELY && !f->source->header && !f->have_columns)
		inform("%s:%" PRIu64
		       ": read as a header, with edges from '%s' to '%s'; see --no-header and --columns",
		       s->file, row->line, SHORT(cell(s, row, columns[0])),
		       SHORT(cell(s, row, columns[1])));
	if (edges_above)
		warn_at(s->file, row->line,
			"read as a header, and the lines above as a title; if they are data, say --no-header");
	if (!f->have_columns)
		memcpy(f->l->columns, columns, sizeof(columns));
	return true;
}

/* Looks for a header by its words. Whatever stands above it is a title. */
static void find_known_header(struct search *f, bool by_name)
{
	const struct sample *s = f->s;
	const struct row *row;
	uint32_t edges = 0, i;

	for (i = 0; i < s->count && i < MAX_TITLE_ROWS; i++) {
		row = &s->rows[i];
		if (by_name ? find_named(f, row) :
			      has_headings(f, row, edges)) {
			f->header = row;
			f->first = i + 1;
			f->have_columns = true;
			return;
		}
		if (recurs(s, row, 0) ||
		    (row->width == last_row(s)->width &&
		     !stands_apart(s, row) && !is_above_numbers(s, i)))
			edges++;
		if (edges > MAX_EDGELIKE_TITLES && !by_name)
			return;
	}
}

/* "# id source target" and "#,source,target" name the columns below them. */
static void find_commented_header(struct search *f)
{
	struct sample *s = f->s;
	struct row row = s->comment;
	uint32_t columns[2];

	row.text = span_trim(row.text);
	if (!row.text.len || f->have_columns)
		return;
	row.text = span_from(row.text, 1);
	sample_split(s, &row);
	if (row.width == common_width(s) &&
	    match_headings(s, &row, columns) == MATCH_CERTAIN &&
	    (columns[0] + 1 == columns[1] || columns[1] + 1 == columns[0])) {
		memcpy(f->l->columns, columns, sizeof(columns));
		f->have_columns = true;
		f->l->commented_header = row.line;
	}
}

/* Whether the row's words stand above numbers, or it leaves out an index. */
static bool looks_like_header(const struct sample *s, uint32_t index)
{
	const struct row *row = &s->rows[index];
	uint32_t i;

	if (index + 1 >= s->count)
		return false;
	if (!cell(s, row, 0).len && row->width > 2 && cell(s, row + 1, 0).len)
		return true;
	if (recurs(s, row, 0) || recurs(s, row, 1))
		return false;
	for (i = 0; i < row->width && i < TELLING_CELLS; i++)
		if (is_numeric(cell(s, row, i)))
			return false;
	for (i = 0; i < row->width && i < TELLING_CELLS; i++)
		if (has_letter(cell(s, row, i)) &&
		    !span_among(cell(s, row, i), "na nan null none inf") &&
		    is_number_column(s, index + 1, i))
			return true;
	return false;
}

static void find_unknown_header(struct search *f)
{
	const struct sample *s = f->s;
	const struct row *row;

	for (; is_title(f, f->first); f->first++)
		if (!span_starts(s->rows[f->first].text, "sep="))
			warn_at(s->file, s->rows[f->first].line,
				"passed over as a title; if it is data, say --no-header");
	row = &s->rows[f->first];
	if (f->source->header == HEADER_PRESENT) {
		f->header = &s->rows[f->first++];
	} else if (f->l->format == ROWS_ADJACENCY) {
		return;
	} else if (looks_like_header(s, f->first)) {
		inform("%s:%" PRIu64
		       ": read as a header; if it is an edge, say --no-header",
		       s->file, row->line);
		f->header = &s->rows[f->first++];
	} else if ((s->dialect.separator != BLANKS || !s->partial) &&
		   f->first + 2 < s->count && has_letter(cell(s, row, 0)) &&
		   has_letter(cell(s, row, 1)) && !recurs(s, row, 0) &&
		   !recurs(s, row, 1)) {
		warn_at(s->file, row->line,
			"read as an edge, though it may be a header: say --header or --no-header");
	}
}

int find_header(struct search *f)
{
	const struct source *source = f->source;
	bool by_name = source->columns[0].len && !find_named(f, NULL);

	f->have_columns = source->columns[0].len;
	if (source->header != HEADER_ABSENT && !f->s->dialect.colon)
		find_known_header(f, by_name);
	if (by_name && !f->header)
		return fail_at(
			f->s->file, f->s->rows[0].line,
			"no header has the columns '%s' and '%s'; the first row is '%s'",
			SHORT(source->columns[0]), SHORT(source->columns[1]),
			SHORT(f->s->rows[0].text));
	if (!f->header && source->header != HEADER_ABSENT)
		find_unknown_header(f);
	if (!f->header)
		find_commented_header(f);
	return 0;
}
