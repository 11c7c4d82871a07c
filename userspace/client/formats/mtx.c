// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Matrix Market: entry (i, j) is the edge from i to j. */
#include <inttypes.h>

#include "formats/numbered.h"
#include "formats/readers.h"
#include "input/tokens.h"

struct matrix {
	struct numbered n;
	bool dense, symmetric, skew;
	uint32_t values; /* the numbers that make up the value of an entry */
	uint64_t row, column; /* of a dense matrix's next value, from 0 */
};

/* As text_line(), without the empty lines and the comments. */
static int next_line(struct text *t, struct span *line)
{
	int got;

	while ((got = text_line(t, line)) > 0) {
		*line = span_trim(*line);
		if (line->len && line->at[0] != '%' && line->at[0] != '#')
			break;
	}
	return got;
}

static int read_banner(struct text *t, struct matrix *m)
{
	struct span line = span_of(""), layout, field, symmetry;
	int got;

	do {
		got = text_line(t, &line);
	} while (got > 0 && !span_trim(line).len);
	if (got < 0)
		return -1;
	if (!span_among(span_word(&line), "%%MatrixMarket %MatrixMarket") ||
	    !span_is(span_word(&line), "matrix"))
		return text_fail(
			t,
			"a Matrix Market file opens with '%%%%MatrixMarket matrix'; name another format with --format, or pass over a title with --skip");
	layout = span_word(&line);
	field = span_word(&line);
	symmetry = span_word(&line);
	if (!span_among(layout, "coordinate array") ||
	    !span_among(
		    field,
		    "real double integer unsigned-integer complex pattern") ||
	    !span_among(symmetry, "general symmetric skew-symmetric hermitian"))
		return text_fail(
			t,
			"the banner needs a layout, a field and a symmetry, such as 'coordinate real general'");
	m->dense = span_is(layout, "array");
	m->symmetric = !span_is(symmetry, "general");
	m->values = span_is(field, "complex") ? 2 : !span_is(field, "pattern");
	m->skew = span_is(symmetry, "skew-symmetric");
	return 0;
}

static uint64_t dense_entries(const struct matrix *m)
{
	uint64_t rows = m->n.rows;

	if (!m->symmetric)
		return rows * m->n.columns;
	return rows * (m->skew ? rows - 1 : rows + 1) / 2;
}

static int read_sizes(struct text *t, struct matrix *m)
{
	struct numbered *n = &m->n;
	struct span line;
	int got;

	got = next_line(t, &line);
	if (got < 0)
		return -1;
	if (!got || !span_number(span_word(&line), &n->rows) ||
	    !span_number(span_word(&line), &n->columns) ||
	    (!m->dense && !span_number(span_word(&line), &n->entries)))
		return text_fail(t, "expected the sizes: rows, columns%s",
				 m->dense ? "" : " and entries");
	if (m->dense)
		n->entries = dense_entries(m);
	if (numbered_begin(n))
		return -1;
	if (n->rows == n->columns)
		return 0;
	if (m->symmetric)
		return text_fail(t, "a symmetric matrix must be square");
	text_warn(t,
		  "the matrix is %" PRIu64 " by %" PRIu64
		  ", not square; row i and column i are read as one node",
		  n->rows, n->columns);
	return 0;
}

/* Returns 1 for a value other than zero, 0 for zero, or -1. */
static int read_value(struct text *t, struct span line)
{
	struct span word;
	bool nonzero = false;
	size_t i;

	while ((word = span_word(&line)).len) {
		if (word.at[0] == '-' || word.at[0] == '+')
			word = span_from(word, 1);
		for (i = 0; i < word.len; i++) {
			if (!is_digit(word.at[i]) && word.at[i] != '.')
				break;
			nonzero |= word.at[i] > '0';
		}
		if (span_among(word, "inf infinity nan"))
			nonzero = true;
		else if (!i || (i < word.len && !strchr("eEdD", word.at[i])))
			return text_fail(t, "'%s' is not a number",
					 SHORT(word));
	}
	return nonzero;
}

/* Values run down each column; a symmetric kind has the lower triangle only. */
static int dense_entry(struct text *t, struct matrix *m, struct span line)
{
	int nonzero = read_value(t, line);

	if (nonzero < 0 || numbered_count(&m->n))
		return -1;
	if (numbered_values(line) > (m->values ?: 1))
		numbered_surplus(&m->n, t->line);
	if (nonzero && text_check(t, graph_add_numbered(m->n.graph, m->row + 1,
							m->column + 1)))
		return -1;
	if (++m->row == m->n.rows) {
		m->column++;
		m->row = m->symmetric ? m->column + m->skew : 0;
	}
	return 0;
}

static int sparse_entry(struct matrix *m, struct span line)
{
	if (numbered_edge(&m->n, &line))
		return -1;
	if (numbered_values(line) > m->values)
		numbered_surplus(&m->n, m->n.text->line);
	return 0;
}

bool is_mtx(struct span s, bool named)
{
	s = skip_space(s);
	return named || span_starts(s, "%%MatrixMarket") ||
	       span_starts(s, "%MatrixMarket");
}

int read_mtx(struct text *t, const struct source *source, struct graph *g)
{
	struct matrix m = { .n = { .text = t, .graph = g } };
	struct span line;
	int got;

	if (read_banner(t, &m) || read_sizes(t, &m))
		return -1;
	g->undirected |= m.symmetric;
	m.row = m.skew;
	while ((got = next_line(t, &line)) > 0)
		if (m.dense ? dense_entry(t, &m, line) : sparse_entry(&m, line))
			return -1;
	return got ?: numbered_end(&m.n);
}
