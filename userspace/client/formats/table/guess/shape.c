// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * "a b c" may be an edge with a weight, a node with two successors, or names
 * with spaces. This decides where the rows leave no doubt, and else says so.
 */
#include <ctype.h>
#include <inttypes.h>

#include "formats/table/guess/shape.h"
#include "graph/dictionary.h"

#define SHORT_HASH 7

/* Rows enough that, if no node opens two, the file is no sorted edge list. */
#define MANY_ROWS 20

struct shape {
	uint32_t rows, narrowest, widest;
	uint64_t widths; /* a bit for each that occurs */
	const struct row *wide; /* the first with more than two cells */
	bool padded; /* the rows have the same number of separators */
	bool unique; /* no two rows open with the same name */
	bool hashes; /* all cells are like git's names for commits */
	uint32_t successors,
		with_rows; /* cells after the first; that open a row */
	uint32_t fractions, integers; /* among the cells after the second */
	uint32_t words, named; /* the other ones; that are nodes elsewhere */
};

static bool is_hash(struct span text, size_t len)
{
	size_t i;

	for (i = 0; i < text.len; i++)
		if (!isxdigit((uint8_t)text.at[i]))
			return false;
	return text.len >= SHORT_HASH && text.len + 1 >= len &&
	       text.len <= len + 1;
}

static void measure_row(const struct sample *s, const struct row *row,
			const struct dictionary names[2], struct shape *shape)
{
	struct span text;
	uint32_t number, i;
	bool head;

	if (row->width < shape->narrowest)
		shape->narrowest = row->width;
	if (row->width > shape->widest)
		shape->widest = row->width;
	shape->widths |= 1ULL << row->width % 64;
	if (row->width > 2 && !shape->wide)
		shape->wide = row;

	for (i = 0; i < row->width; i++) {
		text = cell(s, row, i);
		shape->hashes &= is_hash(text, cell(s, row, 0).len);
		if (!i || !text.len)
			continue;
		head = dictionary_find(&names[0], text, &number);
		shape->successors++;
		shape->with_rows += head;
		if (i < 2)
			continue;
		if (is_integer(text)) {
			shape->integers++;
		} else if (is_numeric(text)) {
			shape->fractions++;
		} else {
			shape->words++;
			shape->named += head || dictionary_find(&names[1], text,
								&number);
		}
	}
}

static void measure(const struct sample *s, uint32_t first, struct shape *shape)
{
	const struct row *row, *end = s->rows + s->count;
	struct dictionary names[2];
	uint32_t numbers = 0, i;

	*shape = (struct shape){
		.rows = s->count - first,
		.narrowest = UINT32_MAX,
		.padded = s->dialect.separator != BLANKS,
		.hashes = true,
	};
	for (i = 0; i < 2; i++) {
		dictionary_init(&names[i], 0);
		for (row = s->rows + first; row < end; row++)
			dictionary_add(&names[i], cell(s, row, i), NULL);
		dictionary_flush(&names[i]);
	}
	for (row = s->rows + first; row < end; row++) {
		measure_row(s, row, names, shape);
		shape->padded &= row->fields == end[-1].fields;
		numbers += is_integer(cell(s, row, 0));
	}
	shape->unique = names[0].count == shape->rows;
	shape->hashes &= shape->unique && numbers < shape->rows;
	dictionary_free(&names[0]);
	dictionary_free(&names[1]);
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

/* As in "a -- b" or "a => b". */
static bool is_link(struct span text)
{
	size_t i;

	for (i = 0; i < text.len; i++)
		if (!strchr("-=<>:", text.at[i]))
			return false;
	return text.len;
}

/* Why the cells after the second may be more than an edge's data, or NULL. */
static const char *doubt(const struct sample *s, const struct shape *shape)
{
	bool ragged = shape->narrowest != shape->widest && !shape->padded;

	if (s->dialect.separator == ARROW)
		return "a row has more than one arrow";
	if (is_link(cell(s, shape->wide, 1)))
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

int judge_shape(const struct sample *s, uint32_t first, struct layout *l)
{
	struct shape shape;
	const char *reason;

	measure(s, first, &shape);
	if (!l->format && is_adjacency(s, &shape)) {
		l->format = ROWS_ADJACENCY;
		return 0;
	}
	if (!shape.wide)
		return 0;

	reason = doubt(s, &shape);
	if (reason && !l->format)
		return fail_at(
			s->file, shape.wide->line,
			"%s, as in '%s': say --format adjacency if a row is a node and its successors, or --format edges or --columns FROM,TO if it is one edge; names with spaces need quotes, or a --separator",
			reason, SHORT(shape.wide->text));
	if (reason && shape.words) {
		warn_at(s->file, shape.wide->line,
			"%s; only the first two are read, unless --columns says otherwise",
			reason);
		l->warned = true;
	} else if (!l->format && shape.unique && !shape.fractions &&
		   shape.rows > 2 &&
		   (shape.words || is_integer(cell(s, shape.wide, 0)))) {
		warn_at(s->file, shape.wide->line,
			"only the first two columns are read; if the others hold nodes, say --format adjacency or --columns FROM,TO, else --format edges");
		l->warned = true;
	}
	/* The further cells have been seen, and taken for the edges' data. */
	l->settled = true;
	return 0;
}

int refuse_matrix(const struct sample *s)
{
	uint32_t width = s->rows[s->count - 1].width, i, j;

	if (width < 3 || s->count < 3 ||
	    (s->partial ? width < s->count : width != s->count))
		return 0;
	for (i = 1; i < s->count; i++) {
		if (s->rows[i].width != width)
			return 0;
		for (j = 1; j < width; j++)
			if (!span_among(cell(s, &s->rows[i], j), "0 1 0.0 1.0"))
				return 0;
	}
	return fail_at(
		s->file, 0,
		"this looks like an adjacency matrix: save it as an edge list or as Matrix Market, or say --format edges if its rows are edges");
}
