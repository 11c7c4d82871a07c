// SPDX-License-Identifier: GPL-2.0 OR MIT
/* DIMACS: a problem line, then arcs ("a") or undirected edges ("e"). */
#include "formats/numbered.h"
#include "formats/readers.h"

static int read_problem(struct numbered *n, struct span line)
{
	struct span kind = span_word(&line);

	if (n->line)
		return text_fail(n->text, "a second problem line");
	if (span_among(kind, "cnf wcnf"))
		return text_fail(n->text, "this is a formula, not a graph");
	if (!span_number(span_word(&line), &n->rows) ||
	    !span_number(span_word(&line), &n->entries))
		return text_fail(n->text, "expected 'p KIND NODES EDGES'");
	n->columns = n->rows;
	return numbered_begin(n);
}

static int read_entry(struct numbered *n, struct span line, bool undirected,
		      bool *file_undirected)
{
	if (!n->line)
		return text_fail(
			n->text,
			"an edge before the line 'p KIND NODES EDGES'; if this is not DIMACS, name the format with --format");
	if (n->seen && undirected != *file_undirected)
		return text_fail(n->text,
				 "arcs and undirected edges in one file");
	*file_undirected = undirected;
	return numbered_edge(n, &line);
}

static int read_line(struct numbered *n, struct span line, bool *undirected)
{
	struct span rest = line, word = span_word(&rest);

	if (!word.len || strchr("cC#%", word.at[0]))
		return 0;
	/* The PACE challenges leave out the "e". */
	if (is_digit(word.at[0]))
		return read_entry(n, line, true, undirected);
	if (span_is(word, "a") || span_is(word, "e"))
		return read_entry(n, rest, span_is(word, "e"), undirected);
	if (span_is(word, "p"))
		return read_problem(n, rest);
	/* Supplies, dimensions, coordinates and parameters make no edges. */
	if (span_among(word, "n d v x"))
		return 0;
	return text_fail(
		n->text,
		"no DIMACS line starts with '%s'; name another format with --format, or pass over a title with --skip",
		SHORT(word));
}

bool is_dimacs(struct span s, bool named)
{
	struct span line, word;
	uint64_t number;

	while (s.len && !named) {
		line = span_line(&s);
		word = span_word(&line);
		if (!word.len || span_starts(word, "c") ||
		    span_starts(word, "#") || span_starts(word, "%"))
			continue;
		return span_is(word, "p") &&
		       span_among(
			       span_word(&line),
			       "sp max min asn mat edge edges col tw td ds cep cnf wcnf") &&
		       span_number(span_word(&line), &number) &&
		       span_number(span_word(&line), &number);
	}
	return named;
}

int read_dimacs(struct text *t, const struct source *source, struct graph *g)
{
	struct numbered n = { .text = t, .graph = g };
	bool undirected = false;
	struct span line;
	int got;

	while ((got = text_line(t, &line)) > 0)
		if (read_line(&n, line, &undirected))
			return -1;
	g->undirected |= undirected;
	return got ?: numbered_end(&n);
}
