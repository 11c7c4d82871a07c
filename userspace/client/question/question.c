// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading the graph, and looking up the names of a question. */
#include <stdlib.h>

#include "base/memory.h"
#include "input/text.h"
#include "question/question.h"
#include "question/suggest.h"

static bool add_node(struct node_list *list, const struct names *names,
		     struct span name)
{
	uint32_t node;

	if (!names_find(names, name, &node))
		return false;
	list->at = xgrow(list->at, &list->room, list->count + 1, sizeof(node));
	list->at[list->count++] = node;
	return true;
}

static int refuse_name(const struct question *q, const char *file,
		       uint64_t line, const char *role, struct span name)
{
	char *advice = suggest(&q->graph.names, name);

	fail_at(file, line,
		"unknown %s '%s': the graph, read as --format %s, has no such node; %s",
		role, SHORT(name), q->format->name, advice);
	free(advice);
	return -1;
}

static int add_named(struct question *q, struct node_list *list,
		     const struct strings *names, const char *role)
{
	size_t i;

	for (i = 0; i < names->count; i++)
		if (!add_node(list, &q->graph.names, span_of(names->at[i])))
			return refuse_name(q, NULL, 0, role,
					   span_of(names->at[i]));
	return 0;
}

/* Blanks, quotes and '#' mean something only if the graph has no such name. */
static int add_root_line(struct question *q, struct text *t, struct span line)
{
	const struct names *names = &q->graph.names;
	struct span name = span_trim(line);

	if (q->roots.count >= MAX_NODES)
		return text_fail(t, "more roots than the limit of %u",
				 MAX_NODES);
	if (!name.len || add_node(&q->roots, names, line) ||
	    add_node(&q->roots, names, name) || name.at[0] == '#')
		return 0;
	if (name.len > 2 && name.at[0] == '"' && name.at[name.len - 1] == '"' &&
	    add_node(&q->roots, names,
		     (struct span){ name.at + 1, name.len - 2 }))
		return 0;
	return refuse_name(q, t->stream.name, t->line, "root", name);
}

static int add_root_file(struct question *q, const char *path)
{
	size_t before = q->roots.count;
	struct span line;
	struct text t;
	int err, got;

	err = text_open(&t, path);
	while (!err && (got = text_line(&t, &line)))
		err = got < 0 ? -1 : add_root_line(q, &t, line);
	if (!err && q->roots.count == before)
		warn_at(t.stream.name, 0, "the file names no root");
	text_close(&t);
	return err;
}

int question_read(struct question *q, const struct options *o)
{
	size_t i;

	*q = (struct question){ 0 };
	graph_init(&q->graph);
	if (read_graph(&o->source, &q->graph, &q->format) ||
	    add_named(q, &q->roots, &o->roots, "root") ||
	    add_named(q, &q->stops, &o->stops, "stop node"))
		return -1;
	for (i = 0; i < o->root_files.count; i++)
		if (add_root_file(q, o->root_files.at[i]))
			return -1;
	return 0;
}

void question_free(struct question *q)
{
	graph_free(&q->graph);
	free(q->roots.at);
	free(q->stops.at);
}
