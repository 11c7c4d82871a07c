// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The table of formats, and choosing among them. */
#include <stdio.h>

#include "formats/dot/dot.h"
#include "formats/foreign.h"
#include "formats/formats.h"
#include "formats/json/json.h"
#include "formats/make/make.h"
#include "formats/readers.h"
#include "formats/table/table.h"

#define PEEK_BYTES (256U << 10)
#define MAX_TITLE_LINES 4

/* The detectors are asked in this order. */
static const struct format formats[] = {
	{ "json", "json", is_json, read_json },
	{ "graphml", "graphml", is_graphml, read_graphml },
	{ "make", "d mk mak make", is_make, read_make },
	{ "edges", "el wel edges edgelist", NULL, read_edges },
	{ "adjacency", "adj adjlist", NULL, read_adjacency },
	{ "mtx", "mtx", is_mtx, read_mtx },
	{ "dimacs", "gr dimacs", is_dimacs, read_dimacs },
	{ "dot", "dot gv", is_dot, read_dot },
	{ 0 },
};

const struct format *format_named(const char *name)
{
	const struct format *f;

	for (f = formats; name && f->name; f++)
		if (!strcmp(f->name, name))
			return f;
	return NULL;
}

const char *format_names(void)
{
	static char names[16 * ARRAY_SIZE(formats)];
	const struct format *f;
	size_t used = 0;

	for (f = formats; f->name && used < sizeof(names); f++)
		used += snprintf(names + used, sizeof(names) - used, "%s%s",
				 f == formats ? "" :
				 f[1].name    ? ", " :
						" or ",
				 f->name);
	return names;
}

/* Takes the last extension off @name. */
static struct span extension(struct span *name)
{
	const char *dot = memrchr(name->at, '.', name->len);
	struct span found = span_from(*name, dot ? dot + 1 - name->at : 0);

	name->len = dot ? dot - name->at : 0;
	return dot ? found : span_of("");
}

static const struct format *format_of_name(const char *path, struct span start)
{
	struct span name = span_of(basename(path));
	struct span ending = extension(&name);
	const struct format *f;

	if (span_among(ending, "gz xz zst"))
		ending = extension(&name);
	for (f = formats; f->name; f++)
		if (span_among(ending, f->suffixes) &&
		    (!f->detect || f->detect(start, true)))
			return f;
	return NULL;
}

static const struct format *format_of_opening(struct span start)
{
	const struct format *f;

	for (f = formats; f->name; f++)
		if (f->detect && f->detect(start, false))
			return f;
	return NULL;
}

/*
 * Sets *@format, unless it is set, if the opening of the text or the file's
 * name settles it. Passes over a title above such an opening.
 */
static int detect(struct text *t, const struct format **format)
{
	const struct format *found;
	struct span start, rest;
	const char *foreign;
	uint64_t title;

	if (text_opening(t, &start, PEEK_BYTES))
		return -1;
	for (rest = start, title = 0; title <= MAX_TITLE_LINES; title++) {
		found = format_of_opening(rest);
		if (found && (!*format || found == *format)) {
			*format = found;
			if (title)
				text_warn(t, "passed over as a title");
			return text_skip(t, title);
		}
		span_line(&rest);
	}
	if (*format)
		return 0;
	foreign = foreign_format(start);
	if (foreign)
		return fail_at(
			t->stream.name, 0,
			"this looks like %s, which swmark does not read: export the graph as an edge list, DOT or GraphML, or name its format with --format",
			foreign);
	*format = format_of_name(t->stream.name, start);
	return 0;
}

static int read_text(struct text *t, const struct source *source,
		     struct graph *g, const struct format **format)
{
	enum rows rows = ROWS_UNKNOWN;
	int err;

	*format = format_named(source->format);
	if (text_skip(t, source->skip))
		return -1;
	if ((*format ? !!(*format)->detect : !source_is_table(source)) &&
	    detect(t, format))
		return -1;
	if (*format)
		return (*format)->read(t, source, g);
	err = read_table(t, source, g, &rows);
	*format = format_named(rows == ROWS_EDGES ? "edges" : "adjacency");
	return err;
}

static void check_reused_ids(const struct text *t, const struct graph *g)
{
	struct span name, labels[2];

	if (g->labels.redeclared && labels_conflict(&g->labels, &name, labels))
		text_warn(
			t,
			"the id '%s' stands for both '%s' and '%s', but the graphs in a file are read as one, with one node for each id: give each graph a file of its own",
			SHORT(name), SHORT(labels[0]), SHORT(labels[1]));
}

static void name_by_labels(const struct text *t, struct graph *g)
{
	struct name_buffer buffer;
	uint32_t shared;

	if (g->labels.overlong)
		text_warn(
			t,
			"a label is longer than the limit of %d bytes, so its node keeps its id",
			MAX_NAME_BYTES);
	if (!g->labels.pairs.len) {
		text_warn(t, "--labels has no effect: no node has a label");
		return;
	}
	shared = labels_apply(&g->labels, &g->names);
	if (shared != NO_NODE)
		text_warn(
			t,
			"labels clash: nodes with the same label are kept apart under names such as '%s', and the label alone stands for all of them",
			SHORT(names_get(&g->names, shared, &buffer)));
}

int read_graph(const struct source *source, struct graph *g,
	       const struct format **format)
{
	struct text t;
	int err;

	g->undirected = source->undirected;
	g->reversed = source->reverse;
	err = text_open(&t, source->path) ?: read_text(&t, source, g, format);
	t.line = 0;
	if (!err)
		err = text_check(&t, graph_seal(g));
	if (!err && !g->nodes)
		err = text_fail(&t, "the file is empty, or holds no nodes");
	if (!err && source->directed && (g->undirected || g->two_way))
		text_warn(
			&t,
			"--directed has no effect: an undirected edge of --format %s runs both ways",
			(*format)->name);
	if (!err)
		check_reused_ids(&t, g);
	if (!err && source->labels)
		name_by_labels(&t, g);
	text_close(&t);
	return err;
}
