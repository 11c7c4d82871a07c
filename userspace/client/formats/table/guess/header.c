// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The chief witness is that the words of a title or a header do not come again
 * further down, and nodes mostly do.
 */
#include <inttypes.h>
#include <sys/param.h>

#include "formats/table/guess/header.h"
#include "formats/table/guess/heading_words.h"

/* How many cells of a row are searched for further down. */
#define TELLING_CELLS 8

/* How many rows of a title may look like edges. */
#define MAX_EDGELIKE_TITLES 3

static bool holds(const struct sample *s, const struct row *row,
		  struct span name)
{
	uint32_t i;

	for (i = 0; name.len && i < row->width; i++)
		if (span_equal(cell(s, row, i), name))
			return true;
	return false;
}

/* Copies of the row do not count: files that are joined repeat their header. */
static bool recurs(const struct sample *s, const struct row *row,
		   uint32_t column)
{
	const struct row *other;

	for_each_row(other, row + 1, s)
		if (holds(s, other, cell(s, row, column)) &&
		    !span_equal(other->text, row->text))
			return true;
	return false;
}

/* How many of two headings come again. A row with both is another header. */
static uint32_t count_recurring(const struct sample *s, const struct row *row,
				const uint32_t columns[2])
{
	bool recurring[2] = { false, false }, first;
	const struct row *other;

	for_each_row(other, row + 1, s) {
		first = holds(s, other, cell(s, row, columns[0]));
		if (first != holds(s, other, cell(s, row, columns[1])))
			recurring[first] = true;
	}
	return recurring[0] + recurring[1];
}

static bool is_foreign(const struct sample *s, const struct row *row)
{
	uint32_t known = 0, i;

	for (i = 0; i < row->width && i < TELLING_CELLS; i++)
		known += recurs(s, row, i);
	return 2 * known < i && !recurs(s, row, 0);
}

/* Whether the rows below @above have numbers here, and nothing else. */
static bool has_numbers(const struct sample *s, const struct row *above,
			uint32_t column)
{
	const struct row *row;
	bool numbers = false;

	for_each_row(row, above + 1, s) {
		if (is_numeric(cell(s, row, column)))
			numbers = true;
		else if (cell(s, row, column).len &&
			 !span_equal(row->text, above->text))
			return false;
	}
	return numbers;
}

/* The width that all rows of the sample's second half have, or 0. */
static uint32_t common_width(const struct sample *s)
{
	const struct row *row;

	for_each_row(row, s->rows + (s->end - s->rows) / 2, s)
		if (row->width != s->end[-1].width)
			return 0;
	return s->end[-1].width;
}

/* Whether words stand where, a few rows on, there are only numbers. */
static bool is_above_numbers(const struct sample *s, const struct row *row)
{
	ptrdiff_t above = MIN((s->end - s->rows) / 2, MAX_TITLE_ROWS);

	return row - s->rows < above && !is_numeric(cell(s, row, 0)) &&
	       !is_numeric(cell(s, row, 1)) &&
	       has_numbers(s, s->rows + above - 1, 0) &&
	       has_numbers(s, s->rows + above - 1, 1);
}

/* Whether an empty line sets the row apart from a block of rows. */
static bool stands_apart(const struct sample *s, const struct row *row)
{
	return s->end - row > 2 && row[1].line > row->line + 1 &&
	       row[2].line == row[1].line + 1;
}

static bool is_title(const struct sample *s, const struct row *row)
{
	uint32_t width = common_width(s);

	if (s->end - row < 2 || row - s->rows >= MAX_TITLE_ROWS ||
	    !span_like(row->text, LETTER) || !is_foreign(s, row))
		return false;
	if (s->dialect.colon)
		return !colon_head(row->text) && row->width > 1;
	if (span_starts(row->text, "sep="))
		return true;
	if (s->given == ROWS_ADJACENCY)
		return !s->source->header && is_above_numbers(s, row);
	if (is_above_numbers(s, row) && is_above_numbers(s, row + 1))
		return true;
	if (s->dialect.separator != BLANKS)
		return row->width == 1 &&
		       (row->fields == 1 || span_has(row->text, ' '));
	if (is_above_numbers(s, row))
		return row->width != width;
	/* One or two more words are more likely successors, or a label. */
	return width && s->end - row > 2 &&
	       row->width > width + !stands_apart(s, row) &&
	       !is_numeric(cell(s, row, 2));
}

/* "node1" is no heading above "node7". */
static bool is_like_next(const struct sample *s, const struct row *row,
			 uint32_t column)
{
	struct span name = cell(s, row, column);

	return s->end - row > 1 && name.len >= 3 &&
	       cell(s, row + 1, column).len >= name.len - 1 &&
	       !memcmp(name.at, cell(s, row + 1, column).at, name.len - 1);
}

/* @edges_above: the rows above it could be edges, and would then be lost. */
static bool is_credible(const struct sample *s, const struct row *row,
			const uint32_t columns[2], bool certain,
			bool edges_above)
{
	bool blanks = s->dialect.separator == BLANKS;

	if (!certain && (edges_above || is_like_next(s, row, columns[0])))
		return false;
	if (edges_above &&
	    (s->end - row == 1 || (blanks && columns[0] > columns[1])))
		return false;
	/* Between blanks, a title that says "from x to y" is no header. */
	if (blanks && row->width > 2 && row->width > s->end[-1].width)
		return false;
	/* In a CSV file, one node may well be called "source". */
	return s->source->header ||
	       count_recurring(s, row, columns) <= (certain && !blanks);
}

static bool has_headings(const struct sample *s, struct layout *l,
			 const struct row *row, bool edges_above)
{
	uint32_t columns[2];
	enum match match = match_headings(s, row, columns);
	struct span from, to;

	if (!match || (row->line != s->dialect.box.header &&
		       !is_credible(s, row, columns, match == MATCH_CERTAIN,
				    edges_above)))
		return false;
	if (edges_above && row->line != s->dialect.box.header)
		warn_at(s->file, row->line,
			"read as a header, and the lines above as a title; if they are data, say --no-header");
	if (l->named)
		return true;
	from = cell(s, row, l->columns[0] = columns[0]);
	to = cell(s, row, l->columns[1] = columns[1]);
	if (match == MATCH_UNCLEAR && !s->source->undirected)
		warn_at(s->file, row->line,
			"read as a header, with edges from '%s' to '%s', which is a guess: say which way they run with --columns FROM,TO",
			SHORT(from), SHORT(to));
	else if (match != MATCH_CERTAIN && !s->source->header)
		inform("%s:%" PRIu64
		       ": read as a header, with edges from '%s' to '%s'; see --no-header and --columns",
		       s->file, row->line, SHORT(from), SHORT(to));
	return true;
}

/* Looks for a header by its words. Whatever stands above it is a title. */
static const struct row *find_known_header(const struct sample *s,
					   struct layout *l, bool by_name)
{
	const struct row *row;
	uint32_t edges = 0;

	for_each_row(row, s->rows, s) {
		if (row - s->rows == MAX_TITLE_ROWS ||
		    (edges > MAX_EDGELIKE_TITLES && !by_name))
			break;
		if (by_name ? find_named(s, row, l->columns) :
			      has_headings(s, l, row, edges)) {
			l->named = true;
			return row;
		}
		if (row->line == s->dialect.box.header && !by_name &&
		    (!s->dialect.box.grid || is_foreign(s, row)))
			return row;
		edges += recurs(s, row, 0) ||
			 (row->width == s->end[-1].width &&
			  !stands_apart(s, row) && !is_above_numbers(s, row));
	}
	return NULL;
}

/* "# id source target" and "#,source,target" name the columns below them. */
static void find_commented_header(struct sample *s, struct layout *l)
{
	struct row row = s->comment;
	uint32_t columns[2];

	row.text = span_from(span_trim(row.text), 1);
	sample_split(s, &row);
	if (row.width == common_width(s) &&
	    match_headings(s, &row, columns) == MATCH_CERTAIN &&
	    (columns[0] + 1 == columns[1] || columns[1] + 1 == columns[0])) {
		memcpy(l->columns, columns, sizeof(columns));
		l->named = true;
		l->commented_header = row.line;
	}
}

/* Whether the row's words stand above numbers, or it leaves out an index. */
static bool looks_like_header(const struct sample *s, const struct row *row)
{
	bool found = false;
	struct span text;
	uint32_t i;

	if (s->end - row > 1 && !cell(s, row, 0).len && row->width > 2 &&
	    cell(s, row + 1, 0).len)
		return true;
	for (i = 0; i < row->width && i < TELLING_CELLS; i++) {
		text = cell(s, row, i);
		if (is_numeric(text) || (i < 2 && recurs(s, row, i)))
			return false;
		found |= span_like(text, LETTER) && has_numbers(s, row, i) &&
			 !span_among(text, "na nan null none inf");
	}
	return found;
}

static const struct row *find_unknown_header(struct sample *s,
					     const struct layout *l)
{
	const struct row *row;

	for (row = s->rows; is_title(s, row); s->data = ++row)
		if (!span_starts(row->text, "sep="))
			warn_at(s->file, row->line,
				"passed over as a title; if it is data, say --no-header");
	if (s->source->header || l->format == ROWS_ADJACENCY)
		return s->source->header ? row : NULL;
	if (looks_like_header(s, row)) {
		inform("%s:%" PRIu64
		       ": read as a header; if it is an edge, say --no-header",
		       s->file, row->line);
		return row;
	}
	if ((s->dialect.separator != BLANKS || !s->partial) &&
	    s->end - row > 2 && span_like(cell(s, row, 0), LETTER) &&
	    !recurs(s, row, 0) && span_like(cell(s, row, 1), LETTER) &&
	    !recurs(s, row, 1))
		warn_at(s->file, row->line,
			"read as an edge, though it may be a header: say --header or --no-header");
	return NULL;
}

int find_header(struct sample *s, struct layout *l, const struct row **header)
{
	const struct span *names = s->source->columns;
	bool by_name = names[0].len && !find_named(s, NULL, l->columns);

	l->named = names[0].len;
	if (s->source->header != HEADER_ABSENT && !s->dialect.colon)
		*header = find_known_header(s, l, by_name);
	if (by_name && !*header)
		return fail_at(
			s->file, s->rows[0].line,
			"no header has the columns '%s' and '%s'; the first row is '%s'",
			SHORT(names[0]), SHORT(names[1]),
			SHORT(s->rows[0].text));
	if (!*header && s->source->header != HEADER_ABSENT)
		*header = find_unknown_header(s, l);
	if (!*header && !l->named && s->comment.line)
		find_commented_header(s, l);
	/* A row of types may stand between a header and its rule. */
	if (*header)
		s->data = *header + 1 +
			  (*header + 1 < s->end &&
			   (*header)[1].line < s->dialect.box.rule);
	return 0;
}
