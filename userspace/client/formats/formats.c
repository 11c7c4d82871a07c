// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "formats/detect.h"
#include "formats/formats.h"

static int read_text(struct text *t, const struct source *source,
		     struct graph *g, enum format *format)
{
	*format = source->format;
	if (text_skip(t, source->skip))
		return -1;
	if (*format != FORMAT_EDGES && *format != FORMAT_ADJACENCY &&
	    !source_is_table(source) && detect_format(t, format))
		return -1;

	switch (*format) {
	case FORMAT_MTX:
		return read_mtx(t, g);
	case FORMAT_DIMACS:
		return read_dimacs(t, g);
	case FORMAT_DOT:
		return read_dot(t, g);
	default:
		return read_table(t, source, g, format);
	}
}

int read_graph(const struct source *source, struct graph *g,
	       enum format *format)
{
	struct text t;
	int err;

	g->undirected = source->undirected;
	g->reversed = source->reverse;
	err = text_open(&t, source->path) ?: read_text(&t, source, g, format);
	t.line = 0;
	if (!err)
		err = check_limit(&t, graph_seal(g));
	if (!err && !g->nodes)
		err = text_fail(&t, "the file is empty, or holds no nodes");
	text_close(&t);
	return err;
}
