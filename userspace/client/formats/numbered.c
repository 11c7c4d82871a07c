// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Holding a file to its header's sizes. */
#include <inttypes.h>

#include "formats/numbered.h"

/* Nodes that no entry can name cost memory, and nothing in the file. */
#define MAX_UNNAMED (1U << 24)

static uint64_t nodes_of(const struct numbered *n)
{
	return n->rows > n->columns ? n->rows : n->columns;
}

int numbered_begin(struct numbered *n)
{
	n->line = n->text->line;
	if (nodes_of(n) > MAX_NODES)
		return text_fail(
			n->text,
			"the header claims more nodes than the limit of %u",
			MAX_NODES);
	if (n->entries > MAX_EDGES)
		return text_fail(
			n->text,
			"the header claims more edges than the limit of %u",
			MAX_EDGES);
	if (nodes_of(n) > 2 * n->entries + MAX_UNNAMED)
		return text_fail(
			n->text,
			"the header claims %" PRIu64 " nodes for %" PRIu64
			" entries, which is past the limit of %u nodes without an edge",
			nodes_of(n), n->entries, MAX_UNNAMED);
	return 0;
}

int numbered_count(struct numbered *n)
{
	if (n->seen++ < n->entries)
		return 0;
	return text_fail(n->text,
			 "more entries than the %" PRIu64
			 " that the header in line %" PRIu64 " promises",
			 n->entries, n->line);
}

static int take_node(const struct numbered *n, struct span *rest, uint64_t last,
		     uint64_t *node)
{
	struct span word = span_word(rest);

	if (!word.len)
		return text_fail(n->text, "an entry needs two node numbers");
	if (!span_number(word, node) || !*node || *node > last)
		return text_fail(
			n->text,
			"'%s' is not a node: the header numbers them from 1 to %" PRIu64,
			SHORT(word), last);
	return 0;
}

int numbered_edge(struct numbered *n, struct span *rest)
{
	uint64_t from = 0, to = 0;

	if (take_node(n, rest, n->rows, &from) ||
	    take_node(n, rest, n->columns, &to) || numbered_count(n))
		return -1;
	return text_check(n->text, graph_add_numbered(n->graph, from, to));
}

uint64_t numbered_values(struct span rest)
{
	uint64_t count = 0;
	struct span word;

	while ((word = span_word(&rest)).len && word.at[0] != '%' &&
	       word.at[0] != '#')
		count++;
	return count;
}

void numbered_surplus(struct numbered *n, uint64_t line)
{
	if (!n->warned)
		warn_at(n->text->stream.name, line,
			"the line has more numbers than an entry of this file takes, but is read as one entry: each edge needs two ends and a line of its own");
	n->warned = true;
}

int numbered_end(struct numbered *n)
{
	if (n->seen < n->entries)
		return fail_at(n->text->stream.name, n->line,
			       "the header promises %" PRIu64
			       " entries, but the file holds %" PRIu64
			       ": it is cut short, or the header is wrong",
			       n->entries, n->seen);
	names_set_range(&n->graph->names, nodes_of(n));
	return 0;
}
