// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading the graph, and looking up the names of a question. */
#include <fnmatch.h>
#include <locale.h>
#include <stdio.h>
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

/* The roots, the stop nodes or the nodes of --why, as the user gives them. */
struct wanted {
	const char *role, *glob_option; /* for messages */
	struct strings names, globs, files;
	bool ignore_missing;
	bool echoed; /* the answer lists them */
};

/*
 * --json lists a node as often as the user gives it. Beyond this many repeats it
 * leaves them out, so that they cannot cost much.
 */
#define MAX_REPEATS 65536

/* Collects the wanted nodes in @list. */
struct picker {
	const struct question *question;
	const struct wanted *wanted;
	struct node_list *list;
	uint8_t *flags; /* by node */
	uint32_t repeats; /* that the list may still take */
	struct dictionary globs, missing; /* those met so far */
	bool named; /* the current file has named a node, known or not */
};

enum { PICKED = 1, LABEL_PICKED = 2 };

static void pick(struct picker *p, uint32_t node)
{
	if (p->flags[node] & PICKED) {
		if (!p->repeats)
			return;
		p->repeats--;
	}
	node_list_add(p->list, node);
	p->flags[node] |= PICKED;
}

/* Picks the node with this name, or else all that share it as their label. */
static bool pick_name(struct picker *p, struct span name)
{
	const struct graph *g = &p->question->graph;
	uint32_t node;

	if (graph_find(g, name, &node)) {
		pick(p, node);
		return true;
	}
	node = labels_first(&g->labels, name);
	if (node == NO_NODE)
		return false;
	for (; node != NO_NODE &&
	       (p->repeats || !(p->flags[node] & LABEL_PICKED));
	     node = g->labels.next[node]) {
		pick(p, node);
		p->flags[node] |= LABEL_PICKED;
	}
	return true;
}

/* Says why the graph has no node @name, in a string for the caller to free. */
static char *explain_missing(const struct question *q, struct span name)
{
	const struct labels *labels = &q->graph.labels;
	char *advice = NULL, *text;
	struct span owner;
	int len;

	if (!labels->first && labels_owner(labels, name, &owner)) {
		len = asprintf(
			&text,
			"that is the label of the node '%s'; say --labels to name nodes by their labels",
			SHORT(owner));
	} else {
		advice = suggest(&q->graph.names, name);
		len = asprintf(
			&text,
			"the graph, read as --format %s, has no such node; %s",
			q->format->name, advice);
	}
	if (len < 0)
		out_of_memory();
	free(advice);
	return text;
}

static int miss_name(struct picker *p, const char *file, uint64_t line,
		     struct span name)
{
	char *reason;

	if (p->wanted->ignore_missing) {
		dictionary_intern(&p->missing, name);
		return 0;
	}
	reason = explain_missing(p->question, name);
	fail_at(file, line, "unknown %s '%s': %s", p->wanted->role, SHORT(name),
		reason);
	free(reason);
	return -1;
}

static int miss_glob(struct picker *p, const char *glob)
{
	const struct question *q = p->question;
	char *advice;

	if (p->wanted->ignore_missing)
		return miss_name(p, NULL, 0, span_of(glob));
	advice = suggest(&q->graph.names, span_of(glob));
	fail("%s '%s' matches no whole name in the graph, read as --format %s; %s",
	     p->wanted->glob_option, glob, q->format->name, advice);
	free(advice);
	return -1;
}

static bool matches(const struct graph *g, const char *glob, const char *name)
{
	return !fnmatch(glob, name, 0) ||
	       (g->paths.merged && !fnmatch(short_path(span_of(glob)).at,
					    short_path(span_of(name)).at, 0));
}

static bool pick_matches(struct picker *p, const char *glob)
{
	/* So that '?' stands for a character, where that locale is installed. */
	locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	locale_t usual = uselocale(utf8);
	const struct graph *g = &p->question->graph;
	struct buffer name = { 0 };
	struct name_buffer buffer;
	bool found = false;
	uint32_t node;

	for (node = 0; node < g->nodes; node++) {
		name.len = 0;
		buffer_push(&name, names_get(&g->names, node, &buffer));
		if (!matches(g, glob, name.at))
			continue;
		pick(p, node);
		found = true;
	}
	free(name.at);
	uselocale(usual);
	if (utf8)
		freelocale(utf8);
	return found;
}

static int pick_glob(struct picker *p, const char *glob)
{
	if (!dictionary_insert(&p->globs, span_of(glob)) && !p->repeats)
		return 0;
	return pick_matches(p, glob) ? 0 : miss_glob(p, glob);
}

/* Blanks, quotes and '#' mean something only if the graph has no such name. */
static int pick_line(struct picker *p, struct text *t, struct span line)
{
	struct span name = span_trim(line);
	bool found = name.len && (pick_name(p, line) || pick_name(p, name));

	if (!found && (!name.len || name.at[0] == '#'))
		return 0;
	p->named = true;
	if (found)
		return 0;
	if (name.len > 2 && name.at[0] == '"' && name.at[name.len - 1] == '"') {
		name = (struct span){ name.at + 1, name.len - 2 };
		if (pick_name(p, name))
			return 0;
	}
	return miss_name(p, t->stream.name, t->line, name);
}

static int pick_file(struct picker *p, const char *path)
{
	struct span line;
	struct text t;
	int err, got;

	p->named = false;
	err = text_open(&t, path);
	while (!err && (got = text_line(&t, &line)))
		err = got < 0 ? -1 : pick_line(p, &t, line);
	if (!err && !p->named)
		warn_at(t.stream.name, 0, "the file names no root");
	text_close(&t);
	return err;
}

static void report_missing(const struct picker *p)
{
	struct span first = dictionary_get(&p->missing, 0);
	uint32_t count = p->missing.count;
	char *reason;

	if (p->list->count) {
		inform("ignored %u root%s that the graph does not have%s '%s'",
		       count, count == 1 ? "" : "s",
		       count == 1 ? ":" : ", such as", SHORT(first));
		return;
	}
	reason = explain_missing(p->question, first);
	warn_at(NULL, 0,
		"no root is in the graph, so nothing is marked; ignored %u root%s '%s': %s",
		count, count == 1 ? "," : "s, such as", SHORT(first), reason);
	free(reason);
}

static int pick_all(const struct question *q, const struct wanted *wanted,
		    struct node_list *list)
{
	struct picker p = { .question = q, .wanted = wanted, .list = list };
	struct span name;
	int err = 0;
	size_t i;

	p.repeats = wanted->echoed ? MAX_REPEATS : 0;
	p.flags = xcalloc(q->graph.nodes, sizeof(*p.flags));
	dictionary_init(&p.globs, 0);
	dictionary_init(&p.missing, 0);
	for (i = 0; !err && i < wanted->names.count; i++) {
		name = span_of(wanted->names.at[i]);
		if (!pick_name(&p, name))
			err = miss_name(&p, NULL, 0, name);
	}
	for (i = 0; !err && i < wanted->globs.count; i++)
		err = pick_glob(&p, wanted->globs.at[i]);
	for (i = 0; !err && i < wanted->files.count; i++)
		err = pick_file(&p, wanted->files.at[i]);
	if (!err && p.missing.count)
		report_missing(&p);
	free(p.flags);
	dictionary_free(&p.globs);
	dictionary_free(&p.missing);
	return err;
}

int question_read(struct question *q, const struct options *o)
{
	const char *why = o->why;
	struct wanted roots = { .role = "root",
				.glob_option = "--root-match",
				.names = o->roots,
				.globs = o->root_globs,
				.files = o->root_files,
				.ignore_missing = o->ignore_missing,
				.echoed = o->json };
	struct wanted stops = { .role = "stop node",
				.glob_option = "--stop-match",
				.names = o->stops,
				.globs = o->stop_globs,
				.echoed = o->json };
	struct wanted goals = { .role = "--why node",
				.names = { &why, !!why } };

	*q = (struct question){ 0 };
	graph_init(&q->graph);
	if (read_graph(&o->source, &q->graph, &q->format) ||
	    pick_all(q, &roots, &q->roots) || pick_all(q, &stops, &q->stops))
		return -1;
	return pick_all(q, &goals, &q->goals);
}

void question_free(struct question *q)
{
	graph_free(&q->graph);
	free(q->roots.at);
	free(q->stops.at);
	free(q->goals.at);
}
