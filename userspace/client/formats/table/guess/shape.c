// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * "a b c" may be an edge with a weight, a node with two successors, or names
 * with spaces. This decides where the rows leave no doubt, and else says so.
 */
#include <sys/param.h>

#include "formats/table/guess/check.h"
#include "formats/table/guess/shape.h"

/* Rows enough that, if no node opens two, the file is no sorted edge list. */
#define MANY_ROWS 20

#define CHOICES \
	": names with spaces need quotes, or a --separator; else say --format edges or --columns FROM,TO if a row is one edge, or --format adjacency if it is a node and its successors"

struct shape {
	uint32_t rows, narrowest, widest;
	uint64_t widths; /* a bit for each that occurs */
	const struct row *wide; /* the first with more than two cells */
	bool padded; /* the rows have the same number of separators */
	bool unique; /* no two rows open with the same name */
	bool hashes; /* all cells are like git's names for commits */
	uint32_t successors, with_rows; /* those that open a row */
	uint32_t fractions; /* among the cells after the second */
	uint32_t words, named; /* likewise; those that are nodes elsewhere */
};

static void measure_cell(const struct sample *s, const struct row *row,
			 uint32_t column, struct shape *shape)
{
	struct span text = cell(s, row, column);
	size_t len = cell(s, row, 0).len;

	shape->hashes = shape->hashes && text.len + 1 >= len &&
			text.len <= len + 1 &&
			span_like(text, "^[0-9a-f]{7,}$");
	if (!column || !text.len)
		return;
	shape->successors++;
	shape->with_rows += in_column(s, 0, text);
	if (column > 1 && is_numeric(text)) {
		shape->fractions += !is_integer(text);
	} else if (column > 1) {
		shape->words++;
		shape->named += in_column(s, 0, text) || in_column(s, 1, text);
	}
}

static void measure(const struct sample *s, struct shape *shape)
{
	const struct row *row;
	uint32_t i;

	shape->rows = s->end - s->data;
	shape->padded = s->dialect.separator != BLANKS;
	shape->unique = s->columns[0].count == shape->rows;
	shape->hashes = shape->unique &&
			count_like(s, 0, INTEGER) < shape->rows;
	for_each_row(row, s->data, s) {
		shape->narrowest =
			MIN(shape->narrowest ?: row->width, row->width);
		shape->widest = MAX(shape->widest, row->width);
		shape->widths |= 1ULL << row->width % 64;
		shape->padded &= row->fields == s->end[-1].fields;
		if (row->width > 2 && !shape->wide)
			shape->wide = row;
		for (i = 0; i < row->width; i++)
			measure_cell(s, row, i, shape);
	}
}

static bool is_adjacency(const struct sample *s, const struct shape *shape)
{
	int widths = __builtin_popcountll(shape->widths);

	if (shape->hashes && s->dialect.separator == BLANKS)
		return shape->widest > 2 || shape->narrowest < 2 || s->partial;
	if (!shape->unique || !shape->wide || widths < 2 || shape->fractions)
		return false;
	if (shape->with_rows == shape->successors)
		return true;
	if (widths >= 4 && shape->rows >= MANY_ROWS &&
	    (!shape->words || shape->named || s->partial) &&
	    (!shape->words || s->dialect.separator == BLANKS))
		return true;
	/* No edge list has a row with a single name. */
	if (shape->narrowest == 1 && widths >= 3 && shape->with_rows)
		return true;
	return widths >= 3 && 4 * shape->with_rows >= 3 * shape->successors;
}

/* Why the cells after the second may be more than an edge's data, or NULL. */
static const char *doubt(const struct sample *s, const struct shape *shape)
{
	bool ragged = shape->narrowest != shape->widest && !shape->padded;

	if (s->dialect.separator == ARROW)
		return "a row has more than one arrow, where each edge needs a row";
	if (span_like(cell(s, shape->wide, 1), "^[-=<>:]+$"))
		return "a sign stands in the second column";
	if (shape->named && 3 * shape->named >= shape->rows)
		return "names of nodes stand beyond the second column";
	/* After a comma, words that name no node are a column left out. */
	if (ragged && (shape->named ||
		       (!shape->fractions &&
			(s->dialect.separator == BLANKS || !shape->words))))
		return "the rows differ in length";
	return NULL;
}

int judge_shape(const struct sample *s, struct layout *l)
{
	const char *advice = s->dialect.separator == ARROW ? "" : CHOICES;
	struct shape shape = { 0 };
	const char *reason = NULL;

	measure(s, &shape);
	if (!l->format && is_adjacency(s, &shape))
		l->format = ROWS_ADJACENCY;
	else if (shape.wide)
		reason = doubt(s, &shape);
	l->lists = l->format ? l->format == ROWS_ADJACENCY : !!reason;
	check_layout(s, l);
	if (reason && !l->format)
		return fail_at(s->file, shape.wide->line, "%s, as in '%s'%s",
			       reason, SHORT(shape.wide->text),
			       l->flawed ? "" : advice);
	/* The further cells have been seen, and taken for the edges' data. */
	l->settled |= !!shape.wide;
	if (reason && shape.words) {
		warn_at(s->file, shape.wide->line,
			"%s; only the first two are read, unless --columns says otherwise",
			reason);
		l->warned = true;
	} else if (shape.wide && !l->format && !l->flawed && shape.unique &&
		   !shape.fractions && shape.rows > 2 &&
		   (shape.words || is_integer(cell(s, shape.wide, 0)))) {
		warn_at(s->file, shape.wide->line,
			"only the first two columns are read; if the others hold nodes, say --format adjacency or --columns FROM,TO, else --format edges");
		l->warned = true;
	}
	return 0;
}

int refuse_matrix(const struct sample *s)
{
	uint32_t width = s->end[-1].width, rows = s->end - s->rows, i;
	const struct row *row;

	if (width < 3 || rows < 3 ||
	    (s->partial ? width < rows : width != rows))
		return 0;
	for_each_row(row, s->rows + 1, s)
		for (i = 1; i < width; i++)
			if (row->width != width ||
			    !span_among(cell(s, row, i), "0 1 0.0 1.0"))
				return 0;
	return fail_at(
		s->file, 0,
		"this looks like an adjacency matrix: save it as an edge list or as Matrix Market; if each row is an edge, name its --columns FROM,TO");
}
