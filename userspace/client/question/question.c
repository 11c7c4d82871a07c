// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading the graph, and looking up the names of a question. */
#include <fnmatch.h>
#include <locale.h>
#include <stdlib.h>

#include "base/memory.h"
#include "input/text.h"
#include "question/question.h"
#include "question/suggest.h"

void node_list_add(struct node_list *list, uint32_t node)
{
	list->at = xgrow(list->at, &list->room, list->count + 1, sizeof(node));
	list->at[list->count++] = node;
}

/* Adds the node with this name, or else all that share it as their label. */
static bool add_node(struct node_list *list, const struct graph *g,
		     struct span name)
{
	size_t before = list->count;
	uint32_t node;

	if (names_find(&g->names, name, &node))
		node_list_add(list, node);
	else
		for (node = labels_first(&g->labels, name); node != NO_NODE;
		     node = g->labels.next[node])
			node_list_add(list, node);
	return list->count > before;
}

static int refuse_name(const struct question *q, const char *file,
		       uint64_t line, const char *role, struct span name)
{
	const struct labels *labels = &q->graph.labels;
	struct span owner;
	char *advice;

	if (!labels->first && labels_owner(labels, name, &owner))
		return fail_at(
			file, line,
			"unknown %s '%s': that is the label of the node '%s'; say --labels to name nodes by their labels",
			role, SHORT(name), SHORT(owner));
	advice = suggest(&q->graph.names, name);
	fail_at(file, line,
		"unknown %s '%s': the graph, read as --format %s, has no such node; %s",
		role, SHORT(name), q->format->name, advice);
	free(advice);
	return -1;
}

static void add_matches(const struct graph *g, struct node_list *list,
			const char *glob)
{
	/* So that '?' stands for a character, where that locale is installed. */
	locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	locale_t usual = uselocale(utf8);
	struct buffer name = { 0 };
	struct name_buffer buffer;
	uint32_t node;

	for (node = 0; node < g->nodes; node++) {
		name.len = 0;
		buffer_push(&name, names_get(&g->names, node, &buffer));
		if (!fnmatch(glob, name.at, 0))
			node_list_add(list, node);
	}
	free(name.at);
	uselocale(usual);
	if (utf8)
		freelocale(utf8);
}

static int add_matching(struct question *q, struct node_list *list,
			const struct strings *globs, const char *option)
{
	size_t before, i;
	char *advice;

	for (i = 0; i < globs->count; i++) {
		before = list->count;
		add_matches(&q->graph, list, globs->at[i]);
		if (list->count > before)
			continue;
		advice = suggest(&q->graph.names, span_of(globs->at[i]));
		fail("%s '%s' matches no whole name in the graph, read as --format %s; %s",
		     option, globs->at[i], q->format->name, advice);
		free(advice);
		return -1;
	}
	return 0;
}

static int add_named(struct question *q, struct node_list *list,
		     const struct strings *names, const char *role)
{
	size_t i;

	for (i = 0; i < names->count; i++)
		if (!add_node(list, &q->graph, span_of(names->at[i])))
			return refuse_name(q, NULL, 0, role,
					   span_of(names->at[i]));
	return 0;
}

/* Blanks, quotes and '#' mean something only if the graph has no such name. */
static int add_root_line(struct question *q, struct text *t, struct span line)
{
	const struct graph *g = &q->graph;
	struct span name = span_trim(line);

	if (q->roots.count >= MAX_NODES)
		return text_fail(t, "more roots than the limit of %u",
				 MAX_NODES);
	if (!name.len || add_node(&q->roots, g, line) ||
	    add_node(&q->roots, g, name) || name.at[0] == '#')
		return 0;
	if (name.len > 2 && name.at[0] == '"' && name.at[name.len - 1] == '"' &&
	    add_node(&q->roots, g, (struct span){ name.at + 1, name.len - 2 }))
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
	    add_named(q, &q->stops, &o->stops, "stop node") ||
	    add_matching(q, &q->roots, &o->root_globs, "--root-match") ||
	    add_matching(q, &q->stops, &o->stop_globs, "--stop-match"))
		return -1;
	if (o->why && !add_node(&q->goals, &q->graph, span_of(o->why)))
		return refuse_name(q, NULL, 0, "--why node", span_of(o->why));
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
	free(q->goals.at);
}
