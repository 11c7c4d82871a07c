// SPDX-License-Identifier: GPL-2.0 OR MIT
/* DIMACS: a problem line, then arcs ("a") or undirected edges ("e"). */
#include "formats/numbered.h"
#include "formats/readers.h"

struct dimacs {
	struct numbered n;
	bool undirected;
	uint64_t most_values; /* that may follow the ends of an edge */
	uint64_t first_values, first_line; /* of the first edge */
};

static uint64_t values_of(struct span kind)
{
	/* The PACE challenges have no weights. */
	if (span_among(kind, "tw td ds cep"))
		return 0;
	if (span_among(kind, "sp max asn mat edge edges col"))
		return 1;
	/* A flow's two bounds and its cost. */
	return span_is(kind, "min") ? 3 : UINT64_MAX;
}

static int read_problem(struct dimacs *d, struct span line)
{
	struct span kind = span_word(&line);
	struct numbered *n = &d->n;

	if (n->line)
		return text_fail(n->text, "a second problem line");
	d->most_values = values_of(kind);
	if (span_among(kind, "cnf wcnf"))
		return text_fail(n->text, "this is a formula, not a graph");
	if (!span_number(span_word(&line), &n->rows) ||
	    !span_number(span_word(&line), &n->entries))
		return text_fail(n->text, "expected 'p KIND NODES EDGES'");
	n->columns = n->rows;
	return numbered_begin(n);
}

static int read_entry(struct dimacs *d, struct span rest, bool undirected)
{
	struct numbered *n = &d->n;
	uint64_t values;

	if (!n->line)
		return text_fail(
			n->text,
			"an edge before the line 'p KIND NODES EDGES'; if this is not DIMACS, name the format with --format");
	if (n->seen && undirected != d->undirected)
		return text_fail(n->text,
				 "arcs and undirected edges in one file");
	d->undirected = undirected;
	if (numbered_edge(n, &rest))
		return -1;
	values = numbered_values(rest);
	if (n->seen == 1) {
		d->first_values = values;
		d->first_line = n->text->line;
	}
	/* An undirected edge may have a weight, but then all of them have. */
	if (values > d->most_values || (undirected && values > d->first_values))
		numbered_surplus(n, n->text->line);
	else if (undirected && values < d->first_values)
		numbered_surplus(n, d->first_line);
	return 0;
}

static int read_line(struct dimacs *d, struct span line)
{
	struct span rest = line, word = span_word(&rest);

	if (!word.len || strchr("cC#%", word.at[0]))
		return 0;
	/* The PACE challenges leave out the "e". */
	if (is_digit(word.at[0]))
		return read_entry(d, line, true);
	if (span_is(word, "a") || span_is(word, "e"))
		return read_entry(d, rest, span_is(word, "e"));
	if (span_is(word, "p"))
		return read_problem(d, rest);
	/* Supplies, dimensions, coordinates and parameters make no edges. */
	if (span_among(word, "n d v x"))
		return 0;
	return text_fail(
		d->n.text,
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
	struct dimacs d = { .n = { .text = t, .graph = g } };
	struct span line;
	int got;

	while ((got = text_line(t, &line)) > 0)
		if (read_line(&d, line))
			return -1;
	g->undirected |= d.undirected;
	return got ?: numbered_end(&d.n);
}
