// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Edge lists and adjacency lists. */
#include "read.h"

int read_table(struct text *t, const struct source *source, struct graph *g,
	       enum format *format)
{
	struct span line, from, to;
	int got;

	*format = *format ?: FORMAT_EDGES;
	while ((got = text_line(t, &line)) > 0) {
		from = span_word(&line);
		to = span_word(&line);
		if (!from.len || from.at[0] == '#')
			continue;
		if (!to.len && *format == FORMAT_EDGES)
			return text_fail(t, "an edge needs two names");
		if (!to.len && check_limit(t, graph_add_node(g, from)))
			return -1;
		for (; to.len; to = span_word(&line)) {
			if (check_limit(t, graph_add_edge(g, from, to)))
				return -1;
			if (*format == FORMAT_EDGES)
				break;
		}
	}
	return got;
}
